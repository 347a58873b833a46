package engine_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"edgewise/engine"
	"edgewise/plugins"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

func bundled(name string) sdk.Model {
	return plugins.All()[slices.IndexFunc(plugins.All(), func(m sdk.Model) bool { return m.Describe().Name == name })]
}

// counted returns data with that many trials, from triples of source, target and count.
func counted(nodes int, trials float64, triples ...int32) *sdk.Data {
	d := &sdk.Data{Shape: sdk.Shape{Nodes: nodes}, Modes: []string{""}, Records: []sdk.Record{{{Trials: trials}}}, Unlisted: [][]int32{{0}}}
	for t := range slices.Chunk(triples, 3) {
		d.Pairs = append(d.Pairs, sdk.Pair{Source: t[0], Target: t[1], Record: int32(len(d.Records))})
		d.Records = append(d.Records, sdk.Record{{Trials: trials, Seen: float64(t[2])}})
	}
	return d
}

func studyOf(network, data string, d *sdk.Data) engine.Study {
	return engine.Study{Network: sdk.InProcess(bundled(network)), Data: sdk.InProcess(bundled(data)), Problem: sdk.Problem{Data: d}}
}

func plantedStudy(t *testing.T, network string, nodes int) engine.Study {
	s := studyOf(network, "independent", counted(nodes, 5))
	simulation, err := engine.Simulate(t.Context(), s, 1)
	if err != nil {
		t.Fatal(err)
	}
	s.Problem.Data = simulation.Data
	return s
}

func mustFit(t *testing.T, s engine.Study, settings engine.Settings) *engine.Result {
	t.Helper()
	result, err := engine.Fit(t.Context(), s, settings)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func estimateOf(result *engine.Result, name string) engine.Estimate {
	return result.Estimates[slices.IndexFunc(result.Estimates, func(e engine.Estimate) bool { return e.Name == name })]
}

func warns(result *engine.Result, code string) bool {
	return slices.ContainsFunc(result.Warnings, func(w sdk.Warning) bool { return w.Code == code })
}

func TestExtremesGiveNoNaN(t *testing.T) {
	for name, c := range map[string]struct {
		data  *sdk.Data
		fixed map[string]float64
		want  []float64
	}{
		"thousands of trials": {counted(6, 2000, 0, 1, 1000, 0, 2, 3, 1, 2, 990), nil, []float64{1, 0, 1}},
		"perfect data":        {counted(6, 4, 0, 1, 4, 2, 3, 4), nil, []float64{1, 1}},
		"no false alarms":     {counted(6, 4, 0, 1, 1, 2, 3, 3), map[string]float64{"beta": 0}, []float64{1, 1}},
		"no misses":           {counted(6, 4, 0, 1, 3, 2, 3, 1), map[string]float64{"alpha": 1}, []float64{0, 0}},
	} {
		for _, network := range []string{"random-graph", "poisson", "configuration"} {
			for _, pooled := range []bool{false, true} {
				s := studyOf(network, "independent", c.data)
				s.Problem.Fixed, s.Problem.Pooled = c.fixed, pooled
				result := mustFit(t, s, engine.Settings{Restarts: 4})
				moments, err := result.Posterior.Degrees(t.Context())
				sum := result.LogLikelihood
				for _, m := range moments {
					sum += floats.Sum(m.Mean) + floats.Sum(m.SD)
				}
				for _, e := range result.Estimates {
					sum += floats.Sum(e.Values)
				}
				if got := result.Posterior.Listed(); err != nil || math.IsNaN(sum-sum) || !floats.EqualApprox(got, c.want, 1e-4) {
					t.Errorf("%s, %s, pooled %v: probabilities %v, sum of the results %g, error %v", name, network, pooled, got, sum, err)
				}
			}
		}
	}
}

func TestFixedParametersStay(t *testing.T) {
	s := plantedStudy(t, "random-graph", 200)
	free := mustFit(t, s, engine.Settings{})
	s.Problem.Fixed = map[string]float64{"alpha": 0.7}
	held := mustFit(t, s, engine.Settings{})
	if alpha := estimateOf(held, "alpha"); alpha.Values[0] != 0.7 || !alpha.Fixed[0] || estimateOf(held, "beta").Fixed != nil || held.LogLikelihood >= free.LogLikelihood {
		t.Errorf("alpha is %+v; the log-likelihood went from %g to %g", alpha, free.LogLikelihood, held.LogLikelihood)
	}
}

func TestWhatCannotWorkIsRefusedWithTheReason(t *testing.T) {
	for want, change := range map[string]func(*engine.Study){
		"which end of a pair":      func(s *engine.Study) { s.Data = sdk.InProcess(bundled("reporter")) },
		"two sides":                func(s *engine.Study) { s.Data = sdk.InProcess(bundled("visits")) },
		"several kinds":            func(s *engine.Study) { s.Data = sdk.InProcess(bundled("typed")) },
		"negative ties":            func(s *engine.Study) { s.Network = sdk.InProcess(bundled("signed")) },
		"a group for every node":   func(s *engine.Study) { s.Network = sdk.InProcess(bundled("block")) },
		"given as the other kind":  func(s *engine.Study) { s.Network = s.Data },
		"cannot infer communities": func(s *engine.Study) { s.Problem.Communities = 2 },
		"known number of trials":   func(s *engine.Study) { s.Problem.Unbounded = true },
		"no parameter gamma":       func(s *engine.Study) { s.Problem.Fixed = map[string]float64{"gamma": 1} },
		"from 0 to 1":              func(s *engine.Study) { s.Problem.Fixed = map[string]float64{"alpha": 1.5} },
		"impossible":               func(s *engine.Study) { s.Problem.Fixed = map[string]float64{"alpha": 1, "beta": 0} },
		`an option "types"`:        func(s *engine.Study) { s.Problem.Options = sdk.Options{"types": "3"} },
		"5 sightings in 4 trials":  func(s *engine.Study) { s.Problem.Records[1][0].Seen = 5 },
	} {
		s := studyOf("random-graph", "independent", counted(5, 4, 0, 1, 2))
		change(&s)
		if _, err := engine.Fit(t.Context(), s, engine.Settings{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
}

// altered is a bundled model with a change to its M-step.
type altered struct {
	sdk.Model
	sdk.Fit
	afterUpdate func(theta sdk.Values, calls int)
	calls       int
}

func (a altered) Bind(p *sdk.Problem) (_ sdk.Fit, err error) {
	a.Fit, err = a.Model.Bind(p)
	return &a, err
}

func (a *altered) Update(theta sdk.Values, counts []sdk.Table) {
	a.Fit.Update(theta, counts)
	a.calls++
	a.afterUpdate(theta, a.calls)
}

func TestAFitSaysWhyItStopped(t *testing.T) {
	s := plantedStudy(t, "random-graph", 100)
	if result := mustFit(t, s, engine.Settings{}); result.Stop != engine.Converged || warns(result, "not-converged") {
		t.Errorf("an easy fit ended as %s", result.Stop)
	}
	if result := mustFit(t, s, engine.Settings{MaxIterations: 2}); result.Stop != engine.Limit || result.Iterations != 2 || !warns(result, "not-converged") {
		t.Errorf("with a limit of 2 the fit ended as %s after %d iterations", result.Stop, result.Iterations)
	}

	ctx, cancel := context.WithCancel(t.Context())
	calls := 0
	_, err := engine.Fit(ctx, s, engine.Settings{Progress: func(engine.Progress) { calls++; cancel() }})
	if !errors.Is(err, context.Canceled) || calls > 8 {
		t.Errorf("a cancelled fit went on for %d iterations and returned %v", calls, err)
	}

	s.Network = sdk.InProcess(altered{Model: bundled("random-graph"), afterUpdate: func(theta sdk.Values, calls int) {
		if calls > 2 {
			theta[0][0] = 0.9
		}
	}})
	if result := mustFit(t, s, engine.Settings{Restarts: 1}); result.Stop != engine.ObjectiveFell || !warns(result, "objective-fell") {
		t.Errorf("with a faulty M-step the fit ended as %s", result.Stop)
	}

	s.Network = sdk.InProcess(altered{Model: bundled("random-graph"), afterUpdate: func(sdk.Values, int) { panic("oops") }})
	_, err = engine.Fit(t.Context(), s, engine.Settings{})
	if fault, ok := errors.AsType[*sdk.Fault](err); !ok || fault.Model != "random-graph" {
		t.Errorf("a crash gave the error %v", err)
	}
}

func TestOneCoreAndTwoGiveTheSameNumbers(t *testing.T) {
	s := plantedStudy(t, "configuration", 35000)
	var results [2]*engine.Result
	for i := range results {
		before := runtime.GOMAXPROCS(1 + i)
		results[i] = mustFit(t, s, engine.Settings{Seed: 5, Restarts: 2, MaxIterations: 4})
		runtime.GOMAXPROCS(before)
	}
	if results[0].LogLikelihood != results[1].LogLikelihood || !slices.Equal(results[0].Posterior.Listed(), results[1].Posterior.Listed()) {
		t.Errorf("the log-likelihoods are %v and %v", results[0].LogLikelihood, results[1].LogLikelihood)
	}
}

func TestARestoredPosteriorSamplesItsClosedForms(t *testing.T) {
	s := plantedStudy(t, "configuration", 120)
	terms, weights := mustFit(t, s, engine.Settings{Restarts: 1}).Posterior.Tables()
	posterior, err := engine.NewPosterior(s.Problem.Data, terms, weights)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := engine.NewPosterior(counted(7, 5), terms, weights); err == nil {
		t.Error("tables of another network were accepted")
	}
	moments, err := posterior.Degrees(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	rng, degrees := rand.New(rand.NewPCG(1, 1)), make([]float64, 2000)
	for i := range degrees {
		degrees[i] = 2 * float64(len(posterior.Sample(rng))) / 120
	}
	mean, sd := stat.MeanStdDev(degrees, nil)
	if want := moments[2]; math.Abs(mean-want.Mean[0]) > 0.1*sd || math.Abs(sd/want.SD[0]-1) > 0.06 {
		t.Errorf("the sampled mean degree is %g ± %g, and the closed form is %g ± %g", mean, sd, want.Mean[0], want.SD[0])
	}
	sampling := engine.Sampling{Names: []string{"clustering", "modularity", "pagerank"}, Samples: 6, Seed: 1}
	first, err := posterior.Estimate(t.Context(), sampling)
	second, _ := posterior.Estimate(t.Context(), sampling)
	if err != nil || !reflect.DeepEqual(first, second) || len(first[2].Mean) != 120 || !(first[0].SD[0] > 0) {
		t.Errorf("two estimates with one seed: %v and %v; error %v", first[:2], second[:2], err)
	}
}

// These types are declared in internal packages, and their fields are promised all the same.
var (
	_ = engine.Optimum{Starts: 1, Objective: 1, LogLikelihood: 1, Ties: 1}
	_ = engine.Feature{Name: "", Starts: []float64{}, Observed: []float64{}, Predicted: []float64{}, Range: [][2]float64{}, P: 1, Gap: 1, Fits: true}
	_ = engine.Advice{Pairs: []engine.Prospect{{Source: 1, Target: 1, Probability: 1, Mode: 1, Reporter: sdk.TargetEnd, Bits: 1}}, Bits: [2]float64{}, Errors: [2]float64{}}
)
