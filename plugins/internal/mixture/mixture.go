// Package mixture is the prior under which every pair is in state k with the
// same probability ω[k]. See Newman (2018), section III B.
package mixture

import (
	"math"
	"math/rand/v2"

	"edgewise/plugins/internal/common"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// Omega is the model's one parameter.
var Omega = sdk.Parameter{
	Name: "omega", Symbol: "ω", Title: "Share of pairs", Domain: sdk.Simplex, Index: "state",
	Meaning: "The share of all pairs that have each kind of tie, or none.",
}

// Bind returns the prior over the given states.
func Bind(p *sdk.Problem, states []sdk.State) sdk.Fit { return fit{p, states} }

type fit struct {
	problem *sdk.Problem
	states  []sdk.State
}

func (f fit) Layout() sdk.Layout {
	return sdk.Layout{
		Parameters: []sdk.Parameter{Omega.Over("state", common.StateLabels(f.states))},
		Terms:      []sdk.Term{{By: sdk.Constant}}, States: f.states,
	}
}

func (f fit) Start(rng *rand.Rand, theta sdk.Values) {
	share(theta[0], common.StartDensity(rng, f.problem), func(int) float64 { return common.Uniform(rng, 0.3, 1) })
}

func (f fit) Plant(_ *rand.Rand, theta sdk.Values) {
	share(theta[0], common.TypicalDensity(f.problem.Shape), func(k int) float64 { return 1 / float64(k+1) })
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
