package sdktest

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"edgewise/sdk"
)

// smallStudy is the number of nodes where no estimate has to be accurate.
const smallStudy = 40

// checkDescription holds the description against what a fit then shows.
func checkDescription(ctx context.Context, model *sdk.Client) (string, error) {
	d := model.Description
	if err := d.Validate(); err != nil {
		return "", err
	}
	for _, o := range d.Options {
		if o.Title == "" {
			return "", fmt.Errorf("the option %s needs a title, which labels it in the window", o.Name)
		}
	}
	_, err := eachScenario(ctx, model, smallStudy, 1, func(s *study) error {
		layout := s.session.Layout
		if d.Kind == sdk.NetworkModel && !d.Graded && !slices.Equal(layout.States, d.States) {
			return fmt.Errorf("it describes the states %v, and its layout has %v", d.States, layout.States)
		}
		for _, p := range layout.Parameters {
			if p.Title == "" || !slices.ContainsFunc(d.Parameters, func(q sdk.Parameter) bool { return q.Name == p.Name }) {
				return fmt.Errorf("the parameter %s needs a title and a place in the description, from which the window explains it", p.Name)
			}
		}
		return nil
	})
	return fmt.Sprintf("complete, and true to the layout (options: %d, parameters: %d)", len(d.Options), len(d.Parameters)), err
}

// checkObjective climbs from random starts, and from the planted values: near
// the top, an M-step that is only roughly right goes down.
func checkObjective(ctx context.Context, model *sdk.Client) (string, error) {
	steps := 0
	tried, err := eachScenario(ctx, model, smallStudy, 0, func(s *study) error {
		for seed := range uint64(3) {
			from, err := s.at(s.session.Start(ctx, seed))
			if err == nil && seed == 0 && s.planted != nil {
				from, err = s.at(s.session.Weigh(ctx, clone(s.planted)))
			}
			if err != nil {
				return err
			}
			end, taken, err := s.climb(ctx, from, 25, 1e-9)
			if err != nil {
				return err
			}
			if seed > 0 && len(from.Theta) > 0 && reflect.DeepEqual(from.Theta, end.Theta) {
				return errors.New("no parameter moved from its random start; Update must set them")
			}
			if _, err := s.session.Derive(ctx, end.Theta, s.outcome(end)); err != nil {
				return err
			}
			steps += taken
		}
		return nil
	})
	return fmt.Sprintf("it never fell in %d iterations on %d kinds of study", steps, tried), err
}

// outcome is what Derive is given at a state.
func (s *study) outcome(at state) sdk.Outcome {
	outcome, d := sdk.Outcome{Counts: at.counts}, s.problem.Data
	if !s.client.Description.Needs.Pairs {
		return outcome
	}
	terms, weights := s.terms[len(at.Weights):], s.given
	if s.client.Description.Kind == sdk.NetworkModel {
		terms, weights = s.terms[:len(at.Weights)], at.Weights
	}
	q, firstTie := make([]float64, weights[0].States), 1
	if p := terms[0].Predictor; p != nil {
		firstTie = p.FirstTie
	}
	eachPair(d, terms, func(source, target int, cells []lookup) {
		if _, listed := d.Find(source, target); listed {
			posterior(weights, cells, q)
			tied := 1.0
			for _, chance := range q[:firstTie] {
				tied -= chance
			}
			outcome.Prior = append(outcome.Prior, tied)
		}
	})
	return outcome
}

// checkDeterminism repeats a simulation and a climb in a second session. That
// one first climbs from elsewhere, which shows up a model that keeps values
// from one call to the next.
func checkDeterminism(ctx context.Context, model *sdk.Client) (string, error) {
	const advice = "; draw only from the generator that is passed in, keep no values between calls, and do not sum in the order of a map"
	_, err := eachScenario(ctx, model, smallStudy, 2, func(first *study) error {
		second, err := newStudy(ctx, model, first.scenario, 1)
		if err != nil {
			return err
		}
		defer second.close()
		if !reflect.DeepEqual(first.planted, second.planted) || !reflect.DeepEqual(first.problem.Data, second.problem.Data) {
			return errors.New("one seed gave two different simulations" + advice)
		}
		a, err := first.session.Start(ctx, 7)
		if err != nil {
			return err
		}
		if b, err := second.session.Start(ctx, 7); err != nil {
			return err
		} else if !reflect.DeepEqual(a, b) {
			return errors.New("one seed gave two different starts" + advice)
		}
		for step := range uint64(5) {
			here, _ := first.at(a, nil)
			elsewhere, err := second.at(second.session.Start(ctx, 100+step))
			if err == nil {
				_, err = second.session.Update(ctx, elsewhere.Theta, elsewhere.counts)
			}
			if err != nil {
				return err
			}
			if a, err = first.session.Update(ctx, here.Theta, here.counts); err != nil {
				return err
			}
			if b, err := second.session.Update(ctx, here.Theta, here.counts); err != nil {
				return err
			} else if !reflect.DeepEqual(a, b) {
				return errors.New("the same values and counts gave two different updates" + advice)
			}
		}
		return nil
	})
	return "the same seeds and counts gave the same numbers, bit for bit", err
}
