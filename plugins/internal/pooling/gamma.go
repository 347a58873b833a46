package pooling

import (
	"math"

	"edgewise/sdk"
)

// usualEdges is the mode of the prior log κ − κ/usualEdges.
const usualEdges = 3

// Gamma is the prior of factors φ that average 1 within each pool of nodes. It adds
// κ pseudo-edges to every node. Its log is the maximum over κ of
//
//	κ Σ log φ − (n/2) log(1 + I/κ) + log κ − κ/3,
//
// where n counts the nodes less the pools.
type Gamma struct {
	pools             [][]int32
	free, information float64
}

// NewGamma returns the prior for the nodes at one end of the pairs, or at both in
// an undirected network. Some of their pools may be empty.
func NewGamma(problem *sdk.Problem, pools [][]int32) Gamma {
	var g Gamma
	nodes := 0
	for _, pool := range pools {
		if len(pool) > 0 {
			g.pools, nodes = append(g.pools, pool), nodes+len(pool)
		}
	}
	perNode := 1 / float64(max(1, nodes))
	if !problem.Directed && !problem.TwoMode() {
		perNode *= 2
	}
	pilot := NewPilot(problem)
	degree := pilot.Density * problem.PairCount() * perNode
	g.free, g.information = float64(nodes-len(g.pools)), trust(pilot.Density, degree)*pilot.TieInformation(problem)*perNode
	return g
}

// trust is the share of the pilot's information that counts. Less of it pools less.
//
// A doubtful pair raises the φ of its own two ends, and so its own odds, by a share
// of about 1/degree. Under flat priors that is made up for by the nodes whose φ
// falls too low. Strong pooling removes those, and where the data leave the error
// rates loose, the fit then drifts to believing every sighting. But the sparse
// approximation lowers a pair's odds, by a share of about the density. So pooling
// is strong only as far as the second error offsets the first.
func trust(density, degree float64) float64 {
	const least, most = 0.001, 0.3
	return least * math.Pow(most/least, min(1, 3.5*density*(degree+2)))
}

// LogPrior returns the log prior of factors whose logarithms have the given sum.
func (g Gamma) LogPrior(sumLog float64) float64 {
	if math.IsInf(sumLog, -1) {
		return sumLog
	}
	kappa, _ := g.strength(sumLog)
	return kappa*(sumLog-1.0/usualEdges) - g.free/2*math.Log1p(g.information/kappa) + math.Log(kappa)
}

// strength returns the best κ, a quadratic's root, and the slope of log κ by sumLog.
func (g Gamma) strength(sumLog float64) (kappa, slope float64) {
	a := 1.0/usualEdges - min(0, sumLog)
	b, c := a*g.information-1, g.information*(1+g.free/2)
	root := math.Sqrt(b*b + 4*a*c)
	if kappa = (root - b) / (2 * a); b > 0 {
		kappa = 2 * c / (root + b)
	}
	return kappa, (kappa + g.information) / root
}

// Start returns the best κ for the factors, from which [Gamma.Strength] climbs.
func (g Gamma) Start(phi []float64) float64 {
	if sumLog, _ := g.spread(phi, 0); sumLog > -math.MaxFloat64 {
		kappa, _ := g.strength(sumLog)
		return kappa
	}
	return usualEdges
}

// Strength returns the κ of the M-step, in which φ is proportional to the expected
// degree plus κ. Setting φ from κ and κ from φ in turn would climb there; Newton's
// method finds that fixed point in a few passes.
func (g Gamma) Strength(degrees []float64, kappa float64) float64 {
	low, high := 0.0, math.Inf(1)
	for range 100 {
		sumLog, rise := g.spread(degrees, kappa)
		next, slope := g.strength(sumLog)
		gap := math.Log(next / kappa)
		if gap > 0 {
			low = kappa
		} else {
			high = kappa
		}
		step := min(max(gap/max(0.01, 1-slope*rise*kappa), -1), 1)
		if kappa *= math.Exp(step); math.Abs(step) < 1e-5 {
			break
		}
		if kappa <= low || kappa >= high {
			kappa = math.Sqrt(low * high)
		}
	}
	return kappa
}

// spread returns Σ log φ for φ proportional to x + κ, and its derivative by κ.
func (g Gamma) spread(x []float64, kappa float64) (sumLog, rise float64) {
	for _, pool := range g.pools {
		logs, sum := newLogSum(), 0.0
		for _, i := range pool {
			y := x[i] + kappa
			logs.add(y)
			sum, rise = sum+y, rise+1/y
		}
		n := float64(len(pool))
		sumLog, rise = sumLog+logs.total()-n*math.Log(sum/n), rise-n*n/sum
	}
	return sumLog, rise
}
