package report

import (
	"slices"
	"strings"

	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
)

// The sources of the method for traits.
const (
	rubinCitation     = "D. B. Rubin, Multiple Imputation for Nonresponse in Surveys (Wiley, New York, 1987)"
	jackknifeCitation = "T. A. B. Snijders and S. P. Borgatti, Non-parametric standard errors and tests for network statistics, Connections 22(2), 161 (1999)"
	freedomCitation   = "R. M. Bell and D. F. McCaffrey, Bias reduction in standard errors for linear regression with multi-stage samples, Surv. Methodol. 28, 169 (2002)"
)

func traits(w *writer) []section {
	var blocks []block
	for _, t := range w.res.Traits {
		s := wording.Trait(w.res, &t)
		w.request.Parameter = t.Name()
		blocks = append(blocks, w.answer(s)...)
	}
	if w.request.Parameter = ""; blocks == nil {
		return nil
	}
	return []section{{wording.TraitsTitle, blocks}}
}

// traitMethods tells how statistics of the nodes were related to their attributes. cite numbers a reference.
func (w *writer) traitMethods(cite func(string) string) string {
	all := w.res.Traits
	if len(all) == 0 {
		return ""
	}
	var related []string
	for _, t := range all {
		words := wording.TraitStatistic(&t) + " on " + t.Column + " (" + prose.Of(t.Nodes, "node")
		if left := len(t.X) - t.Nodes; left > 0 {
			words += ", without " + prose.Count(left) + " that could not be compared"
		}
		related = append(related, words+"; "+prose.Of(t.Samples, "network")+")")
	}
	sentences := []string{
		"In networks drawn from the posterior, we regressed " + prose.List(related, len(related)) + " by least squares.",
		"Because nodes are not independent, each fit’s variance came from a jackknife that removed nodes from the network and recomputed the statistic" + cite(jackknifeCitation) + ".",
		"The fits were pooled by Rubin’s rules" + cite(rubinCitation) + ", with t intervals whose degrees of freedom follow Bell and McCaffrey" + cite(freedomCitation) + ".",
	}
	add := func(applies func(result.Trait) bool, sentence string) {
		if slices.ContainsFunc(all, applies) {
			sentences = append(sentences, sentence)
		}
	}
	add(func(t result.Trait) bool { return t.Thinned() },
		"Where observation effort differed with the attribute, we repeated the whole analysis on data thinned at random to equal effort, and report an interval that spans both results.")
	add(func(t result.Trait) bool { return t.BothSides }, "Where nodes of both sides took part, the side was a covariate.")
	add(func(t result.Trait) bool { return len(t.Effects) > 1 }, "Where a column had more than two levels, p-values had Bonferroni’s correction.")
	return strings.Join(sentences, " ")
}
