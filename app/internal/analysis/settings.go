// Package analysis joins a dataset, the host's models and the engine. The window
// and the command line both analyse through it.
package analysis

import (
	"fmt"
	"math"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/host"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

// The limits of the settings.
const (
	MaxRestarts   = 10_000
	MaxIterations = 10_000_000
)

// Defaults returns the settings of a run in which nothing was chosen.
func Defaults() result.Settings {
	return result.Settings{
		Network: "random-graph", Data: "independent", Priors: result.Pooled, Seed: 1,
		Tolerance: engine.DefaultTolerance, MaxIterations: engine.DefaultMaxIterations,
	}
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

// Unsuitable says why a model cannot take the data, or cannot be combined with
// its partner, which may be nil. It is empty if the model suits.
func Unsuitable(ds *dataset.Dataset, model sdk.Description, partner *sdk.Description) string {
	reason := engine.Unsuitable(ds.Data, model, partner)
	if model.Needs.Trials && ds.Data.Unbounded && ds.WhyUnbounded != "" && (!model.Needs.Categories || len(ds.Data.Categories) > 0) {
		reason += " (" + ds.WhyUnbounded + ")"
	}
	return reason
}

// Suggest returns the defaults, with a pair of models that suits the data.
func Suggest(ds *dataset.Dataset, catalog *host.Catalog) result.Settings {
	s, d := Defaults(), ds.Data
	most := 0.0
	for _, record := range d.Records {
		_, trials := record.Total()
		most = max(most, trials)
	}
	switch {
	case d.Unbounded && d.TwoMode() && d.Nodes <= sdk.MaxPairNodes:
		s.Data = "visits"
	case d.Unbounded:
		s.Data = "counts"
	case slices.Contains(d.Categories, "negative"):
		s.Network, s.Data = "signed", "typed"
	case len(d.Categories) > 0:
		s.Network, s.Data = "edge-types", "typed"
	case d.Reported && len(d.Unlisted) <= 2:
		s.Data = "reporter"
	case d.Reported:
		s.Data = "reports"
	case len(d.Modes) > 1:
		s.Data = "multimodal"
	}
	// Fewer than three trials cannot settle the rates unless the network has structure.
	if s.Data == "reporter" || most < 3 && !d.Unbounded && len(d.Categories) == 0 {
		s.Network = "configuration"
	}
	if model, err := catalog.Find(sdk.DataModel, s.Data); err != nil || Unsuitable(ds, model.Description, nil) != "" {
		return Defaults()
	}
	return s
}
