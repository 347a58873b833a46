package importer

import (
	"slices"

	"edgewise/app/internal/importer/value"
)

// gridParts parts the free columns into the row labels, which may be nil, and the cells.
func (l *layout) gridParts() (label *column, cells []*column) {
	free := l.free()
	if at := l.one(Label); at >= 0 {
		label = l.columns[at]
	} else if len(free) > 1 && (l.isLabel(free[0], free[1:]) || free[1].texts > 0 && free[1].unique() && labelsShared(free[1], free) > 1) {
		label = l.bestLabel(free)
		free = slices.DeleteFunc(free[1:], func(c *column) bool { return c.index <= label.index })
	} else if n := len(free) - 1; n > 1 && l.header != NoHeader && free[n].texts > 0 && free[n].unique() &&
		(free[n].name == "" || free[n].in(idWords) || free[n].in(lowerWords) || labelsShared(free[n], free[:n]) > 1) && !free[n].dated() &&
		!slices.ContainsFunc(free[:n], func(c *column) bool { return !c.numeric() || c.known() && c.mark == "" }) {
		label, free = free[n], free[:n]
	}
	other := func(c *column) bool {
		return isTotal(c.name) || (label == nil || label.distinct[c.name] == 0) && (c.texts > 0 && c.numbers == 0 || c.in(noteWords) ||
			l.describesGroups(label) && (c.is(roleWords[Occasion]) || c.is(roleWords[Time]) || c.in(groupFacts)) && c.mark == "")
	}
	for len(free) > 0 && other(free[0]) {
		free = free[1:]
	}
	for len(free) > 0 && other(free[len(free)-1]) {
		free = free[:len(free)-1]
	}
	return label, free
}

var groupFacts = words("size groupsize location site lat latitude lon long longitude duration")

func (l *layout) describesGroups(label *column) bool {
	return l.shape == Sightings || l.shape == "" && label != nil && label.in(groupWords)
}

// bestLabel chooses among the leading columns of text: the one that the headings
// name, or else a name of each row's own rather than its family.
func (l *layout) bestLabel(free []*column) *column {
	score := func(c *column) (n int) {
		for _, good := range []bool{labelsShared(c, free) > 1, c.unique(), !c.describes(), c.in(lowerWords) || c.in(idWords) || c.word == "species"} {
			if n *= 2; good {
				n++
			}
		}
		return n
	}
	best, groups := free[0], free[0].dated() || l.describesGroups(free[0])
	for _, c := range free[1:min(len(free)-1, 6)] {
		if c.numbers > 0 && (!c.unique() || labelsShared(c, free) < len(l.data)*4/5 || len(l.data) < 4) || c.empty() {
			break
		}
		if score(c) > score(best) && (!groups || labelsShared(c, free) > 1) {
			best = c
		}
	}
	return best
}

// isLabel reports whether the first column names the rows.
func (l *layout) isLabel(first *column, rest []*column) bool {
	switch {
	case !first.numeric() || first.empty():
		return !first.empty()
	case !first.unique() || len(first.cells) < len(l.data):
		return false
	case l.header == NoHeader:
		return len(rest) == len(l.data) && first.countsRows() && len(rest) > 3 || !first.most(value.IsNumber)
	}
	sorted, _, _ := first.climb()
	return first.name == "" || (first.known() || sorted && len(l.data) > 3 && len(rest) > 3) && (first.mark == "" || first.word != rest[0].word) || labelsShared(first, rest) > 0 && first.distinct[first.name] == 0
}

// labelsAgree reports whether the rows and the columns clearly name the same nodes.
func (l *layout) labelsAgree() bool {
	label, cells := l.gridParts()
	return label != nil && label.unique() && len(cells) > 1 && labelsShared(label, cells) >= max(2, min(len(cells), len(l.data))*4/5)
}

// looksLikeGrid tells a table of values from a list.
func (l *layout) looksLikeGrid() bool {
	label, cells := l.gridParts()
	texts, values := 0, 0
	for _, c := range cells {
		texts, values = texts+c.texts, values+c.numbers
	}
	switch {
	case len(cells) < 2 || 4*texts > values || len(l.free()) == 2 && l.header != NoHeader && l.shape == TwoMode:
		return false
	case label != nil && !label.numeric():
		// A second column of names makes it a list, unless values far outnumber them.
		return label.unique() && (len(cells) > 3 || l.onlyDescribed(label, cells)) || len(cells) > 2 && cells[0].binary() && cells[1].binary() || len(cells) > 8 || labelsShared(label, cells) >= 2 || cells[0].index <= l.free()[min(1, len(l.free())-1)].index && (label.unique() || !cells[0].known() && l.header != NoHeader && l.shape != "")
	case label != nil && labelsShared(label, cells) >= 2, len(cells) > 5, l.triangular():
		return true
	case l.header != NoHeader && len(cells) == len(l.data) && label == nil && !slices.ContainsFunc(cells, func(c *column) bool { return c.known() && c.mark == "" }):
		return len(cells) > 2 || !l.pairsIn(cells[0], cells[1])
	case label != nil && label.name != "":
		return label.in(groupWords) && len(cells) > 2 || !l.pairsIn(label, cells[0]) || l.shape != "" && len(cells) > 2 || !l.pairsIn(cells[0], cells[1]) && cells[0].distinct["0"] > 1
	}
	if l.pairsIn(cells[0], cells[1]) || len(cells) > 2 && l.pairsIn(cells[1], cells[2]) && len(cells) != len(l.data) {
		if len(cells) == len(l.data) && l.header == NoHeader && l.shape == "" {
			return l.squareOrList(cells)
		}
		return false
	}
	return l.header == NoHeader && len(cells) == len(l.data) || len(cells) > 2 && cells[0].distinct["0"]+cells[1].distinct["0"] > 0
}

// onlyDescribed reports whether the other columns of text are facts about the label, and no heading of the cells is a list's.
func (l *layout) onlyDescribed(label *column, cells []*column) bool {
	return l.header != NoHeader && !slices.ContainsFunc(cells, func(c *column) bool {
		return c.in(countWords) || c.in(weightWords) || c.in(trialWords) || c.in(effortWords)
	}) &&
		(l.shape == TwoMode && len(cells) > 2 || !slices.ContainsFunc(l.free(), func(c *column) bool { return c != label && c.texts > 0 && !c.describes() }))
}

// pairsIn reports whether two columns could be nodes: few rows pair a node with
// itself, and there are more than two ids.
func (l *layout) pairsIn(a, b *column) bool {
	self := 0
	for i := range l.data {
		if l.data[i].Cell(a.index) == l.data[i].Cell(b.index) {
			self++
		}
	}
	return 5*self <= len(l.data) && (!a.binary() || !b.binary() || len(l.data) == 1) && a.most(value.IsNumber)
}

// squareOrList judges a small square of numbers that could be either.
func (l *layout) squareOrList(cells []*column) bool {
	symmetric := true
	for i, c := range cells {
		for j, d := range cells {
			symmetric = symmetric && l.data[i].Cell(d.index) == l.data[j].Cell(c.index)
		}
	}
	if l.hollow(cells) || symmetric && len(cells) > 2 {
		return true
	}
	if len(cells) > 2 {
		l.ask(problemf(l.place, "this square of numbers was read as a list of pairs").try(asShape(Matrix)))
	}
	return false
}

// triangular reports whether each row has one more filled cell than the last, or each one fewer.
func (l *layout) triangular() bool {
	if len(l.data) < 3 {
		return false
	}
	step := l.data[1].Filled() - l.data[0].Filled()
	for i := 1; i < len(l.data); i++ {
		if l.data[i].Filled()-l.data[i-1].Filled() != step {
			return false
		}
	}
	return step == 1 || step == -1
}

// gridRoles reads a table of values: a matrix, two kinds of node, or groups by individuals.
func (l *layout) gridRoles(o *Options) {
	label, cells := l.gridParts()
	if l.has(Cells) {
		cells = nil
		for _, c := range l.columns {
			if c.role == Cells || c.role == "" && c != label && c.numeric() {
				cells = append(cells, c)
			}
		}
	}
	if label != nil && l.header != NoHeader && len(cells) > 1 && len(l.data) > 1 {
		cells = l.trimMargins(o, label, cells)
	}
	rows := len(l.data) - len(l.margins)
	switch {
	case l.shape != "":
	case label != nil && l.header != NoHeader && 2*labelsShared(label, cells) >= max(1, min(rows, len(cells))) &&
		(!label.numeric() || !l.complete || 10*min(rows, len(cells)) >= 9*max(rows, len(cells))):
		l.shape = Matrix
	case l.describesGroups(label) || label != nil && label.dated():
		l.shape = Sightings
	case (label == nil || l.header == NoHeader) && (l.triangular() || l.rowCount() == len(cells)):
		l.shape = Matrix
	case label != nil && rows == len(cells) && rows > 2 && (countsUp(titles(cells)) || countsUp(label.cells)) && l.hollow(cells):
		l.shape = Matrix
		l.ask(problemf(l.place, "the columns were read as the same nodes as the rows, in the same order").try(asShape(Matrix), asShape(TwoMode)))
	default:
		l.shape = TwoMode
		if headsGroups(cells) {
			l.ask(problemf(l.place, "the rows and the columns were read as two kinds of node, though the columns look like groups").try(asShape(Sightings), asShape(TwoMode)))
		} else if label == nil || l.header == NoHeader || rows == len(cells) || label.numeric() {
			l.ask(problemf(l.place, "the rows and the columns were read as two kinds of node").try(asShape(TwoMode), asShape(Sightings), asShape(Matrix)))
		}
	}
	if label != nil {
		if label.role == "" && l.shape == Sightings && label.dated() && !label.clocked() && !l.timed() {
			label.role = Occasion
		} else {
			label.role = Label
		}
	}
	for _, c := range cells {
		c.role = Cells
	}
	if l.shape == Sightings && !l.timed() {
		if c := l.named(roleWords[Occasion]); c != nil {
			c.role = Occasion
		}
	}
	l.doubtBlocks(o)
	for _, c := range l.spare() {
		if l.shape == Sightings {
			l.doubtOccasionSplit(c, o)
		} else if label != nil && c.name != "" && !isTotal(c.name) && !c.is(roleWords[Occasion]) {
			c.role = Attribute
		}
	}
	if l.shape == Sightings && label != nil && !l.timed() {
		l.orient(o, label, cells)
	}
}

// orient finds whether the groups are the columns of a table of sightings.
func (l *layout) orient(o *Options, label *column, cells []*column) {
	l.byMember = label.in(memberWords) || !label.in(groupWords) && headsGroups(cells)
	if !l.byMember && !o.Transpose && !label.pinned && !label.in(groupWords) && !label.dated() && !countsUp(label.cells) && countsUp(titles(cells)) && !cells[0].in(memberWords) {
		l.ask(problemf(l.place, "each row was read as a group, though the columns are numbered as groups usually are").try(
			Remedy{"Read each column as a group", "--transpose", func(o *Options) { o.Transpose = true }}, l.assign("Each row is a group", Label, label)))
	}
}

// headsGroups reports whether the headings are those of groups or occasions, such as flock_1 or dates.
func headsGroups(cells []*column) bool {
	return len(cells) > 1 && !slices.ContainsFunc(cells, func(c *column) bool {
		return !value.IsDate(c.name) && (c.mark == "" || !c.in(groupWords) && !c.in(roleWords[Occasion]))
	})
}

// hollow reports whether the diagonal is empty.
func (l *layout) hollow(cells []*column) bool {
	for i, c := range cells {
		if cell := l.data[i].Cell(c.index); isValue(cell) && cell != "0" {
			return false
		}
	}
	return true
}
