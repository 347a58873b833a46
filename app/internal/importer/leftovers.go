package importer

import (
	"fmt"
	"slices"
	"strings"

	"edgewise/app/internal/importer/value"
)

// unnamedRoles guesses the rest of a list that has no header, and says what it guessed.
func (l *layout) unnamedRoles(o *Options) {
	source, guessed := l.columns[l.one(Source)], false
	for _, c := range l.free() {
		sorted, least, most := c.climb()
		before, after := c.index < source.index, l.has(Count)
		switch numbers := c.numeric(); {
		case 2*len(c.cells) < len(l.data) && !numbers, c.most(func(cell string) bool { return strings.ContainsAny(cell, "{}") }):
		case numbers && !l.timed() && (least > 1e8 || before && (o.Window != "" || sorted && most > 400) ||
			o.Window != "" && c == l.free()[len(l.free())-1]):
			c.role = Time
		case before && c.countsRows() && len(c.cells) > 2:
		case before && !l.has(Mode) && !l.timed() && len(c.distinct) <= 50 && (!numbers || len(l.free()) > 1):
			c.role = Mode
		case before && !l.timed():
			c.role = Occasion
		case numbers && !after && !before:
			c.role = Count
		case !numbers && !l.has(Mode) && len(l.free()) == 1 && len(c.distinct) <= 50 && !l.has(Time):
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
	for _, c := range l.columns {
		if c.role != Ignore {
			parts = append(parts, fmt.Sprintf("%d as the %s", c.index+1, c.role))
		} else if !c.empty() {
			parts = append(parts, fmt.Sprintf("%d not at all", c.index+1))
		}
	}
	l.ask(problemf(l.place, "no header names the columns, so they were read thus: %s", strings.Join(parts, ", ")).try(
		Remedy{Text: "Choose the columns", Flag: "--source, --target, --count, --mode, --occasion, --time"}))
}

// leftoverRoles takes a lone column of numbers as the count, and names the columns that go unused.
func (l *layout) leftoverRoles(o *Options) {
	asked := len(l.doubts)
	l.doubtSpareColumns(o)
	left := slices.DeleteFunc(l.free(), func(c *column) bool {
		return c.empty() || l.shape == Nominations && c.dated() || c.in(idWords) || c.name == "" && c.index < l.one(Source) || c.countsRows() && rowNumberWords[c.word]
	})
	if len(left) == 1 && len(l.doubts) == asked && !l.has(Count) && !l.timed() && !l.has(Mode) && l.level == nil && left[0].most(value.IsNumber) && len(o.Named[Source]) == 0 {
		c := left[0]
		c.role = Count
		l.ask(problemf(l.place, "the column %s was read as the count", quote(c.title())).try(
			l.assign("That is right", Count, c), l.assign("Leave it out", Ignore, c), l.assign("Read it as the occasion", Occasion, c), l.assign("Read it as the mode", Mode, c)))
		return
	}
	if len(left) > 0 && !l.has(Count) && !l.timed() && l.level == nil && len(l.doubts) == asked {
		l.ask(problemf(l.place, "each row counts as one sighting, and no use was made of %s", some(titles(left))).try(
			Remedy{Text: "Give a column a role", Flag: "--count, --mode, --occasion"}, l.assign("Leave that out", Ignore, left...)))
	}
}
