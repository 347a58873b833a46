package importer

import (
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/value"
)

// nodeSet is the nodes so far, and what is known of each.
type nodeSet struct {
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
func (r *reading) node(cell string, facts nodeFacts) (int32, error) {
	s := &r.nodes
	i := s.number(cell)
	if int(i) == len(s.facts) {
		if s.facts = append(s.facts, 0); len(s.facts) > MaxNodes {
			return 0, problemf(r.name, "there are more than the limit of %s nodes", grouped(MaxNodes))
		}
	}
	const sides = firstSide | secondSide
	if (s.facts[i]|facts)&sides == sides {
		if r.given.Shape == "" && r.layouts[0].level == nil && !r.layouts[0].isGrid() && !value.IsNumber(cell) {
			r.learned.oneKind = true
			return 0, errAgain
		}
		twin := cell + " (" + s.sides[(facts&sides)>>1] + ")"
		if !s.has(twin) {
			s.doubled = append(s.doubled, s.names[i])
		}
		return r.node(twin, facts)
	}
	if s.facts[i]&facts != facts {
		s.facts[i] |= facts
	}
	return i, nil
}

// isNobody reports whether a cell that could hold a name holds none.
func (r *reading) isNobody(cell string) bool {
	return cell == "" || len(r.o.Missing) > 0 && slices.Contains(r.o.Missing, cell) || len(cell) <= 3 && value.Dash(cell) && !r.nodes.has(cell)
}

func (r *reading) isExcluded(cell string) bool {
	return len(r.o.Exclude) > 0 && slices.Contains(r.o.Exclude, clean(cell))
}

// describe sets a node's attribute, unless the text is one of the user's codes for a missing value.
func (r *reading) describe(attribute int, node int32, text string) {
	if text != "" && slices.Contains(r.o.Missing, text) {
		r.report.notef("%s in %s was read as missing.", quote(text), quote(r.nodes.attributes[attribute].Name))
		text = ""
	}
	r.nodes.describe(attribute, node, text)
}

// describe sets a node's attribute, unless it has a value.
func (s *nodeSet) describe(attribute int, node int32, text string) {
	a := &s.attributes[attribute]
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

// orderSides puts the first side first, and returns its size. A listed node that
// is in no row takes its side from an attribute that tells the sides apart.
func (r *reading) orderSides() (size int, to []int32) {
	s := &r.nodes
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
		r.report.warn(problemf(r.name, "%s in no row, and left out because nothing says which side they are on: %s", counted(len(lost), "listed node"), some(lost)).try(
			Remedy{Text: "Add a column to the node list that names each node's side"}))
	}
	to = make([]int32, len(s.facts))
	for i, old := range order {
		to[old] = int32(i)
	}
	s.ids, s.facts = ids{names: picked(s.names, order)}, picked(s.facts, order)
	r.present, r.attended = picked(r.present, order), picked(r.attended, order)
	for i := range s.attributes {
		s.attributes[i].Values = picked(s.attributes[i].Values, order)
	}
	return size, to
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
