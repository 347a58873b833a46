package importer

import (
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/prose"
	"edgewise/sdk"
)

// designResponse marks the nodes that did not answer.
func (s *study) designResponse(d *dataset.Design) error {
	if err := s.planResponse(); err != nil || s.o.Respondents == "" {
		return err
	}
	if s.o.Respondents == Everyone {
		s.doubtEveryoneAnswered()
		return nil
	}
	silent := make([]bool, len(s.nodes.names))
	var names []string
	for i, f := range s.nodes.facts {
		silent[i] = f&hasRow == 0
		if s.o.Respondents == Marked && f&(saidYes|saidNo) != 0 {
			silent[i] = f&saidYes == 0
		}
		if silent[i] {
			names = append(names, s.nodes.names[i])
		}
	}
	if s.report.NonRespondents = len(names); len(names) == 0 {
		return nil
	}
	d.Silent = silent
	marks := make([]string, len(silent))
	for i := range marks {
		if marks[i] = "1"; silent[i] {
			marks[i] = "0"
		}
	}
	s.nodes.attributes[s.nodes.attribute(dataset.RespondedColumn)].Values = marks
	if s.o.Respondents == WithRow && s.given.Respondents == "" {
		s.report.warn(problemf(s.name, "%s without a row of their own counted as not having answered: %s", prose.Of(len(names), "node"), some(names)).try(
			Remedy{"That is right", "--respondents with-row", func(o *Options) { o.Respondents = WithRow }},
			Remedy{"Count them as having named nobody", "--respondents all", func(o *Options) { o.Respondents = Everyone }}))
	} else {
		s.report.notef("%s did not answer, and what only they could say counts as not measured.", prose.Of(len(names), "node"))
	}
	s.dropUnheard(d)
	return nil
}

// doubtEveryoneAnswered warns of the guess that everyone answered a survey in which many have no row.
// Their silence would count as a denial of every tie that others report.
func (s *study) doubtEveryoneAnswered() {
	const fewest, oneIn = 10, 5
	if s.given.Respondents != "" || s.o.Direction != Reports {
		return
	}
	rowless := 0
	for _, f := range s.nodes.facts {
		if f&hasRow == 0 {
			rowless++
		}
	}
	if rowless >= fewest && rowless*oneIn >= len(s.nodes.facts) {
		s.report.warn(problemf(s.name, "%s without a row of their own counted as having answered and named nobody", prose.Of(rowless, "node")).try(
			Remedy{"Count them as not having answered", "--respondents with-row", func(o *Options) { o.Respondents = WithRow }},
			Remedy{"Everyone did answer", "--respondents all", func(o *Options) { o.Respondents = Everyone }}))
	}
}

func (s *study) planResponse() error {
	o, l := &s.o, s.layouts[0]
	marked := o.Responded != "" && o.Responded != None && s.nodeSheet != nil
	asked := o.Direction != Undirected || o.Shape == Nominations
	switch {
	case o.Respondents == Marked && !marked:
		return problemf(s.name, "no node list has a column that marks who answered").try(Remedy{Text: "Name the list and the column", Flag: "--nodes, --responded"})
	case o.Respondents != "" || s.plain != nil && !marked:
	case marked:
		o.Respondents = Marked
	case o.Shape == Nominations && (len(l.with(Target)) > 1 || l.isRoster() || l.split != "" || s.namedNobody), o.Shape == Matrix && asked:
		o.Respondents = WithRow
	case asked:
		o.Respondents = Everyone
	}
	return nil
}

// dropUnheard accounts for the sightings that come from non-respondents, which the design leaves out.
func (s *study) dropUnheard(d *dataset.Design) {
	n, first, last := 0, int32(0), int32(-1)
	s.builder.Each(func(o dataset.Observation) {
		end := o.Reporter
		if !d.Reported {
			end = sdk.SourceEnd
		}
		directed := d.Directed && !slices.Contains(d.UndirectedModes, int(o.Mode))
		if !(o.Count > 0) || !dataset.Unheard(directed, d.Reported, d.Silent[o.Source], d.Silent[o.Target], end) {
			return
		}
		if n++; n == 1 {
			first = o.Line
		}
		if l, line := s.lineOf(o.Line); o.Line != last && l.has(Source) && slices.Contains(s.layouts, l) {
			count(&s.report.SetAside, notAnswered, l, &table.Row{Line: line, Cells: []string{s.nodes.names[o.Source], s.nodes.names[o.Target]}})
			s.report.Used--
		}
		last = o.Line
	})
	if n > 0 {
		s.report.warn(problemf(s.placeOf(first), "%s left out, coming from those who are marked as not having answered", prose.Of(n, "sighting")).try(
			Remedy{Text: "Correct the node list"}, Remedy{"Count everyone as having answered", "--respondents all", func(o *Options) { o.Respondents = Everyone }}))
	}
}

// followAnswers gives each respondent the occasions on which they have a row.
// Someone with no row at all is left to the rule for who answered.
func (s *study) followAnswers(d *dataset.Design) error {
	all := make([]int32, s.occasions.count)
	for i := range all {
		all[i] = int32(i)
	}
	var skipped []string
	for node, own := range s.nodes.present {
		if len(own) == 0 {
			s.nodes.present[node] = all
		} else if len(own) < len(all) {
			skipped = append(skipped, s.nodes.names[node])
		}
	}
	if len(skipped) == 0 {
		return nil
	}
	noun := s.occasions.noun()
	if s.given.Effort == "" {
		s.report.warn(problemf(s.name, "%s had no row in some %s, and counted there as not asked or not followed: %s", prose.Of(len(skipped), "node"), prose.Plural(noun), some(skipped)).try(
			withEffort("That is right", Asked), withEffort("Count them as having had nobody to name", AllOccasions)))
	}
	s.report.notef("A respondent's trials are the %s in which they have a row.", prose.Plural(noun))
	if !d.Directed && !d.Reported {
		for node := range s.nodes.present {
			if d.Silent != nil && d.Silent[node] {
				s.nodes.present[node] = nil
			}
		}
		return s.followPresence(d, func(a, b, both int) float64 { return float64(a + b - both) })
	}
	class, patterns := classify(s.nodes.present, func(own []int32) []int32 { return []int32{int32(len(own))} })
	d.Class, d.Trials = class, func(a, b int32, _ int, end sdk.End) float64 { return float64(len(patterns[[2]int32{a, b}[end]])) }
	return nil
}
