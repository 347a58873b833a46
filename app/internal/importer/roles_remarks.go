package importer

import (
	"slices"
	"strings"

	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
)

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

const importID = `{"ImportId"`

// isDecoration reports whether a row is a rule, the fence of pasted text,
// Excel's hint at the separator or the ids under a Qualtrics header.
func isDecoration(row *table.Row) bool {
	for _, cell := range row.Cells {
		if cell != "" && cell[0]-'0' <= 9 {
			return false
		}
		if strings.HasPrefix(cell, "```") || strings.HasPrefix(cell, "sep=") || strings.HasPrefix(cell, importID) {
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
	return i >= 0 && (isTotal(row.Cells[i]) && (row.Cell(i+1) == "" || i > 0 && row.Filled() == 2) || row.Filled() == 1 && isProse(row.Cells[i]))
}
