package analysis

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/plugins"
	"edgewise/sdk"
)

// The studies that docs/validation.md reports. They run small by default, and at their
// full size with: go test ./app/internal/analysis -run Study -v -timeout 2h -full

// tally counts how often something held.
type tally struct{ held, of float64 }

func (t *tally) add(held bool) {
	if t.of++; held {
		t.held++
	}
}

func (t tally) share() float64 { return t.held / t.of }

// coverage has a tally for each quantity, with the modes of a rate together.
type coverage map[string]*tally

func (c coverage) add(key string, ends [2]float64, truth map[string]float64) {
	value, known := truth[key]
	if name, _, _ := strings.Cut(key, "["); name != "rate" {
		key = name
	}
	if known {
		if c[key] == nil {
			c[key] = &tally{}
		}
		c[key].add(ends[0] <= value && value <= ends[1])
	}
}

// addEstimates counts a missing interval as a miss.
func (c coverage) addEstimates(estimates []engine.Estimate, truth map[string]float64) {
	for _, e := range estimates {
		for i := 0; e.Index != sdk.PerNode && i < len(e.Values); i++ {
			ends := [2]float64{math.NaN(), math.NaN()}
			if e.Intervals != nil {
				ends = e.Intervals[i]
			}
			c.add(e.Key(i), ends, truth)
		}
	}
}

// calibration sums, for each tenth of probability, the pairs, their probabilities
// and those that are tied. The tenths are centred on 0, 10%, 20%….
type calibration [11]struct{ pairs, expected, tied float64 }

func (c *calibration) add(p planted, posterior *engine.Posterior) {
	for i := range p.Data.Nodes {
		for j := i + 1; j < p.Data.Nodes; j++ {
			q := 1 - posterior.States(i, j)[0]
			bin := &c[int(math.Round(10*q))]
			if bin.pairs, bin.expected = bin.pairs+1, bin.expected+q; p.tied[[2]int32{int32(i), int32(j)}] {
				bin.tied++
			}
		}
	}
}

// coverageWorlds have rates near those of the real studies. The bounds hold for the
// full study, and quick ones get a margin for their few data sets.
var coverageWorlds = []struct {
	world
	// held lists the quantities that must be covered 90 to 99% of the time.
	held []string
	// off bounds the error of the calibration.
	off float64
}{
	{world{name: "five trials", network: "random-graph", data: "independent", nodes: 100, degree: 6, alpha: rates(0.4), beta: rates(0.01), trials: 5},
		[]string{"alpha", "beta", "omega", "mean_degree"}, 0.05},
	{world{name: "three trials", network: "random-graph", data: "independent", nodes: 150, degree: 8, alpha: rates(0.5), beta: rates(0.01), trials: 3},
		[]string{"alpha", "beta", "omega", "mean_degree"}, 0.12},
	{world{name: "four modes", network: "random-graph", data: "multimodal", nodes: 100, degree: 8, alpha: rates(0.6, 0.5, 0.4, 0.3), beta: rates(0.02, 0.01, 0.005, 0.001), trials: 1},
		[]string{"alpha", "beta", "omega", "mean_degree"}, 0.05},
	{world{name: "counts", network: "random-graph", data: "counts", nodes: 60, degree: 8, alpha: rates(3), beta: rates(0.2)},
		[]string{"rate[0]", "rate[1]", "omega", "mean_degree"}, 0.05},
	{world{name: "unequal nodes", network: "configuration", data: "independent", nodes: 150, degree: 6, unequal: 0.6, alpha: rates(0.4), beta: rates(0.01), trials: 5},
		[]string{"alpha", "beta", "mean_degree"}, 0.03},
	{world{name: "survey", network: "configuration", data: "reporter", nodes: 150, degree: 8, unequal: 0.6, alpha: rates(0.6), beta: rates(0.005), trials: 1, survey: true, varied: true},
		[]string{"mean_degree"}, 0.13},
}

func TestStudyOfCoverage(t *testing.T) {
	for _, w := range coverageWorlds {
		t.Run(w.name, func(t *testing.T) {
			sets, replicates := sized(24, 200), sized(20, 60)
			if w.unequal > 0 {
				sets, replicates = sized(6, 200), sized(10, 40)
			}
			usual, bootstrap, warnings := coverage{}, coverage{}, map[string]int{}
			var misfits tally
			for seed := range uint64(sets) {
				p := w.plant(seed)
				f := p.fit(t, w.network, w.data, func(s *result.Settings) { s.Seed = seed })
				for _, code := range codes(f.Result.Warnings) {
					warnings[code]++
				}
				measureCoverage(t, f, p.truth, replicates, usual, bootstrap)
				features, err := f.Check(t.Context(), quickSimulations, nil)
				if err != nil {
					t.Fatal(err)
				}
				misfits.add(slices.ContainsFunc(features, func(f engine.Feature) bool { return !f.Fits }))
			}
			// Quick studies allow for three standard errors.
			margin := float64(sized(3, 0)) * math.Sqrt(0.95*0.05/float64(sets))
			t.Logf("%d data sets, %d replicates; some feature called a misfit in %.1f%%; warnings %v", sets, replicates, 100*misfits.share(), warnings)
			for _, key := range slices.Sorted(maps.Keys(bootstrap)) {
				line := fmt.Sprintf("%-22s", key)
				for m, method := range []coverage{usual, bootstrap} {
					if method[key] == nil {
						line += "      –"
						continue
					}
					// Only the bootstrap allows for the bias that per-node parameters bring.
					share, bound := method[key].share(), slices.Contains(w.held, key) && (m == 1 || w.unequal == 0)
					if line += fmt.Sprintf(" %5.1f%%", 100*share); bound && (share < 0.9-margin || share > 0.99+margin) {
						t.Errorf("the intervals of %s hold the truth %.1f%% of the time", key, 100*share)
					}
				}
				t.Log(line)
			}
			if misfits.share() > 0.1+margin || warnings["not-identifiable"]+warnings["not-converged"] > sets/20 {
				t.Error("the true models are doubted too often")
			}
		})
	}
}

func measureCoverage(t *testing.T, f engine.Fitted, truth map[string]float64, replicates int, usual, bootstrap coverage) {
	t.Helper()
	usual.addEstimates(f.Result.Estimates, truth)
	moments, err := f.Result.Degrees(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var degree [2]float64
	for _, m := range moments {
		if m.Name == "mean_degree" && m.Interval != nil {
			degree = *m.Interval
		}
	}
	usual.add("mean_degree", degree, truth)
	again, byName, err := f.Bootstrap(t.Context(), engine.Sampling{Samples: replicates, Seed: f.Settings.Seed, Names: []string{"clustering"}})
	if err != nil {
		t.Fatal(err)
	}
	bootstrap.addEstimates(again.Estimates, truth)
	for _, name := range []string{"mean_degree", "clustering"} {
		bootstrap.add(name, byName[name], truth)
	}
}

// Every data set has rates and a density of its own, as real studies do. With one
// truth for all, a bin would only collect the data sets that err the same way.
func TestStudyOfCalibration(t *testing.T) {
	for _, w := range coverageWorlds {
		t.Run(w.name, func(t *testing.T) {
			var chances calibration
			for seed := range uint64(sized(30, 200)) {
				rng, varied := rand.New(rand.NewPCG(seed, 8)), w.world
				vary := func(x, by float64) float64 { return x * math.Pow(by, 2*rng.Float64()-1) }
				varied.alpha, varied.beta, varied.degree = nil, nil, vary(w.degree, 1.5)
				for m := range w.alpha {
					varied.alpha, varied.beta = append(varied.alpha, vary(w.alpha[m], 1.4)), append(varied.beta, vary(w.beta[m], 4))
				}
				p := varied.plant(seed)
				chances.add(p, p.fit(t, w.network, w.data).Result.Posterior)
			}
			for _, bin := range chances {
				if bin.pairs < 200 {
					continue
				}
				given, tied := bin.expected/bin.pairs, bin.tied/bin.pairs
				t.Logf("of %8.0f pairs given %5.1f%%, %5.1f%% are tied", bin.pairs, 100*given, 100*tied)
				if math.Abs(given-tied) > w.off*float64(sized(2, 1))+3*math.Sqrt(given*(1-given)/bin.pairs) {
					t.Error("that is too far apart")
				}
			}
		})
	}
}

var choiceWorlds = []world{
	{name: "all pairs alike", network: "random-graph", data: "independent", nodes: 80, degree: 6, alpha: rates(0.5), beta: rates(0.01), trials: 5},
	{name: "unequal nodes", network: "configuration", data: "independent", nodes: 80, degree: 6, unequal: 0.7, alpha: rates(0.5), beta: rates(0.01), trials: 5},
	{name: "groups", network: "block", data: "independent", nodes: 80, degree: 6, within: 8, alpha: rates(0.5), beta: rates(0.01), trials: 5},
	{name: "groups of unequal nodes", network: "dc-block", data: "independent", nodes: 80, degree: 6, unequal: 0.7, within: 8, alpha: rates(0.5), beta: rates(0.01), trials: 5},
	{name: "weak and strong ties", network: "edge-types", data: "counts", nodes: 50, degree: 10, alpha: rates(3), strong: 12, beta: rates(0.1)},
	{name: "four modes", network: "random-graph", data: "multimodal", nodes: 80, degree: 8, alpha: rates(0.7, 0.5, 0.4, 0.2), beta: rates(0.02, 0.01, 0.005, 0.001), trials: 1},
	{name: "survey", network: "configuration", data: "reporter", nodes: 80, degree: 8, unequal: 0.6, alpha: rates(0.6), beta: rates(0.005), trials: 1, survey: true, varied: true},
}

// compare ranks the bundled models on a planted study.
func (p planted) compare(t *testing.T, settings result.Settings) *result.Comparison {
	t.Helper()
	c := &comparison{ds: p.Dataset, open: p.inProcess}
	for _, model := range plugins.All() {
		c.models = append(c.models, model.Describe())
	}
	defer c.close()
	settings.Data = result.Auto
	if err := c.run(t.Context(), settings); err != nil {
		t.Fatal(err)
	}
	return c.Comparison
}

func TestStudyOfModelChoice(t *testing.T) {
	for _, w := range choiceWorlds {
		t.Run(w.name, func(t *testing.T) {
			var wins, ties, byBIC, rivals tally
			for seed := range uint64(sized(1, 20)) {
				settings := Defaults()
				settings.Groups, settings.Seed, settings.Restarts = "group", seed, 3
				ranking := w.plant(seed).compare(t, settings).Ranking
				// With one edge at most, poisson is random-graph with another name for ω.
				generates := func(c result.Candidate) bool {
					return c.Data == w.data && (c.Network == w.network || c.Network == "poisson" && w.network == "random-graph")
				}
				at := slices.IndexFunc(ranking, generates)
				wins.add(at == 0)
				ties.add(at >= 0 && ranking[at].Tied)
				byBIC.add(generates(slices.MinFunc(slices.DeleteFunc(slices.Clone(ranking), func(c result.Candidate) bool { return c.Sampled }),
					func(a, b result.Candidate) int { return int(math.Round(1e3 * (a.BIC - b.BIC))) })))
				for _, c := range ranking {
					if !generates(c) {
						rivals.add(c.Tied)
					}
				}
			}
			t.Logf("of %.0f data sets it wins %.0f, wins or ties %.0f, and has the best BIC in %.0f; %.0f%% of the others tie or win",
				wins.of, wins.held, ties.held, byBIC.held, 100*rivals.share())
			if ties.share() < 0.85 || rivals.share() > 0.6 {
				t.Error("the ranking does not single out the generating models")
			}
		})
	}
}
