package gallery

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/chart"
	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
)

// perMode returns the parameters that have a value for each mode, or for each
// mode and something else.
func perMode(res *result.Result) []result.Quantity {
	return slices.DeleteFunc(res.Parameters(), func(q result.Quantity) bool {
		return !slices.Contains(strings.Fields(q.Index), "mode") || len(q.Labels) != len(q.Values) || len(q.Labels) == 0
	})
}

func lacksModes(r Request) string {
	if len(perMode(r.Graph.Result)) == 0 {
		return "this run has no rates per mode; they come from data with several modes, and a data model that tells them apart"
	}
	return ""
}

// rates draws a panel of bars for each parameter, with a row for each mode.
func rates(_ context.Context, r Request) (*scene.Scene, error) {
	all := perMode(r.Graph.Result)
	quantities, err := r.chosen(all, all)
	if err != nil {
		return nil, err
	}
	var rows, meanings []string
	for _, q := range quantities {
		for _, label := range q.Labels {
			if !slices.Contains(rows, label) {
				rows = append(rows, label)
			}
		}
	}
	pal := r.Style.Theme.Palette()
	c := chart.Chart{Title: "Rates per mode"}
	unsure := r.Graph.Result.Undetermined
	var held, unsettled, intervals bool
	for _, q := range quantities {
		for i := range q.Values {
			ends, ok := q.Interval(i)
			intervals, unsettled = intervals || ok && ends[0] < ends[1], unsettled || slices.Contains(unsure, q.Key(i))
		}
		held = held || slices.Contains(q.Fixed, true)
		meanings = append(meanings, explain(q))
		c.Panels = append(c.Panels, bars(q, rows, unsure))
	}
	entries := []legend.Entry{legend.Patch("estimate", barColour(pal))}
	if intervals {
		entries = append(entries, legend.Line("95% interval", scene.Line{Width: float32(whisker * r.FontSize), Colour: pal.Ink}))
	}
	if held || unsettled {
		label := map[[2]bool]string{{true, false}: "held at a known value", {false, true}: "not settled by the data"}[[2]bool{held, unsettled}]
		entries = append(entries, legend.Patch(cmp.Or(label, "held, or not settled by the data"), pal.Rule))
	}
	c.Keys = []legend.Key{{Entries: entries}}
	c.Caption = "Estimates for each mode of measurement. " + strings.Join(meanings, " ")
	if len(quantities) > 1 {
		c.Caption += " Each panel has its own scale."
	}
	return c.Draw(r.sheet()), nil
}

// explain gives a quantity's name, and then its meaning.
func explain(q result.Quantity) string {
	return prose.Sentence(wording.Heading(q.Parameter) + ". " + q.Meaning)
}

func bars(q result.Quantity, rows []string, unsure []string) chart.Panel {
	reach := slices.Clone(q.Values)
	for _, interval := range q.Intervals {
		reach = append(reach, interval[:]...)
	}
	low, high := extent(reach)
	low, high = min(low, 0), max(high, 0)
	return chart.Panel{
		Heading: wording.Heading(q.Parameter),
		X:       chart.Axis{Min: low, Max: cmp.Or(high, 1), Round: true},
		Y:       chart.Axis{Names: rows},
		Draw: func(p *chart.Pen) {
			for i, v := range q.Values {
				row, fill := float64(slices.Index(rows, q.Labels[i])), barColour(p.Palette)
				if q.Fixed != nil && q.Fixed[i] || slices.Contains(unsure, q.Key(i)) {
					fill = p.Palette.Rule
				}
				var start, end float64
				if figure.Finite(v) {
					p.Bar(0, row-0.34, v, row+0.34, fill)
					start, end = max(0, v), max(0, v)
				}
				if ends, ok := q.Interval(i); ok && ends[0] < ends[1] && figure.Finite(ends[0]+ends[1]) {
					p.Line([]chart.XY{{X: ends[0], Y: row}, {X: ends[1], Y: row}}, p.Palette.Ink, whisker)
					for _, x := range ends {
						p.Line([]chart.XY{{X: x, Y: row - 0.15}, {X: x, Y: row + 0.15}}, p.Palette.Ink, whisker)
					}
					start, end = ends[0], max(end, ends[1])
				}
				if size := min(0.85*p.FontSize, 0.7*p.RowHeight()); size >= 0.6*p.FontSize {
					p.Add(valueLabel(p, p.At(start, row), p.At(end, row), rounded(v, high-low), size))
				}
			}
		},
	}
}

// whisker is the width of an interval's line, in ems.
const whisker = 0.09

// rounded writes a value to two digits, and as 0 if it is nothing beside its neighbours.
func rounded(v, span float64) string {
	if math.Abs(v) < 1e-5*span {
		return "0"
	}
	if size := math.Abs(v); size >= 1e-5 && size < 10 {
		return wording.Fixed(v, 1-int(math.Floor(math.Log10(size))))
	}
	return wording.Digits(v, 2)
}

// valueLabel writes a value after the end of its bar and interval, or before
// their start if there is no room.
func valueLabel(p *chart.Pen, start, end scene.Point, text string, size float64) scene.Text {
	t := scene.Text{At: scene.Point{X: end.X + 0.35*size, Y: end.Y}, Text: text, Size: size, Colour: p.Palette.Ink}
	if t.At.X+t.Width() > p.Area().Right()+0.4*size {
		t.At.X, t.Anchor = max(start.X-0.35*size, p.Area().X+t.Width()+0.2*size), scene.End
		if t.At.X > start.X { // above the interval's line, which it would cross
			t.At.Y -= 0.55 * size
		}
	}
	return t.Centred()
}
