// Package dcblock is the degree-corrected block model: the pair (i, j) from groups
// r and s has a Poisson number of edges, with the mean ω[r,s] φi φj. See Newman
// (2018), section III E.
package dcblock

import (
	"edgewise/plugins/internal/multigraph"
	"edgewise/sdk"
)

// New returns the model.
func New() sdk.Model {
	return multigraph.Model(multigraph.Form{Blocks: true, Degrees: true}, sdk.Description{
		Name: "dc-block", Title: "Groups, and some nodes have more ties",
		Summary: "The chance of a tie depends on the two nodes' groups, and on how many ties each of them has.",
	})
}
