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
)

// RuleTitle names a rule of thumb.
func RuleTitle(rule string) string {
	return cmp.Or(map[string]string{
		result.Probable: "Ours: above 50%", result.SeenOnce: "Seen at least once", result.SeenTwice: "Seen at least twice",
		result.NamedByEither: "Named by either", result.NamedByBoth: "Named by both",
	}[rule], rule)
}

// Baselines sets the result beside the rules of thumb.
func Baselines(res *result.Result) Section {
	s, t := Section{Title: "What would a rule of thumb give?"}, res.Trust
	if len(t.Baselines) == 0 {
		return s
	}
	s.Table = NewTable("Rule", res.Reword("#Ties"), "#Mean degree", res.Reword("#Doubtful ties kept"), res.Reword("#Probable ties dropped"), "#Expected errors")
	s.Table.Add(RuleTitle(result.Probable), prose.Count(t.Ours.Ties), Number(t.Ours.MeanDegree), "", "", about(t.Ours.Errors))
	var clauses []string
	for _, b := range t.Baselines {
		s.Table.Add(RuleTitle(b.Rule), prose.Count(b.Ties), Number(b.MeanDegree), prose.Count(b.Doubted), prose.Count(b.Missed), about(b.Errors))
		var ways []string
		if b.Doubted > 0 {
			ways = append(ways, "keeps "+prose.Of(b.Doubted, "pair")+" that we doubt")
		}
		if b.Missed > 0 {
			ways = append(ways, "drops "+CountOf(res, b.Missed, "probable "))
		}
		clauses = append(clauses, fmt.Sprintf("“%s” %s.", RuleTitle(b.Rule), cmp.Or(strings.Join(ways, " and "), "picks the same ties as we do")))
	}
	s.Verdict = strings.Join(clauses, " ")
	if !slices.ContainsFunc(t.Baselines, func(b result.Baseline) bool { return b.Doubted+b.Missed > 0 }) && len(clauses) > 1 {
		s.Verdict = "The rules of thumb pick the same ties as we do."
	}
	if res.Arbitrary() {
		s.Verdict = "As the data cannot settle the rates, they cannot say which rule of thumb is best."
	}
	s.Verdict, s.Notes = res.Reword(s.Verdict), []string{res.Reword("Expected errors counts false ties and missed ties together. It takes the fitted models to be right, so it favours them.")}
	return s
}

// Differences returns the rows of the result's ties on which a rule and the result
// disagree, at most so many, with those first on which the result is surest.
func Differences(ds *dataset.Dataset, res *result.Result, rule string, most int) (rows []int) {
	keeps := make([]bool, len(ds.Data.Records))
	for r, record := range ds.Data.Records {
		keeps[r] = result.Keeps(rule, record)
	}
	q, least := res.Ties.Probability, -1.0
	cut := func() {
		slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(math.Abs(q[b]-0.5), math.Abs(q[a]-0.5)) })
		if len(rows) >= most && most > 0 {
			rows, least = rows[:most], math.Abs(q[rows[most-1]]-0.5)
		}
	}
	for i, record := range res.Ties.Record {
		if keeps[record] != (q[i] > 0.5) && math.Abs(q[i]-0.5) > least {
			if rows = append(rows, i); len(rows) == 4*most {
				cut()
			}
		}
	}
	cut()
	return rows
}

// DifferenceHeader names the cells that [DifferenceRow] returns.
var DifferenceHeader = NewTable("Pair", "Evidence", "#Probability", "The rule")

// DifferenceRow describes one of [Differences].
func DifferenceRow(ds *dataset.Dataset, res *result.Result, row int) []string {
	source, target, q := res.Ties.Source[row], res.Ties.Target[row], res.Ties.Probability[row]
	verdict := "keeps it"
	if q > 0.5 {
		verdict = "drops it"
	}
	return []string{PairName(ds, int(source), int(target)), ds.Evidence(int(source), int(target)), Chance(q), verdict}
}

// differences lists a few of the pairs on which each rule differs.
func differences(ds *dataset.Dataset, res *result.Result) Section {
	const most = 8
	s := Section{Title: "Where do we differ from the rules?", Table: DifferenceHeader}
	if res.Arbitrary() {
		return s
	}
	for _, b := range res.Trust.Baselines {
		for _, row := range Differences(ds, res, b.Rule, most) {
			cells := DifferenceRow(ds, res, row)
			cells[3] = "“" + RuleTitle(b.Rule) + "” " + cells[3]
			s.Table.Add(cells...)
			s.Verdict = res.Reword(fmt.Sprintf("These are the clearest cases, up to %d for each rule. The table of ties has them all.", most))
		}
	}
	return s
}
