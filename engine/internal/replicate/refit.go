package replicate

import (
	"context"
	"errors"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/simulate"
	"edgewise/sdk"
)

// Refit is a fit to one simulated study.
type Refit struct {
	Number int
	Runner *em.Runner
	State  *em.State
	// Truth is the simulated network.
	Truth []sdk.Tie
}

// tolerance is far below the sampling error of any count.
const tolerance = 1e-5

// Refit fits the models to each replicate, for at most limit iterations, and
// hands the fits to use, several at once. It passes over a replicate whose data
// the models cannot take, such as one in which nothing is seen.
func (j Job) Refit(ctx context.Context, limit int, use func(context.Context, Refit) error) error {
	return j.each(ctx, func(ctx context.Context, r replicate) error {
		if len(r.sightings) == 0 {
			return nil
		}
		err := j.refit(ctx, r, limit, use)
		if _, refused := errors.AsType[*sdk.Refusal](err); refused || em.Unreachable(err) {
			return nil
		}
		return err
	})
}

func (j Job) refit(ctx context.Context, r replicate, limit int, use func(context.Context, Refit) error) (err error) {
	problem := j.Problem
	if problem.Data, err = simulate.Record(problem.Data, r.sightings); err != nil {
		return err
	}
	study, err := em.Open(ctx, j.Clients[em.Network], j.Clients[em.Data], problem)
	if err != nil {
		return err
	}
	defer study.Close()
	runner, giveBack, err := study.Borrow(ctx)
	defer giveBack()
	if err != nil {
		return err
	}
	state, err := runner.Near(ctx, j.Theta, r.rng.Uint64())
	if err != nil {
		return err
	}
	path := em.NewPath(state)
	if err := runner.Climb(ctx, path, tolerance, limit, nil); err != nil {
		return err
	}
	return use(ctx, Refit{r.number, runner, path.State, r.truth})
}
