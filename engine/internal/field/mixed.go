package field

import (
	"context"
	"math"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// Mixed is a field whose first term is by communities that are not known. With
// each pair's state summed out, the pair is a factor on its two nodes' communities.
// All pairs first count as unlisted, which makes many weak factors, and those are
// taken in mean field. Each listed pair then has the ratio of its own factor to
// the unlisted one, and those are taken by belief propagation (Decelle, Krzakala,
// Moore and Zdeborová 2011). Its beliefs carry over from one E-step to the next.
type Mixed struct {
	// Frozen keeps the memberships as they are.
	Frozen bool

	// base has all terms but the first, and own counts the network model's.
	base *Field
	own  int
	k    int

	// membership holds each node's chance of each community.
	membership sdk.Table
	// links holds each node's listed pairs, from first[node] on, and slot[2p + end]
	// the place among them of pair p for the node at that end. For each link,
	// cavities holds the belief about the other node without that pair's message.
	links       []link
	first, slot []int32
	cavities    sdk.Table
	// shares holds the prior over the communities, for each side.
	shares [2][]float64

	// gains[end][state−1] holds the first term's odds of the state, with the
	// community of that end as the row. none holds its log weights of state 0.
	gains [2][][]float64
	none  []float64
	// posteriors holds each listed pair's under the base, and usual the odds that
	// it would have unlisted.
	posteriors sdk.Table
	usual      []float64
	// present[end] is 1 for a node that can be at that end, and activity[end] its
	// factor in the network model's odds.
	present, activity [2][]float64
	// topGain is the scale that was moved from the gains to the base's block odds.
	topGain float64
}

// link is one end of a listed pair.
type link struct {
	// end is 2 × the pair's position, plus 1 for its target. twin is the place of
	// the pair's other link.
	end, twin int32
}

// Mix returns a field that starts from the given memberships. own is the number
// of the network model's terms.
func (p *Plan) Mix(own int, membership sdk.Table) *Mixed {
	k, d := membership.States, p.data
	m := &Mixed{
		base: p.New(), own: own, k: k, membership: sdk.Table{States: k, Values: slices.Clone(membership.Values)},
		cavities:   sdk.Table{States: k, Values: make([]float64, 2*len(p.pairs)*k)},
		posteriors: sdk.Table{States: p.states, Values: make([]float64, len(p.pairs)*p.states)},
		usual:      make([]float64, len(p.pairs)),
	}
	m.link()
	for end := range m.present {
		m.present[end], m.activity[end] = make([]float64, d.Nodes), make([]float64, d.Nodes)
		for node := range d.Nodes {
			if !d.TwoMode() || m.side(node) == end {
				m.present[end][node] = 1
			}
		}
	}
	m.updateShares()
	return m
}

func (m *Mixed) link() {
	pairs := m.base.pairs
	nodeAt := func(end int) int32 { return [2]int32{pairs[end/2].Source, pairs[end/2].Target}[end%2] }
	m.links, m.slot, m.first = make([]link, 2*len(pairs)), make([]int32, 2*len(pairs)), make([]int32, m.base.data.Nodes+1)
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
		m.links[slot] = link{int32(end), m.slot[end^1]}
		copy(m.cavities.Cell(int(slot)), m.membership.Cell(int(nodeAt(end^1))))
	}
}

func (m *Mixed) side(node int) int {
	if d := m.base.data; d.TwoMode() && node >= d.FirstSide {
		return 1
	}
	return 0
}

// Expect is the E-step at the given weights. It writes a table of counts for each
// term and then the memberships, and returns the Bethe estimate of the log of the
// total weight, summed over all memberships.
func (m *Mixed) Expect(ctx context.Context, weights, counts []sdk.Table) (float64, error) {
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
func (m *Mixed) ExpectedTies() float64 { return m.base.ExpectedTies() }

// set returns the part of the log weight that does not depend on the communities.
func (m *Mixed) set(weights []sdk.Table) (logWeight float64, err error) {
	f := m.base
	m.setGains(weights[0])
	m.setActivity(weights)
	f.Set(slices.Concat([]sdk.Table{{States: f.states, Values: make([]float64, f.states)}}, weights[1:]))
	for i := range f.pairs {
		at := f.listedLookup(i)
		logWeight += f.posterior(at.pattern, at.source, at.target, m.posteriors.Cell(i))
	}
	if f.unlisted == 0 {
		return logWeight, nil
	}
	patternOdds, endOdds := f.tieOdds()
	m.topGain = floats.Max(m.gains[0][0])
	floats.Scale(m.topGain, patternOdds)
	if !f.blockSum.prepare(f.Plan, patternOdds, endOdds) {
		return 0, ErrTooExtreme
	}
	for i, pair := range f.pairs {
		_, odds := f.blockSum.unlistedOdds(pair.Source, pair.Target)
		m.usual[i] = odds / m.topGain
	}
	f.eachBlock(func(_, _ int, b block) { logWeight += b.pairs * f.patternSide.weights.Cell(int(b.pattern))[0] })
	for end, uses := range f.unlistedUses() {
		if uses > 0 {
			logWeight += uses * f.endSide.weights.Cell(end)[0]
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
func (m *Mixed) cell(r, s int) int {
	if r > s && m.base.symmetric() {
		r, s = s, r
	}
	return r*m.k + s
}

// setGains keeps every weight finite, so that no community is ever ruled out.
func (m *Mixed) setGains(table sdk.Table) {
	const lowest = -60
	m.none = make([]float64, m.k*m.k)
	for end := range m.gains {
		m.gains[end] = make([][]float64, table.States-1)
		for state := range m.gains[end] {
			m.gains[end][state] = make([]float64, m.k*m.k)
		}
	}
	for r := range m.k {
		for s := range m.k {
			w := table.Cell(m.cell(r, s))
			m.none[r*m.k+s] = max(w[0], lowest)
			for state, weight := range w[1:] {
				gain := math.Exp(min(max(weight-m.none[r*m.k+s], lowest), -lowest))
				m.gains[0][state][r*m.k+s], m.gains[1][state][s*m.k+r] = gain, gain
			}
		}
	}
}

func (m *Mixed) setActivity(weights []sdk.Table) {
	for end, other := range [2]sdk.Selector{sdk.ByTarget, sdk.BySource} {
		copy(m.activity[end], m.present[end])
		for t := 1; t < m.own; t++ {
			for node := 0; m.base.terms[t].By != other && node < m.base.data.Nodes; node++ {
				w := weights[t].Cell(node)
				m.activity[end][node] *= math.Exp(w[1] - w[0])
			}
		}
	}
}
