package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
	"edgewise/sdk"
)

// mostValues bounds the rows that one parameter takes in a table.
const mostValues = 120

// plain writes probabilities as numbers too, as a paper's tables do.
var plain = wording.Usual(sdk.Real)

func isMembership(q result.Quantity) bool { return strings.HasPrefix(q.Name, result.MembershipPrefix) }

// trimmed drops the columns that are empty in every row.
func trimmed(t wording.Table) *wording.Table {
	for c := len(t.Header) - 1; c > 0; c-- {
		if !slices.ContainsFunc(t.Rows, func(row []string) bool { return row[c] != "" }) {
			t.Header, t.Numeric = slices.Delete(t.Header, c, c+1), slices.Delete(t.Numeric, c, c+1)
			for i, row := range t.Rows {
				t.Rows[i] = slices.Delete(row, c, c+1)
			}
		}
	}
	return &t
}

func estimates(w *writer) []section {
	intervals := wording.Intervals(w.res, wording.Bootstrap)
	blocks := []block{{Text: intervals.Verdict}, {Note: strings.Join(intervals.Notes, " ")}, {Heading: "Parameters"}, {Table: w.parameterTable()}}

	t := wording.NewTable("Statistic", "#Estimate", "#SD", "#95% interval", "Found from", "Note")
	for _, m := range w.res.Metrics {
		value, interval, method := wording.Number(m.Mean), "", "a formula"
		if m.Interval != nil {
			value, interval = plain.For(*m.Interval)(m.Mean), plain.Between(*m.Interval)
		}
		if m.Samples > 0 {
			method = prose.Of(m.Samples, "sampled network")
		} else if w.res.Sampled() {
			method = prose.Of(len(w.res.Draws), "draw")
		}
		t.Add(wording.MetricTitle(w.res, m), value, wording.Digits(m.SD, 2), interval, method, wording.OnMetric(w.res, m).Sentence)
	}
	spread := "SD is the spread over the possible networks, with the parameters held at their estimates. An interval, where given, covers the error of the parameters too."
	if len(w.res.Mixed) > 0 {
		spread = "SD is the spread over the possible networks, which for a formula leaves out the error of the parameters. The intervals cover both."
	} else if w.res.Sampled() {
		spread = "SD is the spread over the possible networks and node values."
	}
	if w.res.Network.Graded {
		spread += " Each statistic that needs no counts is of the network of the " + wording.Ties(w.res) + ", and counts each of them once."
	}
	blocks = append(blocks, block{Heading: "The whole network"}, block{Table: trimmed(t)}, block{Note: spread})

	if t := w.nodeTable(); len(t.Rows) > 0 {
		blocks = append(blocks, block{Heading: "Values per node"}, block{Table: t})
	}
	blocks = append(blocks, w.highestNodes()...)
	if t := w.communityTable(); len(t.Rows) > 0 {
		blocks = append(blocks, block{Heading: "Communities"}, block{Table: t})
	}
	if optima := w.res.OptimaByDegree(w.ds.Data.Shape); len(optima) > 1 {
		t := wording.NewTable("#Optimum", "#Starts", "#Objective", "#Log-likelihood", "#Mean degree")
		for i, o := range optima[:min(len(optima), 8)] {
			t.Add(prose.Count(i+1), prose.Count(o.Starts), wording.Fixed(o.Objective, 2), wording.Fixed(o.LogLikelihood, 2), wording.Number(o.MeanDegree))
		}
		blocks = append(blocks, block{Heading: "Other optima"}, block{Table: &t},
			block{Note: fmt.Sprintf("The best %d of %d optima. The first is the one reported.", len(t.Rows), len(optima))})
	}
	return []section{{"Estimates", blocks}}
}

func (w *writer) parameterTable() *wording.Table {
	t := wording.NewTable("Parameter", "For", "#Estimate", "#95% interval", "Note")
	for _, q := range w.res.Parameters() {
		for i := range min(len(q.Values), mostValues) {
			row := []string{"", "", wording.Number(wording.Shown(q, i)), "", ""}
			if i == 0 {
				row[0] = wording.Heading(q.Parameter)
			}
			if i < len(q.Labels) {
				row[1] = wording.ValueName(q.Parameter, q.Labels[i], w.res.States)
			}
			if interval, ok := q.Interval(i); ok && interval[0] != interval[1] {
				row[2], row[3] = plain.For(interval)(wording.Shown(q, i)), plain.Between(interval)
			}
			if q.Fixed != nil && q.Fixed[i] {
				row[4] = "held at a known value"
			} else if slices.Contains(w.res.Undetermined, q.Key(i)) {
				row[4] = "not settled by these data"
			} else {
				row[4] = wording.OnParameter(w.res, q, i, plain).Sentence
			}
			t.Add(row...)
		}
		if more := len(q.Values) - mostValues; more > 0 {
			t.Add("", prose.Count(more)+" more", "", "", "in the exported parameters")
		}
	}
	return trimmed(t)
}

func (w *writer) nodeTable() *wording.Table {
	t := wording.NewTable("Value", "#Nodes", "#Least", "#Median", "#Mean", "#Greatest")
	for _, q := range result.OwnValues(w.ds, w.res).Values {
		values := slices.DeleteFunc(slices.Clone(q.Values), math.IsNaN)
		if n := len(values); n > 0 && !q.IsLabel() && !isMembership(q) && !w.res.IsPlace(q) {
			slices.Sort(values)
			t.Add(wording.Heading(q.Parameter), prose.Count(n), wording.Number(values[0]), wording.Number((values[(n-1)/2]+values[n/2])/2), wording.Number(stat.Mean(values, nil)), wording.Number(values[n-1]))
		}
	}
	return &t
}

// highestNodes gives the ranked figure, and the first few nodes in each value that has intervals.
func (w *writer) highestNodes() []block {
	const few = 5
	d := w.ds.Data
	t := wording.NewTable("Value", "Node", "#Estimate (95% interval)", "#Rank (95% interval)", "#Chance of the top five")
	for _, q := range result.OwnValues(w.ds, w.res).Values {
		if !q.HasIntervals() || w.res.IsPlace(q) {
			continue
		}
		write := wording.NodeValue(q)
		for side, nodes := range [][]int{q.Descending(0, d.FirstSide), q.Descending(d.FirstSide, d.Nodes)} {
			for i, node := range nodes[:min(few, len(nodes))] {
				row := []string{"", w.ds.Nodes[node], write(node), "", ""}
				if i == 0 {
					if row[0] = wording.Heading(q.Parameter); d.TwoMode() {
						row[0] += ": " + w.request.Graph.Sides()[side]
					}
				}
				if len(q.RankLow) > 0 {
					row[3], row[4] = wording.Rank(q, node), wording.TopFive(q, node)
				}
				t.Add(row...)
			}
		}
	}
	if len(t.Rows) == 0 {
		return nil
	}
	return slices.Concat([]block{{Heading: "The highest nodes"}}, w.figure("ranked"), []block{{Table: trimmed(t)}, {Note: wording.RankMeaning(d.Shape) + " The exported table of nodes has every node’s intervals."}})
}

func (w *writer) nodeValues(name string) []float64 {
	for _, q := range w.res.NodeValues() {
		if q.Name == name {
			return q.Values
		}
	}
	return nil
}

// communityTable gives the size of each inferred community and its surest members.
func (w *writer) communityTable() *wording.Table {
	t := wording.NewTable("#Community", "#Nodes", "#Mean probability of membership", "Surest members")
	community := w.nodeValues(result.Community)
	for k := 1; ; k++ {
		membership := w.nodeValues(fmt.Sprint(result.MembershipPrefix, k))
		if membership == nil || community == nil {
			return &t
		}
		var members []int
		sum := 0.0
		for node, c := range community {
			if c == float64(k) {
				members, sum = append(members, node), sum+membership[node]
			}
		}
		slices.SortStableFunc(members, func(a, b int) int { return cmp.Compare(membership[b], membership[a]) })
		var names []string
		for _, node := range members[:min(len(members), 5)] {
			names = append(names, w.ds.Nodes[node])
		}
		t.Add(prose.Count(k), prose.Count(len(members)), wording.Number(sum/float64(len(members))), strings.Join(names, ", "))
	}
}
