package result

import (
	"math"
	"slices"

	"edgewise/sdk"
)

// rivals returns the range that the other pairs of models which predict about as well give for a value.
// It reports false if they all lie within the value's interval or, if it has none, within a tenth of it.
func (r *Result) rivals(value float64, own *Interval, of func(Candidate) (float64, bool)) (span Interval, disagree bool) {
	if r.Trust.Comparison == nil {
		return span, false
	}
	if own == nil {
		own = &Interval{value - 0.1*math.Abs(value), value + 0.1*math.Abs(value)}
	}
	span = Interval{math.Inf(1), math.Inf(-1)}
	for _, c := range r.Trust.Comparison.Ranking {
		if x, ok := of(c); ok && c.Tied && (c.Network != r.Network.Name || c.Data != r.Data.Name) {
			span = Interval{min(span[0], x), max(span[1], x)}
		}
	}
	// A brief fit leaves its last digits, and a rate of 0, unfinished.
	slack := 1e-3 * max(math.Abs(own[0]), math.Abs(own[1]))
	return span, span[0] < own[0]-slack || span[1] > own[1]+slack
}

// RivalMetric returns the range that the other pairs of models which predict about as well give for the number of ties, or
// for a multiple of it, and whether they disagree with the run. It takes either those whose ties are graded or the rest, if settled.
func (r *Result) RivalMetric(m Metric, graded bool) (span Interval, disagree bool) {
	at := slices.IndexFunc(r.Metrics, func(m Metric) bool { return m.Name == "edges" })
	if at < 0 || !(r.Metrics[at].Mean > 0) || !slices.Contains([]string{"edges", "density", "mean_degree"}, m.Name) {
		return span, false
	}
	return r.rivals(m.Mean, m.Interval, func(c Candidate) (float64, bool) {
		return c.Ties * m.Mean / r.Metrics[at].Mean, c.Graded == graded && !c.Unsettled()
	})
}

// RivalParameter is the same for value i of a parameter.
func (r *Result) RivalParameter(q Quantity, i int) (span Interval, disagree bool) {
	var own *Interval
	if ends, ok := q.Interval(i); ok {
		own = &ends
	}
	return r.rivals(q.Values[i], own, func(c Candidate) (float64, bool) {
		x, ok := c.Values[q.Key(i)]
		return x, ok
	})
}

// Shared returns, by their keys here, another run's values of the parameters that have the same name and meaning in both.
// It leaves out those that either run holds fixed or cannot settle, and those of inferred communities, which need not match.
func (r *Result) Shared(other *Result) map[string]float64 {
	values, theirs := map[string]float64{}, other.Parameters()
	for _, q := range r.Parameters() {
		at := slices.IndexFunc(theirs, func(o Quantity) bool {
			return o.Model == q.Model && o.Name == q.Name && o.Meaning == q.Meaning && o.Domain == q.Domain && slices.Equal(o.Labels, q.Labels)
		})
		if at < 0 || r.Network.Graded != other.Network.Graded || len(r.Communities) > 0 && q.Model == sdk.NetworkModel && len(q.Labels) > 0 {
			continue
		}
		for i, x := range theirs[at].Values {
			if r.estimated(q, i) && other.estimated(theirs[at], i) {
				values[q.Key(i)] = x
			}
		}
	}
	return values
}

func (r *Result) estimated(q Quantity, i int) bool {
	return !math.IsNaN(q.Values[i]-q.Values[i]) && (q.Fixed == nil || !q.Fixed[i]) && !slices.Contains(r.Undetermined, q.Key(i))
}
