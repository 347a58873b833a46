package report

import (
	"slices"
	"strings"

	"edgewise/app/internal/prose"
	"edgewise/app/internal/wording"
	"edgewise/engine"
)

// indexFigures are those that stand with the indices.
var indexFigures = []string{"nested", "modules", "effort"}

const (
	specialisationCitation = "N. Blüthgen, F. Menzel and N. Blüthgen, Measuring specialization in species interaction networks, BMC Ecol. 6, 9 (2006)"
	mixingCitation         = "M. E. J. Newman, Mixing patterns in networks, Phys. Rev. E 67, 026126 (2003)"
)

// sources has where an index or a null model is defined.
var sources = map[string]string{
	"nodf":          "M. Almeida-Neto, P. Guimarães, P. R. Guimarães, R. D. Loyola and W. Ulrich, A consistent metric for nestedness analysis in ecological systems: reconciling concept and measurement, Oikos 117, 1227 (2008)",
	"weighted_nodf": "M. Almeida-Neto and W. Ulrich, A straightforward computational approach for measuring nestedness using quantitative matrices, Environ. Model. Softw. 26, 173 (2011)",
	"h2":            specialisationCitation, "d_prime": specialisationCitation,
	"linkage_density":        "L.-F. Bersier, C. Banašek-Richter and M.-F. Cattin, Quantitative descriptors of food-web matrices, Ecology 83, 2394 (2002)",
	"barber_modularity":      "M. J. Barber, Modularity and community detection in bipartite networks, Phys. Rev. E 76, 066102 (2007)",
	"social_differentiation": "H. Whitehead, Precision and power in the analysis of social structure using associations, Anim. Behav. 75, 1093 (2008)",
	"weighted_eigenvector":   "M. E. J. Newman, Analysis of weighted networks, Phys. Rev. E 70, 056131 (2004)",
	"weighted_clustering":    "P. Holme, S. M. Park, B. J. Kim and C. R. Edling, Korean university life in a network perspective: dynamics of a large affiliation network, Physica A 373, 821 (2007)",
	"assortativity":          mixingCitation,
	engine.NullPatefield:     "W. M. Patefield, Algorithm AS 159: an efficient method of generating random R × C tables with given row and column totals, Appl. Stat. 30, 91 (1981)",
}

func indices(w *writer) []section {
	const mostNodes = 10
	if !wording.HasIndices(w.res) {
		return nil
	}
	blocks := w.answer(wording.Indices(w.ds, w.res))
	if tests := wording.ChanceTests(w.res); len(tests.Table.Rows) > 0 {
		blocks = append(blocks, block{Table: &tests.Table}, block{Note: tests.Notes[0]})
	}
	blocks = slices.Concat(blocks, w.figure("nested"), w.figure("modules"))
	for _, q := range wording.NodeIndices(w.res) {
		blocks = append(blocks, block{Heading: q.Title + ": the highest nodes"}, block{Table: new(wording.NodeIndex(w.ds, q, mostNodes))})
	}
	blocks = append(blocks, block{Heading: "What the indices mean"}, block{List: wording.IndexMeanings(w.res)})
	if s := wording.Sampling(w.ds, w.res); s.Verdict != "" {
		blocks = append(blocks, w.answer(s)...)
	}
	return []section{{"Indices", blocks}}
}

// indexMethods tells how the indices and their chance levels were found. cite numbers a reference.
func (w *writer) indexMethods(cite func(string) string) string {
	var all, models []string
	byModel, samples := map[string][]string{}, 0
	add := func(name, title string, null engine.Null) {
		if !strings.HasPrefix(title, "Barber") && !strings.HasPrefix(title, "PageRank") {
			title = strings.ToLower(title[:1]) + title[1:]
		}
		name, _, _ = strings.Cut(name, "(")
		if name != "density" {
			all = append(all, title+cite(sources[name]))
		}
		if null.Model != "" {
			if byModel[null.Model] = append(byModel[null.Model], title); len(byModel[null.Model]) == 1 {
				models = append(models, null.Model)
			}
		}
	}
	for _, m := range w.res.Metrics {
		if m.Curve == nil && (m.Samples > 0 || m.Null.Model != "") && m.Title != "" {
			add(m.Name, m.Title, m.Null)
			samples = max(samples, m.Samples)
		}
	}
	for _, q := range wording.NodeIndices(w.res) {
		add(q.Name, "each node’s "+strings.Replace(strings.ToLower(q.Title), "pagerank", "PageRank", 1), q.Null)
	}
	var sentences []string
	if all != nil {
		networks := "networks"
		if samples > 0 {
			networks = prose.Of(samples, "network")
		}
		rates := w.res.Reword("Indices that need counts used the pairs’ rates, drawn given each network’s ties and the counts.")
		if w.res.Network.Graded {
			rates = "Indices that need counts used the drawn strengths."
		}
		sentences = append(sentences, "We computed "+prose.List(all, len(all))+" in the raw data and in "+networks+" drawn from the posterior.")
		if byModel[engine.NullPatefield] != nil || byModel[engine.NullTotals] != nil {
			sentences = append(sentences, rates)
		}
	}
	for _, model := range models {
		sentences = append(sentences, "For "+prose.List(byModel[model], len(byModel[model]))+" we compared the raw data with a null model that "+wording.NullModels[model]+cite(sources[model])+".")
	}
	if s := wording.Sampling(w.ds, w.res); s.Figure != "" && s.Verdict != "" {
		sentences = append(sentences, w.res.Reword("We judged the sampling in networks drawn from the posterior, by the share of their ties that had been seen and by their correlation with the posterior mean."))
	}
	return strings.Join(sentences, " ")
}
