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
	parent := Indices(g.Nodes)
	root := func(i int) int {
		for parent[i] != i {
			parent[i] = parent[parent[i]]
			i = parent[i]
		}
		return i
	}
	kept := edges[:0]
	for _, e := range edges {
		if a, b := root(int(e.A)), root(int(e.B)); a != b {
			parent[max(a, b)] = min(a, b)
			e.Weight = max(e.Weight, tether)
		} else if e.Weight < weak && len(kept) > 6*g.Nodes || len(kept) >= mostEdges {
			continue
		}
		kept = append(kept, e)
	}

	var parts []component
	part, local := make([]int, g.Nodes), make([]int32, g.Nodes)
	for i := range g.Nodes {
		if root(i) == i {
			part[i] = len(parts)
			parts = append(parts, component{})
		}
		part[i] = part[root(i)]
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
