package importer

import (
	"fmt"
	"slices"
	"strings"

	"edgewise/app/internal/importer/value"
)

// otherRoles gives roles to the columns of a list that do not hold nodes.
func (l *layout) otherRoles(o *Options) {
	give := func(role Role, c *column) {
		if c != nil && !l.has(role) && (!c.empty() || len(l.data) == 0) {
			c.role = role
		}
	}
	for _, c := range l.free() {
		if !c.empty() && c.most(func(cell string) bool { _, ok := directedness(cell); return ok }) && (!c.numeric() || c.whole == "directed") {
			give(Kind, c)
		}
	}
	wide := len(l.with(Target)) > 1 || len(l.with(Member)) > 1
	l.timeRoles(o, wide)
	if l.shape != Sightings {
		give(Reporter, l.named(roleWords[Reporter], egoWords))
		give(Trials, l.named(trialWords, effortWords))
	}
	if !wide {
		give(Category, l.named(roleWords[Category]))
		// A count is better than a weight, and a heading that says so outright is best.
		for _, s := range []wordSet{words("count"), countWords, weightWords} {
			for _, c := range l.free() {
				if c.in(s) && (c.numeric() || c.whole == "count" || o.Values == Categories) && (l.shape != Sightings || c.whole == "count") {
					give(Count, c)
				} else if c.whole == "sign" {
					give(Category, c)
				}
			}
		}
	}
	if l.shape != Sightings {
		give(Mode, l.named(words("mode"), roleWords[Mode]))
	}
	switch source := l.one(Source); {
	case source < 0 || !l.has(Target):
	case wide && l.columns[source].unique():
		for _, c := range l.free() {
			if c.name != "" {
				c.role = Attribute
			}
		}
	case l.header == NoHeader && l.level == nil:
		l.unnamedRoles(o)
	default:
		l.leftoverRoles(o)
	}
}

// directedness reads a cell that says whether its row is directed.
func directedness(cell string) (directed, ok bool) {
	switch strings.ToLower(cell) {
	case "directed", "true":
		return true, true
	case "undirected", "mutual", "false":
		return false, true
	}
	return false, false
}

// timeRoles finds the occasion or the time.
func (l *layout) timeRoles(o *Options, wide bool) {
	if l.timed() {
		if at := l.with(Occasion); o.Window != "" && !l.has(Time) {
			for _, i := range at {
				l.columns[i].role = Time
			}
		}
		return
	}
	var days, times []*column
	for _, c := range l.free() {
		switch dated := c.dated(); {
		case c.empty() || wide && l.shape != Sightings && (!c.in(roleWords[Occasion]) || l.columns[max(l.one(Source), 0)].unique()):
		case c.in(roleWords[Time]) && (dated || c.numeric()), dated && c.clocked():
			times = append(times, c)
		case c.in(roleWords[Occasion]), c.in(roleWords[Time]), dated && (!c.numeric() || c.name == ""):
			days = append(days, c)
		}
	}
	date := slices.IndexFunc(days, (*column).dated)
	switch {
	case o.Window != "" && len(times) > 0:
		times[0].role = Time
		if seconds, _ := new(value.Dates).Read(times[0].cells[0]); date >= 0 && times[0].dated() && seconds <= value.Day {
			days[date].role = Time
		}
	case o.Window != "" && len(days) > 0:
		days[max(date, 0)].role = Time
	case date >= 0:
		days[date].role = Occasion
	case len(days) > 0:
		for _, c := range days { // such as year, month and day
			c.role = Occasion
		}
	case len(times) > 0:
		times[0].role = timeOrOccasion(times[0])
	}
}

// timeOrOccasion takes dates, and a few small numbers or years, as occasions.
func timeOrOccasion(c *column) Role {
	_, least, most := c.climb()
	if c.clocked() || !c.dated() && (most > 2100 || most-least > 400 || strings.ContainsAny(strings.Join(c.cells, ""), ".,")) {
		return Time
	}
	return Occasion
}

// unnamedRoles guesses the rest of a list that has no header, and says what it guessed.
func (l *layout) unnamedRoles(o *Options) {
	source, guessed := l.columns[l.one(Source)], false
	for _, c := range l.free() {
		sorted, least, most := c.climb()
		before, after := c.index < source.index, l.has(Count)
		switch numbers := c.numeric(); {
		case 2*len(c.cells) < len(l.data) && !numbers:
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
	l.doubts = append(l.doubts, problemf(l.place, "no header names the columns, so they were read thus: %s", strings.Join(parts, ", ")).try(
		Remedy{Text: "Choose the columns", Flag: "--source, --target, --count, --mode, --occasion, --time"}))
}

// leftoverRoles takes a lone column of numbers as the count, and names the columns that go unused.
func (l *layout) leftoverRoles(o *Options) {
	left := slices.DeleteFunc(l.free(), func(c *column) bool {
		return c.empty() || c.in(idWords) || c.name == "" && c.index < l.one(Source) || c.countsRows() && rowNumberWords[c.word]
	})
	if len(left) == 1 && !l.has(Count) && !l.timed() && !l.has(Mode) && l.level == nil && left[0].most(value.IsNumber) && len(o.Named[Source]) == 0 {
		c := left[0]
		c.role = Count
		l.doubts = append(l.doubts, problemf(l.place, "the column %s was read as the count", quote(c.title())).try(
			c.as(Ignore, "Leave it out"), c.as(Occasion, "Read it as the occasion"), c.as(Mode, "Read it as the mode")))
		return
	}
	if len(left) > 0 && !l.has(Count) && !l.timed() && l.level == nil {
		titles := make([]string, len(left))
		for i, c := range left {
			titles[i] = c.title()
		}
		l.doubts = append(l.doubts, problemf(l.place, "each row counts as one sighting, and no use was made of %s", some(titles)).try(
			Remedy{Text: "Give a column a role", Flag: "--count, --mode, --occasion"}))
	}
}

// as is the remedy of giving the column a role.
func (c *column) as(role Role, text string) Remedy {
	return Remedy{text, fmt.Sprintf("--%s %d", role, c.index+1), func(o *Options) {
		columns := make([]Role, max(len(o.Columns), c.index+1))
		copy(columns, o.Columns)
		columns[c.index], o.Columns = role, columns
	}}
}

// findSplit finds what parts several names in one cell.
func (l *layout) findSplit(given string) {
	if given != "" {
		if l.split = given; given == None {
			l.split = ""
		}
		return
	}
	key, names := l.one(Source), l.with(Target)
	if l.shape == Sightings {
		key, names = l.one(Group), l.with(Member)
	}
	if len(names) != 1 || l.shape != Nominations && l.shape != Sightings {
		return
	}
	c := l.columns[names[0]]
	several := strings.HasSuffix(c.word, "s") || c.word == "people"
	if key >= 0 && !l.columns[key].unique() && !several {
		return
	}
	for _, mark := range []string{";", "|", "\n", ",", " "} {
		sizes, known := map[int]bool{}, false
		for _, cell := range c.cells {
			sizes[strings.Count(cell, mark)] = true
			if first, _, cut := strings.Cut(cell, mark); cut && key >= 0 {
				known = known || l.columns[key].distinct[strings.TrimSpace(first)] > 0
			}
		}
		inKey := l.shape == Nominations && key >= 0 && slices.ContainsFunc(l.columns[key].cells, func(cell string) bool { return strings.Contains(cell, mark) })
		if found := len(sizes) > 1 || !sizes[0]; found && !c.empty() && !inKey && (mark != " " || known || several && l.shape == Sightings) {
			l.split = mark
			return
		}
	}
}
