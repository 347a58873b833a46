package gallery

import (
	"context"
	"fmt"
	"slices"

	"edgewise/app/internal/figure/chart"
	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
)

func lacksCheck(r Request) string {
	if r.Graph.Result.Trust.Check == nil {
		return "the fit of this run has not been checked"
	}
	return ""
}

// fit sets each feature of the data beside the simulated studies.
func fit(_ context.Context, r Request) (*scene.Scene, error) {
	check, pal, em := r.Graph.Result.Trust.Check, r.Style.Theme.Palette(), r.FontSize
	inside := scene.Dot{Radius: 0.27 * em, Fill: pal.Ink}
	outside := scene.Dot{Radius: 0.32 * em, Fill: pal.Accent, Shape: scene.Diamond}
	c := chart.Chart{
		Title: "The data against simulations",
		Caption: fmt.Sprintf("The data beside %d studies simulated from the fitted models. Degrees, triangles and mutual pairs are those of the pairs seen at least once. %s",
			check.Simulations, wording.FitVerdict(r.Graph.Result)),
		Keys: []legend.Key{{Entries: []legend.Entry{
			legend.Dot("the data", inside, 0.8), legend.Dot("the data, outside the band", outside, 0.9),
			legend.Line("mean of the simulations", scene.Line{Width: float32(0.14 * em), Colour: strong(pal)}), legend.Patch("95% of them", pale(pal)),
		}}},
	}
	mark := func(b result.Bin) scene.Dot {
		if b.Observed < b.Range[0] || b.Observed > b.Range[1] {
			return outside
		}
		return inside
	}
	for _, f := range check.Features {
		panel := histogramPanel(f, mark)
		if f.Name == result.Triangles || f.Name == result.Reciprocity {
			panel = numberPanel(f, mark(f.Bins[0]))
		}
		if panel.Heading = wording.FeatureTitle(r.Graph.Data, f.Name); !f.Fits {
			panel.Heading += ": misfit"
		}
		c.Panels = append(c.Panels, panel)
	}
	return c.Draw(r.sheet()), nil
}

func histogramPanel(f result.Feature, mark func(result.Bin) scene.Dot) chart.Panel {
	top, last := 1.0, f.Bins[len(f.Bins)-1]
	for _, b := range f.Bins {
		top = max(top, b.Observed, b.Range[1])
	}
	x := chart.Axis{Title: "Partners seen", Min: -0.5, Max: last.To + 0.5, Whole: true}
	y := chart.Axis{Title: "Nodes", Max: 1.05 * top, Whole: true}
	if f.Name == result.Sightings {
		x.Title, y.Title = "Times seen", "Pairs"
	}
	if first := f.Bins[min(1, len(f.Bins)-1)]; last.To > 40 && first.From == first.To {
		x.Scale, x.Min = chart.LogFromZero, -0.3
	}
	if f.Name == result.Sightings && top > 30 {
		y.Scale, y.Max = chart.LogFromZero, 1.5*top
	}
	if slices.ContainsFunc(f.Bins, func(b result.Bin) bool { return b.To > b.From }) {
		y.Title += " in each bin"
	}
	return chart.Panel{X: x, Y: y, Draw: func(p *chart.Pen) {
		for _, b := range f.Bins {
			from, to := max(x.Min, b.From-0.42), b.To+0.42
			p.Bar(from, b.Range[0], to, b.Range[1], pale(p.Palette))
			p.Line([]chart.XY{{X: from, Y: b.Predicted}, {X: to, Y: b.Predicted}}, strong(p.Palette), 0.14)
		}
		for _, b := range f.Bins {
			p.Dots([]chart.XY{{X: (b.From + b.To) / 2, Y: b.Observed}}, mark(b))
		}
	}}
}

func numberPanel(f result.Feature, dot scene.Dot) chart.Panel {
	b := f.Bins[0]
	x := chart.Axis{Title: "Triangles", Max: 1.1 * max(b.Observed, b.Range[1], 1), Whole: true, Round: true}
	if f.Name == result.Reciprocity {
		x = chart.Axis{Title: "Share of the pairs seen", Max: min(1, 1.1*max(b.Observed, b.Range[1], 0.01)), Round: true}
	}
	return chart.Panel{X: x, Y: chart.Axis{Names: []string{""}}, Draw: func(p *chart.Pen) {
		half := min(0.3, 0.9*p.FontSize/p.RowHeight())
		p.Bar(b.Range[0], -half, b.Range[1], half, pale(p.Palette))
		p.Line([]chart.XY{{X: b.Predicted, Y: -half}, {X: b.Predicted, Y: half}}, strong(p.Palette), 0.14)
		p.Dots([]chart.XY{{X: b.Observed}}, dot)
		label := func(value, y float64, text string) {
			t := scene.Text{At: p.At(value, 0), Text: text, Size: 0.92 * p.FontSize, Anchor: scene.Centre, Colour: p.Palette.Ink}
			area := p.Area()
			t.At.X, t.At.Y = max(min(t.At.X, area.Right()-t.Width()/2), area.X+t.Width()/2), t.At.Y+y*p.FontSize
			p.Add(t.Centred())
		}
		label(b.Observed, -1.7, "data: "+wording.FeatureValue(f.Name, b.Observed))
		label(b.Predicted, 1.7, "simulated: "+wording.FeatureValue(f.Name, b.Predicted))
	}}
}
