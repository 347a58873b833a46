// Package edgetypes lets a pair be in one of several states, such as no tie, a
// weak tie and a strong one. See Newman (2018), section III B.
package edgetypes

import (
	"strconv"

	"edgewise/plugins/internal/common"
	"edgewise/plugins/internal/mixture"
	"edgewise/sdk"
)

// New returns the model.
func New() sdk.Model {
	return common.Model(sdk.Description{
		Name: "edge-types", Kind: sdk.NetworkModel, Title: "Weak and strong ties",
		Summary: "Ties come in several strengths, and every pair has the same chance of each.",
		Options: []sdk.Option{{
			Name: "types", Title: "Number of types", Type: sdk.IntegerOption, Default: "3", Min: 2, Max: 12,
			Help: "Having no tie counts as a type, so 3 means none, weak and strong.",
		}},
		Parameters: []sdk.Parameter{mixture.Omega}, States: states(3), Restarts: 20,
	}, func(p *sdk.Problem) (sdk.Fit, error) {
		return mixture.Bind(p, states(p.Options.Int("types"))), nil
	})
}

func states(types int) []sdk.State {
	states := common.TwoStates()
	switch types {
	case 2:
		return states
	case 3:
		return append(states[:1], sdk.State{Name: "weak", Value: 1}, sdk.State{Name: "strong", Value: 2})
	}
	states = states[:1]
	for k := 1; k < types; k++ {
		states = append(states, sdk.State{Name: "type " + strconv.Itoa(k), Value: float64(k)})
	}
	return states
}
