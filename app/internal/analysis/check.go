package analysis

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/host"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

// A run checks its fit and gives advice unasked if the data are small enough.
const (
	quickSimulations, fullSimulations = 50, 200
	// quickCheck bounds the nodes and sightings, and quickAdvice the nodes and listed pairs.
	quickCheck, quickAdvice = 1200, 5000
	quickModes              = 8
)

// diagnose adds all that is cheap to a new result.
func diagnose(ctx context.Context, f engine.Fitted, res *result.Result) error {
	d := f.Study.Problem.Data
	if res.Sampled() {
		res.Trust.Method = result.Sampling
	} else if len(res.Mixed) > 0 {
		res.Trust.Method = result.Posterior
	} else if res.NoIntervals == "" {
		res.Trust.Method = result.Curvature
	}
	res.Trust.Ours, res.Trust.Baselines = baselines(d, res)
	if d.Nodes+len(d.Pairs) > quickAdvice || len(d.Modes) > quickModes || res.Stop == engine.ObjectiveFell {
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

// addAdvice gives none where the rates that it would rest on are arbitrary, or where there are no ties to settle.
func addAdvice(ctx context.Context, f engine.Fitted, res *result.Result) error {
	if res.Arbitrary() || res.Network.Graded {
		return nil
	}
	advice, err := f.Advise(ctx)
	if err != nil {
		return err
	}
	// The engine's errors come from a sample, and the present ones are known exactly.
	now := res.Trust.Ours.Errors
	advice.Errors = [2]float64{now, now * min(1, sdk.Ratio(advice.Errors[1], advice.Errors[0], 1))}
	res.Trust.Advice = advice
	return nil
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
	if checked.Trust.Check != res.Trust.Check {
		addRicher(ds, catalog.Models(), &checked)
	}
	return &checked, nil
}
