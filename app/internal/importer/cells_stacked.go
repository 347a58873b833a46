package importer

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
)

// block is one of several matrices in a sheet.
type block struct {
	title string
	// first and last are its lines, with its title.
	first, last int
	header      *table.Row
	// labels are those of its rows. The column label holds them, or is -1.
	labels wordSet
	label  int
	rows   int
	width  int
}

// unstack returns a sheet for each of the matrices that stand one below another in s, or else s.
func unstack(s *sheet, separator string) []*sheet {
	if s.level != nil || s.err != nil {
		return []*sheet{s}
	}
	rows, separator := s.rowsBy(separator)
	blocks := findBlocks(rows)
	if blocks == nil {
		return []*sheet{s}
	}
	held, at := make([][]table.Row, len(blocks)), 0
	if rows(func(row *table.Row) error {
		if row.Line > blocks[at].last && at+1 < len(blocks) {
			if at++; blocks[at].header != nil && blocks[at].header.Line < blocks[at].first {
				held[at] = append(held[at], *blocks[at].header)
			}
		}
		held[at] = append(held[at], row.Clone())
		return nil
	}) != nil {
		return []*sheet{s}
	}
	parts := make([]*sheet, len(blocks))
	for i, b := range blocks {
		part := *s
		if part.name = b.title; b.title == "" || slices.ContainsFunc(blocks, func(c *block) bool { return c != b && c.title == b.title }) {
			part.name = "table " + strconv.Itoa(i+1)
		}
		part.place, part.separator = s.place+", "+quote(part.name), separator
		part.cells = table.Stored(held[i])
		parts[i] = &part
	}
	return parts
}

// findBlocks returns two or more matrices of the same nodes if the rows hold nothing
// else, and otherwise nil. It stops at the first row that no matrix would have.
func findBlocks(rows table.Rows) (blocks []*block) {
	const mostCells = 20_000_000
	var b *block
	title, titleLine, cells := "", 0, 0
	err := rows(func(row *table.Row) error {
		begin := func(header *table.Row, label int) {
			b = &block{title: title, first: cmp.Or(titleLine, row.Line), header: header, label: label, labels: wordSet{}, width: row.Extent()}
			blocks, title, titleLine = append(blocks, b), "", 0
		}
		labelled := b != nil && b.header != nil
		switch cells += len(row.Cells); {
		case cells > mostCells || len(blocks) > MaxSheets || b != nil && b.rows > sampleRows:
			return io.EOF
		case row.Extent() == 0:
			return nil
		case row.Filled() == 1 && (row.Extent() == 1 || !isValue(row.Cells[row.Extent()-1])) && (!labelled || !slices.Contains(b.header.Cells[1:], row.Cells[0])) || row.Marked:
			title, titleLine = strings.Trim(strings.Join(row.Cells, " "), " #%:"), cmp.Or(titleLine, row.Line)
			return nil
		case headsMatrix(row, b):
			header := row.Clone()
			begin(&header, 0)
			b.title, b.last = cmp.Or(b.title, header.Cells[0]), row.Line
			return nil
		case !labelled && (b == nil || row.Line > b.last+1):
			begin(nil, -1)
		}
		if b.header != nil && b.rows == 0 && slices.Contains(b.header.Cells[1:], row.Cell(1)) && !isValue(row.Cell(1)) {
			b.label, b.title = 1, strings.Clone(row.Cells[0]) // The first column says which matrix a row belongs to.
		}
		if name := row.Cell(b.label); b.labels[name] && slices.Contains(b.header.Cells, name) && b.rows > 1 {
			if begin(b.header, b.label); b.label == 1 {
				b.title = strings.Clone(row.Cells[0])
			}
		}
		if b.labels[row.Cell(b.label)] || !onlyValues(row.Cells[min(b.label+1, len(row.Cells)):]) || b.header == nil && (b.rows == b.width || row.Extent() != b.width) {
			return io.EOF
		}
		if b.rows, b.last, title, titleLine = b.rows+1, row.Line, "", 0; b.label >= 0 {
			b.labels[strings.Clone(row.Cell(b.label))] = true
		}
		return nil
	})
	if err != nil || len(blocks) < 2 || slices.ContainsFunc(blocks, func(b *block) bool {
		return b.rows < 2 || b.header == nil && (b.rows != blocks[0].width || b.rows < 3)
	}) {
		return nil
	}
	for name := range blocks[1].labels { // A long table that repeats its header has other rows on each page.
		if blocks[0].labels[name] {
			return blocks
		}
	}
	if b.header != nil {
		return nil
	}
	return blocks
}

// headsMatrix reports whether a row holds the labels of a matrix's columns.
func headsMatrix(row *table.Row, above *block) bool {
	labels := row.Cells[1:row.Extent()]
	switch {
	case len(labels) < 2:
		return false
	case above != nil && above.header != nil && slices.Equal(labels, above.header.Cells[1:above.header.Extent()]) && !above.labels[row.Cells[0]] && !value.IsNumber(row.Cells[0]):
		return true
	case !slices.ContainsFunc(labels, isValue):
		last := parseHeading(labels[len(labels)-1])
		return (!last.known() || last.mark != "") && (above == nil || above.rows > 0)
	}
	return (row.Cells[0] == "" || above == nil && !isValue(row.Cells[0]) && countsUp(labels)) && len(setOf(labels)) == len(labels)
}

func setOf(cells []string) wordSet {
	set := wordSet{}
	for _, cell := range cells {
		set[cell] = true
	}
	return set
}

func onlyValues(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool {
		return cell != "" && !isValue(cell) && !value.Missing(cell) && !value.Dash(cell)
	})
}
