package result

import (
	"strings"

	"edgewise/app/internal/dataset"
)

// NodeColumns returns the numbers that files give for each node, before the user's attributes. A value and its SD
// keep their names. Any other column gives way to an attribute or a value of its name, and gets "edgewise_" in front.
func (r *Result) NodeColumns(ds *dataset.Dataset) (columns []Column) {
	values, taken := r.NodeValues(), map[string]bool{}
	for _, a := range ds.Attributes {
		taken[strings.ToLower(a.Name)] = true
	}
	for _, q := range values {
		taken[strings.ToLower(q.Name)] = true
	}
	add := func(name string, values []float64) {
		for taken[strings.ToLower(name)] {
			name = "edgewise_" + name
		}
		if len(values) > 0 {
			columns, taken[strings.ToLower(name)] = append(columns, Column{name, values}), true
		}
	}
	for _, q := range values {
		if columns = append(columns, Column{q.Name, q.Values}); q.SD != nil {
			columns = append(columns, Column{q.Name + "_sd", q.SD})
		}
		low, high := q.Ends()
		add(q.Name+"_low", low)
		add(q.Name+"_high", high)
		add(q.Name+"_rank_low", q.RankLow)
		add(q.Name+"_rank_high", q.RankHigh)
		add(q.Name+"_top5", q.TopFive)
		if add(q.Name+"_observed", q.Observed); q.Null.Model != "" {
			add(q.Name+"_null", q.Null.Mean)
			add(q.Name+"_null_low", q.Null.Low)
			add(q.Name+"_null_high", q.Null.High)
		}
	}
	add("times_seen", ds.TimesSeen())
	return columns
}
