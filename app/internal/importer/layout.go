package importer

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/importer/table"
)

// layout is a sheet, and how it is to be read.
type layout struct {
	*sheet
	separator string
	rows      table.Rows
	// sample holds the first rows that are not empty, and data those of them that are data.
	sample, data []table.Row
	// complete says that the sample is the whole sheet.
	complete bool
	// typical is the commonest extent of a row, and even the share of rows that have it.
	typical int
	even    float64
	// header is the line that names the columns, or NoHeader. Data start at the line first.
	header, first int
	// shifted says that the header has no cell above the first column.
	shifted bool
	columns []*column
	shape   Shape
	// split is the text between names in one cell, or "".
	split string
	// known holds ids that the data have, when the sheet is a node list. In an
	// exact sheet, which Edgewise wrote, every row below the header is data.
	known wordSet
	exact bool
	// margins holds the lines of a table of values that are totals (Ignore) or describe its columns (Attribute).
	margins map[int]Role
	// byMember says that a table of sightings has a row for each individual.
	byMember bool
	// timedGroups says that a group's label holds only at its own time.
	timedGroups bool
	// compact remembers [layout.compactDates].
	compact *bool
	// doubts are the guesses that the user should check.
	doubts []Problem

	// layer is its place among the sheets, and base the position before its first line.
	layer, base int
	started     bool
}

const (
	sampleRows  = 3000
	sampleCells = 300_000
	previewRows = 100
)

// newLayout samples a sheet. An empty separator is guessed.
func newLayout(s *sheet, separator string) (*layout, error) {
	l := &layout{sheet: s, header: NoHeader, complete: true, margins: map[int]Role{}}
	l.rows, l.separator = s.rowsBy(separator)
	cells := 0
	err := l.rows(func(row *table.Row) error {
		if len(l.sample) >= sampleRows || cells > sampleCells && len(l.sample) >= 30 {
			return io.EOF
		}
		if row.Extent() > 0 {
			l.sample = append(l.sample, row.Clone())
			cells += len(row.Cells)
		}
		return nil
	})
	if errors.Is(err, io.EOF) {
		l.complete, err = false, nil
	}
	return l, s.fault(err)
}

// layOut settles the layout of each sheet of data.
func (r *reading) layOut() error {
	var failed error
	var left []*sheet
	var why []string
	for _, s := range r.data {
		l, err := r.layOutSheet(s)
		if len(r.layouts) == 0 && (err == nil || failed == nil) {
			r.show(l)
		}
		if err == nil && len(r.layouts) > 0 && !r.layouts[0].like(l) {
			err = problemf(s.place, "it is not laid out like %s, so the two cannot be read together", r.layouts[0].place).try(nameSheet)
		}
		switch {
		case err == nil:
			l.layer, r.layouts = len(r.layouts), append(r.layouts, l)
		case len(r.given.Sheets) > 0 || len(r.given.Files) > 1 || r.ctx.Err() != nil:
			return err
		default:
			if p, ok := asProblem(err); ok {
				why = append(why, strings.TrimPrefix(p.Text(), r.name+", "))
			}
			if left = append(left, s); failed == nil {
				failed = err
			}
		}
	}
	if len(r.layouts) == 0 {
		return failed
	}
	if len(left) > 0 {
		r.report.warn(problemf(r.name, "not all its tables were read: %s", several(why)).try(nameSheet))
		r.o.Sheets = slices.DeleteFunc(slices.Clone(r.o.Sheets), func(name string) bool { return slices.Contains(sheetNames(left), name) })
	}
	for _, l := range r.layouts {
		r.admit(l)
	}
	return nil
}

func (r *reading) layOutSheet(s *sheet) (*layout, error) {
	l, err := newLayout(s, r.given.Separator)
	l.exact = r.plain != nil
	if headerErr := l.findHeader(r.given.Header); err == nil {
		err = headerErr
	}
	if err == nil {
		err = l.fillDown(r.given.FillDown)
	}
	if err != nil {
		return l, err
	}
	o := r.given
	if len(r.layouts) > 0 && !slices.Equal(l.names(), r.layouts[0].names()) {
		o.Columns = nil
	}
	if r.learned.oneKind {
		o.Shape = List
	}
	if o.Shape == "" && r.plain != nil && len(r.plain.FirstSide) > 0 {
		o.Shape = TwoMode
	}
	return l, l.findRoles(&o)
}

// like reports whether two sheets can be layers of one study.
func (l *layout) like(m *layout) bool {
	family := func(l *layout) Shape {
		if l.shape == Nominations {
			return List
		}
		return l.shape
	}
	return family(l) == family(m) && l.isGrid() == m.isGrid() && l.timed() == m.timed() && l.has(Time) == m.has(Time)
}

// show fills in the preview and the guesses from the first sheet.
func (r *reading) show(l *layout) {
	p, o := &r.preview, &r.o
	p.Columns, p.Rows, p.FirstData, o.Columns = nil, nil, 0, nil
	for _, c := range l.columns {
		p.Columns, o.Columns = append(p.Columns, c.title()), append(o.Columns, c.role)
	}
	for _, row := range l.sample[:min(len(l.sample), previewRows)] {
		cells := make([]string, len(l.columns))
		if i, ok := slices.BinarySearchFunc(l.data, row.Line, func(row table.Row, line int) int { return row.Line - line }); ok && l.level == nil {
			row = l.data[i] // as it was rewritten
		}
		if copy(cells, row.Cells); l.shifted && row.Line == l.header {
			cells = l.names()
		}
		if p.Rows = append(p.Rows, PreviewRow{row.Line, cells}); row.Line < l.first {
			p.FirstData++
		}
	}
	if l.text != nil {
		o.Encoding = l.text.Encoding
	}
	if o.Separator = l.separator; l.separator == table.Whole {
		o.Separator = None
	}
	if l.level == nil {
		o.Header = l.header
	}
	if o.Shape, o.Split = l.shape, l.split; l.split == "" && (l.shape == Nominations || l.shape == Sightings) && !l.isGrid() {
		o.Split = None
	}
}

// admit reports a sheet's doubts. A guess that differs between sheets is left unresolved.
func (r *reading) admit(l *layout) {
	first := r.layouts[0]
	if l.separator != first.separator {
		r.o.Separator = r.given.Separator
	}
	if l.header != first.header {
		r.o.Header = r.given.Header
	}
	if l.split != first.split {
		r.o.Split = r.given.Split
	}
	if l.text != nil && l.text.Encoding != r.o.Encoding {
		r.o.Encoding = r.given.Encoding
	}
	r.doubt(l)
	if l.network != nil {
		for _, w := range l.network.Warnings {
			r.report.warn(problemf(l.at(w.Line), "%s", w.Message))
		}
	}
}

func (r *reading) doubt(l *layout) {
	for _, p := range l.doubts {
		r.report.warn(p)
	}
	if l.text != nil && l.text.Example != "" {
		r.report.warn(problemf(l.place, "the file does not name its encoding, and was read as %s; check that %s is spelled right",
			l.text.Encoding, quote(l.text.Example)).try(nameEncoding))
	}
}

func (l *layout) names() []string {
	names := make([]string, len(l.columns))
	for i, c := range l.columns {
		names[i] = c.name
	}
	return names
}

// column finds a column by its name or its 1-based number.
func (l *layout) column(name string) (*column, error) {
	wanted := strings.Join(tokens(name), "")
	for _, matches := range []func(*column) bool{
		func(c *column) bool { return c.name == name },
		func(c *column) bool {
			return strings.EqualFold(c.name, strings.TrimSpace(name)) || c.caption != "" && c.caption == name
		},
		func(c *column) bool { return strconv.Itoa(c.index+1) == name || c.title() == name },
		func(c *column) bool { return wanted != "" && c.whole == wanted },
	} {
		if i := slices.IndexFunc(l.columns, matches); i >= 0 {
			return l.columns[i], nil
		}
	}
	if l.header == NoHeader {
		return nil, problemf(l.place, "there is no column %s: the table has %s and no header", quote(name),
			counted(len(l.columns), "column")).try(Remedy{Text: "Give the column's number"}, nameHeader)
	}
	return nil, problemf(l.place, "there is no column %s; there are %s", quote(name), some(l.names()))
}

// with returns the positions of the columns that have a role.
func (l *layout) with(role Role) []int {
	var at []int
	for i, c := range l.columns {
		if c.role == role {
			at = append(at, i)
		}
	}
	return at
}

// one returns the position of the first column that has a role, or -1.
func (l *layout) one(role Role) int {
	return slices.IndexFunc(l.columns, func(c *column) bool { return c.role == role })
}

func (l *layout) has(role Role) bool { return l.one(role) >= 0 }
func (l *layout) isGrid() bool       { return l.has(Cells) }
func (l *layout) timed() bool        { return l.has(Occasion) || l.has(Time) }
