package netstat

import (
	"math/rand/v2"
	"slices"

	"edgewise/sdk"
)

// Graph is one network. It holds plain lists of partners: gonum's graphs cost a
// map look-up for every step, which is too slow for hundreds of samples.
type Graph struct {
	sdk.Shape
	Ties []sdk.Tie
	// out follows the ties' direction, and near ignores it. Both are sorted.
	out, near [][]int32
	group     []int32
	rng       *rand.Rand
}

// NewGraph takes ordered ties. The groups may be nil, and hold -1 where one is not known.
func NewGraph(shape sdk.Shape, ties []sdk.Tie, group []int32, rng *rand.Rand) *Graph {
	g := &Graph{Shape: shape, Ties: ties, group: group, rng: rng}
	g.near = partners(shape.Nodes, ties, true)
	if g.out = g.near; shape.Directed {
		g.out = partners(shape.Nodes, ties, false)
		for i, list := range g.near {
			slices.Sort(list)
			g.near[i] = slices.Compact(list)
		}
	}
	return g
}

func partners(nodes int, ties []sdk.Tie, bothWays bool) [][]int32 {
	each := func(visit func(from, to int32)) {
		for _, t := range ties {
			if visit(t.Source, t.Target); bothWays {
				visit(t.Target, t.Source)
			}
		}
	}
	degrees, lists, all := make([]int, nodes), make([][]int32, nodes), make([]int32, 2*len(ties))
	each(func(from, _ int32) { degrees[from]++ })
	for i, degree := range degrees {
		lists[i], all = all[:0:degree], all[degree:]
	}
	each(func(from, to int32) { lists[from] = append(lists[from], to) })
	return lists
}

// walk is the working memory of a breadth-first search.
type walk struct {
	// reached lists the nodes by distance, which is −1 for all others.
	reached  []int32
	distance []int32
}

func newWalk(nodes int) *walk { return &walk{distance: slices.Repeat([]int32{-1}, nodes)} }

func (w *walk) from(start int32, lists [][]int32) {
	for _, node := range w.reached {
		w.distance[node] = -1
	}
	w.reached, w.distance[start] = append(w.reached[:0], start), 0
	for i := 0; i < len(w.reached); i++ {
		node := w.reached[i]
		for _, next := range lists[node] {
			if w.distance[next] < 0 {
				w.distance[next] = w.distance[node] + 1
				w.reached = append(w.reached, next)
			}
		}
	}
}
