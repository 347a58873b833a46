package multigraph

import (
	"math"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// inferred is a block model whose groups the engine infers. It receives each
// node's chance of each community as its last table of counts. As no node has
// one group, φ averages 1 over the whole network, and is kept close to that in
// each community.
type inferred struct{ *fit }

// infer turns a fit without groups into one with communities.
func infer(f *fit) inferred {
	k := f.Communities
	f.blocks.term, f.blocks.names, f.blocks.list = sdk.Term{By: sdk.ByCommunityPair, Communities: k, Poisson: true}, f.Groups, nil
	for r := range k {
		for s := range k {
			if r <= s || f.Directed || f.TwoMode() {
				f.blocks.list = append(f.blocks.list, block{r: r, s: s, cell: r*k + s})
			}
		}
	}
	return inferred{f}
}

// nodesAt returns the range of the nodes that can be at one end of a pair.
func (f inferred) nodesAt(end sdk.End) (from, to int) {
	if f.TwoMode() && end == sdk.SourceEnd {
		return 0, f.FirstSide
	}
	return f.FirstSide, f.Nodes
}

// sizes returns each community's sum of a power of φ, over the nodes at one end.
func (f inferred) sizes(theta sdk.Values, membership sdk.Table, end sdk.End, power float64) []float64 {
	sizes := make([]float64, f.Communities)
	for i, to := f.nodesAt(end); i < to; i++ {
		weight := 1.0
		if len(f.propensities) > 0 {
			weight = math.Pow(theta[1+int(end)%len(f.propensities)][i], power)
		}
		floats.AddScaled(sizes, weight, membership.Cell(i))
	}
	return sizes
}

// pairs returns each block's sum of a power of φi φj.
func (f inferred) pairs(theta sdk.Values, membership sdk.Table, power float64) []float64 {
	sources, targets := f.sizes(theta, membership, sdk.SourceEnd, power), f.sizes(theta, membership, sdk.TargetEnd, power)
	pairs := make([]float64, len(f.blocks.list))
	for b, block := range f.blocks.list {
		if pairs[b] = sources[block.r] * targets[block.s]; block.r == block.s && !f.Directed && !f.TwoMode() {
			pairs[b] /= 2
		}
	}
	return pairs
}

func (f inferred) Update(theta sdk.Values, counts []sdk.Table) {
	membership := counts[len(counts)-1]
	for i, p := range f.propensities {
		degrees := sdk.Table{States: counts[1+i].States, Values: slices.Clone(counts[1+i].Values)}
		if p.by != sdk.ByTarget {
			f.level(theta, degrees, membership, sdk.SourceEnd)
		}
		if p.by == sdk.ByTarget || f.TwoMode() {
			f.level(theta, degrees, membership, sdk.TargetEnd)
		}
		p.update(theta[1+i], degrees)
	}
	for b, pairs := range f.pairs(theta, membership, 1) {
		theta[0][b] = sdk.Ratio(edges(counts[0].Cell(f.blocks.list[b].cell)), max(pairs, 1e-9), 0)
	}
}

// level scales the degrees at one end as if all communities had the same mean
// degree, so that their differences go to ω and not to φ.
func (f inferred) level(theta sdk.Values, degrees, membership sdk.Table, end sdk.End) {
	means, sizes := make([]float64, f.Communities), f.sizes(theta, membership, end, 0)
	from, to := f.nodesAt(end)
	for i := from; i < to; i++ {
		floats.AddScaled(means, edges(degrees.Cell(i)), membership.Cell(i))
	}
	overall := floats.Sum(means) / float64(to-from)
	for r := range means {
		means[r] = sdk.Ratio(means[r], sizes[r], overall)
	}
	for i := from; i < to; i++ {
		floats.Scale(overall/max(floats.Dot(means, membership.Cell(i)), 1e-9), degrees.Cell(i)[1:])
	}
}

func (f inferred) Derive(theta sdk.Values, outcome sdk.Outcome) sdk.Findings {
	membership, shares := outcome.Counts[len(outcome.Counts)-1], make([]float64, f.Communities)
	for i := range f.Nodes {
		floats.AddScaled(shares, 1/float64(f.Nodes), membership.Cell(i))
	}
	squares := f.pairs(theta, membership, 2)
	floats.Mul(squares, theta[0])
	warnings := f.warnIfDense(floats.Dot(f.pairs(theta, membership, 1), theta[0]), floats.Dot(squares, theta[0]))
	return sdk.Findings{Estimates: []sdk.Estimate{{Parameter: mu.Over("group", f.Groups), Values: shares}}, Warnings: warnings}
}
