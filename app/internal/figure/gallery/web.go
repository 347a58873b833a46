package gallery

import (
	"context"
	"errors"
	"slices"
	"strings"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/chart"
	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
)

// has returns whether a run has any of some statistics of the whole network.
func has(names ...string) func(*result.Result) bool {
	return func(res *result.Result) bool {
		return slices.ContainsFunc(res.Metrics, func(m result.Metric) bool { return slices.Contains(names, m.Name) })
	}
}

var hasNestedness, hasModules, hasEffort = has("nodf", "weighted_nodf"), has("barber_modularity"), has("completeness", "correlation")

// lacking says which statistic a run lacks, if it does.
func lacking(present func(*result.Result) bool, what string) func(Request) string {
	return func(r Request) string {
		if present(r.Graph.Result) {
			return ""
		}
		return "this figure needs " + what
	}
}

func lacksSides(r Request) string {
	if !r.Graph.Data.Data.TwoMode() {
		return "this figure needs a two-mode network, such as plants and their pollinators"
	}
	return ""
}

func web(_ context.Context, r Request) (*scene.Scene, error) { return figure.Web(r.view()), nil }

// webMatrix draws the matrix in one order, with the pairs that were seen marked and some indices in the caption.
func webMatrix(title, groupBy string, indices ...string) func(context.Context, Request) (*scene.Scene, error) {
	return func(_ context.Context, r Request) (*scene.Scene, error) {
		v := r.view()
		v.Style.GroupBy, v.MarkSeen, v.Viewport = groupBy, true, figure.Viewport{}
		s := new(figure.Drawer).Matrix(v).Scene
		s.Title, s.Caption = title, s.Caption+" Dots mark the pairs that were seen."
		for _, name := range indices {
			if m, ok := r.Graph.Result.Metric(name); ok {
				s.Caption += " " + m.Title + ": observed " + wording.Observed(m) + ", by chance " + wording.ByChance(m.Null, 0) + "; estimated " + wording.Estimated(m) + "."
			}
		}
		return s, nil
	}
}

// effort plots the completeness and the correlation with the truth against more effort.
func effort(_ context.Context, r Request) (*scene.Scene, error) {
	res, pal, em := r.Graph.Result, r.Style.Theme.Palette(), r.FontSize
	now := scene.Dot{Radius: 0.36 * em, Fill: pal.Accent, Shape: scene.Diamond}
	c := chart.Chart{
		Title: "What more effort would add",
		Caption: "The share of the " + wording.CountedTies(res) + " that would have been seen, and the expected correlation of the estimated network with the true one, " +
			"if every pair were measured so many times as much. The bands hold 95% of the networks drawn from the posterior. " + wording.TieMeaning(res),
		Keys: []legend.Key{{Entries: []legend.Entry{
			legend.Dot("this study", now, 0.9), legend.Line("expected", scene.Line{Width: float32(0.16 * em), Colour: strong(pal)}), legend.Patch("95% range", pale(pal)),
		}}},
	}
	for _, y := range []struct {
		name string
		chart.Axis
	}{{"completeness", chart.Axis{Title: "Share seen (%)", Max: 100}}, {"correlation", chart.Axis{Title: "Correlation with the truth", Max: 1}}} {
		m, _ := res.Metric(y.name)
		var line, band []chart.XY
		for _, p := range m.Curve {
			line = append(line, chart.XY{X: p.Effort, Y: y.Max * p.Mean})
			band = slices.Insert(band, len(band)/2, chart.XY{X: p.Effort, Y: y.Max * p.Interval[1]}, chart.XY{X: p.Effort, Y: y.Max * p.Interval[0]})
		}
		if line == nil {
			continue
		}
		y.Max *= 1.03
		x := chart.Axis{Title: "Effort, as a multiple of this study’s", Min: 0.6, Max: line[len(line)-1].X, Whole: true}
		c.Panels = append(c.Panels, chart.Panel{X: x, Y: y.Axis, Draw: func(p *chart.Pen) {
			p.Fill(band, pale(pal))
			p.Line(line, strong(pal), 0.16)
			p.Dots(line[:1], now)
		}})
	}
	if c.Panels == nil {
		return nil, errors.New("this run has no curve against more effort")
	}
	c.Caption = strings.TrimSpace(c.Caption)
	return c.Draw(r.sheet()), nil
}
