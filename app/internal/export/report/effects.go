package report

import (
	"cmp"
	"strings"

	"edgewise/app/internal/prose"
	"edgewise/app/internal/wording"
	"edgewise/sdk"
)

// priorCitation is the source of the effects' prior.
const priorCitation = "A. Gelman, A. Jakulin, M. G. Pittau and Y.-S. Su, A weakly informative default prior distribution for logistic and other regression models, Ann. Appl. Stat. 2, 1360 (2008)"

// effectFigures are the kinds of figure that stand with the effects.
var effectFigures = []string{"effects", "predicted"}

func (w *writer) effectSentences() (sentences []string) {
	for _, e := range wording.Effects(w.ds, w.res) {
		sentences = append(sentences, e.Finding())
	}
	return sentences
}

// effects holds all about them but their sentences, which lead the summary.
func effects(w *writer) []section {
	if w.res.Effects == nil {
		return nil
	}
	var blocks []block
	for _, kind := range effectFigures {
		blocks = append(blocks, w.figure(kind)...)
	}
	table := wording.EffectTable(w.ds, w.res)
	blocks = append(blocks, block{Text: wording.Shares(w.ds, w.res)}, block{Text: wording.Reciprocity(w.res)}, block{Table: &table.Table})
	for _, note := range append(table.Notes, wording.EffectNotes(w.ds, w.res)...) {
		blocks = append(blocks, block{Note: note})
	}
	return []section{{"Effects", blocks}}
}

// effectMethods tells how the effects were estimated. cite numbers a reference.
func (w *writer) effectMethods(cite func(string) string) string {
	var covariates []string
	for _, e := range wording.Effects(w.ds, w.res) {
		t := e.Term
		words := map[sdk.Form]string{
			sdk.Same: "whether the two nodes had the same " + t.Column, sdk.Difference: "the nodes’ absolute difference in " + t.Column,
			sdk.Sum: "the sum of the nodes’ " + t.Column, sdk.OfPair: "the pair’s " + t.Column,
		}[t.Form]
		if words == "" {
			words = "the " + t.Column + " of the " + wording.Role(w.ds, t.Form)
		}
		if t.Level != "" && t.Form == sdk.Sum {
			words = "how many of the two had " + t.Column + " " + t.Level + " (against " + t.Reference + ")"
		} else if t.Level != "" {
			words += " (" + t.Level + " against " + t.Reference + ")"
		}
		covariates = append(covariates, words)
	}
	if covariates == nil {
		return ""
	}
	random := "a random effect of each node"
	if w.ds.Data.Directed {
		random = "random effects of each node as giver and as receiver"
	}
	if w.res.Network.Graded {
		random += " and one of each pair"
	}
	named := "The covariates were "
	if len(covariates) == 1 {
		named = "The covariate was "
	}
	sentences := []string{
		"We modelled " + wording.LogScale(w.ds, w.res) + " as linear in " + prose.Of(len(covariates), "covariate") + ", with " + random + ".",
		named + prose.List(covariates, len(covariates)) + ".", cmp.Or(wording.Unknowns(w.ds, w.res), "No value of a covariate was missing."),
		"Each effect had a Student t prior with 7 degrees of freedom and a scale of 2.5 for a change of two standard deviations of its covariate" + cite(priorCitation) + ".",
		"The effects were estimated together with the network, by Markov chain Monte Carlo, and are given as posterior means with 95% credible intervals.",
	}
	if w.res.Effects.Reciprocity != nil {
		sentences = append(sentences, "These intervals take the two directions of a pair as separate evidence. Reciprocity was estimated afterwards, as the correlation between what the covariates and the nodes left unexplained in the two directions.")
	}
	return strings.Join(sentences, " ")
}
