package analysis

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

var fiveTrials = world{nodes: 120, degree: 6, alpha: rates(0.4), beta: rates(0.01), trials: 5}

func (w world) with(change func(*world)) world {
	change(&w)
	return w
}

func fix(values map[string]float64) func(*result.Settings) {
	return func(s *result.Settings) { s.Fixed = values }
}

// estimate returns a global value and its interval, which is NaN if it has none.
func estimate(t *testing.T, fit *engine.Result, key string) (float64, [2]float64) {
	t.Helper()
	for _, e := range fit.Estimates {
		for i, value := range e.Values {
			if e.Key(i) == key && e.Intervals != nil {
				return value, e.Intervals[i]
			} else if e.Key(i) == key {
				return value, [2]float64{math.NaN(), math.NaN()}
			}
		}
	}
	t.Fatalf("there is no estimate %s", key)
	return 0, [2]float64{}
}

// A fit with one value held at an end of its interval should be worse by 1.92.
// That is found by fitting again, which shares nothing with the curvature.
func TestIntervalsEndWhereTheProfileLikelihoodSays(t *testing.T) {
	for _, c := range []struct {
		world
		keys []string
	}{
		{fiveTrials.with(func(w *world) { w.network, w.data = "random-graph", "independent" }), []string{"omega", "alpha", "beta"}},
		{fiveTrials.with(func(w *world) { w.network, w.data, w.unequal = "configuration", "independent", 0.7 }), []string{"omega", "alpha", "beta"}},
		{fiveTrials.with(func(w *world) {
			w.network, w.data, w.unequal, w.nodes, w.beta = "configuration", "independent", 0.7, 1500, rates(0.001)
		}), []string{"alpha"}},
		{coverageWorlds[5], []string{"omega"}},
		{choiceWorlds[4], []string{"omega[1]", "omega[2]", "rate[1]", "rate[2]"}},
		{world{network: "random-graph", data: "multimodal", nodes: 100, degree: 8, alpha: rates(0.6, 0.5, 0.4, 0.1), beta: rates(0.02, 0.01, 0.01, 0), trials: 2},
			[]string{"alpha[0]", "beta[1]", "beta[3]"}},
	} {
		p := c.plant(3)
		p.bestOnly = true
		best := p.fit(t, c.network, c.data).Result
		for _, key := range c.keys {
			value, ends := estimate(t, best, key)
			// An estimate that rests on a few events has a likelihood of no regular shape.
			tolerance := 0.3
			if ends[1] > 2.5*value {
				tolerance = 0.6
			}
			for _, end := range ends {
				if end == 0 && value < ends[1]/2 {
					continue
				}
				held := p.fit(t, c.network, c.data, fix(map[string]float64{key: end})).Result
				if fall := best.Optima[0].Objective - held.Optima[0].Objective; !(math.Abs(fall-1.92) < tolerance) {
					t.Errorf("%s × %s, %d nodes: with %s at %g, not %g, the fit is worse by %.3f", c.network, c.data, c.nodes, key, end, value, fall)
				}
			}
		}
	}
}

func TestWarningsFireWhereTheyShouldAndOnlyThere(t *testing.T) {
	trials := func(n int) world { return fiveTrials.with(func(w *world) { w.trials, w.nodes = n, 200 }) }
	modes := func(n int) world {
		return world{nodes: 200, degree: 8, alpha: rates(0.7, 0.5, 0.6)[:n], beta: rates(0.02, 0.01, 0.01)[:n], trials: 1}
	}
	unequal := func(w *world) { w.unequal = 0.6 }
	for _, c := range []struct {
		name          string
		world         world
		network, data string
		change        func(*result.Settings)
		want          string
	}{
		{"one trial", trials(1), "random-graph", "independent", nil, "not-identifiable"},
		{"one trial, with degrees", trials(1).with(unequal), "configuration", "independent", nil, "not-identifiable"},
		{"one trial, one rate fixed", trials(1), "random-graph", "independent", fix(map[string]float64{"beta": 0.01}), "not-identifiable"},
		{"one trial, both rates fixed", trials(1), "random-graph", "independent", fix(map[string]float64{"alpha": 0.4, "beta": 0.01}), ""},
		{"two trials", trials(2), "random-graph", "independent", nil, "not-identifiable"},
		{"two trials, loosely converged", trials(2), "random-graph", "independent", func(s *result.Settings) { s.Tolerance = 1e-3 }, "not-identifiable"},
		{"two trials, on a tilted ridge", trials(2), "poisson", "independent", nil, "not-identifiable"},
		{"two trials, a rate fixed", trials(2), "random-graph", "independent", fix(map[string]float64{"beta": 0.01}), ""},
		{"two reports", coverageWorlds[5], "random-graph", "reports", nil, "not-identifiable"},
		{"two reports, on a tilted ridge", coverageWorlds[5], "poisson", "reports", nil, "not-identifiable"},
		{"two modes", modes(2), "random-graph", "multimodal", nil, "not-identifiable"},
		{"three modes", modes(3), "random-graph", "multimodal", nil, ""},
		{"three trials", trials(3), "random-graph", "independent", nil, ""},
		{"three trials, three types", trials(3), "edge-types", "independent", nil, "not-identifiable"},
		{"five trials", trials(5), "random-graph", "independent", nil, ""},
		{"five trials, with degrees", trials(5).with(unequal), "configuration", "independent", nil, ""},
		{"a survey", coverageWorlds[5], "configuration", "reporter", nil, ""},
		{"a survey under flat priors", coverageWorlds[5], "configuration", "reporter", func(s *result.Settings) { s.Priors = result.Flat }, "boundary"},
		{"too few iterations", trials(5), "random-graph", "independent", func(s *result.Settings) { s.MaxIterations = 2 }, "not-converged"},
		{"no tie is ever missed", trials(4).with(func(w *world) { w.alpha, w.beta = rates(1), rates(0.001) }), "random-graph", "independent", nil, ""},
		{"the same under flat priors", trials(4).with(func(w *world) { w.alpha, w.beta = rates(1), rates(0.001) }), "random-graph", "independent", func(s *result.Settings) { s.Priors = result.Flat }, "boundary"},
		{"half of all pairs tied", trials(5).with(func(w *world) { w.nodes, w.degree = 40, 20 }), "poisson", "independent", nil, "too-dense"},
	} {
		t.Run(c.name, func(t *testing.T) {
			for seed := range uint64(3) {
				fit := c.world.plant(seed).fit(t, c.network, c.data, func(s *result.Settings) {
					if s.Seed = seed; c.change != nil {
						c.change(s)
					}
				}).Result
				if got := codes(fit.Warnings); c.want == "" && len(got) > 0 || c.want != "" && !slices.Contains(got, c.want) {
					t.Errorf("seed %d: the warnings are %v, want %q", seed, fit.Warnings, c.want)
				}
				for _, key := range fit.Undetermined {
					if _, ends := estimate(t, fit, key); !math.IsNaN(ends[0]) {
						t.Errorf("seed %d: %s is not settled, and has the interval %v", seed, key, ends)
					}
				}
			}
		})
	}
}

func TestARidgeIsNamedAndGetsNoIntervalsFromTheBootstrapEither(t *testing.T) {
	f := fiveTrials.with(func(w *world) { w.trials = 2 }).plant(1).fit(t, "random-graph", "independent")
	if message := f.Result.Warnings[0].Message; !strings.Contains(message, "omega, alpha and beta") || !strings.Contains(message, "three trials") {
		t.Errorf("the warning is %q", message)
	}
	again, byName, err := f.Bootstrap(t.Context(), engine.Sampling{Samples: 10})
	if _, ends := estimate(t, again, "alpha"); err != nil || len(byName) > 0 || !math.IsNaN(ends[0]) {
		t.Errorf("alpha has %v, the statistics have %v, and the error is %v", ends, byName, err)
	}
}

func entropy(p float64) float64 { return -(sdk.XLogY(p, p) + sdk.XLogY(1-p, 1-p)) / math.Ln2 }

// The reference takes the rates from the estimates, and not from the tables.
func TestAdviceIsTheMutualInformation(t *testing.T) {
	for _, c := range []struct {
		world
		data      string
		keys      [2]string
		tolerance float64
	}{
		{fiveTrials.with(func(w *world) { w.nodes = 45 }), "independent", [2]string{"beta", "alpha"}, 1e-6},
		{fiveTrials.with(func(w *world) { w.nodes, w.unequal = 200, 0.7 }), "independent", [2]string{"beta", "alpha"}, 0.06},
		{world{nodes: 45, degree: 8, alpha: rates(3), beta: rates(0.2)}, "counts", [2]string{"rate[0]", "rate[1]"}, 1e-4},
	} {
		p := c.plant(1)
		f := p.fit(t, map[bool]string{false: "random-graph", true: "configuration"}[c.unequal > 0], c.data)
		chance := func(state, seen int) float64 {
			rate, _ := estimate(t, f.Result, c.keys[state])
			if c.trials == 0 {
				return math.Pow(rate, float64(seen)) * math.Exp(-rate) / math.Gamma(float64(seen+1))
			}
			return []float64{1 - rate, rate, 0}[min(seen, 2)]
		}
		var now, after, best float64
		for i := range p.Data.Nodes {
			for j := range i {
				q, left := f.Result.Posterior.States(i, j)[1], 0.0
				for seen := range map[bool]int{false: 2, true: 30}[c.trials == 0] {
					either := q*chance(1, seen) + (1-q)*chance(0, seen)
					left += either * entropy(q*chance(1, seen)/either)
				}
				now, after, best = now+entropy(q), after+left, max(best, entropy(q)-left)
			}
		}
		got, err := f.Advise(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if math.Abs(got.Bits[0]/now-1) > c.tolerance || math.Abs(got.Bits[1]/after-1) > c.tolerance || math.Abs(got.Pairs[0].Bits/best-1) > c.tolerance {
			t.Errorf("%s, %d nodes: the doubt goes %v and the best pair gains %g; want %g, %g and %g", c.data, c.nodes, got.Bits, got.Pairs[0].Bits, now, after, best)
		}
	}
}

// With every parameter fixed nothing is learnt, so the folds add up to the
// log-likelihood, which is here worked out pair by pair for a sequence of trials.
func TestHeldOutLikelihoodsAreOfTheSameData(t *testing.T) {
	for _, nodes := range []int{30, 300} {
		p := fiveTrials.with(func(w *world) { w.nodes = nodes }).plant(1)
		for data, sequence := range map[string]func(seen, rate float64) float64{
			"independent": func(seen, rate float64) float64 { return math.Pow(rate, seen) * math.Pow(1-rate, 5-seen) },
			"counts": func(seen, rate float64) float64 {
				return math.Pow(5*rate, seen) * math.Exp(-5*rate) / math.Gamma(seen+1) / []float64{1, 5, 10, 10, 5, 1}[int(seen)]
			},
		} {
			want := 0.0
			for j := range nodes {
				for i := range j {
					seen, _ := p.Data.RecordOf(i, j).Total()
					want += math.Log(0.05*sequence(seen, 0.4) + 0.95*sequence(seen, 0.01))
				}
			}
			fixed := map[string]float64{"omega": 0.05, "alpha": 0.4, "beta": 0.01}
			if data == "counts" {
				fixed = map[string]float64{"omega": 0.05, "rate[1]": 0.4, "rate[0]": 0.01}
			}
			score, err := p.fit(t, "random-graph", data, fix(fixed)).HoldOut(t.Context(), nil)
			if err != nil {
				t.Fatal(err)
			}
			if got := floats.Sum(score.Folds); math.Abs(got-want) > 1e-6 || math.Abs(score.BIC+2*want) > 1e-6 {
				t.Errorf("%s, %d nodes: the folds add up to %f and BIC is %f, want %f and twice as much", data, nodes, got, score.BIC, want)
			}
		}
	}
}

func TestHeldOutPairsPunishOverfitting(t *testing.T) {
	p := fiveTrials.plant(1)
	var scores []*engine.Score
	for _, network := range []string{"random-graph", "configuration"} {
		score, err := p.fit(t, network, "independent", func(s *result.Settings) { s.Priors = result.Flat }).HoldOut(t.Context(), nil)
		if err != nil {
			t.Fatal(err)
		}
		scores = append(scores, score)
	}
	if simple, rich := scores[0], scores[1]; rich.LogLikelihood < simple.LogLikelihood+20 || floats.Sum(rich.Folds) > floats.Sum(simple.Folds)-20 || rich.Parameters != 122 {
		t.Errorf("the true model has %+v, and one with a needless value for each node has %+v", simple, rich)
	}
}

func TestTheCheckFindsWhatTheModelsLack(t *testing.T) {
	for want, w := range map[string]world{
		"":               fiveTrials,
		result.Degrees:   fiveTrials.with(func(w *world) { w.unequal = 0.8 }),
		result.Sightings: fiveTrials.with(func(w *world) { w.strong, w.trials = 0.95, 8 }),
		result.Triangles: fiveTrials.with(func(w *world) { w.within, w.degree, w.beta = 100, 14, rates(0.001) }),
	} {
		features, err := w.plant(1).fit(t, "random-graph", "independent").Check(t.Context(), 100, nil)
		if err != nil {
			t.Fatal(err)
		}
		if at := slices.IndexFunc(features, func(f engine.Feature) bool { return !f.Fits }); at < 0 && want != "" || at >= 0 && features[at].Name != want {
			t.Errorf("the first misfit should be %q: %+v", want, features)
		}
	}
}

func TestLongWorkIsRepeatableAndCanBeCancelled(t *testing.T) {
	f := fiveTrials.with(func(w *world) { w.unequal = 0.5 }).plant(1).fit(t, "configuration", "independent")
	for name, job := range map[string]func(context.Context, func(int, int)) (any, error){
		"check":    func(ctx context.Context, progress func(int, int)) (any, error) { return f.Check(ctx, 50, progress) },
		"hold out": func(ctx context.Context, progress func(int, int)) (any, error) { return f.HoldOut(ctx, progress) },
		"bootstrap": func(ctx context.Context, progress func(int, int)) (any, error) {
			_, byName, err := f.Bootstrap(ctx, engine.Sampling{Samples: 12, Names: []string{"clustering"}, Progress: progress})
			return byName, err
		},
	} {
		var outcomes []any
		for _, cores := range []int{1, 5} {
			before, left := runtime.GOMAXPROCS(cores), -1
			outcome, err := job(t.Context(), func(done, total int) { left = total - done })
			if runtime.GOMAXPROCS(before); err != nil || left != 0 {
				t.Fatalf("%s ends with %d left to do, and the error %v", name, left, err)
			}
			outcomes = append(outcomes, outcome)
		}
		if !reflect.DeepEqual(outcomes[0], outcomes[1]) {
			t.Errorf("%s gives %v on one core and %v on five", name, outcomes[0], outcomes[1])
		}
		ctx, cancel := context.WithCancel(t.Context())
		if _, err := job(ctx, func(int, int) { cancel() }); !errors.Is(err, context.Canceled) {
			t.Errorf("%s was cancelled, and its error is %v", name, err)
		}
		cancel()
	}
}
