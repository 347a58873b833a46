package report

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"edgewise/app/internal/project"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/version"
	"edgewise/app/internal/wording"
	"edgewise/sdk"
)

// methodCitation is the source of the method, whatever the models.
const methodCitation = "M. E. J. Newman, Estimating network structure from unreliable measurements, Phys. Rev. E 98, 062321 (2018)"

// samplingCitation is the source of the method by which a sampled fit averages over the node values.
const samplingCitation = "G. Celeux and J. Diebolt, The SEM algorithm: a probabilistic teacher algorithm derived from the EM algorithm for the mixture problem, Comput. Stat. Q. 2, 73 (1985)"

func methods(w *writer) []section {
	paragraph, references := Methods(w.Project)
	return []section{{"Methods", []block{
		{Note: "A paragraph to paste into a paper, with its references."}, {Quote: paragraph}, {References: references},
	}}}
}

// Methods returns a paragraph on the project's current run for a paper, and the
// references that it cites by number. Without a run it is [PartsMethods].
func Methods(p *project.Project) (paragraph string, references []string) {
	if p.Result() == nil {
		return PartsMethods(p)
	}
	w := &writer{ds: p.Data, res: p.Result()}
	references = []string{methodCitation + "."}
	method, search := "the expectation–maximisation method of Newman [1]", "We ran one start"
	if count := len(w.res.Traces); count > 1 {
		search = "We kept the best of " + prose.Of(count, "start")
	}
	if w.res.Sampled() {
		references = append(references, samplingCitation+".")
		method, search = "a stochastic form [2] of "+method, "We ran one chain for "+prose.Of(w.res.Iterations, "round")
	}
	gives := "a posterior probability of being tied"
	if w.res.OwnTie().Name != "" {
		gives = "a posterior probability of being " + wording.ATie(w.res)
	}
	if w.res.Network.Graded {
		gives = "a posterior distribution of its strength, which is the share of trials that would see it"
		if w.res.Grading.Unbounded {
			gives = "a posterior distribution of its strength, which is its expected count for each unit of effort"
		}
	}
	cite := citer(&references)
	modes := ""
	if count := len(w.ds.Data.Modes); count > 1 {
		modes = fmt.Sprintf(", across %d modes", count)
	}
	priors, drawn := w.priors(), ""
	if len(w.res.Mixed) > 0 { // The draws start where the search ends.
		priors, drawn = "", priors
	}
	sentences := []string{
		fmt.Sprintf("We estimated the %s network of %s from %s%s (%s seen at least once), with %s "+
			"as implemented in Edgewise %s. The method gives each pair %s, and estimates the parameters of measurement at the same time.",
			w.kind(), prose.Of(len(w.ds.Nodes), "node"), w.trials(), modes, prose.Of(w.ds.PairsSeen(), "pair"), method, version.Number, gives),
		trialOf(p), w.edits(), w.pairing(), w.nonResponse(), w.choice(), w.model(w.res.Network, cite), w.places(), w.groups(), w.model(w.res.Data, cite), w.effectMethods(cite), priors, w.held(),
		fmt.Sprintf("%s (seed %d).", search, w.res.Settings.Seed), w.search(), drawn, w.intervals(), w.threshold(), "The network is estimated to have " + w.tieCount() + ".", w.checked(), w.indexMethods(cite), w.traitMethods(cite),
	}
	return strings.Join(slices.DeleteFunc(sentences, func(s string) bool { return s == "" }), " "), references
}

// trialOf says what a trial was. Data that were not read from a file, or were read by an earlier release, tell less.
func trialOf(p *project.Project) string {
	if p.Import != nil && p.Import.Report.Trial != "" {
		return p.Import.Report.Trial
	}
	return p.Data.Trial("", "")
}

// citer returns a function that adds a reference to a list, and gives its number in brackets.
func citer(references *[]string) func(citation string) string {
	return func(citation string) string {
		if citation = prose.Sentence(citation); citation == "" {
			return ""
		}
		if !slices.Contains(*references, citation) {
			*references = append(*references, citation)
		}
		return fmt.Sprintf(" [%d]", slices.Index(*references, citation)+1)
	}
}

func (w *writer) model(d sdk.Description, cite func(string) string) string {
	title, about := d.Name, "version "+d.Version
	if d.Title != "" && d.Title != d.Name {
		title, about = d.Title, d.Name+", "+about
	}
	for _, o := range d.Options {
		if value, set := w.res.Settings.Options[o.Name]; set {
			about += ", " + o.Name + " " + value
		}
	}
	assumes := w.res.Reword(firstSentence(d.Summary))
	if d.FormalName != "" {
		return fmt.Sprintf("The %s model was the %s%s (in Edgewise: %s). %s", d.Kind, d.FormalName, cite(d.Citation), about, assumes)
	}
	return fmt.Sprintf("The %s model was “%s” (%s)%s. %s", d.Kind, title, about, cite(d.Citation), assumes)
}

// firstSentence keeps what a model assumes, and drops the advice that may follow.
func firstSentence(text string) string {
	if end := sentenceEnd.FindStringIndex(text); end != nil {
		text = text[:end[1]-2]
	}
	return prose.Sentence(text)
}

var sentenceEnd = regexp.MustCompile(`\pL{3}\. [A-Z]`)

// places says how many dimensions any hidden places had.
func (w *writer) places() string {
	dimensions := len(slices.DeleteFunc(w.res.NodeValues(), func(q result.Quantity) bool { return !w.res.IsPlace(q) }))
	if dimensions == 0 {
		return ""
	}
	return "Each node had a hidden place in " + prose.Of(dimensions, "dimension") + ", as in a latent space model, and the predictor of a pair fell with the distance between its nodes."
}

// threshold says what a graded result counts as a tie.
func (w *writer) threshold() string {
	switch {
	case !w.res.Network.Graded:
		return wording.TieMeaning(w.res)
	case w.res.Grading.OnceIn > 0 && !w.res.Grading.AtMean:
		return "For counts and statistics we took as links the pairs expected to be seen at least once in " + wording.Digits(w.res.Grading.OnceIn, 2) + " times our effort."
	case w.res.Grading.AtMean:
		return "For counts and statistics we took as ties the pairs stronger than the study’s mean raw index."
	}
	return "For counts and statistics we took as ties the " + wording.Ties(w.res) + "."
}

// choice says how the models were chosen, if that was left to Edgewise.
func (w *writer) choice() string {
	c := w.res.Trust.Comparison
	if c == nil || c.Choice == nil {
		return ""
	}
	return fmt.Sprintf("We chose the models by cross-validation over pairs of nodes (%d folds, holding %s of the pairs), dropping clear losers early. %s",
		c.Folds, wording.Percent(c.HeldOut), wording.Choice(c, func(r result.Candidate) string { return cmp.Or(r.FormalName, wording.Models(r)) }))
}

// nonResponse says how those who did not answer a survey were treated.
func (w *writer) nonResponse() string {
	silent := w.ds.NonRespondents()
	if silent == 0 {
		return ""
	}
	return fmt.Sprintf("Of the nodes, %s did not answer, and what only they could have reported was treated as not measured.", prose.Count(silent))
}

// checked gives the outcome of the check by simulation, if there was one.
func (w *writer) checked() string {
	c := w.res.Trust.Check
	if c == nil {
		return ""
	}
	var misfits []string
	for _, f := range c.Features {
		if !f.Fits {
			misfits = append(misfits, cmp.Or(wording.FeatureWords[f.Name], f.Name))
		}
	}
	studies := fmt.Sprintf("In a check against %d studies simulated from the fitted models, ", c.Simulations)
	switch {
	case misfits == nil && w.res.Arbitrary():
		return ""
	case misfits == nil:
		return studies + "we found no misfit."
	case wording.Misfit(w.ds, w.res):
		return studies + "the data differed in " + prose.List(misfits, len(misfits)) + ", so the estimates are rough."
	}
	return studies + "the data differed in " + prose.List(misfits, len(misfits)) + "."
}

// groups says where a block model's groups came from.
func (w *writer) groups() string {
	switch s := w.res.Settings; {
	case !w.res.Network.Needs.Groups && !w.res.Data.Needs.Groups:
		return ""
	case s.Communities == result.Auto:
		return fmt.Sprintf("The groups, and their number (%d), were inferred together with the network.", len(w.res.Communities))
	case s.Communities != "":
		return "The " + s.Communities + " groups were inferred together with the network."
	default:
		return "The groups were given by the attribute “" + s.Groups + "”."
	}
}

func (w *writer) priors() string {
	if w.res.Sampled() {
		return "The network model’s node values had normal priors, whose variances were estimated from the data. " + w.otherPriors("The other parameters")
	}
	return w.otherPriors("All parameters")
}

// otherPriors words those that the settings choose.
func (w *writer) otherPriors(subject string) string {
	perNode := slices.ContainsFunc(w.res.NodeValues(), func(q result.Quantity) bool {
		return q.Model != "" && (q.Model == sdk.DataModel || !w.res.Sampled()) && !q.Derived && q.Name != result.Community && !isMembership(q)
	})
	switch {
	case len(w.res.Mixed) > 0:
		sentence := "Starting at the best fit, we drew the parameters from their posterior by Langevin dynamics, under the weak priors of the program’s manual, and averaged each pair’s probability over the draws."
		if perNode {
			sentence += " The values of each node were normal on the log or logit scale, with a mean and a spread that were drawn too, and the estimates are posterior means or, for rates with no upper limit, medians."
		}
		return sentence
	case w.res.Settings.Priors == result.Pooled && perNode:
		return "Priors were pooled: parameters that exist once per node were drawn toward a population value."
	case w.res.Settings.Priors == result.Pooled:
		return subject + " had the models’ default priors."
	default:
		return subject + " had flat priors."
	}
}

func (w *writer) held() string {
	var held []string
	for _, q := range w.res.Parameters() {
		for i, fixed := range q.Fixed {
			if fixed {
				held = append(held, q.Key(i)+" at "+wording.Digits(q.Values[i], 6))
			}
		}
	}
	if held == nil {
		return ""
	}
	return "We held " + prose.List(held, 12) + "."
}

func (w *writer) intervals() string {
	switch t := w.res.Trust; t.Method {
	case result.Bootstrap:
		return fmt.Sprintf("Intervals come from a parametric bootstrap of %d simulated studies.", t.Replicates)
	case result.Sampling:
		return "Intervals come from the chain and, for any of the models’ own parameters that the chain did not draw, from the curvature of the likelihood as well."
	case result.Posterior:
		return "Intervals are those of that posterior."
	case result.Curvature:
		return "Intervals come from the curvature of the likelihood at the optimum."
	default:
		return ""
	}
}
