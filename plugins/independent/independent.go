// Package independent treats all trials alike: each finds a real tie at the rate
// α and a false one at the rate β. See Newman (2018), sections IV A, B and E.
package independent

import (
	"edgewise/plugins/internal/rates"
	"edgewise/sdk"
)

// New returns the model.
func New() sdk.Model {
	return rates.Model(sdk.Description{
		Name: "independent", Title: "Repeated measurements",
		Summary: "Every trial has the same chance of missing a real tie, and the same chance of a false alarm.",
	}, false)
}
