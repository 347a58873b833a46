package importer

import (
	"math"
	"slices"
	"strings"

	"edgewise/app/internal/importer/value"
)

// This file asks of the rows and the columns at the edges of a table of values:
// is one unlike its neighbours? Totals, sampling effort and attributes are no nodes.

// line is a row or a column of a table of values.
type line struct {
	name   string
	values []float64
	// column is nil for a row, which is known by its number in the sheet.
	column *column
	number int
}

// trimMargins takes the margins off a table with labels, and returns the other columns.
func (in inspector) trimMargins(label *column, cells []*column) []*column {
	cells = in.trimAttributes(label, cells)
	rows, columns := in.lines(label, cells)
	columns = in.trimLines("column", columns, rows)
	cells = slices.DeleteFunc(cells, func(c *column) bool { return c.role != "" && c.role != Cells })
	if rows, _ = in.lines(label, cells); in.complete {
		in.trimLines("row", rows, columns)
	}
	return cells
}

// lines returns the values of the sample by row and by column, without the rows that are called totals.
func (in inspector) lines(label *column, cells []*column) (rows, columns []line) {
	for _, c := range cells {
		columns = append(columns, line{name: c.name, column: c})
	}
	for _, row := range in.data {
		own := line{name: row.Cell(label.index), number: row.Line}
		for j, c := range cells {
			v, _ := (&value.Numbers{Mark: '.'}).Read(row.Cell(c.index))
			if own.values = append(own.values, v); !describesMargin(own.name) {
				columns[j].values = append(columns[j].values, v)
			}
		}
		rows = append(rows, own)
	}
	return rows, columns
}

// trimLines takes margins off both ends of the rows or the columns, and returns the rest.
func (in inspector) trimLines(kind string, lines, across []line) []line {
	for len(lines) > 2 {
		last := len(lines) - 1
		if in.isMargin(kind, lines[last], lines[:last], across) {
			lines = lines[:last]
		} else if in.isMargin(kind, lines[0], lines[1:], across) {
			lines = lines[1:]
		} else {
			break
		}
	}
	for _, end := range []int{0, len(lines) - 1} {
		if m := lines[end]; len(lines) > 2 && !in.o.settles(m) && dominates(m, lines) {
			in.ask(problemf(in.place, "the %s %s was read as a node, though each of its values is above all the others beside it", kind, quote(m.name)).try(
				exclude("It is no node, but a total or the effort", m.name), keep(m.name)))
		}
	}
	return lines
}

// settles reports whether the user has said what a line is.
func (o *Options) settles(m line) bool {
	return slices.Contains(o.Keep, m.name) || o.excludes(m.name) || m.column != nil && m.column.pinned
}

// isMargin judges a line at an edge, and sets it aside if it is a margin.
func (in inspector) isMargin(kind string, m line, others, across []line) bool {
	// A node of a square matrix has a twin across. So has a total, but then the twins are sums.
	twin := slices.ContainsFunc(across, func(other line) bool { return other.name == m.name })
	role, why := Attribute, "describes the others"
	switch {
	case slices.Contains(in.o.Keep, m.name) || m.column != nil && m.column.pinned:
		return false
	case sums(m, others) && (slices.Max(m.values) > 1 || slices.Contains(titles(in.having(Ignore)), m.name)): // Ones alone could be sums by chance.
		role, why = Ignore, "holds the sums of the others"
	case !describesMargin(m.name) || twin && !strings.Contains(m.name, " ") && m.column == nil:
		return false
	}
	if m.column != nil {
		m.column.role = role
	} else {
		in.margins[m.number] = role
	}
	if !in.o.settles(m) && !isTotal(m.name) {
		p := problemf(in.place, "the %s %s %s, so it was not read as a node", kind, quote(m.name), why)
		if m.name != "" {
			p = p.try(exclude("That is right", m.name), keep(m.name))
		}
		in.ask(p)
	}
	return true
}

// sums reports whether a line is the sum of two or more others.
func sums(m line, others []line) bool {
	filled, totals := 0, make([]float64, len(m.values))
	for _, other := range others {
		if slices.ContainsFunc(other.values, func(v float64) bool { return v != 0 }) && !describesMargin(other.name) {
			filled++
			for i, v := range other.values {
				totals[i] += v
			}
		}
	}
	if last := len(totals) - 1; last > 1 && m.values[last] == 0 { // The grand total is often left out.
		totals[last] = 0
	}
	return filled > 1 && len(totals) > 1 &&
		slices.EqualFunc(totals, m.values, func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*a })
}

// dominates reports whether a line is above all others at each of more places than chance would explain.
func dominates(m line, lines []line) bool {
	const enough = 6
	below := 0
	for _, other := range lines {
		if slices.EqualFunc(other.values, m.values, func(a, b float64) bool { return a < b }) {
			below++
		}
	}
	return len(m.values) >= enough && below == len(lines)-1
}

// trimAttributes takes the columns that have no row off the edges of a square
// matrix, if their headings or their values are unlike the rest.
func (in inspector) trimAttributes(label *column, cells []*column) []*column {
	rows := rowSpellings(label)
	square := slices.DeleteFunc(slices.Clone(cells), func(c *column) bool { return !rows.names(c.name) })
	if in.shape != "" && in.shape != Matrix || len(square) < max(2, len(in.data)*4/5) || in.triangular() {
		return cells
	}
	most := 0.0
	for _, c := range square {
		_, _, own := c.climb()
		most = max(most, own)
	}
	var extra []*column
	for _, c := range cells {
		_, _, own := c.climb()
		edge := c.index < square[0].index || c.index > square[len(square)-1].index
		if edge && !c.pinned && c.name != "" && len(cells)-len(extra) > len(in.data) && !slices.Contains(in.o.Keep, c.name) && (own > most || c.known() || c.in(traitWords)) {
			c.role, extra = Attribute, append(extra, c)
		}
	}
	if len(extra) > 0 {
		in.ask(problemf(in.place, "%s has no row and is unlike the other columns, so it was read as an attribute", some(titles(extra))).try(
			in.assign("That is right", Attribute, extra...), keep(titles(extra)...)))
	}
	return slices.DeleteFunc(cells, func(c *column) bool { return c.role == Attribute })
}
