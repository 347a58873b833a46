package visits

import (
	"math"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// Derive gives each abundance the interval of its posterior under its census or Jeffreys' prior, with the ties summed out and all other parameters held.
func (f *fit) Derive(theta sdk.Values, outcome sdk.Outcome) sdk.Findings {
	r, a, q := theta[0][0], theta[1], outcome.Counts[0].Values
	partners := make([][]partner, f.Nodes)
	f.eachPair(func(cell, i, j int) {
		logs := [2]float64{math.Log(q[2*cell]), math.Log(q[2*cell+1])}
		partners[i], partners[j] = append(partners[i], partner{a[j] * f.effort[cell], logs}), append(partners[j], partner{a[i] * f.effort[cell], logs})
	})
	low, high := make([]float64, f.Nodes), make([]float64, f.Nodes)
	units, findings := f.units(a), f.uncounted()
	for i := range a {
		prior := distuv.Gamma{Alpha: 0.5}
		if f.counted(i) {
			prior = distuv.Gamma{Alpha: f.shape, Beta: f.shape / (f.counts[i] * units[f.side(i)])}
		}
		prior.Alpha += f.visits[i]
		low[i], high[i] = abundanceInterval(a[i], r, prior, partners[i])
	}
	findings.Estimates = parameters[1].Ends(low, high)
	return findings
}

// partner has the visits that chance gives a unit of abundance, and the log posterior of each state at the fit.
type partner struct {
	exposure float64
	logs     [2]float64
}

// abundanceInterval takes the prior with the species' visits added to its shape, and sums on a grid of logs.
// The posterior is a mixture of Gamma distributions, between that with all ties and that with none.
func abundanceInterval(fitted, r float64, gamma distuv.Gamma, partners []partner) (low, high float64) {
	const points, tail = 100, 1e-3
	ifTied := gamma.Beta
	for _, p := range partners {
		gamma.Beta, ifTied = gamma.Beta+p.exposure, ifTied+(1+r)*p.exposure
	}
	if !(gamma.Beta > 0 && ifTied < math.Inf(1)) {
		return math.NaN(), math.NaN()
	}
	from, to := math.Log(gamma.Quantile(tail)*gamma.Beta/ifTied), math.Log(gamma.Quantile(1-tail))
	step, mass := (to-from)/points, make([]float64, points)
	for k := range mass {
		x := from + (float64(k)+0.5)*step
		more := math.Exp(x) - fitted
		mass[k] = gamma.Alpha*x - gamma.Beta*more
		for _, p := range partners {
			tie := p.logs[1] - r*p.exposure*more
			mass[k] += max(p.logs[0], tie) + math.Log1p(math.Exp(-math.Abs(p.logs[0]-tie)))
		}
	}
	all := floats.LogSumExp(mass)
	quantile := func(p float64) float64 {
		k := 0
		for ; k < points-1 && p > math.Exp(mass[k]-all); k++ {
			p -= math.Exp(mass[k] - all)
		}
		return math.Exp(from + (float64(k)+p/math.Exp(mass[k]-all))*step)
	}
	return quantile(0.025), quantile(0.975)
}
