package layout

import (
	"cmp"
	"slices"
)

const (
	// An edge below faintest is ignored, and so is one below weak in a dense graph.
	// One that alone joins two parts pulls with at least the weight tether.
	faintest = 0.05
	weak     = 0.1
	tether   = 0.5
	// mostEdges bounds the work of one step; the heaviest edges are kept.
	mostEdges = 400_000
)

// component is a connected part, with its nodes numbered from 0.
type component struct {
	Graph
	members []int
}

// components splits a graph into its connected parts, largest first.
func components(g Graph) []component {
	edges := slices.DeleteFunc(slices.Clone(g.Edges), func(e Edge) bool { return !(e.Weight >= faintest) || e.A == e.B })
	slices.SortFunc(edges, func(a, b Edge) int {
		return cmp.Or(cmp.Compare(b.Weight, a.Weight), cmp.Compare(a.A, b.A), cmp.Compare(a.B, b.B))
	})
	joined := NewPartition(g.Nodes)
	kept := edges[:0]
	for _, e := range edges {
		if joined.Join(int(e.A), int(e.B)) {
			e.Weight = max(e.Weight, tether)
		} else if e.Weight < weak && len(kept) > 6*g.Nodes || len(kept) >= mostEdges {
			continue
		}
		kept = append(kept, e)
	}

	var parts []component
	part, local := make([]int, g.Nodes), make([]int32, g.Nodes)
	for i := range g.Nodes {
		if joined.root(i) == i {
			part[i] = len(parts)
			parts = append(parts, component{})
		}
		part[i] = part[joined.root(i)]
		c := &parts[part[i]]
		local[i] = int32(c.Nodes)
		c.members = append(c.members, i)
		c.Nodes++
	}
	for _, e := range kept {
		c := &parts[part[e.A]]
		c.Edges = append(c.Edges, Edge{local[e.A], local[e.B], e.Weight})
	}
	slices.SortStableFunc(parts, func(a, b component) int { return b.Nodes - a.Nodes })
	return parts
}

// Partition is a disjoint-set forest of nodes.
type Partition []int

// NewPartition puts each node in a part of its own.
func NewPartition(nodes int) Partition { return Indices(nodes) }

// root returns the lowest node of a node's part.
func (p Partition) root(i int) int {
	for p[i] != i {
		p[i] = p[p[i]]
		i = p[i]
	}
	return i
}

// Join unites the parts of two nodes, and reports whether they were apart.
func (p Partition) Join(a, b int) bool {
	a, b = p.root(a), p.root(b)
	p[max(a, b)] = min(a, b)
	return a != b
}
