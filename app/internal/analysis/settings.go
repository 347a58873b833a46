// Package analysis joins a dataset, the host's models and the engine. The window
// and the command line both analyse through it.
package analysis

import (
	"fmt"
	"math"
	"slices"

	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/plugins"
)

// The limits of the settings.
const (
	MaxRestarts   = 10_000
	MaxIterations = 10_000_000
)

// Defaults returns the settings of a run in which nothing was chosen.
func Defaults() result.Settings {
	s := result.Settings{Priors: result.Pooled, Seed: 1, Tolerance: engine.DefaultTolerance, MaxIterations: engine.DefaultMaxIterations}
	for _, model := range slices.Backward(plugins.All()) {
		d := model.Describe()
		*s.Model(d.Kind) = d.Name
	}
	return s
}

// Check reports a setting that is wrong whatever the data and the models are.
func Check(s result.Settings) error {
	switch {
	case s.Priors != result.Pooled && s.Priors != result.Flat:
		return fmt.Errorf("the priors must be %s or %s, not %q", result.Pooled, result.Flat, s.Priors)
	case s.Restarts < 0 || s.Restarts > MaxRestarts:
		return fmt.Errorf("the restarts must be from 1 to %d, not %d", MaxRestarts, s.Restarts)
	case !(s.Tolerance > 0 && s.Tolerance < 1):
		return fmt.Errorf("the tolerance must be above 0 and below 1, not %g", s.Tolerance)
	case s.MaxIterations < 1 || s.MaxIterations > MaxIterations:
		return fmt.Errorf("the most iterations must be from 1 to %d, not %d", MaxIterations, s.MaxIterations)
	}
	for name, value := range s.Fixed {
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return fmt.Errorf("%s must be fixed at a number, not %g", name, value)
		}
	}
	return checkGroups(s)
}
