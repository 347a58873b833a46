package plugins_test

import (
	"errors"
	"math"
	"testing"

	"edgewise/engine"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

func TestEveryPairingCanBeQuestioned(t *testing.T) {
	eachPairing(t, 14, func(t *testing.T, s engine.Study, seed uint64) {
		s, _ = simulated(t, s, seed)
		s.Problem.Pooled = seed%3 > 0
		f := engine.Fitted{Study: s, Settings: engine.Settings{Seed: seed, Restarts: 1, Tolerance: 1e-6, MaxIterations: 60}}
		f.Result = fit(t, s, f.Settings)
		f.Settings.MaxIterations = 5
		again, _, err := f.Bootstrap(t.Context(), engine.Sampling{Samples: 3, Seed: seed, Names: []string{"components"}})
		estimates := f.Result.Estimates
		// A predictor's draws take the place of a bootstrap.
		if answered(t, err, !hasPredictor(s)) {
			estimates = append(again.Estimates, estimates...)
		}
		for _, e := range estimates {
			for i, ends := range e.Intervals {
				if ends[0] > e.Values[i] || ends[1] < e.Values[i] || math.IsInf(ends[1], 0) || e.Domain != sdk.Real && (ends[0] < 0 || e.Domain != sdk.Positive && ends[1] > 1) {
					t.Errorf("%s = %g has the interval %v", e.Key(i), e.Values[i], ends)
				}
			}
		}
		advice, err := f.Advise(t.Context())
		// No trial settles a strength. Drawn results may miss the expectation a little.
		if answered(t, err, !s.Network.Description.Graded) && !(advice.Bits[1] >= 0 && advice.Bits[1] <= 1.1*advice.Bits[0]+0.1) {
			t.Errorf("a round takes the doubt from %g to %g bits", advice.Bits[0], advice.Bits[1])
		}
		// The rest is slow, and hardly depends on the pairing.
		if seed%4 > 0 {
			return
		}
		features, err := f.Check(t.Context(), 50, nil)
		if err != nil {
			t.Fatal(err)
		}
		if pairs := features[0]; math.Abs(floats.Sum(pairs.Predicted)-floats.Sum(pairs.Observed)) > 1e-6 {
			t.Errorf("%v pairs were seen, and %v predicted", pairs.Observed, pairs.Predicted)
		}
		score, err := f.HoldOut(t.Context(), nil)
		if err != nil {
			t.Fatal(err)
		}
		if sum := floats.Sum(score.Folds); math.IsNaN(sum) || math.IsInf(sum, 0) || sum > 0 {
			t.Errorf("the held-out log-likelihood is %g", sum)
		}
	})
}

// answered ends the test unless a question was answered where it should be, and refused elsewhere.
func answered(t *testing.T, err error, should bool) bool {
	t.Helper()
	if _, refused := errors.AsType[*sdk.Refusal](err); should && err != nil || !should && !refused {
		t.Fatalf("it should answer: %v; its error is %v", should, err)
	}
	return should
}
