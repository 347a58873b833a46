package analysis

import (
	"context"
	"fmt"
	"sync"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/host"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

// study is a dataset with its two models running.
type study struct {
	engine.Study
	// settings are as resolved, and warnings are about them.
	settings result.Settings
	warnings []sdk.Warning
	// terms describes the problem's covariates.
	terms []result.Term
	stops [2]func()
	// ds is the data, and models all that are installed.
	ds     *dataset.Dataset
	models []sdk.Description
}

// open starts the models that the settings name, if they suit the data.
func open(ctx context.Context, catalog *host.Catalog, ds *dataset.Dataset, settings result.Settings) (*study, error) {
	if err := Check(settings); err != nil {
		return nil, err
	}
	network, err := catalog.Find(sdk.NetworkModel, settings.Network)
	if err != nil {
		return nil, err
	}
	data, err := catalog.Find(sdk.DataModel, settings.Data)
	if err != nil {
		return nil, err
	}
	pair := Pair{network, data}
	if settings, err = pair.Resolve(ds, settings); err != nil {
		return nil, err
	}
	s := &study{settings: settings, ds: ds, models: catalog.Models()}
	s.Problem = sdk.Problem{Data: ds.Data, Pooled: settings.Priors == result.Pooled, Options: settings.Options, Fixed: settings.Fixed}
	s.Problem.Communities = communities(settings)
	if settings.Groups != "" {
		if s.Problem.Groups, s.Problem.Group, s.warnings, err = knownGroups(ds, settings.Groups, nil); err != nil {
			return nil, err
		}
		if !pair.NeedsGroups() {
			s.warnings = []sdk.Warning{{Code: "groups-unused", Message: fmt.Sprintf(
				"The model %s takes no account of groups, so the column %q does not change the ties. Choose a model with groups to use it.", network.Name, settings.Groups)}}
		}
	}
	effects, err := covariatesOf(ds, settings.Effects)
	if err != nil {
		return nil, err
	}
	s.Problem.Covariates, s.terms, s.warnings = effects.values, effects.terms, append(s.warnings, effects.warnings...)
	if s.Problem.Columns, err = s.readColumns(pair); err != nil {
		return nil, err
	}
	var wg sync.WaitGroup
	var errs [2]error
	wg.Go(func() { s.Network, s.stops[0], errs[0] = catalog.Start(ctx, network) })
	s.Data, s.stops[1], errs[1] = catalog.Start(ctx, data)
	wg.Wait()
	for _, err := range []error{ctx.Err(), errs[0], errs[1]} {
		if err != nil {
			s.close()
			return nil, err
		}
	}
	return s, nil
}

// reopen starts the models of a finished run again.
func reopen(ctx context.Context, catalog *host.Catalog, ds *dataset.Dataset, res *result.Result) (f engine.Fitted, closeModels func(), err error) {
	fit, err := res.Restore(ds.Data)
	if err != nil {
		return f, nil, err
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

// close ends the models' processes.
func (s *study) close() {
	var wg sync.WaitGroup
	for _, stop := range s.stops {
		if stop != nil {
			wg.Go(stop)
		}
	}
	wg.Wait()
	s.stops = [2]func(){}
}
