// Package poisson gives every pair a Poisson number of edges, with the mean ω.
// See Newman (2018), sections III C and V A.
package poisson

import (
	"edgewise/plugins/internal/multigraph"
	"edgewise/sdk"
)

// New returns the model.
func New() sdk.Model {
	return multigraph.Model(multigraph.Form{}, sdk.Description{
		Name: "poisson", Title: "All pairs alike, with multiple edges",
		Summary: "Every pair has the same expected number of edges, and may have more than one.",
	})
}
