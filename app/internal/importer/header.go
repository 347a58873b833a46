package importer

import (
	"slices"
	"strconv"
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
	var names []string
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
	if len(l.sample) == 0 && l.level == nil {
		return problemf(l.place, "there is no data in it")
	}
	return err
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

// isComment tells a comment from a row that starts with a name such as #rstats.
func (l *layout) isComment(row *table.Row) bool {
	if l.exact || !row.Marked {
		return !l.exact && isDecoration(row)
	}
	rest := strings.TrimLeft(row.Cells[0], "#%/")
	switch {
	case slices.Contains(spreadsheetErrors, row.Cells[0]):
		return false
	case rest == "": // A lone # heads a column of row numbers.
		return l.separator == " " || row.Cells[0] != "#" || row.Extent() < max(l.typical, 2)
	case rest[0] == ' ' || row.Extent() != l.typical:
		return true
	}
	last := &l.sample[len(l.sample)-1]
	return value.IsNumber(last.Cells[0]) && (l.separator == " " || value.IsNumber(rest) || row.Line > l.sample[0].Line)
}

var spreadsheetErrors = []string{"#N/A", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!"}

// isDecoration reports whether a row is a rule, the fence of pasted text or
// Excel's hint at the separator.
func isDecoration(row *table.Row) bool {
	for _, cell := range row.Cells {
		if cell != "" && cell[0]-'0' <= 9 {
			return false
		}
		if strings.HasPrefix(cell, "```") || strings.HasPrefix(cell, "sep=") {
			return true
		}
		if cell != "" && (len(cell) < 3 || cell[0] > '=' && cell[0] != '_' || strings.Trim(cell, "-=:+_*| ") != "") {
			return false
		}
	}
	return true
}

// isUnits reports whether the row below a header holds only dashes, and words in brackets.
func isUnits(row, next *table.Row) bool {
	plain := func(cell string) bool { return cell != "" && !value.Dash(cell) && cell[0] != '(' && cell[0] != '[' }
	return !slices.ContainsFunc(row.Cells, plain) && plain(next.Cells[0]) && !isValue(next.Cells[0])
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

// isHeader judges the first row.
func (l *layout) isHeader(body []table.Row, known wordSet) bool {
	row, below := &body[0], body[1:]
	names, returns := namesKnown(row.Cells), recurs(body)
	switch {
	case known[row.Cells[0]]:
		return false
	case labelsColumns(row, below):
		return true
	case names >= 1 && !returns && !numbered(body) && (names > 1 || !slices.ContainsFunc(row.Cells, value.IsNumber)):
		return true
	}
	words, values := 0, 0
	for i, cell := range row.Cells[:min(len(row.Cells), 200)] {
		if cell == "" || value.Missing(cell) || value.Dash(cell) {
			continue
		}
		c := newColumn(i, "", below[:min(len(below), 200)])
		switch {
		case value.IsNumber(cell) || value.IsDate(cell):
			values++
		case c.distinct[cell] == 0 && (c.numbers > c.texts && c.most(value.IsNumber) || c.dated() || !isValue(cell) && c.numbers > 0 && c.texts == 0):
			words++
		}
	}
	switch {
	case words > 0:
		return words >= values
	case values > 0 || returns && (names < 2 || len(row.Cells[0]) == 1) || numbered(body):
		return false
	case names >= 2 && names == row.Filled():
		return true
	case returns || len(below) == 0 || grows(body):
		return false
	case known != nil: // a node list, whose ids appear once each
		found := 0
		for _, other := range below {
			if slices.ContainsFunc(other.Cells, known.has) {
				found++
			}
		}
		return !slices.ContainsFunc(row.Cells, known.has) && found > 0 && (found == len(below) && len(below) > 2 && row.Filled() > 1 || oddOneOut(body))
	}
	// Nothing but names, none of which recurs: judge by how usual that is below.
	line := row.Line
	if oddOneOut(body) {
		l.doubts = append(l.doubts, problemf(l.at(line), "%s was taken as the header", some(row.Cells)).try(noHeader))
		return true
	}
	l.doubts = append(l.doubts, problemf(l.at(line), "%s was read as data", some(row.Cells)).try(
		Remedy{"Read that row as the header", "--header " + strconv.Itoa(line), func(o *Options) { o.Header = line }}))
	return false
}

// oddOneOut reports whether nearly all the later rows share a cell with another.
func oddOneOut(body []table.Row) bool {
	counts := map[string]int{}
	for _, row := range body {
		for _, cell := range row.Cells {
			counts[cell]++
		}
	}
	lonely := 0
	for _, row := range body[1:] {
		if !slices.ContainsFunc(row.Cells, func(cell string) bool { return cell != "" && counts[cell] > 1 }) {
			lonely++
		}
	}
	return len(body) > 3 && 20*lonely < len(body)
}

// labelsColumns reports whether a row holds the column labels of a table of
// values, even though they may be numbers.
func labelsColumns(row *table.Row, below []table.Row) bool {
	if len(below) < 2 || row.Filled() < 2 {
		return false
	}
	start := slices.IndexFunc(below[0].Cells, func(cell string) bool { return cell != "" })
	side, top := newColumn(start, "", below), map[string]bool{}
	for i, cell := range row.Cells {
		if cell != "" && (i > start || len(row.Cells) < len(below[0].Cells)) {
			if top[cell] {
				return false
			}
			top[cell] = true
		}
	}
	matched := 0
	for cell := range top {
		matched += min(side.distinct[cell], 1)
	}
	if !side.unique() || len(side.cells) < len(below) || !newColumn(start+1, "", below).numeric() {
		return false
	}
	corner := row.Cell(start)
	return corner == "" && len(top) >= 2 || len(top) > 2 && matched == min(len(top), len(below)) && (len(top) >= len(below)) &&
		(side.distinct[corner] == 0 || len(row.Cells) < len(below[0].Cells)) ||
		!isValue(corner) && (len(top) > 3 && side.numeric() || len(top) > 1 && parseHeading(corner).known()) && !numbered([]table.Row{*row, below[0]})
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

// repeats reports whether a row is the header again, as in files that were joined.
func repeats(row *table.Row, names []string) bool {
	if len(names) < 2 || len(row.Cells) < 2 || row.Cells[1] != names[1] || row.Cells[0] != names[0] {
		return false
	}
	header := table.Row{Cells: names}
	return slices.Equal(row.Cells[:row.Extent()], names[:header.Extent()]) && !value.IsNumber(names[1])
}

// isRemark reports whether a row is a total or a remark, rather than data.
func (l *layout) isRemark(row *table.Row) bool {
	if len(row.Cells) > 1 && row.Cells[0] != "" && row.Cells[1] != "" || l.typical == 1 && l.known != nil || l.exact || l.known[row.Cells[0]] {
		return false
	}
	i := slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })
	return i >= 0 && (isTotal(row.Cells[i]) && row.Cell(i+1) == "" || row.Filled() == 1 && isProse(row.Cells[i]))
}
