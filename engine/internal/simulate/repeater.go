package simulate

import (
	"context"
	"math/rand/v2"
	"sync"

	"edgewise/engine/internal/em"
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
func (s *Simulator) Repeat(ctx context.Context, theta [2]sdk.Values) (*Repeater, error) {
	// Drawing one network sets the prior, and refuses one that is too large.
	if _, err := s.Network(ctx, rand.New(rand.NewPCG(0, 0)), theta[em.Network]); err != nil {
		return nil, err
	}
	return &Repeater{draw: s.prior.NewSearch().Sample, session: s.Sessions[em.Data], theta: theta[em.Data]}, nil
}

// Study draws a true network and its sightings.
func (r *Repeater) Study(ctx context.Context, rng *rand.Rand) (truth []sdk.Tie, sightings []sdk.Sighting, err error) {
	truth = r.draw(rng)
	r.mutex.Lock()
	defer r.mutex.Unlock()
	sightings, err = r.session.Measure(ctx, rng.Uint64(), r.theta, truth)
	return truth, sightings, err
}
