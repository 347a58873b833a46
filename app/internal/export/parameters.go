package export

import (
	"io"
	"math"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
)

// estimate is one value of a parameter, or a statistic of the network.
type estimate struct {
	key, title, symbol, label, source, status string
	value, sd                                 float64
	interval                                  result.Interval
	// compared holds, for a statistic, its observed value and then its mean and interval by chance, as far as it has them.
	compared []float64
}

func estimates(res *result.Result) (all []estimate) {
	none := result.Interval{math.NaN(), math.NaN()}
	if res.Effects != nil {
		for _, e := range res.Effects.Terms {
			status := "estimated"
			if e.Open[0] || e.Open[1] {
				status = "undetermined"
			}
			all = append(all, estimate{key: e.Name, title: "Effect of one unit", source: "effect", status: status, value: e.Mean, sd: e.SD, interval: e.Interval})
		}
		for _, s := range res.Shares() {
			all = append(all, estimate{key: "variation[" + s.Of + "]", title: "Share of the variation", label: s.Of, source: "effect", status: "derived", value: s.Mean, sd: s.SD, interval: s.Interval})
		}
		if r := res.Effects.Reciprocity; r != nil {
			all = append(all, estimate{key: "dyadic_reciprocity", title: "Correlation of a pair's two directions", source: "effect", status: "estimated", value: r.Mean, sd: r.SD, interval: r.Interval})
		}
	}
	for _, t := range res.Traits {
		for _, e := range t.Effects {
			title := "Slope for one unit"
			if len(t.Levels) > 0 {
				title = "Difference from " + t.Levels[0].Name
			}
			all = append(all, estimate{key: e.Name, title: title, label: e.Level, source: "trait", status: "derived", value: e.Value, sd: math.NaN(), interval: e.Interval})
		}
	}
	for _, q := range res.Parameters() {
		for i, v := range q.Values {
			e := estimate{key: q.Key(i), title: q.Title, symbol: q.Symbol, source: string(q.Model) + " model", status: "estimated", value: v, sd: math.NaN(), interval: none}
			if i < len(q.Labels) {
				e.label = q.Labels[i]
			}
			if interval, ok := q.Interval(i); ok {
				e.interval = interval
			}
			switch {
			case q.Fixed != nil && q.Fixed[i]:
				e.status = "held"
			case slices.Contains(res.Undetermined, e.key):
				e.status = "undetermined"
			case q.Derived:
				e.status = "derived"
			}
			all = append(all, e)
		}
	}
	for _, m := range res.Metrics {
		e := estimate{key: m.Name, title: wording.MetricTitle(res, m), source: "network statistic", status: "derived", value: m.Mean, sd: m.SD, interval: none}
		if m.Interval != nil {
			e.interval = *m.Interval
		}
		if m.Observed != nil {
			if e.compared = []float64{*m.Observed}; m.Null.Model != "" {
				e.compared = append(e.compared, m.Null.Mean[0], m.Null.Low[0], m.Null.High[0])
			}
		}
		all = append(all, e)
	}
	return all
}

func parameterTable(res *result.Result) table {
	all := estimates(res)
	compared := func(name string, k int) column {
		return column{name: name, number: func(i int) float64 {
			if k >= len(all[i].compared) {
				return math.NaN()
			}
			return all[i].compared[k]
		}}
	}
	return table{len(all), []column{
		{name: "name", text: func(i int) string { return all[i].key }},
		{name: "value", number: func(i int) float64 { return all[i].value }},
		{name: "sd", number: func(i int) float64 { return all[i].sd }},
		{name: "lower", number: func(i int) float64 { return all[i].interval[0] }},
		{name: "upper", number: func(i int) float64 { return all[i].interval[1] }},
		{name: "title", text: func(i int) string { return all[i].title }},
		{name: "symbol", text: func(i int) string { return all[i].symbol }},
		{name: "label", text: func(i int) string { return all[i].label }},
		{name: "from", text: func(i int) string { return all[i].source }},
		{name: "status", text: func(i int) string { return all[i].status }},
		compared("observed", 0), compared("null", 1), compared("null_lower", 2), compared("null_upper", 3),
	}}
}

func writeParameters(w io.Writer, _ *dataset.Dataset, res *result.Result) error {
	return parameterTable(res).writeCSV(w, true)
}
