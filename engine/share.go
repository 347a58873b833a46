package engine

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"edgewise/engine/internal/bayes"
	"edgewise/engine/internal/em"
	"edgewise/sdk"

	"gonum.org/v1/gonum/stat"
)

// Shared is the outcome of [Share].
type Shared struct {
	Results []*Result
	// Keys names the values that two or more of the fits have in common.
	Keys []string
	// Correlation[a][b] is that of two fits' numbers of ties, over the joint posterior.
	Correlation [][]float64
}

// Share fits several studies of the same two models again, with one posterior for those parameters of the data model that
// are not per node. Each study keeps all others to itself. The error is an [*sdk.Refusal] if the studies cannot share them.
func Share(ctx context.Context, fits []Fitted) (*Shared, error) {
	for _, f := range fits {
		if err := f.check(); err != nil {
			return nil, err
		}
	}
	if len(fits) < 2 {
		return nil, errors.New("it takes two studies to share parameters")
	}
	refuse := func(model int, reason string) (*Shared, error) {
		return nil, &sdk.Refusal{Model: fits[0].clients()[model].Description.Name, Reason: reason}
	}
	start := sharedStart(fits)
	switch {
	case start == nil:
		return refuse(em.Data, "the data of no part can settle its rates")
	case len(start) == 0:
		return refuse(em.Data, "it has no free rates besides those of single nodes")
	case fits[0].Result.Posterior.draws != nil:
		return refuse(em.Network, "its node values are drawn for one network at a time")
	}
	shared, err := share(ctx, fits, start)
	if err != nil && bayes.UnlessUnsuited(err) == nil {
		return refuse(em.Data, "its rates could not be drawn for all parts together")
	}
	return shared, err
}

// sharedStart returns, by key, the shareable values of the fit with the most listed pairs among those
// that the data settle. They lie inside their ranges, so that they rule out nothing in another study.
func sharedStart(fits []Fitted) (start map[string]float64) {
	const margin = 1e-4
	most := -1
	for _, f := range fits {
		if len(f.Result.Undetermined) > 0 || len(f.Study.Problem.Pairs) <= most {
			continue
		}
		start, most = map[string]float64{}, len(f.Study.Problem.Pairs)
		for _, e := range f.Result.Estimates {
			for i, value := range e.Values {
				if e.Model != sdk.DataModel || e.Derived || !bayes.Shareable(e.Parameter) || e.Fixed != nil && e.Fixed[i] {
					continue
				}
				switch e.Domain {
				case sdk.Probability:
					value = min(max(value, margin*margin), 1-margin)
				case sdk.Positive:
					value = max(value, margin*slices.Max(e.Values))
				case sdk.Simplex:
					value += margin * (1/float64(cmp.Or(e.Row, len(e.Values))) - value)
				}
				start[e.Key(i)] = value
			}
		}
	}
	return start
}

func share(ctx context.Context, fits []Fitted, start map[string]float64) (*Shared, error) {
	shared, cost, numbers := &Shared{}, 0.0, 1
	var runners []*em.Runner
	var states []*em.State
	var thetas [][2]sdk.Values
	for _, f := range fits {
		held, own := f.Study, f.Result
		held.Problem.Fixed = map[string]float64{}
		for _, e := range own.Estimates {
			for i := 0; e.Model == sdk.DataModel && bayes.Shareable(e.Parameter) && i < len(e.Values); i++ {
				if value, ok := start[e.Key(i)]; ok {
					held.Problem.Fixed[e.Key(i)] = value
				}
			}
		}
		maps.Copy(held.Problem.Fixed, f.Study.Problem.Fixed)
		f.Settings.BestOnly = true
		var err error
		if f.Result, err = Fit(ctx, held, f.Settings); err != nil {
			return nil, err
		}
		for i, e := range f.Result.Estimates {
			if at := own.find(em.Data, e.Name, len(e.Values)); at >= 0 && e.Model == sdk.DataModel {
				f.Result.Estimates[i].Fixed = own.Estimates[at].Fixed
			}
		}
		a, err := f.rebind(ctx)
		if err != nil {
			return nil, err
		}
		defer a.close()
		if cost = max(cost, a.runner.Cost()); a.runner.PerNode() {
			cost = max(cost, a.runner.Cost()+stepCost)
		}
		size := 0
		for _, table := range a.state.Weights() {
			size += len(table.Values)
		}
		numbers, shared.Results = max(numbers, size), append(shared.Results, f.Result)
		runners, states, thetas = append(runners, a.runner), append(states, a.state), append(thetas, a.state.Theta())
	}
	if cost > mostSampled {
		return nil, bayes.ErrUnsuited
	}
	// One chain takes the steps of a single fit's two.
	steps, draws := 2*min(max(int(samplingCost/cost), leastSteps), mostSteps), min(max(drawsCost/numbers, leastDraws), mostDraws)
	sampled, ties, keys, err := bayes.SampleJointly(ctx, runners, thetas, steps, draws, fits[0].Settings.Seed)
	if err != nil {
		return nil, err
	}
	sd := make([]float64, len(fits))
	if shared.Keys = keys; keys == nil {
		return nil, bayes.ErrUnsuited
	}
	for k, result := range shared.Results {
		if len(result.Communities) < 2 { // No part's best fit is that of all.
			if states[k], err = runners[k].At(ctx, sampled[k].Mean); err != nil {
				return nil, err
			}
		}
		if err := result.adopt(ctx, runners[k], states[k], sampled[k]); err != nil {
			return nil, err
		}
		degrees, err := result.Posterior.Degrees(ctx)
		if err != nil {
			return nil, err
		}
		sd[k] = math.Hypot(degrees[0].SD[0], stat.StdDev(ties[k], nil))
	}
	for a := range fits {
		shared.Correlation = append(shared.Correlation, make([]float64, len(fits)))
		for b := range fits {
			shared.Correlation[a][b] = sdk.Ratio(stat.Covariance(ties[a], ties[b], nil), sd[a]*sd[b], 0)
		}
		shared.Correlation[a][a] = 1
	}
	return shared, nil
}
