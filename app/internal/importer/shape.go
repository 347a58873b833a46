package importer

import (
	"maps"
	"slices"
	"strings"
)

// findRoles settles the shape of a table and the role of each column.
func (l *layout) findRoles(o *Options) error {
	l.shape = o.Shape
	if err := l.pin(o); err != nil {
		return err
	}
	if len(l.data) == 0 && l.level == nil && namesKnown(l.names()) < 2 {
		return problemf(l.place, "there is no data below the header").try(noHeader)
	}
	l.dropPadding()
	l.joinNames()
	pinnedList := l.has(Source) || l.has(Target) || l.has(Member) || l.has(Count)
	switch {
	case l.level != nil:
		l.levelRoles()
	case !l.has(Cells) && !l.has(Member) && l.rosterEnds():
		l.readTicks()
	case l.has(Cells) || l.shape == Matrix || l.has(Label) && !pinnedList:
		l.gridRoles(o)
	case l.shape == Sightings || l.shape == "" && (l.has(Group) || l.has(Member)):
		if pinnedList || !l.looksLikeGrid() {
			l.groupRoles()
		} else {
			l.gridRoles(o)
		}
	case l.shape == "" && !pinnedList && l.labelsAgree():
		l.gridRoles(o)
	case l.namedEnds(false):
	case l.shape == "" && !pinnedList && (l.namedGroups() || l.listedGroups()):
		l.groupRoles()
	case l.shape != TwoMode && l.wideEnds():
	case (l.shape == "" || l.shape == TwoMode) && !pinnedList && l.looksLikeGrid():
		l.gridRoles(o)
	case l.namedEnds(true):
	default:
		l.guessEnds()
	}
	if !l.isGrid() {
		l.doubtSpareNames(o)
		l.findSplit(o.Split)
		l.otherRoles(o)
	}
	for _, c := range l.free() {
		c.role = Ignore
	}
	return l.checkRoles()
}

// pin gives the columns the roles that the user chose.
func (l *layout) pin(o *Options) error {
	for i, role := range o.Columns[:min(len(o.Columns), len(l.columns))] {
		l.columns[i].role, l.columns[i].pinned = role, role != ""
	}
	named := map[*column]Role{}
	for _, role := range slices.Sorted(maps.Keys(o.Named)) {
		for _, name := range o.Named[role] {
			c, err := l.column(name)
			if err != nil {
				return err
			}
			if other := named[c]; other != "" && other != role {
				return problemf(l.place, "the column %s cannot be both the %s and the %s", quote(c.title()), other, role)
			}
			c.role, c.pinned, named[c] = role, true, role
		}
	}
	return nil
}

// free returns the columns that have no role yet.
func (l *layout) free() []*column {
	return slices.DeleteFunc(slices.Clone(l.columns), func(c *column) bool { return c.role != "" })
}

// dropPadding ignores empty columns, columns of arrows, and row numbers.
func (l *layout) dropPadding() {
	for _, c := range l.free() {
		if c.name == "" && (c.empty() || l.separator == " " && len(c.distinct) == 1 && strings.Trim(c.cells[0], "-<>=–→") == "") {
			c.role = Ignore
		}
	}
	free := l.free()
	if len(free) < 3 || l.level != nil || !free[0].countsRows() {
		return
	}
	first, second := free[0], free[1]
	switch {
	case l.header == NoHeader:
		if !second.numeric() && !free[2].numeric() || !second.numeric() && second.unique() && len(free) > 4 {
			first.role = Ignore
		}
	case first.whole != "" && !rowNumberWords[first.word] && !rowNumberWords[first.whole]:
	case first.in(idWords) && !second.known() && slices.ContainsFunc(free, func(c *column) bool {
		return c.in(alterWords) || c.mark != "" && c.shared(first) > 1 && c.distinct["0"] == 0
	}):
	case !second.numeric() || second.known() && !second.in(alterWords) && second.mark == "" || second.name == "":
		first.role = Ignore
	}
}

// levelRoles reads the fixed columns of a network file.
func (l *layout) levelRoles() {
	ends := []Role{Source, Target}
	if l.shape == Sightings {
		ends = []Role{Member, Group}
	}
	if !l.has(ends[0]) && !l.has(ends[1]) {
		l.columns[0].role, l.columns[1].role = ends[0], ends[1]
	}
	switch {
	case l.shape == "" && l.network.FirstSide > 0:
		l.shape = TwoMode
	case l.shape == "" || l.shape == Matrix:
		l.shape = List
	}
}

func (l *layout) checkRoles() error {
	switch {
	case l.isGrid():
		if l.shape == List || l.shape == Nominations {
			return problemf(l.place, "a list has no matrix cells").try(asShape(Matrix), nameColumns)
		}
	case l.shape == Matrix:
		return problemf(l.place, "no column holds numbers, as a matrix needs").try(nameSeparator, asShape(List))
	case l.shape == Sightings:
		if !l.has(Member) {
			return problemf(l.place, "no column names who was in each group").try(Remedy{Text: "Choose that column", Flag: "--member"})
		}
	case len(l.columns) == 1:
		return problemf(l.place, "the table has one column, and a pair needs two").try(nameSeparator)
	case !l.has(Source) || !l.has(Target):
		return problemf(l.place, "it is not clear which columns hold the two nodes of each pair").try(nameColumns)
	}
	for _, role := range []Role{Source, Count, Trials, Category, Reporter, Label, Kind, Within} {
		if at := l.with(role); len(at) > 1 {
			return problemf(l.place, "both %s and %s are marked as the %s; choose one", quote(l.columns[at[0]].title()), quote(l.columns[at[1]].title()), role)
		}
	}
	return nil
}
