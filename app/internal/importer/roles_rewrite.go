package importer

import (
	"maps"
	"slices"
	"strings"

	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
)

// rewrite changes every row of data, in the sample and whenever the rows are
// read. Each pass gets a function of its own from start.
func (l *layout) rewrite(start func() func(*table.Row)) {
	change, rows := start(), l.rows
	for i := range l.data {
		l.data[i].Cells = append(l.data[i].Cells, make([]string, max(0, len(l.columns)-len(l.data[i].Cells)))...)
		change(&l.data[i])
	}
	for _, c := range l.columns {
		c.sample(l.data)
	}
	l.rows = func(visit func(*table.Row) error) error {
		var own table.Row
		change, names := start(), l.names()
		return rows(func(row *table.Row) error {
			if row.Line < l.first || row.Extent() == 0 || l.isComment(row) || l.isRemark(row) || repeats(row, names) {
				return visit(row)
			}
			own.Line, own.Cells = row.Line, append(own.Cells[:0], row.Cells...)
			own.Cells = append(own.Cells, make([]string, max(0, len(l.columns)-len(own.Cells)))...)
			change(&own)
			return visit(&own)
		})
	}
}

// fillDown gives each empty cell of some columns the value above it.
func (l *layout) fillDown(names []string) error {
	var at []int
	for _, name := range names {
		if name == None {
			return nil
		}
		c, err := l.column(name)
		if err != nil {
			return err
		}
		at = append(at, c.index)
	}
	if len(at) > 0 {
		l.rewrite(func() func(*table.Row) {
			above := make([]string, len(at))
			return func(row *table.Row) {
				for i, at := range at {
					if row.Cells[at] == "" {
						row.Cells[at] = above[i]
					} else {
						above[i] = strings.Clone(row.Cells[at])
					}
				}
			}
		})
	}
	return nil
}

// readAnswers has 1 and 0 stand for the two answers of some columns, if one of them is a no in words.
func (l *layout) readAnswers(columns ...*column) {
	if yes, no := twoAnswers(columns...); no != "" {
		l.recode(columns, map[string]string{yes: "1", no: "0"})
	}
}

// readAbsences has a yes stand for 0 and a no for 1, in a column that says who was absent.
func (l *layout) readAbsences(c *column) {
	codes := map[string]string{"": "1"}
	for cell := range c.distinct {
		if v, ok := value.Truth(cell); cell == "1" || v == 1 {
			codes[cell] = "0"
		} else if cell == "0" || ok {
			codes[cell] = "1"
		}
	}
	l.recode([]*column{c}, codes)
}

func (l *layout) recode(columns []*column, codes map[string]string) {
	l.rewrite(func() func(*table.Row) {
		return func(row *table.Row) {
			for _, c := range columns {
				if code, ok := codes[row.Cells[c.index]]; ok {
					row.Cells[c.index] = code
				}
			}
		}
	})
}

// twoAnswers returns the yes and the no of columns that hold only such a pair as
// "seen" and "not seen", or P and A. For other columns it returns "" twice.
func twoAnswers(columns ...*column) (yes, no string) {
	answers := slices.DeleteFunc(slices.Collect(maps.Keys(answersIn(columns))), value.Missing)
	if len(answers) == 2 && !slices.ContainsFunc(answers, value.IsNumber) {
		for i, no := range answers {
			if yes := answers[1-i]; !isValue(yes) && (denies(no) && !denies(yes) || strings.EqualFold(yes+no, "pa")) {
				return yes, no
			}
		}
	}
	return "", ""
}

// joinNames makes one name of a genus and its epithet, or of a first name and its surname.
func (l *layout) joinNames() {
	for _, c := range l.columns {
		rest := l.restOfName(c)
		if c.role == "" && rest != nil {
			if c.role = Prefix; slices.ContainsFunc(l.data, func(row table.Row) bool { return strings.HasPrefix(row.Cell(rest.index), row.Cell(c.index)+" ") }) {
				c.role = Ignore // The names are whole already.
			}
		}
		if c.role != Prefix || rest == nil && c.index+1 == len(l.columns) {
			continue
		}
		if rest == nil {
			rest = l.columns[c.index+1]
		}
		l.rewrite(func() func(*table.Row) {
			return func(row *table.Row) {
				row.Cells[rest.index] = table.Trim(row.Cells[c.index] + " " + row.Cells[rest.index])
			}
		})
	}
}

// nameParts are the words that head the first part of a name, and those that head its rest.
var nameParts = [][2][]string{
	{{"genus", "gen", "gattung", "genre", "genero", "género", "gênero"}, {"species", "epithet", "spp", "sp", "art", "espèce", "especie", "espécie", ""}},
	{{"firstname", "givenname", "forename"}, {"lastname", "surname", "familyname"}},
}

// restOfName returns the column whose heading is that of c but for the part of a name that it says it holds.
func (l *layout) restOfName(c *column) *column {
	for _, parts := range nameParts {
		for _, first := range parts[0] {
			before, after, found := strings.Cut(c.whole, first)
			if !found || len(first) == 3 && !slices.Contains(tokens(c.name), first) {
				continue
			}
			for _, rest := range parts[1] {
				if i := slices.IndexFunc(l.columns, func(d *column) bool {
					return d.texts > 0 && d.whole != "" && (d.whole == before+rest+after || d.whole == rest && d.index == c.index+1)
				}); i >= 0 {
					return l.columns[i]
				}
			}
		}
	}
	return nil
}
