// Package multimodal gives each mode of measurement its own α and β. See Newman
// (2018), sections IV C, V D and V E.
package multimodal

import (
	"edgewise/plugins/internal/rates"
	"edgewise/sdk"
)

// New returns the model.
func New() sdk.Model {
	return rates.Model(sdk.Description{
		Name: "multimodal", Title: "Several kinds of evidence",
		Summary: "Each method, observer or kind of evidence has its own rates of misses and false alarms.",
	}, true)
}
