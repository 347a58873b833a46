package importer

import (
	"cmp"
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
	"edgewise/app/internal/prose"
)

// lister reads the rows of a list of pairs or of nominations.
type lister struct {
	*rowReader
	l *layout
	// The positions of the columns; -1 for those that the list lacks.
	source, count, trials, category, reporter, kind, within int
	targets, attributes, modeColumns, timeColumns           []int
	// questions holds the mode of each target column, when a survey asked several.
	questions                []string
	sourceFacts, targetFacts nodeFacts
	// layer is what all observations of the sheet share.
	layer dataset.Observation
	// several says that a row can name more than one target.
	several bool
}

func (r *rowReader) newLister(l *layout) *lister {
	s := &lister{
		rowReader: r, l: l, source: l.one(Source), count: l.one(Count), trials: l.one(Trials), category: l.one(Category),
		reporter: l.one(Reporter), kind: l.one(Kind), within: l.one(Within), targets: l.with(Target), attributes: l.with(Attribute),
		modeColumns: l.with(Mode), timeColumns: slices.Concat(l.with(Occasion), l.with(Time)),
		sourceFacts: inData, targetFacts: inData | asTarget, layer: r.layerOf(l),
	}
	s.several = len(s.targets) > 1 || l.isRoster() || l.split != "" || l.shape == Nominations && l.header == NoHeader
	if s.reporter < 0 || r.revised.observers {
		s.sourceFacts |= hasRow
	}
	if l.shape == TwoMode {
		s.sourceFacts, s.targetFacts = s.sourceFacts|firstSide, s.targetFacts|secondSide
	}
	stems := map[string]int{}
	for _, at := range s.targets {
		c := l.columns[at]
		if c.question || c.person != "" {
			name := cmp.Or(c.asks, strings.TrimRight(c.wording(), " -–([0123456789])"))
			s.questions, stems[name] = append(s.questions, name), 2
			continue
		}
		s.questions = append(s.questions, c.word)
		stems[c.word]++
	}
	if len(stems) < 2 || slices.ContainsFunc(s.questions, func(q string) bool { return stems[q] < 2 || q == "" }) {
		s.questions = nil
	}
	return s
}

func (r *rowReader) readList(l *layout) error {
	return r.nodes.eachRow(l, &r.report, r.newLister(l).read)
}

func (s *lister) read(row *table.Row) (reason string, err error) {
	o := s.layer
	o.Line = s.l.position(row)
	if reason, err = s.context(row, &o); reason != "" || err != nil {
		return reason, err
	}
	cell := row.Cell(s.source)
	if s.nodes.isNobody(cell) {
		if s.byOccasion() && !slices.ContainsFunc(s.targets, func(at int) bool { return row.Cell(at) != "" }) && len(s.timeColumns) > 0 {
			s.noteIdle(&o) // an occasion on which nothing was seen
			return "", nil
		}
		if !slices.Contains(s.o.Missing, cell) {
			return noSource, nil
		}
		return excluded, nil
	}
	if !s.several && row.Cell(s.targets[0]) == "" && !s.nodes.has(cell) && !slices.Contains(s.o.Keep, cell) {
		if count, _ := value.Whole(row.Cell(s.count)); count > 1 { // a subtotal, whatever it is called
			return noTarget, nil
		}
	}
	if o.Source, err = s.nodeIn(row, cell, s.sourceFacts); err != nil {
		return "", err
	}
	s.attend(o.Source, &o, s.reporter < 0)
	for _, at := range s.attributes {
		s.nodes.describe(s.nodes.attribute(s.l.columns[at].title()), o.Source, clean(strings.Clone(row.Cell(at))))
	}
	if !s.several {
		if cell = row.Cell(s.targets[0]); !s.nodes.isNobody(cell) {
			return s.pair(row, cell, o)
		}
		s.namedNobody = true
		s.noteIdle(&o)
		return "", nil
	}
	for i := 0; i < len(s.targets) || s.l.header == NoHeader && len(s.l.columns)+i-len(s.targets) < len(row.Cells); i++ {
		at := len(s.l.columns) + i - len(s.targets)
		if i < len(s.targets) {
			at = s.targets[i]
		}
		if s.questions != nil {
			if !s.keepsQuestion(s.questions[i]) {
				continue
			}
			if o.Mode, err = s.mode(s.l, row, s.modeColumns, s.questions[i]); err != nil {
				return "", err
			}
		}
		if err := s.readTargets(row, at, o); err != nil {
			return "", err
		}
	}
	s.noteIdle(&o)
	return "", nil
}

// readTargets reads a cell of a wide form: the names in it or, in a roster, the answer about its column's person.
func (s *lister) readTargets(row *table.Row, at int, o dataset.Observation) (err error) {
	if at >= len(s.l.columns) || s.l.columns[at].person == "" {
		for _, name := range s.nodes.namesIn(s.l, row.Cell(at)) {
			if _, err := s.pair(row, name, o); err != nil {
				return err
			}
		}
		return nil
	}
	name := s.l.columns[at].person
	if o.Count, o.Category, err = s.values.readValue(s.l, row.Line, row.Cell(at)); err != nil {
		return inColumn(err, s.l, at)
	}
	if o.Target, err = s.nodeIn(row, name, s.targetFacts); err == nil && o.Count != 0 && o.Target != o.Source {
		_, err = s.pair(row, name, o)
	}
	return err
}

// idIn returns the id of a name in a row, with its class if the ids start again in each.
func (s *lister) idIn(row *table.Row, name string) string {
	if s.within < 0 || name == "" {
		return name
	}
	return row.Cell(s.within) + " " + name
}

func (s *lister) nodeIn(row *table.Row, name string, facts nodeFacts) (int32, error) {
	node, err := s.nodes.node(s.idIn(row, name), facts)
	if s.within >= 0 && err == nil {
		s.nodes.describe(s.nodes.attribute(s.l.columns[s.within].title()), node, clean(strings.Clone(row.Cell(s.within))))
	}
	return node, err
}

// context reads a row's occasion and mode.
func (s *lister) context(row *table.Row, o *dataset.Observation) (reason string, err error) {
	if len(s.timeColumns) > 0 && s.o.Layers != AsTrials {
		if o.Occasion, err = s.occasions.occasion(s.l, row, s.timeColumns); o.Occasion < 0 || err != nil {
			return noOccasion, err
		}
	}
	observer := ""
	if s.revised.observers && s.reporter >= 0 {
		if observer = row.Cell(s.reporter); observer == "" {
			return noReporter, nil
		}
	}
	if len(s.modeColumns) == 0 && observer == "" && (s.o.Layers != AsModes || s.modes.has(s.l.name)) || s.questions != nil {
		return "", nil
	}
	if len(s.modeColumns) > 0 && joined(row, s.modeColumns, "") == "" {
		if len(s.targets) > 0 && row.Cell(s.targets[0]) == "" { // one who named nobody needs no mode
			return "", nil
		}
		return noMode, nil
	}
	o.Mode, err = s.mode(s.l, row, s.modeColumns, observer)
	return "", err
}

// mode returns the number of the mode that a sheet, a row's cells and a last part name together.
func (r *rowReader) mode(l *layout, row *table.Row, columns []int, last string) (int32, error) {
	name := joined(row, columns, " / ")
	join := func(a, b string) string {
		if a == "" || b == "" {
			return a + b
		}
		return a + " / " + b
	}
	if name = join(name, last); r.o.Layers == AsModes {
		name = join(l.name, name)
	}
	mode := r.modes.number(name)
	if mode >= MaxModes {
		return 0, problemf(l.at(row.Line), "there are more than the limit of %s modes, such as %s", prose.Count(MaxModes), some(r.modes.names)).try(
			Remedy{Text: "Leave that column out", Flag: "--ignore"}, Remedy{Text: "Read it as the occasion", Flag: "--occasion"})
	}
	return mode, nil
}
