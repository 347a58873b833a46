package multigraph

import (
	"fmt"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// Derive gives the share of the nodes in each group, and tests the sparse approximation.
func (f *fit) Derive(theta sdk.Values, outcome sdk.Outcome) (findings sdk.Findings) {
	q := f.memberships(outcome.Counts)
	if len(f.names) > 0 {
		shares := make([]float64, len(f.names))
		for r, size := range f.sums(side{to: f.Nodes}, nil, 1, q) {
			shares[r] = size / float64(f.Nodes)
		}
		findings.Estimates = []sdk.Estimate{{Parameter: mu.Over("group", f.names), Values: shares}}
	}
	omega, first, second := theta[0], f.pairs, f.pairs
	if len(theta) > 1 || q != nil {
		first, second = f.pairSums(theta[1:], 1, q), f.pairSums(theta[1:], 2, q)
	}
	squares := floats.MulTo(make([]float64, len(omega)), omega, omega)
	findings.Warnings = f.warnIfDense(floats.Dot(omega, first), floats.Dot(squares, second))
	return findings
}

// warnIfDense takes the sums of the pairs' means ω φi φj, and of their squares. It looks
// at the pair that a typical edge is in, and at the average pair. The bar for that is low,
// because the approximation itself holds the fitted means down: with half of all pairs
// tied, ω comes out near 0.25.
func (f *fit) warnIfDense(sum, squares float64) []sdk.Warning {
	if !(sum > 0 && squares > 0) {
		return nil
	}
	most := f.Options.Int(maxMultiplicity)
	beyond := func(mean float64) float64 {
		poisson := distuv.Poisson{Lambda: mean}
		return poisson.Survival(float64(most)) / poisson.Survival(0)
	}
	lost := beyond(squares / sum)
	if !(lost > 0.15 || beyond(sum/f.PairCount()) > 0.08) {
		return nil
	}
	return []sdk.Warning{{Code: "too-dense", Message: fmt.Sprintf(
		"This network is too dense for this model, which is made for networks in which few pairs are tied. It understates the chance of the likeliest ties, "+
			"which are about %.0f%% of all. Compare with the model random-graph, or raise the option %s.",
		100*lost, maxMultiplicity)}}
}
