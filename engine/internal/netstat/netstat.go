// Package netstat computes the usual statistics of a network, and their means
// and spreads over many sampled networks.
package netstat

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"edgewise/sdk"
)

// Statistic is a property of a network or of each node. Its values are NaN where
// it is not defined.
type Statistic struct {
	Name, Title, Meaning string
	PerNode              bool
	// Of may return anything once the context has ended.
	Of func(ctx context.Context, g *Graph) []float64
	// maxNodes bounds a statistic whose cost is beyond linear; 0 means no bound.
	maxNodes int
	// Weighted marks a statistic of the pairs' strengths. With grades its graph has no lists of partners.
	Weighted bool
	// Abrupt marks one that a few ties can move from one part of the network to another.
	Abrupt bool
}

func single(f func(*Graph) float64) func(context.Context, *Graph) []float64 {
	return func(_ context.Context, g *Graph) []float64 { return []float64{f(g)} }
}

// All lists the statistics. Unless one says otherwise, it ignores direction.
var All = []Statistic{
	{Name: "clustering", Title: "Clustering", Of: single(clustering),
		Meaning: "The chance that two partners of one node are tied to each other (transitivity)."},
	{Name: "components", Title: "Components", Of: single(func(g *Graph) float64 { return float64(len(g.componentSizes())) }),
		Meaning: "The number of separate pieces, counting each node that has no tie."},
	{Name: "largest_component", Title: "Largest component", Of: single(func(g *Graph) float64 { return slices.Max(g.componentSizes()) / float64(g.Nodes) }),
		Meaning: "The share of the nodes that are in the largest piece."},
	{Name: "path_length", Title: "Mean path length", Of: pathLength,
		Meaning: "The mean number of steps from one node to another that it can reach, following any direction that ties have."},
	{Name: "assortativity", Title: "Degree assortativity", Of: single(assortativity),
		Meaning: "The correlation between the degrees of tied nodes; in a directed network, the source's out-degree and the target's in-degree."},
	{Name: "reciprocity", Title: "Reciprocity", Of: single(reciprocity),
		Meaning: "The share of directed ties that are returned."},
	{Name: "modularity", Title: "Modularity", Of: single(modularity), maxNodes: 100_000,
		Meaning: "How much more of the ties lie within groups than chance would give: the run's groups or, without any, the best that the Louvain method finds."},
	{Name: "strength", Title: "Strength", PerNode: true, Weighted: true, Of: sumAt(sdk.SourceEnd),
		Meaning: "The sum of the strengths of all a node’s pairs; in a directed network, of those that leave it. A yes-or-no tie counts 1, so it is then the degree."},
	{Name: "betweenness", Title: "Betweenness", PerNode: true, Of: betweenness, maxNodes: 20_000,
		Meaning: "The number of pairs whose shortest paths run through a node, with a share for each of several paths."},
	{Name: "harmonic_closeness", Title: "Closeness", PerNode: true, Of: closeness, maxNodes: 20_000,
		Meaning: "The mean of 1 / distance from a node to every other, which is 0 for one that it cannot reach."},
	{Name: "eigenvector", Title: "Eigenvector centrality", PerNode: true, Abrupt: true, Of: eigenvector,
		Meaning: "High for a node whose partners are central themselves; the most central node has 1."},
	{Name: "pagerank", Title: "PageRank", PerNode: true, Of: pageRank,
		Meaning: "The share of its time that a random walk along the ties spends at a node, if it jumps anywhere in 15% of its steps."},
}

// Choose returns the named statistics, each once, if the network allows them. In a directed network the in-strength follows the strength.
func Choose(names []string, shape sdk.Shape) (chosen []Statistic, err error) {
	var known []string
	for _, s := range All {
		known = append(known, s.Name)
		switch {
		case !slices.Contains(names, s.Name):
		case s.maxNodes > 0 && shape.Nodes > s.maxNodes:
			return nil, fmt.Errorf("%s is computed for up to %d nodes, and this network has %d; leave it out", s.Name, s.maxNodes, shape.Nodes)
		default:
			if chosen = append(chosen, s); s.Weighted && shape.Directed {
				chosen = append(chosen, inStrength)
			}
		}
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("there is no statistic %q; there are %s", name, strings.Join(known, ", "))
		}
	}
	return chosen, nil
}
