package gallery

import (
	"cmp"
	"context"
	"math"
	"slices"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/chart"
	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
)

// mostPlotted is how many pairs get a dot and an interval. More would only darken the plot.
const mostPlotted = 5000

func isGraded(res *result.Result) bool { return res.Network.Graded }

func lacksStrengths(r Request) string {
	if !r.Graph.Graded() {
		return "this run's ties have no strengths; they come from a network model with ties of every strength"
	}
	return ""
}

// estimate is a pair's raw index, and its strength with the ends of its interval.
type estimate struct{ raw, mean, low, high float64 }

// estimatesOf returns the listed pairs that were measured, in order of their raw index.
func estimatesOf(g *figure.Graph) (all []estimate) {
	t := &g.Result.Ties
	for row, record := range t.Record {
		if raw := result.RawIndex(g.Data.Data.Records[record]); !math.IsNaN(raw) {
			all = append(all, estimate{raw, t.Strength[row], t.StrengthLow[row], t.StrengthHigh[row]})
		}
	}
	slices.SortStableFunc(all, func(a, b estimate) int { return cmp.Compare(a.raw, b.raw) })
	return all
}

// association plots each pair's strength, with its interval, against its sightings over its trials.
func association(_ context.Context, r Request) (*scene.Scene, error) {
	all, res, pal, em := estimatesOf(r.Graph), r.Graph.Result, r.Style.Theme.Palette(), r.FontSize
	every, top := (len(all)+mostPlotted-1)/mostPlotted, res.Grading.TieAbove
	var shown []estimate
	for i := len(all) - 1; i >= 0; i -= every {
		shown, top = append(shown, all[i]), max(top, all[i].raw, all[i].high)
	}
	unit, factor, scale := " (% of trials)", 100.0, chart.Linear
	if res.Grading.Unbounded {
		unit, factor, scale = " (per unit of effort)", 1, chart.Root
	}
	top *= 1.03 * factor
	ink := min(1, 8/math.Sqrt(float64(1+len(shown))))
	dot := scene.Dot{Radius: 0.17 * em, Fill: scene.Faded(strong(pal), max(ink, 0.45))}
	bar := scene.Line{Width: float32(0.07 * em), Colour: scene.Faded(pal.Node, max(0.5*ink, 0.16))}
	c := chart.Chart{
		Title: "Strength against the raw index",
		Caption: "Each pair’s estimated strength, with its 95% interval, against its raw association index: its sightings over its trials or effort. " +
			"Pairs with little evidence lie off the diagonal, toward what the rest of the network suggests for them.",
		Keys: []legend.Key{{Entries: []legend.Entry{
			legend.Dot("pair", dot, 0.6), legend.Line("95% interval", scene.Line{Width: bar.Width, Colour: scene.Faded(pal.Node, 0.5)}),
			legend.Line("equal", scene.Line{Width: float32(0.09 * em), Colour: pal.Ink}),
			legend.Line("ties: "+wording.StrongerThan(res), scene.Line{Width: float32(0.1 * em), Dash: float32(0.35 * em), Gap: float32(0.25 * em), Colour: pal.Accent}),
		}}},
		Panels: []chart.Panel{{
			X: chart.Axis{Title: "Raw index" + unit, Max: top, Scale: scale}, Y: chart.Axis{Title: "Strength" + unit, Max: top, Scale: scale},
			Draw: func(p *chart.Pen) {
				bars, means := make([]scene.Line, len(shown)), make([]chart.XY, len(shown))
				for i, e := range shown {
					bars[i], means[i] = bar, chart.XY{X: factor * e.raw, Y: factor * e.mean}
					bars[i].From, bars[i].To = p.At(means[i].X, factor*e.low), p.At(means[i].X, factor*e.high)
				}
				p.Add(scene.NewLines(bars...))
				p.Dots(means, dot)
				p.Line([]chart.XY{{}, {X: top, Y: top}}, pal.Ink, 0.09)
				cut := factor * res.Grading.TieAbove
				p.Line([]chart.XY{{Y: cut}, {X: top, Y: cut}}, pal.Accent, 0.1, 0.35, 0.25)
			},
		}},
	}
	if scale == chart.Root {
		c.Notes = append(c.Notes, "Both axes are spaced by square roots.")
	}
	if every > 1 {
		c.Notes = append(c.Notes, "Showing "+prose.Count(len(shown))+" of "+prose.Of(len(all), "pair")+", taken evenly along the raw index.")
	}
	if unlisted := r.Graph.Unlisted(); unlisted != "" {
		c.Caption += " Left out: " + unlisted + "."
	}
	return c.Draw(r.sheet()), nil
}
