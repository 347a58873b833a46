// Package reports has both ends report on one undirected tie, at rates that
// everyone shares. See Newman (2018), section IV D.
package reports

import (
	"edgewise/plugins/internal/rates"
	"edgewise/sdk"
)

// New returns the model.
func New() sdk.Model {
	return rates.Model(sdk.Description{
		Name: "reports", Title: "Reports from both ends", Needs: sdk.Needs{Reports: true},
		Summary: "Both people answer about their tie, and everyone is equally reliable.",
	}, false)
}
