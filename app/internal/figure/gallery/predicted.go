package gallery

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/figure/chart"
	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
	"edgewise/engine"
	"edgewise/sdk"
)

// mostCovariates is how many panels the predictions take, unless one covariate is asked for.
const mostCovariates = 9

// covariates lists a run's effects by name.
func covariates(res *result.Result) (all []result.Quantity) {
	if res.Effects != nil {
		for _, e := range res.Effects.Terms {
			all = append(all, result.Quantity{Estimate: engine.Estimate{Estimate: sdk.Estimate{Parameter: sdk.Parameter{Name: e.Name}}}})
		}
	}
	return all
}

func severalCovariates(r Request) bool {
	return r.Parameter == "" && len(r.Graph.Result.Effects.Terms) > 1
}

// predicted plots what the average pair would have at each value of a covariate.
func predicted(_ context.Context, r Request) (*scene.Scene, error) {
	ds, res, pal, em := r.Graph.Data, r.Graph.Result, r.Style.Theme.Palette(), r.FontSize
	all := covariates(res)
	chosen, err := r.chosen(all, all[:min(len(all), mostCovariates)])
	if err != nil {
		return nil, err
	}
	f := forecast{ds: ds, y: "Chance of " + wording.ATie(res) + " (%)", unit: 100, dot: scene.Dot{Radius: 0.34 * em, Fill: strong(pal)}, rawDot: scene.Dot{Radius: 0.27 * em, Fill: pal.Accent, Shape: scene.Diamond}}
	what, raw, ignored := "chance of "+wording.ATie(res), "the share that were ever seen of the measured pairs", "errors of measurement, the other covariates or the nodes"
	if res.Network.Graded {
		raw, ignored = "the sightings over the trials or effort of the pairs", "the other covariates or the nodes"
	}
	if res.Network.Graded && res.Grading.Unbounded {
		f.y, f.unit, what = "Count per unit of effort", 1, "count for each unit of effort"
	} else if res.Network.Graded {
		f.y, what = "Seen in % of trials", "share of trials in which a pair is seen"
	}
	c := chart.Chart{
		Title:   res.Reword("Predicted ties against a covariate"),
		Caption: "The predicted " + what + ", with its 95% interval, as a mean over all pairs if each had that value of the covariate and kept its others.",
	}
	var curves, points, raws bool
	values, _ := analysis.Covariates(ds, res.Settings.Effects) // none if a column has gone since the run
	for _, e := range wording.Effects(ds, res) {
		if slices.ContainsFunc(chosen, func(q result.Quantity) bool { return q.Name == e.Name }) && len(e.Curve) > 1 {
			var means []chart.XY
			names := valueNames(e)
			if i := slices.IndexFunc(values, func(c sdk.Covariate) bool { return c.Name == e.Name }); i >= 0 {
				means = rawMeans(ds.Data, res.Network.Graded, values[i], e, len(names))
			}
			c.Panels = append(c.Panels, f.panel(e, names, means))
			curves, points, raws = curves || names == nil, points || names != nil, raws || means != nil
		}
	}
	if c.Panels == nil {
		return nil, errors.New("this run has no predictions for that covariate")
	}
	var entries []legend.Entry
	if line := (scene.Line{Width: float32(0.14 * em), Colour: strong(pal)}); curves {
		entries = append(entries, legend.Line("predicted", line), legend.Patch("95% interval", pale(pal)))
	}
	if points {
		entries = append(entries, legend.Dot("predicted, with 95% interval", f.dot, 0.9))
	}
	if raws {
		entries = append(entries, legend.Dot("raw data, not adjusted", f.rawDot, 0.9))
		c.Caption += " The raw data are " + raw + " at or near each value. They make no allowance for " + ignored + ", so they need not lie on the prediction."
	}
	if raws && f.unit == 1 {
		c.Caption += " The model allows for rare, very strong pairs, which can lift its mean well above them."
	}
	if slices.ContainsFunc(c.Panels, func(p chart.Panel) bool { return p.Y.Scale == chart.Log }) {
		c.Caption += " An axis that does not start at 0 is logarithmic."
	}
	if c.Keys = []legend.Key{{Entries: entries}}; r.Parameter == "" && len(all) > len(chosen) {
		c.Notes = []string{"The first " + prose.Count(len(chosen)) + " of " + prose.Of(len(all), "covariate") + "."}
	}
	return c.Draw(r.sheet()), nil
}

// valueNames names the values of a covariate that has only a few. It is nil for one that is drawn as a curve.
func valueNames(e wording.Effect) (names []string) {
	low, high := e.Curve[0].At, e.Curve[len(e.Curve)-1].At
	switch t := e.Term; {
	case t.Form == sdk.Same:
		return []string{"different", "same"}
	case t.Level != "" && t.Form == sdk.Sum:
		for count := math.Round(low); count <= math.Round(high); count++ {
			names = append(names, strconv.Itoa(int(count)))
		}
		return names
	case e.OneOfSeveral:
		return []string{"other", t.Level}
	case t.Level != "":
		return []string{t.Reference, t.Level}
	case len(e.Curve) == 2:
		return []string{wording.Digits(low, 3), wording.Digits(high, 3)}
	}
	return nil
}

// forecast holds what the panels of predictions have in common. unit turns a prediction into the axis's unit.
type forecast struct {
	ds          *dataset.Dataset
	y           string
	unit        float64
	dot, rawDot scene.Dot
}

func (f forecast) panel(e wording.Effect, names []string, raw []chart.XY) chart.Panel {
	curve, t := e.Curve, e.Term
	x := chart.Axis{Title: e.Title, Min: curve[0].At, Max: curve[len(curve)-1].At}
	switch {
	case t.Form == sdk.Same:
		x.Title = wording.Capital(t.Column)
	case t.Level != "" && t.Form == sdk.Sum:
		x.Title = "How many of the two have " + t.Column + " " + t.Level
	case t.Level != "":
		x.Title = wording.TermTitle(f.ds, result.Term{Form: t.Form, Column: t.Column})
	}
	low, span := x.Min, x.Max-x.Min
	across := func(v float64) float64 { return v }
	if names != nil {
		gaps := float64(len(names) - 1)
		across = func(v float64) float64 { return (v - low) / span * gaps }
		x.Names, x.Min, x.Max, curve = names, -0.5, gaps+0.5, nil
		for k := range names {
			curve = append(curve, along(e.Curve, low+span*float64(k)/gaps))
		}
	}
	var line, lower, upper []chart.XY
	for _, p := range curve {
		at := func(v float64) chart.XY { return chart.XY{X: across(p.At), Y: f.unit * v} }
		line, lower, upper = append(line, at(p.Mean)), append(lower, at(p.Interval[0])), append(upper, at(p.Interval[1]))
	}
	var heights []float64
	for i := range raw {
		if raw[i].X, raw[i].Y = across(raw[i].X), f.unit*raw[i].Y; names != nil {
			raw[i].X += 0.15
		}
	}
	for _, p := range slices.Concat(lower, upper, raw) {
		heights = append(heights, p.Y)
	}
	least, most := extent(heights)
	y := chart.Axis{Title: f.y, Max: most, Round: true}
	if f.unit == 1 && names == nil && least > 0 && most > 100*least { // a straight scale would flatten most of the curve
		y = chart.Axis{Title: f.y, Scale: chart.Log, Min: least / 1.2, Max: most * 1.2}
	}
	return chart.Panel{X: x, Y: y, Draw: func(p *chart.Pen) {
		if names == nil {
			back := slices.Clone(lower)
			slices.Reverse(back)
			p.Fill(slices.Concat(upper, back), pale(p.Palette))
			p.Line(line, f.dot.Fill, 0.14)
		} else {
			for k := range line {
				p.Line([]chart.XY{lower[k], upper[k]}, f.dot.Fill, 0.14)
			}
			p.Dots(line, f.dot)
		}
		p.Dots(raw, f.rawDot)
	}}
}

// along returns the prediction at a value, by linear interpolation.
func along(curve []engine.Prediction, at float64) engine.Prediction {
	next := 1
	for next < len(curve)-1 && curve[next].At < at {
		next++
	}
	p, q := curve[next-1], curve[next]
	between := func(a, b float64) float64 { return a + (b-a)*(at-p.At)/(q.At-p.At) }
	return engine.Prediction{At: at, Summary: engine.Summary{
		Mean: between(p.Mean, q.Mean), Interval: [2]float64{between(p.Interval[0], q.Interval[0]), between(p.Interval[1], q.Interval[1])},
	}}
}
