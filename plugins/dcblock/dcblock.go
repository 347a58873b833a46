// Package dcblock is the degree-corrected block model: the pair (i, j) from groups
// r and s has a Poisson number of edges, with the mean ω[r,s] φi φj. See Newman
// (2018), section III E.
package dcblock

import (
	"edgewise/plugins/internal/multigraph"
	"edgewise/sdk"
)

// New returns the model. To start from it, copy the folder plugins/internal/multigraph.
func New() sdk.Model { return multigraph.DCBlock() }
