package gallery

import (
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
	"edgewise/sdk"
)

// extent returns the least and the greatest finite value, or zeros if there is none.
func extent(values []float64) (low, high float64) {
	known := false
	for _, v := range values {
		if figure.Finite(v) && !known {
			low, high, known = v, v, true
		} else if figure.Finite(v) {
			low, high = min(low, v), max(high, v)
		}
	}
	return low, high
}

// perNode returns the node values that are amounts, as a community is not.
func perNode(res *result.Result) []result.Quantity { return amounts(res.NodeValues()) }

func amounts(values []result.Quantity) []result.Quantity {
	return slices.DeleteFunc(values, func(q result.Quantity) bool {
		return q.IsLabel() || strings.HasPrefix(q.Name, result.MembershipPrefix) || !slices.ContainsFunc(q.Values, figure.Finite)
	})
}

func lacksNodeValues(r Request) string {
	if len(perNode(r.Graph.Result)) == 0 {
		return "this run has no values per node"
	}
	return ""
}

// spreads returns the value that was asked for, or the models' per-node
// parameters but for the hidden places or, if they have none, the expected degree.
func spreads(r Request) ([]result.Quantity, error) {
	all := amounts(result.OwnValues(r.Graph.Data, r.Graph.Result).Values)
	usual := slices.DeleteFunc(slices.Clone(all), func(q result.Quantity) bool { return q.Model == "" || r.Graph.Result.IsPlace(q) })
	if len(usual) == 0 {
		usual = all[:1]
	}
	return r.chosen(all, usual[:min(len(usual), 9)])
}

func severalSpreads(r Request) bool {
	quantities, _ := spreads(r)
	return len(quantities)*len(sidesOf(r.Graph)) > 1
}

// spread draws a histogram of each value.
func spread(_ context.Context, r Request) (*scene.Scene, error) {
	quantities, err := spreads(r)
	if err != nil {
		return nil, err
	}
	pal := r.Style.Theme.Palette()
	c := chart.Chart{Title: "Spread of node values", Keys: []legend.Key{{Entries: []legend.Entry{
		legend.Patch("nodes", barColour(pal)),
		legend.Line("median", scene.Line{Width: float32(0.13 * r.FontSize), Dash: float32(0.4 * r.FontSize), Gap: float32(0.25 * r.FontSize), Colour: pal.Ink}),
	}}}}
	var sentences []string
	for _, q := range quantities {
		sentences = append(sentences, explain(q))
		for _, side := range sidesOf(r.Graph) {
			values := slices.DeleteFunc(slices.Clone(q.Values[side.from:side.to]), func(v float64) bool { return !figure.Finite(v) })
			if len(values) == 0 {
				continue
			}
			c.Panels = append(c.Panels, histogram(q.Parameter, values, side.name))
			if left := side.to - side.from - len(values); left > 0 {
				sentences = append(sentences, "It is not defined for "+prose.Of(left, "node")+".")
			}
		}
	}
	c.Caption = "How the estimates differ among nodes. " + strings.Join(sentences, " ")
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

// binEdges returns round edges for sorted values, about twice the root of their
// number. Values that run over orders of magnitude get a logarithmic scale.
func binEdges(values []float64, domain sdk.Domain) (edges []float64, scale chart.Scale) {
	low, high := values[0], values[len(values)-1]
	if domain != sdk.Probability && low > 1e-9*high && low > 0 && high > 25*values[len(values)/2] {
		low, high, scale = math.Log10(low), math.Log10(high), chart.Log
	} else if low >= 0 && (low < high/3 || high-low < 1e-9*high) {
		low = 0
	}
	if !(high-low > 1e-9*math.Abs(low)+1e-300) {
		high = low + max(1, math.Abs(low))
	}
	step := legend.Step((high - low) / min(40, 4+2*math.Sqrt(float64(len(values)))))
	first := math.Floor(low / step)
	for i := range max(1, int(math.Ceil(high/step-first-1e-9))) + 1 {
		edges = append(edges, (first+float64(i))*step)
		if scale == chart.Log {
			edges[i] = math.Pow(10, edges[i])
		}
	}
	return edges, scale
}

// binCounts counts the values from each edge up to the next. The last bin is closed.
func binCounts(values, edges []float64) []float64 {
	counts := make([]float64, len(edges)-1)
	for _, v := range values {
		at, _ := slices.BinarySearch(edges, v+1e-12*math.Abs(v))
		counts[min(len(counts), max(1, at))-1]++
	}
	return counts
}

func histogram(parameter sdk.Parameter, values []float64, heading string) chart.Panel {
	slices.Sort(values)
	edges, scale := binEdges(values, parameter.Domain)
	counts := binCounts(values, edges)
	median := (values[(len(values)-1)/2] + values[len(values)/2]) / 2
	return chart.Panel{
		Heading: heading,
		X:       chart.Axis{Title: wording.Heading(parameter), Min: edges[0], Max: edges[len(counts)], Scale: scale},
		Y:       chart.Axis{Title: "Nodes", Max: slices.Max(counts), Whole: true, Round: true},
		Draw: func(p *chart.Pen) {
			for i, count := range counts {
				if gap := 0.05 * (edges[i+1] - edges[i]); count > 0 {
					p.Bar(edges[i]+gap, 0, edges[i+1]-gap, count, barColour(p.Palette))
				}
			}
			p.Line([]chart.XY{{X: median}, {X: median, Y: 10 * float64(len(values))}}, p.Palette.Ink, 0.13, 0.4, 0.25)
		},
	}
}
