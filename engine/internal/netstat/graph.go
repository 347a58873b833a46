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
	// loops holds the ties of a node with itself, unless the network has rates. They count only toward degrees and strengths.
	loops []sdk.Tie
	// out follows the ties' direction, and neighbours ignores it. Both are sorted.
	out, neighbours [][]int32
	group           []int32
	rng             *rand.Rand
	// shuffled, if not nil, is an order of the nodes by which their attributes are dealt out again.
	shuffled []int

	// A network with rates has no lists of partners. Its Ties are all the pairs of a table, with the state 0 where there is no tie.
	table *Table
	rates []float64
	// levels and factors are those of [Table.Rated].
	levels, factors []float64
	// raw marks rates that are raw indices. If they stand for whole counts at equal effort,
	// counts holds these, and evenest returns the most entropy that their totals allow.
	raw     bool
	counts  []float64
	evenest func() float64
}

// rate returns that of one of the Ties, or 1 in a network without rates.
func (g *Graph) rate(p int) float64 {
	if g.rates == nil {
		return 1
	}
	return g.rates[p]
}

// side is 0 for a node on the first side of a two-mode network, and otherwise 1.
func (g *Graph) side(node int) int { return min(1, max(0, node+1-g.FirstSide)) }

// NewGraph takes ordered ties. The groups may be nil, and hold -1 where one is not known.
func NewGraph(shape sdk.Shape, ties []sdk.Tie, group []int32, rng *rand.Rand) *Graph {
	g := &Graph{Shape: shape, group: group, rng: rng}
	if shape.SelfPairs {
		g.loops = slices.DeleteFunc(slices.Clone(ties), func(t sdk.Tie) bool { return !isLoop(t) })
		ties = slices.DeleteFunc(slices.Clone(ties), isLoop)
	}
	g.Ties, g.neighbours = ties, partners(shape.Nodes, ties, true)
	if g.out = g.neighbours; shape.Directed {
		g.out = partners(shape.Nodes, ties, false)
		for i, list := range g.neighbours {
			slices.Sort(list)
			g.neighbours[i] = slices.Compact(list)
		}
	}
	return g
}

func isLoop(t sdk.Tie) bool { return t.Source == t.Target }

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
	lost := func(t sdk.Tie) bool { return gone[t.Source] || gone[t.Target] }
	if g.rates == nil {
		return NewGraph(g.Shape, slices.DeleteFunc(slices.Concat(g.Ties, g.loops), lost), g.group, g.rng)
	}
	rest := *g
	rest.rates = slices.Clone(g.rates)
	for p, t := range g.Ties {
		if lost(t) {
			rest.rates[p] = 0
		}
	}
	return &rest
}

// Shuffle returns the numbers below n in an order that follows from the network's seed.
func (g *Graph) Shuffle(n int) []int { return g.rng.Perm(n) }

// With returns a network of the same nodes with other ties.
func (g *Graph) With(ties []sdk.Tie) *Graph { return NewGraph(g.Shape, ties, g.group, g.rng) }
