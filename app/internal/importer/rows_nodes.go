package importer

import (
	"cmp"
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
	"edgewise/app/internal/prose"
)

// nodeSet is the nodes so far, and what is known of each.
type nodeSet struct {
	*plan
	ids
	// listed is how many came from a node list; they are the first.
	listed     int
	attributes []dataset.Attribute
	facts      []nodeFacts
	// sides names the two kinds of node, and noun what a node is.
	sides [2]string
	noun  string
	// doubled lists the ids that stand on both sides.
	doubled []string
	// present lists, for each node, the occasions or else the modes that had it.
	// attended is the same by the word of the attendance table.
	present, attended [][]int32
	// classes holds the class or site of each node, where ids start again in each.
	classes []string
	// written holds each node's name in the files, and former all the nodes there. Both are nil unless nodes were edited.
	written []string
	former  []formerNode
	// sink keeps the loop that prefetches the facts from being optimised away.
	sink nodeFacts
}

type nodeFacts uint8

const (
	firstSide nodeFacts = 1 << iota
	secondSide
	// hasRow says that the node answered, by what the data show.
	hasRow
	// saidYes and saidNo are the node list's word on whether it answered.
	saidYes
	saidNo
	inData
	asSource
	asTarget
)

// node returns the number of the node in a cell, and records facts about it. An
// id that stands on both sides of a two-mode table is two nodes.
func (s *nodeSet) node(cell string, facts nodeFacts) (int32, error) {
	i := s.number(cell)
	if int(i) == len(s.facts) {
		if s.facts = append(s.facts, 0); len(s.facts) > MaxNodes {
			return 0, problemf(s.name, "there are more than the limit of %s nodes", prose.Count(MaxNodes))
		}
	}
	const sides = firstSide | secondSide
	if (s.facts[i]|facts)&sides == sides && !s.o.excludesAtOnce(cell) {
		if s.given.Shape == "" && s.layouts[0].level == nil && !s.layouts[0].isGrid() && !value.IsNumber(cell) {
			s.revised.oneKind = true
			return 0, errAgain
		}
		twin := cell + " (" + s.sides[(facts&sides)>>1] + ")"
		if !s.has(twin) {
			s.doubled = append(s.doubled, s.names[i])
		}
		return s.node(twin, facts)
	}
	if s.facts[i]&facts != facts {
		s.facts[i] |= facts
	}
	return i, nil
}

// isNobody reports whether a cell that could hold a name holds none.
func (s *nodeSet) isNobody(cell string) bool {
	return cell == "" || len(s.o.Missing) > 0 && slices.Contains(s.o.Missing, cell) || len(cell) <= 3 && value.Dash(cell) && !s.has(cell)
}

// describe sets a node's attribute, unless it has a value or the text is one of the user's codes for a missing one.
func (s *nodeSet) describe(attribute int, node int32, text string) {
	a := &s.attributes[attribute]
	if text != "" && slices.Contains(s.o.Missing, text) {
		s.report.notef("%s in %s was read as missing.", quote(text), quote(a.Name))
		return
	}
	for len(a.Values) <= int(node) {
		a.Values = append(a.Values, "")
	}
	if a.Values[node] == "" {
		a.Values[node] = text
	}
}

// attribute returns the number of an attribute, which it adds if it is new.
func (s *nodeSet) attribute(name string) int {
	i := slices.IndexFunc(s.attributes, func(a dataset.Attribute) bool { return a.Name == name })
	if i < 0 {
		i, s.attributes = len(s.attributes), append(s.attributes, dataset.Attribute{Name: name})
	}
	return i
}

func (s *nodeSet) hasAttribute(name string) bool {
	return slices.ContainsFunc(s.attributes, func(a dataset.Attribute) bool { return a.Name == name })
}

// orderSides puts the first side first, and returns its size. A listed node that
// is in no row takes its side from an attribute that tells the sides apart.
func (s *nodeSet) orderSides() (size int, to []int32) {
	const sides = firstSide | secondSide
	for _, a := range s.attributes {
		sideOf := map[string]nodeFacts{}
		for i, text := range a.Values {
			sideOf[text] |= s.facts[i] & sides
		}
		mixed := false
		for text, side := range sideOf {
			mixed = mixed || side == sides && text != ""
		}
		for i, text := range a.Values {
			if !mixed && text != "" && s.facts[i]&sides == 0 {
				s.facts[i] |= sideOf[text]
			}
		}
	}
	var order []int
	var lost []string
	for _, side := range []nodeFacts{firstSide, secondSide, 0} {
		for i, f := range s.facts {
			if f&sides == side && side == 0 {
				lost = append(lost, s.names[i])
			} else if f&sides == side {
				order = append(order, i)
			}
		}
		if side == firstSide {
			size = len(order)
		}
	}
	if len(lost) > 0 {
		s.report.warn(problemf(s.name, "%s in no row, and left out because nothing says which side they are on: %s", prose.Of(len(lost), "listed node"), some(lost)).try(
			Remedy{Text: "Add a column to the node list that names each node's side"}))
	}
	to = make([]int32, len(s.facts))
	for i, old := range order {
		to[old] = int32(i)
	}
	s.pick(order)
	return size, to
}

// pick keeps some of the nodes, in an order.
func (s *nodeSet) pick(order []int) {
	if s.written != nil {
		s.written = picked(s.written, order)
	}
	if s.classes != nil {
		s.classes = picked(s.classes, order)
	}
	s.ids, s.facts = ids{names: picked(s.names, order)}, picked(s.facts, order)
	s.present, s.attended = picked(s.present, order), picked(s.attended, order)
	for i := range s.attributes {
		s.attributes[i].Values = picked(s.attributes[i].Values, order)
	}
}

// picked returns some items in an order, with the zero value for those past the end.
func picked[T any](items []T, order []int) []T {
	chosen := make([]T, len(order))
	for i, old := range order {
		if old < len(items) {
			chosen[i] = items[old]
		}
	}
	return chosen
}

// newNodeSet finds what to call the nodes and the sides.
func newNodeSet(p *plan) *nodeSet {
	l, s := p.layouts[0], &nodeSet{plan: p, ids: ids{loose: p.o.Spelling == Loose}}
	if p.plain != nil {
		s.sides = p.plain.Sides
	}
	for _, c := range l.columns {
		if (c.role == Source || c.role == Member || c.role == Cells && l.shape == Sightings) && memberWords[strings.TrimSuffix(c.word, "s")] {
			s.noun = strings.TrimSuffix(c.word, "s")
		}
	}
	if p.o.Shape != TwoMode || s.sides[0] != "" {
		return s
	}
	s.sides = [2]string{"rows", "columns"}
	if source, target := l.one(Source), l.one(Target); l.level == nil && source >= 0 && l.columns[source].name != l.columns[target].name {
		s.sides = [2]string{l.columns[source].title(), l.columns[target].title()}
	} else if label := l.one(Label); label >= 0 && l.columns[label].name != "" {
		rows, columns, _ := strings.Cut(strings.ReplaceAll(l.columns[label].name, `\`, "/"), "/")
		s.sides = [2]string{cmp.Or(strings.TrimSpace(rows), "rows"), cmp.Or(strings.TrimSpace(columns), "columns")}
	}
	if l.isGrid() && p.o.Transpose {
		s.sides[0], s.sides[1] = s.sides[1], s.sides[0]
	}
	return s
}

// plainSides gives its side to each listed node.
func (s *nodeSet) plainSides() {
	if s.plain == nil || s.o.Shape != TwoMode || len(s.plain.FirstSide) == 0 {
		return
	}
	first := map[string]bool{}
	for _, name := range s.plain.FirstSide {
		first[name] = true
	}
	for i, name := range s.names {
		if f := &s.facts[i]; *f&(firstSide|secondSide) != 0 {
			continue
		} else if first[name] {
			*f |= firstSide
		} else {
			*f |= secondSide
		}
	}
}

// namesIn returns the names in a cell of a wide form, where NA fills the unused cells.
func (s *nodeSet) namesIn(l *layout, cell string) (names []string) {
	parts := []string{cell}
	if l.split != "" {
		parts = strings.Split(cell, l.split)
	}
	for _, name := range parts {
		if name = table.Trim(name); s.isNobody(name) {
			continue
		}
		if source := l.one(Source); value.Missing(name) && !s.has(name) && (source < 0 || l.columns[source].distinct[name] == 0) {
			s.report.notef("%s was read as nobody.", quote(name))
			continue
		}
		names = append(names, name)
	}
	return names
}
