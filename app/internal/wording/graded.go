package wording

import (
	"slices"
	"sort"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// StrengthDomain is that of a graded result's strengths, for [Value] and [Within].
func StrengthDomain(res *result.Result) sdk.Domain {
	if res.Grading.Unbounded {
		return sdk.Positive
	}
	return sdk.Probability
}

// Strength writes a pair's strength with its interval.
func Strength(res *result.Result, mean, low, high float64) string {
	if domain := StrengthDomain(res); domain == sdk.Probability {
		return Within(domain, mean, [2]float64{low, high})
	}
	return Significant(2).Within(mean, [2]float64{low, high})
}

// RawIndex writes a record's association index, on the scale of the strengths.
func RawIndex(res *result.Result, record sdk.Record) string {
	index := result.RawIndex(record)
	if res.Grading.Unbounded && index > 0 {
		return Digits(index, 2)
	}
	return Value(StrengthDomain(res), index)
}

// StrongerThan says in short what a graded result counts as a tie: "stronger than 4.2%".
func StrongerThan(res *result.Result) string {
	return "stronger than " + Value(StrengthDomain(res), res.Grading.TieAbove)
}

// Ties names what a result counts, in the plural: "ties", or "pairs stronger than 4.2% of trials".
func Ties(res *result.Result) string {
	if !res.Network.Graded {
		return Tie(res).Plural
	}
	if res.Grading.Unbounded {
		return "pairs " + StrongerThan(res) + " per unit of effort"
	}
	return "pairs " + StrongerThan(res) + " of trials"
}

// MetricTitle names a statistic of the whole network.
func MetricTitle(res *result.Result, m result.Metric) string {
	if res.Network.Graded && m.Name == "edges" {
		return "Pairs " + StrongerThan(res)
	}
	switch own := res.OwnTie().Plural; {
	case own != "" && m.Name == "edges":
		return Capital(own)
	case own != "" && m.Name == "density":
		return m.Title + " of " + own
	}
	return m.Title
}

// TieMeaning says what the ties and probabilities of a result are. It is empty if they are simply ties.
func TieMeaning(res *result.Result) string {
	if !res.Network.Graded {
		return res.OwnTie().Meaning
	}
	meaning := strings.TrimSpace(res.OwnTie().Meaning + " Every pair has a strength. Where " + Tie(res).Plural + " are counted or given a probability, they are the " + Ties(res))
	switch g := res.Grading; {
	case g.AtMean:
		return meaning + ", the study’s mean raw index."
	case g.OnceIn > 0:
		return meaning + ". Such a link would be seen at least once, on average, in " + Digits(g.OnceIn, 2) + " times this study’s effort."
	}
	return meaning + "."
}

// Strongest lists the strongest pairs of a graded result, at most so many, each beside its raw index.
func Strongest(ds *dataset.Dataset, res *result.Result, most int) Table {
	t, ties, domain := NewTable("Pair", "#Strength (95% interval)", "#Raw index", "Evidence"), &res.Ties, StrengthDomain(res)
	var rows []int
	for row, strength := range ties.Strength {
		at := sort.Search(len(rows), func(i int) bool { return ties.Strength[rows[i]] < strength })
		rows = slices.Insert(rows, at, row)[:min(most, len(rows)+1)]
	}
	for _, row := range rows {
		source, target := int(ties.Source[row]), int(ties.Target[row])
		t.Add(PairName(ds, source, target), Within(domain, ties.Strength[row], result.Interval{ties.StrengthLow[row], ties.StrengthHigh[row]}),
			Value(domain, result.RawIndex(ds.Data.Records[ties.Record[row]])), ds.Evidence(source, target))
	}
	return t
}

// StrengthMeaning says what a graded result's strength and raw index are.
func StrengthMeaning(res *result.Result) string {
	const pooled = " The strength also draws on what the other pairs say about the two nodes, so it moves most where a pair’s own data are few."
	if res.Grading.Unbounded {
		return "A pair’s strength is the count that it would give for each unit of effort in the long run. Its raw index is its count over its effort." + pooled
	}
	return "A pair’s strength is the share of trials that would see it in the long run. Its raw index is the share that did." + pooled
}
