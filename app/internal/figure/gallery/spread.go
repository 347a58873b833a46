package gallery

import (
	"context"
	"math"
	"slices"
	"strings"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/chart"
	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/numtext"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// extent returns the least and the greatest finite value, or zeros if there is none.
func extent(values []float64) (low, high float64) {
	known := false
	for _, v := range values {
		if finite(v) && !known {
			low, high, known = v, v, true
		} else if finite(v) {
			low, high = min(low, v), max(high, v)
		}
	}
	return low, high
}

// perNode returns the node values that are amounts, as a community is not.
func perNode(res *result.Result) []result.Quantity {
	return slices.DeleteFunc(slices.Clone(res.NodeValues), func(q result.Quantity) bool {
		return q.Name == figure.CommunityKey || !slices.ContainsFunc(q.Values, finite)
	})
}

func lacksNodeValues(r Request) string {
	if len(perNode(r.Graph.Result)) == 0 {
		return "this run has no values per node"
	}
	return ""
}

// spread draws a histogram of each of the models' per-node parameters or, if
// they have none, of the expected degree.
func spread(_ context.Context, r Request) (*scene.Scene, error) {
	all := perNode(r.Graph.Result)
	usual := slices.DeleteFunc(slices.Clone(all), func(q result.Quantity) bool { return q.Model == "" })
	if len(usual) == 0 {
		usual = all[:1]
	}
	quantities, err := r.chosen(all, usual[:min(len(usual), 9)])
	if err != nil {
		return nil, err
	}
	pal := r.Style.Theme.Palette()
	c := chart.Chart{Title: "Spread of node values", Keys: []legend.Key{{Entries: []legend.Entry{
		legend.Patch("nodes", pal.Node),
		legend.Line("median", scene.Line{Width: float32(0.13 * r.FontSize), Dash: float32(0.4 * r.FontSize), Gap: float32(0.25 * r.FontSize), Colour: pal.Ink}),
	}}}}
	var sentences []string
	for _, q := range quantities {
		sentences = append(sentences, explain(q))
		for _, side := range sidesOf(r.Graph) {
			values := slices.DeleteFunc(slices.Clone(q.Values[side.from:side.to]), func(v float64) bool { return !finite(v) })
			if len(values) == 0 {
				continue
			}
			c.Panels = append(c.Panels, histogram(q.Parameter, values, side.name))
			if left := side.to - side.from - len(values); left > 0 {
				sentences = append(sentences, "It is not defined for "+numtext.Of(left, "node")+".")
			}
		}
	}
	c.Caption = "How the estimates differ among nodes. " + strings.Join(sentences, " ")
	if len(c.Panels) == 1 && r.Height == 0 {
		r.Height = min(0.8*r.Width, 30*r.FontSize)
	}
	return c.Draw(r.sheet()), nil
}

// side is a run of nodes that are of one sort: all of them, unless the network is two-mode.
type side struct {
	name     string
	from, to int
}

func sidesOf(g *figure.Graph) []side {
	d := g.Data.Data
	if !d.TwoMode() {
		return []side{{"", 0, d.Nodes}}
	}
	return []side{{g.Sides()[0], 0, d.FirstSide}, {g.Sides()[1], d.FirstSide, d.Nodes}}
}

// histogram sorts values into bins with round edges, about twice the root of their number.
func histogram(parameter sdk.Parameter, values []float64, heading string) chart.Panel {
	slices.Sort(values)
	low, high := values[0], values[len(values)-1]
	if low >= 0 && (low < high/3 || high-low < 1e-9*high) {
		low = 0
	}
	if !(high-low > 1e-300) {
		high = low + 1
	}
	step := numtext.Step((high - low) / min(50, 4+2*math.Sqrt(float64(len(values)))))
	low = math.Floor(low/step) * step
	counts := make([]float64, max(1, int(math.Ceil((high-low)/step-1e-9))))
	for _, v := range values {
		counts[min(len(counts)-1, max(0, int((v-low)/step+1e-9)))]++
	}
	median := (values[(len(values)-1)/2] + values[len(values)/2]) / 2
	return chart.Panel{
		Heading: heading,
		X:       chart.Axis{Title: figure.Heading(parameter), Min: low, Max: low + step*float64(len(counts))},
		Y:       chart.Axis{Title: "Nodes", Max: slices.Max(counts), Whole: true, Round: true},
		Draw: func(p *chart.Pen) {
			for i, count := range counts {
				if count > 0 {
					p.Bar(low+(float64(i)+0.05)*step, 0, low+(float64(i)+0.95)*step, count, p.Palette.Node)
				}
			}
			p.Line([]chart.XY{{X: median}, {X: median, Y: 10 * float64(len(values))}}, p.Palette.Ink, 0.13, 0.4, 0.25)
		},
	}
}
