// Package replicate repeats a study by simulation from its fitted models, to see
// how much the estimates vary and whether the data look like the simulations.
package replicate

import (
	"cmp"
	"context"
	"math/rand/v2"
	"runtime"
	"sync"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/latent"
	"edgewise/engine/internal/simulate"
	"edgewise/sdk"

	"golang.org/x/sync/errgroup"
)

// Job is a fitted study and how often to repeat it.
type Job struct {
	Clients [2]*sdk.Client
	Problem sdk.Problem
	Theta   [2]sdk.Values
	// Draws holds the node values of a predictor, and Mixed any draws of the parameters. Each replicate takes one.
	Draws []latent.Draw
	Mixed []simulate.Draw
	Count int
	Seed  uint64
	// Progress, if not nil, is called after each replicate, never concurrently.
	Progress func(done, total int)
}

// replicate is one simulated study.
type replicate struct {
	number    int
	rng       *rand.Rand
	truth     []sdk.Tie
	sightings []sdk.Sighting
}

// each works on several replicates at once. Each has a seed of its own, so the
// number of cores changes nothing.
func (j Job) each(ctx context.Context, work func(context.Context, replicate) error) error {
	simulator, err := simulate.Open(ctx, j.Clients[em.Network], j.Clients[em.Data], j.Problem)
	if err != nil {
		return err
	}
	defer simulator.Close()
	repeater, err := simulator.Repeat(ctx, em.CopyTheta(j.Theta), j.Draws, j.Mixed)
	if err != nil {
		return err
	}
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0)+1, 8))
	if j.Problem.Nodes+len(j.Problem.Pairs) > 500_000 {
		group.SetLimit(1)
	}
	var mutex sync.Mutex
	done := 0
	for number := 0; number < j.Count && groupCtx.Err() == nil; number++ {
		group.Go(func() (err error) {
			r := replicate{number: number, rng: rand.New(rand.NewPCG(em.Seed(j.Seed, 1<<32), uint64(number)))}
			if r.truth, r.sightings, err = repeater.Study(groupCtx, r.rng); err != nil {
				return err
			}
			if err := work(groupCtx, r); err != nil {
				return err
			}
			mutex.Lock()
			defer mutex.Unlock()
			if done++; j.Progress != nil {
				j.Progress(done, j.Count)
			}
			return nil
		})
	}
	return cmp.Or(group.Wait(), ctx.Err())
}
