package importer

import (
	"slices"
	"strconv"

	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
)

// isHeader judges the first row.
func (l *layout) isHeader(body []table.Row, known wordSet) bool {
	row, below := &body[0], body[1:]
	names, returns := namesKnown(row.Cells), recurs(body)
	switch {
	case known[row.Cells[0]]:
		return false
	case labelsColumns(row, below) || numbersColumns(row, below) || numbersRows(row, below):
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
		l.ask(problemf(l.at(line), "%s was taken as the header", some(row.Cells)).try(noHeader))
		return true
	}
	l.ask(problemf(l.at(line), "%s was read as data", some(row.Cells)).try(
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

// numbersColumns reports whether a row runs 0, 1, 2… or 1, 2, 3… above a table without row labels.
func numbersColumns(row *table.Row, below []table.Row) bool {
	first, ok := value.Whole(row.Cells[0])
	hollow := len(below) == len(row.Cells)
	for i, cell := range row.Cells {
		ok = ok && cell == strconv.Itoa(int(first)+i)
		hollow = hollow && below[i].Cell(i) == "0"
	}
	even := !slices.ContainsFunc(below, func(other table.Row) bool { return len(other.Cells) != len(row.Cells) })
	return ok && first <= 1 && even && (len(row.Cells) > 5 && len(below) > 1 || len(row.Cells) > 2 && hollow)
}

// numbersRows reports whether a row has headings in words, and then a number for each row below.
func numbersRows(row *table.Row, below []table.Row) bool {
	start := row.Extent() - len(below)
	return len(below) > 2 && start > 0 && namesKnown(row.Cells[:start]) > 0 && value.IsNumber(row.Cells[start]) && countsUp(row.Cells[start:row.Extent()])
}
