package importer

import (
	"slices"
	"strings"

	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
)

// inspector asks of each column that has no role: would it change the result? It
// would if it holds names, if it is yes-or-no, or if it splits something. What is
// clear gets its role, and the rest becomes a question. It also judges the margins of a table.
type inspector struct {
	*layout
	o *Options
}

// doubtSpareNames looks for more columns of nodes.
func (in inspector) doubtSpareNames() {
	for _, c := range in.spare() {
		ends := in.having(Source, Target, Member)
		if c.role != "" || len(ends) == 0 || !in.holdsOtherNodes(c, ends) {
			continue
		}
		first, free := ends[0], !slices.ContainsFunc(ends, func(c *column) bool { return c.pinned })
		leads := c.in(sourceWords) || c.in(egoWords)
		switch peers := !slices.ContainsFunc(ends, func(d *column) bool { return d.word != first.word }); {
		case !free || in.o.Shape == Sightings || in.o.Shape == TwoMode:
		case peers && c.index < first.index && len(c.cells) == len(in.data) && (leads || in.shape != Sightings):
			if !leads && !c.in(idWords) && !c.in(memberWords) {
				in.ask(problemf(in.place, "%s was read as one end of each pair, and %s as the other", quote(c.title()), some(titles(ends))).try(
					in.assign("That is right", Source, c), in.assign("Leave it out", Ignore, c)))
			}
			in.setEnds(c, ends)
			continue
		case len(ends) == 1:
			if !leads && !c.in(targetWords) && !c.in(alterWords) {
				in.ask(problemf(in.place, "each row was read as a pair of %s and %s", quote(first.title()), quote(c.title())).try(
					in.assign("That is right", Target, c), asShape(Sightings)))
			}
			if leads {
				in.setEnds(c, ends)
			} else {
				in.setEnds(first, in.family(c))
			}
			continue
		case first.word == "focal" || c.mark != "" && c.word == ends[len(ends)-1].word && in.shape != Sightings:
			in.setEnds(first, slices.Concat(ends[1:], in.family(c)))
			continue
		}
		role, text := Target, "Read it as naming more partners"
		if in.shape == Sightings {
			role, text = Member, "Read it as naming more members"
		}
		in.ask(problemf(in.place, "the column %s holds names of nodes, and was not used", quote(c.title())).try(
			in.assign(text, role, append(in.having(role), c)...), in.assign("Leave it out", Ignore, c)))
		c.role = Ignore
	}
}

// setEnds reads the table anew as a list.
func (in inspector) setEnds(source *column, targets []*column) {
	for _, c := range in.having(Group) {
		c.role = Ignore
	}
	for _, c := range targets {
		c.role = Target
	}
	if source.role = Source; in.shape == Sightings || in.shape == List {
		in.shape = in.o.Shape
	}
	in.settle(List)
}

// holdsOtherNodes reports whether a column names nodes that its rows do not name already.
func (in inspector) holdsOtherNodes(c *column, ends []*column) bool {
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
	for _, row := range in.data {
		if cell := row.Cell(c.index); nodes.distinct[cell] > 0 && !value.Missing(cell) {
			if found++; slices.ContainsFunc(ends, func(end *column) bool { return row.Cell(end.index) == cell }) {
				again++
			}
		}
	}
	switch {
	case 2*again > found || len(ends) < 3 && slices.ContainsFunc(ends, func(end *column) bool { return in.follows(c, end) }):
		return false
	case found == 0: // Those who are followed may never be partners, as when they are all the females.
		return c.in(partnerWords) && ends[0].word == ends[len(ends)-1].word && c.texts > 0 && ends[0].texts > 0
	case c.numbers > c.texts: // Small counts are among any numbered nodes, but now and then equal their row's.
		return says || len(c.distinct) > 3 && c.likeness(nodes) > 0.5 && 100*again <= found
	}
	return says || 3*found > len(c.cells) || 10*found > len(c.cells) && 2*len(c.distinct) > len(c.cells) // Few rows of many nodes overlap little.
}

// doubtSpareColumns runs the tests that need the occasions and the values to have their roles.
func (in inspector) doubtSpareColumns() {
	if in.doubtBlocks() {
		return // The other tests would take the gaps for values.
	}
	for _, doubt := range []func(*column){in.doubtYesOrNo, in.doubtOccasionSplit, in.doubtGroupSplit, in.doubtNameSplit} {
		for _, c := range in.spare() {
			if c.role == "" {
				doubt(c)
			}
		}
	}
	// Times are cut into windows, which may hold several groups with one label.
	if groups := in.having(Group); in.has(Time) && len(groups) > 0 {
		s := in.splitBy(groups, in.columns[slices.Max(in.with(Time))])
		in.timedGroups = (s.restarts() || in.outlastsADay(groups)) && s.inBlocks() && 2*s.rows >= 3*s.parts
	}
}

func (in inspector) doubtYesOrNo(c *column) {
	ends := in.having(Source, Target, Member)
	settings := in.having(Occasion, Time, Group)
	marksRows := func(c *column) bool {
		_, no := twoAnswers(c)
		says := c.saysNo() && !slices.ContainsFunc(tokens(c.name), measureWords.has) || c.yesOrNo() && c.most(isBinary) ||
			no != "" && len(c.cells) == len(in.data) || in.ticked(c)
		return says && (len(settings) == 0 || !in.follows(c, settings...)) && !slices.ContainsFunc(ends, func(end *column) bool {
			return in.follows(c, end) || c.in(traitWords) && c.word != "status" && !in.splitBy([]*column{end}, c).splits()
		})
	}
	if in.has(Count) || in.has(Category) || len(ends) > 2 || in.shape == Nominations && in.split != "" || !marksRows(c) {
		return
	}
	marks := slices.DeleteFunc(in.spare(), func(c *column) bool { return !marksRows(c) })
	if len(marks) == 1 && !in.ticked(c) && (c.in(presenceWords) || c.in(absenceWords) && len(c.distinct) == 2 || slices.ContainsFunc(c.cells, func(cell string) bool { return strings.EqualFold(cell, "absent") })) {
		c.role = Count
		return
	}
	p := problemf(in.place, "every row counts as a sighting, though some do not say yes in %s", some(titles(marks)))
	for i, mark := range marks {
		if mark.role = Ignore; i < mostAnswers {
			answer := in.assign("Read "+quote(mark.title())+" as whether each row was seen", Count, mark)
			if in.ticked(mark) {
				answer = answer.and(blankAsZero)
			}
			p = p.try(answer)
		}
	}
	in.ask(p.try(in.assign("Count every row", Ignore, marks...)))
}

// ticked reports whether a column has one mark for yes in a fair share of the rows, and is empty in the others.
func (l *layout) ticked(c *column) bool {
	if len(c.distinct) != 1 || len(c.cells) == len(l.data) || 10*len(c.cells) < len(l.data) {
		return false
	}
	v, _ := value.Truth(c.cells[0])
	return v == 1 || c.cells[0] == "1"
}

// mostAnswers is how many columns a question offers as answers.
const mostAnswers = 4

// doubtBlocks reports whether some values are given only on the first row of their block.
func (in inspector) doubtBlocks() bool {
	if len(in.o.FillDown) > 0 || in.level != nil || len(in.data) < 2 {
		return false
	}
	rest := positions(in.having(Target, Member, Cells))
	gaps := func(row table.Row, c *column) bool { return row.Cell(c.index) == "" && joined(&row, rest, "") != "" }
	heads := slices.DeleteFunc(in.having(Source, Occasion, Time, Group, Mode, Reporter, Within, Prefix), func(c *column) bool {
		return in.data[0].Cell(c.index) == "" || !slices.ContainsFunc(in.data, func(row table.Row) bool { return gaps(row, c) }) || in.repeatsItself(c)
	})
	if len(heads) == 0 || in.exact {
		return false
	}
	for _, c := range in.spare() { // such as the site, written beside the date
		if in.data[0].Cell(c.index) != "" && !slices.ContainsFunc(in.data, func(row table.Row) bool {
			return row.Cell(c.index) != "" && joined(&row, positions(heads), "") == ""
		}) {
			heads = append(heads, c)
		}
	}
	var names []string
	for _, c := range heads {
		names = append(names, in.reference(c))
	}
	in.doubts = slices.Insert(in.doubts, 0, problemf(in.place, "only the first row of each block has a value in %s", some(titles(heads))).try(
		Remedy{"Fill each value down its block", flags("fill-down", names...), func(o *Options) { o.FillDown = names }},
		Remedy{"Leave the cells empty", flags("fill-down", None), func(o *Options) { o.FillDown = []string{None} }}))
	return true
}

// repeatsItself reports whether most of a column's values are the same as on the row above.
func (in inspector) repeatsItself(c *column) bool {
	n := 0
	for i := 1; i < len(in.data); i++ {
		if cell := in.data[i].Cell(c.index); cell != "" && cell == in.data[i-1].Cell(c.index) {
			n++
		}
	}
	return n > len(in.data)-len(c.cells)
}

// doubtOneKind asks about two columns of numbers from 1 whose headings do not say that they are alike.
func (in inspector) doubtOneKind(source, target *column) {
	fromOne := func(c *column) bool { _, least, _ := c.climb(); return c.texts == 0 && least <= 1 }
	if in.shape == "" && source.name != "" && fromOne(source) && fromOne(target) &&
		!strings.Contains(source.whole, target.word) && !strings.Contains(target.whole, source.word) {
		in.ask(problemf(in.place, "%s and %s were read as one kind of node, so a number that stands in both is one node", quote(source.title()), quote(target.title())).try(
			asShape(TwoMode), asShape(List)))
	}
}
