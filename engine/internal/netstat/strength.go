package netstat

import (
	"context"
	"slices"

	"edgewise/sdk"
)

var (
	degree = Statistic{Name: "degree", Title: "Degree", PerNode: true, Of: sumAt(sdk.SourceEnd),
		Meaning: "The number of ties that a node has; in a directed network, those that leave it."}
	inDegree = Statistic{Name: "in_degree", Title: "In-degree", PerNode: true, Of: sumAt(sdk.TargetEnd),
		Meaning: "The number of ties that reach a node."}
	inStrength = Statistic{Name: "in_strength", Title: "In-strength", PerNode: true, Weighted: true, Of: sumAt(sdk.TargetEnd),
		Meaning: "The sum of the rates of all the pairs that reach a node. Without counts or grades a tie counts 1, so it is then the in-degree."}
)

// sumAt adds up the ties that have a node at one end or, without direction, at either.
func sumAt(end sdk.End) func(context.Context, *Graph) []float64 {
	return func(_ context.Context, g *Graph) []float64 {
		sums := make([]float64, g.Nodes)
		for _, ties := range [2][]sdk.Tie{g.Ties, g.loops} {
			for p, t := range ties {
				if end == sdk.SourceEnd || !g.Directed {
					sums[t.Source] += g.rate(p)
				}
				if end == sdk.TargetEnd || !g.Directed {
					sums[t.Target] += g.rate(p)
				}
			}
		}
		return sums
	}
}

// OfNodes lists the statistics of each node that a network of this shape allows whatever its data, with the degrees first.
func OfNodes(shape sdk.Shape) []Statistic {
	list := []Statistic{degree}
	if shape.Directed {
		list = append(list, inDegree)
	}
	for _, s := range All {
		if chosen, err := Choose([]string{s.Name}, shape); s.PerNode && s.needs == 0 && err == nil {
			list = slices.Concat(list, chosen)
		}
	}
	return list
}
