package importer

import (
	"slices"
	"strings"

	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
)

// mostTitles is how many rows may stand above the header without being comments.
const mostTitles = 30

// findHeader tells titles, comments and the header from the data, and describes
// the columns. The header's line is guessed if it is 0. A row that holds one of
// the known ids is data.
func (l *layout) findHeader(line int) (err error) {
	known := l.known
	l.measure()
	var body []table.Row
	for _, row := range l.sample {
		if !l.isComment(&row) {
			body = append(body, row)
		}
	}
	var names, captions []string
	if at := l.captionsAt(); at > 0 && (line == 0 || line == l.sample[at-1].Line) {
		line, captions = l.sample[at-1].Line, l.sample[at].Cells
		body = slices.DeleteFunc(body, func(row table.Row) bool { return row.Line == l.sample[at].Line })
	}
	switch {
	case l.level != nil:
		names = l.level.Columns
	case line > 0:
		i := slices.IndexFunc(l.sample, func(row table.Row) bool { return row.Line == line })
		if i < 0 {
			err = problemf(l.at(line), "this line is empty or too far down, so it cannot be the header").try(nameHeader)
			break
		}
		l.header, names = line, l.headerCells(l.sample[i])
		body = slices.DeleteFunc(body, func(row table.Row) bool { return row.Line <= line })
	case len(body) > 0:
		if body = body[l.titles(body, known):]; len(body) > 2 && isUnits(&body[1], &body[2]) {
			body = slices.Delete(body, 1, 2)
		}
		if line == 0 && l.isHeader(body, known) {
			l.header, names, body = body[0].Line, l.headerCells(body[0]), body[1:]
		} else if i := slices.IndexFunc(l.sample, func(row table.Row) bool { return row.Line == body[0].Line }); line == 0 && i > 0 {
			// A comment just above the data may name the columns.
			if cells := l.headerCells(l.sample[i-1]); l.sample[i-1].Marked && len(cells) == l.typical && namesKnown(cells) >= min(2, len(cells)) {
				l.header, names = l.sample[i-1].Line, cells
			}
		}
	}
	if line > 0 && len(body) > 1 && !l.exact && isUnits(&body[0], &body[1]) {
		body = body[1:]
	}
	if l.first = l.header + 1; len(body) > 0 {
		l.first = body[0].Line
	}
	l.data = slices.DeleteFunc(body, func(row table.Row) bool {
		return l.level == nil && !l.exact && (repeats(&row, names) || l.isRemark(&row))
	})
	l.describe(names)
	for i, caption := range captions[:min(len(captions), len(l.columns))] {
		if c := l.columns[i]; caption != "" {
			if c.caption = caption; !c.known() {
				c.heading = parseHeading(caption)
			}
		}
	}
	if len(l.sample) == 0 && l.level == nil {
		return problemf(l.place, "there is no data in it")
	}
	return err
}

// captionsAt returns the place in the sample of the questions that Qualtrics writes
// below its header, or 0. They stand above its ids, spell out the header's words, or ask Q1 and Q2.
func (l *layout) captionsAt() int {
	for i := 1; i+1 < min(len(l.sample), 5) && l.level == nil && !l.exact; i++ {
		header, row, spelled := &l.sample[i-1], &l.sample[i], 0
		for j, cell := range row.Cells[:min(len(row.Cells), 20)] {
			if name := header.Cell(j); strings.Contains(cell, " ") && !strings.Contains(name, " ") && strings.EqualFold(strings.ReplaceAll(cell, " ", ""), name) {
				spelled++
			} else if stem, _, ok := cutNumber(name); ok && stem == "Q" && strings.Contains(cell, " ") && strings.HasSuffix(cell, "?") {
				spelled++
			}
		}
		if spelled >= 2 || strings.HasPrefix(l.sample[i+1].Cells[0], importID) {
			return i
		}
	}
	return 0
}

// measure finds the commonest extent of a row.
func (l *layout) measure() {
	counts, n := map[int]int{}, 0
	unmarked := slices.ContainsFunc(l.sample, func(row table.Row) bool { return !row.Marked })
	lone := 0
	for _, row := range l.sample {
		if row.Extent() == 1 {
			lone++
		}
	}
	for _, row := range l.sample {
		if row.Marked && unmarked || row.Extent() == 1 && 4*lone < 3*len(l.sample) {
			continue
		}
		e := row.Extent()
		if counts[e], n = counts[e]+1, n+1; counts[e] > counts[l.typical] || counts[e] == counts[l.typical] && (e > l.typical || l.separator == " ") {
			l.typical = e
		}
	}
	l.even = float64(counts[l.typical]) / float64(max(n, 1))
}

// headerCells returns a header's cells, without the mark of a comment.
func (l *layout) headerCells(row table.Row) []string {
	cells := slices.Clone(row.Cells)
	if row.Marked {
		if cells[0] = table.Trim(strings.TrimLeft(cells[0], "#%/")); cells[0] == "" && (l.separator == " " || len(cells) > l.typical) {
			return cells[1:]
		}
	}
	return cells
}

func namesKnown(cells []string) (n int) {
	headings := make([]heading, min(len(cells), 200))
	for i := range headings {
		if headings[i] = parseHeading(cells[i]); headings[i].known() {
			n++
		}
	}
	for _, pair := range letterPairs {
		if slices.ContainsFunc(headings, func(h heading) bool { return h.whole == pair[0] }) &&
			slices.ContainsFunc(headings, func(h heading) bool { return h.whole == pair[1] }) {
			return n + 2
		}
	}
	return n
}

// recurs reports whether any cell of the first row stands in a later one.
func recurs(rows []table.Row) bool {
	own := map[string]bool{}
	for _, cell := range rows[0].Cells {
		own[cell] = cell != ""
	}
	for _, row := range rows[1:] {
		if !slices.Equal(row.Cells, rows[0].Cells) && slices.ContainsFunc(row.Cells, func(cell string) bool { return own[cell] }) {
			return true
		}
	}
	return false
}

// titles counts the rows above the table.
func (l *layout) titles(body []table.Row, known wordSet) int {
	limit := min(len(body)-1, mostTitles)
	for i := range limit {
		row, next := &body[i], &body[i+1]
		first := row.Cells[slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })]
		filled, apart := row.Filled(), next.Line > row.Line+1
		switch {
		case row.Extent() == 1 && next.Cells[0] == "" && next.Filled() > 2 && known == nil && value.IsNumber(first): // a year above a matrix
		case known[first] || !slices.ContainsFunc(row.Cells, func(cell string) bool { return cell != "" && !isValue(cell) }):
			return i
		case l.typical == 1:
			if !isProse(first) && (!apart || parseHeading(first).known()) && (next.Filled() > 1 || !parseHeading(next.Cells[0]).in(idWords)) {
				return i
			}
		case filled == 1:
			if recurs(body[i:]) && !l.headedBelow(body[i+1:]) || next.Extent() == 2 && grows(body[i:]) {
				return i
			}
		case l.separator == " " && row.Extent() > l.typical && l.even > 0.5 && (!recurs(body[i:]) || isProse(strings.Join(row.Cells, " "))):
		case row.Extent() < l.typical-1 && l.even > 0.5 && namesKnown(row.Cells) < filled && !recurs(body[i:]):
		case namesKnown(row.Cells) < min(filled, 2) && l.headedBelow(body[i+1:]) && (apart || row.Extent() < l.typical || filled < next.Filled() || isProse(first) || l.separator == " "):
		case namesKnown(row.Cells) < 2 && namesKnown(next.Cells) > 2 && l.headedBelow(body[i+1:]) && !recurs(body[i:]): // codes above the questions
		default:
			return i
		}
	}
	return max(limit, 0) % mostTitles
}

// headedBelow reports whether one of the next few rows is clearly a header.
func (l *layout) headedBelow(rows []table.Row) bool {
	for i := range min(len(rows)-1, 8) {
		row := &rows[i]
		if n := namesKnown(row.Cells); n >= 2 && 2*n >= row.Filled() && row.Extent() >= l.typical && !recurs(rows[i:]) && !numbered(rows[i:]) {
			return true
		}
	}
	return false
}

// numbered reports whether the first row's names are like the next row's but for
// their numbers, as "bird1, bird2" is like "bird3, bird4".
func numbered(rows []table.Row) bool {
	if len(rows) < 2 {
		return false
	}
	for i, cell := range rows[0].Cells {
		if h, below := parseHeading(cell), parseHeading(rows[1].Cell(i)); h.mark != "" && below.mark != "" && h.word == below.word {
			return true
		}
	}
	return false
}

// grows reports whether each row is one cell longer than the last, as in a triangle.
func grows(rows []table.Row) bool {
	for i := 1; i < len(rows); i++ {
		if rows[i].Extent() != rows[i-1].Extent()+1 {
			return false
		}
	}
	return len(rows) > 2
}

// describe sets up the columns.
func (l *layout) describe(names []string) {
	width, full := len(names), 0
	for _, row := range l.data {
		if row.Extent() > len(names) {
			full++
		}
	}
	if names == nil || 2*full > len(l.data) || full > 0 && l.triangular() {
		for _, row := range l.data {
			width = max(width, row.Extent())
		}
	}
	if names != nil && width == len(names)+1 && l.level == nil {
		// R, and anyone who lines up columns with spaces, leaves out the corner.
		side := newColumn(0, "", l.data)
		sorted, _, _ := side.climb()
		if l.shifted = side.unique() && (sorted || namesKnown(names) < 2 || side.distinct[names[0]] > 0); l.shifted {
			names = append([]string{""}, names...)
		}
	}
	header := table.Row{Cells: names}
	for i := range width {
		l.columns = append(l.columns, newColumn(i, header.Cell(i), l.data))
	}
}
