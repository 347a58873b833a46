package field

import (
	"context"
	"math"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// Communities is a field whose first term is by communities that are not known. With
// each pair's state summed out, the pair is a factor on its two nodes' communities.
// All pairs first count as unlisted, which makes many weak factors, and those are
// taken in mean field. Each listed pair then has the ratio of its own factor to
// the unlisted one, and those are taken by belief propagation (Decelle, Krzakala,
// Moore and Zdeborová 2011). Its beliefs carry over from one E-step to the next.
type Communities struct {
	// Frozen keeps the memberships as they are.
	Frozen bool

	// base has all terms but the first, and own counts the network model's.
	base *Field
	own  int
	k    int

	// membership holds each node's chance of each community.
	membership sdk.Table
	// halfEdges holds each node's listed pairs, from first[node] on, and slot[2p + end]
	// the place among them of pair p for the node at that end. For each half-edge,
	// cavities holds the belief about the other node without that pair's message.
	halfEdges   []halfEdge
	first, slot []int32
	cavities    sdk.Table
	// shares holds the prior over the communities, for each side.
	shares [2][]float64

	// oddsRatios[end][state−1] holds the first term's odds of the state, with the
	// community of that end as the row. logNoTie holds its log weights of state 0.
	oddsRatios [2][][]float64
	logNoTie   []float64
	// posteriors holds each listed pair's under the base, and baseline the odds that
	// it would have unlisted.
	posteriors sdk.Table
	baseline   []float64
	// present[end] is 1 for a node that can be at that end, and propensity[end] its
	// factor in the network model's odds.
	present, propensity [2][]float64
	// maxRatio is the scale that was moved from the odds ratios to the base's block odds.
	maxRatio float64
}

// halfEdge is one end of a listed pair.
type halfEdge struct {
	// end is 2 × the pair's position, plus 1 for its target. twin is the place of
	// the pair's other half-edge.
	end, twin int32
}

// WithCommunities returns a field that starts from the given memberships. own is the number
// of the network model's terms.
func (p *Plan) WithCommunities(own int, membership sdk.Table) *Communities {
	k, d := membership.States, p.data
	m := &Communities{
		base: p.New(), own: own, k: k, membership: sdk.Table{States: k, Values: slices.Clone(membership.Values)},
		cavities:   sdk.Table{States: k, Values: make([]float64, 2*len(p.pairs)*k)},
		posteriors: sdk.Table{States: p.states, Values: make([]float64, len(p.pairs)*p.states)},
		baseline:   make([]float64, len(p.pairs)),
	}
	m.indexHalfEdges()
	for end := range m.present {
		m.present[end], m.propensity[end] = make([]float64, d.Nodes), make([]float64, d.Nodes)
		for node := range d.Nodes {
			if !d.TwoMode() || m.side(node) == end {
				m.present[end][node] = 1
			}
		}
	}
	m.updateShares()
	return m
}

func (m *Communities) indexHalfEdges() {
	pairs := m.base.pairs
	nodeAt := func(end int) int32 { return [2]int32{pairs[end/2].Source, pairs[end/2].Target}[end%2] }
	m.halfEdges, m.slot, m.first = make([]halfEdge, 2*len(pairs)), make([]int32, 2*len(pairs)), make([]int32, m.base.data.Nodes+1)
	for end := range m.slot {
		m.slot[end] = m.first[nodeAt(end)+1]
		m.first[nodeAt(end)+1]++
	}
	for node := range m.base.data.Nodes {
		m.first[node+1] += m.first[node]
	}
	for end := range m.slot {
		m.slot[end] += m.first[nodeAt(end)]
	}
	for end, slot := range m.slot {
		m.halfEdges[slot] = halfEdge{int32(end), m.slot[end^1]}
		copy(m.cavities.Cell(int(slot)), m.membership.Cell(int(nodeAt(end^1))))
	}
}

func (m *Communities) side(node int) int {
	if d := m.base.data; d.TwoMode() && node >= d.FirstSide {
		return 1
	}
	return 0
}

// Expect is the E-step at the given weights. It writes a table of counts for each
// term and then the memberships, and returns the Bethe estimate of the log of the
// total weight, summed over all memberships.
func (m *Communities) Expect(ctx context.Context, weights, counts []sdk.Table) (float64, error) {
	logWeight, err := m.set(weights)
	if err != nil || math.IsInf(logWeight, -1) {
		return logWeight, err
	}
	if !m.Frozen {
		logWeight += m.propagate(ctx)
	}
	copy(counts[len(counts)-1].Values, m.membership.Values)
	return logWeight + m.tally(counts[:len(counts)-1]), ctx.Err()
}

// ExpectedTies returns the expected number of ties under the last Expect.
func (m *Communities) ExpectedTies() float64 { return m.base.ExpectedTies() }

// set returns the part of the log weight that does not depend on the communities.
func (m *Communities) set(weights []sdk.Table) (logWeight float64, err error) {
	f := m.base
	m.setOddsRatios(weights[0])
	m.setPropensity(weights)
	f.Set(slices.Concat([]sdk.Table{{States: f.states, Values: make([]float64, f.states)}}, weights[1:]))
	for i := range f.pairs {
		at := f.listedLookup(i)
		logWeight += f.posterior(at.Pattern, at.Source, at.Target, m.posteriors.Cell(i))
	}
	if f.unlisted == 0 {
		return logWeight, nil
	}
	patternOdds, endOdds := f.tieOdds()
	m.maxRatio = floats.Max(m.oddsRatios[0][0])
	floats.Scale(m.maxRatio, patternOdds)
	if !f.blockSum.prepare(f.Plan, patternOdds, endOdds) {
		return 0, ErrTooExtreme
	}
	for i, pair := range f.pairs {
		_, odds := f.blockSum.unlistedOdds(pair.Source, pair.Target)
		m.baseline[i] = odds / m.maxRatio
	}
	f.eachBlock(func(_, _ int, b block) { logWeight += b.pairs * f.patternTable.weights.Cell(int(b.pattern))[0] })
	for end, uses := range f.unlistedUses() {
		if uses > 0 {
			logWeight += uses * f.endTable.weights.Cell(end)[0]
		}
	}
	return logWeight, nil
}

// unlistedUses counts the unlisted pairs' look-ups of each end.
func (p *Plan) unlistedUses() []float64 {
	uses := slices.Clone(p.endUses)
	for i := 0; p.HasEnds() && i < len(p.pairs); i++ {
		source, target := p.endsAt(i)
		uses[source]--
		uses[target]--
	}
	return uses
}

// cell returns the place of two communities in the first term's table.
func (m *Communities) cell(r, s int) int {
	if r > s && m.base.symmetric() {
		r, s = s, r
	}
	return r*m.k + s
}

// setOddsRatios keeps every weight finite, so that no community is ever ruled out.
func (m *Communities) setOddsRatios(table sdk.Table) {
	// Odds of e^−60 are as good as 0, and their products stay far from underflow.
	const lowest = -60
	m.logNoTie = make([]float64, m.k*m.k)
	for end := range m.oddsRatios {
		m.oddsRatios[end] = make([][]float64, table.States-1)
		for state := range m.oddsRatios[end] {
			m.oddsRatios[end][state] = make([]float64, m.k*m.k)
		}
	}
	for r := range m.k {
		for s := range m.k {
			w := table.Cell(m.cell(r, s))
			m.logNoTie[r*m.k+s] = max(w[0], lowest)
			for state, weight := range w[1:] {
				ratio := math.Exp(min(max(weight-m.logNoTie[r*m.k+s], lowest), -lowest))
				m.oddsRatios[0][state][r*m.k+s], m.oddsRatios[1][state][s*m.k+r] = ratio, ratio
			}
		}
	}
}

func (m *Communities) setPropensity(weights []sdk.Table) {
	for end, other := range [2]sdk.Selector{sdk.ByTarget, sdk.BySource} {
		copy(m.propensity[end], m.present[end])
		for t := 1; t < m.own; t++ {
			for node := 0; m.base.terms[t].By != other && m.base.terms[t].By != sdk.BySelf && node < m.base.data.Nodes; node++ {
				w := weights[t].Cell(node)
				m.propensity[end][node] *= math.Exp(w[1] - w[0])
			}
		}
	}
}
