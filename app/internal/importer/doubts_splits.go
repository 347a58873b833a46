package importer

import (
	"slices"

	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
)

// This file asks of each column that has no role whether it splits an occasion, a
// group or a name that the reading took for one.

// follows reports whether a column has one value for each value of another, as a
// node's sex has, in more rows than chance would explain.
func (l *layout) follows(c *column, keys ...*column) bool {
	const enough = 20
	s := l.splitBy(keys, c)
	return !s.splits() && s.rows-s.keys >= enough
}

// split counts how a column divides the rows that agree in a key.
type split struct {
	rows int
	// keys counts the distinct keys, and parts the distinct pairs of a key and a value.
	keys, parts int
	// keyRuns and partRuns count the stretches of neighbouring rows with one key, and with one part.
	keyRuns, partRuns int
}

func (s split) splits() bool { return s.parts > s.keys }

// inBlocks reports whether the rows of each part stand together.
func (s split) inBlocks() bool { return s.partRuns == s.parts }

// restarts reports whether a key comes back after others, as a counter that starts again does.
func (s split) restarts() bool { return s.keyRuns > s.keys }

func (l *layout) splitBy(keys []*column, c *column) (s split) {
	var last [2]string
	seen, at := map[[2]string]bool{}, positions(keys)
	for i := range l.data {
		row := &l.data[i]
		part := [2]string{joined(row, at, "\x00"), row.Cell(c.index)}
		if part[1] == "" || value.Missing(part[1]) {
			continue
		}
		if s.rows++; s.rows == 1 || part[0] != last[0] {
			s.keyRuns++
		}
		if part != last {
			s.partRuns++
		}
		if whole := [2]string{part[0]}; !seen[whole] {
			seen[whole], s.keys = true, s.keys+1
		}
		if last = part; !seen[part] {
			seen[part], s.parts = true, s.parts+1
		}
	}
	return s
}

// doubtOccasionSplit finds that day 1 of another season, or 9:00 of another day, is another occasion.
func (in inspector) doubtOccasionSplit(c *column) {
	keys := in.having(Occasion, Time)
	if len(keys) == 0 || len(c.distinct) < 2 || c.most(isClock) || slices.ContainsFunc(keys, func(key *column) bool { return key.absolute(in.o) }) {
		return
	}
	s, blocks := in.splitBy(keys, c), in.splitBy(nil, c).inBlocks()
	period := c.is(periodWords) || c.is(roleWords[Occasion]) || c.dated() || blocks && (periodWords[c.last] || roleWords[Occasion][c.last])
	if !blocks && slices.ContainsFunc(in.having(Source, Target, Member), func(end *column) bool { return in.follows(c, end) }) {
		return // such as a year of birth
	}
	switch {
	case period && (s.splits() || in.has(Time)):
		c.role = Occasion
	case in.has(Time) && blocks && in.fallsOnlyWith(keys[0], c), s.splits() && s.restarts() && blocks && (in.isGrid() || in.splitBy(in.having(Source, Member), c).splits()):
		apart := in.assign("Tell occasions apart by "+quote(c.title())+" too", Occasion, append(in.having(Occasion), c)...)
		if in.has(Time) {
			apart = apart.and(in.assign("", Time, in.having(Time)...))
		}
		in.ask(problemf(in.place, "%s starts again in each %s, and rows that agree in it were read as one occasion", some(titles(keys)), quote(c.title())).try(
			apart, in.assign("They are one occasion", Ignore, c)))
		c.role = Ignore
	}
}

// fallsOnlyWith reports whether times go back only where another column changes. If
// they never do, they must be times of day, and the column must count up as days do.
func (in inspector) fallsOnlyWith(times, c *column) bool {
	falls, before := 0, 0.0
	for i, row := range in.data {
		now, _ := (&value.Numbers{Mark: '.'}).Read(row.Cell(times.index))
		if seconds, ok := new(value.Dates).Read(row.Cell(times.index)); ok {
			now = float64(seconds)
		}
		if now < before {
			if falls++; row.Cell(c.index) == in.data[max(i-1, 0)].Cell(c.index) {
				return false
			}
		}
		before = now
	}
	rises, _, _ := c.climb()
	return falls > 0 || rises && !c.unique() && times.most(isClock)
}

// doubtGroupSplit finds that group 1 at another site, or another time, is another group.
func (in inspector) doubtGroupSplit(c *column) {
	groups, members := in.having(Group), in.having(Member)
	if len(groups) == 0 || c.in(traitWords) {
		return
	}
	s := in.splitBy(in.having(Group, Occasion, Time), c)
	place := c.in(placeWords) || placeWords[c.last] && !in.follows(c, members...)
	setting := place || c.is(periodWords) || c.is(roleWords[Occasion]) || c.is(roleWords[Time]) || c.dated()
	// A column about each member leaves them alone in their parts, unless a row is a whole group.
	company := 2*s.rows >= 3*s.parts || len(members) > 1 || in.split != ""
	if !s.splits() || !place && (!company || !setting && !s.inBlocks()) {
		return
	}
	reused := s.restarts() && s.inBlocks() || in.splitBy(groups, c).keys < s.keys
	apart, together := in.assign("Tell groups apart by "+quote(c.title())+" too", Group, append(groups, c)...), in.assign("They are one group", Ignore, c)
	switch {
	case setting && reused:
		c.role = Group
	case place || s.restarts() && s.inBlocks():
		in.ask(problemf(in.place, "rows with one %s and another %s were read as different groups", some(titles(groups)), quote(c.title())).try(apart, together))
		c.role = Group
	default:
		in.ask(problemf(in.place, "rows with one %s were read as one group, though they differ in %s", some(titles(groups)), quote(c.title())).try(apart, together))
		c.role = Ignore
	}
}

// doubtNameSplit finds that pupil 1 of another class is another pupil.
func (in inspector) doubtNameSplit(c *column) {
	ends := in.having(Source, Member)
	if len(ends) == 0 || in.shape == TwoMode || in.has(Within) || c.is(periodWords) || c.dated() || !in.splitBy(ends[:1], c).splits() {
		return
	}
	if !c.in(classWords) && (c.saysNo() || !in.splitBy(nil, c).inBlocks() || !in.numberedFromOneIn(c)) {
		return
	}
	in.ask(problemf(in.place, "an id that stands in more than one %s was read as one node", quote(c.title())).try(
		in.assign("The ids start again in each "+quote(c.title()), Within, c), in.assign("They are one node", Ignore, c)))
	c.role = Ignore
}

// numberedFromOneIn reports whether, for each value of a column, one of the nodes has the number 1.
func (in inspector) numberedFromOneIn(c *column) bool {
	found, ends := map[string]bool{}, in.having(Source, Target, Member)
	for _, row := range in.data {
		if slices.ContainsFunc(ends, func(end *column) bool { _, n, ok := cutNumber(row.Cell(end.index)); return ok && n == 1 }) {
			found[row.Cell(c.index)] = true
		}
	}
	return len(found) >= len(c.distinct)
}

// outlastsADay reports whether a group's label stands on two dates, so that it cannot be that of one group.
func (in inspector) outlastsADay(groups []*column) bool {
	var dates value.Dates
	days, labels, times := map[string]int64{}, positions(groups), in.with(Time)
	return slices.ContainsFunc(in.data, func(row table.Row) bool {
		seconds, _ := dates.Read(joined(&row, times, " "))
		label := joined(&row, labels, "\x00")
		day, seen := days[label]
		days[label] = seconds / value.Day
		return seen && day != days[label]
	})
}
