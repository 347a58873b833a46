package importer

import (
	"slices"
	"strings"

	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
)

// This file asks of each column that has no role: would it change the result?
// It would if it holds names, if it is yes-or-no, or if it splits an occasion, a
// group or a name that the reading took for one. What is clear gets its role,
// and the rest becomes a question.

// spare returns the columns that have something in them, no role, and no word from the user.
func (l *layout) spare() []*column {
	return slices.DeleteFunc(l.free(), (*column).empty)
}

// having returns the columns that have one of the roles.
func (l *layout) having(roles ...Role) []*column {
	return slices.DeleteFunc(slices.Clone(l.columns), func(c *column) bool { return !slices.Contains(roles, c.role) })
}

func (l *layout) ask(p Problem) { l.doubts = append(l.doubts, p) }

// doubtSpareNames looks for more columns of nodes.
func (l *layout) doubtSpareNames(o *Options) {
	for _, c := range l.spare() {
		ends := l.having(Source, Target, Member)
		if c.role != "" || len(ends) == 0 || !l.holdsOtherNodes(c, ends) {
			continue
		}
		first, free := ends[0], !slices.ContainsFunc(ends, func(c *column) bool { return c.pinned })
		leads := c.in(sourceWords) || c.in(egoWords)
		switch peers := !slices.ContainsFunc(ends, func(d *column) bool { return d.mark == "" || d.word != first.word }); {
		case !free || o.Shape == Sightings || o.Shape == TwoMode:
		case peers && c.index < first.index && len(c.cells) == len(l.data) && (leads || l.shape != Sightings):
			if !leads && !c.in(idWords) && !c.in(memberWords) {
				l.ask(problemf(l.place, "%s was read as one end of each pair, and %s as the other", quote(c.title()), some(titles(ends))).try(
					l.assign("That is right", Source, c), l.assign("Leave it out", Ignore, c)))
			}
			l.setEnds(o, c, ends)
			continue
		case len(ends) == 1:
			if !leads && !c.in(targetWords) && !c.in(alterWords) {
				l.ask(problemf(l.place, "each row was read as a pair of %s and %s", quote(first.title()), quote(c.title())).try(
					l.assign("That is right", Target, c), asShape(Sightings)))
			}
			if leads {
				l.setEnds(o, c, ends)
			} else {
				l.setEnds(o, first, l.family(c))
			}
			continue
		case first.word == "focal" || c.mark != "" && c.word == ends[len(ends)-1].word && l.shape != Sightings:
			l.setEnds(o, first, slices.Concat(ends[1:], l.family(c)))
			continue
		}
		role, text := Target, "Read it as naming more partners"
		if l.shape == Sightings {
			role, text = Member, "Read it as naming more members"
		}
		l.ask(problemf(l.place, "the column %s holds names of nodes, and was not used", quote(c.title())).try(
			l.assign(text, role, append(l.having(role), c)...), l.assign("Leave it out", Ignore, c)))
		c.role = Ignore
	}
}

// setEnds reads the table anew as a list.
func (l *layout) setEnds(o *Options, source *column, targets []*column) {
	for _, c := range l.having(Group) {
		c.role = Ignore
	}
	for _, c := range targets {
		c.role = Target
	}
	if source.role = Source; l.shape == Sightings || l.shape == List {
		l.shape = o.Shape
	}
	l.settle(List)
}

// holdsOtherNodes reports whether a column names nodes that its rows do not name already.
func (l *layout) holdsOtherNodes(c *column, ends []*column) bool {
	says := c.in(sourceWords) || c.in(targetWords) || c.in(alterWords)
	if c.known() && !says && !c.in(idWords) && !c.in(memberWords) || c.in(traitWords) || c.dated() && !c.numeric() || c.saysNo() && len(c.distinct) <= 3 || c.numeric() && c.countsRows() {
		return false
	}
	nodes := &column{distinct: map[string]int{}}
	for _, end := range ends {
		for cell := range end.distinct {
			nodes.distinct[cell]++
		}
	}
	found, again := 0, 0
	for _, row := range l.data {
		if cell := row.Cell(c.index); nodes.distinct[cell] > 0 && !value.Missing(cell) {
			if found++; slices.ContainsFunc(ends, func(end *column) bool { return row.Cell(end.index) == cell }) {
				again++
			}
		}
	}
	switch {
	case 2*again > found || len(ends) < 3 && slices.ContainsFunc(ends, func(end *column) bool { return l.follows(c, end) }):
		return false
	case c.numbers > c.texts: // Small counts are among any numbered nodes, but now and then equal their row's.
		return says && found > 0 || len(c.distinct) > 3 && c.likeness(nodes) > 0.5 && 100*again <= found
	}
	return says && found > 0 || 3*found > len(c.cells)
}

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

// doubtSpareColumns runs the tests that need the occasions and the values to have their roles.
func (l *layout) doubtSpareColumns(o *Options) {
	if l.doubtBlocks(o) {
		return // The other tests would take the gaps for values.
	}
	for _, doubt := range []func(*column, *Options){l.doubtYesOrNo, l.doubtOccasionSplit, l.doubtGroupSplit, l.doubtNameSplit} {
		for _, c := range l.spare() {
			if c.role == "" {
				doubt(c, o)
			}
		}
	}
	// Times are cut into windows, which may hold several groups with one label.
	if groups := l.having(Group); l.has(Time) && len(groups) > 0 {
		s := l.splitBy(groups, l.columns[slices.Max(l.with(Time))])
		l.timedGroups = (s.restarts() || l.outlastsADay(groups)) && s.inBlocks() && 2*s.rows >= 3*s.parts
	}
}

// outlastsADay reports whether a group's label stands on two dates, so that it cannot be that of one group.
func (l *layout) outlastsADay(groups []*column) bool {
	var dates value.Dates
	days, labels, times := map[string]int64{}, positions(groups), l.with(Time)
	return slices.ContainsFunc(l.data, func(row table.Row) bool {
		seconds, _ := dates.Read(joined(&row, times, " "))
		label := joined(&row, labels, "\x00")
		day, seen := days[label]
		days[label] = seconds / value.Day
		return seen && day != days[label]
	})
}

func (l *layout) doubtYesOrNo(c *column, _ *Options) {
	ends := l.having(Source, Target, Member)
	settings := l.having(Occasion, Time, Group)
	marksRows := func(c *column) bool {
		return c.saysNo() && (len(settings) == 0 || !l.follows(c, settings...)) && !slices.ContainsFunc(ends, func(end *column) bool {
			return l.follows(c, end) || c.in(traitWords) && c.word != "status" && !l.splitBy([]*column{end}, c).splits()
		})
	}
	if l.has(Count) || l.has(Category) || len(ends) > 2 || l.shape == Nominations && l.split != "" || !marksRows(c) {
		return
	}
	marks := slices.DeleteFunc(l.spare(), func(c *column) bool { return !marksRows(c) })
	if len(marks) == 1 && (c.in(presenceWords) || slices.ContainsFunc(c.cells, func(cell string) bool { return strings.EqualFold(cell, "absent") })) {
		c.role = Count
		return
	}
	p := problemf(l.place, "every row counts as a sighting, though some say no or 0 in %s", some(titles(marks)))
	for i, mark := range marks {
		if mark.role = Ignore; i < mostAnswers {
			p = p.try(l.assign("Read "+quote(mark.title())+" as whether each row was seen", Count, mark))
		}
	}
	l.ask(p.try(l.assign("Count every row", Ignore, marks...)))
}

// mostAnswers is how many columns a question offers as answers.
const mostAnswers = 4

// doubtOccasionSplit finds that day 1 of another season, or 9:00 of another day, is another occasion.
func (l *layout) doubtOccasionSplit(c *column, o *Options) {
	keys := l.having(Occasion, Time)
	if len(keys) == 0 || len(c.distinct) < 2 || c.most(isClock) || slices.ContainsFunc(keys, func(key *column) bool { return key.absolute(o) }) {
		return
	}
	s, period := l.splitBy(keys, c), c.is(periodWords) || c.is(roleWords[Occasion]) || c.dated()
	switch {
	case period && (s.splits() || l.has(Time)):
		c.role = Occasion
	case l.has(Time) && l.fallsOnlyWith(keys[0], c), s.splits() && s.restarts() && l.splitBy(nil, c).inBlocks() && (l.isGrid() || l.splitBy(l.having(Source, Member), c).splits()):
		apart := l.assign("Tell occasions apart by "+quote(c.title())+" too", Occasion, append(l.having(Occasion), c)...)
		if l.has(Time) {
			apart = apart.and(l.assign("", Time, l.having(Time)...))
		}
		l.ask(problemf(l.place, "%s starts again in each %s, and rows that agree in it were read as one occasion", some(titles(keys)), quote(c.title())).try(
			apart, l.assign("They are one occasion", Ignore, c)))
		c.role = Ignore
	}
}

// fallsOnlyWith reports whether times go back, and do so only where another column changes.
func (l *layout) fallsOnlyWith(times, c *column) bool {
	falls, before := 0, 0.0
	for i, row := range l.data {
		now, _ := (&value.Numbers{Mark: '.'}).Read(row.Cell(times.index))
		if seconds, ok := new(value.Dates).Read(row.Cell(times.index)); ok {
			now = float64(seconds)
		}
		if now < before {
			if falls++; row.Cell(c.index) == l.data[max(i-1, 0)].Cell(c.index) {
				return false
			}
		}
		before = now
	}
	return falls > 0 && l.splitBy(nil, c).inBlocks()
}

// doubtGroupSplit finds that group 1 at another site, or another time, is another group.
func (l *layout) doubtGroupSplit(c *column, _ *Options) {
	groups, members := l.having(Group), l.having(Member)
	if len(groups) == 0 || c.in(traitWords) {
		return
	}
	s := l.splitBy(l.having(Group, Occasion, Time), c)
	setting := c.in(placeWords) || c.is(periodWords) || c.is(roleWords[Occasion]) || c.is(roleWords[Time]) || c.dated()
	// A column about each member leaves them alone in their parts, unless a row is a whole group.
	company := 2*s.rows >= 3*s.parts || len(members) > 1 || l.split != ""
	if !s.splits() || !c.in(placeWords) && (!company || !setting && !s.inBlocks()) {
		return
	}
	reused := s.restarts() && s.inBlocks() || l.splitBy(groups, c).keys < s.keys
	apart, together := l.assign("Tell groups apart by "+quote(c.title())+" too", Group, append(groups, c)...), l.assign("They are one group", Ignore, c)
	switch {
	case setting && reused:
		c.role = Group
	case c.in(placeWords) || s.restarts() && s.inBlocks():
		l.ask(problemf(l.place, "rows with one %s and another %s were read as different groups", some(titles(groups)), quote(c.title())).try(apart, together))
		c.role = Group
	default:
		l.ask(problemf(l.place, "rows with one %s were read as one group, though they differ in %s", some(titles(groups)), quote(c.title())).try(apart, together))
		c.role = Ignore
	}
}

// doubtNameSplit finds that pupil 1 of another class is another pupil.
func (l *layout) doubtNameSplit(c *column, _ *Options) {
	ends := l.having(Source, Member)
	if len(ends) == 0 || l.shape == TwoMode || l.has(Within) || c.is(periodWords) || c.dated() || !l.splitBy(ends[:1], c).splits() {
		return
	}
	if !c.in(classWords) && (c.saysNo() || !l.splitBy(nil, c).inBlocks() || !l.numberedFromOneIn(c)) {
		return
	}
	l.ask(problemf(l.place, "an id that stands in more than one %s was read as one node", quote(c.title())).try(
		l.assign("The ids start again in each "+quote(c.title()), Within, c), l.assign("They are one node", Ignore, c)))
	c.role = Ignore
}

// numberedFromOneIn reports whether, for each value of a column, one of the nodes has the number 1.
func (l *layout) numberedFromOneIn(c *column) bool {
	found, ends := map[string]bool{}, l.having(Source, Target, Member)
	for _, row := range l.data {
		if slices.ContainsFunc(ends, func(end *column) bool { _, n, ok := cutNumber(row.Cell(end.index)); return ok && n == 1 }) {
			found[row.Cell(c.index)] = true
		}
	}
	return len(found) >= len(c.distinct)
}

// doubtBlocks reports whether some values are given only on the first row of their block.
func (l *layout) doubtBlocks(o *Options) bool {
	if len(o.FillDown) > 0 || l.level != nil || len(l.data) < 2 {
		return false
	}
	rest := positions(l.having(Target, Member, Cells))
	gaps := func(row table.Row, c *column) bool { return row.Cell(c.index) == "" && joined(&row, rest, "") != "" }
	heads := slices.DeleteFunc(l.having(Source, Occasion, Time, Group, Mode, Reporter, Within, Prefix), func(c *column) bool {
		return l.data[0].Cell(c.index) == "" || !slices.ContainsFunc(l.data, func(row table.Row) bool { return gaps(row, c) }) || l.repeatsItself(c)
	})
	if len(heads) == 0 || l.exact {
		return false
	}
	for _, c := range l.spare() { // such as the site, written beside the date
		if l.data[0].Cell(c.index) != "" && !slices.ContainsFunc(l.data, func(row table.Row) bool {
			return row.Cell(c.index) != "" && joined(&row, positions(heads), "") == ""
		}) {
			heads = append(heads, c)
		}
	}
	var names []string
	for _, c := range heads {
		names = append(names, l.reference(c))
	}
	l.doubts = slices.Insert(l.doubts, 0, problemf(l.place, "%s is given only on the first row of each block, and is empty below", some(titles(heads))).try(
		Remedy{"Fill each value down its block", flags("fill-down", names...), func(o *Options) { o.FillDown = names }},
		Remedy{"Leave the cells empty", flags("fill-down", None), func(o *Options) { o.FillDown = []string{None} }}))
	return true
}

// repeatsItself reports whether most of a column's values are the same as on the row above.
func (l *layout) repeatsItself(c *column) bool {
	n := 0
	for i := 1; i < len(l.data); i++ {
		if cell := l.data[i].Cell(c.index); cell != "" && cell == l.data[i-1].Cell(c.index) {
			n++
		}
	}
	return n > len(l.data)-len(c.cells)
}

// doubtOneKind asks about two columns of numbers from 1 whose headings do not say that they are alike.
func (l *layout) doubtOneKind(source, target *column) {
	fromOne := func(c *column) bool { _, least, _ := c.climb(); return c.texts == 0 && least <= 1 }
	if l.shape == "" && source.name != "" && fromOne(source) && fromOne(target) &&
		!strings.Contains(source.whole, target.word) && !strings.Contains(target.whole, source.word) {
		l.ask(problemf(l.place, "%s and %s were read as one kind of node, so a number that stands in both is one node", quote(source.title()), quote(target.title())).try(
			asShape(TwoMode), asShape(List)))
	}
}
