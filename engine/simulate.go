package engine

import (
	"context"
	"math/rand/v2"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/latent"
	"edgewise/engine/internal/simulate"
	"edgewise/sdk"
)

// Simulation is a made-up study, with the truth behind it.
type Simulation struct {
	States []sdk.State
	// Parameters holds the network model's and then the data model's, and then any predictor's.
	Parameters []sdk.Estimate
	Truth      []sdk.Tie
	Data       *sdk.Data
}

// Simulate draws a true network and measures it. The study's data say only how
// often each pair is measured; what they saw is ignored. Parameters that are not
// fixed take values that the models call typical.
func Simulate(ctx context.Context, study Study, seed uint64) (*Simulation, error) {
	study.Problem.Communities = 0 // a simulation needs known groups
	if err := study.check(); err != nil {
		return nil, err
	}
	s, err := simulate.Open(ctx, study.Network, study.Data, study.Problem)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	simulation := &Simulation{States: s.Sessions[em.Network].Layout.States}
	var theta [2]sdk.Values
	for m, session := range s.Sessions {
		point, err := session.Plant(ctx, em.Seed(seed, uint64(m)))
		if err != nil {
			return nil, err
		}
		theta[m] = point.Theta
		for p, parameter := range session.Layout.Parameters {
			simulation.Parameters = append(simulation.Parameters, sdk.Estimate{Parameter: parameter, Values: theta[m][p]})
		}
	}
	var draws []latent.Draw
	if s.Latent != nil {
		x, variances := s.Latent.Plant(latent.HeldBy(study.Problem.Fixed), em.Seed(seed, 3))
		draws = append(draws, x)
		for _, e := range s.Latent.Estimates(draws, []latent.Step{{Variances: variances}}) {
			simulation.Parameters = append(simulation.Parameters, e.Estimate)
		}
	}
	draw, err := s.Networks(ctx, theta[em.Network], draws)
	if err != nil {
		return nil, err
	}
	rng := rand.New(rand.NewPCG(seed, em.Seed(seed, 2)))
	simulation.Truth = draw(rng)
	if simulation.Data, err = s.Measure(ctx, rng, theta[em.Data], simulation.Truth); err != nil {
		return nil, err
	}
	return simulation, nil
}
