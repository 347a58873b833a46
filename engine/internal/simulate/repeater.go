package simulate

import (
	"context"
	"math/rand/v2"
	"sync"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/latent"
	"edgewise/sdk"
)

// Repeater simulates a study again and again at one setting of the parameters.
// It is safe for concurrent use.
type Repeater struct {
	draw func(*rand.Rand) []sdk.Tie

	mutex   sync.Mutex
	session *sdk.Session
	theta   sdk.Values
}

// Repeat takes the simulator over, until that is closed.
func (s *Simulator) Repeat(ctx context.Context, theta [2]sdk.Values, draws []latent.Draw) (*Repeater, error) {
	draw, err := s.Networks(ctx, theta[em.Network], draws)
	return &Repeater{draw: draw, session: s.Sessions[em.Data], theta: theta[em.Data]}, err
}

// Study draws a true network and its sightings.
func (r *Repeater) Study(ctx context.Context, rng *rand.Rand) (truth []sdk.Tie, sightings []sdk.Sighting, err error) {
	truth = r.draw(rng)
	r.mutex.Lock()
	defer r.mutex.Unlock()
	sightings, err = r.session.Measure(ctx, rng.Uint64(), r.theta, truth)
	return truth, sightings, err
}
