package engine

import (
	"context"
	"math"
	"runtime"
	"sync"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/heldout"
	"edgewise/sdk"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"
)

// Score is what two models are compared with others by. Where the data have
// trials, its likelihoods are of the trials in their order, whether the data model
// counts trials or not. Scores can be compared if they have the same data and seed,
// and both data models or neither tell the data's categories apart.
type Score struct {
	// Folds holds the log-likelihood of each fold of pairs under a fit to the other
	// pairs, and Share is the share of all pairs that the folds hold.
	Folds []float64
	Share float64
	// LogLikelihood is that of the fit to all the data, which has so many free
	// parameters. BIC counts each pair that was measured as an observation.
	LogLikelihood, BIC float64
	Parameters         int
	// Sampled says that the node values were drawn, as with an [sdk.Predictor]. The three
	// figures above then take them as known, and cannot be set beside those of other fits.
	Sampled bool
}

// HoldOut scores the models by cross-validation. progress may be nil.
func (f Fitted) HoldOut(ctx context.Context, progress func(done, total int)) (*Score, error) {
	return f.HoldOutMore(ctx, nil, math.MaxInt, progress)
}

// HoldOutMore is [Fitted.HoldOut] in stages, for a caller that may lose interest. It
// extends an earlier score of this fit, or nil, to the first so many folds, or to all
// if there are fewer. A fold's score does not depend on the stages.
func (f Fitted) HoldOutMore(ctx context.Context, earlier *Score, upTo int, progress func(done, total int)) (*Score, error) {
	theta, err := f.theta(ctx)
	if err != nil {
		return nil, err
	}
	d := f.Study.Problem.Data
	folds := heldout.NewFolds(d, f.Settings.Seed)
	job := heldout.Job{Clients: f.clients(), Problem: f.problem(), Theta: theta, Folds: folds, Seed: f.Settings.Seed, Limit: min(f.limit(), 500), Draws: f.Result.Posterior.draws}
	if len(f.Result.Communities) > 1 {
		job.Regroup = f.regroup
	}
	var known []float64
	if earlier != nil {
		known = earlier.Folds
	}
	upTo = max(len(known), min(upTo, folds.Scored))
	s := &Score{
		Folds: make([]float64, upTo), Share: float64(upTo) / float64(folds.Count),
		LogLikelihood: f.Result.LogLikelihood, Parameters: f.Result.freeParameters(), Sampled: job.Draws != nil,
	}
	group, groupCtx := errgroup.WithContext(ctx)
	if group.SetLimit(min(runtime.GOMAXPROCS(0)+1, 8)); d.Nodes+len(d.Pairs) > 500_000 {
		group.SetLimit(1)
	}
	var mutex sync.Mutex
	done := copy(s.Folds, known)
	for fold := len(known); fold < upTo; fold++ {
		group.Go(func() (err error) {
			if err = groupCtx.Err(); err == nil {
				s.Folds[fold], err = job.Score(groupCtx, fold)
			}
			mutex.Lock()
			defer mutex.Unlock()
			if done++; err == nil && progress != nil {
				progress(done, len(s.Folds))
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	if em.Counts(f.Study.Data.Description, d) {
		orderings := folds.Orderings()
		floats.Sub(s.Folds[len(known):], orderings[len(known):upTo])
		s.LogLikelihood -= floats.Sum(orderings)
	}
	s.BIC = float64(s.Parameters)*math.Log(em.Measured(d)) - 2*s.LogLikelihood
	return s, nil
}

// regroup infers as many communities from part of the data. Those from all of it
// would carry word of the held-out pairs.
func (f Fitted) regroup(ctx context.Context, training *sdk.Data) ([]int32, error) {
	in := &inference{Study: f.Study, Settings: Settings{Seed: f.Settings.Seed, Restarts: 1, Tolerance: 1e-2, MaxIterations: 40}, rough: true}
	in.Problem.Data = training
	if err := in.fitNull(ctx); err != nil {
		return nil, err
	}
	found, err := in.fitPartition(ctx, len(f.Result.Communities), math.Inf(-1))
	if err != nil {
		return nil, err
	}
	var fit Result
	fit.setMembership(found.Best.Membership())
	return fit.Community, nil
}

// freeParameters takes one off for each row of a simplex and for each set of
// values that a model ties together.
func (result *Result) freeParameters() (free int) {
	for _, e := range result.Estimates {
		if e.Derived {
			continue
		}
		width := len(e.Values)
		if e.Domain == sdk.Simplex && e.Row > 0 {
			width = e.Row
		}
		for row := 0; row < len(e.Values); row += width {
			moving := 0
			for i := row; i < row+width; i++ {
				if e.Fixed == nil || !e.Fixed[i] {
					moving++
				}
			}
			if e.Domain == sdk.Simplex || e.Constrained {
				moving--
			}
			free += max(0, moving)
		}
	}
	return free
}
