package importer

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
	"edgewise/app/internal/prose"
	"edgewise/sdk"
)

// mostSpareCells is the most rows times spare columns of the data that are kept as values for pairs.
const mostSpareCells = 5_000_000

// networkFile is the table of a results folder that holds its network.
const networkFile = "edges.csv"

// ReadPairs reads values for the pairs of a dataset from the file that the options name, or else from
// their text, which messages call by a name. Of the other options it heeds Missing, Decimal and the Edits that the dataset was read with. The report has only notes and warnings.
func ReadPairs(ctx context.Context, ds *dataset.Dataset, options Options, name string) ([]dataset.PairColumn, Report, error) {
	in := &input{ctx: ctx, given: options, opened: map[string][]*sheet{}}
	var sheets []*sheet
	var err error
	if len(options.Files) == 0 {
		sheets, err = in.sheetsOf(table.Pasted(ctx, name, options.Text), &sheet{name: name, place: name}, "utf-8")
	} else {
		sheets, err = in.pairSheetsOf(options.Files[0])
	}
	var report Report
	if err != nil {
		return nil, report, orCancelled(ctx, err)
	}
	r := newPairReader(in, ds, nil, &report)
	for _, e := range slices.Backward(options.Edits) {
		if node, ok := r.known[e.To]; ok && e.Kind == dataset.Rename {
			for _, name := range e.Values {
				r.known[name] = node
			}
		}
	}
	columns, err := r.readSheets(sheets)
	return columns, report, orCancelled(ctx, err)
}

// pairSheetsOf opens a sheet beside the data, a results folder's network, or the tables of a file.
func (in *input) pairSheetsOf(name string) ([]*sheet, error) {
	if !in.given.Kept.exists(name) && len(in.all) > 1 && in.findSheet(name) != nil {
		return []*sheet{in.findSheet(name)}, nil
	}
	if in.given.Kept.exists(filepath.Join(name, networkFile)) {
		name = filepath.Join(name, networkFile)
	}
	if strings.EqualFold(filepath.Ext(name), ".edgewise") {
		return nil, problemf(name, "this is a project").try(Remedy{Text: "Name a results folder"}, Remedy{Text: "Export the run's ties, and name that file"})
	}
	encoding := ""
	if len(in.all) > 0 {
		encoding = in.companionEncoding(name)
	}
	sheets, err := in.sheetsAt(name, encoding)
	if shown := slices.DeleteFunc(slices.Clone(sheets), func(s *sheet) bool { return s.aside }); len(shown) > 0 {
		sheets = shown
	}
	return sheets, err
}

// addPairColumns gives the dataset the columns of the files of pairs, and then the data's own under the names that are left.
func (s *study) addPairColumns() error {
	spare := s.spareColumns()
	if len(s.pairSheets)+len(spare) == 0 && s.plainPairs == nil {
		return nil
	}
	r := newPairReader(s.input, s.dataset, s.nodes.former, &s.report)
	for _, sheets := range s.pairSheets {
		columns, err := r.readSheets(sheets)
		if err != nil {
			return err
		}
		s.dataset = s.dataset.WithPairColumns(columns...)
	}
	taken := func(name string) bool {
		return slices.ContainsFunc(s.dataset.PairColumns, func(c dataset.PairColumn) bool { return c.Name == name })
	}
	if s.plainPairs != nil {
		columns, err := r.readSheet(s.plainPairs)
		if err != nil {
			return err
		}
		s.dataset = s.dataset.WithPairColumns(slices.DeleteFunc(columns, func(c dataset.PairColumn) bool { return taken(c.Name) })...)
	}
	var columns []*pairValues
	for _, l := range s.layouts {
		from := map[*column]*pairValues{}
		for _, c := range spare[l] {
			if taken(clean(c.name)) {
				continue
			}
			at := slices.IndexFunc(columns, func(v *pairValues) bool { return v.name == clean(c.name) })
			if at < 0 {
				at, columns = len(columns), append(columns, r.newValues(clean(c.name), c.cells))
			}
			if from[c] = columns[at]; s.report.Rows*len(spare[l]) > mostSpareCells {
				columns[at].refuse(l.place + " is too long for its spare columns to be kept; give the values in a file of pairs")
			}
		}
		if err := r.readList(l, from); err != nil {
			return err
		}
	}
	var kept []string
	for _, v := range columns {
		if s.dataset = s.dataset.WithPairColumns(v.finish()); v.unusable == "" {
			kept = append(kept, v.name)
		}
	}
	if kept != nil {
		s.report.notef("Kept only as values for pairs, whose effects can be asked for: %s.", some(kept))
	}
	return nil
}

// spareColumns returns the named columns without a role of the lists that have one pair in a row.
func (s *study) spareColumns() map[*layout][]*column {
	spare := map[*layout][]*column{}
	for _, l := range s.layouts {
		for _, c := range l.having(Ignore) {
			if c.name != "" && (!c.empty() || !l.complete) && !l.numbersRows(c) && l.hasPairInRow() {
				spare[l] = append(spare[l], c)
			}
		}
	}
	return spare
}

// hasPairInRow reports whether a table is a list with one pair in each row.
func (l *layout) hasPairInRow() bool {
	return l.has(Source) && len(l.with(Target)) == 1 && !l.isRoster() && l.split == "" && l.shape != Sightings
}

// numbersRows reports whether a column, in front of the nodes, only counts the rows.
func (l *layout) numbersRows(c *column) bool { return c.index < l.one(Source) && c.countsRows() }

// readSheets reads the tables of one file. One that cannot be read is an error only if none can.
func (r *pairReader) readSheets(sheets []*sheet) (all []dataset.PairColumn, err error) {
	var failed []Problem
	for _, s := range sheets {
		columns, err := r.readSheet(s)
		if problem, ok := asProblem(err); ok {
			failed = append(failed, problem)
		} else if err != nil {
			return nil, err
		}
		all = append(all, columns...)
	}
	if len(failed) > 0 && len(failed) == len(sheets) {
		return nil, failed[0]
	}
	for _, problem := range failed {
		r.findings.warn(problemf(problem.Place, "this table was not read as values for pairs: %s", problem.Message))
	}
	return all, nil
}

// readSheet reads a list or a matrix, and reports on it.
func (r *pairReader) readSheet(s *sheet) (columns []dataset.PairColumn, err error) {
	l, err := r.layOutPairs(s)
	if err != nil {
		return nil, err
	}
	r.strangers, r.matched, r.lacking = ids{}, false, false
	var all []*pairValues
	if l.isGrid() {
		all, err = r.readMatrix(l)
	} else {
		var from map[*column]*pairValues
		all, from = r.listValues(l)
		err = r.readList(l, from)
	}
	switch strangers := r.strangers.names; {
	case err != nil:
		return nil, err
	case len(strangers) > 0 && !r.matched:
		return nil, problemf(l.place, "it has no pair of the data: it names %s, and the data have %s", some(strangers), some(r.ds.Nodes)).try(
			Remedy{Text: "Name the nodes as the data do"})
	case !r.matched && !l.exact:
		return nil, problemf(l.place, "it gives a value for no pair of two different nodes").try(correctIt)
	case len(strangers) > 0:
		r.findings.warn(problemf(l.place, "%s not among the data's nodes, so the values of those pairs were left out: %s", prose.Of(len(strangers), "name"), some(strangers)))
	}
	var oneWay, bothWays []string
	var doubted bool
	for _, v := range all {
		c := v.finish()
		columns = append(columns, c)
		switch unlisted := int(r.ds.Data.PairCount()) - len(c.Pairs); {
		case l.exact:
			continue
		case c.Unusable != "":
			r.findings.warn(problemf("", "the column %s can have no effect: %s", quote(c.Name), c.Unusable))
			continue
		case unlisted > 0 && !v.zeros:
			doubted = doubted || r.doubtGaps(l, c)
			r.findings.notef("%s gives %s for %s. The other %s have 0.", l.place, quote(c.Name), prose.Of(len(c.Pairs), "pair"), prose.Count(unlisted))
		default:
			r.findings.notef("%s gives %s for every pair.", l.place, quote(c.Name))
		}
		if both, ok := c.BothWays(); ok && r.ds.Data.Directed && !v.square {
			columns, oneWay, bothWays = append(columns, both), append(oneWay, c.Name), append(bothWays, both.Name)
		}
	}
	if oneWay != nil {
		r.findings.warn(problemf(l.place, "the network is directed and each pair is given in one order only, so the other order has 0 in %s; "+
			"for what holds both ways, as kinship does, use %s", some(oneWay), some(bothWays)))
	}
	return columns, nil
}

// doubtGaps warns of the pairs that a column leaves at 0, if it has nearly all pairs of the nodes that it names, or is of
// partly other nodes, as another season's network is. A table that leaves out its zeros on purpose, as one of kin does, is neither.
func (r *pairReader) doubtGaps(l *layout, c dataset.PairColumn) bool {
	const nearlyAll, fewest = 0.75, 5
	d, named := r.ds.Data, make([]bool, len(r.ds.Nodes))
	for _, p := range c.Pairs {
		named[p.Source], named[p.Target] = true, true
	}
	among, absent := sdk.Shape{Directed: d.Directed}, []string(nil)
	for node, name := range r.ds.Nodes {
		if !named[node] {
			absent = append(absent, name)
		} else if among.Nodes++; node < d.FirstSide {
			among.FirstSide++
		}
	}
	listed := float64(len(c.Pairs))
	full, ofOthers := listed >= max(fewest, nearlyAll*among.PairCount()), !l.isGrid() && absent != nil && len(r.strangers.names) > 0
	// A matrix that lacks nodes has its own warning.
	if !full && !ofOthers || r.lacking && listed == among.PairCount() {
		return false
	}
	whose := ""
	if absent != nil {
		whose = ", among them all those of " + some(absent)
	}
	r.findings.warn(problemf(l.place, "%s has no value for %s%s; they count as 0", quote(c.Name), prose.Of(int(d.PairCount())-len(c.Pairs), "pair"), whose).try(
		Remedy{Text: "Add them, with NA where a value is not known"}))
	return true
}

// layOutPairs tells a matrix from a list, and finds a list's two ends.
func (r *pairReader) layOutPairs(s *sheet) (*layout, error) {
	if s.err != nil {
		return nil, s.err
	}
	header, separator := 0, ""
	if s == r.plainPairs {
		header, separator = 1, ","
	}
	l, err := newLayout(s, separator)
	if header == 0 && len(l.sample) > 0 && r.headsMatrix(l.sample[0].Cells) {
		header = l.sample[0].Line
	}
	if l.exact = s == r.plainPairs; err == nil {
		err = l.findHeader(header)
	}
	if err != nil {
		return nil, err
	}
	g := guesser{l, &Options{Keep: r.ds.Nodes}}
	if !l.exact {
		g.dropPadding()
		g.joinNames()
	}
	switch {
	case (l.exact || l.level != nil) && len(l.columns) > 1:
		l.columns[0].role, l.columns[1].role = Source, Target
	case g.labelsAgree() || !g.namedEnds(false) && g.looksLikeGrid():
		if l.shape = Matrix; r.ds.Data.TwoMode() {
			l.shape = TwoMode
		}
		g.gridRoles()
	case !l.has(Source) && !g.namedEnds(true):
		g.guessEnds()
	}
	if !l.isGrid() && (!l.has(Source) || !l.has(Target)) {
		return nil, problemf(l.place, "values for pairs must be a matrix, or a list with the two nodes and then the values in each row").try(correctIt)
	}
	return l, nil
}

// headsMatrix reports whether a row names nodes from its second cell on, which is all that tells the header of a matrix of texts.
func (r *pairReader) headsMatrix(cells []string) bool {
	return len(cells) > 2 && !value.IsNumber(cells[0]) && r.find(cells[0], 0) == -1 &&
		!slices.ContainsFunc(cells[1:], func(cell string) bool { return r.find(cell, 1) == -1 || value.IsNumber(cell) })
}
