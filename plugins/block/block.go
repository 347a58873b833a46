// Package block is the stochastic block model: a pair from groups r and s has a
// Poisson number of edges, with the mean ω[r,s]. See Newman (2018), section III D.
package block

import (
	"edgewise/plugins/internal/multigraph"
	"edgewise/sdk"
)

// New returns the model. To start from it, copy the folder plugins/internal/multigraph.
func New() sdk.Model { return multigraph.Block() }
