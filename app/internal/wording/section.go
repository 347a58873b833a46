// Package wording says a result in words and numbers: what was found, with as many
// digits as a reader can use, and how far it can be relied on. The window, the figures,
// the report, summary.json and the command line all take their sentences from it.
package wording

import (
	"math"
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
)

// Section is the answer to one question about a result. All of it is plain text.
type Section struct {
	Title, Verdict string
	// Figure names the kind of figure that goes with it, if there is one.
	Figure string
	Table  Table
	Notes  []string
}

// Table is rows of text, with or without a header.
type Table struct {
	Header []string
	// Numeric marks the columns that hold numbers.
	Numeric []bool
	Rows    [][]string
}

// NewTable takes the titles of the columns; those of numbers start with "#".
func NewTable(titles ...string) (t Table) {
	for _, title := range titles {
		title, numeric := strings.CutPrefix(title, "#")
		t.Header, t.Numeric = append(t.Header, title), append(t.Numeric, numeric)
	}
	return t
}

// Right reports whether a column holds numbers, which align on the right.
func (t *Table) Right(column int) bool { return column < len(t.Numeric) && t.Numeric[column] }

// Add appends a row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

// Sections returns those that the result has the makings of.
func Sections(ds *dataset.Dataset, res *result.Result) []Section {
	all := []Section{Intervals(res, Bootstrap), Fit(ds, res), Baselines(res), differences(ds, res), Advice(ds, res), Comparison(res.Trust.Comparison)}
	return slices.DeleteFunc(all, func(s Section) bool { return s.Verdict == "" })
}

// about writes a count that is itself an estimate.
func about(x float64) string {
	if x >= 1000 {
		unit := math.Pow10(int(math.Log10(x)) - 2)
		x = math.Round(x/unit) * unit
	}
	if x > 0.05 && x < 9.95 {
		return Fixed(x, 1)
	}
	return Fixed(x, 0)
}

func list(items []string) string { return prose.List(items, 6) }
