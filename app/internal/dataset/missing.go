package dataset

import (
	"slices"
	"strings"
)

// Missing reports whether a text says that there is no value: it is empty, or
// one of the marks that people, spreadsheets and statistics programs write.
func Missing(text string) bool {
	if len(text) > 12 || text == "Na" || text == "Nan" { // given names
		return false
	}
	switch strings.ToLower(text) {
	case "", "na", "n/a", "n.a.", "#n/a", "#nv", "<na>", "nan", "null", "#null!", `\n`, "?", ".", "nd", "n.d.", "missing", "not measured":
		return true
	}
	return false
}

// Known returns the attribute with every [Missing] value empty. Whatever groups,
// orders or calculates by an attribute reads it so.
func (a Attribute) Known() Attribute {
	a.Values = slices.Clone(a.Values)
	for node, text := range a.Values {
		if Missing(text) {
			a.Values[node] = ""
		}
	}
	return a
}
