package report

import "strings"

// edits says, for a paper, how the data were edited. It names a few nodes, and counts the rest.
func (w *writer) edits() string {
	var all []string
	for _, step := range w.ds.Edits {
		text := step.Line(6)
		all = append(all, strings.ToLower(text[:1])+text[1:])
	}
	if all == nil {
		return ""
	}
	return "Before fitting, we edited the data as follows: " + strings.Join(all, "; ") + "."
}

// editList gives every edit in full.
func (w *writer) editList() []block {
	var lines []string
	for _, step := range w.ds.Edits {
		lines = append(lines, step.Line(len(step.Values)+1)+".")
	}
	if lines == nil {
		return nil
	}
	return []block{{Heading: "Edits, in the order in which they were made"}, {List: lines}}
}
