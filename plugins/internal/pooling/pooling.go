// Package pooling draws per-node parameters toward a population value, at a
// strength that it estimates from the data.
//
// The population's own numbers are no parameters of a model. The log prior of the
// nodes' values is its maximum over them, so it depends on those values alone, and
// an M-step that maximises over both never lowers EM's objective.
//
// A plain density would always prefer an infinite strength, with all nodes alike.
// Laplace's approximation to the integral over a node's value puts the factor
// √(s / (s + I)) in place of the density's normaliser, where s is the strength
// and I the information that the data hold about one node. That is bounded, and
// lets the strength grow only while the nodes differ less than chance would
// make them. I is gauged once, by a [Pilot].
//
// The constants were chosen on the planted studies of BenchmarkPooling in package
// plugins; docs/priors.md has the results.
package pooling

import "math"

// logSum adds up logarithms by multiplying, and takes few of them.
type logSum struct{ log, product float64 }

func newLogSum() logSum { return logSum{product: 1} }

func (l *logSum) add(x float64) {
	if l.product *= x; l.product > 1e100 || l.product < 1e-100 {
		l.log, l.product = l.total(), 1
	}
}

func (l *logSum) total() float64 { return l.log + math.Log(l.product) }
