package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"edgewise/app/internal/prose"
	"edgewise/app/internal/wording"
	"edgewise/sdk"
)

// tieCount words the expected number of ties with the best measure of its error.
func (w *writer) tieCount() string {
	switch m := wording.Edges(w.res); {
	case math.IsNaN(m.Mean):
		return "an unknown number of ties"
	case m.Interval != nil:
		return fmt.Sprintf("%s %s (95%% interval %s)", wording.Digits(m.Mean, 2), wording.Ties(w.res), wording.Significant(2).Between(*m.Interval))
	default:
		return fmt.Sprintf("%s %s (standard deviation %s, with the parameters held at their estimates)", wording.Digits(m.Mean, 2), wording.Ties(w.res), wording.Digits(m.SD, 2))
	}
}

func summary(w *writer) []section {
	likely, unseen := 0, 0
	for row, p := range w.res.Ties.Probability {
		if p > 0.5 {
			likely++
			if seen, _ := w.ds.Data.Records[w.res.Ties.Record[row]].Total(); seen == 0 {
				unseen++
			}
		}
	}
	tied := "tied"
	if w.res.Network.Graded {
		tied = "that strong"
	} else if w.res.OwnTie().Name != "" {
		tied = wording.RealTie(w.res)
	}
	text := fmt.Sprintf("Of the %s seen at least once, %s more probably %s than not.", prose.Of(w.ds.PairsSeen(), "pair"), plural(likely-unseen, "is", "are"), tied)
	if unseen > 0 {
		text += " Of those never seen, " + plural(unseen, "is", "are") + "."
	}
	text = strings.TrimSpace(wording.OnMetric(w.res, wording.Edges(w.res)).Sentence + " " + text + " " + wording.Unseen(w.ds, w.res))
	blocks := []block{
		{Lead: fmt.Sprintf("The network of %s is estimated to have %s.", prose.Of(len(w.ds.Nodes), "node"), w.tieCount())},
		{Text: text},
		{Text: w.search()},
	}
	if sentences := w.effectSentences(); sentences != nil {
		blocks = slices.Insert(blocks, 0, block{Lead: w.res.Reword(wording.EffectsTitle)}, block{List: sentences})
	}
	if w.res.Network.Graded {
		const mostPairs = 15
		strongest := wording.Strongest(w.ds, w.res, mostPairs)
		blocks = append(blocks, block{Note: wording.TieMeaning(w.res)}, block{Heading: "The strongest pairs"}, block{Table: &strongest}, block{Note: wording.StrengthMeaning(w.res)})
	} else if meaning := wording.TieMeaning(w.res); meaning != "" {
		blocks = append(blocks, block{Note: meaning})
	}
	return []section{{"Summary", blocks}}
}

func plural(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return prose.Count(n) + " " + many
}

// search tells how the fit ended.
func (w *writer) search() string {
	s := w.res
	if s.Sampled() {
		text := "The estimates are averages over " + prose.Of(len(s.Draws), "draw") + " of the node values."
		if !s.Converged() {
			text += " The fit had not settled when it was stopped, after " + prose.Of(s.Iterations, "round") + "."
		}
		return text
	}
	text := "The fit converged after " + prose.Of(s.Iterations, "iteration")
	if !s.Converged() {
		text = "The fit did not converge: it was stopped after " + prose.Of(s.Iterations, "iteration")
	}
	logLikelihood := s.LogLikelihood
	if len(s.Mixed) > 0 && len(s.Optima) > 0 { // The run's own may be that at the posterior means.
		logLikelihood = s.Optima[0].LogLikelihood
	}
	text += ", with a log-likelihood of " + wording.Fixed(logLikelihood, 2) + "."
	if len(s.Optima) > 0 && len(s.Traces) > 1 {
		text += fmt.Sprintf(" Of %d starts, %d reached this optimum.", len(s.Traces), s.Optima[0].Starts)
	}
	return text
}

func warnings(w *writer) []section {
	var messages []string
	if wording.Misfit(w.ds, w.res) {
		messages = append(messages, wording.FitVerdict(w.res)+" Take the estimates and their intervals as rough.")
	}
	for _, warning := range w.res.Warnings {
		messages = append(messages, warning.Message)
	}
	if read := w.Project.Import; read != nil {
		for _, problem := range read.Report.Warnings {
			if !slices.Contains(messages, problem.Error()) {
				messages = append(messages, problem.Text())
			}
		}
	}
	s := section{Title: "Warnings"}
	for _, message := range messages {
		s.Blocks = append(s.Blocks, block{Caution: message})
	}
	if len(messages) == 0 {
		s.Blocks = []block{{Text: "This run raised no warnings."}}
	}
	return []section{s}
}

func models(w *writer) []section {
	s := w.res.Settings
	blocks := []block{{Text: "The network model says how ties form, and the data model how they were seen. The estimates hold as far as these assumptions do."}}
	for _, d := range []sdk.Description{w.res.Network, w.res.Data} {
		role := map[sdk.Kind]string{sdk.NetworkModel: "How ties form", sdk.DataModel: "How they were seen"}[d.Kind]
		var facts []string
		for _, o := range d.Options {
			facts = append(facts, fmt.Sprintf("%s (%s): %s. %s", o.Title, o.Name, cmp.Or(s.Options[o.Name], o.Default, "not set"), o.Help))
		}
		if d.Needs.Groups {
			facts = append(facts, w.groups())
		}
		for _, q := range slices.Concat(w.res.Parameters(), w.res.NodeValues()) {
			if q.Model == d.Kind && q.Meaning != "" && !isMembership(q) && !w.res.IsPlace(q) {
				facts = append(facts, wording.Heading(q.Parameter)+". "+q.Meaning)
			}
		}
		if places := w.places(); places != "" && d.Kind == sdk.NetworkModel {
			facts = append(facts, places+" The exported nodes hold the coordinates.")
		}
		blocks = append(blocks, block{Heading: role + ": " + d.Title}, block{Text: d.Summary}, block{List: facts},
			block{Note: strings.TrimSpace(fmt.Sprintf("Model %s, version %s. %s", d.Name, d.Version, prose.Sentence(d.Citation)))})
	}
	return []section{{"Models", append(blocks, block{Heading: "Priors"}, block{Text: w.priors()})}}
}
