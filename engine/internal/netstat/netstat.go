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
	// Weighted marks a statistic of the pairs' rates or strengths. Its graph may have no lists of partners.
	Weighted bool
	// OfEffort marks one that judges the sampling. It has a value for each of the [Efforts], and none in the raw data.
	OfEffort bool
	needs    need
	// null names the null model, unless that would keep the statistic as it is. [ByTotals] stands for [ByPatefield] too.
	null string
	// Abrupt marks one that a few ties can move from one part of the network to another.
	Abrupt bool
}

// need is what a statistic asks of the data.
type need int

const (
	oneMode need = 1 << iota
	twoMode
	direction
	counts
	// table asks for few enough pairs to give each a rate, and matrix for few enough nodes to multiply matrices.
	table
	matrix
)

const (
	mostMatrixNodes = 500
	// mostWebPairs bounds the search for a web's most even table, which grows faster than its pairs.
	mostWebPairs = 250_000
)

// Unsuited says why the statistic does not suit some data, and is empty if it does.
func (s Statistic) Unsuited(d *sdk.Data) string {
	switch has := func(n need) bool { return s.needs&n != 0 }; {
	case has(oneMode) && d.TwoMode():
		return "it is not for a network with two sides"
	case has(twoMode) && !d.TwoMode():
		return "it needs a network with two sides"
	case has(direction) && !d.Directed:
		return "it needs a directed network"
	case has(counts) && !HasCounts(d):
		return "it needs counts of how often pairs were seen"
	case has(twoMode) && d.PairCount() > mostWebPairs:
		return fmt.Sprintf("it is computed for up to %d pairs", mostWebPairs)
	case has(matrix) && d.Nodes > mostMatrixNodes:
		return fmt.Sprintf("it is computed for up to %d nodes", mostMatrixNodes)
	case (has(table) || s.Weighted && HasCounts(d)) && d.PairCount() > MostRatedPairs:
		return fmt.Sprintf("it is computed for up to %d million pairs", MostRatedPairs/1_000_000)
	}
	return ""
}

func single(f func(*Graph) float64) func(context.Context, *Graph) []float64 {
	return func(_ context.Context, g *Graph) []float64 { return []float64{f(g)} }
}

// All lists the statistics. Unless one says otherwise, it ignores direction.
var All = []Statistic{
	{Name: "clustering", Title: "Clustering", Of: single(clustering), needs: oneMode, null: ByDegrees,
		Meaning: "The chance that two partners of one node are tied to each other (transitivity)."},
	{Name: "components", Title: "Components", Of: single(func(g *Graph) float64 { return float64(len(g.componentSizes())) }), null: ByDegrees,
		Meaning: "The number of separate pieces, counting each node that has no tie."},
	{Name: "largest_component", Title: "Largest component", Of: single(func(g *Graph) float64 { return slices.Max(g.componentSizes()) / float64(g.Nodes) }), null: ByDegrees,
		Meaning: "The share of the nodes that are in the largest piece."},
	{Name: "path_length", Title: "Mean path length", Of: pathLength, null: ByDegrees,
		Meaning: "The mean number of steps from one node to another that it can reach, following any direction that ties have."},
	{Name: "assortativity", Title: "Degree assortativity", Of: single(assortativity), null: ByDegrees,
		Meaning: "The correlation between the degrees of tied nodes; in a directed network, the source's out-degree and the target's in-degree."},
	{Name: "reciprocity", Title: "Reciprocity", Of: single(reciprocity), needs: direction, null: ByDegrees,
		Meaning: "The share of directed ties that are returned."},
	{Name: "modularity", Title: "Modularity", Of: single(modularity), null: ByDegrees, maxNodes: 100_000,
		Meaning: "How much more of the ties lie within groups than chance would give: the run's groups or, without any, the best that the Louvain method finds."},
	{Name: "connectance", Title: "Connectance", Weighted: true, Of: single(connectance), needs: twoMode | counts, null: ByTotals,
		Meaning: "The share of all pairs that are linked."},
	{Name: "nodf", Title: "Nestedness (NODF)", Of: single(nodf), needs: twoMode, null: ByDegrees,
		Meaning: "How far the partners of specialists are among those of generalists, from 0 to 100."},
	{Name: "weighted_nodf", Title: "Weighted NODF", Weighted: true, Of: single(weightedNODF), needs: twoMode | counts, null: ByTotals,
		Meaning: "Nestedness that counts a shared partner only if the generalist meets it more often, from 0 to 100."},
	{Name: "h2", Title: "Specialisation (H2′)", Weighted: true, Of: single(h2), needs: twoMode | counts, null: ByTotals,
		Meaning: "0 if species meet in proportion to their totals, and 1 if they keep to their own partners as far as those totals allow."},
	{Name: "linkage_density", Title: "Linkage density", Weighted: true, Of: single(linkageDensity), needs: twoMode | counts, null: ByTotals,
		Meaning: "A species’ effective number of partners, as a mean in which common species count for more."},
	{Name: "interaction_evenness", Title: "Interaction evenness", Weighted: true, Of: single(evenness), needs: twoMode | counts, null: ByTotals,
		Meaning: "How evenly the interactions are spread over all pairs, from 0 to 1."},
	{Name: "barber_modularity", Title: "Barber’s modularity", Of: barber, needs: twoMode, null: ByDegrees,
		Meaning: "How much more of the links lie within modules than chance would give, in the best division that is found. The raw data get a longer search, which can add a few percent; the test against chance allows for that."},
	{Name: "social_differentiation", Title: "Social differentiation", Weighted: true, Of: single(differentiation), needs: oneMode | counts, null: ByTotals,
		Meaning: "How much pairs differ in how often they meet: the standard deviation of their rates over the mean."},
	{Name: "completeness", Title: "Completeness", Weighted: true, OfEffort: true, Of: completeness, needs: table,
		Meaning: "The share of the real ties that were seen at least once."},
	{Name: "correlation", Title: "Correlation with the true network", Weighted: true, OfEffort: true, needs: table,
		Meaning: "How closely the pairs’ probabilities are expected to follow the truth; in a graded network of one kind of node, their strengths."},
	{Name: "strength", Title: "Strength", PerNode: true, Weighted: true, Of: sumAt(sdk.SourceEnd),
		Meaning: "The sum of the rates of all a node’s pairs; in a directed network, of those that leave it. Without counts or grades a tie counts 1, so it is then the degree."},
	{Name: "d_prime", Title: "Specialisation (d′)", PerNode: true, Weighted: true, Of: dPrime, needs: twoMode | counts, null: ByTotals,
		Meaning: "0 for a species that meets its partners in proportion to their totals, and 1 for one that has them to itself."},
	{Name: "weighted_eigenvector", Title: "Weighted eigenvector centrality", PerNode: true, Weighted: true, Of: weightedEigenvector, needs: oneMode | counts | matrix, null: ByTotals,
		Meaning: "High for a node that often meets central ones; the most central node has 1."},
	{Name: "weighted_clustering", Title: "Weighted clustering", PerNode: true, Weighted: true, Of: weightedClustering, needs: oneMode | counts | matrix, null: ByTotals,
		Meaning: "How often a node’s partners meet each other, as a share of the strongest pair’s rate."},
	{Name: "betweenness", Title: "Betweenness", PerNode: true, Of: betweenness, null: ByDegrees, maxNodes: 20_000,
		Meaning: "The number of pairs whose shortest paths run through a node, with a share for each of several paths."},
	{Name: "harmonic_closeness", Title: "Closeness", PerNode: true, Of: closeness, null: ByDegrees, maxNodes: 20_000,
		Meaning: "The mean of 1 / distance from a node to every other, which is 0 for one that it cannot reach."},
	{Name: "eigenvector", Title: "Eigenvector centrality", PerNode: true, Abrupt: true, Of: eigenvector, null: ByDegrees,
		Meaning: "High for a node whose partners are central themselves; the most central node has 1."},
	{Name: "pagerank", Title: "PageRank", PerNode: true, Of: pageRank, null: ByDegrees,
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
			if chosen = append(chosen, s); s.Name == "strength" && shape.Directed {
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
