package importer

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"edgewise/app/internal/importer/table"
)

// rosterEnds recognises a question that has a column for each person, who is
// named at the end of its heading. Google Forms writes "Who helps you? [Ann]",
// Qualtrics "Who helps you? - Ann", and REDCap "help___ann" or "Help (choice=Ann)".
// The respondents are in the column whose names end the most headings.
func (g guesser) rosterEnds() bool {
	const mostColumns, mostCandidates = 20_000, 40
	if g.header == NoHeader || len(g.columns) > mostColumns || g.shape != "" && g.shape != Nominations && g.shape != Matrix {
		return false
	}
	stems := map[string][]string{} // the beginnings of the headings that have each ending
	for _, c := range g.columns {
		text, boundary := strings.TrimSuffix(c.wording(), "?"), false
		for i, r := range text {
			plain := unicode.IsLetter(r) || unicode.IsDigit(r)
			if plain && boundary {
				ending := looks(unbracket(text[:i], text[i:]))
				stems[ending] = append(stems[ending], text[:i])
			}
			boundary = !plain
		}
	}
	var source *column
	var asked map[*column][2]string
	best := 0
	for _, c := range g.columns[:min(len(g.columns), mostCandidates)] {
		if c.role == Source || !g.has(Source) && (c.role == "" || c.role == Label) {
			// Of two columns that serve alike, the first is usually the number of the record.
			if found, matches := g.rosterOf(c, stems); matches > 0 && (matches > best || matches == best && !source.in(egoWords)) {
				source, asked, best = c, found, matches
			}
		}
	}
	if source == nil {
		return false
	}
	for c, parts := range asked {
		if g.shape == Matrix {
			c.name = parts[1]
		} else if c.role == "" || c.role == Target {
			c.role, c.asks, c.person = Target, parts[0], parts[1]
		}
	}
	if g.shape == Matrix {
		return false
	}
	source.role, g.shape = Source, Nominations
	return true
}

// unbracket takes off the bracket that closes one which the stem opens.
func unbracket(stem, ending string) string {
	if strings.Count(stem, "[")+strings.Count(stem, "(") > strings.Count(stem, "]")+strings.Count(stem, ")") {
		return strings.TrimRight(ending[:len(ending)-1], " ") + strings.Trim(ending[len(ending)-1:], "])")
	}
	return ending
}

// rosterOf returns the question and the person of each column that asks about
// the people of a column, and how many of these are among them.
func (g guesser) rosterOf(people *column, stems map[string][]string) (asked map[*column][2]string, matches int) {
	spelling, counts := map[string]string{}, map[string]int{}
	for _, cell := range people.cells {
		if key := looks(cell); spelling[key] == "" {
			spelling[key] = cell
			for _, stem := range stems[key] {
				counts[stem]++
			}
		}
	}
	asked = map[*column][2]string{}
	for stem, count := range counts {
		if count < 2 {
			continue
		}
		columns := slices.DeleteFunc(slices.Clone(g.columns), func(c *column) bool {
			return c == people || len(c.wording()) <= len(stem) || !strings.HasPrefix(c.wording(), stem)
		})
		// "friend 1" and "flock 1" end in numbers too, and "animal A" in a letter.
		numbered := people.texts == 0 || len(columns) == 2 && columns[0].mark != ""
		marked := strings.HasSuffix(stem, "___") || strings.ContainsAny(stem[len(stem)-1:], "[=") || people.in(egoWords) || strings.HasSuffix(stem, " - ")
		if 2*count < min(len(columns), len(spelling)) || numbered && (!marked || len(answersIn(columns)) > 2 && !strings.Contains(stem, " ")) {
			continue
		}
		matches += count
		for _, c := range columns {
			name := unbracket(stem, cmp.Or(strings.TrimSuffix(c.wording()[len(stem):], "?"), "?"))
			asked[c] = [2]string{strings.TrimRight(strings.TrimSuffix(stem, "choice="), " -–:_.[("), cmp.Or(spelling[looks(name)], name)}
		}
	}
	return asked, matches
}

// answersIn returns the distinct cells of some columns.
func answersIn(columns []*column) wordSet {
	answers := wordSet{}
	for _, c := range columns {
		for cell := range c.distinct {
			answers[cell] = true
		}
	}
	return answers
}

// readTicks has a roster say yes where a cell repeats its person's name, or
// holds the one word that its question uses, such as "Friend".
func (g guesser) readTicks() {
	questions := map[string][]*column{}
	for _, c := range g.having(Target) {
		questions[c.asks] = append(questions[c.asks], c)
	}
	ticks := map[*column]string{}
	for _, columns := range questions {
		if g.o.Values != Categories {
			g.readAnswers(columns...)
		}
		answers := answersIn(columns)
		for _, c := range columns {
			if ticks[c] = c.person; len(answers) == 1 && c.texts > 0 {
				ticks[c] = c.cells[0]
			}
		}
	}
	g.rewrite(func() func(*table.Row) {
		return func(row *table.Row) {
			for c, tick := range ticks {
				if cell := row.Cells[c.index]; !isValue(tick) && strings.EqualFold(cell, tick) || cell == tick && c.numbers == c.distinct[tick] && tick != "0" {
					row.Cells[c.index] = "1"
				}
			}
		}
	})
}
