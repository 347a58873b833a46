package multigraph

import (
	"math"

	"edgewise/sdk"
)

// kappaMode is the mode of the hyperprior of κ. It and the constants of
// informationShare were tuned on the planted studies of BenchmarkPooling in package
// plugins; docs/validation.md has the results.
const kappaMode = 3

// gammaPrior is the pooled prior of factors φ that average 1 in each group. It adds
// κ pseudo-edges to every node. Its log is the maximum over κ of
//
//	κ Σ log φ − (free/2) log(1 + information/κ) + log κ − κ/kappaMode.
//
// The second term is Laplace's approximation to the integral over the φ. It stands for
// the Gamma density's normaliser, which would always prefer all nodes alike.
type gammaPrior struct {
	groups [][]int32
	// free counts the nodes less the groups. information is that about one φ, in edges.
	free, information float64
}

// newGammaPrior returns the prior for the nodes at one end of the pairs, or at both in
// an undirected network.
func newGammaPrior(p *sdk.Problem, groups [][]int32, nodes int) gammaPrior {
	perNode := 1 / float64(nodes)
	if !p.Directed && !p.TwoMode() {
		perNode *= 2
	}
	// Fisher's information about the log odds of a tie is Σ (Q − density)². In a sparse
	// network seen without error it is the number of ties.
	density, _, tied := p.RoughFit()
	information := 0.0
	for r, q := range tied {
		information += p.Frequency[r] * (q - density) * (q - density)
	}
	share := informationShare(density, density*p.PairCount()*perNode)
	return gammaPrior{groups, float64(nodes - len(groups)), share * information * perNode}
}

// informationShare is how much of the information counts. Less of it pools less.
//
// A doubtful pair raises the φ of its own two ends, and so its own odds, by a share
// of about 1/degree. Under flat priors that is made up for by the nodes whose φ
// falls too low. Strong pooling removes those, and where the data leave the error
// rates loose, the fit then drifts to believing every sighting. But the sparse
// approximation lowers a pair's odds, by a share of about the density. So pooling
// is strong only as far as the second error offsets the first.
func informationShare(density, degree float64) float64 {
	const least, most = 0.001, 0.3
	return least * math.Pow(most/least, min(1, 3.5*density*(degree+2)))
}

// logDensity returns the log prior of factors whose logarithms have the given sum.
func (g gammaPrior) logDensity(sumLog float64) float64 {
	if math.IsInf(sumLog, -1) {
		return sumLog
	}
	kappa, _ := g.bestKappa(sumLog)
	return kappa*(sumLog-1.0/kappaMode) - g.free/2*math.Log1p(g.information/kappa) + math.Log(kappa)
}

// bestKappa returns the best κ, a quadratic's root, and the derivative of log κ by sumLog.
func (g gammaPrior) bestKappa(sumLog float64) (kappa, byLog float64) {
	a := 1.0/kappaMode - min(0, sumLog)
	b, c := a*g.information-1, g.information*(1+g.free/2)
	root := math.Sqrt(b*b + 4*a*c)
	if kappa = (root - b) / (2 * a); b > 0 {
		kappa = 2 * c / (root + b)
	}
	return kappa, (kappa + g.information) / root
}

// start returns the best κ for the factors, from which update climbs.
func (g gammaPrior) start(phi []float64) float64 {
	if sumLog, _ := g.sumLogPhi(phi, 0); sumLog > -math.MaxFloat64 {
		kappa, _ := g.bestKappa(sumLog)
		return kappa
	}
	return kappaMode
}

// update returns the κ of the M-step, in which φ is proportional to the expected
// degree plus κ. Setting φ from κ and κ from φ in turn would climb there; Newton's
// method finds that fixed point in a few passes.
func (g gammaPrior) update(degrees []float64, kappa float64) float64 {
	low, high := 0.0, math.Inf(1)
	for range 100 {
		sumLog, byKappa := g.sumLogPhi(degrees, kappa)
		next, byLog := g.bestKappa(sumLog)
		gap := math.Log(next / kappa)
		if gap > 0 {
			low = kappa
		} else {
			high = kappa
		}
		step := min(max(gap/max(0.01, 1-byLog*byKappa*kappa), -1), 1)
		if kappa *= math.Exp(step); math.Abs(step) < 1e-5 {
			break
		}
		if kappa <= low || kappa >= high {
			kappa = math.Sqrt(low * high)
		}
	}
	return kappa
}

// sumLogPhi returns Σ log φ for φ proportional to x + κ, and its derivative by κ.
func (g gammaPrior) sumLogPhi(x []float64, kappa float64) (sumLog, byKappa float64) {
	for _, nodes := range g.groups {
		// Multiplying takes far fewer logarithms than adding them up.
		logs, product, sum := 0.0, 1.0, 0.0
		for _, i := range nodes {
			y := x[i] + kappa
			if product *= y; product > 1e100 || product < 1e-100 {
				logs, product = logs+math.Log(product), 1
			}
			sum, byKappa = sum+y, byKappa+1/y
		}
		n := float64(len(nodes))
		sumLog, byKappa = sumLog+(logs+math.Log(product))-n*math.Log(sum/n), byKappa-n*n/sum
	}
	return sumLog, byKappa
}
