package resultview

import (
	"fmt"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
	"edgewise/app/internal/wording"
	"edgewise/sdk"
)

// mostValues is how many values of one parameter the panel lists. More are one press away.
const mostValues = 6

func (v *View) describeResult() []fyne.CanvasObject {
	res := v.work.Result()
	if res == nil {
		return []fyne.CanvasObject{kit.Inset(6, 0, kit.Column(8, kit.Heading("Result"),
			kit.Body("After a run, this panel says how many ties there are, how often a real one was seen, and how often a sighting was wrong.").In(look.Muted)))}
	}
	parts := []fyne.CanvasObject{kit.Inset(6, 0, disputed(kit.Column(2, kit.Heading("Result"), kit.Title(wording.Headline(res)), kit.Note(tiesRange(res))), wording.OnMetric(res, wording.Edges(res))))}
	if n := len(res.EffectTerms); n > 0 {
		parts = append(parts, kit.Inset(6, 0, kit.Body("The Effects tab has "+prose.Of(n, "effect")+".")))
	}
	if meaning := wording.TieMeaning(res); meaning != "" {
		parts = append(parts, kit.Inset(6, 0, kit.Note(meaning)))
	}
	if len(res.Communities) > 0 {
		parts = append(parts, kit.Inset(6, 0, line(kit.Body("Communities found"), wording.Number(float64(len(res.Communities))))))
	}
	parts = append(parts, v.notices(res))
	for _, model := range []struct {
		kind  sdk.Kind
		title string
	}{{sdk.DataModel, "How ties were seen"}, {sdk.NetworkModel, "How ties form"}} {
		rows := section(res.Reword(model.title))
		for _, q := range slices.Concat(res.Parameters(), v.work.Own().Values) {
			if q.Model == model.kind && !res.IsPlace(q) {
				rows.Add(v.quantity(q))
			}
		}
		if len(rows.Objects) > 1 {
			if ds := v.work.Data(); model.kind == sdk.DataModel && ds.Data.Reported && !ds.Data.Unbounded && (ds.UsualTrials() > 1 || len(ds.Data.Modes) > 1) {
				rows.Objects = slices.Insert(rows.Objects, 1, fyne.CanvasObject(kit.Inset(6, 0, kit.Note("Rates of naming are per question (or round), not for all of them together."))))
			}
			parts = append(parts, rows)
		}
	}
	network := section("The network")
	for _, m := range res.Metrics {
		if m.Name != wording.Edges(res).Name {
			network.Add(v.explained(disputed(line(kit.Body(wording.MetricTitle(res, m)), metricValue(m)), wording.OnMetric(res, m)), m.Meaning))
		}
	}
	network.Add(link("More statistics…", v.statistics))
	network.Add(link("About this run…", func() { showRun(v.canvas, res, v.work.Data().Edits) }))
	return append(parts, network)
}

func section(title string) *fyne.Container { return kit.Column(0, kit.Inset(6, 2, kit.Heading(title))) }

func link(label string, tapped func()) fyne.CanvasObject {
	return kit.NewTile(kit.Inset(6, 3, kit.Body(label).In(theme.ColorNameHyperlink)), tapped)
}

// tiesRange says how sure the number of ties is.
func tiesRange(res *result.Result) string {
	edges := wording.Edges(res)
	if iv := edges.Interval; iv != nil {
		return wording.MetricFormat(edges).Between(*iv) + " (95% interval, as are those below)"
	}
	return fmt.Sprintf("give or take %s, if the rates below are exact", wording.Number(math.Ceil(edges.SD)))
}

func metricValue(m result.Metric) string {
	if m.Interval != nil {
		return wording.Within(sdk.Real, m.Mean, *m.Interval)
	}
	return wording.Spread(m.Mean, m.SD)
}

// disputed sets below a figure what other models give for it, if they disagree.
func disputed(figure fyne.CanvasObject, d wording.Disagreement) fyne.CanvasObject {
	if d.Sentence == "" {
		return figure
	}
	return kit.Column(0, figure, kit.Note(d.Sentence))
}

func (v *View) parameterLine(name fyne.CanvasObject, q result.Quantity, i int) fyne.CanvasObject {
	return disputed(line(name, v.parameterValue(q, i)), wording.OnParameter(v.work.Result(), q, i, wording.Usual(q.Domain)))
}

// parameterValue writes value i of a parameter.
func (v *View) parameterValue(q result.Quantity, i int) string {
	shown := wording.Shown(q, i)
	value := wording.Value(q.Domain, shown)
	switch interval, ok := q.Interval(i); {
	case q.Fixed != nil && q.Fixed[i]:
		return value + " (held)"
	case slices.Contains(v.work.Result().Undetermined, q.Key(i)):
		return value + " (not settled)"
	case ok:
		return wording.Within(q.Domain, shown, interval)
	}
	return value
}

func (v *View) quantity(q result.Quantity) fyne.CanvasObject {
	title := kit.Body(wording.Heading(q.Parameter))
	switch {
	case q.Index == sdk.PerNode:
		low, high := spanOf(q.Values)
		among := "nodes"
		if q.Model == sdk.DataModel && v.work.Own().Silent != nil {
			among = "those who answered"
		}
		span := wording.Value(q.Domain, low) + " to " + wording.Value(q.Domain, high)
		return v.explained(kit.Column(0, line(title, span), kit.Note("across "+among)), q.Meaning)
	case len(q.Labels) == 0:
		return v.explained(v.parameterLine(title, q, 0), q.Meaning)
	}
	if len(q.Labels) > mostValues {
		low, high := spanOf(q.Values)
		return kit.Column(0, v.explained(line(title, wording.Value(q.Domain, low)+" to "+wording.Value(q.Domain, high)), q.Meaning),
			link(fmt.Sprintf("All %d values…", len(q.Labels)), func() { v.showValues(q) }))
	}
	rows := kit.Column(1, title)
	for i, label := range q.Labels {
		rows.Add(v.parameterLine(kit.Row(kit.Wide(4, kit.Gap(0)), kit.Body(wording.ValueName(q.Parameter, label, v.work.Result().States)).In(look.Muted).Limit(2), nil), q, i))
	}
	return v.explained(rows, q.Meaning)
}

// spanOf returns the least and the greatest of the values that are defined.
func spanOf(values []float64) (low, high float64) {
	defined := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(defined) == 0 {
		return math.NaN(), math.NaN()
	}
	return slices.Min(defined), slices.Max(defined)
}

// explained shows the meaning of a figure below it when it is pressed.
func (v *View) explained(figure fyne.CanvasObject, meaning string) fyne.CanvasObject {
	note := kit.Note(meaning)
	note.Hide()
	tile := kit.NewTile(kit.Inset(6, 3, kit.Column(2, figure, note)), func() {
		kit.SetVisible(note, !note.Visible())
		v.content.Refresh()
	})
	if meaning == "" {
		tile.Disable()
	}
	return tile
}
