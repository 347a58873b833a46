package importer

import (
	"maps"
	"slices"
)

// guesser finds the roles that the user has not chosen.
type guesser struct {
	*layout
	o *Options
}

func (g guesser) inspector() inspector { return inspector(g) }

// findRoles settles the shape of a table and the role of each column.
func (g guesser) findRoles() error {
	g.shape = g.o.Shape
	if err := g.pin(); err != nil {
		return err
	}
	if len(g.data) == 0 && g.level == nil && namesKnown(g.names()) < 2 {
		return problemf(g.place, "there is no data below the header").try(noHeader)
	}
	g.dropPadding()
	g.joinNames()
	pinnedList := g.has(Source) || g.has(Target) || g.has(Member) || g.has(Count)
	switch {
	case g.level != nil:
		g.levelRoles()
	case !g.has(Cells) && !g.has(Member) && g.rosterEnds():
		g.readTicks()
	case g.has(Cells) || g.shape == Matrix || g.has(Label) && !pinnedList:
		g.gridRoles()
	case g.shape == Sightings || g.shape == "" && (g.has(Group) || g.has(Member)):
		if pinnedList || !g.looksLikeGrid() {
			g.groupRoles()
		} else {
			g.gridRoles()
		}
	case g.shape == "" && !pinnedList && g.labelsAgree():
		g.gridRoles()
	case g.namedEnds(false):
	case g.shape == "" && !pinnedList && (g.listedGroups() || g.namedGroups()):
		g.groupRoles()
	case g.shape != TwoMode && g.wideEnds():
	case (g.shape == "" || g.shape == TwoMode) && !pinnedList && g.looksLikeGrid():
		g.gridRoles()
	case g.namedEnds(true):
	default:
		g.guessEnds()
	}
	if !g.isGrid() {
		g.inspector().doubtSpareNames()
		g.findSplit(g.o.Split)
		g.otherRoles()
	}
	for _, c := range g.having(Count) {
		if g.o.Values != Categories {
			g.readAnswers(c)
		}
		if c.in(absenceWords) && len(c.distinct) <= 3 {
			g.readAbsences(c)
		}
	}
	for _, c := range g.free() {
		c.role = Ignore
	}
	return g.checkRoles()
}

// pin gives the columns the roles that the user chose.
func (g guesser) pin() error {
	for i, role := range g.o.Columns[:min(len(g.o.Columns), len(g.columns))] {
		g.columns[i].role, g.columns[i].pinned = role, role != ""
	}
	named := map[*column]Role{}
	for _, role := range slices.Sorted(maps.Keys(g.o.Named)) {
		for _, name := range g.o.Named[role] {
			c, err := g.column(name)
			if err != nil {
				return err
			}
			if other := named[c]; other != "" && other != role {
				return problemf(g.place, "the column %s cannot be both the %s and the %s", quote(c.title()), other, role)
			}
			c.role, c.pinned, named[c] = role, true, role
		}
	}
	return nil
}

// levelRoles reads the fixed columns of a network file.
func (g guesser) levelRoles() {
	ends := []Role{Source, Target}
	if g.shape == Sightings {
		ends = []Role{Member, Group}
	}
	if !g.has(ends[0]) && !g.has(ends[1]) {
		g.columns[0].role, g.columns[1].role = ends[0], ends[1]
	}
	switch {
	case g.shape == "" && g.network.FirstSide > 0:
		g.shape = TwoMode
	case g.shape == "" || g.shape == Matrix:
		g.shape = List
	}
}

func (g guesser) checkRoles() error {
	switch {
	case g.isGrid():
		if g.shape == List || g.shape == Nominations {
			return problemf(g.place, "a list has no matrix cells").try(asShape(Matrix), nameColumns)
		}
	case g.shape == Matrix:
		return problemf(g.place, "no column holds numbers, as a matrix needs").try(nameSeparator, asShape(List))
	case g.shape == Sightings:
		if !g.has(Member) {
			return problemf(g.place, "no column names who was in each group").try(Remedy{Text: "Choose that column", Flag: "--member"})
		}
	case len(g.columns) == 1:
		return problemf(g.place, "the table has one column, and a pair needs two").try(nameSeparator)
	case !g.has(Source) || !g.has(Target):
		return problemf(g.place, "it is not clear which columns hold the two nodes of each pair").try(nameColumns)
	}
	for _, role := range []Role{Source, Count, Trials, Category, Reporter, Label, Kind, Within} {
		if at := g.with(role); len(at) > 1 {
			return problemf(g.place, "both %s and %s are marked as the %s; choose one", quote(g.columns[at[0]].title()), quote(g.columns[at[1]].title()), role)
		}
	}
	return nil
}
