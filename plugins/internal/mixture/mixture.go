// Package mixture holds the models edge-types and signed. Every pair is in state k
// with the same probability ω[k]. See Newman (2018), section III B.
package mixture

import (
	"math"
	"math/rand/v2"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

type fit struct {
	*sdk.Problem
	states []sdk.State
}

func (f fit) Layout() sdk.Layout {
	return sdk.Layout{
		Parameters: []sdk.Parameter{omega.Over("state", sdk.StateLabels(f.states))},
		Terms:      []sdk.Term{{By: sdk.Constant}}, States: f.states,
	}
}

func (f fit) Start(rng *rand.Rand, theta sdk.Values) {
	share(theta[0], f.StartDensity(rng), func(int) float64 { return distuv.Uniform{Min: 0.3, Max: 1, Src: rng}.Rand() })
}

func (f fit) Plant(_ *rand.Rand, theta sdk.Values) {
	share(theta[0], f.TypicalDensity(), func(k int) float64 { return 1 / float64(k+1) })
}

// share divides the density among the kinds of tie, by weight.
func share(omega []float64, density float64, weight func(state int) float64) {
	for k := 1; k < len(omega); k++ {
		omega[k] = weight(k)
	}
	floats.Scale(density/floats.Sum(omega[1:]), omega[1:])
	omega[0] = 1 - density
}

func (fit) Weigh(theta sdk.Values, weights []sdk.Table) sdk.Offset {
	for k, omega := range theta[0] {
		weights[0].Values[k] = math.Log(omega)
	}
	// Nearly all pairs are in state 0, so its logarithm must keep every digit.
	if density := floats.Sum(theta[0][1:]); density < 0.5 {
		weights[0].Values[0] = math.Log1p(-density)
	}
	return sdk.Offset{}
}

func (fit) Update(theta sdk.Values, counts []sdk.Table) {
	pairs := floats.Sum(counts[0].Values)
	for k, count := range counts[0].Values {
		theta[0][k] = count / pairs
	}
}
