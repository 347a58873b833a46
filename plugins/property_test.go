package plugins_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"edgewise/engine"
	"edgewise/plugins"
	"edgewise/sdk"
)

func TestDescriptionsAreValid(t *testing.T) {
	for _, model := range plugins.All() {
		if err := model.Describe().Validate(); err != nil {
			t.Errorf("%s: %v", model.Describe().Name, err)
		}
	}
}

// The engine would stop a start whose plain step fell, and undoes a leap that does.
func TestNoStepLowersTheObjective(t *testing.T) {
	eachPairing(t, 24, func(t *testing.T, s engine.Study, seed uint64) {
		s, _ = simulated(t, s, seed)
		for _, s.Problem.Pooled = range []bool{false, true} {
			result := fit(t, s, engine.Settings{Seed: seed, Restarts: 1, MaxIterations: 25, Tolerance: 1e-15})
			if result.Stop == engine.ObjectiveFell {
				t.Fatalf("pooled %v: the objective fell after %d iterations", s.Problem.Pooled, result.Iterations)
			}
			if hasPredictor(s) {
				continue // Its trace is of rounds, each at new node values. Only the steps within a round must rise.
			}
			for i, trace := 1, result.Traces[0]; i < len(trace); i++ {
				if !(trace[i] >= trace[i-1]-1e-10*(1+math.Abs(trace[i]))) {
					t.Fatalf("pooled %v: iteration %d went from %.15g to %.15g", s.Problem.Pooled, i, trace[i-1], trace[i])
				}
			}
		}
	})
}

func TestOneSeedGivesOneResult(t *testing.T) {
	eachPairing(t, 12, func(t *testing.T, s engine.Study, seed uint64) {
		first, _ := simulated(t, s, seed)
		second, _ := simulated(t, s, seed)
		settings := engine.Settings{Seed: seed, Restarts: 3, MaxIterations: 6}
		a, b := fit(t, first, settings), fit(t, second, settings)
		if !reflect.DeepEqual(a.Traces, b.Traces) || !slices.Equal(a.Posterior.Listed(), b.Posterior.Listed()) {
			t.Errorf("two runs differ: %v and %v", a.Traces, b.Traces)
		}
	})
}

func TestPlantedParametersAreRecovered(t *testing.T) {
	cases := []struct {
		network, data string
		shape         sdk.Shape
		options       sdk.Options
	}{
		{"random-graph", "independent", sdk.Shape{Nodes: 1500}, nil},
		{"random-graph", "reports", sdk.Shape{Nodes: 1500}, nil},
		{"random-graph", "visits", sdk.Shape{Nodes: 130, FirstSide: 60}, nil},
		{"poisson", "independent", sdk.Shape{Nodes: 1500, FirstSide: 500}, nil},
		{"configuration", "multimodal", sdk.Shape{Nodes: 1500, Directed: true}, nil},
		{"block", "counts", sdk.Shape{Nodes: 4000, Directed: true}, nil},
		{"dc-block", "independent", sdk.Shape{Nodes: 4000, FirstSide: 1500}, nil},
		{"edge-types", "independent", sdk.Shape{Nodes: 3000}, nil},
		{"edge-types", "multimodal", sdk.Shape{Nodes: 3000, Directed: true}, nil},
		{"edge-types", "counts", sdk.Shape{Nodes: 2000}, sdk.Options{"types": "4"}},
		{"edge-types", "typed", sdk.Shape{Nodes: 6000}, nil},
		{"signed", "typed", sdk.Shape{Nodes: 6000, Directed: true}, nil},
	}
	for _, c := range cases {
		t.Run(c.network+"/"+c.data, func(t *testing.T) {
			t.Parallel()
			s, truth := simulated(t, study(c.network, c.data, design(c.shape, client(c.data).Description.Needs, 4, true), c.options), 5)
			got := values(fit(t, s, engine.Settings{Restarts: 3, Tolerance: 1e-6}).Estimates)
			for _, p := range truth.Parameters {
				for i, want := range p.Values {
					if p.Index != sdk.PerNode {
						near(t, p.Key(i), got[p.Key(i)], want, 0.15*want)
					}
				}
			}
		})
	}
}

// With one trial in four seen per edge, double and triple ties stand apart.
func TestMultiplicitiesAreRecovered(t *testing.T) {
	s := study("poisson", "independent", design(sdk.Shape{Nodes: 150}, sdk.Needs{}, 15, false), sdk.Options{"max-multiplicity": "3"})
	want := map[string]float64{"omega": 0.4, "beta": 0.01, "alpha[1]": 0.25, "alpha[2]": 0.55, "alpha[3]": 0.85}
	s.Problem.Fixed = want
	s, _ = simulated(t, s, 1)
	s.Problem.Fixed = nil
	got := values(fit(t, s, engine.Settings{Restarts: 3}).Estimates)
	for key, value := range want {
		near(t, key, got[key], value, 0.06*value)
	}
}
