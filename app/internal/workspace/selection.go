package workspace

import (
	"cmp"
	"slices"
	"sort"

	"edgewise/app/internal/result"
)

// Selection is a node, a pair of nodes or nothing, which all views share.
type Selection struct {
	// Nodes is how many nodes it has: 0, 1 for A, or 2 for the pair from A to B.
	Nodes int
	A, B  int
}

// Node returns the selection of a node.
func Node(node int) Selection { return Selection{1, node, 0} }

// Pair returns the selection of a pair.
func Pair(source, target int) Selection { return Selection{2, source, target} }

// Selection returns what is selected.
func (w *Workspace) Selection() Selection { return w.selection }

// Select replaces the selection. Two nodes that are no pair select nothing.
func (w *Workspace) Select(s Selection) {
	if s.Nodes == 2 {
		if _, s.A, s.B = w.Data().Record(s.A, s.B); !w.Data().Data.Has(s.A, s.B) {
			s = Selection{}
		}
	}
	if s != w.selection {
		w.selection = s
		w.notify(Selected)
	}
}

// TieRow returns the row of a pair among a result's ties, and whether it has one.
func TieRow(t *result.Ties, source, target int) (int, bool) {
	return sort.Find(t.Len(), func(i int) int { return cmp.Or(source-int(t.Source[i]), target-int(t.Target[i])) })
}

// TiesOf returns the rows of a node's ties, the strongest or else the most probable first.
func TiesOf(t *result.Ties, node int) (rows []int) {
	for i, source := range t.Source {
		if int(source) == node || int(t.Target[i]) == node {
			rows = append(rows, i)
		}
	}
	values := t.Ranking()
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(values[b], values[a]) })
	return rows
}
