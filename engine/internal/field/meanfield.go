package field

import (
	"math"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// meanSum is a sum over all pairs as if none were listed, and over their nodes'
// communities. A node pairs with itself too.
type meanSum struct {
	// byNode[end] holds the sum over a node's pairs, for each community that the
	// node at that end might be in. An undirected network has only the first.
	byNode [2]sdk.Table
	// byCommunities holds the sum for each source's and target's community, and
	// byPattern that for each pattern.
	byCommunities, byPattern []float64
}

// share is what each order of two nodes counts for.
func (m *Communities) share() float64 {
	if m.base.symmetric() {
		return 0.5
	}
	return 1
}

// ends returns how many ends of a pair can be told apart.
func (m *Communities) ends() int { return int(2 * m.share()) }

// sum adds up a function of the odds of a tie, at a cost linear in the nodes.
func (m *Communities) sum(f func(odds float64) float64) meanSum {
	base, k := m.base, m.k
	total := meanSum{byCommunities: make([]float64, k*k), byPattern: make([]float64, base.patterns.count)}
	for end := range m.ends() {
		total.byNode[end] = sdk.Table{States: k, Values: make([]float64, len(m.membership.Values))}
	}
	if base.unlisted == 0 {
		return total
	}
	b := &base.blockSum
	endGroups := [2][]endGroup{b.sources, b.targets}
	// These hold a number for each end, group, community and point.
	var weights, sums [2][][][]float64
	for end := range m.ends() {
		for g, members := range base.members {
			weights[end], sums[end] = append(weights[end], nil), append(sums[end], nil)
			for r := range k {
				w := endGroups[end][g].Reweigh(func(i int) float64 { return m.membership.Values[int(members[i])*k+r] })
				weights[end][g], sums[end][g] = append(weights[end][g], w), append(sums[end][g], make([]float64, len(w)))
			}
		}
	}
	last := m.ends() - 1
	for i, blockOdds := range b.odds {
		g, h := i/len(base.members), i%len(base.members)
		for c := 0; blockOdds > 0 && c < k*k; c++ {
			r, s, odds, sum := c/k, c%k, blockOdds*m.oddsRatios[0][0][c]/m.maxRatio, 0.0
			for p, x := range endGroups[0][g].Points {
				row := 0.0
				for q, y := range endGroups[1][h].Points {
					value := f(odds * x * y)
					if row += weights[last][h][s][q] * value; last == 1 {
						sums[1][h][s][q] += weights[0][g][r][p] * value
					}
				}
				sums[0][g][r][p] += row
				sum += weights[0][g][r][p] * row
			}
			total.byCommunities[c] += m.share() * sum
			total.byPattern[base.blocks[i].pattern] += m.share() * sum
		}
	}
	for end := range m.ends() {
		for g, members := range base.members {
			values := make([]float64, len(members))
			for r := range k {
				endGroups[end][g].Interpolate(sums[end][g][r], values)
				for i, node := range members {
					total.byNode[end].Values[int(node)*k+r] = values[i]
				}
			}
		}
	}
	return total
}

// totals returns each community's sum of a value per node, for each end.
func (m *Communities) totals(values [2][]float64) (totals [2][]float64) {
	for end := range totals {
		totals[end] = make([]float64, m.k)
		for node, value := range values[end] {
			floats.AddScaled(totals[end], value, m.membership.Cell(node))
		}
	}
	return totals
}

// logWeights returns the log weights of all pairs as if none were listed, as far
// as they depend on the communities.
func (m *Communities) logWeights() meanSum {
	total := m.sum(math.Log1p)
	// add takes in a log weight that is a product of the two nodes' and their communities'.
	add := func(values [2][]float64, sign float64, byCommunities []float64) {
		totals := m.totals(values)
		logFields := [2][]float64{make([]float64, m.k), make([]float64, m.k)}
		for c, value := range byCommunities {
			r, s := c/m.k, c%m.k
			logFields[0][r] += sign * value * totals[1][s]
			logFields[1][s] += sign * value * totals[0][r]
			total.byCommunities[c] += m.share() * sign * value * totals[0][r] * totals[1][s]
		}
		for end := range m.ends() {
			for node, value := range values[end] {
				floats.AddScaled(total.byNode[end].Cell(node), value, logFields[end])
			}
		}
	}
	add(m.present, 1, m.logNoTie)
	if m.base.terms[0].Poisson {
		add(m.propensity, -1, m.oddsRatios[0][0])
	}
	return total
}

// Exposure returns the sum of the Poisson means that the last Expect took off.
func (m *Communities) Exposure() (sum float64) {
	totals := m.totals(m.propensity)
	for c := 0; m.base.terms[0].Poisson && c < m.k*m.k; c++ {
		sum += m.share() * m.oddsRatios[0][0][c] * totals[0][c/m.k] * totals[1][c%m.k]
	}
	return sum
}
