package importer

import (
	"fmt"
	"slices"
	"strings"

	"edgewise/app/internal/importer/value"
)

// unnamedRoles guesses the rest of a list that has no header, and says what it guessed.
func (g guesser) unnamedRoles() {
	source, guessed := g.columns[g.one(Source)], false
	for _, c := range g.free() {
		sorted, least, most := c.climb()
		before, after := c.index < source.index, g.has(Count)
		switch numbers := c.numeric(); {
		case 2*len(c.cells) < len(g.data) && !numbers, c.most(func(cell string) bool { return strings.ContainsAny(cell, "{}") }):
		case numbers && !g.timed() && (least > 1e8 || before && (g.o.Window != "" || sorted && most > 400) ||
			g.o.Window != "" && c == g.free()[len(g.free())-1]):
			c.role = Time
		case before && c.countsRows() && len(c.cells) > 2:
		case before && !g.has(Mode) && !g.timed() && len(c.distinct) <= 50 && (!numbers || len(g.free()) > 1):
			c.role = Mode
		case before && !g.timed():
			c.role = Occasion
		case numbers && !after && !before:
			c.role = Count
		case !numbers && !g.has(Mode) && len(g.free()) == 1 && len(c.distinct) <= 50 && !g.has(Time):
			c.role = Mode
		}
		guessed = true
		if c.role == "" {
			c.role = Ignore
		}
	}
	if !guessed {
		return
	}
	var parts []string
	for _, c := range g.columns {
		if c.role != Ignore {
			parts = append(parts, fmt.Sprintf("%d as the %s", c.index+1, c.role))
		} else if !c.empty() {
			parts = append(parts, fmt.Sprintf("%d not at all", c.index+1))
		}
	}
	g.ask(problemf(g.place, "no header names the columns, so they were read thus: %s", strings.Join(parts, ", ")).try(
		Remedy{Text: "Choose the columns", Flag: "--source, --target, --count, --mode, --occasion, --time"}))
}

// leftoverRoles takes a lone column of numbers as the count, and names the columns that go unused.
func (g guesser) leftoverRoles() {
	asked := len(g.doubts)
	g.inspector().doubtSpareColumns()
	left := slices.DeleteFunc(g.free(), func(c *column) bool {
		return c.empty() || g.shape == Nominations && (c.dated() || c.is(roleWords[Occasion])) || c.in(idWords) || c.name == "" && c.index < g.one(Source) || c.countsRows() && rowNumberWords[c.word]
	})
	if len(left) == 1 && len(g.doubts) == asked && !g.has(Count) && !g.timed() && !g.has(Mode) && g.level == nil && left[0].most(value.IsNumber) && len(g.o.Named[Source]) == 0 {
		c := left[0]
		c.role = Count
		g.ask(problemf(g.place, "the column %s was read as the count", quote(c.title())).try(
			g.assign("That is right", Count, c), g.assign("Leave it out", Ignore, c), g.assign("Read it as the occasion", Occasion, c), g.assign("Read it as the mode", Mode, c)))
		return
	}
	if len(left) > 0 && !g.has(Count) && !g.timed() && g.level == nil && len(g.doubts) == asked {
		g.ask(problemf(g.place, "each row counts as one sighting, and no use was made of %s", some(titles(left))).try(
			Remedy{Text: "Give a column a role", Flag: "--count, --mode, --occasion"}, g.assign("Leave that out", Ignore, left...)))
	}
}
