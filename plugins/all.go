// Package plugins lists the models that come with Edgewise. Each is written in one
// folder that imports only the SDK and gonum, so that an author can copy it. Models
// that are cases of one formula share such a folder under internal, and their own
// packages only name them.
package plugins

import (
	"edgewise/plugins/block"
	"edgewise/plugins/configuration"
	"edgewise/plugins/counts"
	"edgewise/plugins/dcblock"
	"edgewise/plugins/edgetypes"
	"edgewise/plugins/graded"
	"edgewise/plugins/independent"
	"edgewise/plugins/multimodal"
	"edgewise/plugins/poisson"
	"edgewise/plugins/randomgraph"
	"edgewise/plugins/recall"
	"edgewise/plugins/regression"
	"edgewise/plugins/reporter"
	"edgewise/plugins/reports"
	"edgewise/plugins/signed"
	"edgewise/plugins/strength"
	"edgewise/plugins/typed"
	"edgewise/plugins/visits"
	"edgewise/sdk"
)

// All returns the network models and then the data models, the simplest first.
// The first of each kind is the default.
func All() []sdk.Model {
	return []sdk.Model{
		randomgraph.New(), poisson.New(), configuration.New(), block.New(), dcblock.New(), edgetypes.New(), signed.New(), regression.New(), graded.New(),
		independent.New(), multimodal.New(), reports.New(), reporter.New(), typed.New(), counts.New(), visits.New(), strength.New(), recall.New(),
	}
}
