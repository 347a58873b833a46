// Package block is the stochastic block model: a pair from groups r and s has a
// Poisson number of edges, with the mean ω[r,s]. See Newman (2018), section III D.
package block

import (
	"edgewise/plugins/internal/multigraph"
	"edgewise/sdk"
)

// New returns the model.
func New() sdk.Model {
	return multigraph.Model(multigraph.Form{Blocks: true}, sdk.Description{
		Name: "block", Title: "Groups",
		Summary: "The chance of a tie depends on the groups that the two nodes belong to.",
	})
}
