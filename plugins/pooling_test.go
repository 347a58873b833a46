package plugins_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"edgewise/engine"
	"edgewise/sdk"

	"gonum.org/v1/gonum/stat"
)

func settingNamed(name string) setting {
	list := settings()
	return list[slices.IndexFunc(list, func(s setting) bool { return s.name == name })]
}

func estimate(result *engine.Result, name string) []float64 {
	return result.Estimates[slices.IndexFunc(result.Estimates, func(e engine.Estimate) bool { return e.Name == name })].Values
}

func TestPoolingBeatsFlatPriors(t *testing.T) {
	var surveys []float64
	for _, s := range settings() {
		// The large settings are left to the benchmark, but for the one that strong pooling harms most.
		if s.nodes > 300 && s.name != "observed-sparse" {
			continue
		}
		c := compare(t, s, 2, engine.Settings{Restarts: 1, Tolerance: 1e-3, MaxIterations: 200})
		ratio, most := c.pooled/c.flat, 1.0
		if s.model == "reporter" {
			surveys = append(surveys, ratio)
		} else {
			// With φ alone the two priors can differ by less than two draws can show.
			most = 1.03
		}
		if ratio > most {
			t.Errorf("%s: pooled priors have %.3f of the flat priors' error", s.name, ratio)
		}
	}
	if mean := stat.Mean(surveys, nil); mean > 0.87 {
		t.Errorf("over all surveys pooled priors have %.3f of the flat priors' error", mean)
	}
}

func TestPoolingIsStrongerWhereNodesAreAlike(t *testing.T) {
	for _, c := range []struct{ parameter, alike, unlike string }{
		{"phi", "observed-even", "observed-hubs"}, {"alpha", "alike", "two-kinds"}, {"beta", "alike", "few-boasters"},
	} {
		// kept is the share of the flat estimates' spread that pooling leaves.
		kept := func(name string) float64 {
			p, settings := settingNamed(name).plant(1000), engine.Settings{Restarts: 1, Tolerance: 1e-3}
			return stat.StdDev(estimate(fit(t, p.study(true), settings), c.parameter), nil) /
				stat.StdDev(estimate(fit(t, p.study(false), settings), c.parameter), nil)
		}
		if alike, unlike := kept(c.alike), kept(c.unlike); unlike < 1.4*alike {
			t.Errorf("%s keeps %.2f of its spread where nodes are alike, and %.2f where they differ", c.parameter, alike, unlike)
		}
	}
}

func TestPooledRatesStayInsideTheirRange(t *testing.T) {
	p := settingNamed("absent").plant(1000)
	result := fit(t, p.study(true), engine.Settings{Restarts: 2})
	for _, name := range []string{"alpha", "beta"} {
		var answered, absent []float64
		for i, rate := range estimate(result, name) {
			if p.data.Class[i] == 0 {
				answered = append(answered, rate)
			} else {
				absent = append(absent, rate)
			}
		}
		if low, high := slices.Min(answered), slices.Max(answered); low < 1e-5 || high > 0.99 {
			t.Errorf("%s runs from %g to %g", name, low, high)
		}
		near(t, "the spread of non-respondents' "+name, slices.Max(absent), slices.Min(absent), 0)
		near(t, "non-respondents' "+name, absent[0], stat.Mean(answered, nil), 0.25*absent[0])
	}
}

func TestPoolingRespectsFixedRates(t *testing.T) {
	for _, fixed := range []map[string]float64{{"alpha": 0.6}, {"beta": 0}, {"alpha": 1}, {"alpha": 0.5, "beta": 0.01}} {
		s := settingNamed("small").plant(1000).study(true)
		s.Problem.Fixed = fixed
		result := fit(t, s, engine.Settings{Restarts: 2})
		if result.Stop != engine.Converged {
			t.Errorf("%v: the fit stopped with %q", fixed, result.Stop)
		}
		for name, want := range fixed {
			near(t, "the least "+name, slices.Min(estimate(result, name)), want, 0)
			near(t, "the greatest "+name, slices.Max(estimate(result, name)), want, 0)
		}
	}
}

// attending gives each node a class of its own, and each pair as many trials as
// there were occasions with both present.
func attending(shape sdk.Shape, rng *rand.Rand) *sdk.Data {
	d := &sdk.Data{Shape: shape, Modes: []string{""}, Reported: true, Records: []sdk.Record{nil}}
	for trials := 1.0; trials <= 6; trials++ {
		d.Records = append(d.Records, sdk.Record{{Trials: trials}, {Reporter: sdk.TargetEnd, Trials: trials}})
	}
	stays := make([]int32, shape.Nodes)
	for node := range stays {
		stays[node], d.Class = int32(1+(node+rng.IntN(2))%6), append(d.Class, int32(node))
	}
	for _, own := range stays {
		var row []int32
		for _, other := range stays {
			row = append(row, min(own, other))
		}
		d.Unlisted = append(d.Unlisted, row)
	}
	return d
}

func TestReportersMayBeAskedMoreOftenAboutSomePartners(t *testing.T) {
	for seed, shape := range []sdk.Shape{{Nodes: 5}, {Nodes: 6, FirstSide: 3}} {
		rng := rand.New(rand.NewPCG(uint64(seed), 3))
		s := study("random-graph", "reporter", scribble(attending(shape, rng), rng), nil)
		s.Problem.Pooled = true
		result := fit(t, s, engine.Settings{Restarts: 1, MaxIterations: 3})
		pairs, want, logLikelihood, _, _ := textbook{s, result.States, values(result.Estimates)}.enumerate()
		for p, pair := range pairs {
			near(t, fmt.Sprint("pair ", pair), result.Posterior.States(pair[0], pair[1])[1], want[p][1], 1e-10)
		}
		near(t, "log-likelihood", result.LogLikelihood, logLikelihood, 1e-9)
	}

	s, truth := simulated(t, study("random-graph", "reporter", attending(sdk.Shape{Nodes: 120}, rand.New(rand.NewPCG(1, 3))), nil), 1)
	s.Problem.Pooled = true
	result := fit(t, s, engine.Settings{Restarts: 2, Tolerance: 1e-5})
	got, want := estimate(result, "alpha"), truth.Parameters[1].Values
	near(t, "mean alpha", stat.Mean(got, nil), stat.Mean(want, nil), 0.03)
	if r := stat.Correlation(got, want, nil); r < 0.75 || math.IsNaN(r) {
		t.Errorf("the estimates of alpha have a correlation of %.2f with the truth", r)
	}
}

func TestPoolingTakesTheLeastData(t *testing.T) {
	both := sdk.Record{{Trials: 1, Seen: 1}, {Reporter: sdk.TargetEnd, Trials: 1, Seen: 1}}
	for _, nodes := range []int{2, 3, 5000} {
		d := &sdk.Data{
			Shape: sdk.Shape{Nodes: nodes}, Modes: []string{""}, Reported: true, Unlisted: [][]int32{{0}},
			Records: []sdk.Record{{{Trials: 1}, {Reporter: sdk.TargetEnd, Trials: 1}}, both}, Pairs: []sdk.Pair{{Target: 1, Record: 1}},
		}
		s := study("configuration", "reporter", d, nil)
		s.Problem.Pooled = true
		if result := fit(t, s, engine.Settings{Restarts: 2, Tolerance: 1e-6}); result.Stop != engine.Converged {
			t.Errorf("%d nodes: the fit stopped with %q", nodes, result.Stop)
		}
	}
}
