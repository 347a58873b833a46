package gallery

import (
	"context"
	"fmt"

	"edgewise/app/internal/figure/chart"
	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/wording"
)

// mostRanked is how many pairs of models the ranking shows.
const mostRanked = 12

func lacksRanking(r Request) string {
	if r.Graph.Result.Trust.Comparison == nil {
		return "this run did not come from a comparison; compare the models, and take the winner's run"
	}
	return ""
}

// ranking plots how far each pair of models is behind the best.
func ranking(_ context.Context, r Request) (*scene.Scene, error) {
	all := r.Graph.Result.Trust.Comparison.Ranking
	shown, pal, em := all[:min(len(all), mostRanked)], r.Style.Theme.Palette(), r.FontSize
	x := chart.Axis{Title: "Held-out log-likelihood, behind the best", Max: 5, Round: true}
	var names []string
	for i, c := range shown {
		names, x.Max = append(names, fmt.Sprintf("%d. %s", i+1, wording.Models(c))), max(x.Max, c.Behind+2*c.BehindSE)
	}
	caption := "How much worse than the best each pair of models predicts pairs of nodes that it was not fitted to. Further left is better."
	if x.Min = -0.02 * x.Max; x.Max > 100 {
		x.Title, caption = x.Title+" (log scale)", caption+" The scale is logarithmic."
		x.Scale, x.Min, x.Max = chart.LogFromZero, -0.12, 1.1*x.Max
	}
	dots := map[bool]scene.Dot{true: {Radius: 0.36 * em, Fill: strong(pal)}, false: {Radius: 0.3 * em, Fill: pal.Muted, Shape: scene.Square}}
	c := chart.Chart{
		Title:     "Ranking of models",
		Caption:   caption,
		LongNames: true,
		Keys: []legend.Key{{Entries: []legend.Entry{
			legend.Dot("best, or as good", dots[true], 0.9), legend.Dot("worse", dots[false], 0.9),
			legend.Line("two standard errors", scene.Line{Width: float32(0.12 * em), Colour: pal.Muted}),
		}}},
		Panels: []chart.Panel{{X: x, Y: chart.Axis{Names: names}, Draw: func(p *chart.Pen) {
			for i, c := range shown {
				row := float64(i)
				p.Line([]chart.XY{{Y: row}, {X: x.Max, Y: row}}, pal.Rule, 0.05)
				p.Line([]chart.XY{{X: max(0, c.Behind-2*c.BehindSE), Y: row}, {X: c.Behind + 2*c.BehindSE, Y: row}}, pal.Muted, 0.12)
				p.Dots([]chart.XY{{X: c.Behind, Y: row}}, dots[c.Tied])
			}
		}}},
	}
	if len(shown) < len(all) {
		c.Notes = []string{fmt.Sprintf("The best %d of %d pairs of models.", len(shown), len(all))}
	}
	return c.Draw(r.sheet()), nil
}
