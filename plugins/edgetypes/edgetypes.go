// Package edgetypes lets a pair be in one of several states, such as no tie, a
// weak tie and a strong one. See Newman (2018), section III B.
package edgetypes

import (
	"edgewise/plugins/internal/mixture"
	"edgewise/sdk"
)

// New returns the model. To start from it, copy the folder plugins/internal/mixture.
func New() sdk.Model { return mixture.EdgeTypes() }
