package analysis

import (
	"context"
	"fmt"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/host"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

// The number of simulated studies in a bootstrap.
const (
	DefaultReplicates = 200
	MaxReplicates     = 10_000
)

// Bootstrap returns a copy of the result with intervals from so many simulated
// studies, for its global parameters and all its statistics of the whole network.
// A sampled fit keeps its own intervals, and gets a warning.
func Bootstrap(ctx context.Context, catalog *host.Catalog, ds *dataset.Dataset, res *result.Result, replicates int, progress func(done, total int)) (*result.Result, error) {
	if replicates > MaxReplicates {
		return nil, fmt.Errorf("at most %d studies can be simulated, not %d", MaxReplicates, replicates)
	}
	if res.Sampled() {
		kept, warning := *res, sdk.Warning{Code: "no-bootstrap", Message: fmt.Sprintf(
			"No bootstrap was run: the intervals of the model %s come from draws of the node values, and need none.", res.Network.Name)}
		if !slices.Contains(res.Warnings, warning) {
			kept.Warnings = append(slices.Clone(res.Warnings), warning)
		}
		return &kept, nil
	}
	f, closeModels, err := reopen(ctx, catalog, ds, res)
	if err != nil {
		return nil, err
	}
	defer closeModels()
	sampling := engine.Sampling{Samples: replicates, Seed: res.Settings.Seed, Progress: progress}
	for _, m := range res.Metrics {
		if m.Samples > 0 && slices.ContainsFunc(Statistics, func(s engine.Statistic) bool { return s.Name == m.Name }) {
			sampling.Names = append(sampling.Names, m.Name)
		}
	}
	if sampling.Group, err = groupsOf(ds, res); err != nil {
		return nil, err
	}
	fit, byName, err := f.Bootstrap(ctx, sampling)
	if err != nil {
		return nil, err
	}
	fuller := *res
	fuller.Snapshot, fuller.Metrics = fit.Snapshot(), slices.Clone(res.Metrics)
	fuller.Trust.Method, fuller.Trust.Replicates = result.Bootstrap, replicates
	for i, m := range fuller.Metrics {
		// A statistic of the sampling or of an attribute has no bootstrap, and keeps its interval unless the data cannot settle it.
		if m.Samples == 0 || byName == nil {
			fuller.Metrics[i].Interval = nil
		}
		if ends, ok := byName[m.Name]; ok {
			fuller.Metrics[i].Interval, fuller.Metrics[i].Range = &result.Interval{min(ends[0], m.Mean), max(ends[1], m.Mean)}, nil
			if own := m.Interval; own != nil && res.Trust.Method == result.Posterior { // A restored fit does not know it.
				fuller.Metrics[i].Interval = &result.Interval{min(ends[0], own[0]), max(ends[1], own[1])}
			}
		}
	}
	return &fuller, nil
}
