// Package independent treats all trials alike: each finds a real tie at the rate
// α and a false one at the rate β. See Newman (2018), sections IV A, B and E.
package independent

import (
	"edgewise/plugins/internal/rates"
	"edgewise/sdk"
)

// New returns the model. To start from it, copy the folder plugins/internal/rates.
func New() sdk.Model { return rates.Independent() }
