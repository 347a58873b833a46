package importer

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"edgewise/app/internal/csvtext"
	"edgewise/app/internal/importer/value"
	"edgewise/app/internal/prose"
)

// ids numbers texts in the order in which they come.
type ids struct {
	names []string
	// index knows each name, and each way in which it was written.
	index
	// loose takes texts that look alike for one, whose number alike holds.
	loose bool
	alike map[string]int32
}

// number returns the number of a cell's text, which it adds if it is new.
func (s *ids) number(cell string) int32 {
	if i, ok := s.find(cell); ok {
		return i
	}
	i := int32(len(s.names))
	cell = strings.Clone(cell)
	name := clean(cell)
	if s.loose {
		if known, ok := s.alike[looks(name)]; ok {
			s.remember(cell, known)
			return known
		} else if s.alike == nil {
			s.alike = map[string]int32{}
		}
		name = withoutDecimals(name)
		s.alike[looks(name)] = i
	}
	if known, ok := s.find(name); ok && s.names[known] == name {
		i = known
	} else if s.names = append(s.names, name); name != cell && clean(name) == name {
		s.remember(name, i)
	}
	s.remember(cell, i)
	return i
}

// clean returns the text that a cell stands for: what looks like a space is one,
// accents are composed, and a guard against formulas is taken off.
func clean(cell string) string {
	return norm.NFC.String(strings.Map(func(r rune) rune {
		switch {
		case r == '\u200b' || r == '\u00ad' || r == '\u2060' || r == '\ufeff':
			return -1
		case r >= 0xa0 && r != '\u3000' && unicode.Is(unicode.Zs, r): // The ideographic space looks wider.
			return ' '
		}
		return r
	}, csvtext.Unguard(cell)))
}

// guard returns a cell that stands for a name.
func guard(name string) string { return csvtext.Guard(name) }

// sort puts the names from a number on in their natural order, and returns each old number's new one.
func (s *ids) sort(from int) []int32 {
	order := make([]int32, len(s.names))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortStableFunc(order[from:], func(a, b int32) int { return natural(s.names[a], s.names[b]) })
	to, names := make([]int32, len(order)), make([]string, len(order))
	for i, old := range order {
		to[old], names[i] = int32(i), s.names[old]
	}
	*s = ids{names: names}
	return to
}

// natural orders numbers by their values, and "wave 2" before "wave 10".
func natural(a, b string) int { return prose.CompareBy((&value.Numbers{Mark: '.'}).Read, a, b) }

// withoutDecimals returns 3 for 3.0, as programs write an id in a column with gaps.
func withoutDecimals(name string) string {
	if i := strings.IndexAny(name, ".,"); i > 0 && i < len(name)-1 && len(name)-i <= 3 && strings.Trim(name[i+1:], "0") == "" && strings.Trim(name[:i], "0123456789") == "" {
		return name[:i]
	}
	return name
}

// looks returns what is left of an id without its case, spacing and idle zeros.
func looks(name string) string {
	if _, ok := smallID(name); ok {
		return name
	}
	if digits := withoutDecimals(name); digits != "" && strings.Trim(digits, "0123456789") == "" {
		return strings.TrimLeft(digits[:len(digits)-1], "0") + digits[len(digits)-1:]
	}
	if strings.ContainsAny(name, " \t\u00a0") {
		name = prose.OneLine(name)
	}
	return strings.ToLower(strings.Trim(norm.NFKC.String(name), "#."))
}
