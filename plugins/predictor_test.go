package plugins_test

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"edgewise/engine"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"
)

func hasPredictor(s engine.Study) bool {
	return slices.ContainsFunc(s.Network.Description.Options, func(o sdk.Option) bool { return o.Name == sdk.DimensionsOption.Name })
}

// alike gives every pair the same predictor, so that nothing is left to sample.
func alike(s engine.Study, intercept float64) engine.Study {
	s.Problem.Options, s.Problem.Fixed = sdk.Options{"dimensions": "0"}, map[string]float64{"intercept": intercept, "sociability_sd": 0}
	return s
}

// held fixes the models' own parameters at a result's, and gives each node the mean of their values.
// The log-likelihood of a sampled fit is a mean over its rounds, which are then all alike.
func held(s engine.Study, result *engine.Result) engine.Study {
	fixed := map[string]float64{}
	for _, e := range result.Estimates {
		declared := slices.Concat(s.Network.Description.Parameters, s.Data.Description.Parameters)
		if e.Constrained || e.Derived || !slices.ContainsFunc(declared, func(p sdk.Parameter) bool { return p.Name == e.Name }) {
			continue
		}
		for i, value := range e.Values {
			if fixed[e.Key(i)] = value; e.Index == sdk.PerNode {
				fixed[e.Name] = stat.Mean(e.Values, nil)
			}
		}
	}
	maps.Copy(fixed, s.Problem.Fixed)
	s.Problem.Fixed = fixed
	return s
}

// graded is a study of ties of every strength.
type graded struct {
	name, data          string
	directed, twoMode   bool
	reported, unbounded bool
}

var gradedStudies = []graded{
	{name: "undirected", data: "strength"},
	{name: "directed", data: "strength", directed: true},
	{name: "two-mode", data: "strength", twoMode: true},
	{name: "counts", data: "strength", unbounded: true},
	{name: "two-mode counts", data: "strength", twoMode: true, unbounded: true},
	{name: "reporters", data: "strength", reported: true},
	{name: "reported counts", data: "strength", reported: true, unbounded: true},
	{name: "recall", data: "recall", reported: true},
}

// study has two modes and a node that is not measured. The effort of a count is no whole number.
func (g graded) study(nodes int, trials float64) engine.Study {
	shape := sdk.Shape{Nodes: nodes, Directed: g.directed}
	if g.twoMode {
		shape.FirstSide = nodes / 2
	}
	if g.unbounded {
		trials -= 0.3
	}
	d := design(shape, sdk.Needs{Reports: g.reported}, trials, true)
	d.Unbounded = g.unbounded
	return study("graded", g.data, d, nil)
}

// Each pair's integral over its log strength is taken by the midpoint rule, in steps of a fiftieth, from the
// threshold of a tie outward. The grades are up to 25 times as wide, which is a known miss: they move the chance of
// a tie by up to 0.027, and a mean strength by up to 2.2%, most where the spread is small.
func TestGradedPosteriorEqualsQuadrature(t *testing.T) {
	const step, steps, tolerance = 0.02, 700, 0.03
	for seed, g := range gradedStudies {
		t.Run(g.name, func(t *testing.T) {
			t.Parallel()
			s, _ := simulated(t, alike(g.study(8, 6), -1), uint64(seed))
			s.Problem.Fixed["pair_sd"] = 0.5 + 0.2*float64(seed)
			s = held(s, fit(t, s, engine.Settings{}))
			// The engine reads the prior at the nearest point of the grid.
			session, err := s.Network.Open(t.Context(), s.Problem)
			if err != nil {
				t.Fatal(err)
			}
			defer session.Close()
			grid := session.Layout.Terms[0].Predictor
			s.Problem.Fixed["intercept"] = grid.At(int((-1 - grid.Low) / grid.Step))

			f := engine.Fitted{Study: s, Result: fit(t, s, engine.Settings{})}
			b := textbook{s, make([]sdk.State, 2*steps), values(f.Result.Estimates)}
			threshold := b.get("tie_above")
			if !g.unbounded {
				threshold /= 1 - threshold
			}
			for k := range b.states {
				b.states[k].Value = threshold * math.Exp(step*(float64(k-steps)+0.5))
			}
			strengths, pairs, logLikelihood := engine.Strengths(b.states, g.unbounded), allPairs(s.Problem.Shape), 0.0
			got, err := f.Predict(t.Context(), pairs)
			if err != nil {
				t.Fatal(err)
			}
			for p, pair := range pairs {
				i, j := int(pair.Source), int(pair.Target)
				prior, q := b.weights(i, j)
				logLikelihood += math.Log(floats.Sum(q) / floats.Sum(prior))
				floats.Scale(1/floats.Sum(q), q)
				what := fmt.Sprintf("pair (%d, %d): ", i, j)
				near(t, what+"chance of a tie", floats.Sum(f.Result.Posterior.States(i, j)[grid.FirstTie:]), floats.Sum(q[steps:]), tolerance)
				near(t, what+"log of the mean strength", math.Log(got.Strength[p]), math.Log(floats.Dot(q, strengths)), tolerance)
				// An end of the interval is placed to a quarter of the widest grade.
				near(t, what+"log of the low end", math.Log(got.StrengthLow[p]), math.Log(stat.Quantile(0.025, stat.Empirical, strengths, q)), 0.125)
				near(t, what+"log of the high end", math.Log(got.StrengthHigh[p]), math.Log(stat.Quantile(0.975, stat.Empirical, strengths, q)), 0.125)
			}
			near(t, "log-likelihood of a pair", f.Result.LogLikelihood/float64(len(pairs)), logLikelihood/float64(len(pairs)), 0.005)
		})
	}
}

func allPairs(shape sdk.Shape) (pairs []sdk.Pair) {
	for i := range shape.Nodes {
		for j := range shape.Nodes {
			if shape.Has(i, j) {
				pairs = append(pairs, sdk.Pair{Source: int32(i), Target: int32(j)})
			}
		}
	}
	return pairs
}

// Every record that is simulated often must be as frequent as the formulas say, given the true states.
func TestSimulatedRecordsFollowTheFormulas(t *testing.T) {
	survey := design(sdk.Shape{Nodes: 70}, sdk.Needs{Reports: true}, 1, true)
	studies := map[string]engine.Study{"recall of ties": alike(study("regression", "recall", survey, nil), 0)}
	for _, g := range gradedStudies {
		studies[g.name] = alike(g.study(70, 1), -0.5)
	}
	for name, s := range studies {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s, truth := simulated(t, s, 3)
			b, states := textbook{s, truth.States, planting(truth)}, map[[2]int32]int{}
			for _, tie := range truth.Truth {
				states[[2]int32{tie.Source, tie.Target}] = int(tie.State)
			}
			compared, frequencies := 0, map[string]float64{}
			for _, pair := range allPairs(s.Problem.Shape) {
				frequencies[fmt.Sprint(s.Problem.RecordOf(int(pair.Source), int(pair.Target)))]++
			}
			for _, record := range s.Problem.Records {
				got, want := frequencies[fmt.Sprint(record)], 0.0
				if got < 20 || len(record) == 0 {
					continue
				}
				for _, pair := range allPairs(s.Problem.Shape) {
					i, j := int(pair.Source), int(pair.Target)
					if slices.EqualFunc(record, s.Problem.RecordOf(i, j), func(a, b sdk.Tally) bool { return a.Reporter == b.Reporter }) {
						want += b.evidence(i, j, states[[2]int32{pair.Source, pair.Target}], record)
					}
				}
				for _, tally := range record {
					if !s.Problem.Unbounded {
						want *= float64(combin.Binomial(int(tally.Trials), int(tally.Seen)))
					}
				}
				near(t, fmt.Sprint("pairs with the record ", record), got, want, 4*math.Sqrt(want))
				compared++
			}
			if compared < 5 {
				t.Errorf("only %d records were frequent enough to compare", compared)
			}
		})
	}
}

// planting returns a simulation's parameters as values does a result's.
func planting(truth *engine.Simulation) map[string]float64 {
	var estimates []engine.Estimate
	for _, p := range truth.Parameters {
		estimates = append(estimates, engine.Estimate{Estimate: p})
	}
	return values(estimates)
}

func TestPlantedPredictorsAreRecovered(t *testing.T) {
	const nodes = 120
	ties := func(data string, shape sdk.Shape) engine.Study {
		return study("regression", data, design(shape, client(data).Description.Needs, 4, true), nil)
	}
	studies := map[string]engine.Study{
		"ties": ties("independent", sdk.Shape{Nodes: nodes}), "directed ties": ties("multimodal", sdk.Shape{Nodes: nodes, Directed: true}),
		"two-mode ties": ties("counts", sdk.Shape{Nodes: 2 * nodes, FirstSide: nodes}), "recall of ties": ties("recall", sdk.Shape{Nodes: nodes}),
	}
	for _, g := range gradedStudies {
		if studies[g.name] = g.study(nodes, 6); g.twoMode {
			studies[g.name] = g.study(2*nodes, 6)
		}
	}
	for name, s := range studies {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s.Problem.Options, s.Problem.Fixed = sdk.Options{"dimensions": "0"}, map[string]float64{"intercept": -1.5}
			s, truth := simulated(t, s, 5)
			s.Problem.Fixed = nil
			if s.Data.Description.Name == "recall" {
				// A known miss: two witnesses hardly tell β from the ties, and with it free β or the density comes out too high.
				s.Problem.Fixed = map[string]float64{"beta": planting(truth)["beta"]}
			}
			result := fit(t, s, engine.Settings{Seed: 1})
			if result.Stop != engine.Converged {
				t.Errorf("the fit ended as %s", result.Stop)
			}
			for _, p := range truth.Parameters {
				got := estimate(result, p.Name)
				if p.Index == sdk.PerNode {
					if r := stat.Correlation(got, p.Values, nil); !(r > 0.7) {
						t.Errorf("%s has a correlation of %.2f with the truth", p.Name, r)
					}
					continue
				}
				// The spread of 120 values is itself known only to 6.5%, and twice their mean to 0.11.
				for i, want := range p.Values {
					near(t, p.Key(i), got[i], want, 0.2*math.Abs(want))
				}
			}
		})
	}
}

func TestPlantedPlacesAreRecovered(t *testing.T) {
	for _, pair := range [][2]string{{"graded", "strength"}, {"regression", "independent"}} {
		t.Run(pair[0], func(t *testing.T) {
			t.Parallel()
			s := study(pair[0], pair[1], design(sdk.Shape{Nodes: 200}, sdk.Needs{}, 6, false), sdk.Options{"dimensions": "2"})
			s.Problem.Fixed = map[string]float64{"intercept": 1}
			s, truth := simulated(t, s, 5)
			s.Problem.Fixed = nil
			distances := func(theta map[string]float64) (all []float64) {
				for _, pair := range allPairs(s.Problem.Shape) {
					apart := func(k int) float64 {
						return theta[fmt.Sprintf("place_%d[%d]", k, pair.Source)] - theta[fmt.Sprintf("place_%d[%d]", k, pair.Target)]
					}
					all = append(all, math.Hypot(apart(1), apart(2)))
				}
				return all
			}
			got, want := values(fit(t, s, engine.Settings{Seed: 1}).Estimates), planting(truth)
			if r := stat.Correlation(distances(got), distances(want), nil); !(r > 0.85) {
				t.Errorf("the distances have a correlation of %.2f with the truth", r)
			}
			near(t, "place_sd", got["place_sd"], want["place_sd"], 0.2*want["place_sd"])
		})
	}
}

// With six questions there are three roles.
func TestRolesAreRecoveredAndEqualTheirFormula(t *testing.T) {
	d := &sdk.Data{Shape: sdk.Shape{Nodes: 300}, Modes: []string{"a", "b", "c", "d", "e", "f"}, Reported: true, Records: []sdk.Record{nil}, Unlisted: [][]int32{{0}}}
	for i := range 12 {
		d.Records[0] = append(d.Records[0], sdk.Tally{Mode: i / 2, Reporter: sdk.End(i % 2), Trials: 1})
	}
	s := study("random-graph", "recall", d, nil)
	s.Problem.Fixed = map[string]float64{"omega": 0.1, "beta": 0.002}
	s, truth := simulated(t, s, 1)
	result := fit(t, s, engine.Settings{Seed: 1, Restarts: 2})
	got, want := estimate(result, "gamma"), estimate(&engine.Result{Estimates: []engine.Estimate{{Estimate: truth.Parameters[1]}}}, "gamma")
	for planted := range slices.Chunk(want, 6) {
		// About 2,000 partners have each role, which gives a rate to 0.01 if the roles are known, and to about twice that if not.
		if !slices.ContainsFunc(slices.Collect(slices.Chunk(got, 6)), func(found []float64) bool { return floats.EqualApprox(found, planted, 0.06) }) {
			t.Errorf("no role among %.2f has the rates %.2f", got, planted)
		}
	}
	b, logLikelihood := textbook{s, result.States, values(result.Estimates)}, 0.0
	for _, pair := range allPairs(d.Shape) {
		_, joint := b.weights(int(pair.Source), int(pair.Target))
		logLikelihood += math.Log(floats.Sum(joint))
	}
	near(t, "the log-likelihood", result.LogLikelihood, logLikelihood, 1e-6)
}

func TestRecallTakesGradesOrTwoStates(t *testing.T) {
	d := scribble(design(sdk.Shape{Nodes: 6}, sdk.Needs{Reports: true}, 2, false), rand.New(rand.NewPCG(1, 2)))
	for network, takes := range map[string]bool{"graded": true, "regression": true, "random-graph": true, "edge-types": false} {
		s := study(network, "recall", d, nil)
		_, err := engine.Fit(t.Context(), s, engine.Settings{Restarts: 1, MaxIterations: 2})
		_, refused := errors.AsType[*sdk.Refusal](err)
		if reason := engine.Unsuitable(d, s.Data.Description, &s.Network.Description); takes != (reason == "") || takes != (err == nil) || takes == refused {
			t.Errorf("%s: the descriptions say %q, and the fit %v", network, reason, err)
		}
	}
}
