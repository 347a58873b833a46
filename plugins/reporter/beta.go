package reporter

import "math"

// betaPrior is the pooled prior of a rate that each node has. It adds a pseudo-successes
// and b pseudo-failures to every node, so the population's rate is m = a/(a+b), and
// the strength, a precision on the log odds, is s = ab/(a+b). Its log is the
// maximum over a and b of
//
//	Σ [a log(rate/m) + b log((1−rate)/(1−m)) − ½ log(1 + information/(a+b))]
//
// plus the hyperpriors of m and s. The last term is Laplace's approximation to the
// integral over a node's rate. It stands for the Beta density's normaliser, which
// would always prefer all nodes alike.
type betaPrior struct {
	// nodes lists those that have a rate that the data bear on.
	nodes []int32
	// information is that about one node, as so many trials of known pairs.
	information float64
	// mean has the log density weight × (log m + log(1−m) (1−mode)/mode), and
	// strength has weight × (log s − s/mode).
	mean, strength hyperprior
}

type hyperprior struct{ mode, weight float64 }

// logDensity takes each node's log rate and log(1 − rate). It is −Inf if any rate is
// 0 or 1. A nil prior is flat.
func (p *betaPrior) logDensity(logYes, logNo []float64) float64 {
	if p == nil {
		return 0
	}
	var sums [2]float64
	for _, i := range p.nodes {
		sums = [2]float64{sums[0] + logYes[i], sums[1] + logNo[i]}
	}
	if math.IsInf(sums[0]+sums[1], -1) {
		return math.Inf(-1)
	}
	_, value := p.population(sums)
	return value
}

// population returns the a and b that suit rates with the given Σ log rate and
// Σ log(1 − rate), and the log prior there.
func (p *betaPrior) population(sums [2]float64) ([2]float64, float64) {
	odds := math.Exp(min(max((sums[0]-sums[1])/float64(len(p.nodes)), -100), 100))
	return maximise(func(ab [2]float64) taylor {
		a, b := ab[0]*sums[0], ab[1]*sums[1]
		return differentiate(p.populationTerms, ab).plus(taylor{a + b, [2]float64{a, b}, [2][2]float64{{a, 0}, {0, b}}})
	}, [2]float64{1 + odds, 1 + 1/odds})
}

// populationTerms is the part of the log prior that depends on no node's rate.
func (p *betaPrior) populationTerms(ab [2]float64) float64 {
	a, b := ab[0], ab[1]
	logYes, logNo, s := -math.Log1p(b/a), -math.Log1p(a/b), a*b/(a+b)
	return -float64(len(p.nodes))*(a*logYes+b*logNo+math.Log1p(p.information/(a+b))/2) +
		p.mean.weight*(logYes+logNo*(1-p.mean.mode)/p.mean.mode) +
		p.strength.weight*(math.Log(s)-s/p.strength.mode)
}

// pseudoCounts returns the a and b of the M-step, given each node's expected successes
// and failures. It maximises over them and the rates together, from the present rates,
// so it never lowers the objective. A nil prior adds none.
func (p *betaPrior) pseudoCounts(rates, yes, no []float64) (a, b float64) {
	if p == nil {
		return 0, 0
	}
	// Multiplying takes far fewer logarithms than adding them up.
	sums, products := [2]float64{}, [2]float64{1, 1}
	for _, i := range p.nodes {
		for k, x := range [2]float64{rates[i], 1 - rates[i]} {
			if products[k] *= max(x, 1e-100); products[k] < 1e-100 {
				sums[k], products[k] = sums[k]+math.Log(products[k]), 1
			}
		}
	}
	ab, _ := p.population([2]float64{sums[0] + math.Log(products[0]), sums[1] + math.Log(products[1])})
	ab, _ = maximise(func(ab [2]float64) taylor { return differentiate(p.populationTerms, ab).plus(p.profile(ab, yes, no)) }, ab)
	return ab[0], ab[1]
}

// profile is Σ (yes + a) log rate + (no + b) log(1 − rate), at the best rates.
func (p *betaPrior) profile(ab [2]float64, yes, no []float64) (t taylor) {
	var logs, inverses [2]float64
	var inverseTotal float64
	for _, i := range p.nodes {
		y, n := yes[i]+ab[0], no[i]+ab[1]
		logYes, logNo := -math.Log1p(n/y), -math.Log1p(y/n)
		t.value += y*logYes + n*logNo
		logs, inverses = [2]float64{logs[0] + logYes, logs[1] + logNo}, [2]float64{inverses[0] + 1/y, inverses[1] + 1/n}
		inverseTotal += 1 / (y + n)
	}
	for k, x := range ab {
		t.gradient[k] = x * logs[k]
		t.hessian[k][k] = t.gradient[k] + x*x*(inverses[k]-inverseTotal)
		t.hessian[k][1-k] = -ab[0] * ab[1] * inverseTotal
	}
	return t
}
