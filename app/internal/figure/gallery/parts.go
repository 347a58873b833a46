package gallery

import (
	"cmp"
	"context"
	"math"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/chart"
	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/scene"
)

func sideBySide(ctx context.Context, r Request) (*scene.Scene, error) {
	return figure.Parts(ctx, figure.View{Style: r.Style, Width: r.Width, Height: r.Height, FontSize: r.FontSize}, r.Parts)
}

// across has a panel for each statistic, with a row for each part.
func across(_ context.Context, r Request) (*scene.Scene, error) {
	pal, em, parts := r.Style.Theme.Palette(), r.FontSize, r.Parts.Fitted()
	c := chart.Chart{
		Title: "Statistics across the parts",
		Caption: "Each part’s statistics, with 95% intervals that allow for errors of measurement. " +
			"Whether two parts differ is told by the interval of their difference, and not by whether these overlap.",
	}
	dots := map[bool]scene.Dot{true: {Radius: 0.32 * em, Fill: strong(pal)}, false: {Radius: 0.27 * em, Fill: pal.Muted, Shape: scene.Square}}
	entries := []legend.Entry{legend.Dot("estimate", dots[true], 0.9), legend.Line("95% interval", scene.Line{Width: float32(0.14 * em), Colour: strong(pal)})}
	var names []string
	for _, part := range parts {
		names = append(names, r.Parts.Title(part))
	}
	for _, statistic := range r.Parts.Statistics() {
		var reach []float64
		for _, part := range parts {
			if m := part.Metric(statistic.Name); m != nil && m.Interval != nil {
				reach = append(reach, m.Mean, m.Interval[0], m.Interval[1])
			} else if m != nil {
				reach, entries = append(reach, m.Mean), append(entries[:2], legend.Dot("error not known", dots[false], 0.9))
			}
		}
		var x chart.Axis
		x.Min, x.Max = extent(reach)
		margin := cmp.Or(max(0.08*(x.Max-x.Min), 0.01*math.Abs(x.Max)), 1)
		x.Min, x.Max = x.Min-margin, x.Max+margin
		c.Panels = append(c.Panels, chart.Panel{Heading: statistic.Title, X: x, Y: chart.Axis{Names: names}, Draw: func(p *chart.Pen) {
			for row, part := range parts {
				at := func(v float64) chart.XY { return chart.XY{X: v, Y: float64(row)} }
				p.Line([]chart.XY{at(x.Min), at(x.Max)}, pal.Rule, 0.05)
				if m := part.Metric(statistic.Name); m != nil {
					if m.Interval != nil {
						p.Line([]chart.XY{at(m.Interval[0]), at(m.Interval[1])}, strong(pal), 0.14)
					}
					p.Dots([]chart.XY{at(m.Mean)}, dots[m.Interval != nil])
				}
			}
		}})
	}
	c.Keys = []legend.Key{{Entries: entries}}
	return c.Draw(r.sheet()), nil
}
