package wording

import (
	"strings"

	"edgewise/app/internal/result"
)

// Disagreement says that models which predict about equally well differ on a number. It is empty if they do not.
type Disagreement struct {
	// Range spans the run's own value and theirs. It is nil if only models with another kind of tie differ.
	Range    *result.Interval `json:"range,omitempty"`
	Sentence string           `json:"sentence"`
}

func disagreement(f Format, own float64, span result.Interval, disagree bool) Disagreement {
	if !disagree {
		return Disagreement{}
	}
	span = result.Interval{min(span[0], own), max(span[1], own)}
	return Disagreement{&span, "Models that predict about as well give " + f.Between(span) + "."}
}

// OnParameter is the disagreement on value i of a parameter.
func OnParameter(res *result.Result, q result.Quantity, i int, f Format) Disagreement {
	span, disagree := res.RivalParameter(q, i)
	return disagreement(f, Shown(q, i), span, disagree)
}

// OnMetric is the disagreement on a statistic of the whole network. Its range never mixes yes-or-no ties with pairs above a strength.
func OnMetric(res *result.Result, m result.Metric) Disagreement {
	graded, f := res.Network.Graded, MetricFormat(m)
	span, disagree := res.RivalMetric(m, graded)
	d := disagreement(f, m.Mean, span, disagree)
	if disagree && graded {
		d.Sentence += " Each counts the pairs above a strength of its own."
	}
	if span, disagree = res.RivalMetric(m, !graded); disagree && m.Name == "edges" {
		d.Sentence = strings.TrimSpace(d.Sentence + map[bool]string{
			false: " Ties of every strength predict about as well, and give " + f.Between(span) + " pairs above a certain strength, which is another quantity.",
			true:  " Yes-or-no ties predict about as well, and there would be " + f.Between(span) + " of them, which is another quantity.",
		}[graded])
	}
	return d
}

// Disagreements says for each number on which the models disagree what it is, and their range.
func Disagreements(res *result.Result) (sentences []string) {
	add := func(title string, d Disagreement) {
		if d.Sentence != "" {
			sentences = append(sentences, title+". "+d.Sentence)
		}
	}
	for _, m := range res.Metrics {
		add(MetricTitle(res, m), OnMetric(res, m))
	}
	for _, q := range res.Parameters() {
		for i := range q.Values {
			add(valueTitle(res, q, i), OnParameter(res, q, i, Usual(q.Domain)))
		}
	}
	return sentences
}
