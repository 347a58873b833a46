// Package randomgraph is the Bernoulli random graph: every pair is tied with the
// same probability ω. See Newman (2018), sections III A and V D.
package randomgraph

import (
	"math"
	"math/rand/v2"

	"edgewise/sdk"
)

var omega = sdk.Parameter{
	Name: "omega", Symbol: "ω", Title: "Share of pairs tied", Domain: sdk.Probability,
	Meaning: "The chance that two nodes are tied, before their own measurements are looked at.",
}

var states = []sdk.State{{Name: "no tie"}, {Name: "tie", Value: 1}}

// New returns the model.
func New() sdk.Model { return model{} }

type model struct{}

func (model) Describe() sdk.Description {
	return sdk.Description{
		Name: "random-graph", Kind: sdk.NetworkModel, Title: "All pairs alike", FormalName: "Bernoulli (Erdős–Rényi) random graph",
		Summary:    "Every pair has the same chance of a tie. The simplest choice, and a good first one.",
		Parameters: []sdk.Parameter{omega}, States: states,
		Version: "1.0.0", Author: "Edgewise", Simulates: true, SelfPairs: true, UndirectedModes: true,
		Citation: "E. N. Gilbert, Random graphs, Ann. Math. Stat. 30, 1141 (1959)",
	}
}

type fit struct{ *sdk.Problem }

func (model) Bind(p *sdk.Problem) (sdk.Fit, error) { return fit{p}, nil }

func (fit) Layout() sdk.Layout {
	return sdk.Layout{Parameters: []sdk.Parameter{omega}, Terms: []sdk.Term{{By: sdk.Constant}}, States: states}
}

func (f fit) Start(rng *rand.Rand, theta sdk.Values) { theta[0][0] = f.StartDensity(rng) }

func (f fit) Plant(_ *rand.Rand, theta sdk.Values) { theta[0][0] = f.TypicalDensity() }

func (fit) Weigh(theta sdk.Values, weights []sdk.Table) sdk.Offset {
	w := weights[0].Cell(0)
	w[0], w[1] = math.Log1p(-theta[0][0]), math.Log(theta[0][0])
	return sdk.Offset{}
}

func (fit) Update(theta sdk.Values, counts []sdk.Table) {
	pairs := counts[0].Cell(0)
	theta[0][0] = pairs[1] / (pairs[0] + pairs[1])
}
