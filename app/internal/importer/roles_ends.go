package importer

import (
	"slices"
	"strings"
)

// named returns the first free column whose heading is one of the words, or nil.
func (g guesser) named(sets ...wordSet) *column {
	for _, s := range sets {
		for _, c := range g.columns {
			if c.role == "" && c.in(s) && (c.word != "from" && c.word != "to" || c.numeric() || !c.dated()) {
				return c
			}
		}
	}
	return nil
}

// namedEnds finds the two nodes by their headings. Weak evidence is a pair of
// letters, or two headings such as "id1" and "id2".
func (g guesser) namedEnds(weak bool) bool {
	source, target := g.named(sourceWords), g.named(targetWords, alterWords)
	for _, pair := range wordPairs {
		if a, b := g.named(words(pair[0])), g.named(words(pair[1])); a != nil && b != nil {
			source, target = a, b
			break
		}
	}
	pinned := g.has(Source) || g.has(Target)
	if at := g.one(Source); at >= 0 {
		source = g.columns[at]
	}
	if at := g.one(Target); at >= 0 {
		target = g.columns[at]
	}
	shape := List
	switch lower, upper := g.named(lowerWords), g.named(upperWords); {
	case source != nil && target != nil:
	case !pinned && lower != nil && upper != nil && lower.mark+upper.mark == "" && (!upper.most(isValue) || !lower.unique() || lower.numeric() && len(g.free()) <= 3 && upper.distinct["0"] == 0):
		source, target, shape = lower, upper, TwoMode
	case source == nil && target != nil && g.named(egoWords) != nil:
		source = g.named(egoWords)
	case !pinned && g.pairedEnds(weak):
		return true
	case source == nil && target != nil && (target.in(alterWords) || weak) && g.named(idWords, memberWords) != nil:
		source = g.named(idWords, memberWords)
	default:
		return false
	}
	if source.in(egoWords) || target.in(alterWords) || shape == List && strings.HasSuffix(target.word, "s") && strings.TrimSpace(target.listMark()) != "" {
		shape = Nominations
	}
	if source.role = Source; target.role == "" {
		for _, c := range g.family(target) {
			c.role = Target
		}
		g.moreTargets(source)
	}
	g.settle(shape)
	return true
}

func (g guesser) pairedEnds(weak bool) bool {
	free := g.free()
	take := func(source, target *column) bool {
		if !weak && !source.known() && !slices.ContainsFunc(free, func(c *column) bool { return c.known() && c.mark == "" && c.index > 0 }) {
			return false
		}
		source.role, target.role = Source, Target
		g.settle(List)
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
		if f := g.family(c); c.mark != "" && len(f) == 2 && !c.in(alterWords) && !c.in(targetWords) && (c.in(idWords) || c.in(memberWords) || !c.dated()) && (best == nil || c.known() && !best[0].known()) {
			best = f
		}
	}
	slices.SortFunc(best, func(a, b *column) int { return natural(a.mark, b.mark) })
	return best != nil && take(best[0], best[1])
}

// moreTargets finds a survey's further questions: families of columns that hold respondents' ids.
func (g guesser) moreTargets(source *column) {
	if len(g.with(Target)) < 2 || len(g.columns) > 1000 {
		return
	}
	for _, c := range g.familiesOfIDs(source) {
		c.role = Target
	}
}

// familiesOfIDs returns the free columns of the families that hold the ids of another column.
func (g guesser) familiesOfIDs(ids *column) (columns []*column) {
	tried := wordSet{ids.word: ids.mark != ""}
	for _, c := range g.free() {
		if c.mark != "" && !tried[c.word] {
			tried[c.word] = true
			if f := g.family(c); len(f) > 1 && g.holdIDs(ids, f) {
				columns = append(columns, f...)
			}
		}
	}
	return columns
}

// holdIDs reports whether columns hold mostly the ids of another, each once in a row.
func (g guesser) holdIDs(ids *column, columns []*column) bool {
	cells, found, twice := 0, 0, 0
	for i := range g.data {
		seen := map[string]bool{g.data[i].Cell(ids.index): true}
		for _, c := range columns {
			if cell := g.data[i].Cell(c.index); cell != "" && cell != "NA" {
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
		return len(g.data) > 3 && 10*found > 7*cells && 20*twice <= cells
	}
	return 3*found > cells
}

// wideEnds recognises a row for each respondent, followed by those they named.
func (g guesser) wideEnds() bool {
	free := g.free()
	if g.has(Target) || len(free) < 2 || len(free) > 1000 || g.shape == List {
		return false
	}
	source := free[0]
	if at := g.one(Source); at >= 0 {
		source = g.columns[at]
	} else if ego := g.named(egoWords); ego != nil {
		source = ego
	}
	rest := slices.DeleteFunc(free, func(c *column) bool { return c == source })
	ragged := g.header == NoHeader && g.even < 0.8
	targets := slices.DeleteFunc(g.familiesOfIDs(source), func(c *column) bool { return c == source })
	for _, c := range rest {
		if !slices.Contains(targets, c) && !c.known() && (!source.numeric() && g.holdIDs(source, []*column{c}) || c.name == "" && (ragged || g.shape == Nominations)) {
			targets = append(targets, c)
		}
	}
	if len(targets) < 2 || g.shape == "" && (!source.unique() || g.header == NoHeader && !g.holdIDs(source, targets) || grows(g.data)) {
		return false
	}
	for _, c := range targets {
		c.role = Target
	}
	source.role = Source
	g.settle(Nominations)
	return true
}

// guessEnds finds the two nodes by the contents: the first two columns, unless
// another two share far more of their values.
func (g guesser) guessEnds() {
	free := slices.DeleteFunc(g.free(), func(c *column) bool {
		return c.dated() && !c.numeric() || c.in(countWords) && c.mark == "" || c.in(weightWords) || c.is(roleWords[Occasion]) || c.is(roleWords[Time])
	})
	if len(free) > 2 && free[0].name == "" && g.header != NoHeader {
		free = free[1:]
	}
	if g.shape == "" && g.header == NoHeader && len(free) > 2 && !g.has(Source) && !g.has(Target) && !free[2].numeric() &&
		(free[2].shared(free[0]) > 0 || free[2].shared(free[1]) > 0) {
		g.groupRoles()
		g.ask(problemf(g.place, "each row was read as a group seen together").try(asShape(Nominations), asShape(List)))
		return
	}
	guessed := !g.has(Source) || !g.has(Target)
	if !g.has(Source) && !g.has(Target) && len(free) > 2 {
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
		if !g.has(role) && len(free) > 0 {
			free[0].role, free = role, free[1:]
		}
	}
	if g.has(Source) && g.has(Target) {
		source, target := g.columns[g.one(Source)], g.columns[g.one(Target)]
		targets := []*column{target}
		for _, c := range g.family(target) { // such as near1, near2 and near3
			if !target.pinned && target.mark != "" && c.mark != "" && source.word != target.word && c.numeric() == target.numeric() {
				c.role, targets = Target, append(targets, c)
			}
		}
		if source.in(egoWords) {
			g.settle(Nominations)
		}
		if guessed && len(free) >= len(targets) && g.header != NoHeader && !source.in(sourceWords) {
			g.ask(problemf(g.place, "the pairs were read from %s and %s", quote(source.title()), some(titles(targets))).try(
				g.assign("That is right", Source, source).and(g.assign("", Target, targets...)), nameColumns))
		}
		if guessed && len(targets) == 1 {
			g.inspector().doubtOneKind(source, target)
		}
	}
	g.settle(List)
}

// namedGroups reports whether the headings name a group and its members.
func (g guesser) namedGroups() bool {
	group, member := g.named(groupWords), g.named(memberWords, idWords)
	if g.looksLikeGrid() && len(g.free()) > 3 {
		return false
	}
	if member == nil { // One column of names beside the groups, under any heading.
		rest := slices.DeleteFunc(g.spare(), func(c *column) bool { return c.known() || c.dated() || c.describes() || c.yesOrNo() })
		return group != nil && len(rest) == 1 && !g.looksLikeGrid() && group.shared(rest[0]) == 0
	}
	f := g.family(member)
	rest := slices.DeleteFunc(g.free(), (*column).yesOrNo)
	return group != nil && len(f) != 2 || len(f) > 2 && member.mark != "" || (member.in(memberWords) || len(rest) < len(g.free())) && member.word != "people" && len(f) == 1 &&
		len(rest) == 2 && g.named(roleWords[Occasion], roleWords[Time]) != nil
}

// listedGroups reports whether each row is a group, whose members share a cell.
func (g guesser) listedGroups() bool {
	c := g.named(memberWords, idWords)
	if c == nil && slices.ContainsFunc(g.free(), (*column).dated) { // The heading may be "group" or "animals seen".
		for _, c := range g.spare() {
			names := func(word string) bool {
				h := parseHeading(word)
				return h.in(memberWords) || h.in(idWords) || h.in(groupWords)
			}
			if slices.ContainsFunc(tokens(c.name), names) && c.listMark() != "" && !slices.ContainsFunc(g.spare(), func(d *column) bool {
				return d != c && d.texts > 0 && !d.dated() && !d.describes()
			}) {
				c.role = Member
				return true
			}
		}
	}
	return c != nil && c.listMark() != "" && (!g.looksLikeGrid() || c.index > 0 && slices.ContainsFunc(g.free(), (*column).describes))
}

// finestGroup returns the column of groups that has the most of them: the encounter rather than the pod.
func (g guesser) finestGroup() (finest *column) {
	for _, c := range g.free() {
		if c.in(groupWords) && (finest == nil || finest.unique() || len(c.distinct) >= len(finest.distinct) && !c.unique()) {
			finest = c
		}
	}
	return finest
}

// groupRoles reads a list of groups: a row for each member, or a row for each group.
func (g guesser) groupRoles() {
	g.shape = Sightings
	if c := g.finestGroup(); c != nil && !g.has(Group) {
		c.role = Group
	}
	if c := g.named(memberWords, idWords); c != nil && !g.has(Member) {
		for _, d := range g.family(c) {
			d.role = Member
		}
	}
	free := slices.DeleteFunc(g.free(), func(c *column) bool { return c.known() || c.dated() || g.has(Group) && c.describes() })
	timed := g.timed() || slices.ContainsFunc(g.free(), func(c *column) bool { return c.dated() || c.is(roleWords[Occasion]) || c.is(roleWords[Time]) })
	if !g.has(Group) && len(free) > 0 && len(g.with(Member)) < 2 && (!g.has(Member) || g.columns[g.one(Member)].listMark() == "") {
		apart := len(free) > 1 && !slices.ContainsFunc(free[1:], func(c *column) bool { return c.shared(free[0]) > 0 })
		if apart || len(free) == 2 && g.even == 1 || g.has(Member) && !timed {
			free[0].role, free = Group, free[1:]
		}
	}
	if !g.has(Member) {
		for i, c := range free {
			if i == 0 || c.name == "" || c.shared(free[0]) > 0 || c.mark != "" && c.word == free[0].word {
				c.role = Member
			}
		}
	}
}
