// Package heldout scores two models by how well they predict pairs that they
// were not fitted to. Pairs are independent given the parameters, so the
// log-likelihood of a fold is that of all the data less that of the rest.
package heldout

import (
	"context"
	"errors"

	"edgewise/engine/internal/bayes"
	"edgewise/engine/internal/em"
	"edgewise/engine/internal/interval"
	"edgewise/engine/internal/latent"
	"edgewise/sdk"

	"gonum.org/v1/gonum/stat"
)

// Job is a fitted study and its folds.
type Job struct {
	Clients [2]*sdk.Client
	Problem sdk.Problem
	// Theta is the fit to all the data. It only suggests where to start.
	Theta [2]sdk.Values
	// Draws holds, likewise, the node values of a predictor.
	Draws []latent.Draw
	Folds *Folds
	Seed  uint64
	// Limit is the most iterations of a start.
	Limit int
	// Regroup, if not nil, infers the groups from the pairs that are not held out.
	Regroup func(context.Context, *sdk.Data) ([]int32, error)
}

const (
	tolerance = 1e-4
	// maxListed bounds a fold that a model takes only with each pair listed.
	maxListed = 5e6
	// cheap is the cost of an iteration up to which a fold gets random starts too.
	cheap = 27_500
	// mostAveraged is the cost up to which its parameters are averaged.
	mostAveraged = 100_000
)

// Score returns the log-likelihood of one fold, under a fit to the other pairs.
func (j Job) Score(ctx context.Context, fold int) (float64, error) {
	if j.Draws != nil {
		return j.scorePredictor(ctx, fold)
	}
	// A model of each reporter has one cell for all whom that reporter did not name.
	if j.Folds.listingCheaper(len(j.Problem.Groups)) || j.Clients[em.Data].Description.Needs.Reports && j.Clients[em.Data].Description.Needs.Pairs {
		return j.score(ctx, fold, j.Folds.ByListing(fold))
	}
	score, err := j.score(ctx, fold, j.Folds.ByClasses(fold))
	if _, refused := errors.AsType[*sdk.Refusal](err); refused && j.Problem.PairCount()/float64(j.Folds.Count) <= maxListed {
		return j.score(ctx, fold, j.Folds.ByListing(fold))
	}
	return score, err
}

func (j Job) score(ctx context.Context, fold int, training *sdk.Data) (score float64, err error) {
	if j.Regroup != nil {
		if j.Problem.Group, err = j.Regroup(ctx, training); err != nil {
			return 0, err
		}
	}
	var theta [2]sdk.Values
	rest, err := j.logLikelihood(ctx, training, func(r *em.Runner) (*em.State, error) {
		if theta, err = j.train(ctx, r, em.Seed(j.Seed, uint64(fold))); err != nil {
			return nil, err
		}
		return r.At(ctx, theta)
	})
	if err != nil {
		return 0, err
	}
	all, err := j.logLikelihood(ctx, j.Problem.Data, func(r *em.Runner) (*em.State, error) { return r.At(ctx, theta) })
	return all - rest, err
}

func (j Job) logLikelihood(ctx context.Context, d *sdk.Data, find func(*em.Runner) (*em.State, error)) (logLikelihood float64, err error) {
	err = j.with(ctx, d, func(r *em.Runner) error {
		state, err := find(r)
		if err == nil {
			logLikelihood, err = r.LogLikelihood(ctx, state)
		}
		return err
	})
	return logLikelihood, err
}

// with binds the models to some data, for the time of one call.
func (j Job) with(ctx context.Context, d *sdk.Data, use func(*em.Runner) error) error {
	j.Problem.Data = d
	study, err := em.Open(ctx, j.Clients[em.Network], j.Clients[em.Data], j.Problem)
	if err != nil {
		return err
	}
	defer study.Close()
	r, giveBack, err := study.Borrow(ctx)
	defer giveBack()
	if err != nil {
		return err
	}
	return use(r)
}

// train climbs from near the whole fit and, where that is cheap, from a random
// start. The training data alone choose between them. Groups that were inferred
// afresh have labels of their own, so they have no use for the whole fit.
func (j Job) train(ctx context.Context, r *em.Runner, seed uint64) (theta [2]sdk.Values, err error) {
	random, err := r.Start(ctx, seed)
	if err != nil {
		return theta, err
	}
	var starts []*em.State
	if j.Regroup == nil {
		near, err := r.Near(ctx, j.Theta, seed)
		if err != nil {
			return theta, err
		}
		starts = append(starts, near)
	}
	if j.Regroup != nil || r.Cost() <= cheap {
		starts = append(starts, random)
	}
	var best *em.State
	for _, start := range starts {
		path := em.NewPath(start)
		if err = r.Climb(ctx, path, tolerance, j.Limit, nil); err != nil && !em.Unreachable(err) {
			return theta, err
		}
		if best == nil || path.Objective > best.Objective+0.01 {
			best = path.State
		}
	}
	theta = best.Theta()
	// A best fit is biased by values for each node, and by a prior that leaves a remainder, as the sparse approximation does.
	biased := r.HasNodeValues(em.Network) || r.HasNodeValues(em.Data) || best.Points[em.Network].Remainder != 0
	if j.Problem.Pooled && biased && r.Cost() <= mostAveraged {
		const steps = 40 // A prediction needs the posterior mean only roughly.
		if sampled, err := bayes.Sample(ctx, r, theta, steps, 1, seed); err != nil {
			return theta, err
		} else if sampled != nil {
			theta = sampled.Mean
		}
	}
	return clampInside(r.Layouts, theta, random.Theta()), nil
}

// clampInside keeps each value a thousandth of a typical value's distance from the
// ends of its domain. A rate of exactly 0 would call some held-out pair
// impossible, and that one pair would outweigh all the others.
func clampInside(layouts [2]sdk.Layout, theta, typical [2]sdk.Values) [2]sdk.Values {
	theta = em.CopyTheta(theta)
	for m, layout := range layouts {
		for p, parameter := range layout.Parameters {
			if parameter.Domain == sdk.Real {
				continue
			}
			_, high := interval.Bounds(parameter.Domain)
			mean := stat.Mean(typical[m][p], nil)
			for i, x := range typical[m][p] {
				if parameter.Index == sdk.PerNode || interval.ToBoundary(parameter.Domain, x) == 0 {
					x = mean
				}
				margin := interval.ToBoundary(parameter.Domain, x) / 1000
				theta[m][p][i] = min(max(theta[m][p][i], margin), high-margin)
			}
		}
	}
	return theta
}
