package gallery

import (
	"cmp"
	"context"
	"math"
	"slices"

	"edgewise/app/internal/figure/chart"
	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
	"edgewise/engine"
	"edgewise/sdk"
)

func hasTraits(res *result.Result) bool { return len(res.Traits) > 0 }

func lacksTraits(r Request) string {
	if !hasTraits(r.Graph.Result) {
		return "this run relates no statistic of the nodes to a column"
	}
	return ""
}

// traitNames lists a run's traits.
func traitNames(res *result.Result) (all []result.Quantity) {
	for _, t := range res.Traits {
		all = append(all, result.Quantity{Estimate: engine.Estimate{Estimate: sdk.Estimate{Parameter: sdk.Parameter{Name: t.Name(), Title: wording.TraitTitle(&t)}}}})
	}
	return all
}

func severalTraits(r Request) bool {
	all := r.Graph.Result.Traits
	return r.Parameter == "" && len(all) > 1 ||
		slices.ContainsFunc(all, func(t result.Trait) bool { return len(t.Levels) > 4 && (r.Parameter == "" || r.Parameter == t.Name()) })
}

// traits plots each node's statistic against its attribute, with the fitted line or the levels' means.
func traits(_ context.Context, r Request) (*scene.Scene, error) {
	res, pal, em := r.Graph.Result, r.Style.Theme.Palette(), r.FontSize
	all := traitNames(res)
	chosen, err := r.chosen(all, all[:min(len(all), mostCovariates)])
	if err != nil {
		return nil, err
	}
	c := chart.Chart{Title: "Statistics of the nodes against their attributes", Caption: "Each dot is a node, with the 95% interval of its statistic over the sampled networks."}
	look := traitLook{
		node: scene.Dot{Radius: 0.22 * em, Fill: pal.Muted}, mean: scene.Dot{Radius: 0.38 * em, Fill: strong(pal), Shape: scene.Diamond},
		bar: scene.Line{Width: float32(0.07 * em), Colour: scene.Faded(pal.Muted, 0.5)},
	}
	note := func(applies bool, text string) {
		if applies && !slices.Contains(c.Notes, text) {
			c.Notes = append(c.Notes, text)
		}
	}
	var lines, levels bool
	for _, q := range chosen {
		t := &res.Traits[slices.IndexFunc(res.Traits, func(t result.Trait) bool { return t.Name() == q.Name })]
		c.Panels, c.Caption = append(c.Panels, look.panel(t)), c.Caption+" "+wording.TraitSentence(t)
		lines, levels = lines || len(t.Levels) == 0, levels || len(t.Levels) > 0
		note(t.Thinned(), "Drawn as observed, though effort differs with "+t.Column+".")
		note(t.Nodes < len(t.X), "Not shown: "+prose.Of(len(t.X)-t.Nodes, "node")+" left out for "+t.Column+".")
		note(cutOff(t, c.Panels[len(c.Panels)-1].Y.Max), "An interval that reaches the top goes beyond it.")
		note(t.Nodes > mostPlotted, "Showing "+prose.Count(mostPlotted)+" of the nodes.")
	}
	entries := []legend.Entry{legend.Dot("node", look.node, 0.6), legend.Line("its 95% interval", look.bar)}
	if lines {
		entries = append(entries, legend.Line("fitted line", scene.Line{Width: float32(0.14 * em), Colour: strong(pal)}), legend.Patch("its 95% interval", pale(pal)))
	}
	if levels {
		entries = append(entries, legend.Dot("mean, with 95% interval", look.mean, 0.9))
	}
	if c.Keys = []legend.Key{{Entries: entries}}; len(chosen) == 1 {
		c.Title = chosen[0].Title
	} else if len(all) > len(chosen) {
		c.Notes = append(c.Notes, "The first "+prose.Count(len(chosen))+" of "+prose.Of(len(all), "trait")+".")
	}
	return c.Draw(r.sheet()), nil
}

// cutOff reports whether the interval of a level's mean, or of the line, passes the top of the axis.
func cutOff(t *result.Trait, top float64) bool {
	return slices.ContainsFunc(t.Levels, func(l result.TraitLevel) bool { return l.Interval[1] > top }) ||
		slices.ContainsFunc(t.Line, func(p result.TraitPoint) bool { return p.Interval[1] > top })
}

// traitLook holds the marks that the panels of traits have in common.
type traitLook struct {
	node, mean scene.Dot
	bar        scene.Line
}

func (look traitLook) panel(t *result.Trait) chart.Panel {
	var nodes []int
	for node, x := range t.X {
		if !math.IsNaN(x) {
			nodes = append(nodes, node)
		}
	}
	x, y := chart.Axis{Title: wording.Capital(t.Column), Min: -0.5, Max: float64(len(t.Levels)) - 0.5}, chart.Axis{Title: t.Statistic.Title, Round: true}
	shown, dots, placed := make([]int, min(len(nodes), mostPlotted)), []chart.XY{}, make([]float64, len(t.Levels))
	for i := range shown {
		shown[i] = nodes[i*len(nodes)/len(shown)]
	}
	slices.SortStableFunc(shown, func(a, b int) int { return cmp.Compare(t.Mean[a], t.Mean[b]) })
	for _, node := range shown {
		dot := chart.XY{X: t.X[node], Y: t.Mean[node]}
		if level := int(dot.X); len(t.Levels) > 0 { // A level's nodes stand side by side, in order, to the left of its mean.
			dot.X += 0.5*(placed[level]+0.5)/float64(t.Levels[level].Nodes)*float64(len(nodes))/float64(len(shown)) - 0.35
			placed[level]++
		}
		dots, y.Max = append(dots, dot), max(y.Max, t.High[node])
	}
	// A mean that rests on two nodes has an interval that would flatten the dots.
	top := 2 * y.Max
	for _, level := range t.Levels {
		x.Names, y.Max = append(x.Names, level.Name), max(y.Max, min(top, level.Interval[1]))
	}
	var line, band []chart.XY
	for _, p := range t.Line {
		line, y.Max = append(line, chart.XY{X: p.At, Y: p.Mean}), max(y.Max, min(top, p.Interval[1]))
		band = slices.Insert(band, len(band)/2, chart.XY{X: p.At, Y: p.Interval[1]}, chart.XY{X: p.At, Y: p.Interval[0]})
	}
	if line != nil {
		low, high := line[0].X, line[len(line)-1].X
		x.Min, x.Max = low-0.03*(high-low), high+0.03*(high-low)
	}
	ink := min(1, max(0.3, 12/math.Sqrt(float64(len(dots)))))
	look.node.Fill, look.bar.Colour = scene.Faded(look.node.Fill, ink), scene.Faded(look.bar.Colour, ink)
	return chart.Panel{X: x, Y: y, Draw: func(p *chart.Pen) {
		if line != nil {
			p.Fill(band, pale(p.Palette))
		}
		bars := slices.Repeat([]scene.Line{look.bar}, len(shown))
		for i, node := range shown {
			bars[i].From, bars[i].To = p.At(dots[i].X, t.Low[node]), p.At(dots[i].X, t.High[node])
		}
		p.Add(scene.NewLines(bars...))
		if p.Dots(dots, look.node); line != nil {
			p.Line(line, look.mean.Fill, 0.14)
		}
		for k, level := range t.Levels {
			at := float64(k) + 0.27
			if p.Line([]chart.XY{{X: at, Y: level.Interval[0]}, {X: at, Y: level.Interval[1]}}, look.mean.Fill, 0.16); level.Mean >= 0 && level.Mean <= y.Max {
				p.Dots([]chart.XY{{X: at, Y: level.Mean}}, look.mean)
			}
		}
	}}
}
