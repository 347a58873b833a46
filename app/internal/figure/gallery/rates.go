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
	"edgewise/app/internal/figure/numtext"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/figure/typeset"
	"edgewise/app/internal/result"
)

// perMode returns the parameters that have a value for each mode, or for each
// mode and something else.
func perMode(res *result.Result) []result.Quantity {
	return slices.DeleteFunc(slices.Clone(res.Parameters), func(q result.Quantity) bool {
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
	c := chart.Chart{Title: "Error rates per mode"}
	held := false
	for _, q := range quantities {
		held = held || slices.Contains(q.Fixed, true)
		meanings = append(meanings, explain(q))
		c.Panels = append(c.Panels, bars(q, rows))
	}
	c.Keys = []legend.Key{{Entries: []legend.Entry{legend.Patch("estimate", pal.Node)}}}
	if held {
		c.Keys[0].Entries = append(c.Keys[0].Entries, legend.Patch("held at a known value", pale(pal)))
	}
	c.Caption = "Estimates for each mode of measurement. " + strings.Join(meanings, " ")
	if len(quantities) > 1 {
		c.Caption += " Each panel has its own scale."
	}
	return c.Draw(r.sheet()), nil
}

// explain gives a quantity's name and meaning as a sentence.
func explain(q result.Quantity) string {
	if q.Meaning == "" {
		return figure.Heading(q.Parameter) + "."
	}
	return figure.Heading(q.Parameter) + ": " + strings.TrimSuffix(lowered(q.Meaning), ".") + "."
}

// lowered drops the capital with which a sentence begins.
func lowered(s string) string {
	if len(s) > 1 && s[0] >= 'A' && s[0] <= 'Z' && (s[1] >= 'a' || s[1] == ' ') {
		return strings.ToLower(s[:1]) + s[1:]
	}
	return s
}

func bars(q result.Quantity, rows []string) chart.Panel {
	low, high := extent(q.Values)
	low, high = min(low, 0), max(high, 0)
	return chart.Panel{
		Heading: figure.Heading(q.Parameter),
		X:       chart.Axis{Min: low, Max: cmp.Or(high, 1), Round: true},
		Y:       chart.Axis{Names: rows},
		Draw: func(p *chart.Pen) {
			for i, v := range q.Values {
				row, fill := float64(slices.Index(rows, q.Labels[i])), p.Palette.Node
				if q.Fixed != nil && q.Fixed[i] {
					fill = pale(p.Palette)
				}
				end := 0.0
				if finite(v) {
					end = v
					p.Bar(0, row-0.34, v, row+0.34, fill)
				}
				if size := min(0.85*p.FontSize, 0.7*p.RowHeight()); size >= 0.6*p.FontSize {
					p.Add(valueLabel(p, p.At(max(0, end), row), rounded(v, high-low), size, fill))
				}
			}
		},
	}
}

// rounded writes a value to two digits, and as 0 if it is nothing beside its neighbours.
func rounded(v, span float64) string {
	if math.Abs(v) < 1e-5*span {
		return "0"
	}
	if size := math.Abs(v); size >= 1e-5 && size < 10 {
		return numtext.Fixed(v, 1-int(math.Floor(math.Log10(size))))
	}
	return numtext.Digits(v, 2)
}

// valueLabel writes a value after the end of its bar, or inside it if there is no room.
func valueLabel(p *chart.Pen, end scene.Point, text string, size float64, fill colour) scene.Text {
	t := scene.Text{At: scene.Point{X: end.X + 0.35*size, Y: end.Y}, Text: text, Size: size, Colour: p.Palette.Ink}
	if t.At.X+typeset.Width(text)*size > p.Area().Right()+0.4*size {
		t.At.X, t.Anchor = end.X-0.35*size, scene.End
		if fill == p.Palette.Node {
			t.Colour = p.Palette.Paper
		}
	}
	return t.Centred()
}
