package wording

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// Bootstrap is the bootstrap's name in files. A front end gives its flag or its control.
const Bootstrap = "The bootstrap"

// Intervals says how sure the parameters and the statistics are.
func Intervals(res *result.Result, bootstrap string) Section {
	s := Section{Title: "How sure are the numbers?", Verdict: IntervalVerdict(res, bootstrap), Notes: IntervalNotes(res, bootstrap)}
	s.Verdict = strings.TrimSpace(s.Verdict + " " + OnMetric(res, Edges(res)).Sentence)
	s.Table = NewTable("Quantity", "#Estimate", "#95% interval")
	for _, m := range res.Metrics {
		value, ends := MetricFormat(m)(m.Mean, 0), Undefined
		if m.Interval != nil {
			value, ends = MetricFormat(m).For(*m.Interval)(m.Mean), MetricFormat(m).Between(*m.Interval)
		}
		s.Table.Add(MetricTitle(res, m), value, ends)
	}
	for _, kind := range []sdk.Kind{sdk.DataModel, sdk.NetworkModel} {
		for _, q := range res.Parameters() {
			for i := 0; q.Model == kind && i < len(q.Values); i++ {
				if !math.IsNaN(q.Values[i]) {
					ends, _ := q.Interval(i)
					s.Table.Add(valueTitle(res, q, i), Usual(q.Domain).For(ends)(Shown(q, i)), describeInterval(res, q, i))
				}
			}
		}
	}
	return s
}

// MetricFormat is that of a statistic of the whole network.
func MetricFormat(m result.Metric) Format {
	if m.Name == "edges" {
		return Places(0)
	}
	return Usual(sdk.Real)
}

// valueTitle names value i of a parameter, and a state by its name in place of its number.
func valueTitle(res *result.Result, q result.Quantity, i int) string {
	if i >= len(q.Labels) {
		return Heading(q.Parameter)
	}
	label := q.Labels[i]
	if state, err := strconv.Atoi(label); err == nil && q.Index == "state" && state >= 0 && state < len(res.States) {
		label = res.States[state].Name
	}
	return Heading(q.Parameter) + ": " + label
}

// Shown returns value i of a parameter, without the remains of one that EM was taking to 0.
func Shown(q result.Quantity, i int) float64 {
	if ends, ok := q.Interval(i); ok && ends[0] >= 0 && q.Values[i] < 1e-5*ends[1] {
		return 0
	}
	return Cleared(q.Values[i])
}

func describeInterval(res *result.Result, q result.Quantity, i int) string {
	ends, ok := q.Interval(i)
	switch {
	case q.Fixed != nil && q.Fixed[i]:
		return "held fixed"
	case slices.Contains(res.Undetermined, q.Key(i)):
		return "not settled by the data"
	case !ok:
		return Undefined
	case ends[0] == ends[1]:
		return "exact"
	}
	return Usual(q.Domain).Between(ends)
}

// IntervalVerdict gives the interval of the number of ties, or why there is none.
func IntervalVerdict(res *result.Result, bootstrap string) string {
	if m := Edges(res); m.Interval != nil {
		doubt := ", with next to no doubt"
		if low, high, differ := strings.Cut(MetricFormat(m).Between(*m.Interval), " to "); differ {
			doubt = fmt.Sprintf(": between %s and %s, with 95%% confidence", low, high)
		}
		return fmt.Sprintf("There are about %s %s%s.%s", Fixed(m.Mean, 0), Ties(res), doubt, caveat(res))
	}
	switch {
	case len(res.Undetermined) > 0:
		return "The data cannot settle " + list(res.Undetermined) + ", so the number of ties is not known either."
	case res.NoIntervals != "" && res.Converged():
		return "There are no intervals, because " + res.NoIntervals + ". " + bootstrap + " gives them."
	case res.NoIntervals != "":
		return "There are no intervals, because " + res.NoIntervals + "."
	}
	return "This run has no intervals. " + bootstrap + " gives them."
}

func caveat(res *result.Result) string {
	if res.Trust.Check == nil {
		return ""
	}
	if fits, _ := Fits(res.Trust.Check); fits {
		return ""
	}
	return " But the models do not fit, so the real doubt is greater: see what other models give."
}

// fitsNodeValues reports whether a run has values for each node, and does not average over them.
func fitsNodeValues(res *result.Result) bool {
	return len(res.Draws)+len(res.Mixed) == 0 && slices.ContainsFunc(res.NodeValues(), func(q result.Quantity) bool { return q.Model != "" && !q.Derived })
}

// Bias warns of intervals that make no allowance for per-node parameters' bias.
func Bias(res *result.Result, bootstrap string) string {
	if res.Trust.Method != result.Curvature || res.Arbitrary() || !fitsNodeValues(res) {
		return ""
	}
	return "With values for each node the other estimates are biased by some percent, which these intervals leave out. " + bootstrap + " allows for it: use that before you publish."
}

// IntervalNotes tells how the intervals were found, and what they leave out.
func IntervalNotes(res *result.Result, bootstrap string) (notes []string) {
	const cover = " They cover both the error in the rates and the doubt about each pair, if the models are right."
	switch res.Trust.Method {
	case result.Sampling:
		notes = append(notes, "The intervals come from "+prose.Of(len(res.Draws), "draw")+" of the node values. They cover the doubt about the nodes and about each pair, if the models are right.")
		if meaning := TieMeaning(res); meaning != "" {
			notes = append(notes, meaning)
		}
		return notes
	case result.Posterior:
		notes = append(notes, "The intervals and the probabilities average over the values that the parameters could have."+cover)
	case result.Bootstrap:
		notes = append(notes, "The intervals come from "+prose.Count(res.Trust.Replicates)+" studies that were simulated from this fit and fitted again (a bootstrap)."+cover)
	case result.Curvature:
		notes = append(notes, "The intervals come from how sharply the likelihood peaks."+cover)
		if warning := Bias(res, bootstrap); warning != "" {
			notes = append(notes, warning)
		}
	default:
		return nil
	}
	if slices.ContainsFunc(res.Metrics, func(m result.Metric) bool { return m.Samples > 0 && m.Interval == nil }) && !res.Arbitrary() {
		notes = append(notes, "Statistics from sampled networks get their intervals from the next bootstrap, unless they are of an attribute or of the sampling.")
	}
	if len(res.Communities) > 1 {
		notes = append(notes, "They take the inferred communities as given.")
	}
	return notes
}
