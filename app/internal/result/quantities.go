package result

import (
	"cmp"
	"math"
	"slices"

	"edgewise/engine"
	"edgewise/sdk"
)

// Community is the node value that holds each node's likeliest community, from 1.
// MembershipPrefix begins the names of those that hold its chance of each.
const (
	Community        = "community"
	MembershipPrefix = "membership_"
)

// Module is the node statistic that holds each node's module in a two-mode web, from 1.
const Module = "module"

// IsLabel reports whether a node value only numbers some groups.
func (q Quantity) IsLabel() bool { return q.Model == "" && (q.Name == Community || q.Name == Module) }

// Quantity is an estimate as users see it, or a statistic of each node. A
// statistic has no Model.
type Quantity struct {
	engine.Estimate `json:",inline"`
	// SD is the posterior's spread of each value of a statistic, or nil.
	SD []float64
	// Ranks is empty but for a statistic whose networks were sampled.
	engine.Ranks `json:",inline"`
	// Observed is a statistic of the raw data, and Null what chance makes of that. Either may be empty.
	Observed []float64
	Null     engine.Null
}

// Interval is a 95% interval: its lower end and then its upper end.
type Interval = [2]float64

// Interval returns the interval of value i, and whether it has one.
func (q Quantity) Interval(i int) (Interval, bool) {
	if i >= len(q.Intervals) || math.IsNaN(q.Intervals[i][0]+q.Intervals[i][1]) {
		return Interval{}, false
	}
	return q.Intervals[i], true
}

// HasIntervals reports whether any value has an interval.
func (q Quantity) HasIntervals() bool {
	return slices.ContainsFunc(q.Intervals, func(ends Interval) bool { return !math.IsNaN(ends[0] + ends[1]) })
}

// Ends returns the lower ends of the intervals and the upper ones, or nil if there are none.
func (q Quantity) Ends() (low, high []float64) {
	if !q.HasIntervals() {
		return nil, nil
	}
	low, high = make([]float64, len(q.Intervals)), make([]float64, len(q.Intervals))
	for i, ends := range q.Intervals {
		low[i], high[i] = ends[0], ends[1]
	}
	return low, high
}

// SetEnds undoes [Quantity.Ends].
func (q *Quantity) SetEnds(low, high []float64) {
	q.Intervals = make([]Interval, len(low))
	for i := range low {
		q.Intervals[i] = Interval{low[i], high[i]}
	}
}

// Descending returns those of a run of nodes whose value is defined, from the highest value down.
func (q Quantity) Descending(from, to int) (nodes []int) {
	for node := from; node < to; node++ {
		if !math.IsNaN(q.Values[node]) {
			nodes = append(nodes, node)
		}
	}
	slices.SortStableFunc(nodes, func(a, b int) int { return cmp.Compare(q.Values[b], q.Values[a]) })
	return nodes
}

// IsPlace reports whether a node value is a coordinate of the hidden places, which means nothing by itself.
func (r *Result) IsPlace(q Quantity) bool {
	return q.Model == sdk.NetworkModel && slices.ContainsFunc(r.Places(), func(e engine.Estimate) bool { return e.Name == q.Name })
}

// PerNode returns a value of each node that belongs to neither model.
func PerNode(p sdk.Parameter, values, sd []float64) Quantity {
	p.Index = sdk.PerNode
	return Quantity{Estimate: engine.Estimate{Estimate: sdk.Estimate{Parameter: p, Values: values}, Derived: true}, SD: sd}
}

// Parameters returns the network model's quantities and then the data model's,
// without those that exist once per node.
func (r *Result) Parameters() []Quantity { return r.estimates(false, nil) }

// NodeValues returns any inferred communities, the models' per-node quantities and
// the nodes' statistics. A value is NaN where it is not defined.
func (r *Result) NodeValues() []Quantity {
	communities := r.communityValues()
	return slices.Concat(communities, r.estimates(true, slices.Concat(communities, r.NodeStatistics)), r.NodeStatistics)
}

// estimates puts a model's kind before a name that is taken, by an earlier estimate
// or by one of the others.
func (r *Result) estimates(perNode bool, others []Quantity) []Quantity {
	all := others
	for _, e := range r.Estimates {
		if (e.Index == sdk.PerNode) != perNode {
			continue
		}
		if r.Network.Graded && e.Model == sdk.NetworkModel && e.Name == sdk.TieThreshold.Name && !r.Grading.Unbounded {
			e.Domain = sdk.Probability // It is a share of trials, like the strengths.
		}
		e.Title, e.Meaning = r.Reword(e.Title), r.Reword(e.Meaning)
		for slices.ContainsFunc(all, func(q Quantity) bool { return q.Name == e.Name }) {
			e.Name = string(e.Model) + "_" + e.Name
		}
		all = append(all, Quantity{Estimate: e})
	}
	return all[len(others):]
}

func (r *Result) communityValues() []Quantity {
	if len(r.Communities) == 0 {
		return nil
	}
	likeliest := make([]float64, len(r.Community))
	for node, c := range r.Community {
		likeliest[node] = float64(c + 1)
	}
	values := []Quantity{PerNode(sdk.Parameter{Name: Community, Title: "Community", Domain: sdk.Positive,
		Meaning: "The community that the node most probably belongs to. They are numbered from the largest down."}, likeliest, nil)}
	for c, name := range r.Communities {
		values = append(values, PerNode(sdk.Parameter{Name: MembershipPrefix + name, Title: "Chance of community " + name, Domain: sdk.Probability,
			Meaning: "The probability that the node belongs to this community."}, r.Membership[c], nil))
	}
	return values
}
