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

// Progress tells how far a run has come.
type Progress = engine.Progress

// Run fits two models to a dataset. progress may be nil, and is called often.
func Run(ctx context.Context, catalog *host.Catalog, ds *dataset.Dataset, settings result.Settings, progress func(Progress)) (*result.Result, error) {
	if err := checkSeen(ds); err != nil {
		return nil, err
	}
	s, err := open(ctx, catalog, ds, settings)
	if err != nil {
		return nil, err
	}
	defer s.close()
	fit, err := engine.Fit(ctx, s.Study, engineSettings(settings, progress))
	if err != nil {
		return nil, err
	}
	return s.conclude(ctx, fit)
}

// conclude makes a run of the study's fit.
func (s *study) conclude(ctx context.Context, fit *engine.Result) (*result.Result, error) {
	res := &result.Result{Settings: s.settings, Network: s.Network.Description, Data: s.Data.Description, EffectTerms: s.terms, Snapshot: fit.Snapshot()}
	res.Warnings = slices.Clone(s.warnings)
	for _, w := range fit.Warnings {
		res.Warnings = append(res.Warnings, sdk.Warning{Code: w.Code, Message: res.Reword(w.Message)})
	}
	if err := addDegrees(ctx, s.ds.Data, fit, res); err != nil {
		return nil, err
	}
	warnOfSeldomSeen(s.ds, res)
	f := engine.Fitted{Study: s.Study, Settings: engineSettings(s.settings, nil), Result: fit}
	if err := listTies(ctx, f, res); err != nil {
		return nil, err
	}
	if err := diagnose(ctx, f, res); err != nil {
		return nil, err
	}
	addRicher(s.ds, s.models, res)
	return res, nil
}

func checkSeen(ds *dataset.Dataset) error {
	if ds.PairsSeen() == 0 {
		return fmt.Errorf("no pair was ever seen in %s, so there is nothing to fit; check how the file was read", ds.Name)
	}
	return nil
}

func engineSettings(s result.Settings, progress func(Progress)) engine.Settings {
	return engine.Settings{Seed: s.Seed, Restarts: s.Restarts, Tolerance: s.Tolerance, MaxIterations: s.MaxIterations, Progress: progress}
}

// Posterior restores the whole posterior of a result, without its plugins.
func Posterior(ds *dataset.Dataset, res *result.Result) (*engine.Posterior, error) {
	fit, err := res.Restore(ds.Data)
	if err != nil {
		return nil, err
	}
	return fit.Posterior, nil
}
