// Package simulate draws networks from a network model, and measurements of them
// from a data model.
package simulate

import (
	"context"
	"fmt"
	"math/rand/v2"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/field"
	"edgewise/sdk"
)

// maxTies is the most ties that a simulated network may be expected to have.
const maxTies = 1e8

// Simulator is two models, bound to the design of a study: its nodes, and how
// often each pair is measured.
type Simulator struct {
	Sessions [2]*sdk.Session
	design   *sdk.Data
	prior    *field.Field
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

// Network draws a network from the prior, normalised over the model's states.
func (s *Simulator) Network(ctx context.Context, rng *rand.Rand, theta sdk.Values) ([]sdk.Tie, error) {
	session := s.Sessions[em.Network]
	point, err := session.Weigh(ctx, theta)
	if err != nil {
		return nil, err
	}
	s.prior.Set(point.Weights)
	if _, err := s.prior.Expect(ctx, sdk.NewTables(session.Layout.Terms, s.design, len(session.Layout.States))); err != nil {
		return nil, err
	}
	if ties := s.prior.ExpectedTies(); ties > maxTies {
		return nil, fmt.Errorf("the network would have %.0f million ties, and the limit is %.0f million; make it smaller or sparser", ties/1e6, maxTies/1e6)
	}
	return s.prior.NewSearch().Sample(rng), nil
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
