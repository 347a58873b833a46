package analysis

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/plugins"
	"edgewise/sdk"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

var full = flag.Bool("full", false, "run the studies at the size that docs/validation.md reports")

// sized returns the first number in the quick studies, and the second in the full ones.
func sized(quick, whole int) int {
	if *full {
		return whole
	}
	return quick
}

// world says how to plant a study. It visits every pair, and shares no code with
// the models or with the engine's simulation.
type world struct {
	name, network, data string
	nodes               int
	degree              float64
	// unequal is the spread of the log of the nodes' propensities, and within how
	// many times as likely a tie is inside each of two groups as between them.
	unequal, within float64
	// alpha and beta have a rate for each mode. strong is the rate of a third of
	// the ties, if it is set.
	alpha, beta []float64
	strong      float64
	// trials is 0 for Poisson counts.
	trials int
	// survey has both ends report, and varied gives each person rates of their own.
	survey, varied bool
	// logistic takes the propensities as odds. A spread, if it is set, gives each pair a strength
	// whose log has that spread around them. It is the odds of a sighting, and a tie if above tieAbove.
	logistic bool
	spread   float64
}

const tieAbove = 0.2

// planted is a study with its truth.
type planted struct {
	*dataset.Dataset
	tied  map[[2]int32]bool
	truth map[string]float64
	// ofNodes holds each node's degree, and any rates of its own.
	ofNodes map[string][]float64
	// bestOnly keeps its fits from being averaged.
	bestOnly bool
}

func (w world) plant(seed uint64) planted {
	rng := rand.New(rand.NewPCG(seed, 7))
	d := &sdk.Data{Shape: sdk.Shape{Nodes: w.nodes}, Reported: w.survey, Unbounded: w.trials == 0, Unlisted: [][]int32{{0}}}
	p := planted{&dataset.Dataset{Name: w.name, Data: d, Attributes: []dataset.Attribute{{Name: "group"}}}, map[[2]int32]bool{}, map[string]float64{}, map[string][]float64{"expected_degree": make([]float64, w.nodes)}, false}
	phi, own, total := make([]float64, w.nodes), make([][2]float64, w.nodes), 0.0
	for i := range phi {
		phi[i], own[i] = math.Exp(w.unequal*rng.NormFloat64()), [2]float64{w.beta[0], w.alpha[0]}
		if total += phi[i]; w.varied {
			own[i] = [2]float64{w.beta[0] * rng.ExpFloat64(), distuv.Beta{Alpha: 5 * w.alpha[0], Beta: 5 * (1 - w.alpha[0]), Src: rng}.Rand()}
			p.ofNodes["beta"], p.ofNodes["alpha"] = append(p.ofNodes["beta"], own[i][0]), append(p.ofNodes["alpha"], own[i][1])
		}
		p.Nodes, p.Attributes[0].Values = append(p.Nodes, strconv.Itoa(i)), append(p.Attributes[0].Values, strconv.Itoa(i%2))
	}
	for m := range w.alpha {
		d.Modes = append(d.Modes, strconv.Itoa(m))
		label := "[" + d.Modes[m] + "]"
		if len(w.alpha) == 1 {
			d.Modes[0], label = "", ""
		}
		p.truth["alpha"+label], p.truth["beta"+label] = w.alpha[m], w.beta[m]
	}
	if w.varied {
		p.truth["mean_alpha"], p.truth["mean_beta"] = stat.Mean(p.ofNodes["alpha"], nil), stat.Mean(p.ofNodes["beta"], nil)
	}
	omega := w.degree / float64(w.nodes-1)
	p.truth["rate[0]"], p.truth["rate[1]"], p.truth["sociability_sd"], p.truth["pair_sd"] = w.beta[0], w.alpha[0], w.unequal, w.spread
	if w.unequal == 0 { // With unequal nodes the models' ω is a factor of the odds, which these worlds do not have.
		p.truth["omega"] = omega
	}

	numbers := map[string]int32{}
	enter := func(record sdk.Record) int32 {
		key := fmt.Sprint(record)
		if _, known := numbers[key]; !known {
			numbers[key], d.Records = int32(len(d.Records)), append(d.Records, record)
		}
		return numbers[key]
	}
	enter(w.measure(rng, func(int, int) float64 { return 0 }))
	for i := range w.nodes {
		for j := i + 1; j < w.nodes; j++ {
			chance := omega * phi[i] * phi[j] * math.Pow(float64(w.nodes)/total, 2)
			if w.within > 0 {
				chance *= 2 / (1 + w.within) * []float64{w.within, 1}[(i+j)%2]
			}
			state, isStrong := 0, w.strong > 0 && rng.IntN(3) == 0
			if w.spread > 0 {
				chance *= math.Exp(w.spread*rng.NormFloat64() - w.spread*w.spread/2)
			}
			if w.logistic {
				chance /= 1 + chance
			}
			if w.spread > 0 && chance > tieAbove || w.spread == 0 && rng.Float64() < chance {
				state, p.tied[[2]int32{int32(i), int32(j)}] = 1, true
				p.ofNodes["expected_degree"][i]++
				p.ofNodes["expected_degree"][j]++
			}
			record := w.measure(rng, func(mode, end int) float64 {
				switch {
				case w.spread > 0:
					return chance
				case w.varied:
					return own[[]int{i, j}[end]][state]
				case state == 1 && isStrong:
					return w.strong
				}
				return [][]float64{w.beta, w.alpha}[state][mode]
			})
			if seen, _ := record.Total(); seen > 0 {
				d.Pairs = append(d.Pairs, sdk.Pair{Source: int32(i), Target: int32(j), Record: enter(record)})
			}
		}
	}
	p.truth["mean_degree"], p.truth["clustering"] = 2*float64(len(p.tied))/float64(w.nodes), p.clustering()
	density := float64(len(p.tied)) / d.PairCount()
	for m, mode := range d.Modes {
		p.truth[strings.TrimSuffix("false_discovery_rate["+mode+"]", "[]")] = (1 - density) * w.beta[m] / ((1-density)*w.beta[m] + density*w.alpha[m])
	}
	return p
}

func (w world) measure(rng *rand.Rand, rate func(mode, end int) float64) (record sdk.Record) {
	for mode := range w.alpha {
		for end := 0; end == 0 || end == 1 && w.survey; end++ {
			t, chance := sdk.Tally{Mode: mode, Reporter: sdk.End(end), Trials: float64(max(1, w.trials))}, rate(mode, end)
			if w.trials == 0 && chance > 0 {
				t.Seen = distuv.Poisson{Lambda: chance, Src: rng}.Rand()
			}
			for range w.trials {
				if rng.Float64() < chance {
					t.Seen++
				}
			}
			record = append(record, t)
		}
	}
	return record
}

func (p planted) clustering() float64 {
	partners := make([][]int32, len(p.Nodes))
	for pair := range p.tied {
		partners[pair[0]], partners[pair[1]] = append(partners[pair[0]], pair[1]), append(partners[pair[1]], pair[0])
	}
	var closed, all float64
	for _, list := range partners {
		for _, a := range list {
			for _, b := range list {
				if a < b {
					all++
				}
				if p.tied[[2]int32{a, b}] {
					closed++
				}
			}
		}
	}
	return closed / all
}

// inProcess is open, with the models in this process.
func (p planted) inProcess(s result.Settings) (*study, error) {
	opened := &study{settings: s, ds: p.Dataset}
	opened.Problem = sdk.Problem{Data: p.Data, Pooled: s.Priors == result.Pooled, Options: s.Options, Fixed: s.Fixed, Communities: communities(s)}
	for _, model := range plugins.All() {
		switch model.Describe().Name {
		case s.Network:
			opened.Network = sdk.InProcess(model)
		case s.Data:
			opened.Data = sdk.InProcess(model)
		}
	}
	var err error
	if s.Groups != "" {
		opened.Problem.Groups, opened.Problem.Group, _, err = knownGroups(p.Dataset, s.Groups, nil)
	}
	return opened, err
}

// fit runs two models, from a few starts, after any changes to the settings.
func (p planted) fit(t testing.TB, network, data string, changes ...func(*result.Settings)) engine.Fitted {
	t.Helper()
	settings := Defaults()
	settings.Network, settings.Data, settings.Restarts = network, data, 3
	for _, change := range changes {
		change(&settings)
	}
	s, err := p.inProcess(settings)
	if err != nil {
		t.Fatal(err)
	}
	f := engine.Fitted{Study: s.Study, Settings: engineSettings(settings, nil)}
	f.Settings.BestOnly = p.bestOnly
	if f.Result, err = engine.Fit(t.Context(), f.Study, f.Settings); err != nil {
		t.Fatal(err)
	}
	return f
}

func codes(warnings []sdk.Warning) (list []string) {
	for _, w := range warnings {
		list = append(list, w.Code)
	}
	return slices.Compact(list)
}

func rates(values ...float64) []float64 { return values }
