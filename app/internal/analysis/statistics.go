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

// SuitableStatistics lists those that suit the data.
func SuitableStatistics(ds *dataset.Dataset) []engine.Statistic {
	return slices.DeleteFunc(slices.Clone(Statistics), func(s engine.Statistic) bool { return engine.Unsuited(s.Name, ds.Data) != "" })
}

// The statistics that come with others. What chance makes of the connectance is kept with the density, which it equals.
const (
	connectance  = "connectance"
	completeness = "completeness"
	correlation  = "correlation"
)

// UsualStatistics names those that papers report of such data: a web's indices, or else an animal
// society's or the plainest of any network, and in each case those that judge the sampling.
func UsualStatistics(ds *dataset.Dataset) []string {
	names := []string{"clustering", "reciprocity", "modularity", "social_differentiation", "strength", "weighted_eigenvector", "weighted_clustering", completeness}
	if ds.Data.TwoMode() {
		names = []string{"nodf", "weighted_nodf", "h2", "linkage_density", "interaction_evenness", "barber_modularity", "d_prime", completeness}
	}
	return slices.DeleteFunc(names, func(name string) bool { return engine.Unsuited(name, ds.Data) != "" })
}

// AddStatistics returns a copy of the result with the named statistics, each over that many sampled networks,
// and beside it its value in the raw data and by chance. A name may also come from [result.ByAttribute]. One that this
// network does not define, such as reciprocity without direction, is left out with a warning.
func AddStatistics(ctx context.Context, ds *dataset.Dataset, res *result.Result, names []string, samples int, progress func(done, total int)) (*result.Result, error) {
	added := *res
	added.Metrics, added.NodeStatistics, added.Warnings = slices.Clone(res.Metrics), slices.Clone(res.NodeStatistics), slices.Clone(res.Warnings)
	names, attributes, err := readAttributes(ds, &added, names)
	if err != nil {
		return nil, err
	}
	if slices.Contains(names, completeness) {
		names = append(names, correlation)
	}
	if names = slices.DeleteFunc(names, func(name string) bool { return name == connectance && ds.Data.TwoMode() }); engine.Unsuited(connectance, ds.Data) == "" {
		names = append(names, connectance)
	}
	posterior, sampling, err := prepareSampling(ds, res, names, samples, progress)
	if err != nil {
		return nil, err
	}
	sampling.Attributes = attributes
	if sampling.Group, err = groupsOf(ds, res); err != nil {
		return nil, err
	}
	moments, err := posterior.Estimate(ctx, sampling)
	if err != nil {
		return nil, err
	}
	for i := 0; res.Arbitrary() && i < len(moments); i++ {
		moments[i].Interval, moments[i].Range = nil, nil
	}
	addMoments(ds.Data, &added, moments)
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
	addMoments(d, res, degrees)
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
func addMoments(d *sdk.Data, res *result.Result, moments []engine.Moments) {
	for _, m := range moments {
		switch why := engine.Unsuited(m.Name, d); {
		case why != "":
			warnOnce(res, sdk.Warning{Code: "undefined-statistic", Message: m.Title + " is not defined for this network, so it is left out: " + why + "."})
		case m.PerNode:
			res.NodeStatistics = slices.DeleteFunc(res.NodeStatistics, func(q result.Quantity) bool { return q.Name == m.Name })
			parameter := sdk.Parameter{Name: m.Name, Title: m.Title, Meaning: res.Reword(m.Meaning), Domain: sdk.Positive}
			q := result.PerNode(parameter, m.Mean, m.SD)
			q.SetEnds(m.Low, m.High)
			q.Ranks, q.Observed, q.Null = m.Ranks, m.Observed, m.Null
			res.NodeStatistics = append(res.NodeStatistics, q)
			few := sdk.Warning{Code: "few-samples", Message: fmt.Sprintf(
				"%s comes from fewer than %d sampled networks, so its intervals are too narrow. Draw %d.", m.Title, engine.FewestSamples, DefaultSamples)}
			if res.Warnings = slices.DeleteFunc(res.Warnings, func(w sdk.Warning) bool { return w == few }); m.Samples > 0 && m.Samples < engine.FewestSamples {
				res.Warnings = append(res.Warnings, few)
			}
		case math.IsNaN(m.Mean[0]):
			warnOnce(res, sdk.Warning{Code: "undefined-statistic", Message: m.Title + " is not defined for this network, so it is left out."})
		case m.Name == connectance:
			if at := slices.IndexFunc(res.Metrics, func(other result.Metric) bool { return other.Name == "density" }); at >= 0 {
				res.Metrics[at].Null, res.Metrics[at].Observed = m.Null, &m.Observed[0]
			}
		default:
			metric := result.Metric{Name: m.Name, Title: m.Title, Meaning: res.Reword(m.Meaning), Mean: m.Mean[0], SD: m.SD[0], Samples: m.Samples, Interval: m.Interval, Range: m.Range, Null: m.Null, Curve: m.Curve}
			if m.Observed != nil && !math.IsNaN(m.Observed[0]) {
				metric.Observed = &m.Observed[0]
			}
			res.Metrics = append(slices.DeleteFunc(res.Metrics, func(other result.Metric) bool { return other.Name == m.Name }), metric)
		}
	}
}

func warnOnce(res *result.Result, warning sdk.Warning) {
	if !slices.Contains(res.Warnings, warning) {
		res.Warnings = append(res.Warnings, warning)
	}
}
