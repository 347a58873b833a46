// Package poisson gives every pair a Poisson number of edges, with the mean ω.
// See Newman (2018), sections III C and V A.
package poisson

import (
	"edgewise/plugins/internal/multigraph"
	"edgewise/sdk"
)

// New returns the model. To start from it, copy the folder plugins/internal/multigraph.
func New() sdk.Model { return multigraph.Poisson() }
