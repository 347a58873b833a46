// Package em is the expectation-maximisation loop. It joins two models' sessions
// to a field, climbs from a start to an optimum, and searches over many starts.
package em

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"edgewise/engine/internal/field"
	"edgewise/engine/internal/latent"
	"edgewise/sdk"
)

// The positions of the two models in every array of two.
const (
	Network = 0
	Data    = 1
)

// Study is a network model and a data model, bound to one set of data.
type Study struct {
	Clients [2]*sdk.Client
	Layouts [2]sdk.Layout
	Data    *sdk.Data
	// Terms holds the network model's and then the data model's.
	Terms []sdk.Term
	// Latent is nil unless the network model has a predictor. The study then has no plans.
	Latent *latent.Model

	problems [2]sdk.Problem
	// plan is that of the posterior, and priorPlan that of the network model alone.
	plan, priorPlan *field.Plan

	mutex     sync.Mutex
	idle, all []*Runner
}

// Open binds the models. The problem's options and fixed values may be either's.
func Open(ctx context.Context, network, data *sdk.Client, problem sdk.Problem) (*Study, error) {
	s := &Study{Clients: [2]*sdk.Client{network, data}, Data: problem.Data}
	r := &Runner{Study: s}
	s.idle, s.all = []*Runner{r}, []*Runner{r}
	if err := s.open(ctx, r, problem); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Study) open(ctx context.Context, r *Runner, problem sdk.Problem) (err error) {
	if r.Sessions, s.problems, err = Bind(ctx, s.Clients, problem, s.Clients[Data].Open); err != nil {
		return err
	}
	s.Layouts = [2]sdk.Layout{r.Sessions[Network].Layout, r.Sessions[Data].Layout}
	states := s.States()
	terms := s.Layouts[Network].Terms
	s.Terms = slices.Concat(terms, s.Layouts[Data].Terms)
	if predictor := terms[0].Predictor; predictor != nil {
		if s.Latent, err = latent.New(s.Data, *predictor, Covariates(s.Clients[Network], problem), s.Terms[1:], len(states)); err == nil {
			r.LatentField = s.Latent.NewField()
		}
		return err
	}
	if s.plan, err = field.NewPlan(s.Data, s.Terms, len(states)); err != nil {
		return err
	}
	r.Field = s.plan.New()
	s.priorPlan, err = field.NewPlan(PriorData(s.Data, terms), terms, len(states))
	return err
}

// Covariates returns those of a problem whose effects the engine estimates under a network model.
func Covariates(network *sdk.Client, problem sdk.Problem) []sdk.Covariate {
	if !network.Description.Effects {
		return nil
	}
	return problem.Covariates
}

// PriorData drops the measurements, unless the network model's terms look at them.
func PriorData(d *sdk.Data, terms []sdk.Term) *sdk.Data {
	if slices.ContainsFunc(terms, func(t sdk.Term) bool { return t.By == sdk.ByRecord || len(t.Listed) > 0 }) {
		return d
	}
	return &sdk.Data{Shape: d.Shape}
}

// NewFields returns a field of all terms, and one of the network model's alone.
func (s *Study) NewFields() (posterior, prior *field.Field) { return s.plan.New(), s.priorPlan.New() }

// States returns the states that a pair can be in.
func (s *Study) States() []sdk.State { return s.Layouts[Network].States }

// PerNode reports whether the cost of an iteration grows with the network.
func (s *Study) PerNode() bool {
	return s.Latent != nil || s.plan.HasEnds() || s.plan.Dyadic() || s.Terms[0].Communities > 0
}

// HasNodeValues reports whether a model has a parameter for each node.
func (s *Study) HasNodeValues(model int) bool {
	return slices.ContainsFunc(s.Layouts[model].Parameters, func(p sdk.Parameter) bool { return p.Index == sdk.PerNode })
}

// Cost estimates the work of one iteration from the size of the problem. Its unit
// is the work for one listed pair, some tens of nanoseconds.
func (s *Study) Cost() float64 {
	if s.Latent != nil {
		return s.Latent.Cost()
	}
	cost := float64(len(s.Data.Records))
	if s.PerNode() {
		cost += float64(len(s.Data.Pairs) + 4*s.Data.Nodes)
	}
	if s.plan.Dyadic() { // Each node is interpolated in two dimensions.
		cost *= 4
	}
	if s.PerNode() && len(s.States()) > 2 || slices.ContainsFunc(s.Terms, func(t sdk.Term) bool { return t.By == sdk.ByPair }) {
		return max(cost, s.Data.PairCount())
	}
	return cost
}

// Borrow returns a runner that nobody else is using, until it is given back. A study with a predictor has only one.
func (s *Study) Borrow(ctx context.Context) (r *Runner, giveBack func(), err error) {
	s.mutex.Lock()
	if last := len(s.idle) - 1; last >= 0 {
		r, s.idle = s.idle[last], s.idle[:last]
	} else if s.Latent != nil {
		s.mutex.Unlock()
		return nil, func() {}, &sdk.Refusal{Model: s.Clients[Network].Description.Name, Reason: "a predictor is sampled in one chain, so it cannot take several starts or infer communities"}
	} else {
		r = &Runner{Study: s, Field: s.plan.New()}
		s.all = append(s.all, r)
	}
	s.mutex.Unlock()
	err = both(func(m int) (err error) {
		if r.Sessions[m] == nil {
			r.Sessions[m], err = s.Clients[m].Open(ctx, s.problems[m])
		}
		return err
	})
	return r, func() {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.idle = append(s.idle, r)
	}, err
}

// Close ends all sessions. No runner may be in use.
func (s *Study) Close() {
	for _, r := range s.all {
		for _, session := range r.Sessions {
			if session != nil {
				session.Close()
			}
		}
	}
}

// both does something for the two models at once.
func both(do func(model int) error) error {
	done := make(chan error, 1)
	go func() { done <- do(Data) }()
	return cmp.Or(do(Network), <-done)
}

// Measured returns how many pairs were measured at all.
func Measured(d *sdk.Data) (measured float64) {
	for r, pairs := range d.Frequencies() {
		if len(d.Records[r]) > 0 {
			measured += pairs
		}
	}
	return measured
}
