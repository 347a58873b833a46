// Package reports has both ends report on one undirected tie, at rates that
// everyone shares. See Newman (2018), section IV D.
package reports

import (
	"edgewise/plugins/internal/rates"
	"edgewise/sdk"
)

// New returns the model. To start from it, copy the folder plugins/internal/rates.
func New() sdk.Model { return rates.Reports() }
