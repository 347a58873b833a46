package report

import (
	"fmt"
	"slices"
	"strings"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/project"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/version"
	"edgewise/app/internal/wording"
)

// The sources of the methods for parts.
const (
	moverCitation     = "G. Y. Zou and A. Donner, Construction of confidence limits about effect measures: a general approach, Stat. Med. 27, 1693 (2008)"
	bootstrapCitation = "D. B. Rubin, The Bayesian bootstrap, Ann. Stat. 9, 130 (1981)"
)

// comparedParts is the account of a comparison of parts, with its own methods and command.
func comparedParts(w *writer) []section {
	p := w.Project.Compared()
	if p == nil {
		return nil
	}
	const mostChanges, mostDifferences = 15, 400
	blocks := []block{{Lead: wording.PartsVerdict(p)}}
	for _, caution := range wording.PartCautions(p, w.Project.PartsAreStale()) {
		blocks = append(blocks, block{Caution: caution})
	}
	blocks = append(blocks, w.figure("parts")...)
	for _, t := range wording.PartTables(p) {
		blocks = append(blocks, block{Table: &t})
	}
	for _, note := range wording.PartNotes(p) {
		blocks = append(blocks, block{Note: note})
	}
	differences := wording.PartDifferences(p)
	if len(differences.Table.Rows) > mostDifferences {
		differences.Table.Rows, differences.Notes = nil, []string{"They are too many to list here. The exported table of differences has them all."}
	}
	blocks = append(blocks, w.figure("across")...)
	for _, s := range []wording.Section{differences, wording.Similarity(p), wording.Changes(p, mostChanges)} {
		if s.Verdict != "" {
			blocks = append(blocks, w.answer(s)...)
		}
	}
	if warnings := wording.PartWarnings(p); warnings != nil {
		blocks = append(blocks, block{Heading: "Warnings about single parts"}, block{List: warnings})
	}
	paragraph, references := PartsMethods(w.Project)
	blocks = append(blocks, block{Heading: "Methods of the comparison"}, block{Quote: paragraph}, block{References: references})
	if read := w.Project.Parts.Whole; read != nil && len(read.Chosen.Files) > 0 {
		options, first, split := shortened(read.Chosen), p.Fitted()[0], []string{"--by", p.By}
		if p.Period != "" {
			split = []string{"--period", p.Period}
		}
		if p.Share {
			split = append(split, "--share-rates")
		}
		asked := *first.Result
		if asked.Settings = p.Settings; asked.Trust.Replicates == analysis.PartReplicates {
			asked.Trust.Replicates = 0
		}
		blocks = append(blocks, block{Heading: "Reproduce the comparison"}, block{Code: commandLine(slices.Concat(
			[]string{"fit"}, options.Files, options.Arguments(), split, modelArguments(first.Data, &asked), []string{"--out", "results"}))})
	}
	return []section{{wording.PartsTitle, blocks}}
}

// PartsMethods is [Methods] for the comparison of a project's parts.
func PartsMethods(from *project.Project) (paragraph string, references []string) {
	p := from.Compared()
	fitted := p.Fitted()
	first := *fitted[0].Result
	first.Settings = p.Settings
	w := &writer{ds: fitted[0].Data, res: &first}
	cite := citer(&references)
	var sizes []string
	for _, part := range fitted {
		sizes = append(sizes, p.Title(part)+" ("+prose.Of(len(part.Data.Nodes), "node")+")")
	}
	sentences := []string{
		fmt.Sprintf("We split the study %s, and estimated the %s network of each part with the method of Newman%s as implemented in Edgewise %s (seed %d): %s.",
			wording.Split(p), w.kind(), cite(methodCitation), version.Number, p.Settings.Seed, prose.List(sizes, 12)),
		"A node that was absent from a part counted as not measured there.",
	}
	add := func(applies bool, sentence string) {
		if applies && sentence != "" {
			sentences = append(sentences, sentence)
		}
	}
	add(true, (&writer{ds: &dataset.Dataset{Edits: w.ds.Edits[:min(p.Edits, len(w.ds.Edits))]}}).edits())
	add(len(fitted) < len(p.All), prose.Of(len(p.All)-len(fitted), "further part")+" could not be fitted.")
	add(p.Choice != nil, "We chose one pair of models for all parts by cross-validation over pairs of nodes, summing the scores of the largest parts.")
	for _, sentence := range []string{w.model(w.res.Network, cite), w.model(w.res.Data, cite), w.priors(), w.held()} {
		add(true, sentence)
	}
	add(p.Shared == nil, "Each part had parameters of its own.")
	add(p.Shared != nil, "The parts shared the parameters "+prose.List(p.Shared, 12)+", which were drawn together with each part’s own from their joint posterior.")
	add(w.res.Network.Graded, wording.PartThreshold(p))
	add(slices.ContainsFunc(fitted, func(part *result.Part) bool { return part.Result.Trust.Method == result.Bootstrap }),
		"Where a part rested on its best-fitting parameters, its intervals came from a parametric bootstrap.")
	add(len(fitted) > 1, "The 95% interval of each difference combined the parts’ own, which cover the error of the parameters, by the method of variance estimates recovery"+cite(moverCitation)+".")
	add(slices.ContainsFunc(p.Contrasts, func(c *result.Contrast) bool { return c.Missed[0]+c.Missed[1] > 0.5 }),
		"For the number of ties, the density and the mean degree, it was widened to hold the difference after rarefying the nodes to equal effort.")
	add(len(p.Contrasts) > 1, "We called a difference clear if it remained so after Bonferroni’s correction for the number of contrasts.")
	if slices.ContainsFunc(p.Contrasts, func(c *result.Contrast) bool { return c.Turnover != nil }) {
		how := "a Gaussian copula, whose correlation has a likelihood-ratio interval"
		if !w.res.Network.Graded {
			how = "expectation–maximisation, with an interval for Jaccard’s index from draws of the parameters and the Bayesian bootstrap" + cite(bootstrapCitation)
		}
		add(true, "On the pairs measured in both of two parts, we estimated the joint distribution of a pair’s two states from its likelihoods by "+how+". The chances that a tie formed or ended follow from that distribution.")
	}
	return strings.Join(sentences, " "), references
}
