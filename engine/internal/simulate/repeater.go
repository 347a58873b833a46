package simulate

import (
	"context"
	"errors"
	"math/rand/v2"
	"sync"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/latent"
	"edgewise/sdk"
)

// Repeater simulates a study again and again. It is safe for concurrent use.
type Repeater struct {
	*Simulator
	// draw and theta serve every study, unless each takes one of the mixed draws.
	draw  func(*rand.Rand) []sdk.Tie
	theta sdk.Values
	mixed []Draw
	mutex sync.Mutex
}

// Draw is a draw of the two models' parameters, with a table of weights for each term.
type Draw struct {
	Theta   [2]sdk.Values
	Weights []sdk.Table
}

// Repeat takes the simulator over, until that is closed.
func (s *Simulator) Repeat(ctx context.Context, theta [2]sdk.Values, draws []latent.Draw, mixed []Draw) (*Repeater, error) {
	for m, session := range s.Sessions {
		for _, d := range mixed {
			if !em.Suits(d.Theta[m], session.Layout, s.design.Nodes) {
				return nil, errors.New("this run's draws of the parameters do not suit its models; run it again")
			}
		}
	}
	draw, err := s.Networks(ctx, theta[em.Network], draws)
	return &Repeater{Simulator: s, draw: draw, theta: theta[em.Data], mixed: mixed}, err
}

// Study draws a true network and its sightings.
func (r *Repeater) Study(ctx context.Context, rng *rand.Rand) (truth []sdk.Tie, sightings []sdk.Sighting, err error) {
	theta := r.theta
	if len(r.mixed) == 0 {
		truth = r.draw(rng)
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if len(r.mixed) > 0 {
		both := em.CopyTheta(r.mixed[rng.IntN(len(r.mixed))].Theta)
		draw, err := r.Networks(ctx, both[em.Network], nil)
		if err != nil {
			return nil, nil, err
		}
		truth, theta = draw(rng), both[em.Data]
	}
	sightings, err = r.Sessions[em.Data].Measure(ctx, rng.Uint64(), theta, truth)
	return truth, sightings, err
}
