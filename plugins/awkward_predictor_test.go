package plugins_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"edgewise/engine"
	"edgewise/sdk"
)

// tallied has 12 nodes and so many trials of each pair. seen gives the sightings of the pairs in their order.
func tallied(trials float64, seen func(pair int) float64) *sdk.Data {
	d := &sdk.Data{Shape: sdk.Shape{Nodes: 12}, Modes: []string{"a"}, Records: []sdk.Record{{{Trials: trials}}}, Unlisted: [][]int32{{0}}}
	for i, pair := range allPairs(d.Shape) {
		if seen(i) > 0 {
			pair.Record = int32(len(d.Records))
			d.Pairs, d.Records = append(d.Pairs, pair), append(d.Records, sdk.Record{{Trials: trials, Seen: seen(i)}})
		}
	}
	return d
}

// everyThird has a third of the pairs seen in a share of the trials, and the others in another.
func everyThird(trials, some, others float64) *sdk.Data {
	return tallied(trials, func(pair int) float64 { return trials * []float64{some, others, others}[pair%3] })
}

func intervalsOf(result *engine.Result, name string) [][2]float64 {
	return result.Estimates[slices.IndexFunc(result.Estimates, func(e engine.Estimate) bool { return e.Name == name })].Intervals
}

func TestRatesOfCertainTiesKeepTheirIntervals(t *testing.T) {
	result := fit(t, study("regression", "independent", everyThird(200, 0.8, 0), nil), engine.Settings{Seed: 1})
	alpha := intervalsOf(result, "alpha")
	if alpha == nil || intervalsOf(result, "beta") == nil {
		t.Fatalf("a rate has no interval: %s", result.NoIntervals)
	}
	near(t, "the width of alpha's interval", alpha[0][1]-alpha[0][0], 2*1.96*math.Sqrt(0.8*0.2/(22*200)), 1e-3)
	if !slices.ContainsFunc(result.Warnings, func(w sdk.Warning) bool { return strings.Contains(w.Message, "beta at 0,") }) {
		t.Errorf("the warnings are %v", result.Warnings)
	}
}

// Given their sum, the Poisson counts of two modes are binomial, whatever the strengths.
func TestTheFactorsOfModesHaveBinomialIntervals(t *testing.T) {
	s := graded{data: "strength", unbounded: true}.study(20, 3)
	s, _ = simulated(t, alike(s, -1), 1)
	s.Problem.Fixed = nil
	var seen [2]float64
	for r, pairs := range s.Problem.Frequencies() {
		for _, tally := range s.Problem.Records[r] {
			seen[tally.Mode] += pairs * tally.Seen
		}
	}
	result := fit(t, s, engine.Settings{Seed: 1})
	factors := estimate(result, "factor")
	// The first factor is 2r / (1 + r) for their ratio r, whose log has the usual error.
	want, ends := 2*1.96*factors[0]*factors[1]/2*math.Sqrt(1/seen[0]+1/seen[1]), intervalsOf(result, "factor")
	for mode := range factors {
		near(t, "the width of a factor's interval", ends[mode][1]-ends[mode][0], want, 0.15*want)
	}
}

func TestADriftingInterceptIsUndetermined(t *testing.T) {
	for _, pair := range [][2]string{{"graded", "strength"}, {"regression", "independent"}} {
		for others, drifts := range map[float64]bool{1: true, 0.1: false} {
			result := fit(t, study(pair[0], pair[1], everyThird(10, max(0.8, others), others), nil), engine.Settings{Seed: 1})
			if slices.Contains(result.Undetermined, "intercept") != drifts || (intervalsOf(result, "intercept") == nil) != drifts {
				t.Errorf("%s, with most pairs seen in %g of the trials: undetermined are %v", pair[0], others, result.Undetermined)
			}
		}
	}
}

func TestAPredictorKeepsToTheLimitOfIterations(t *testing.T) {
	result := fit(t, study("graded", "strength", everyThird(10, 0.8, 0.1), nil), engine.Settings{MaxIterations: 1})
	if result.Iterations != 1 || result.Stop != engine.Limit || intervalsOf(result, "intercept") != nil {
		t.Errorf("the fit ended as %s after %d iterations, with the interval %v", result.Stop, result.Iterations, intervalsOf(result, "intercept"))
	}
}

func TestFixedValuesThatAPredictorCannotUseAreRefused(t *testing.T) {
	for _, c := range []struct {
		name  string
		value float64
	}{{"pair_sd", 0}, {"pair_sd", 20}, {"intercept", -500}, {"intercept", math.NaN()}, {"sociability_sd", -1}, {"sociability_sd", 1e200}, {"place_sd", 1}} {
		s := study("graded", "strength", everyThird(10, 0.8, 0.1), sdk.Options{"dimensions": "0"})
		s.Problem.Fixed = map[string]float64{c.name: c.value}
		if _, err := engine.Fit(t.Context(), s, engine.Settings{}); err == nil || !strings.Contains(err.Error(), c.name) {
			t.Errorf("%v: the error is %v", c, err)
		}
	}
}

func TestStatesThatLookAlikeExpectTheMeanOfTheData(t *testing.T) {
	s := study("regression", "independent", everyThird(10, 0.3, 0.3), nil)
	s.Problem.Fixed = map[string]float64{"alpha": 0.3 + 2e-16, "beta": 0.3}
	p, err := engine.Fitted{Study: s, Result: fit(t, s, engine.Settings{MaxIterations: 2})}.Predict(t.Context(), s.Problem.Pairs[:1])
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the chance of a sighting", p.Expected[0], 0.3, 1e-9)
}
