package gallery

import (
	"context"
	"math"
	"slices"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/chart"
	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
)

func lacksTraces(r Request) string {
	if s := r.Graph.Result; s.Best < 0 || s.Best >= len(s.Traces) || !slices.ContainsFunc(s.Traces[s.Best], figure.Finite) {
		return "this run kept no record of its iterations"
	}
	return ""
}

// traces plots the objective of every start against the iteration.
func traces(_ context.Context, r Request) (*scene.Scene, error) {
	search := r.Graph.Result
	curves := make([][]chart.XY, len(search.Traces))
	longest := 2
	for start, trace := range search.Traces {
		for i, v := range trace {
			// Late iterations lie close on the axis, so only some are needed.
			if figure.Finite(v) && (i%(1+i/200) == 0 || i+1 == len(trace)) {
				curves[start] = append(curves[start], chart.XY{X: float64(i + 1), Y: v})
			}
		}
		longest = max(longest, len(trace))
	}
	x := chart.Axis{Title: "Iteration", Min: 1, Max: float64(longest), Whole: true}
	if longest > 60 && !search.Sampled() {
		x.Scale = chart.Log
	}
	low, high := traceRange(curves, search.Sampled())
	y := chart.Axis{Title: objectiveTitle(r.Graph.Result), Min: low, Max: high + 0.04*(high-low)}
	pal, em := r.Style.Theme.Palette(), r.FontSize
	faint := scene.Faded(pal.Muted, min(0.6, 3/math.Sqrt(float64(len(curves)))))
	end := scene.Dot{Radius: 0.17 * em, Fill: pal.Muted}
	caption := "The objective that the fit climbs, after each iteration of " + prose.Of(len(curves), "start") + ". Starts that end at the same height found equally good fits."
	name, width := "start reported", 0.2
	if search.Sampled() {
		caption = "The log-likelihood of the data, given each iteration’s draw of the nodes’ values. " +
			"This fit samples those values and does not climb to a peak, so a settled trace wanders about one level."
		name, width = "given each draw of the nodes’ values", 0.1
	}
	key := legend.Key{Entries: []legend.Entry{legend.Line(name, scene.Line{Width: float32(width * em), Colour: strong(pal)})}}
	if len(curves) > 1 {
		key.Entries = append(key.Entries, legend.Line("other starts", scene.Line{Width: float32(0.08 * em), Colour: faint}))
	}
	key.Entries = append(key.Entries, legend.Dot("end", end, 0.6))
	return chart.Chart{
		Title:   "Likelihood traces",
		Caption: caption + " The earliest values may lie below the axis.",
		Keys:    []legend.Key{key},
		Panels: []chart.Panel{{X: x, Y: y, Draw: func(p *chart.Pen) {
			var ends []chart.XY
			for start, points := range curves {
				if start != search.Best {
					p.Line(points, faint, 0.08)
				}
				if len(points) > 0 {
					ends = append(ends, points[len(points)-1])
				}
			}
			p.Line(curves[search.Best], strong(pal), width)
			p.Dots(ends, end)
		}}},
	}.Draw(r.sheet()), nil
}

// objectiveTitle calls the objective the log-likelihood only where it is.
func objectiveTitle(res *result.Result) string {
	if o := res.Optima; len(o) > 0 && math.Abs(o[0].Objective-o[0].LogLikelihood) <= 1e-9*math.Abs(o[0].Objective) {
		return "Log-likelihood"
	}
	return "Objective (log posterior)"
}

// traceRange takes in the end of every start and a good part of the climb, but
// not the first values, which are so low that the ends could not be told apart.
// Of a trace that wanders, it takes in all of the last two thirds.
func traceRange(curves [][]chart.XY, wanders bool) (low, high float64) {
	var all, ends, early []float64
	for _, points := range curves {
		for _, p := range points {
			if all = append(all, p.Y); wanders && p.X > points[len(points)-1].X/3 {
				ends = append(ends, p.Y)
			}
		}
		if len(points) > 0 {
			ends, early = append(ends, points[len(points)-1].Y), append(early, points[min(2, len(points)/3)].Y)
		}
	}
	slices.Sort(early)
	high = slices.Max(all)
	depth := max(high-early[len(early)/2], 1.5*(high-slices.Min(ends)))
	return high - max(1, min(depth, 1.04*(high-slices.Min(all)))), high
}
