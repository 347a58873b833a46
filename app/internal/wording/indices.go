package wording

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

// NullModels says what each null model does to the raw data.
var NullModels = map[string]string{
	engine.NullDegrees:   "rewires the pairs that were seen, and keeps each node’s number of partners",
	engine.NullPatefield: "deals the counts out again, and keeps each species’ total (Patefield’s method)",
	engine.NullTotals:    "draws the counts afresh, and keeps each pair’s effort and, on average, each node’s total",
	engine.NullLabels:    "keeps the network, and shuffles the attribute among the nodes",
}

// qualities has the word for a network in which a statistic is high.
var qualities = map[string]string{
	"nodf": "nested", "h2": "specialised", "barber_modularity": "modular", "modularity": "divided into groups",
	"clustering": "clustered", "reciprocity": "reciprocal", "social_differentiation": "socially differentiated",
}

// HasIndices reports whether statistics were asked for, beyond those that every run has.
func HasIndices(res *result.Result) bool {
	return slices.ContainsFunc(res.Metrics, func(m result.Metric) bool { return m.Samples > 0 || m.Null.Model != "" }) || len(NodeIndices(res)) > 0
}

// compared returns the density, and the sampled statistics that the raw data can have too.
func compared(res *result.Result) []result.Metric {
	return slices.DeleteFunc(slices.Clone(res.Metrics), func(m result.Metric) bool { return m.Name != "density" && m.Samples == 0 || m.Curve != nil })
}

// Estimated writes a statistic of the whole network with the best measure of its error.
func Estimated(m result.Metric) string {
	if ends := cmp.Or(m.Interval, m.Range); ends != nil {
		return Within(sdk.Real, m.Mean, *ends)
	}
	return Spread(m.Mean, m.SD)
}

// Observed writes a statistic of the raw data.
func Observed(m result.Metric) string {
	if m.Observed == nil {
		return Undefined
	}
	return Number(Cleared(*m.Observed))
}

// ByChance writes value i of what a null model gives.
func ByChance(null engine.Null, i int) string {
	if null.Model == "" || math.IsNaN(null.Mean[i]) {
		return Undefined
	}
	return Within(sdk.Real, null.Mean[i], [2]float64{null.Low[i], null.High[i]})
}

// Indices sets each statistic of the whole network as observed beside its estimate and its level by chance.
func Indices(ds *dataset.Dataset, res *result.Result) Section {
	s := Section{Title: "What is the " + networkWord(ds) + " like?", Table: NewTable("Index", "#Observed", "#Estimated (95%)", "#By chance (95%)")}
	if !HasIndices(res) {
		return s
	}
	var held bool
	for _, m := range compared(res) {
		s.Table.Add(MetricTitle(res, m), Observed(m), Estimated(m), ByChance(m.Null, 0))
		held = held || m.Range != nil
	}
	s.Verdict = strings.TrimSpace(againstChance(ds, res) + " " + againstRaw(ds, res))
	s.Notes = []string{"Observed is what other tools print: it takes the raw data as they are, and counts every pair that was seen. " +
		"Estimated allows for errors and for what was missed. By chance is what shuffling the raw data gives, so compare it with the observed value."}
	if meaning := TieMeaning(res); res.OwnTie().Name != "" {
		s.Notes = append(s.Notes, meaning+" So the estimates that count pairs describe the "+Ties(res)+", and are not a correction of the observed values.")
	} else if meaning != "" {
		s.Notes = append(s.Notes, meaning)
	}
	if held {
		s.Notes = append(s.Notes, "This run holds its parameters at their best fit, so the ranges of the sampled indices leave out that error.")
	}
	if Misfit(ds, res) {
		s.Notes = append(s.Notes, "The models do not describe these data well, so take the estimates as rough. The observed and chance values do not depend on them.")
	}
	return s
}

func networkWord(ds *dataset.Dataset) string {
	if ds.Data.TwoMode() {
		return "web"
	}
	return "network"
}

// againstChance says in which ways the raw data differ from their null models.
func againstChance(ds *dataset.Dataset, res *result.Result) string {
	var beyond, usual []string
	for _, m := range compared(res) {
		quality := qualities[m.Name]
		if column, ok := result.AttributeOf(m.Name); ok {
			quality = "sorted by " + column
		}
		switch {
		case quality == "" || m.Null.Model == "" || m.Observed == nil:
		case m.Null.P > 0.05:
			usual = append(usual, quality)
		case *m.Observed >= m.Null.High[0]:
			beyond = append(beyond, "more "+quality)
		default:
			beyond = append(beyond, "less "+quality)
		}
	}
	var sentences []string
	if beyond != nil {
		sentences = append(sentences, "As observed, the "+networkWord(ds)+" is "+prose.List(beyond, len(beyond))+" than chance would make it.")
	}
	if usual != nil {
		sentences = append(sentences, "Chance alone could make the "+networkWord(ds)+" as "+prose.List(usual, len(usual))+" as it was seen to be.")
	}
	return strings.Join(sentences, " ")
}

// againstRaw says how the estimated density differs from the observed one.
func againstRaw(ds *dataset.Dataset, res *result.Result) string {
	m, _ := res.Metric("density")
	switch {
	case res.Arbitrary():
		return "The data cannot settle the rates of error, so rely on the observed values only."
	case m.Observed == nil:
		return ""
	case res.OwnTie().Name != "" || res.Network.Graded && res.Grading.OnceIn == 0:
		return fmt.Sprintf("Of all pairs, %s were seen, and about %s are %s.", Percent(*m.Observed), Percent(m.Mean), Ties(res))
	case ds.Data.TwoMode() && ds.Data.Unbounded && !res.Network.Graded && m.Mean < *m.Observed/2:
		return "This run puts most of the pairs that were seen down to chance, so its estimates describe only the commonest links. If every sighting is a real link, choose ties of every strength."
	}
	return fmt.Sprintf("The %s’s %s is estimated at %s, against %s in the raw data.", networkWord(ds), strings.ToLower(m.Title), Digits(m.Mean, 2), Digits(*m.Observed, 2))
}

// IndexMeanings says of each index what it means, and what chance is for it.
func IndexMeanings(res *result.Result) (sentences []string) {
	add := func(title, meaning string, null engine.Null) {
		if null.Model != "" {
			meaning += " Chance " + NullModels[null.Model] + "."
		}
		sentences = append(sentences, title+". "+meaning)
	}
	for _, m := range compared(res) {
		add(MetricTitle(res, m), m.Meaning, m.Null)
	}
	for _, q := range NodeIndices(res) {
		add(q.Title, q.Meaning, q.Null)
	}
	return sentences
}

// ChanceTests gives the p-values of the observed indices, and sets the estimated ones beside chance of their own.
func ChanceTests(res *result.Result) Section {
	s := Section{Table: NewTable("Index", "#Observed: p", "#Estimated (95%)", "#Estimated by chance (95%)"), Notes: []string{
		"p is two-sided, and cannot fall below 2 over the number of shuffles. Many indices change with the number of " + Tie(res).Plural + ", so the estimates have a chance level of their own, from shuffling the networks that were drawn.",
	}}
	for _, m := range compared(res) {
		if m.Null.Model == "" {
			continue
		}
		chance := Undefined
		if ends := m.Null.OfEstimate; ends != nil {
			chance = Significant(2).Between(*ends)
		}
		s.Table.Add(MetricTitle(res, m), Digits(m.Null.P, 2), Estimated(m), chance)
	}
	return s
}

// NodeIndices returns the statistics of the nodes that the raw data have too.
func NodeIndices(res *result.Result) []result.Quantity {
	return slices.DeleteFunc(slices.Clone(res.NodeStatistics), func(q result.Quantity) bool { return q.Observed == nil || q.IsLabel() })
}

// NodeIndex lists the nodes from the highest estimate down, each side of a web by itself: at most so many of each.
func NodeIndex(ds *dataset.Dataset, q result.Quantity, most int) Table {
	t, write := NewTable("Node", "#Observed", "#Estimated (95%)", "#By chance (95%)"), NodeValue(q)
	for _, nodes := range [][]int{q.Descending(0, ds.Data.FirstSide), q.Descending(ds.Data.FirstSide, len(ds.Nodes))} {
		for _, node := range nodes[:min(most, len(nodes))] {
			t.Add(ds.Nodes[node], Number(Cleared(q.Observed[node])), write(node), ByChance(q.Null, node))
		}
	}
	return t
}

// Sampling says how much of the network was seen, how near the estimate is to the truth, and what more effort would add.
func Sampling(ds *dataset.Dataset, res *result.Result) Section {
	s := Section{Title: "Was the sampling enough?", Figure: "effort", Table: NewTable("#Effort", "#Share of the "+CountedTies(res)+" seen (95%)", "#Correlation with the truth (95%)")}
	seen, _ := res.Metric("completeness")
	near, _ := res.Metric("correlation")
	if seen.Curve == nil && near.Curve == nil {
		return s
	} else if res.Arbitrary() {
		return Section{Title: s.Title, Verdict: "The data cannot settle the rates of error, so they cannot say how much was missed."}
	}
	var sentences []string
	if c := seen.Curve; len(c) > 1 {
		const most = 0.9
		sentences = append(sentences, fmt.Sprintf("About %s of the %s were seen.", Within(sdk.Probability, c[0].Mean, c[0].Interval), CountedTies(res)))
		switch at := slices.IndexFunc(c, func(p engine.AtEffort) bool { return p.Mean >= most }); {
		case at < 0:
			sentences = append(sentences, fmt.Sprintf("Even %g times the effort would see only %s.", c[len(c)-1].Effort, Percent(c[len(c)-1].Mean)))
		case at > 0:
			sentences = append(sentences, fmt.Sprintf("To see %s would take about %g times the effort.", Percent(most), c[at].Effort))
		}
	}
	correlation := func(p engine.AtEffort) string { return Places(2).Within(p.Mean, p.Interval) }
	if c := near.Curve; len(c) > 1 {
		sentences = append(sentences, "The estimated "+networkWord(ds)+"’s correlation with the true one is about "+correlation(c[0])+".")
	}
	longer := slices.MaxFunc([][]engine.AtEffort{seen.Curve, near.Curve}, func(a, b []engine.AtEffort) int { return len(a) - len(b) })
	for e, p := range longer {
		row := []string{Number(p.Effort) + " ×", Undefined, Undefined}
		if e < len(seen.Curve) {
			row[1] = Within(sdk.Probability, seen.Curve[e].Mean, seen.Curve[e].Interval)
		}
		if e < len(near.Curve) {
			row[2] = correlation(near.Curve[e])
		}
		s.Table.Add(row...)
	}
	s.Verdict = strings.Join(sentences, " ")
	s.Notes = []string{"More effort means measuring the same pairs again, afresh, while the network stays as it is. Nodes that are not in the data do not count."}
	if res.Network.Graded && !ds.Data.TwoMode() {
		s.Notes = append(s.Notes, "The correlation is that of the pairs’ strengths, in which the strongest pairs weigh most. It can be high while many weak ties were missed.")
	}
	return s
}
