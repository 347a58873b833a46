package analysis

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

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

// A run checks its fit and gives advice unasked if the data are small enough.
const (
	quickSimulations, fullSimulations = 50, 200
	// quickCheck bounds the nodes and sightings, and quickAdvice the nodes and listed pairs.
	quickCheck, quickAdvice = 1200, 5000
	quickModes              = 8
)

func intervals(e engine.Estimate) (all []result.Interval) {
	for _, ends := range e.Intervals {
		all = append(all, ends)
	}
	return all
}

func noteIntervals(t *result.Trust, fit *engine.Result, method string) {
	t.Method, t.Note, t.Undetermined = method, fit.NoIntervals, fit.Undetermined
	if t.Note != "" {
		t.Method = ""
	}
}

// addTrust adds all that is cheap to a new result.
func addTrust(ctx context.Context, f engine.Fitted, res *result.Result) error {
	d := f.Study.Problem.Data
	noteIntervals(&res.Trust, f.Result, result.Curvature)
	res.Trust.Ours, res.Trust.Baselines = baselines(d, res)
	if d.Nodes+len(d.Pairs) > quickAdvice || len(d.Modes) > quickModes || res.Search.Stop == string(engine.ObjectiveFell) {
		return nil
	}
	size := float64(d.Nodes)
	for _, p := range d.Pairs {
		seen, _ := d.Records[p.Record].Total()
		if d.Unbounded {
			seen = min(seen, 1)
		}
		size += seen
	}
	err := unlessRefused(addAdvice(ctx, f, res))
	if err == nil && size <= quickCheck {
		err = unlessRefused(addCheck(ctx, f, res, quickSimulations, nil))
	}
	// What was not asked for must not cost the user the fit.
	if err != nil {
		res.Warnings = append(res.Warnings, sdk.Warning{Code: "not-checked", Message: fmt.Sprintf("The fit stands, but it could not be checked: %v", err)})
	}
	return ctx.Err()
}

// unlessRefused drops an error that only says that a model lacks an ability.
func unlessRefused(err error) error {
	if _, refused := errors.AsType[*sdk.Refusal](err); refused {
		return nil
	}
	return err
}

func addCheck(ctx context.Context, f engine.Fitted, res *result.Result, simulations int, progress func(done, total int)) error {
	features, err := f.Check(ctx, simulations, progress)
	if err != nil {
		return err
	}
	check := &result.Check{Simulations: simulations}
	for _, feature := range features {
		kept := result.Feature{Name: feature.Name, P: feature.P, Gap: feature.Gap, Fits: feature.Fits}
		for i, observed := range feature.Observed {
			bin := result.Bin{Observed: observed, Predicted: feature.Predicted[i], Range: feature.Range[i]}
			if feature.Starts != nil {
				bin.From, bin.To = feature.Starts[i], feature.Starts[i+1]-1
			}
			kept.Bins = append(kept.Bins, bin)
		}
		check.Features = append(check.Features, kept)
	}
	res.Trust.Check = check
	return nil
}

// addAdvice gives none where the rates that it would rest on are arbitrary.
func addAdvice(ctx context.Context, f engine.Fitted, res *result.Result) error {
	if res.Arbitrary() {
		return nil
	}
	found, err := f.Advise(ctx)
	if err != nil {
		return err
	}
	// The engine's errors come from a sample, and the present ones are known exactly.
	now := res.Trust.Ours.Errors
	advice := &result.Advice{Bits: found.Bits, Errors: [2]float64{now, now * min(1, sdk.Ratio(found.Errors[1], found.Errors[0], 1))}}
	for _, p := range found.Pairs {
		advice.Pairs = append(advice.Pairs, result.Prospect(p))
	}
	res.Trust.Advice = advice
	return nil
}

// reopen starts the models of a finished run again.
func reopen(ctx context.Context, catalog *host.Catalog, ds *dataset.Dataset, res *result.Result) (f engine.Fitted, closeModels func(), err error) {
	fit := &engine.Result{States: res.States, Stop: engine.Stop(res.Search.Stop), Traces: res.Search.Traces, Warnings: res.Warnings, LogLikelihood: res.LogLikelihood}
	if fit.Posterior, err = Posterior(ds, res); err != nil {
		return f, nil, err
	}
	fit.Optima = []engine.Optimum{{Ties: expectedTies(res)}}
	// The global quantities come first, in the order of res.Parameters.
	for _, q := range slices.Concat(res.Parameters, res.NodeValues) {
		q.Name = strings.TrimPrefix(q.Name, string(q.Model)+"_")
		fit.Estimates = append(fit.Estimates, engine.Estimate{Estimate: sdk.Estimate{Parameter: q.Parameter, Values: q.Values}, Model: q.Model, Fixed: q.Fixed, Derived: q.Derived})
	}
	for c := range res.Communities {
		fit.Communities = append(fit.Communities, strconv.Itoa(c+1))
	}
	if res.Communities > 0 {
		if fit.Community, err = groupsOf(ds, res); err != nil {
			return f, nil, err
		}
	}
	s, err := open(ctx, catalog, ds, res.Settings)
	if err != nil {
		return f, nil, err
	}
	for _, model := range [2][2]sdk.Description{{res.Network, s.Network.Description}, {res.Data, s.Data.Description}} {
		if then, now := model[0], model[1]; then.Version != now.Version {
			s.close()
			return f, nil, fmt.Errorf("this run used version %s of the model %s, and version %s is installed; run it again first", then.Version, then.Name, now.Version)
		}
	}
	if marks := marksAsGroups(res); marks != nil && res.Settings.Groups != "" {
		s.Problem.Groups, s.Problem.Group, _, _ = knownGroups(ds, res.Settings.Groups, marks) // open has found the column
	}
	return engine.Fitted{Study: s.Study, Settings: engineSettings(res.Settings, nil), Result: fit}, s.close, nil
}

// requestedSimulations is the size of a check that was asked for. Very large
// data get a brief one.
func requestedSimulations(ds *dataset.Dataset) int {
	if len(ds.Data.Pairs) > 100_000 {
		return quickSimulations
	}
	return fullSimulations
}

// CheckedOnRequest reports whether the result holds the check of [CheckFit],
// rather than none or the brief one that small data get unasked.
func CheckedOnRequest(ds *dataset.Dataset, res *result.Result) bool {
	return res.Trust.Check != nil && res.Trust.Check.Simulations >= requestedSimulations(ds)
}

// CheckFit returns a copy of the result with a check of its fit by simulation, and
// with advice on what to measure next. Models that cannot simulate give the advice
// alone, and a warning.
func CheckFit(ctx context.Context, catalog *host.Catalog, ds *dataset.Dataset, res *result.Result, progress func(done, total int)) (*result.Result, error) {
	f, closeModels, err := reopen(ctx, catalog, ds, res)
	if err != nil {
		return nil, err
	}
	defer closeModels()
	checked, simulations := *res, requestedSimulations(ds)
	checked.Warnings = slices.DeleteFunc(slices.Clone(res.Warnings), func(w sdk.Warning) bool { return w.Code == "not-checked" })
	for _, part := range []struct {
		what string
		add  func() error
	}{
		{"The fit was not checked", func() error { return addCheck(ctx, f, &checked, simulations, progress) }},
		{"There is no advice on what to measure next", func() error { return addAdvice(ctx, f, &checked) }},
	} {
		if err := part.add(); unlessRefused(err) != nil {
			return nil, err
		} else if err != nil {
			checked.Warnings = append(checked.Warnings, sdk.Warning{Code: "not-checked", Message: fmt.Sprintf("%s, because %v.", part.what, err)})
		}
	}
	return &checked, nil
}

// Bootstrap returns a copy of the result with intervals from so many simulated
// studies, for its global parameters and all its statistics of the whole network.
func Bootstrap(ctx context.Context, catalog *host.Catalog, ds *dataset.Dataset, res *result.Result, replicates int, progress func(done, total int)) (*result.Result, error) {
	if replicates > MaxReplicates {
		return nil, fmt.Errorf("at most %d studies can be simulated, not %d", MaxReplicates, replicates)
	}
	f, closeModels, err := reopen(ctx, catalog, ds, res)
	if err != nil {
		return nil, err
	}
	defer closeModels()
	sampling := engine.Sampling{Samples: replicates, Seed: res.Settings.Seed, Progress: progress}
	for _, m := range res.Metrics {
		if m.Samples > 0 {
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
	fuller.Parameters, fuller.Metrics, fuller.Warnings = slices.Clone(res.Parameters), slices.Clone(res.Metrics), fit.Warnings
	noteIntervals(&fuller.Trust, fit, result.Bootstrap)
	fuller.Trust.Replicates = replicates
	for i := range fuller.Parameters {
		fuller.Parameters[i].Intervals = intervals(fit.Estimates[i])
	}
	for i, m := range fuller.Metrics {
		fuller.Metrics[i].Interval = nil
		if ends, ok := byName[m.Name]; ok {
			fuller.Metrics[i].Interval = &result.Interval{min(ends[0], m.Mean), max(ends[1], m.Mean)}
		}
	}
	return &fuller, nil
}
