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
	// out follows the ties' direction, and neighbours ignores it. Both are sorted.
	out, neighbours [][]int32
	group           []int32
	rng             *rand.Rand
	// strengths holds the strength of a tie in each state. If it is nil, every tie counts 1.
	strengths []float64
}

// NewGraph takes ordered ties. The groups may be nil, and hold -1 where one is not known.
func NewGraph(shape sdk.Shape, ties []sdk.Tie, group []int32, rng *rand.Rand) *Graph {
	g := &Graph{Shape: shape, Ties: ties, group: group, rng: rng}
	g.neighbours = partners(shape.Nodes, ties, true)
	if g.out = g.neighbours; shape.Directed {
		g.out = partners(shape.Nodes, ties, false)
		for i, list := range g.neighbours {
			slices.Sort(list)
			g.neighbours[i] = slices.Compact(list)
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

// bfs is the working memory of a breadth-first search.
type bfs struct {
	// reached lists the nodes by distance, which is −1 for all others.
	reached  []int32
	distance []int32
}

func newBFS(nodes int) *bfs { return &bfs{distance: slices.Repeat([]int32{-1}, nodes)} }

func (search *bfs) from(start int32, lists [][]int32) {
	for _, node := range search.reached {
		search.distance[node] = -1
	}
	search.reached, search.distance[start] = append(search.reached[:0], start), 0
	for i := 0; i < len(search.reached); i++ {
		node := search.reached[i]
		for _, next := range lists[node] {
			if search.distance[next] < 0 {
				search.distance[next] = search.distance[node] + 1
				search.reached = append(search.reached, next)
			}
		}
	}
}

// Without returns the network in which some nodes have lost all their ties.
func (g *Graph) Without(gone []bool) *Graph {
	ties := slices.DeleteFunc(slices.Clone(g.Ties), func(t sdk.Tie) bool { return gone[t.Source] || gone[t.Target] })
	if g.strengths != nil {
		return &Graph{Shape: g.Shape, Ties: ties, rng: g.rng, strengths: g.strengths}
	}
	return NewGraph(g.Shape, ties, g.group, g.rng)
}

// Shuffle returns the numbers below n in an order that follows from the network's seed.
func (g *Graph) Shuffle(n int) []int { return g.rng.Perm(n) }
