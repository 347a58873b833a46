package importer

import (
	"slices"

	"edgewise/app/internal/importer/value"
)

// gridParts parts the free columns into the row labels, which may be nil, and the cells.
func (g guesser) gridParts() (label *column, cells []*column) {
	free := g.free()
	if at := g.one(Label); at >= 0 {
		label = g.columns[at]
	} else if len(free) > 1 && (g.isLabel(free[0], free[1:]) || free[1].texts > 0 && free[1].unique() && labelsShared(free[1], free) > 1) {
		label = g.bestLabel(free)
		free = slices.DeleteFunc(free[1:], func(c *column) bool { return c.index <= label.index })
	} else if n := len(free) - 1; n > 1 && g.header != NoHeader && free[n].texts > 0 && free[n].unique() &&
		(free[n].name == "" || free[n].in(idWords) || free[n].in(lowerWords) || labelsShared(free[n], free[:n]) > 1) && !free[n].dated() &&
		!slices.ContainsFunc(free[:n], func(c *column) bool { return !c.numeric() || c.known() && c.mark == "" }) {
		label, free = free[n], free[:n]
	}
	other := func(c *column) bool {
		return isTotal(c.name) || (label == nil || label.distinct[c.name] == 0) && (c.texts > 0 && c.numbers == 0 || c.in(noteWords) ||
			g.describesGroups(label) && (c.is(roleWords[Occasion]) || c.is(roleWords[Time]) || c.in(groupFacts)) && c.mark == "")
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

func (g guesser) describesGroups(label *column) bool {
	return g.shape == Sightings || g.shape == "" && label != nil && label.in(groupWords)
}

// bestLabel chooses among the leading columns of text: the one that the headings
// name, or else a name of each row's own rather than its family.
func (g guesser) bestLabel(free []*column) *column {
	score := func(c *column) (n int) {
		for _, good := range []bool{labelsShared(c, free) > 1, c.unique(), !c.describes() && !c.most(isTaxonFamily), c.in(lowerWords) || c.in(idWords) || c.word == "species"} {
			if n *= 2; good {
				n++
			}
		}
		return n
	}
	best, groups := free[0], free[0].dated() || g.describesGroups(free[0])
	for _, c := range free[1:min(len(free)-1, 6)] {
		if c.numbers > 0 && (!c.unique() || labelsShared(c, free) < len(g.data)*4/5 || len(g.data) < 4) || c.empty() {
			break
		}
		if score(c) > score(best) && (!groups || labelsShared(c, free) > 1) {
			best = c
		}
	}
	return best
}

// isLabel reports whether the first column names the rows.
func (g guesser) isLabel(first *column, rest []*column) bool {
	switch {
	case !first.numeric() || first.empty():
		return !first.empty()
	case !first.unique() || len(first.cells) < len(g.data):
		return false
	case g.header == NoHeader:
		return len(rest) == len(g.data) && first.countsRows() && len(rest) > 3 || !first.most(value.IsNumber)
	}
	sorted, _, _ := first.climb()
	return first.name == "" || (first.known() || sorted && len(g.data) > 3 && len(rest) > 3) && (first.mark == "" || first.word != rest[0].word) || labelsShared(first, rest) > 0 && first.distinct[first.name] == 0
}

// labelsAgree reports whether the rows and the columns clearly name the same nodes.
func (g guesser) labelsAgree() bool {
	label, cells := g.gridParts()
	return label != nil && label.unique() && len(cells) > 1 && labelsShared(label, cells) >= max(2, min(len(cells), len(g.data))*4/5)
}

// looksLikeGrid tells a table of values from a list.
func (g guesser) looksLikeGrid() bool {
	label, cells := g.gridParts()
	texts, values := 0, 0
	for _, c := range cells {
		texts, values = texts+c.texts, values+c.numbers
	}
	switch {
	case len(cells) < 2 || 4*texts > values || len(g.free()) == 2 && g.header != NoHeader && g.shape == TwoMode:
		return false
	case label != nil && !label.numeric():
		// A second column of names makes it a list, unless values far outnumber them.
		return label.unique() && (len(cells) > 3 || g.onlyDescribed(label, cells)) || len(cells) > 2 && cells[0].binary() && cells[1].binary() || len(cells) > 8 || labelsShared(label, cells) >= 2 || cells[0].index <= g.free()[min(1, len(g.free())-1)].index && (label.unique() || !cells[0].known() && g.header != NoHeader && g.shape != "")
	case label != nil && labelsShared(label, cells) >= 2, len(cells) > 5, g.triangular():
		return true
	case g.header != NoHeader && len(cells) == len(g.data) && label == nil && !slices.ContainsFunc(cells, func(c *column) bool { return c.known() && c.mark == "" }):
		return len(cells) > 2 || !g.pairsIn(cells[0], cells[1])
	case label != nil && label.name != "":
		return label.in(groupWords) && len(cells) > 2 || !g.pairsIn(label, cells[0]) || g.shape != "" && len(cells) > 2 || !g.pairsIn(cells[0], cells[1]) && cells[0].distinct["0"] > 1
	}
	if g.pairsIn(cells[0], cells[1]) || len(cells) > 2 && g.pairsIn(cells[1], cells[2]) && len(cells) != len(g.data) {
		if len(cells) == len(g.data) && g.header == NoHeader && g.shape == "" {
			return g.squareOrList(cells)
		}
		return false
	}
	return g.header == NoHeader && len(cells) == len(g.data) || len(cells) > 2 && cells[0].distinct["0"]+cells[1].distinct["0"] > 0
}

// onlyDescribed reports whether the other columns of text are facts about the label, and no heading of the cells is a list's.
func (g guesser) onlyDescribed(label *column, cells []*column) bool {
	return g.header != NoHeader && !slices.ContainsFunc(cells, func(c *column) bool {
		return c.in(countWords) || c.in(weightWords) || c.in(trialWords) || c.in(effortWords)
	}) &&
		(g.shape == TwoMode && len(cells) > 2 || !slices.ContainsFunc(g.free(), func(c *column) bool { return c != label && c.texts > 0 && !c.describes() }))
}

// pairsIn reports whether two columns could be nodes: few rows pair a node with
// itself, and there are more than two ids.
func (g guesser) pairsIn(a, b *column) bool {
	self := 0
	for i := range g.data {
		if g.data[i].Cell(a.index) == g.data[i].Cell(b.index) {
			self++
		}
	}
	return 5*self <= len(g.data) && (!a.binary() || !b.binary() || len(g.data) == 1) && a.most(value.IsNumber)
}

// squareOrList judges a small square of numbers that could be either.
func (g guesser) squareOrList(cells []*column) bool {
	symmetric := true
	for i, c := range cells {
		for j, d := range cells {
			symmetric = symmetric && g.data[i].Cell(d.index) == g.data[j].Cell(c.index)
		}
	}
	if g.hollow(cells) || symmetric && len(cells) > 2 {
		return true
	}
	if len(cells) > 2 {
		g.ask(problemf(g.place, "this square of numbers was read as a list of pairs").try(asShape(Matrix)))
	}
	return false
}

// gridRoles reads a table of values: a matrix, two kinds of node, or groups by individuals.
func (g guesser) gridRoles() {
	label, cells := g.gridParts()
	if g.has(Cells) {
		cells = nil
		for _, c := range g.columns {
			if c.role == Cells || c.role == "" && c != label && c.numeric() {
				cells = append(cells, c)
			}
		}
	}
	if label != nil && g.header != NoHeader && len(cells) > 1 && len(g.data) > 1 {
		cells = g.inspector().trimMargins(label, cells)
	}
	rows := len(g.data) - len(g.margins)
	switch {
	case g.shape != "":
	case label != nil && g.header != NoHeader && 2*labelsShared(label, cells) >= max(1, min(rows, len(cells))) &&
		(!label.numeric() || !g.complete || 10*min(rows, len(cells)) >= 9*max(rows, len(cells))):
		g.shape = Matrix
	case g.describesGroups(label) || label != nil && label.dated():
		g.shape = Sightings
	case (label == nil || g.header == NoHeader) && (g.triangular() || g.rowCount() == len(cells)):
		g.shape = Matrix
	case label != nil && rows == len(cells) && rows > 2 && (countsUp(titles(cells)) || countsUp(label.cells)) && g.hollow(cells):
		g.shape = Matrix
		g.ask(problemf(g.place, "the columns were read as the same nodes as the rows, in the same order").try(asShape(Matrix), asShape(TwoMode)))
	default:
		g.shape = TwoMode
		if headsGroups(cells) {
			g.ask(problemf(g.place, "the rows and the columns were read as two kinds of node, though the columns look like groups").try(asShape(Sightings), asShape(TwoMode)))
		} else if label == nil || g.header == NoHeader || rows == len(cells) || label.numeric() {
			g.ask(problemf(g.place, "the rows and the columns were read as two kinds of node").try(asShape(TwoMode), asShape(Sightings), asShape(Matrix)))
		}
	}
	if label != nil {
		if label.role == "" && g.shape == Sightings && label.dated() && !label.clocked() && !g.timed() {
			label.role = Occasion
		} else {
			label.role = Label
		}
	}
	for _, c := range cells {
		c.role = Cells
	}
	if g.shape == Sightings && !g.timed() {
		if c := g.named(roleWords[Occasion]); c != nil {
			c.role = Occasion
		}
	}
	g.inspector().doubtBlocks()
	for _, c := range g.spare() {
		if g.shape == Sightings {
			g.inspector().doubtOccasionSplit(c)
		} else if label != nil && c.name != "" && !isTotal(c.name) && !c.is(roleWords[Occasion]) {
			c.role = Attribute
		}
	}
	if g.shape == Sightings && label != nil && !g.timed() {
		g.orient(label, cells)
	}
}

// orient finds whether the groups are the columns of a table of sightings.
func (g guesser) orient(label *column, cells []*column) {
	g.byMember = label.in(memberWords) || !label.in(groupWords) && headsGroups(cells)
	if !g.byMember && !g.o.Transpose && !label.pinned && !label.in(groupWords) && !label.dated() && !countsUp(label.cells) && countsUp(titles(cells)) && !cells[0].in(memberWords) {
		g.ask(problemf(g.place, "each row was read as a group, though the columns are numbered as groups usually are").try(
			Remedy{"Read each column as a group", "--transpose", func(o *Options) { o.Transpose = true }}, g.assign("Each row is a group", Label, label)))
	}
}

// headsGroups reports whether the headings are those of groups or occasions, such as flock_1 or dates.
func headsGroups(cells []*column) bool {
	return len(cells) > 1 && !slices.ContainsFunc(cells, func(c *column) bool {
		parts := tokens(c.name)
		return !value.IsDate(c.name) && (len(parts) != 2 || !groupWords[parts[0]]) && (c.mark == "" || !c.in(groupWords) && !c.in(roleWords[Occasion]))
	})
}

// hollow reports whether the diagonal is empty.
func (g guesser) hollow(cells []*column) bool {
	for i, c := range cells {
		if cell := g.data[i].Cell(c.index); isValue(cell) && cell != "0" {
			return false
		}
	}
	return true
}
