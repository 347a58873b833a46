package importer

import (
	"slices"
	"strings"

	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
)

// otherRoles gives roles to the columns of a list that do not hold nodes.
func (g guesser) otherRoles() {
	give := func(role Role, c *column) {
		if c != nil && !g.has(role) && (!c.empty() || len(g.data) == 0) {
			c.role = role
		}
	}
	for _, c := range g.free() {
		if !c.empty() && c.most(func(cell string) bool { _, ok := directedness(cell); return ok }) && (!c.numeric() || c.whole == "directed") {
			give(Kind, c)
		}
	}
	wide := len(g.with(Target)) > 1 || len(g.with(Member)) > 1 || g.isRoster()
	g.durationRole()
	g.timeRoles()
	if g.shape != Sightings {
		give(Reporter, g.named(roleWords[Reporter], egoWords))
		give(Trials, g.named(trialWords, effortWords))
	}
	if !wide {
		g.valueRoles(give)
	}
	if g.shape != Sightings {
		give(Mode, g.named(words("mode"), roleWords[Mode]))
	}
	switch source := g.one(Source); {
	case source < 0 || !g.has(Target):
		g.inspector().doubtSpareColumns()
	case (wide || g.split != "" && g.shape == Nominations) && g.columns[source].unique():
		for _, c := range g.free() {
			if c.name != "" {
				c.role = Attribute
			}
		}
	case g.header == NoHeader && g.level == nil:
		g.unnamedRoles()
		g.inspector().doubtBlocks()
	default:
		g.leftoverRoles()
	}
}

// valueRoles finds the category and the count.
func (g guesser) valueRoles(give func(Role, *column)) {
	for _, c := range g.free() {
		if c.in(roleWords[Category]) && strings.HasSuffix(c.whole, "id") && c.unique() { // the number of a response
			c.role = Ignore
		}
	}
	if c := g.named(roleWords[Category]); c != nil && c.texts == 0 && len(c.distinct) <= 3 && c.most(isBinary) && c.distinct["2"]+c.distinct["-1"] == 0 {
		give(Count, c)
	} else if sign := g.named(words("sign")); c == nil && sign != nil && !sign.most(value.IsNumber) {
		give(Category, sign)
	} else {
		give(Category, c)
	}
	// A count is better than a weight, and a heading that says so outright is best.
	for _, suits := range []func(*column) bool{
		func(c *column) bool { return c.in(words("count")) },
		func(c *column) bool { return (c.in(countWords) || c.whole == "e") && !c.in(maybeTrialWords) },
		func(c *column) bool { return c.in(countWords) },
		func(c *column) bool { return c.in(weightWords) },
	} {
		for _, c := range g.free() {
			if suits(c) && (c.whole == "count" || (c.numeric() || g.o.Values == Categories) && g.shape != Sightings) {
				give(Count, c)
			}
		}
	}
	if c := g.named(maybeTrialWords); c != nil && g.has(Count) && !g.has(Trials) && !g.timed() && c.numeric() && g.bounds(c, g.one(Count)) {
		c.role = Trials
		g.ask(problemf(g.place, "the column %s was read as each pair's trials", quote(c.title())).try(
			g.assign("That is right", Trials, c), g.assign("Leave it out", Ignore, c)))
	}
}

// durationRole takes seconds or minutes for effort where they stand beside the count of a pair that has one row.
func (g guesser) durationRole() {
	c, ends := g.named(durationWords), g.having(Source, Target)
	if c == nil || !c.is(durationWords) || g.has(Trials) || g.timed() || len(ends) != 2 || !g.has(Count) && g.named(countWords) == nil || c.texts > 0 || len(g.data) < 3 {
		return
	}
	if s := g.splitBy(ends, c); s.keys == s.rows && !slices.ContainsFunc(g.free(), (*column).dated) {
		c.role = Trials
		g.ask(problemf(g.place, "the column %s was read as how long each pair was watched", quote(c.title())).try(
			g.assign("That is right", Trials, c), g.assign("Read it as the time of each row", Time, c), g.assign("Leave it out", Ignore, c)))
	}
}

func isBinary(cell string) bool {
	_, ok := value.Truth(cell)
	return ok || cell == "0" || cell == "1"
}

// bounds reports whether a column is never below another.
func (g guesser) bounds(c *column, other int) bool {
	numbers := value.Numbers{Mark: '.'}
	return !c.empty() && !slices.ContainsFunc(g.data, func(row table.Row) bool {
		bound, ok := numbers.Read(row.Cell(c.index))
		v, _ := numbers.Read(row.Cell(other))
		return ok && v > bound
	})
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
func (g guesser) timeRoles() {
	if g.timed() {
		if at := g.with(Occasion); g.o.Window != "" && !g.has(Time) {
			for _, i := range at {
				g.columns[i].role = Time
			}
		}
		g.dateTheClock()
		return
	}
	var days, times []*column
	for _, c := range g.free() {
		switch dated := c.dated(); {
		case c.empty() || g.shape == Nominations && g.o.Window == "" && !c.is(waveWords) && !g.askedAgain(c):
		case c.is(roleWords[Time]) && (dated || c.numeric()), dated && c.clocked():
			times = append(times, c)
		case c.is(roleWords[Occasion]), c.is(roleWords[Time]), dated && (!c.numeric() || c.name == ""):
			days = append(days, c)
		}
	}
	date := slices.IndexFunc(days, (*column).dated)
	switch {
	case g.o.Window != "" && len(times) > 0:
		times[0].role = Time
		g.dateTheClock()
	case g.o.Window != "" && len(days) > 0:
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

// dateTheClock joins times of day to their dates.
func (g guesser) dateTheClock() {
	times := g.having(Time)
	if len(times) != 1 || !times[0].most(isClock) {
		return
	}
	for _, c := range g.having("", Occasion) {
		if c.dated() && !c.clocked() && !c.most(isClock) {
			c.role = Time
			return
		}
	}
}

// askedAgain reports whether some respondent has two values in a column, which
// is then more than the date of each one's interview.
func (g guesser) askedAgain(c *column) bool {
	source, when := g.one(Source), map[string]string{}
	return slices.ContainsFunc(g.data, func(row table.Row) bool {
		before, ok := when[row.Cell(source)]
		when[row.Cell(source)] = row.Cell(c.index)
		return ok && before != row.Cell(c.index)
	})
}

// timeOrOccasion takes dates, and a few small numbers or years, as occasions.
func timeOrOccasion(c *column) Role {
	_, least, most := c.climb()
	if c.clocked() || !c.dated() && (most > 2100 || most-least > 400 || strings.ContainsAny(strings.Join(c.cells, ""), ".,")) {
		return Time
	}
	return Occasion
}

// findSplit finds what parts several names in one cell.
func (g guesser) findSplit(given string) {
	if given != "" {
		if g.split = given; given == None {
			g.split = ""
		}
		return
	}
	key, names := g.one(Source), g.with(Target)
	if g.shape == Sightings {
		key, names = g.one(Group), g.with(Member)
	}
	if len(names) == 0 || g.isRoster() || len(names) > 1 && !g.columns[names[0]].question || g.shape != Nominations && g.shape != Sightings {
		return
	}
	c := *g.columns[names[0]]
	for _, at := range names[1:] {
		c.cells = slices.Concat(c.cells, g.columns[at].cells)
	}
	if mark := c.listMark(); mark != "" && g.shape == Sightings {
		g.split = mark
		return
	}
	several := c.question || strings.HasSuffix(c.word, "s") || c.word == "people"
	if key >= 0 && !g.columns[key].unique() && !several {
		return
	}
	for _, mark := range []string{";", "|", "\n", ",", " "} {
		sizes, known := map[int]bool{}, false
		for _, cell := range c.cells {
			sizes[strings.Count(cell, mark)] = true
			if first, _, cut := strings.Cut(cell, mark); cut && key >= 0 {
				known = known || g.columns[key].distinct[strings.TrimSpace(first)] > 0
			}
		}
		inKey := g.shape == Nominations && key >= 0 && slices.ContainsFunc(g.columns[key].cells, func(cell string) bool { return strings.Contains(cell, mark) })
		if found := len(sizes) > 1 || !sizes[0]; found && !c.empty() && !inKey && (mark != " " || known || several && g.shape == Sightings) {
			g.split = mark
			return
		}
	}
}

// listMark returns what parts the names in a column whose cells plainly list several, or "".
// The names must recur in other company, or be codes in lists of several lengths.
// Spaces part only codes, or names that also stand alone.
func (c *column) listMark() string {
	for _, mark := range []string{";", "|", ",", " "} {
		lists, recur, alone, coded, sizes := map[string]int{}, false, false, true, map[int]bool{}
		for cell := range c.distinct {
			parts := strings.Split(cell, mark)
			sizes[len(parts)] = true
			for _, part := range parts {
				if part = table.Trim(part); part != "" {
					lists[part]++
					recur, alone = recur || lists[part] > 1, alone || len(parts) > 1 && c.distinct[part] > 0
					coded = coded && strings.ContainsAny(part, "0123456789")
				}
			}
		}
		if (recur || coded && len(sizes) > 2) && !c.dated() && (coded || len(sizes) > 1 && (mark != " " || alone || len(sizes) > 2 || c.in(memberWords) && !c.is(memberWords))) {
			return mark
		}
	}
	return ""
}
