package pooling

import "math"

// Beta is the prior of a rate that each node has. It adds a pseudo-successes and
// b pseudo-failures to every node, so the population's rate is m = a/(a+b), and
// the strength, a precision on the log odds, is s = ab/(a+b). Its log is the
// maximum over a and b of
//
//	Σ [a log(rate/m) + b log((1−rate)/(1−m)) − ½ log(1 + Trials/(a+b))]
//
// plus the priors of m and s.
type Beta struct {
	// Nodes is how many nodes have a rate that the data bear on.
	Nodes float64
	// Trials is the information about one node, as that many trials of known pairs.
	Trials float64
	// Mean is the prior weight × (log m + log(1−m) (1−mode)/mode).
	Mean Belief
	// Strength is the prior weight × (log s − s/mode).
	Strength Belief
}

// Belief is the prior of one of a population's numbers.
type Belief struct{ Mode, Weight float64 }

// Logs holds the sums over the nodes of log rate and of log(1 − rate).
type Logs [2]float64

// LogPrior returns the log prior of the rates. It is −Inf if any is 0 or 1.
func (p Beta) LogPrior(logs Logs) float64 {
	if math.IsInf(logs[0]+logs[1], -1) {
		return math.Inf(-1)
	}
	_, value := p.best(logs)
	return value
}

// best returns the a and b that suit some rates, and the log prior there.
func (p Beta) best(logs Logs) (point, float64) {
	odds := math.Exp(min(max((logs[0]-logs[1])/p.Nodes, -100), 100))
	return climb(func(x point) shape {
		linear := point{x[0] * logs[0], x[1] * logs[1]}
		return differences(p.rest, x).plus(shape{value: linear[0] + linear[1], slope: linear, bend: linear})
	}, point{1 + odds, 1 + 1/odds})
}

// rest is the part of the log prior that depends on no node's rate.
func (p Beta) rest(x point) float64 {
	a, b := x[0], x[1]
	logYes, logNo, s := -math.Log1p(b/a), -math.Log1p(a/b), a*b/(a+b)
	return -p.Nodes*(a*logYes+b*logNo+math.Log1p(p.Trials/(a+b))/2) +
		p.Mean.Weight*(logYes+logNo*(1-p.Mean.Mode)/p.Mean.Mode) +
		p.Strength.Weight*(math.Log(s)-s/p.Strength.Mode)
}

// Update is the M-step, for each node's expected successes and failures. It
// maximises over the rates and the population together. The nodes that are not
// among the members, of whom there are p.Nodes, get the population's rate.
func (p Beta) Update(rates, yes, no []float64, members []int32) {
	logYes, logNo := newLogSum(), newLogSum()
	for _, i := range members {
		logYes.add(max(rates[i], 1e-100))
		logNo.add(max(1-rates[i], 1e-100))
	}
	x, _ := p.best(Logs{logYes.total(), logNo.total()})
	x, _ = climb(func(x point) shape { return differences(p.rest, x).plus(evidence(x, yes, no, members)) }, x)
	for i := range rates {
		rates[i] = (yes[i] + x[0]) / (yes[i] + x[0] + no[i] + x[1])
	}
}

// evidence is Σ (yes + a) log rate + (no + b) log(1 − rate), at the best rates.
func evidence(x point, yes, no []float64, members []int32) (s shape) {
	var logs, inverses point
	var inverseTotal float64
	for _, i := range members {
		y, n := yes[i]+x[0], no[i]+x[1]
		logYes, logNo := -math.Log1p(n/y), -math.Log1p(y/n)
		s.value += y*logYes + n*logNo
		logs, inverses = point{logs[0] + logYes, logs[1] + logNo}, point{inverses[0] + 1/y, inverses[1] + 1/n}
		inverseTotal += 1 / (y + n)
	}
	for k := range x {
		s.slope[k] = x[k] * logs[k]
		s.bend[k] = s.slope[k] + x[k]*x[k]*(inverses[k]-inverseTotal)
	}
	s.twist = -x[0] * x[1] * inverseTotal
	return s
}
