package importer

import (
	"slices"
	"strings"

	"edgewise/app/internal/importer/value"
)

// spellings gives a row's label for each way in which a column may spell it.
type spellings map[string]string

func rowSpellings(label *column) spellings { return spellingsOf(label.cells) }

func spellingsOf(rows []string) spellings {
	s := spellings{}
	for _, label := range rows {
		s[strings.ToLower(clean(label))], s[strings.ToLower(rName(label))] = label, label
	}
	return s
}

func (s spellings) of(column string) string  { return s[strings.ToLower(clean(column))] }
func (s spellings) names(column string) bool { return s.of(column) != "" }

// rName is a label as R rewrites it for a column: "12" becomes X12, and "Ann Lee" Ann.Lee.
func rName(label string) string {
	if label != "" && label[0]-'0' <= 9 {
		label = "X" + label
	}
	return rPunctuation.Replace(label)
}

var rPunctuation = strings.NewReplacer(" ", ".", "-", ".", "'", ".", "(", ".", ")", ".", "/", ".", ",", ".")

// labelsShared counts the columns that are named like a row.
func labelsShared(label *column, cells []*column) (n int) {
	rows := rowSpellings(label)
	for _, c := range cells {
		if rows.names(c.name) {
			n++
		}
	}
	return n
}

// cutNumber parts a name such as V12 into its stem and its number.
func cutNumber(name string) (stem string, number int64, ok bool) {
	stem = strings.TrimRight(name, "0123456789")
	number, ok = value.Whole(name[len(stem):])
	return stem, number, ok
}

// countsUp reports whether labels only number their places, as 1, 2, 3 or V1, V2, V3 do.
func countsUp(labels []string) bool {
	if len(labels) < 2 {
		return false
	}
	stem, first, _ := cutNumber(labels[0])
	for i, label := range labels {
		if own, n, ok := cutNumber(label); !ok || own != stem || n != first+int64(i) {
			return false
		}
	}
	return first <= 1
}

// alignLabels gives the columns of a square matrix the spellings of their rows.
// Where the two sets of labels almost agree, it says which were taken for one.
func alignLabels(g *grid, o *Options, report *Report) {
	rows, columns := slices.Clone(g.labels[0]), slices.Clone(g.labels[1])
	g.labels = [2][]string{rows, columns}
	// unmatched returns the places of the labels of one side that the other lacks.
	unmatched := func(own, other []string) (places []int) {
		has := wordSet{}
		for _, label := range other {
			has[clean(label)] = true
		}
		for i, label := range own {
			if !has[clean(label)] {
				places = append(places, i)
			}
		}
		return places
	}
	loose := spellingsOf(picked(rows, unmatched(rows, columns)))
	for _, j := range unmatched(columns, rows) {
		if loose.names(columns[j]) {
			columns[j] = loose.of(columns[j])
			report.notef("Columns were matched to rows whose labels differ in case or punctuation.")
		}
	}
	rowsLeft, columnsLeft := unmatched(rows, columns), unmatched(columns, rows)
	square := len(rows) == len(columns)
	switch {
	case len(rowsLeft)+len(columnsLeft) == 0 || o.Spelling == Exact || g.isTrimmedTriangle():
		return
	case square && (countsUp(columns) || countsUp(rows) && len(rowsLeft) == len(rows)):
		if countsUp(columns) {
			copy(columns, rows)
		} else {
			copy(rows, columns)
		}
		report.notef("One side's labels only count its places, so the columns were taken in the order of the rows.")
		return
	}
	var twins []string
	inOrder := square && slices.Equal(rowsLeft, columnsLeft)
	rowsLeft = slices.DeleteFunc(rowsLeft, func(i int) bool {
		k := slices.IndexFunc(columnsLeft, func(j int) bool {
			return inOrder && i == j || !inOrder && len(columnsLeft) < 100 && misspelt(rows[i], columns[j])
		})
		if k >= 0 {
			twins = append(twins, quote(rows[i])+" and "+quote(columns[columnsLeft[k]]))
			columns[columnsLeft[k]] = rows[i]
			columnsLeft = slices.Delete(columnsLeft, k, k+1)
		}
		return k >= 0
	})
	if len(twins) > 0 && o.Spelling == "" {
		report.warn(problemf(g.place, "a row and a column whose labels differ were read as one node, spelled as the row is: %s", several(twins)).try(
			withSpelling("That is right", Loose), withSpelling("They are different nodes", Exact)))
	}
	lone := picked(rows, rowsLeft)
	if o.Direction != Directed && o.Direction != Reports || len(lone) > 0 { // In a survey, a column alone is a non-respondent.
		lone = append(lone, picked(columns, columnsLeft)...)
	}
	if lone = slices.DeleteFunc(lone, func(name string) bool { return slices.Contains(o.Keep, name) }); len(lone) > 0 {
		report.warn(problemf(g.place, "only a row or only a column has the label %s, which was read as a node", some(lone)).try(
			exclude("Leave that out", lone...), keep(lone...)))
	}
}

// isTrimmedTriangle reports whether the table is a triangle without its empty row and column.
func (g *grid) isTrimmedTriangle() bool {
	rows, columns, n := g.labels[0], g.labels[1], len(g.labels[0])
	filled := func(side int32) bool {
		return slices.ContainsFunc(g.cells, func(c cell) bool { return c.count > 0 && side*(c.column-c.row) > 0 })
	}
	return n == len(columns) && n > 1 && (slices.Equal(rows[:n-1], columns[1:]) && !filled(1) || slices.Equal(rows[1:], columns[:n-1]) && !filled(-1))
}

// misspelt reports whether two words differ only in a short stretch, as a slip of the keys makes them.
func misspelt(a, b string) bool {
	x, y := []rune(looks(a)), []rune(looks(b))
	longer := max(len(x), len(y))
	for len(x) > 0 && len(y) > 0 && x[0] == y[0] {
		x, y = x[1:], y[1:]
	}
	for len(x) > 0 && len(y) > 0 && x[len(x)-1] == y[len(y)-1] {
		x, y = x[:len(x)-1], y[:len(y)-1]
	}
	return max(len(x), len(y)) <= min(2, longer/3) && !strings.ContainsAny(string(x)+string(y), "0123456789")
}
