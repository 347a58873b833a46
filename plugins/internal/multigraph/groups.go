package multigraph

import (
	"fmt"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// maxGroups keeps the table of ω to a size that the data can fill.
const maxGroups = 500

// groups is the division of the nodes: none, known, or inferred by the engine.
type groups struct {
	// term looks up ω, and count is its number of groups.
	term  sdk.Term
	count int
	// names is empty without groups.
	names []string
	// group holds each node's, which is 0 unless they are known.
	group []int32
	// sides holds the two of a two-mode network, or else one with all nodes.
	sides     []side
	symmetric bool
	// blocks holds the pairs of groups that have an ω, and pairs their numbers of
	// pairs. Those are 0 for communities, whose remainder the engine sums.
	blocks []block
	pairs  []float64
}

type block struct{ r, s, cell int }

func newGroups(p *sdk.Problem, grouped bool) (groups, error) {
	g := groups{term: sdk.Term{By: sdk.Constant}, group: make([]int32, p.Nodes), symmetric: !p.Directed && !p.TwoMode()}
	switch {
	case p.Communities > 0:
		g.term, g.names = sdk.Term{By: sdk.ByCommunityPair, Communities: p.Communities, Poisson: true}, p.Groups
	case grouped:
		g.term, g.names, g.group = sdk.Term{By: sdk.ByClassPair, Class: p.Group}, p.Groups, p.Group
	}
	if g.count = g.term.Classes(); g.count > maxGroups {
		return g, fmt.Errorf("there are %d groups and the limit is %d; choose a column with fewer different values", g.count, maxGroups)
	}
	if g.sides = []side{{from: p.FirstSide, to: p.Nodes}}; p.TwoMode() {
		g.sides = []side{{to: p.FirstSide}, g.sides[0]}
	}
	for cell := range g.count * g.count {
		if r, s := cell/g.count, cell%g.count; r <= s || !g.symmetric {
			g.blocks = append(g.blocks, block{r, s, cell})
		}
	}
	if p.Communities > 0 {
		g.pairs = make([]float64, len(g.blocks))
		return g, nil
	}
	pairs, candidates := g.pairSums(nil, 1, nil), g.blocks
	g.blocks = nil
	for b, block := range candidates {
		if pairs[b] > 0 {
			g.blocks, g.pairs = append(g.blocks, block), append(g.pairs, pairs[b])
		}
	}
	return g, nil
}

// omega returns the parameter, with a label for each block.
func (g groups) omega() sdk.Parameter {
	if len(g.names) == 0 {
		return omega
	}
	labels := make([]string, len(g.blocks))
	for b, block := range g.blocks {
		labels[b] = g.names[block.r] + "," + g.names[block.s]
	}
	return omega.Over("groups", labels)
}

// memberships returns q[i,r], each node's chance of each inferred community. It is
// nil for known groups, where q[i,r] is 1 for the node's own and otherwise 0.
func (g groups) memberships(counts []sdk.Table) *sdk.Table {
	if g.term.Communities == 0 {
		return nil
	}
	return &counts[len(counts)-1]
}

// sums returns Σ q[i,r] x[i]^power over one side's nodes, for each group r. A nil x
// is 1 throughout.
func (g groups) sums(side side, x []float64, power int, q *sdk.Table) []float64 {
	sums := make([]float64, g.count)
	for i := side.from; i < side.to; i++ {
		value := 1.0
		for n := 0; x != nil && n < power; n++ {
			value *= x[i]
		}
		if q == nil {
			sums[g.group[i]] += value
		} else {
			floats.AddScaled(sums, value, q.Cell(i))
		}
	}
	return sums
}

// pairSums returns Σ q[i,r] q[j,s] (φi φj)^power for each block. It counts each node
// with itself too, by half in an undirected network.
func (g groups) pairSums(phis sdk.Values, power int, q *sdk.Table) []float64 {
	var out, in []float64
	if len(phis) > 0 {
		out, in = phis[0], phis[len(phis)-1]
	}
	sources, targets := g.sums(g.sides[0], out, power, q), g.sums(g.sides[len(g.sides)-1], in, power, q)
	sums := make([]float64, len(g.blocks))
	for b, block := range g.blocks {
		if sums[b] = sources[block.r] * targets[block.s]; g.symmetric && block.r == block.s {
			sums[b] /= 2
		}
	}
	return sums
}

// equaliseMeans scales one side's degrees as if all communities had the same mean
// degree, so that their differences go to ω and not to φ. As no node has one
// community, φ averages 1 over the side, and this keeps it close to that in each.
func (g groups) equaliseMeans(degrees []float64, side side, q *sdk.Table) {
	means := g.sums(side, degrees, 1, q)
	overall := floats.Sum(means) / float64(side.to-side.from)
	for r, size := range g.sums(side, nil, 1, q) {
		means[r] = sdk.Ratio(means[r], size, overall)
	}
	for i := side.from; i < side.to; i++ {
		degrees[i] *= overall / max(floats.Dot(means, q.Cell(i)), 1e-9)
	}
}

// side is a range of nodes whose φ are scaled together.
type side struct {
	from, to int
	// members holds the nodes of each group that has any on this side.
	members [][]int32
}

// divide sets the members.
func (s *side) divide(group []int32) {
	members := make([][]int32, slices.Max(group)+1)
	for i := s.from; i < s.to; i++ {
		members[group[i]] = append(members[group[i]], int32(i))
	}
	s.members = slices.DeleteFunc(members, func(nodes []int32) bool { return nodes == nil })
}

// normalise scales φ to average 1 in each group.
func (s side) normalise(phi []float64) {
	for _, nodes := range s.members {
		sum := 0.0
		for _, i := range nodes {
			sum += phi[i]
		}
		for _, i := range nodes {
			phi[i] = sdk.Ratio(phi[i]*float64(len(nodes)), sum, 1)
		}
	}
}
