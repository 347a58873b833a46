package engine

import (
	"context"
	"fmt"
	"slices"

	"edgewise/engine/internal/advice"
	"edgewise/engine/internal/em"
	"edgewise/engine/internal/replicate"
	"edgewise/sdk"
)

// Feature sets something about the data beside studies simulated from the fit.
type Feature struct {
	// Name is "sightings" for the number of pairs seen 0, 1, 2… times. The others
	// are of the network of pairs seen: "degrees", "triangles" and "reciprocity".
	Name string
	// Starts holds the lowest value of each bin of a histogram, and then the value
	// past the highest observed. It is nil for a feature that is a single number.
	Starts []float64
	// Observed and Predicted have a count for each bin, and Range holds 95% of the
	// simulated counts.
	Observed, Predicted []float64
	Range               [][2]float64
	// P is the share of the simulations that stray as far as the data. Gap is the
	// share of a histogram in the wrong bins, or a number's relative difference.
	P, Gap float64
	// Fits is false if the misfit is both beyond chance and large enough to matter.
	Fits bool
}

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
	job := replicate.Job{Clients: f.clients(), Problem: f.problem(), Theta: theta, Count: simulations, Seed: f.Settings.Seed, Progress: progress}
	found, err := job.Check(ctx, slices.ContainsFunc(f.Result.Estimates, func(e Estimate) bool { return e.Index == sdk.PerNode && !e.Derived }))
	features := make([]Feature, len(found))
	for i, feature := range found {
		features[i] = Feature(feature)
	}
	return features, err
}

// Advice says where more measurement would help most.
type Advice struct {
	// Pairs holds those of which one more trial would tell most, the best first.
	Pairs []Prospect
	// Bits is the entropy of the network: now, and as expected after one more
	// trial of every pair in every mode. Errors is likewise the expected number of
	// pairs that are wrongly taken to be tied or not. In a network of more than
	// 1,200 pairs both come from a sample.
	Bits, Errors [2]float64
}

// Prospect is a pair, with the mode and the reporter of its most telling trial.
type Prospect struct {
	Source, Target int32
	Probability    float64
	Mode           int
	Reporter       sdk.End
	// Bits is the entropy that the trial is expected to remove.
	Bits float64
}

// Advise finds what further trials would tell, if the parameters are right. For
// counts with no upper limit, a trial is one unit of effort.
func (f Fitted) Advise(ctx context.Context) (*Advice, error) {
	theta, err := f.theta(ctx)
	if err != nil {
		return nil, err
	}
	posterior := f.Result.Posterior
	job := advice.Job{
		Client: f.Study.Data, Problem: em.Split(f.clients(), f.problem())[em.Data], Theta: theta[em.Data],
		Listed: posterior.Listed(), States: posterior.States, Seed: f.Settings.Seed,
	}
	job.Problem.States = f.Result.States
	probable, _, err := posterior.Unlisted(ctx, 0.01, advice.Doubtful)
	if err != nil {
		return nil, err
	}
	for _, c := range probable {
		job.Unlisted = append(job.Unlisted, sdk.Pair{Source: c.Source, Target: c.Target})
	}
	found, err := job.Run(ctx)
	if err != nil {
		return nil, err
	}
	a := &Advice{Bits: found.Bits, Errors: found.Errors}
	for _, p := range found.Pairs {
		a.Pairs = append(a.Pairs, Prospect(p))
	}
	return a, nil
}
