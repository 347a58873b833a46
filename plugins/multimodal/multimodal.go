// Package multimodal gives each mode of measurement its own α and β. See Newman
// (2018), sections IV C, V D and V E.
package multimodal

import (
	"edgewise/plugins/internal/rates"
	"edgewise/sdk"
)

// New returns the model. To start from it, copy the folder plugins/internal/rates.
func New() sdk.Model { return rates.Multimodal() }
