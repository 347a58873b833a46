package heldout

import (
	"context"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/latent"
	"edgewise/sdk"
)

// foldSchedule is brief, since a fold's fit starts at the fit to all the data. Its
// burn-in is long enough for the node values to forget the held-out pairs.
func foldSchedule(usual em.Schedule) em.Schedule {
	const rounds, leastSteps, forgetting = 4, 30, 60
	steps := max(usual.BurnInSteps, leastSteps)
	burnIn := (forgetting + steps - 1) / steps
	return em.Schedule{BurnIn: burnIn, Rounds: rounds - burnIn, BurnInSteps: steps, Steps: steps, Draws: steps, Warm: true}
}

// scorePredictor averages each held-out pair's likelihood over draws of the node values from the other pairs.
func (j Job) scorePredictor(ctx context.Context, fold int) (score float64, err error) {
	if j.Problem.PairCount() > sdk.MaxPlacedPairs {
		return 0, &sdk.Refusal{Model: j.Clients[em.Network].Description.Name, Reason: "the network has too many pairs for it to be scored on each"}
	}
	training, seed := j.Folds.ByListing(fold), em.Seed(j.Seed, uint64(fold))
	var sampled *em.Sampled
	var theta [2]sdk.Values
	var dimensions int
	weigh := func(r *em.Runner) (state *em.State, err error) {
		state = &em.State{}
		for m, session := range r.Sessions {
			if state.Points[m], err = session.Weigh(ctx, em.CopyTheta(theta)[m]); err != nil {
				return nil, err
			}
		}
		return state, nil
	}
	err = j.with(ctx, training, func(r *em.Runner) (err error) {
		if sampled, err = r.Sample(ctx, r.Latent.Adopt(j.Draws[len(j.Draws)-1-fold%len(j.Draws)]), j.Theta, foldSchedule(r.Schedule()), seed, j.Limit, nil); err != nil {
			return err
		}
		typical, err := r.Start(ctx, seed)
		if err != nil {
			return err
		}
		theta, dimensions = clampInside(r.Layouts, sampled.Mean, typical.Theta()), r.Latent.Dimensions
		state, err := weigh(r)
		if err == nil {
			score = -state.Points[em.Data].Remainder
		}
		return err
	})
	if err != nil {
		return 0, err
	}
	held := slices.DeleteFunc(training.Pairs, func(p sdk.Pair) bool { return j.Folds.Of(p.Source, p.Target) != fold })
	err = j.with(ctx, j.Problem.Data, func(r *em.Runner) error {
		// A model may choose its dimensions by the data, and the draws have those of the training data.
		predictor := r.Latent.Predictor
		predictor.Dimensions = dimensions
		model, err := latent.New(r.Data, predictor, r.Latent.Covariates, r.Terms[1:], len(r.States()))
		if err != nil {
			return err
		}
		state, err := weigh(r)
		if err == nil {
			score += state.Points[em.Data].Remainder + model.NewPosterior(state.Weights(), sampled.Draws).LogPredictive(held)
		}
		return err
	})
	return score, err
}
