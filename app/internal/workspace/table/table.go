// Package table presents a result as rows and columns that can be sorted,
// filtered and copied, without making text of a cell until it is asked for.
package table

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/csvtext"
)

// Column gives the cells of a column by row.
type Column struct {
	Title string
	Text  func(row int) string
	// Number is nil in a column of words.
	Number func(row int) float64
	// Share says that the numbers run from 0 to 1.
	Share bool
	// Ranked names the node value that it shows, if that has intervals.
	Ranked string
	// parts follow it in a copy.
	parts []Column
	// rank prepares the order of a column of words.
	rank func() func(row int) float64
}

// Subset is a part of a table that can be shown alone.
type Subset struct {
	Title string
	has   func(row int) bool
}

// Table is a set of rows, which does not change. It is safe for concurrent use.
type Table struct {
	Columns []Column
	Len     int
	// Subsets starts with the whole table.
	Subsets []Subset
	// Default is the order in which to show it first.
	Default Query
	// match prepares the test of whether a row mentions a lower-case word.
	match func(word string) func(row int) bool
}

// Query picks rows and their order.
type Query struct {
	// Filter keeps the rows that mention each of its words, in any case.
	Filter     string
	Subset     int
	Sort       int
	Descending bool
}

// Rows answers a query. Equal rows keep their order, and undefined values come last.
func (t *Table) Rows(ctx context.Context, q Query) ([]int32, error) {
	var tests []func(int) bool
	if has := t.Subsets[q.Subset].has; has != nil {
		tests = append(tests, has)
	}
	for word := range strings.FieldsSeq(strings.ToLower(q.Filter)) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		tests = append(tests, t.match(word))
	}
	key := t.Columns[q.Sort].Number
	if key == nil {
		key = t.Columns[q.Sort].rank()
	}
	type keyed struct {
		key float64
		row int32
	}
	var kept []keyed
	for row := range t.Len {
		if slices.ContainsFunc(tests, func(passes func(int) bool) bool { return !passes(row) }) {
			continue
		}
		k := key(row)
		if math.IsNaN(k) {
			k = math.Inf(1)
		} else if q.Descending {
			k = -k
		}
		kept = append(kept, keyed{k, int32(row)})
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	slices.SortFunc(kept, func(a, b keyed) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return int(a.row - b.row)
	})
	rows := make([]int32, len(kept))
	for i, k := range kept {
		rows[i] = k.row
	}
	return rows, nil
}

// Copy returns the rows under their header as a spreadsheet takes them: with
// tabs between the cells, every digit of the numbers, and no text that would run
// as a formula.
func (t *Table) Copy(rows []int32) string {
	var columns []Column
	for _, c := range t.Columns {
		columns = append(append(columns, c), c.parts...)
	}
	var b []byte
	for _, c := range columns {
		b = append(appendText(b, c.Title), '\t')
	}
	b[len(b)-1] = '\n'
	for _, row := range rows {
		for _, c := range columns {
			if c.Number == nil {
				b = appendText(b, c.Text(int(row)))
			} else if x := c.Number(int(row)); !math.IsNaN(x) {
				b = strconv.AppendFloat(b, x, 'g', -1, 64)
			}
			b = append(b, '\t')
		}
		b[len(b)-1] = '\n'
	}
	return string(b)
}

func appendText(b []byte, s string) []byte {
	if strings.ContainsAny(s, "\"\t\r\n") {
		return csvtext.AppendField(b, s)
	}
	return append(b, csvtext.Guard(s)...)
}
