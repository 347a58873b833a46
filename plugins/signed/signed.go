// Package signed lets a tie be positive or negative. See Newman (2018), section III B.
package signed

import (
	"edgewise/plugins/internal/mixture"
	"edgewise/sdk"
)

// New returns the model. To start from it, copy the folder plugins/internal/mixture.
func New() sdk.Model { return mixture.Signed() }
