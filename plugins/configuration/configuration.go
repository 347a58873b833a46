// Package configuration gives the pair (i, j) a Poisson number of edges, with the
// mean ω φi φj. See Newman (2018), sections III E and V B.
package configuration

import (
	"edgewise/plugins/internal/multigraph"
	"edgewise/sdk"
)

// New returns the model. To start from it, copy the folder plugins/internal/multigraph.
func New() sdk.Model { return multigraph.Configuration() }
