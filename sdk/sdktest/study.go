package sdktest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/sdk"
)

// study is the model under test and its partner, bound to simulated data.
type study struct {
	scenario
	client  *sdk.Client
	problem sdk.Problem
	// planted is nil unless the model simulated the data itself.
	planted sdk.Values
	// typical is the value around which a predictor was planted.
	typical float64

	session *sdk.Session
	// terms holds the model's and then the partner's, whose table is given.
	terms []sdk.Term
	given []sdk.Table
	pairs []alike
}

func newStudy(ctx context.Context, model *sdk.Client, sc scenario, seed uint64) (*study, error) {
	s := &study{scenario: sc, client: model, problem: sc.problem(model.Description.Needs)}
	if err := s.simulate(ctx, seed); err != nil {
		return nil, err
	}
	if err := s.bind(ctx); err != nil {
		s.close()
		return nil, err
	}
	return s, nil
}

func (s *study) reference(kind sdk.Kind) *sdk.Client {
	return sdk.InProcess(partner{kind: kind, scenario: s.scenario})
}

// simulate fills in the data. The partners stand in for a model that cannot.
func (s *study) simulate(ctx context.Context, seed uint64) error {
	d := s.client.Description
	plant := func(kind sdk.Kind) (*sdk.Session, sdk.Point, error) {
		client := s.client
		if kind != d.Kind || !d.Simulates {
			client = s.reference(kind)
		}
		open := client.Open
		if kind == sdk.DataModel {
			open = client.OpenToMeasure
		}
		session, err := open(ctx, s.problem)
		if err != nil {
			return nil, sdk.Point{}, err
		}
		point, err := session.Plant(ctx, 1)
		if err != nil {
			session.Close()
		} else if client == s.client {
			s.planted = point.Theta
		}
		return session, point, err
	}
	network, prior, err := plant(sdk.NetworkModel)
	if err != nil {
		return err
	}
	defer network.Close()
	truth := drawNetwork(rand.New(rand.NewPCG(seed, 1)), s.problem.Data, network.Layout.Terms, prior.Weights)
	if p := network.Layout.Terms[0].Predictor; p != nil {
		s.typical = p.Typical
	}
	s.problem.States, s.problem.Graded = network.Layout.States, s.graded
	data, rates, err := plant(sdk.DataModel)
	if err != nil {
		return err
	}
	defer data.Close()
	sightings, err := data.Measure(ctx, seed, rates.Theta, truth)
	if err != nil {
		return err
	}
	if s.problem.Data, err = observe(s.problem.Data, sightings); err != nil {
		return err
	}
	if d.Kind == sdk.NetworkModel {
		s.problem.States, s.problem.Graded = nil, false
	}
	if s.problem.Unbounded && d.Needs.Trials {
		return errors.New("it simulated more sightings than trials, though its description asks for counts out of trials")
	}
	return s.problem.Validate()
}

func (s *study) bind(ctx context.Context) (err error) {
	if s.session, err = s.client.Open(ctx, s.problem); err != nil {
		return err
	}
	if s.planted != nil && !slices.EqualFunc(s.session.Layout.Parameters, s.planted, func(p sdk.Parameter, v []float64) bool { return p.Len(s.Nodes) == len(v) }) {
		return errSizes
	}
	kind, problem := sdk.NetworkModel, s.problem
	if s.client.Description.Kind == kind {
		kind, problem.States, problem.Graded = sdk.DataModel, s.session.Layout.States, s.graded
	}
	other, err := s.reference(kind).Open(ctx, problem)
	if err != nil {
		return err
	}
	defer other.Close()
	point, err := other.Start(ctx, 0)
	s.terms, s.given = slices.Concat(s.session.Layout.Terms, other.Layout.Terms), point.Weights
	if p := s.terms[0].Predictor; p != nil && s.planted != nil {
		planted := *p
		planted.Typical, s.terms[0].Predictor = s.typical, &planted
	}
	s.pairs = gather(s.problem.Data, s.terms)
	return err
}

func (s *study) close() {
	if s.session != nil {
		s.session.Close()
	}
}

// state is a point of the model, with the E-step there.
type state struct {
	sdk.Point
	counts    []sdk.Table
	objective float64
}

// at takes what a call of the session returned.
func (s *study) at(point sdk.Point, err error) (state, error) {
	if err != nil {
		return state{}, err
	}
	counts := sdk.NewTables(s.terms, s.problem.Data, len(s.session.Layout.States))
	total := expect(s.pairs, slices.Concat(point.Weights, s.given), counts)
	return state{point, counts[:len(point.Weights)], total + point.Remainder + point.LogPrior}, nil
}

// climb makes up to that many steps of plain EM, and stops early when one gains
// less than enough. A step that lowers the objective is an error.
func (s *study) climb(ctx context.Context, from state, steps int, enough float64) (end state, taken int, err error) {
	if math.IsInf(from.objective, 0) {
		return from, 0, fmt.Errorf("the data are impossible at %s; keep the rates of a start away from 0 and 1", s.words(from.Theta))
	}
	if p := s.terms[0].Predictor; p != nil {
		if err := checkPrior(p, from.Weights[0]); err != nil {
			return from, 0, err
		}
	}
	for gain := math.Inf(1); taken < steps && gain >= enough; taken++ {
		next, err := s.at(s.session.Update(ctx, from.Theta, from.counts))
		if err != nil {
			return from, taken, err
		}
		if gain = next.objective - from.objective; !(gain >= -1e-9*(100+math.Abs(from.objective))) {
			return from, taken, fmt.Errorf("the objective fell from %.10g to %.10g in a step from %s to %s; Update does not maximise what Weigh computes",
				from.objective, next.objective, s.words(from.Theta), s.words(next.Theta))
		}
		from = next
	}
	return from, taken, nil
}

// words lists the first few values, for a message.
func (s *study) words(theta sdk.Values) string {
	var all []string
	for p, parameter := range s.session.Layout.Parameters {
		for i, value := range theta[p] {
			if parameter.Index != sdk.PerNode && len(all) < 6 {
				all = append(all, fmt.Sprintf("%s=%.4g", parameter.Key(i), value))
			}
		}
	}
	return fmt.Sprint(all)
}

var errSizes = errors.New("its number of values depends on what was seen, so those that it plants cannot be compared with a fit")

func sameSizes(a, b sdk.Values) bool {
	return slices.EqualFunc(a, b, func(x, y []float64) bool { return len(x) == len(y) })
}

func clone(theta sdk.Values) sdk.Values {
	theta = slices.Clone(theta)
	for p := range theta {
		theta[p] = slices.Clone(theta[p])
	}
	return theta
}
