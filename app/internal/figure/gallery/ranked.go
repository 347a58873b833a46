package gallery

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"edgewise/app/internal/figure/chart"
	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
)

// withIntervals returns the node values that have intervals.
func withIntervals(res *result.Result) []result.Quantity {
	return slices.DeleteFunc(perNode(res), func(q result.Quantity) bool { return !q.HasIntervals() || res.IsPlace(q) })
}

func lacksNodeIntervals(r Request) string {
	if len(withIntervals(r.Graph.Result)) == 0 {
		return "an earlier release saved this run, without intervals for the nodes; run it again"
	}
	return ""
}

// rankedValue returns the value that was asked for, or the statistic that was added last, or the expected degree.
func rankedValue(r Request) (result.Quantity, error) {
	all := withIntervals(r.Graph.Result)
	usual := len(all) - 1
	if all[usual].Name == "expected_in_degree" {
		usual = max(0, usual-1)
	}
	chosen, err := r.chosen(all, all[usual:])
	if err != nil {
		return result.Quantity{}, err
	}
	own := result.OwnValues(r.Graph.Data, r.Graph.Result).Values
	return own[slices.IndexFunc(own, func(q result.Quantity) bool { return q.Name == chosen[0].Name })], nil
}

// longNames reports whether the nodes' names would leave little of one column for the plot.
func longNames(r Request) bool { return slices.ContainsFunc(r.Graph.Data.Nodes, isLong) }

// rankedRows is how many nodes are shown, unless the figure's height is set.
const rankedRows = 25

// ranked plots the highest nodes, each with its interval and that of its rank.
func ranked(_ context.Context, r Request) (*scene.Scene, error) {
	q, err := rankedValue(r)
	if err != nil {
		return nil, err
	}
	ds, pal, em, sides := r.Graph.Data, r.Style.Theme.Palette(), r.FontSize, sidesOf(r.Graph)
	c := chart.Chart{Title: "Nodes ranked by " + wording.Heading(q.Parameter), Caption: "Each node’s estimate with its 95% interval, from the highest down. " + explain(q)}
	if res := r.Graph.Result; res.Network.Graded && q.Model == "" && !strings.HasSuffix(q.Name, "strength") {
		c.Caption += " The ties are the " + wording.Ties(res) + "."
	}
	room := rankedRows
	if r.Height > 0 {
		room = max(2*len(sides), int((r.Height/em-9)/1.2))
	}
	// A blank row, which has the node −1, parts the sides.
	var rows []int
	var entries []legend.Entry
	dots := []scene.Dot{{Radius: 0.3 * em, Fill: strong(pal)}, {Radius: 0.27 * em, Fill: pal.Ink, Shape: scene.Square}}
	for i, side := range sides {
		nodes := q.Descending(side.from, side.to)
		shown := nodes[:min(len(nodes), (room-len(rows))/(len(sides)-i))]
		if len(shown) < len(nodes) {
			c.Notes = append(c.Notes, fmt.Sprintf("%s highest %d of %s.", map[bool]string{false: "The", true: side.name + ": the"}[len(sides) > 1], len(shown), prose.Of(len(nodes), "node")))
		}
		if i > 0 {
			rows = append(rows, -1)
		}
		rows, entries = append(rows, shown...), append(entries, legend.Dot(cmp.Or(side.name, "estimate"), dots[i], 0.9))
	}
	c.Keys = []legend.Key{{Entries: append(entries, legend.Line("95% interval", scene.Line{Width: float32(0.14 * em), Colour: pal.Muted}))}}
	names, reach := make([]string, len(rows)), []float64{}
	if len(q.RankLow) > 0 {
		c.Values, c.ValuesTitle = make([]string, len(rows)), "Rank"
		c.Caption += " At the right is the 95% interval of its rank. " + wording.RankMeaning(ds.Data.Shape)
	}
	for row, node := range rows {
		if node < 0 {
			continue
		}
		if names[row], reach = ds.Nodes[node], append(reach, q.Values[node], q.Intervals[node][0], q.Intervals[node][1]); c.Values != nil {
			c.Values[row] = wording.Rank(q, node)
		}
	}
	x := chart.Axis{Title: wording.Heading(q.Parameter)}
	x.Min, x.Max = extent(reach)
	margin := cmp.Or(max(0.03*(x.Max-x.Min), 0.01*math.Abs(x.Max)), 1)
	x.Min, x.Max = x.Min-margin, x.Max+margin
	c.Panels = []chart.Panel{{X: x, Y: chart.Axis{Names: names}, Draw: func(p *chart.Pen) {
		for row, node := range rows {
			if node < 0 {
				continue
			}
			at := func(v float64) chart.XY { return chart.XY{X: min(max(v, x.Min), x.Max), Y: float64(row)} }
			p.Line([]chart.XY{at(x.Min), at(x.Max)}, pal.Rule, 0.05)
			if ends, ok := q.Interval(node); ok {
				p.Line([]chart.XY{at(ends[0]), at(ends[1])}, pal.Muted, 0.14)
			}
			p.Dots([]chart.XY{at(q.Values[node])}, dots[slices.IndexFunc(sides, func(s side) bool { return node < s.to })])
		}
	}}}
	return c.Draw(r.sheet()), nil
}
