package field

import (
	"math"
	"slices"

	"edgewise/engine/internal/smooth"
)

// blockSum sums a function of the odds of a tie over all pairs in the blocks
// that have unlisted pairs, as if no pair were listed. The odds are a product of
// the block's and the two ends'.
type blockSum struct {
	plan *Plan
	// odds holds those of each block, which are 0 if it has no unlisted pairs.
	odds    []float64
	endOdds []float64
	// sources and targets hold an endGroup for each group. In an undirected network
	// they are the same.
	sources, targets []endGroup
}

// endGroup is the ends on one side of a group's pairs.
type endGroup struct {
	smooth.Quadrature
	// base is added to a node to give its end.
	base           int32
	odds, atPoints []float64
	top, maxFactor float64
	atValues       []float64
}

// prepare takes the odds of the patterns and ends, and reports whether those of
// all unlisted pairs are finite, as the sum needs.
func (b *blockSum) prepare(p *Plan, patternOdds, endOdds []float64) bool {
	if b.plan == nil {
		*b = blockSum{plan: p, odds: make([]float64, len(p.blocks)), sources: make([]endGroup, len(p.members))}
		b.targets = b.sources
		if !p.symmetric() {
			b.targets = make([]endGroup, len(p.members))
			for g := range b.targets {
				b.targets[g].base = p.targetBase
			}
		}
	}
	b.endOdds = endOdds
	finite := true
	b.eachEndGroup(func(c *endGroup, members []int32) {
		c.odds, c.top, c.maxFactor = slices.Grow(c.odds[:0], len(members)), 0, 0
		for _, node := range members {
			odds := endOdds[c.base+node]
			c.odds = append(c.odds, odds)
			if odds > c.top {
				c.top = odds
			}
		}
		finite = finite && !math.IsInf(c.top, 1)
	})
	for i, block := range p.blocks {
		if block.pairs > 0 {
			b.odds[i] = patternOdds[block.pattern]
			finite = finite && !math.IsInf(b.odds[i], 1)
			source, target := &b.sources[i/len(p.members)], &b.targets[i%len(p.members)]
			source.maxFactor, target.maxFactor = max(source.maxFactor, b.odds[i]*target.top), max(target.maxFactor, b.odds[i]*source.top)
		}
	}
	if finite {
		b.eachEndGroup(func(c *endGroup, _ []int32) { c.Build(c.odds, c.maxFactor) })
	}
	return finite
}

func (b *blockSum) eachEndGroup(visit func(c *endGroup, members []int32)) {
	for g, members := range b.plan.members {
		visit(&b.sources[g], members)
		if !b.plan.symmetric() {
			visit(&b.targets[g], members)
		}
	}
}

// sum calls add with each block's sum of f, in which a node pairs with itself
// too, and leaves each point's sum in its endGroup.
func (b *blockSum) sum(f func(odds float64) float64, add func(block block, sum float64)) {
	b.eachEndGroup(func(c *endGroup, _ []int32) { c.atPoints = append(c.atPoints[:0], make([]float64, len(c.Points))...) })
	b.plan.eachBlock(func(r, s int, block block) {
		source, target, odds := &b.sources[r], &b.targets[s], b.odds[r*len(b.sources)+s]
		share := 1.0
		if source == target {
			share = 0.5 // each pair comes up in both orders
		}
		total := 0.0
		for i, x := range source.Points {
			row, weight := 0.0, share*source.Weights[i]
			for j, y := range target.Points {
				value := f(odds * x * y)
				row += target.Weights[j] * value
				target.atPoints[j] += weight * value
			}
			source.atPoints[i] += share * row
			total += weight * row
		}
		add(block, total)
	})
}

// eachSelfPair visits the pairs of a node with itself that sum takes in, with
// the number of times that it counts them in a block's sum.
func (b *blockSum) eachSelfPair(visit func(node int32, pattern int32, odds, share float64)) {
	p, share := b.plan, 1.0
	if p.symmetric() {
		share = 0.5
	}
	for g, members := range p.members {
		if i := g*len(p.members) + g; b.odds[i] > 0 {
			for m, node := range members {
				visit(node, p.blocks[i].pattern, b.odds[i]*b.sources[g].odds[m]*b.targets[g].odds[m], share)
			}
		}
	}
}

// addByNode adds each node's part of the last sum, as a source and as a target.
// In an undirected network all of it goes to bySource.
func (b *blockSum) addByNode(bySource, byTarget []float64) {
	add := func(c *endGroup, members []int32, to []float64) {
		c.atValues = slices.Grow(c.atValues[:0], len(members))[:len(members)]
		c.Interpolate(c.atPoints, c.atValues)
		for m, node := range members {
			to[node] += c.atValues[m]
		}
	}
	for g, members := range b.plan.members {
		add(&b.sources[g], members, bySource)
		if !b.plan.symmetric() {
			add(&b.targets[g], members, byTarget)
		}
	}
}

// unlistedOdds returns the odds that sum gives a pair, but 0 for those of [blockSum.eachSelfPair].
func (b *blockSum) unlistedOdds(source, target int32) (blockIndex int, odds float64) {
	p := b.plan
	if len(p.members) > 1 {
		blockIndex = int(p.group[source])*len(p.members) + int(p.group[target])
	}
	if source == target {
		return blockIndex, 0
	}
	return blockIndex, b.odds[blockIndex] * b.endOdds[source] * b.endOdds[p.targetBase+target]
}

func chance(odds float64) float64 { return odds / (1 + odds) }
