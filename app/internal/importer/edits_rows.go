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

// A filter may name these as columns, where the data have several sheets or files, or a column for each question.
const (
	sheetColumn    = "sheet"
	questionColumn = "question"
)

// rowFilter is a filter at a sheet's column.
type rowFilter struct {
	*filter
	column *column
}

// keeps shows a row to every filter. The first to refuse it takes the count.
func (l *layout) keeps(row *table.Row) bool {
	kept := true
	for _, f := range l.filters {
		if !f.keeps(row.Cell(f.column.index)) && kept {
			kept = false
			f.dropped++
		}
	}
	return kept
}

// allows reports whether the filters on the columns with a role keep a text.
func (l *layout) allows(role Role, text string) bool {
	return !slices.ContainsFunc(l.filters, func(f rowFilter) bool {
		return f.column.role == role && !newFilter(f.Edit, f.of, f.scale).keeps(text)
	})
}

// filterable returns the column that a filter of rows names, or nil. One without a heading also goes by its role, such as "time".
func (l *layout) filterable(name string) *column {
	c, _ := l.column(name)
	if own := l.having(Role(name)); c == nil && len(own) == 1 && own[0].name == "" {
		c = own[0]
	}
	if c != nil && strings.TrimRight(name, "<>") != name && c.name != name {
		return nil // Headings are matched without their punctuation, but "age>=3" is not "age=3".
	}
	if c != nil && c.role != Cells && c.role != Label && c.role != Attribute {
		return c
	}
	return nil
}

// keepSheets starts the steps, and takes those that keep sheets.
func (p *plan) keepSheets() error {
	p.filters = make([]*filter, len(p.o.Edits))
	all := p.layouts
	for i, e := range p.o.Edits {
		p.steps = append(p.steps, dataset.Step{Edit: e})
		if e.Kind != dataset.Where || len(all) < 2 || !strings.EqualFold(e.Column, sheetColumn) && !strings.EqualFold(e.Column, "file") || all[0].filterable(e.Column) != nil {
			continue
		}
		e.Values = slices.Clone(e.Values)
		for k, v := range e.Values {
			if s := cmp.Or(p.findSheet(v), p.findSheet(stem(v))); s != nil && !value.IsNumber(v) {
				e.Values[k] = s.name
			}
		}
		f, before := newFilter(e, "sheet", scale{numbers: value.Numbers{Mark: '.'}}), p.layouts
		p.filters[i], p.layouts = f, nil
		for _, l := range all {
			if f.keeps(l.name) && slices.Contains(before, l) {
				l.layer, p.layouts = len(p.layouts), append(p.layouts, l)
			}
		}
		if f.dropped = len(before) - len(p.layouts); len(p.layouts) == 0 {
			return p.editProblem(i, cmp.Or(f.miss(), "no sheet is left"))
		}
	}
	return nil
}

// planFilters finds the column of each edit that keeps rows. Any other such edit is of the nodes.
func (r *rowReader) planFilters() error {
	first := r.layouts[0]
	for i, e := range r.o.Edits {
		if e.Kind != dataset.Where || r.filters[i] != nil {
			continue
		}
		c, ofNodes := first.filterable(e.Column), r.nodes.hasAttribute(e.Column)
		switch {
		case c == nil && strings.EqualFold(e.Column, questionColumn) && r.newLister(first).questions != nil:
			r.filters[i] = newFilter(e, "question", scale{})
			continue
		case c == nil || ofNodes && c.name == "": // Without headers, both may have a "Column 2". The data's is also "2".
			continue
		case ofNodes && c.role != Within:
			r.report.notef("The data and the node list both have %s. Rows were kept by the data's, and the listed nodes all stay.", quote(e.Column))
		}
		s, err := r.scaleOf(c, e.Values)
		if err != nil {
			return err
		}
		if c.role == Mode && r.modeSheet != nil {
			e.Values = r.modeCodes(e.Values)
		}
		r.filters[i] = newFilter(e, "row", s)
		for _, l := range r.layouts {
			if c = l.filterable(e.Column); c == nil {
				return r.editProblem(i, l.place+" has no column "+quote(e.Column))
			}
			l.filters = append(l.filters, rowFilter{r.filters[i], c})
		}
	}
	return nil
}

// modeCodes returns some values with the code for each that is the name of a mode.
func (r *rowReader) modeCodes(values []string) []string {
	l, err := newLayout(r.modeSheet, "")
	if err != nil {
		return values // It fails again where it is read.
	}
	codes := slices.Clone(values)
	for _, row := range l.sample {
		if name := l.modeName(row.Cells[0]); name != "" && l.modeName(name) == "" && slices.Contains(values, name) {
			codes[slices.Index(values, name)] = row.Cells[0]
		}
	}
	return codes
}

// scaleOf finds how a column writes its numbers and dates. All its rows show the order of day
// and month, also for the occasions of those that are kept. Ranges among the values need that order.
func (r *rowReader) scaleOf(c *column, values []string) (scale, error) {
	s := scale{numbers: value.NumbersOf(c.cells), dates: value.Dates{MonthFirst: r.occasions.dates.MonthFirst}}
	if r.o.Decimal != "" {
		s.numbers.Mark = r.o.Decimal[0]
	}
	_, least, _ := c.climb()
	s.epoch, s.seconds = c.role == Time && least > 1e8, c.role == Time && least <= 1e8 && c.numeric() && c.unit(&r.o) == 0
	s.serial = isSerial(least) && c.unit(&r.o) == value.Day
	if r.o.Dates != "" || !c.dated() || !slices.ContainsFunc(c.cells, hasDateLast) {
		return s, nil
	}
	var doubt spot
	for _, l := range r.layouts {
		own := l.filterable(c.title())
		_ = l.rows(func(row *table.Row) error { // A fault shows when the rows are read.
			if doubts := s.dates.Doubts; own != nil && row.Line >= l.first {
				if s.dates.Read(row.Cell(own.index)); s.dates.Doubts > doubts {
					doubt.first(l, row.Line, row.Cell(own.index))
				}
			}
			return r.ctx.Err()
		})
	}
	switch {
	case !doubt.found():
	case s.dates.Days != s.dates.Months && (c.role == Time || c.role == Occasion):
		r.o.Dates, r.occasions.dates.MonthFirst = map[bool]string{false: "dmy", true: "mdy"}[s.dates.Months], s.dates.Months
	case s.dates.Days == s.dates.Months && slices.ContainsFunc(values, func(v string) bool { _, ok := s.span(v); return ok && c.distinct[v] == 0 }):
		return s, unclearDate(doubt.place(), quote(doubt.cell))
	}
	s.dates = value.Dates{MonthFirst: s.dates.Months && !s.dates.Days}
	return s, nil
}

func hasDateLast(cell string) bool {
	_, yearFirst := value.Whole(cell[:min(4, len(cell))])
	return !yearFirst
}

func (r *rowReader) keepsQuestion(name string) bool {
	kept := true
	for _, f := range r.filters {
		if f != nil && f.of == "question" && !f.keeps(name) {
			kept = false
		}
	}
	return kept
}

// checkFilters says what each filter did, once the data have been read.
func (r *rowReader) checkFilters() error {
	for i, f := range r.filters {
		if f == nil {
			continue
		}
		if r.steps[i].Miss = f.miss(); f.keepsNothing() {
			return r.editProblem(i, f.miss())
		}
		for _, kept := range f.verdicts {
			if f.of == "question" && !kept {
				f.dropped++
			}
		}
		r.steps[i].Effect = prose.Of(f.dropped, f.of) + " left out"
		timed := f.of == "sheet" && r.o.Layers != AsModes || slices.ContainsFunc(r.layouts[0].filters, func(own rowFilter) bool {
			return own.filter == f && (own.column.role == Occasion || own.column.role == Time || own.column.dated())
		})
		if stated := r.given.Trials != nil && r.plain == nil || r.effortSheet != nil; stated && timed && f.dropped > 0 {
			r.steps[i].Effect += "; the stated trials did not change"
			r.report.warn(problemf(r.name, "an edit leaves out part of the study, but the trials were stated and so did not change; check that they are those of the part that is kept"))
		}
	}
	return nil
}

// filterAttendance gives the attendance the filters whose columns it has too, other than its occasions.
func (r *rowReader) filterAttendance(l *layout) {
	for _, f := range r.layouts[0].filters {
		if c := l.filterable(f.column.name); c != nil && f.column.name != "" && (f.column.role == Ignore || f.column.role == Mode) && len(l.free()) > 2 {
			c.role, l.filters = Ignore, append(l.filters, rowFilter{newFilter(f.Edit, f.of, f.scale), c})
		}
	}
}

// keepsOccasion reports whether the attendance on an occasion counts. It does if a row that was kept has
// that occasion, or if the filters can judge the occasion itself, on which perhaps nothing was seen.
func (r *rowReader) keepsOccasion(l *layout, line int, when string) bool {
	data := r.layouts[0]
	if s := r.findSheet(when); r.o.Layers == AsTrials {
		return !slices.Contains(r.data, s) || slices.ContainsFunc(r.layouts, func(m *layout) bool { return m.sheet == s })
	}
	judged := len(l.filters) + len(slices.DeleteFunc(slices.Clone(data.filters), func(f rowFilter) bool {
		return !slices.Contains([]Role{Occasion, Time, Mode, Source, Target, Member, Count, Category, Reporter}, f.column.role)
	}))
	if judged >= len(data.filters) && !slices.ContainsFunc(r.filters, func(f *filter) bool { return f != nil && f.of == "sheet" }) &&
		data.allows(Occasion, when) && data.allows(Time, when) {
		return true
	}
	probe := newOccasionSet(r.plan)
	if _, err := probe.occasionOf(l, line, when, 0); err != nil {
		return true // It fails again where it is read.
	}
	for step := range probe.steps {
		_, known := r.occasions.steps[step]
		return known
	}
	return len(probe.labels.names) == 0 || r.occasions.labels.has(probe.labels.names[0])
}

// editProblem is the error for an edit that cannot be made.
func (p *plan) editProblem(i int, why string) Problem {
	return problemf(p.name, "%s", why).try(p.withoutEdit(i))
}

func (p *plan) withoutEdit(i int) Remedy {
	e := p.given.Edits[i]
	return Remedy{Text: "Take back the edit: " + e.String(), Apply: func(o *Options) {
		if o.Edits = slices.DeleteFunc(slices.Clone(o.Edits), e.Equal); i == 0 && e.Kind == dataset.Exclude {
			o.Exclude = nil
		}
	}}
}

// excludes reports whether some edit leaves out a name.
func (o *Options) excludes(name string) bool {
	return slices.ContainsFunc(o.Edits, func(e dataset.Edit) bool { return e.Kind == dataset.Exclude && slices.Contains(e.Values, name) })
}

// excludesAtOnce reports whether a name is left out before any other edit could need it.
func (o *Options) excludesAtOnce(name string) bool {
	first := slices.IndexFunc(o.Edits, func(e dataset.Edit) bool { return e.Kind != dataset.Exclude || slices.Contains(e.Values, name) })
	return first >= 0 && o.Edits[first].Kind == dataset.Exclude
}
