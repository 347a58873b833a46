// Package turnover estimates the joint distribution of a pair's states in two networks, from the pairs' likelihoods in each.
//
// The product of two separate posteriors would not do. It takes the networks to be independent, so
// that an unchanged one looks changed wherever it was measured weakly.
package turnover

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// Row stands for so many pairs with the same evidence: the likelihood of each state in each network, up to a factor.
type Row struct {
	Pairs      float64
	Likelihood [2][]float64
}

// Table holds the share of the pairs in each state of the first network and each of the second.
type Table [][]float64

// Split returns a row's posterior: [a][b] has 1 for a tie in that network, which is any state from firstTie on.
func (t Table) Split(r Row, firstTie [2]int) (p [2][2]float64) {
	sum := 0.0
	for a, shares := range t {
		for b, share := range shares {
			joint := share * r.Likelihood[0][a] * r.Likelihood[1][b]
			p[min(1, a/firstTie[0])][min(1, b/firstTie[1])] += joint
			sum += joint
		}
	}
	for a := range p {
		floats.Scale(1/max(sum, math.SmallestNonzeroFloat64*1e30), p[a][:])
	}
	return p
}

// DrawTable fits the table of two yes-or-no networks by EM, with the pairs weighted as in the Bayesian bootstrap (Rubin 1981).
func DrawTable(rows []Row, rng *rand.Rand) Table {
	// Pairs whose log likelihood ratios agree to a tenth are fitted as one.
	const grain, farthest, iterations, tolerance = 10, 25, 2000, 1e-4
	var cells [][4]float64
	var weights []float64
	index := map[[2]float64]int{}
	for _, r := range rows {
		var key [2]float64
		for side, l := range r.Likelihood {
			key[side] = math.Round(grain * min(max(math.Log(l[1]/l[0]), -farthest), farthest))
		}
		at, known := index[key]
		if x, y := math.Exp(key[0]/grain), math.Exp(key[1]/grain); !known {
			at, index[key] = len(cells), len(cells)
			cells, weights = append(cells, [4]float64{1, y, x, x * y}), append(weights, 0)
		}
		weights[at] += r.Pairs
	}
	for i, pairs := range weights {
		weights[i] = distuv.Gamma{Alpha: pairs, Beta: 1, Src: rng}.Rand()
	}
	p, total := [4]float64{0.25, 0.25, 0.25, 0.25}, floats.Sum(weights)
	for range iterations {
		var next [4]float64
		for i, c := range cells {
			w := weights[i] / total / (p[0]*c[0] + p[1]*c[1] + p[2]*c[2] + p[3]*c[3])
			for k := range next {
				next[k] += w * p[k] * c[k]
			}
		}
		moved := floats.Distance(p[:], next[:], 1)
		if p = next; moved < tolerance*tolerance+tolerance*(1-p[0])/10 {
			break
		}
	}
	return Table{p[:2], p[2:]}
}

// Copula returns the table of a Gaussian copula with the correlation rho, for ordered states that have these shares in each network.
func Copula(shares [2][]float64, rho float64) Table {
	const points = 24 // of the midpoint rule within a state of the first network
	score := func(p float64) float64 { return distuv.UnitNormal.Quantile(min(max(p, 1e-15), 1-1e-15)) }
	tops, sd := floats.CumSum(make([]float64, len(shares[1])), shares[1]), math.Sqrt(1-rho*rho)+1e-9
	for b, top := range tops {
		tops[b] = score(top)
	}
	t, below := make(Table, len(shares[0])), 0.0
	for a, share := range shares[0] {
		t[a] = make([]float64, len(tops))
		for i := range points {
			mean, before := rho*score(below+share*(float64(i)+0.5)/points), 0.0
			for b, top := range tops {
				upTo := distuv.UnitNormal.CDF((top - mean) / sd)
				t[a][b], before = t[a][b]+share*(upTo-before)/points, upTo
			}
		}
		below += share
	}
	return t
}

// Correlation returns the rho of the [Copula] that makes the rows most probable, and its 95% likelihood-ratio interval.
func Correlation(rows []Row, shares [2][]float64) (rho float64, ends [2]float64) {
	const drop, halvings = 3.841458820694124 / 2, 12
	logLikelihood := func(rho float64) (sum float64) {
		t := Copula(shares, rho)
		for _, r := range rows {
			p := 1e-300
			for a, shares := range t {
				p += r.Likelihood[0][a] * floats.Dot(shares, r.Likelihood[1])
			}
			sum += r.Pairs * math.Log(p)
		}
		return sum
	}
	// bisect returns where, on the way from one value to another, a condition stops holding.
	bisect := func(from, to float64, holds func(float64) bool) float64 {
		for range halvings {
			if middle := (from + to) / 2; holds(middle) {
				from = middle
			} else {
				to = middle
			}
		}
		return (from + to) / 2
	}
	rho = bisect(-1, 1, func(r float64) bool { return logLikelihood(r+1e-4) > logLikelihood(r-1e-4) })
	least := logLikelihood(rho) - drop
	for side, limit := range [2]float64{-1, 1} {
		if ends[side] = limit; logLikelihood(limit) < least {
			ends[side] = bisect(rho, limit, func(r float64) bool { return logLikelihood(r) > least })
		}
	}
	return rho, ends
}
