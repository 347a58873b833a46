package importer

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/prose"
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

	// filters keep some of its rows.
	filters []rowFilter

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
			prose.Of(len(l.columns), "column")).try(Remedy{Text: "Give the column's number"}, nameHeader)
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

// spare returns the columns that have something in them, no role, and no word from the user.
func (l *layout) spare() []*column {
	return slices.DeleteFunc(l.free(), (*column).empty)
}

// having returns the columns that have one of the roles.
func (l *layout) having(roles ...Role) []*column {
	return slices.DeleteFunc(slices.Clone(l.columns), func(c *column) bool { return !slices.Contains(roles, c.role) })
}

func (l *layout) ask(p Problem) { l.doubts = append(l.doubts, p) }

// free returns the columns that have no role yet.
func (l *layout) free() []*column {
	return slices.DeleteFunc(slices.Clone(l.columns), func(c *column) bool { return c.role != "" })
}

// dropPadding ignores empty columns, columns of arrows, and row numbers.
func (l *layout) dropPadding() {
	for _, c := range l.free() {
		if c.name == "" && (c.empty() || l.separator == " " && len(c.distinct) == 1 && strings.Trim(c.cells[0], "-<>=–→") == "") {
			c.role = Ignore
		}
	}
	free := l.free()
	if len(free) < 3 || l.level != nil || !free[0].countsRows() {
		return
	}
	first, second := free[0], free[1]
	switch {
	case l.header == NoHeader:
		if !second.numeric() && !free[2].numeric() || !second.numeric() && second.unique() && len(free) > 4 {
			first.role = Ignore
		}
	case first.whole != "" && !rowNumberWords[first.word] && !rowNumberWords[first.whole]:
	case first.in(idWords) && !second.known() && slices.ContainsFunc(free, func(c *column) bool {
		return c.in(alterWords) || c.mark != "" && c.shared(first) > 1 && c.distinct["0"] == 0
	}):
	case !second.numeric() || second.known() && !second.in(alterWords) && second.mark == "" || second.name == "":
		first.role = Ignore
	}
}

// triangular reports whether each row has one more filled cell than the last, or each one fewer.
func (l *layout) triangular() bool {
	if len(l.data) < 3 {
		return false
	}
	step := l.data[1].Filled() - l.data[0].Filled()
	for i := 1; i < len(l.data); i++ {
		if l.data[i].Filled()-l.data[i-1].Filled() != step {
			return false
		}
	}
	return step == 1 || step == -1
}

// isRoster reports whether the targets are named by their columns' headings.
func (l *layout) isRoster() bool {
	return slices.ContainsFunc(l.columns, func(c *column) bool { return c.person != "" })
}

// family returns the free columns whose headings differ from a column's only by their marks.
func (l *layout) family(c *column) []*column {
	return slices.DeleteFunc(l.free(), func(d *column) bool { return d != c && (d.word != c.word || d.mark == c.mark && !d.question) })
}

// settle fixes the shape of a list, unless the user has.
func (l *layout) settle(shape Shape) {
	if len(l.with(Target)) > 1 {
		shape = Nominations
	}
	if l.shape == "" {
		l.shape = shape
	}
}
