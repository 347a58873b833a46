package layout

import "slices"

// mostSifted bounds the nodes of one side, and the edges, of a graph that is sifted, which takes the square of both.
const mostSifted = 3000

// Sides orders the nodes below firstSide, and the rest, so that few edges cross between two parallel lines. A
// crossing counts as the product of the two weights. It starts from [Order], and then moves each node in turn
// to its best place: the sifting of Matuszewski, Schönfeld and Molitor (Graph Drawing 1999).
func Sides(g Graph, firstSide int) (sides [2][]int) {
	rank := make([]int, g.Nodes)
	for _, i := range Order(g, nil) {
		side := min(1, i/max(1, firstSide))
		rank[i], sides[side] = len(sides[side]), append(sides[side], i)
	}
	if max(g.Nodes, len(g.Edges)) > mostSifted {
		return sides
	}
	around := neighbours(g)
	// lean[x] is the weight of one node's edges that end after place x, less that of those that end before it.
	lean := make([]float64, g.Nodes)
	for sweep, moved := 0, true; moved && sweep < 10; sweep++ {
		moved = false
		for side, order := range sides {
			for _, node := range slices.Clone(order) {
				clear(lean)
				for _, e := range around[node] {
					for x := range sides[1-side] {
						lean[x] += e.Weight * float64(min(1, max(-1, rank[e.B]-x)))
					}
				}
				from := slices.Index(order, node)
				order = slices.Delete(order, from, from+1)
				costs := make([]float64, len(order)+1)
				for at, other := range order {
					costs[at+1] = costs[at]
					for _, e := range around[other] {
						costs[at+1] -= e.Weight * lean[rank[e.B]]
					}
				}
				to := slices.Index(costs, slices.Min(costs))
				if costs[to] > costs[from]-1e-9 {
					to = from
				}
				order, moved = slices.Insert(order, to, node), moved || to != from
			}
			for at, i := range order {
				rank[i] = at
			}
		}
	}
	return sides
}
