package engine

import (
	"context"
	"fmt"

	"edgewise/engine/internal/advice"
	"edgewise/engine/internal/em"
	"edgewise/engine/internal/replicate"
	"edgewise/sdk"
)

// Feature sets something about the data, by Name, beside studies simulated from the
// fit: the Observed and Predicted count of each bin, and whether the model Fits.
type Feature = replicate.Feature

// Check compares the data with that many simulated studies, at least 50. progress
// may be nil.
func (f Fitted) Check(ctx context.Context, simulations int, progress func(done, total int)) ([]Feature, error) {
	if simulations < 50 {
		return nil, fmt.Errorf("a check needs at least 50 simulated studies, not %d", simulations)
	}
	theta, err := f.theta(ctx)
	if err != nil {
		return nil, err
	}
	job := replicate.Job{Clients: f.clients(), Problem: f.problem(), Theta: theta, Draws: f.Result.Posterior.draws, Mixed: f.Result.Posterior.mixed, Count: simulations, Seed: f.Settings.Seed, Progress: progress}
	return job.Check(ctx)
}

// Advice says where more measurement would help most: the best Pairs, and the Bits
// and Errors that are left now and after one more trial of every pair.
type Advice = advice.Advice

// Prospect is a pair, with the Mode and the Reporter of its most telling trial, and
// the Bits that it is expected to remove.
type Prospect = advice.Prospect

// Advise finds what further trials would tell, if the parameters are right. For
// counts with no upper limit, a trial is one unit of effort.
func (f Fitted) Advise(ctx context.Context) (*Advice, error) {
	if network := f.Study.Network; network != nil && network.Description.Graded {
		return nil, &sdk.Refusal{Model: network.Description.Name, Reason: "its ties have strengths, which one more trial settles for no pair"}
	}
	theta, err := f.theta(ctx)
	if err != nil {
		return nil, err
	}
	job, err := f.adviceJob(ctx, theta[em.Data])
	if err != nil {
		return nil, err
	}
	job.Listed = f.Result.Posterior.Listed()
	probable, _, err := f.Result.Posterior.Unlisted(ctx, 0.01, advice.Doubtful)
	if err != nil {
		return nil, err
	}
	for _, c := range probable {
		job.Unlisted = append(job.Unlisted, sdk.Pair{Source: c.Source, Target: c.Target})
	}
	return job.Run(ctx)
}

func (f Fitted) adviceJob(ctx context.Context, dataTheta sdk.Values) (job advice.Job, err error) {
	job = advice.Job{
		Client: f.Study.Data, Problem: em.Split(f.clients(), f.problem())[em.Data], Theta: dataTheta,
		States: f.Result.Posterior.States, Either: f.Result.Posterior.Either, Seed: f.Settings.Seed,
	}
	job.Problem.States, job.Problem.Graded = f.Result.States, f.Study.Network.Description.Graded
	session, err := job.Client.Open(ctx, job.Problem)
	if err == nil {
		job.Terms = session.Layout.Terms
		session.Close()
	}
	return job, err
}
