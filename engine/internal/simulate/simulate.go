// Package simulate draws networks from a network model, and measurements of them
// from a data model.
package simulate

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/field"
	"edgewise/engine/internal/latent"
	"edgewise/sdk"
)

// maxTies is the most ties that a simulated network may be expected to have.
const maxTies = 1e8

// Simulator is two models, bound to the design of a study: its nodes, and how
// often each pair is measured.
type Simulator struct {
	Sessions [2]*sdk.Session
	// Latent takes the place of the prior if the network model has a predictor.
	Latent *latent.Model
	design *sdk.Data
	prior  *field.Field
}

// Open binds the models to the design of the problem's data.
func Open(ctx context.Context, network, data *sdk.Client, problem sdk.Problem) (*Simulator, error) {
	clients := [2]*sdk.Client{network, data}
	for _, client := range clients {
		if !client.Description.Simulates {
			return nil, &sdk.Refusal{Model: client.Description.Name, Reason: "it cannot simulate data"}
		}
	}
	s := &Simulator{design: problem.Data}
	if err := s.open(ctx, clients, problem); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Simulator) open(ctx context.Context, clients [2]*sdk.Client, problem sdk.Problem) (err error) {
	if s.Sessions, _, err = em.Bind(ctx, clients, problem, clients[em.Data].OpenToMeasure); err != nil {
		return err
	}
	layout := s.Sessions[em.Network].Layout
	if predictor := layout.Terms[0].Predictor; predictor != nil {
		// Pairs too weak to count as ties are seen too.
		every := *predictor
		every.FirstTie = 1
		s.Latent, err = latent.New(s.design, every, em.Covariates(clients[em.Network], problem), nil, len(layout.States))
		return err
	}
	plan, err := field.NewPlan(em.PriorData(s.design, layout.Terms), layout.Terms, len(layout.States))
	if err != nil {
		return err
	}
	s.prior = plan.New()
	return nil
}

// Close ends the sessions.
func (s *Simulator) Close() {
	for _, session := range s.Sessions {
		if session != nil {
			session.Close()
		}
	}
}

// Networks returns a function that draws from the prior, normalised over the model's
// states. A predictor needs one or more draws of its node values.
func (s *Simulator) Networks(ctx context.Context, theta sdk.Values, draws []latent.Draw) (func(*rand.Rand) []sdk.Tie, error) {
	session := s.Sessions[em.Network]
	point, err := session.Weigh(ctx, theta)
	if err != nil {
		return nil, err
	}
	if s.Latent != nil {
		prior := s.Latent.NewPosterior(point.Weights, draws)
		return prior.Sample, cmp.Or(CheckSize(prior.Ties(ctx)), ctx.Err())
	}
	s.prior.Set(point.Weights)
	if _, err := s.prior.Expect(ctx, sdk.NewTables(session.Layout.Terms, s.design, len(session.Layout.States))); err != nil {
		return nil, err
	}
	if err := CheckSize(s.prior.ExpectedTies()); err != nil {
		return nil, err
	}
	return s.prior.NewSearch().Sample, nil
}

// CheckSize refuses to draw a network with too many ties.
func CheckSize(ties float64) error {
	if ties > maxTies {
		return fmt.Errorf("the network would have %.0f million ties, and the limit is %.0f million; make it smaller or sparser", ties/1e6, maxTies/1e6)
	}
	return nil
}

// Measure observes a true network with the trials of the design.
func (s *Simulator) Measure(ctx context.Context, rng *rand.Rand, theta sdk.Values, truth []sdk.Tie) (*sdk.Data, error) {
	session := s.Sessions[em.Data]
	sightings, err := session.Measure(ctx, rng.Uint64(), theta, truth)
	if err != nil {
		return nil, err
	}
	return Record(s.design, sightings)
}
