package analysis

import (
	"context"
	"fmt"
	"math"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

// The number of networks that are drawn for statistics.
const (
	DefaultSamples = 200
	MaxSamples     = 100_000
)

// Statistics lists what [AddStatistics] can compute.
var Statistics = engine.Statistics()

// AddStatistics returns a copy of the result with the named statistics, each over
// that many sampled networks. One that this network does not define, such as
// reciprocity without direction, is left out with a warning.
func AddStatistics(ctx context.Context, ds *dataset.Dataset, res *result.Result, names []string, samples int, progress func(done, total int)) (*result.Result, error) {
	posterior, sampling, err := prepareSampling(ds, res, names, samples, progress)
	if err != nil {
		return nil, err
	}
	if sampling.Group, err = groupsOf(ds, res); err != nil {
		return nil, err
	}
	moments, err := posterior.Estimate(ctx, sampling)
	if err != nil {
		return nil, err
	}
	added := *res
	added.Metrics, added.NodeStatistics, added.Warnings = slices.Clone(res.Metrics), slices.Clone(res.NodeStatistics), slices.Clone(res.Warnings)
	for i := 0; res.Arbitrary() && i < len(moments); i++ {
		moments[i].Interval = nil
	}
	addMoments(&added, moments)
	if slices.Contains(names, "modularity") {
		noteLeftOut(&added, sampling.Group)
	}
	return &added, nil
}

// mostRanked bounds the nodes, listed pairs and ties of a run that ranks the degrees unasked, so that this takes under half a second.
const mostRanked = 20_000

// addDegrees adds the statistics that every run has.
func addDegrees(ctx context.Context, d *sdk.Data, fit *engine.Result, res *result.Result) error {
	degrees, err := fit.Degrees(ctx)
	if err == nil && float64(d.Nodes+len(d.Pairs))+degrees[0].Mean[0] <= mostRanked {
		err = fit.Posterior.RankDegrees(ctx, degrees, engine.Sampling{Samples: DefaultSamples, Seed: res.Settings.Seed})
	}
	addMoments(res, degrees)
	return err
}

// prepareSampling restores a run's posterior, and says how to draw networks from it.
func prepareSampling(ds *dataset.Dataset, res *result.Result, names []string, samples int, progress func(done, total int)) (*engine.Posterior, engine.Sampling, error) {
	sampling := engine.Sampling{Names: names, Samples: samples, Seed: res.Settings.Seed, Progress: progress}
	if samples > MaxSamples {
		return nil, sampling, fmt.Errorf("at most %d networks can be drawn, not %d", MaxSamples, samples)
	}
	if res.Network.Graded {
		sampling.Strengths = engine.Strengths(res.States, ds.Data.Unbounded)
	}
	posterior, err := Posterior(ds, res)
	return posterior, sampling, err
}

// addMoments replaces any earlier estimates of the same statistics.
func addMoments(res *result.Result, moments []engine.Moments) {
	for _, m := range moments {
		switch {
		case m.PerNode:
			res.NodeStatistics = slices.DeleteFunc(res.NodeStatistics, func(q result.Quantity) bool { return q.Name == m.Name })
			parameter := sdk.Parameter{Name: m.Name, Title: m.Title, Meaning: m.Meaning, Domain: sdk.Positive}
			q := result.PerNode(parameter, m.Mean, m.SD)
			q.SetEnds(m.Low, m.High)
			q.Ranks = m.Ranks
			res.NodeStatistics = append(res.NodeStatistics, q)
			few := sdk.Warning{Code: "few-samples", Message: fmt.Sprintf(
				"%s comes from fewer than %d sampled networks, so its intervals are too narrow. Draw %d.", m.Title, engine.FewestSamples, DefaultSamples)}
			if res.Warnings = slices.DeleteFunc(res.Warnings, func(w sdk.Warning) bool { return w == few }); m.Samples > 0 && m.Samples < engine.FewestSamples {
				res.Warnings = append(res.Warnings, few)
			}
		case math.IsNaN(m.Mean[0]):
			warning := sdk.Warning{Code: "undefined-statistic", Message: m.Title + " is not defined for this network, so it is left out."}
			if !slices.Contains(res.Warnings, warning) {
				res.Warnings = append(res.Warnings, warning)
			}
		default:
			res.Metrics = slices.DeleteFunc(res.Metrics, func(other result.Metric) bool { return other.Name == m.Name })
			res.Metrics = append(res.Metrics, result.Metric{Name: m.Name, Title: m.Title, Meaning: m.Meaning, Mean: m.Mean[0], SD: m.SD[0], Samples: m.Samples, Interval: m.Interval})
		}
	}
}
