package importer

import (
	"slices"
)

// named returns the first free column whose heading is one of the words, or nil.
func (l *layout) named(sets ...wordSet) *column {
	for _, s := range sets {
		for _, c := range l.columns {
			if c.role == "" && c.in(s) && (c.word != "from" && c.word != "to" || c.numeric() || !c.dated()) {
				return c
			}
		}
	}
	return nil
}

// family returns the free columns whose headings differ from a column's only by their marks.
func (l *layout) family(c *column) []*column {
	return slices.DeleteFunc(l.free(), func(d *column) bool { return d != c && (d.word != c.word || d.mark == c.mark && !d.question) })
}

// namedEnds finds the two nodes by their headings. Weak evidence is a pair of
// letters, or two headings such as "id1" and "id2".
func (l *layout) namedEnds(weak bool) bool {
	source, target := l.named(sourceWords), l.named(targetWords, alterWords)
	for _, pair := range wordPairs {
		if a, b := l.named(words(pair[0])), l.named(words(pair[1])); a != nil && b != nil {
			source, target = a, b
			break
		}
	}
	pinned := l.has(Source) || l.has(Target)
	if at := l.one(Source); at >= 0 {
		source = l.columns[at]
	}
	if at := l.one(Target); at >= 0 {
		target = l.columns[at]
	}
	shape := List
	switch lower, upper := l.named(lowerWords), l.named(upperWords); {
	case source != nil && target != nil:
	case !pinned && lower != nil && upper != nil && lower.mark+upper.mark == "" && (!upper.most(isValue) || !lower.unique() || lower.numeric() && len(l.free()) <= 3 && upper.distinct["0"] == 0):
		source, target, shape = lower, upper, TwoMode
	case source == nil && target != nil && l.named(egoWords) != nil:
		source = l.named(egoWords)
	case !pinned && l.pairedEnds(weak):
		return true
	case source == nil && target != nil && (target.in(alterWords) || weak) && l.named(idWords, memberWords) != nil:
		source = l.named(idWords, memberWords)
	default:
		return false
	}
	if source.in(egoWords) || target.in(alterWords) {
		shape = Nominations
	}
	if source.role = Source; target.role == "" {
		for _, c := range l.family(target) {
			c.role = Target
		}
		l.moreTargets(source)
	}
	l.settle(shape)
	return true
}

// settle fixes the shape of a list, unless the user has.
func (l *layout) settle(shape Shape) {
	if len(l.with(Target)) > 1 {
		shape = Nominations
	}
	if l.shape == "" {
		l.shape = shape
	}
}

func (l *layout) pairedEnds(weak bool) bool {
	free := l.free()
	take := func(source, target *column) bool {
		if !weak && !source.known() && !slices.ContainsFunc(free, func(c *column) bool { return c.known() && c.mark == "" && c.index > 0 }) {
			return false
		}
		source.role, target.role = Source, Target
		l.settle(List)
		return true
	}
	for _, pair := range letterPairs {
		i := slices.IndexFunc(free, func(c *column) bool { return c.whole == pair[0] })
		j := slices.IndexFunc(free, func(c *column) bool { return c.whole == pair[1] })
		if i >= 0 && j >= 0 && (!free[i].binary() || !free[j].binary() || len(free) < 4) && (pair[0] != "x" || free[i].shared(free[j]) > 0 || len(free) == 2) {
			return take(free[i], free[j])
		}
	}
	if len(free) > 200 || !weak && free != nil && len(free) > 2 && free[0].mark == "" && free[0].unique() && !free[0].dated() {
		return false
	}
	var best []*column
	for _, c := range free {
		if f := l.family(c); c.mark != "" && len(f) == 2 && !c.in(alterWords) && !c.in(targetWords) && (c.in(idWords) || c.in(memberWords) || !c.dated()) && (best == nil || c.known() && !best[0].known()) {
			best = f
		}
	}
	slices.SortFunc(best, func(a, b *column) int { return natural(a.mark, b.mark) })
	return best != nil && take(best[0], best[1])
}

// moreTargets finds a survey's further questions: families of columns that hold respondents' ids.
func (l *layout) moreTargets(source *column) {
	if len(l.with(Target)) < 2 || len(l.columns) > 1000 {
		return
	}
	for _, c := range l.familiesOfIDs(source) {
		c.role = Target
	}
}

// familiesOfIDs returns the free columns of the families that hold the ids of another column.
func (l *layout) familiesOfIDs(ids *column) (columns []*column) {
	tried := wordSet{ids.word: ids.mark != ""}
	for _, c := range l.free() {
		if c.mark != "" && !tried[c.word] {
			tried[c.word] = true
			if f := l.family(c); len(f) > 1 && l.holdIDs(ids, f) {
				columns = append(columns, f...)
			}
		}
	}
	return columns
}

// holdIDs reports whether columns hold mostly the ids of another, each once in a row.
func (l *layout) holdIDs(ids *column, columns []*column) bool {
	cells, found, twice := 0, 0, 0
	for i := range l.data {
		seen := map[string]bool{l.data[i].Cell(ids.index): true}
		for _, c := range columns {
			if cell := l.data[i].Cell(c.index); cell != "" && cell != "NA" {
				cells++
				found += min(ids.distinct[cell], 1)
				if seen[cell] {
					twice++
				}
				seen[cell] = true
			}
		}
	}
	if ids.numeric() {
		return len(l.data) > 3 && 10*found > 7*cells && 20*twice <= cells
	}
	return 3*found > cells
}

// wideEnds recognises a row for each respondent, followed by those they named.
func (l *layout) wideEnds() bool {
	free := l.free()
	if l.has(Target) || len(free) < 2 || len(free) > 1000 || l.shape == List {
		return false
	}
	source := free[0]
	if at := l.one(Source); at >= 0 {
		source = l.columns[at]
	} else if ego := l.named(egoWords); ego != nil {
		source = ego
	}
	rest := slices.DeleteFunc(free, func(c *column) bool { return c == source })
	ragged := l.header == NoHeader && l.even < 0.8
	targets := slices.DeleteFunc(l.familiesOfIDs(source), func(c *column) bool { return c == source })
	for _, c := range rest {
		if !slices.Contains(targets, c) && !c.known() && (!source.numeric() && l.holdIDs(source, []*column{c}) || c.name == "" && (ragged || l.shape == Nominations)) {
			targets = append(targets, c)
		}
	}
	if len(targets) < 2 || l.shape == "" && (!source.unique() || l.header == NoHeader && !l.holdIDs(source, targets) || grows(l.data)) {
		return false
	}
	for _, c := range targets {
		c.role = Target
	}
	source.role = Source
	l.settle(Nominations)
	return true
}

// guessEnds finds the two nodes by the contents: the first two columns, unless
// another two share far more of their values.
func (l *layout) guessEnds() {
	free := slices.DeleteFunc(l.free(), func(c *column) bool {
		return c.dated() && !c.numeric() || c.in(countWords) || c.in(weightWords) || c.is(roleWords[Occasion]) || c.is(roleWords[Time])
	})
	if len(free) > 2 && free[0].name == "" && l.header != NoHeader {
		free = free[1:]
	}
	if l.shape == "" && l.header == NoHeader && len(free) > 2 && !l.has(Source) && !l.has(Target) && !free[2].numeric() &&
		(free[2].shared(free[0]) > 0 || free[2].shared(free[1]) > 0) {
		l.groupRoles()
		l.ask(problemf(l.place, "each row was read as a group seen together").try(asShape(Nominations), asShape(List)))
		return
	}
	guessed := !l.has(Source) || !l.has(Target)
	if !l.has(Source) && !l.has(Target) && len(free) > 2 {
		best, score := 0, 2*free[0].likeness(free[1])
		for i := 1; i+1 < min(len(free), 12); i++ {
			a, b := free[i], free[i+1]
			sorted, least, _ := free[i-1].climb()
			enough := min(len(a.distinct), len(b.distinct)) >= 8 && a.likeness(b) > 0.2 && a.numeric() == b.numeric()
			timed := sorted && i == 1 && (least > 1e8 || score == 0 && len(free[0].distinct) > 1 && a.likeness(b) >= 0.25)
			if (enough && a.likeness(b) > score || timed || i == 1 && score == 0 && !a.numeric() && !b.numeric() && (free[0].numeric() || a.shared(b) > 0)) && best == 0 {
				best, score = i, 2*a.likeness(b)
			}
		}
		free = free[best:]
	}
	for _, role := range []Role{Source, Target} {
		if !l.has(role) && len(free) > 0 {
			free[0].role, free = role, free[1:]
		}
	}
	if l.has(Source) && l.has(Target) {
		source, target := l.columns[l.one(Source)], l.columns[l.one(Target)]
		if source.in(egoWords) {
			l.settle(Nominations)
		}
		if guessed && len(free) > 0 && l.header != NoHeader && !source.in(sourceWords) {
			l.ask(problemf(l.place, "the pairs were read from %s and %s", quote(source.title()), quote(target.title())).try(
				l.assign("That is right", Source, source).and(l.assign("", Target, target)), nameColumns))
		}
		if guessed {
			l.doubtOneKind(source, target)
		}
	}
	l.settle(List)
}

// namedGroups reports whether the headings name a group and its members.
func (l *layout) namedGroups() bool {
	group, member := l.named(groupWords), l.named(memberWords, idWords)
	if l.looksLikeGrid() && len(l.free()) > 3 {
		return false
	}
	if member == nil { // One column of names beside the groups, under any heading.
		rest := slices.DeleteFunc(l.spare(), func(c *column) bool { return c.known() || c.dated() || c.describes() })
		return group != nil && len(rest) == 1 && !l.looksLikeGrid() && group.shared(rest[0]) == 0
	}
	f := l.family(member)
	return group != nil && len(f) != 2 || len(f) > 2 && member.mark != "" || member.in(memberWords) && member.word != "people" && len(f) == 1 &&
		len(l.free()) == 2 && l.named(roleWords[Occasion], roleWords[Time]) != nil
}

// listedGroups reports whether each row is a group, whose members share a cell.
func (l *layout) listedGroups() bool {
	c := l.named(memberWords, idWords)
	return c != nil && c.listMark() != "" && (!l.looksLikeGrid() || c.index > 0 && slices.ContainsFunc(l.free(), (*column).describes))
}

// finestGroup returns the column of groups that has the most of them: the encounter rather than the pod.
func (l *layout) finestGroup() (finest *column) {
	for _, c := range l.free() {
		if c.in(groupWords) && (finest == nil || finest.unique() || len(c.distinct) >= len(finest.distinct) && !c.unique()) {
			finest = c
		}
	}
	return finest
}

// groupRoles reads a list of groups: a row for each member, or a row for each group.
func (l *layout) groupRoles() {
	l.shape = Sightings
	if c := l.finestGroup(); c != nil && !l.has(Group) {
		c.role = Group
	}
	if c := l.named(memberWords, idWords); c != nil && !l.has(Member) {
		for _, d := range l.family(c) {
			d.role = Member
		}
	}
	free := slices.DeleteFunc(l.free(), func(c *column) bool { return c.known() || c.dated() || l.has(Group) && c.describes() })
	timed := l.timed() || slices.ContainsFunc(l.free(), func(c *column) bool { return c.dated() || c.is(roleWords[Occasion]) || c.is(roleWords[Time]) })
	if !l.has(Group) && len(free) > 0 && len(l.with(Member)) < 2 && (!l.has(Member) || l.columns[l.one(Member)].listMark() == "") {
		apart := len(free) > 1 && !slices.ContainsFunc(free[1:], func(c *column) bool { return c.shared(free[0]) > 0 })
		if apart || len(free) == 2 && l.even == 1 || l.has(Member) && !timed {
			free[0].role, free = Group, free[1:]
		}
	}
	if !l.has(Member) {
		for i, c := range free {
			if i == 0 || c.name == "" || c.shared(free[0]) > 0 || c.mark != "" && c.word == free[0].word {
				c.role = Member
			}
		}
	}
}
