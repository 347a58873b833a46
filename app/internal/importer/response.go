package importer

import (
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
	"edgewise/sdk"
)

// designResponse marks the nodes that did not answer.
func (r *reading) designResponse(d *dataset.Design) error {
	if err := r.planResponse(); err != nil || r.o.Respondents == "" {
		return err
	}
	if r.o.Respondents == Everyone {
		r.doubtEveryoneAnswered()
		return nil
	}
	silent := make([]bool, len(r.nodes.names))
	var names []string
	for i, f := range r.nodes.facts {
		silent[i] = f&hasRow == 0
		if r.o.Respondents == Marked && f&(saidYes|saidNo) != 0 {
			silent[i] = f&saidYes == 0
		}
		if silent[i] {
			names = append(names, r.nodes.names[i])
		}
	}
	if r.report.NonRespondents = len(names); len(names) == 0 {
		return nil
	}
	d.Silent = silent
	marks := make([]string, len(silent))
	for i := range marks {
		if marks[i] = "1"; silent[i] {
			marks[i] = "0"
		}
	}
	r.nodes.attributes[r.nodes.attribute(dataset.RespondedColumn)].Values = marks
	if r.o.Respondents == WithRow && r.given.Respondents == "" {
		r.report.warn(problemf(r.name, "%s without a row of their own counted as not having answered: %s", counted(len(names), "node"), some(names)).try(
			Remedy{"That is right", "--respondents with-row", func(o *Options) { o.Respondents = WithRow }},
			Remedy{"Count them as having named nobody", "--respondents all", func(o *Options) { o.Respondents = Everyone }}))
	} else {
		r.report.notef("%s did not answer, and what only they could say counts as not measured.", counted(len(names), "node"))
	}
	r.dropUnheard(d)
	return nil
}

// doubtEveryoneAnswered warns of the guess that everyone answered a survey in which many have no row.
// Their silence would count as a denial of every tie that others report.
func (r *reading) doubtEveryoneAnswered() {
	const fewest, oneIn = 10, 5
	if r.given.Respondents != "" || r.o.Direction != Reports {
		return
	}
	rowless := 0
	for _, f := range r.nodes.facts {
		if f&hasRow == 0 {
			rowless++
		}
	}
	if rowless >= fewest && rowless*oneIn >= len(r.nodes.facts) {
		r.report.warn(problemf(r.name, "%s without a row of their own counted as having answered and named nobody", counted(rowless, "node")).try(
			Remedy{"Count them as not having answered", "--respondents with-row", func(o *Options) { o.Respondents = WithRow }},
			Remedy{"Everyone did answer", "--respondents all", func(o *Options) { o.Respondents = Everyone }}))
	}
}

func (r *reading) planResponse() error {
	o, l := &r.o, r.layouts[0]
	marked := o.Responded != "" && o.Responded != None && r.nodeSheet != nil
	asked := o.Direction != Undirected || o.Shape == Nominations
	switch {
	case o.Respondents == Marked && !marked:
		return problemf(r.name, "no node list has a column that marks who answered").try(Remedy{Text: "Name the list and the column", Flag: "--nodes, --responded"})
	case o.Respondents != "" || r.plain != nil && !marked:
	case marked:
		o.Respondents = Marked
	case o.Shape == Nominations && (len(l.with(Target)) > 1 || l.isRoster() || l.split != "" || r.namedNobody), o.Shape == Matrix && asked:
		o.Respondents = WithRow
	case asked:
		o.Respondents = Everyone
	}
	return nil
}

// dropUnheard accounts for the sightings that come from non-respondents, which the design leaves out.
func (r *reading) dropUnheard(d *dataset.Design) {
	n, first, last := 0, int32(0), int32(-1)
	r.builder.Each(func(o dataset.Observation) {
		end := o.Reporter
		if !d.Reported {
			end = sdk.SourceEnd
		}
		if !(o.Count > 0) || !dataset.Unheard(d.Directed, d.Reported, d.Silent[o.Source], d.Silent[o.Target], end) {
			return
		}
		if n++; n == 1 {
			first = o.Line
		}
		if l, line := r.lineOf(o.Line); o.Line != last && l.has(Source) && slices.Contains(r.layouts, l) {
			count(&r.report.SetAside, notAnswered, l, &table.Row{Line: line, Cells: []string{r.nodes.names[o.Source], r.nodes.names[o.Target]}})
			r.report.Used--
		}
		last = o.Line
	})
	if n > 0 {
		r.report.warn(problemf(r.placeOf(first), "%s left out, coming from those who are marked as not having answered", counted(n, "sighting")).try(
			Remedy{Text: "Correct the node list"}, Remedy{"Count everyone as having answered", "--respondents all", func(o *Options) { o.Respondents = Everyone }}))
	}
}
