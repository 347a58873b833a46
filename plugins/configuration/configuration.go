// Package configuration gives the pair (i, j) a Poisson number of edges, with the
// mean ω φi φj. See Newman (2018), sections III E and V B.
package configuration

import (
	"edgewise/plugins/internal/multigraph"
	"edgewise/sdk"
)

// New returns the model.
func New() sdk.Model {
	return multigraph.Model(multigraph.Form{Degrees: true}, sdk.Description{
		Name: "configuration", Title: "Some nodes have more ties",
		Summary: "Nodes differ in how many ties they have, so a tie between two busy nodes is easier to believe.",
	})
}
