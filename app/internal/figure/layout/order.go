package layout

import (
	"cmp"
	"math"
	"slices"
)

// Order lists the nodes so that those with probable ties come close together:
// by group, if groups is not nil, and within a group by component, by cluster
// and then near their neighbours.
func Order(g Graph, groups []int) []int {
	order := make([]int, 0, g.Nodes)
	for _, part := range components(g) {
		for _, i := range seriate(part.Graph) {
			order = append(order, part.members[i])
		}
	}
	if groups != nil {
		slices.SortStableFunc(order, func(a, b int) int { return groups[a] - groups[b] })
	}
	return order
}

// seriate orders a connected graph. It walks it breadth first, and then again
// and again moves each node toward the weighted mean rank of its neighbours.
func seriate(g Graph) []int {
	if g.Nodes <= 2 {
		return Indices(g.Nodes)
	}
	around := neighbours(g)
	order := breadthFirst(around, breadthFirst(around, 0)[g.Nodes-1])
	rank, barycentre := make([]float64, g.Nodes), make([]float64, g.Nodes)
	for range min(20, max(2, 2_000_000/(g.Nodes*8+len(g.Edges)*4))) {
		for at, i := range order {
			rank[i] = float64(at)
		}
		for range 4 {
			for i, edges := range around {
				sum, weight := 0.0, 0.0
				for _, e := range edges {
					sum, weight = sum+e.Weight*rank[e.B], weight+e.Weight
				}
				barycentre[i] = (rank[i] + 2*sum/weight) / 3
			}
			rank, barycentre = barycentre, rank
		}
		slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(rank[a], rank[b]), a-b) })
	}
	return order
}

func breadthFirst(around [][]Edge, start int) []int {
	met := make([]bool, len(around))
	met[start] = true
	queue := append(make([]int, 0, len(around)), start)
	for at := 0; at < len(queue); at++ {
		for _, e := range around[queue[at]] {
			if !met[e.B] {
				met[e.B] = true
				queue = append(queue, int(e.B))
			}
		}
	}
	return queue
}

// NewCircle puts the nodes on a ring in the sequence of [Order], with a gap
// between groups. Groups may be nil.
func NewCircle(g Graph, groups []int) *Layout {
	l := &Layout{Kind: Circle, Points: make([]Point, g.Nodes)}
	order := Order(g, groups)
	along, length := make([]float64, g.Nodes), 0.0
	for at, i := range order {
		along[i] = length
		length++
		if groups != nil && groups[i] != groups[order[(at+1)%len(order)]] {
			length++
		}
	}
	for i := range l.Points {
		l.Points[i] = onCircle(max(1, length/(2*math.Pi)), 2*math.Pi*along[i]/length)
	}
	return l
}

// NewTwoMode puts the nodes below firstSide in a left column and the rest in a
// right one, in the order of [Sides].
func NewTwoMode(g Graph, firstSide int) *Layout {
	l := &Layout{Kind: TwoMode, Points: make([]Point, g.Nodes)}
	height := float64(max(firstSide, g.Nodes-firstSide))
	for side, order := range Sides(g, firstSide) {
		for at, i := range order {
			l.Points[i] = Point{float64(side) * height / 2, (float64(at) + 0.5) * height / float64(len(order))}
		}
	}
	return l
}

// strengths returns the total weight of each node's edges.
func strengths(g Graph) []float64 {
	strength := make([]float64, g.Nodes)
	for _, e := range g.Edges {
		strength[e.A] += e.Weight
		strength[e.B] += e.Weight
	}
	return strength
}
