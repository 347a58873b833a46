package field

import (
	"math"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// joint writes the belief about a listed pair's two communities, divided by the
// numerator of its factor, and returns the pair's part of the Bethe sum. So a
// state's chance is that times its posterior under the base and its odds ratio.
func (m *Communities) joint(pair int, joint []float64) (logWeight float64) {
	source, target := m.cavities.Cell(int(m.slot[2*pair+1])), m.cavities.Cell(int(m.slot[2*pair]))
	m.factor(pair, 0, joint)
	sum := 0.0
	for r, x := range source {
		for s, y := range target {
			c := r*m.k + s
			sum += x * y * joint[c]
			joint[c] = x * y / (1 + m.baseline[pair]*m.oddsRatios[0][0][c])
		}
	}
	for c, p := 0, m.base.pairs[pair]; p.Source == p.Target && c < len(joint); c++ {
		if own := c / m.k * (m.k + 1); c != own {
			joint[own], joint[c] = joint[own]+joint[c], 0
		}
	}
	floats.Scale(1/sum, joint)
	return math.Log(sum)
}

// tally writes the counts, and returns the pairs' part of the Bethe sum.
func (m *Communities) tally(counts []sdk.Table) float64 {
	f := m.base
	for _, s := range []*lookupTable{&f.patternTable, &f.endTable} {
		s.counts.Values = append(s.counts.Values[:0], make([]float64, len(s.weights.Values))...)
	}
	// ties has a table of communities for each state from 1.
	ties := make([][]float64, f.states-1)
	for state := range ties {
		ties[state] = make([]float64, m.k*m.k)
	}
	logWeight := m.tallyAsUnlisted(ties[0]) + m.tallyListed(ties)
	for _, s := range []struct {
		counts sdk.Table
		uses   []float64
	}{{f.patternTable.counts, f.patternUses}, {f.endTable.counts, f.endUses}} {
		for i, uses := range s.uses {
			complete(s.counts.Cell(i), uses)
		}
	}
	for _, table := range counts {
		clear(table.Values)
	}
	f.patternTable.scatter(&f.patterns, counts)
	f.endTable.scatter(&f.ends, counts)
	clear(counts[0].Values)
	totals := m.totals(m.present)
	for c := range m.k * m.k {
		cell := counts[0].Cell(m.cell(c/m.k, c%m.k))
		cell[0] += m.share() * totals[0][c/m.k] * totals[1][c%m.k]
		for state, table := range ties {
			cell[1+state] += table[c]
		}
	}
	for c := range m.k * m.k {
		complete(counts[0].Cell(c), counts[0].Cell(c)[0])
	}
	return logWeight
}

// complete gives state 0 the look-ups that the other states leave.
func complete(cell []float64, uses float64) {
	for state := 1; state < len(cell); state++ {
		cell[state] = min(max(cell[state], 0), uses)
		uses -= cell[state]
	}
	cell[0] = uses
}

// count adds ties in one state to a pattern and two ends.
func (m *Communities) count(at Lookup, state int, ties float64) {
	f := m.base
	if f.patternTable.counts.Cell(int(at.Pattern))[state] += ties; f.HasEnds() {
		f.endTable.counts.Cell(int(at.Source))[state] += ties
		f.endTable.counts.Cell(int(at.Target))[state] += ties
	}
}

func (m *Communities) tallyAsUnlisted(ties []float64) (logWeight float64) {
	f := m.base
	logWeight = floats.Sum(m.logWeights().byCommunities)
	if f.unlisted == 0 {
		return logWeight
	}
	sum := m.sum(chance)
	copy(ties, sum.byCommunities)
	for pattern, count := range sum.byPattern {
		f.patternTable.counts.Cell(pattern)[1] = count
	}
	for end := 0; f.HasEnds() && end < m.ends(); end++ {
		for node := range f.data.Nodes {
			f.endTable.counts.Cell(node + end*int(f.targetBase))[1] += floats.Dot(m.membership.Cell(node), sum.byNode[end].Cell(node))
		}
	}
	f.blockSum.eachSelfPair(func(node, _ int32, odds, share float64) {
		belief, all := m.membership.Cell(int(node)), 0.0
		for c, ratio := range m.oddsRatios[0][0] {
			if weight := share * belief[c/m.k] * belief[c%m.k]; weight > 1e-12 {
				q := weight * chance(odds*ratio/m.maxRatio)
				ties[c], all, logWeight = ties[c]-q, all+q, logWeight-weight*math.Log1p(odds*ratio/m.maxRatio)
			}
		}
		m.count(f.Unlisted(node, node), 1, -all)
	})
	return logWeight
}

func (m *Communities) tallyListed(ties [][]float64) (logWeight float64) {
	f := m.base
	joint := make([]float64, m.k*m.k)
	for i, pair := range f.pairs {
		logWeight += m.joint(i, joint)
		q, baseline := m.posteriors.Cell(i), m.baseline[i]
		for state, oddsRatios := range m.oddsRatios[0] {
			var own, asUnlisted float64
			for c, ratio := range oddsRatios {
				tied, counted := joint[c]*q[1+state]*ratio, joint[c]*(q[0]+q[1]*ratio)*chance(baseline*ratio)
				ties[state][c], own, asUnlisted = ties[state][c]+tied-counted, own+tied, asUnlisted+counted
			}
			if m.count(f.listedLookup(i), 1+state, own); baseline > 0 {
				m.count(f.Unlisted(pair.Source, pair.Target), 1, -asUnlisted)
			}
		}
	}
	return logWeight
}
