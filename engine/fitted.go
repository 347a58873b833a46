package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/sdk"
)

// Fitted is a study with its fit, of which more can be asked. The result comes from
// [Fit] or [Snapshot.Restore]. Inferred communities are taken as given, except by
// [Fitted.HoldOut].
type Fitted struct {
	Study    Study
	Settings Settings
	Result   *Result
}

func (f Fitted) clients() [2]*sdk.Client { return [2]*sdk.Client{f.Study.Network, f.Study.Data} }

func (f Fitted) limit() int { return cmp.Or(f.Settings.MaxIterations, DefaultMaxIterations) }

// problem returns the study's, with inferred communities as known groups.
func (f Fitted) problem() sdk.Problem {
	p := f.Study.Problem
	if p.Communities != 0 {
		p.Groups, p.Group, p.Communities = f.Result.Communities, f.Result.Community, 0
	}
	return p
}

func (f Fitted) check() error {
	if f.Result == nil || f.Result.Posterior == nil {
		return errors.New("the study has not been fitted")
	}
	return Study{f.Study.Network, f.Study.Data, f.problem()}.check()
}

// rebound is the models, bound again and set at the fit.
type rebound struct {
	runner *em.Runner
	state  *em.State
	close  func()
}

func (f Fitted) rebind(ctx context.Context) (*rebound, error) {
	s, err := em.Open(ctx, f.Study.Network, f.Study.Data, f.problem())
	if err != nil {
		return nil, err
	}
	a := &rebound{close: s.Close}
	if a.runner, _, err = s.Borrow(ctx); err == nil {
		a.state, err = f.restore(ctx, a.runner)
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return a, nil
}

func (f Fitted) restore(ctx context.Context, r *em.Runner) (*em.State, error) {
	if draws := f.Result.Posterior.draws; r.Latent != nil {
		if err := r.Latent.Check(draws); err != nil {
			return nil, fmt.Errorf("the model %s has changed since this run; run it again", f.Study.Network.Description.Name)
		}
		r.Hold(ctx, draws[len(draws)-1])
	}
	inferred := f.Study.Problem.Communities != 0
	var theta [2]sdk.Values
	if inferred {
		start, err := r.Start(ctx, f.Settings.Seed)
		if err != nil {
			return nil, err
		}
		theta = start.Theta()
	}
	for m, layout := range r.Layouts {
		if !inferred {
			theta[m] = make(sdk.Values, len(layout.Parameters))
		}
		for p, parameter := range layout.Parameters {
			if at := f.Result.find(m, parameter.Name, parameter.Len(r.Data.Nodes)); at >= 0 {
				theta[m][p] = slices.Clone(f.Result.Estimates[at].Values)
			} else if !inferred {
				return nil, fmt.Errorf("the model %s now has a parameter %s that this run lacks; run it again", r.Clients[m].Description.Name, parameter.Name)
			}
		}
	}
	if !inferred {
		return r.At(ctx, theta)
	}
	// With each node in its likeliest community the optimum is a little elsewhere.
	state, err := r.Near(ctx, theta, f.Settings.Seed)
	if err != nil {
		return nil, err
	}
	path := em.NewPath(state)
	err = r.Climb(ctx, path, 1e-6, f.limit(), nil)
	return path.State, err
}

// theta returns the parameters for [Fitted.problem].
func (f Fitted) theta(ctx context.Context) ([2]sdk.Values, error) {
	if err := f.check(); err != nil {
		return [2]sdk.Values{}, err
	}
	if f.Result.theta[em.Data] != nil {
		return f.Result.theta, nil
	}
	a, err := f.rebind(ctx)
	if err != nil {
		return [2]sdk.Values{}, err
	}
	defer a.close()
	return a.state.Theta(), nil
}
