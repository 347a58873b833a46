package gallery

import (
	"context"
	"math"
	"slices"

	"edgewise/app/internal/figure/chart"
	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/figure/typeset"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
)

func hasEffects(res *result.Result) bool { return res.Effects != nil }

func lacksEffects(r Request) string {
	if !hasEffects(r.Graph.Result) {
		return "this run has no effects"
	}
	return ""
}

// longLabels reports whether the names of the effects would leave little of one column for the plot.
func longLabels(r Request) bool {
	return slices.ContainsFunc(wording.Effects(r.Graph.Data, r.Graph.Result), func(e wording.Effect) bool { return isLong(e.Label()) })
}

func isLong(label string) bool {
	const mostEms = 9
	return typeset.Width(label) > mostEms
}

// farthest bounds the factors on the axis, and their inverses. An interval that goes further ends in an arrow.
const farthest = 1e4

// forest plots each effect's factor, with its interval, on a logarithmic axis.
func forest(_ context.Context, r Request) (*scene.Scene, error) {
	ds, res, pal, em := r.Graph.Data, r.Graph.Result, r.Style.Theme.Palette(), r.FontSize
	effects, scale := wording.Effects(ds, res), wording.EffectScale(ds, res)
	dots := map[bool]scene.Dot{true: {Radius: 0.34 * em, Fill: strong(pal)}, false: {Radius: 0.28 * em, Fill: pal.Muted, Shape: scene.Square}}
	c := chart.Chart{
		Title: res.Reword("Effects on the ties"), LongNames: true,
		Caption: "What each covariate multiplies " + scale + " by, with its 95% interval, among pairs that are alike in the other covariates and in their nodes’ sociability. " +
			"The axis is logarithmic, and the dashed line marks no effect.",
	}
	var names []string
	least, most := 1.0, 1.0
	for _, e := range effects {
		_, low, high := e.Factor()
		least, most = min(least, max(low, 1/farthest)), max(most, min(high, farthest))
		names, c.Values = append(names, e.Label()), append(c.Values, e.FactorWithin())
		if e.Open != [2]bool{} {
			c.Notes = []string{wording.OpenEnd}
		}
	}
	margin := math.Pow(most/least, 0.08)
	x := chart.Axis{Title: "Factor on " + scale, Scale: chart.Log, Min: least / margin, Max: most * margin}
	entries := []legend.Entry{
		legend.Line("95% interval", scene.Line{Width: float32(0.14 * em), Colour: strong(pal)}),
		legend.Line("no effect", scene.Line{Width: float32(0.08 * em), Dash: float32(0.35 * em), Gap: float32(0.25 * em), Colour: pal.Ink}),
	}
	if slices.ContainsFunc(effects, func(e wording.Effect) bool { return !e.Clear() }) {
		entries = append(entries, legend.Dot("interval includes no effect", dots[false], 0.9))
	}
	c.Keys = []legend.Key{{Entries: entries}}
	c.Panels = []chart.Panel{{X: x, Y: chart.Axis{Names: names}, Draw: func(p *chart.Pen) {
		for i := range effects {
			p.Line([]chart.XY{{X: x.Min, Y: float64(i)}, {X: x.Max, Y: float64(i)}}, pal.Rule, 0.05)
		}
		p.Line([]chart.XY{{X: 1, Y: -0.5}, {X: 1, Y: float64(len(effects)) - 0.5}}, pal.Ink, 0.08, 0.35, 0.25)
		for i, e := range effects {
			factor, low, high := e.Factor()
			at := func(v float64) chart.XY { return chart.XY{X: min(max(v, least), most), Y: float64(i)} }
			dot := dots[e.Clear()]
			p.Line([]chart.XY{at(low), at(high)}, dot.Fill, 0.14)
			for end, v := range []float64{low, high} {
				if tip, back := p.At(at(v).X, float64(i)), (0.5-float64(end))*em; e.Open[end] || at(v).X != v {
					p.Add(scene.Path{Points: []scene.Point{{X: tip.X + back, Y: tip.Y - 0.3*em}, tip, {X: tip.X + back, Y: tip.Y + 0.3*em}}, Stroke: dot.Fill, Width: 0.14 * em})
				}
			}
			if at(factor).X == factor {
				p.Dots([]chart.XY{at(factor)}, dot)
			}
		}
	}}}
	return c.Draw(r.sheet()), nil
}
