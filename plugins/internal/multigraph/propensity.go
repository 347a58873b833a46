package multigraph

import (
	"math"
	"math/rand/v2"

	"edgewise/sdk"
)

// pseudoEdges is the strength with which pooled priors draw φ toward 1.
const pseudoEdges = 2

// propensity is the factor φ at one end of a pair, or at both.
type propensity struct {
	parameter sdk.Parameter
	by        sdk.Selector
	// pools holds the sets of nodes over which φ averages 1: each group or, in a
	// two-mode network, each side of it.
	pools  [][]int32
	sides  int
	pseudo float64
}

func newPropensity(problem *sdk.Problem, b blocks, parameter sdk.Parameter, by sdk.Selector) propensity {
	p := propensity{parameter: parameter, by: by, sides: 1}
	if problem.TwoMode() {
		p.sides = 2
	}
	if problem.Pooled {
		p.pseudo = pseudoEdges
	}
	p.pools = make([][]int32, p.sides*b.term.Classes())
	for node, group := range b.group {
		pool := p.sides * int(group)
		if problem.TwoMode() && node >= problem.FirstSide {
			pool++
		}
		p.pools[pool] = append(p.pools[pool], int32(node))
	}
	return p
}

// draw gives φ a log-normal spread.
func (p propensity) draw(rng *rand.Rand, phi []float64, sigma float64) {
	for i := range phi {
		phi[i] = math.Exp(sigma * rng.NormFloat64())
	}
	p.normalise(phi)
}

func (p propensity) normalise(phi []float64) {
	for _, pool := range p.pools {
		sum := 0.0
		for _, i := range pool {
			sum += phi[i]
		}
		for _, i := range pool {
			phi[i] = sdk.Ratio(phi[i]*float64(len(pool)), sum, 1)
		}
	}
}

// weigh returns the log prior. It first scales φ to average 1, so that any
// values give a proper model.
func (p propensity) weigh(phi []float64, weights sdk.Table) (logPrior float64) {
	p.normalise(phi)
	for i, value := range phi {
		logPhi, w := math.Log(value), weights.Cell(i)
		for k := 1; k < len(w); k++ {
			w[k] = float64(k) * logPhi
		}
		if p.pseudo > 0 {
			logPrior += p.pseudo * logPhi
		}
	}
	return logPrior
}

// update makes φ proportional to the expected degree.
func (p propensity) update(phi []float64, counts sdk.Table) {
	for i := range phi {
		phi[i] = edges(counts.Cell(i)) + p.pseudo
	}
	p.normalise(phi)
}

// meanSquare returns the mean of φ² over a group's nodes at one end of its pairs.
func (p propensity) meanSquare(phi []float64, group int, end sdk.End) (mean float64) {
	pool := p.pools[p.sides*group+int(end)%p.sides]
	for _, i := range pool {
		mean += phi[i] * phi[i] / float64(len(pool))
	}
	return mean
}
