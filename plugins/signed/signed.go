// Package signed lets a tie be positive or negative. See Newman (2018), section III B.
package signed

import (
	"edgewise/plugins/internal/common"
	"edgewise/plugins/internal/mixture"
	"edgewise/sdk"
)

// New returns the model.
func New() sdk.Model {
	states := []sdk.State{{Name: "none"}, {Name: "positive", Value: 1}, {Name: "negative", Value: -1}}
	return common.Model(sdk.Description{
		Name: "signed", Kind: sdk.NetworkModel, Title: "Positive and negative ties",
		Summary:    "A pair are friends, foes or neither, and every pair has the same chance of each.",
		Parameters: []sdk.Parameter{mixture.Omega}, States: states,
	}, func(p *sdk.Problem) (sdk.Fit, error) { return mixture.Bind(p, states), nil })
}
