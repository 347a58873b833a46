package multigraph

import (
	"math"
	"math/rand/v2"

	"edgewise/plugins/internal/pooling"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// propensity is the factor φ at one end of a pair, or at both.
type propensity struct {
	parameter sdk.Parameter
	by        sdk.Selector
	// pools holds the sets of nodes over which φ averages 1: each group or, in a
	// two-mode network, each side of it.
	pools            [][]int32
	sides, firstSide int
	// priors holds each side's, and is empty under flat priors.
	priors []pooling.Gamma
}

func newPropensity(problem *sdk.Problem, b blocks, parameter sdk.Parameter, by sdk.Selector) propensity {
	p := propensity{parameter: parameter, by: by, sides: 1, firstSide: problem.FirstSide}
	if problem.TwoMode() {
		p.sides = 2
	}
	p.pools = make([][]int32, p.sides*b.term.Classes())
	for node, group := range b.group {
		pool := p.sides * int(group)
		if problem.TwoMode() && node >= problem.FirstSide {
			pool++
		}
		p.pools[pool] = append(p.pools[pool], int32(node))
	}
	if problem.Pooled {
		for side := range p.sides {
			var pools [][]int32
			for pool := side; pool < len(p.pools); pool += p.sides {
				pools = append(pools, p.pools[pool])
			}
			p.priors = append(p.priors, pooling.NewGamma(problem, pools))
		}
	}
	return p
}

// side returns the range of the nodes on one side.
func (p propensity) side(side, nodes int) (from, to int) {
	if side == p.sides-1 {
		return p.firstSide, nodes
	}
	return 0, p.firstSide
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
	for side := range p.sides {
		sumLog := 0.0
		for i, to := p.side(side, len(phi)); i < to; i++ {
			logPhi, w := math.Log(phi[i]), weights.Cell(i)
			for k := 1; k < len(w); k++ {
				w[k] = float64(k) * logPhi
			}
			sumLog += logPhi
		}
		if len(p.priors) > 0 {
			logPrior += p.priors[side].LogPrior(sumLog)
		}
	}
	return logPrior
}

// update makes φ proportional to the expected degree, plus any pseudo-edges.
func (p propensity) update(phi []float64, counts sdk.Table) {
	var starts [2]float64
	for side, prior := range p.priors {
		starts[side] = prior.Start(phi)
	}
	for i := range phi {
		phi[i] = edges(counts.Cell(i))
	}
	for side, prior := range p.priors {
		from, to := p.side(side, len(phi))
		floats.AddConst(prior.Strength(phi, starts[side]), phi[from:to])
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
