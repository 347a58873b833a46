package sdk

import "math"

// XLogY returns x log y, which is 0 when x is 0, whatever y is.
func XLogY(x, y float64) float64 {
	if x == 0 {
		return 0
	}
	return x * math.Log(y)
}

// Times is [XLogY] for a logarithm that was taken once for many x. It returns
// x × logY, which is 0 when x is 0, even if logY is infinite.
func Times(x, logY float64) float64 {
	if x == 0 {
		return 0
	}
	return x * logY
}

// LogFactorial returns log x!, for any x from 0, whole or not.
func LogFactorial(x float64) float64 {
	value, _ := math.Lgamma(x + 1)
	return value
}

// LogBernoulli returns the log probability of one sequence of trials, of which
// seen succeed, each at the given rate. The rate may be exactly 0 or 1.
func LogBernoulli(seen, trials, rate float64) float64 {
	if seen == trials {
		return XLogY(seen, rate)
	}
	return XLogY(seen, rate) + (trials-seen)*math.Log1p(-rate)
}

// Ratio returns a / b, or otherwise where b is 0. An M-step uses it to leave a
// parameter as it was when the data say nothing about it.
func Ratio(a, b, otherwise float64) float64 {
	if b == 0 {
		return otherwise
	}
	return a / b
}
