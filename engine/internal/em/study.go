// Package em is the expectation-maximisation loop. It joins two models' sessions
// to a field, climbs from a start to an optimum, and searches over many starts.
package em

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"edgewise/engine/internal/field"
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

	problems [2]sdk.Problem
	// plan is that of the posterior, and priorPlan that of the network model alone.
	plan, priorPlan *field.Plan

	mutex     sync.Mutex
	idle, all []*Runner
}

// Open binds the models. The problem's options and fixed values may be either's.
func Open(ctx context.Context, network, data *sdk.Client, problem sdk.Problem) (*Study, error) {
	s := &Study{Clients: [2]*sdk.Client{network, data}, Data: problem.Data}
	var err error
	if s.problems, err = Split(s.Clients, problem); err != nil {
		return nil, err
	}
	r := &Runner{Study: s}
	s.idle, s.all = []*Runner{r}, []*Runner{r}
	if err := s.open(ctx, r); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Study) open(ctx context.Context, r *Runner) (err error) {
	if r.Sessions[Network], err = s.Clients[Network].Open(ctx, s.problems[Network]); err != nil {
		return err
	}
	states := r.Sessions[Network].Layout.States
	if reason := Mismatch(s.Clients[Network].Description, s.Clients[Data].Description, states); reason != "" {
		return &sdk.Refusal{Model: s.Clients[Data].Description.Name, Reason: reason}
	}
	s.problems[Data].States = states
	if r.Sessions[Data], err = s.Clients[Data].Open(ctx, s.problems[Data]); err != nil {
		return err
	}
	s.Layouts = [2]sdk.Layout{r.Sessions[Network].Layout, r.Sessions[Data].Layout}
	if err := CheckFixed(s.Layouts, s.problems[Network].Fixed); err != nil {
		return err
	}
	terms := s.Layouts[Network].Terms
	s.Terms = slices.Concat(terms, s.Layouts[Data].Terms)
	if s.plan, err = field.NewPlan(s.Data, s.Terms, len(states)); err != nil {
		return err
	}
	r.Field = s.plan.New()
	s.priorPlan, err = field.NewPlan(PriorData(s.Data, terms), terms, len(states))
	return err
}

// PriorData drops the measurements, unless the network model's terms look at them.
func PriorData(d *sdk.Data, terms []sdk.Term) *sdk.Data {
	if slices.ContainsFunc(terms, func(t sdk.Term) bool { return t.By == sdk.ByRecord || len(t.Listed) > 0 }) {
		return d
	}
	return &sdk.Data{Shape: d.Shape}
}

// States returns the states that a pair can be in.
func (s *Study) States() []sdk.State { return s.Layouts[Network].States }

// PerNode reports whether the cost of an iteration grows with the network.
func (s *Study) PerNode() bool { return s.plan.HasEnds() || s.Terms[0].Communities > 0 }

// Borrow returns a runner that nobody else is using, until it is given back.
func (s *Study) Borrow(ctx context.Context) (r *Runner, giveBack func(), err error) {
	s.mutex.Lock()
	if last := len(s.idle) - 1; last >= 0 {
		r, s.idle = s.idle[last], s.idle[:last]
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

// Split gives each model the options that it declares.
func Split(clients [2]*sdk.Client, problem sdk.Problem) (problems [2]sdk.Problem, err error) {
	var known []string
	for m, client := range clients {
		problems[m] = problem
		problems[m].Options = sdk.Options{}
		for _, option := range client.Description.Options {
			known = append(known, option.Name)
			if value, ok := problem.Options[option.Name]; ok {
				problems[m].Options[option.Name] = value
			}
		}
	}
	problems[Data].Communities = 0
	for _, name := range slices.Sorted(maps.Keys(problem.Options)) {
		if !slices.Contains(known, name) {
			return problems, fmt.Errorf("neither %s nor %s has an option %q; %s", clients[Network].Description.Name, clients[Data].Description.Name, name, choices(known))
		}
	}
	return problems, nil
}

// CheckFixed makes sure that every fixed value names a parameter.
func CheckFixed(layouts [2]sdk.Layout, fixed map[string]float64) error {
	var known []string
	for _, p := range slices.Concat(layouts[Network].Parameters, layouts[Data].Parameters) {
		known = append(known, p.Name)
		for i := range p.Labels {
			known = append(known, p.Key(i))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(fixed)) {
		if !slices.Contains(known, name) {
			return errors.New("there is no parameter " + name + " to fix; " + choices(known))
		}
	}
	return nil
}

func choices(names []string) string {
	const most = 20
	switch {
	case len(names) == 0:
		return "they have none"
	case len(names) > most:
		names = append(names[:most:most], "…")
	}
	return "there are " + strings.Join(names, ", ")
}

// Mismatch says why a data model cannot take a network model's states, if so.
func Mismatch(network, data sdk.Description, states []sdk.State) string {
	if most := data.Needs.MaxStates; most > 0 && len(states) > most {
		return fmt.Sprintf("%s tells only %d states of a pair apart, and %s has %d; choose a network model with fewer", data.Name, most, network.Name, len(states))
	}
	if data.Needs.Unsigned && slices.ContainsFunc(states, func(s sdk.State) bool { return s.Value < 0 }) {
		return fmt.Sprintf("%s has negative ties, which %s cannot tell from positive ones; choose a data model for answers of several kinds", network.Name, data.Name)
	}
	return ""
}
