package analysis

import (
	"cmp"
	"errors"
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

	"gonum.org/v1/gonum/floats"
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

// add counts a missing interval as a miss.
func (c coverage) add(key string, ends [2]float64, truth float64) {
	if name, _, _ := strings.Cut(key, "["); name != "rate" {
		key = name
	}
	if c[key] == nil {
		c[key] = &tally{}
	}
	c[key].add(ends[0] <= truth && truth <= ends[1])
}

func (c coverage) addEstimates(estimates []engine.Estimate, p planted) {
	for _, e := range estimates {
		for i := range e.Values {
			ends := [2]float64{math.NaN(), math.NaN()}
			if e.Intervals != nil {
				ends = e.Intervals[i]
			}
			if own := p.ofNodes[e.Name]; e.Index == sdk.PerNode && own != nil {
				c.add("nodes' "+e.Name, ends, own[i])
			} else if truth, known := p.truth[e.Key(i)]; known && e.Index != sdk.PerNode {
				c.add(e.Key(i), ends, truth)
			}
		}
	}
}

func (c coverage) addMoments(moments []engine.Moments, p planted) {
	for _, m := range moments {
		for node, truth := range p.ofNodes[m.Name] {
			c.add("nodes' degree", [2]float64{m.Low[node], m.High[node]}, truth)
		}
		if truth, known := p.truth[m.Name]; known {
			c.add(m.Name, *cmp.Or(m.Interval, &[2]float64{math.NaN(), math.NaN()}), truth)
		}
	}
}

// calibration sums, for each tenth of probability, the pairs, their probabilities
// and those that are tied. The tenths are centred on 0, 10%, 20%….
type calibration [11]struct{ pairs, expected, tied float64 }

func (c *calibration) add(p planted, posterior *engine.Posterior) {
	first := 1
	if terms, _ := posterior.Tables(); terms[0].Predictor != nil {
		first = terms[0].Predictor.FirstTie
	}
	for i := range p.Data.Nodes {
		for j := i + 1; j < p.Data.Nodes; j++ {
			q := floats.Sum(posterior.States(i, j)[first:])
			bin := &c[int(math.Round(10*q))]
			if bin.pairs, bin.expected = bin.pairs+1, bin.expected+q; p.tied[[2]int32{int32(i), int32(j)}] {
				bin.tied++
			}
		}
	}
}

// coverageWorlds have rates near those of the real studies.
var coverageWorlds = []world{
	{name: "five trials", network: "random-graph", data: "independent", nodes: 100, degree: 6, alpha: rates(0.4), beta: rates(0.01), trials: 5},
	{name: "three trials", network: "random-graph", data: "independent", nodes: 150, degree: 8, alpha: rates(0.5), beta: rates(0.01), trials: 3},
	{name: "four modes", network: "random-graph", data: "multimodal", nodes: 100, degree: 8, alpha: rates(0.6, 0.5, 0.4, 0.3), beta: rates(0.02, 0.01, 0.005, 0.001), trials: 1},
	{name: "counts", network: "random-graph", data: "counts", nodes: 60, degree: 8, alpha: rates(3), beta: rates(0.2)},
	{name: "unequal nodes", network: "configuration", data: "independent", nodes: 150, degree: 6, unequal: 0.6, alpha: rates(0.4), beta: rates(0.01), trials: 5},
	{name: "survey", network: "configuration", data: "reporter", nodes: 150, degree: 8, unequal: 0.6, alpha: rates(0.6), beta: rates(0.005), trials: 1, survey: true, varied: true},
	{name: "regression", network: "regression", data: "independent", nodes: 80, degree: 8, unequal: 0.6, logistic: true, alpha: rates(0.4), beta: rates(0.01), trials: 5},
	{name: "graded", network: "graded", data: "strength", nodes: 60, degree: 6, unequal: 0.6, logistic: true, spread: 0.8, alpha: rates(0), beta: rates(0), trials: 8},
}

// knownMisses has the share that the full studies give in each case that misses its target. docs/validation.md has the causes.
var knownMisses = map[string]float64{
	"five trials: alpha": 0.985, "survey: nodes' beta": 0.775, "web: nodes' abundance": 0.919, "graded survey: nodes' reporting": 0.917,
	"five trials: tied of given 70%": 0.64, "counts: tied of given 50%": 0.44, "counts: tied of given 70%": 0.646,
	"three trials: tied of given 50%": 0.439, "three trials: tied of given 70%": 0.598, "three trials: tied of given 80%": 0.708,
	"survey: tied of given 20%": 0.269, "survey: tied of given 30%": 0.364, "survey: tied of given 40%": 0.469,
	"survey: tied of given 50%": 0.551, "survey: tied of given 60%": 0.656,
}

// run fits the world's own models with the default settings, but for the hidden places that it does not have.
func (w world) run(t *testing.T, seed uint64) (planted, engine.Fitted) {
	t.Helper()
	p := w.plant(seed)
	return p, p.fit(t, w.network, w.data, func(s *result.Settings) {
		if s.Seed = seed; w.logistic {
			s.Options = map[string]string{"dimensions": "0"}
		}
		if w.spread > 0 {
			s.Options["tie-above"] = fmt.Sprint(tieAbove)
		}
	})
}

// judge fails a case that misses its target by more than three of the study's standard errors. A known miss must get no worse.
func judge(t *testing.T, w world, what string, value, low, high, se float64) {
	t.Helper()
	if known, missed := knownMisses[w.name+": "+what]; missed {
		low, high = min(low, known), max(high, known)
	}
	if t.Logf("%-22s %5.1f%%", what, 100*value); !(value >= low-3*se && value <= high+3*se) {
		t.Errorf("%s should be from %.0f to %.0f%%", what, 100*low, 100*high)
	}
}

// Default intervals must hold the truth 92 to 98% of the time, and those of clustering at least 88%.
func TestStudyOfCoverage(t *testing.T) {
	for _, w := range coverageWorlds {
		t.Run(w.name, func(t *testing.T) {
			t.Parallel()
			sets := sized(24, 200)
			if w.unequal > 0 {
				sets = sized(6, 200)
			}
			held, warnings, misfits := coverage{}, map[string]int{}, tally{}
			for seed := range uint64(sets) {
				p, f := w.run(t, seed)
				for _, code := range codes(f.Result.Warnings) {
					warnings[code]++
				}
				degrees, err1 := f.Result.Degrees(t.Context())
				sampled, err2 := f.Result.Posterior.Estimate(t.Context(), engine.Sampling{Samples: DefaultSamples, Seed: seed, Names: []string{"clustering"}})
				features, err3 := f.Check(t.Context(), quickSimulations, nil)
				if err := errors.Join(err1, err2, err3); err != nil {
					t.Fatal(err)
				}
				held.addEstimates(f.Result.Estimates, p)
				held.addMoments(slices.Concat(degrees, sampled), p)
				misfits.add(slices.ContainsFunc(features, func(f engine.Feature) bool { return !f.Fits }))
			}
			se := math.Sqrt(0.95 * 0.05 / float64(sets))
			for _, key := range slices.Sorted(maps.Keys(held)) {
				if key == "clustering" {
					judge(t, w, key, held[key].share(), 0.88, 1, se)
				} else {
					judge(t, w, key, held[key].share(), 0.92, 0.98, se)
				}
			}
			// Each of up to four features is tested at 2%.
			if judge(t, w, "called a misfit", misfits.share(), 0, 0.08, se); warnings["not-identifiable"]+warnings["not-converged"] > sets/20 {
				t.Error("the true models are doubted too often:", warnings)
			}
		})
	}
}

// The bootstrap serves fits that are not averaged, such as those under flat priors. It is held to the same targets.
func TestStudyOfTheBootstrap(t *testing.T) {
	for _, w := range coverageWorlds[:4] {
		t.Run(w.name, func(t *testing.T) {
			t.Parallel()
			held, sets := coverage{}, sized(24, 200)
			for seed := range uint64(sets) {
				p := w.plant(seed)
				f := p.fit(t, w.network, w.data, func(s *result.Settings) { s.Seed, s.Priors = seed, result.Flat })
				again, byName, err := f.Bootstrap(t.Context(), engine.Sampling{Samples: sized(20, 60), Seed: seed, Names: []string{"clustering"}})
				if err != nil {
					t.Fatal(err)
				}
				held.addEstimates(again.Estimates, p)
				for _, name := range []string{"mean_degree", "clustering"} {
					held.add(name, byName[name], p.truth[name])
				}
			}
			for _, key := range slices.Sorted(maps.Keys(held)) {
				judge(t, w, "bootstrap of "+key, held[key].share(), 0.92, 0.98, math.Sqrt(0.95*0.05/float64(sets)))
			}
		})
	}
}

// Probabilities must be right to 5 points in every bin of 200 pairs. Every data set has rates and a density of its own,
// as real studies do. With one truth for all, a bin would only collect the data sets that err the same way.
func TestStudyOfCalibration(t *testing.T) {
	for _, w := range coverageWorlds {
		t.Run(w.name, func(t *testing.T) {
			t.Parallel()
			bySet := make([]calibration, sized(60, 200))
			if w.unequal > 0 {
				bySet = bySet[:sized(10, 200)]
			}
			for seed := range uint64(len(bySet)) {
				rng, varied := rand.New(rand.NewPCG(seed, 8)), w
				vary := func(x, by float64) float64 { return x * math.Pow(by, 2*rng.Float64()-1) }
				varied.alpha, varied.beta, varied.degree = nil, nil, vary(w.degree, 1.5)
				for m := range w.alpha {
					varied.alpha, varied.beta = append(varied.alpha, vary(w.alpha[m], 1.4)), append(varied.beta, vary(w.beta[m], 4))
				}
				p, f := varied.run(t, seed)
				bySet[seed].add(p, f.Result.Posterior)
			}
			for tenth := range len(calibration{}) {
				// The pairs of one data set err together, so the standard error is the jackknife's over the sets, and at least the binomial one.
				var pairs, expected, tied, squares float64
				for _, c := range bySet {
					pairs, expected, tied = pairs+c[tenth].pairs, expected+c[tenth].expected, tied+c[tenth].tied
				}
				for _, c := range bySet {
					shift := sdk.Ratio(tied-c[tenth].tied-expected+c[tenth].expected, pairs-c[tenth].pairs, 0) - (tied-expected)/pairs
					squares += shift * shift
				}
				if given := expected / pairs; pairs >= 200 {
					judge(t, w, fmt.Sprintf("tied of given %d%%", 10*tenth), tied/pairs, given-0.05, given+0.05, math.Sqrt(max(squares, given*(1-given)/pairs)))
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
