package plugins_test

import (
	"fmt"
	"math"
	"testing"

	"edgewise/engine"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

func hidden(s engine.Study, communities int) engine.Study {
	s.Problem.Groups, s.Problem.Group, s.Problem.Fixed, s.Problem.Communities, s.Problem.Pooled = nil, nil, nil, communities, true
	return s
}

func TestPlantedCommunitiesAreFound(t *testing.T) {
	apart := map[string]float64{"omega": 0.004, "omega[x,y]": 0.09}
	for _, c := range []struct {
		network, data string
		shape         sdk.Shape
		fixed         map[string]float64
		options       sdk.Options
	}{
		{"dc-block", "independent", sdk.Shape{Nodes: 200}, nil, nil},
		{"dc-block", "independent", sdk.Shape{Nodes: 200}, apart, nil},
		{"dc-block", "reporter", sdk.Shape{Nodes: 200}, nil, nil},
		{"dc-block", "counts", sdk.Shape{Nodes: 200, FirstSide: 80}, nil, nil},
		{"block", "multimodal", sdk.Shape{Nodes: 200, Directed: true}, nil, nil},
		{"block", "counts", sdk.Shape{Nodes: 60}, nil, sdk.Options{"max-multiplicity": "2"}},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			t.Parallel()
			s := study(c.network, c.data, design(c.shape, client(c.data).Description.Needs, 2, true), c.options)
			s.Problem.Fixed = c.fixed
			s, truth := simulated(t, s, 2)
			result := fit(t, hidden(s, engine.AutoCommunities), engine.Settings{Restarts: 2, BestOnly: true})
			if len(result.Communities) != 2 || result.Stop != engine.Converged {
				t.Fatalf("%d communities; the fit ended as %s", len(result.Communities), result.Stop)
			}
			same := 0.0
			for node, community := range result.Community {
				if community == s.Problem.Group[node] {
					same++
				}
				near(t, "a node's memberships", result.Membership[0][node]+result.Membership[1][node], 1, 1e-9)
			}
			near(t, "agreement with the planted groups", math.Abs(2*same/float64(c.shape.Nodes)-1), 1, 0.2)
			if floats.Sum(result.Membership[0]) < floats.Sum(result.Membership[1])-0.5 {
				t.Error("the first community is not the largest")
			}
			moments, err := result.Posterior.Degrees(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			near(t, "ties in the stored posterior", moments[0].Mean[0], result.Optima[0].Ties, 0.005*result.Optima[0].Ties)

			averaged := fit(t, hidden(s, 2), engine.Settings{Restarts: 2})
			if moments, err = averaged.Degrees(t.Context()); err != nil || len(averaged.Snapshot().Mixed) == 0 {
				t.Fatal("the fit is not averaged:", err)
			}
			// Three standard errors are three quarters of an interval's width.
			near(t, "ties on average", moments[0].Mean[0], float64(len(truth.Truth)), 0.75*(moments[0].Interval[1]-moments[0].Interval[0]))
		})
	}
}

func TestNoCommunitiesAreFoundWhereThereAreNone(t *testing.T) {
	for seed := range uint64(4) {
		planted, fitted := []string{"configuration", "random-graph"}[seed%2], []string{"dc-block", "block"}[seed%2]
		s, _ := simulated(t, study(planted, "independent", design(sdk.Shape{Nodes: 200}, sdk.Needs{}, 2, false), nil), seed)
		s.Network = client(fitted)
		if result := fit(t, hidden(s, engine.AutoCommunities), engine.Settings{Restarts: 2}); len(result.Communities) != 1 {
			t.Errorf("%d communities in a network from %s", len(result.Communities), planted)
		}
	}
}

func TestCommunitiesWorkWithEveryDataModelOnTinyData(t *testing.T) {
	eachPairing(t, 8, func(t *testing.T, s engine.Study, seed uint64) {
		if !s.Network.Description.Infers || len(s.Problem.UndirectedModes) > 0 {
			return
		}
		s, _ = simulated(t, s, seed)
		result := fit(t, hidden(s, 3), engine.Settings{Seed: seed, Restarts: 2, MaxIterations: 30})
		if math.IsNaN(result.LogLikelihood + floats.Sum(result.Posterior.Listed()) + floats.Sum(result.Membership[2])) {
			t.Errorf("NaN in the result: log-likelihood %g", result.LogLikelihood)
		}
	})
}
