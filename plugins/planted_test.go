package plugins_test

import (
	"math"
	"math/rand/v2"

	"edgewise/engine"
	"edgewise/sdk"

	"gonum.org/v1/gonum/stat/distuv"
)

// setting describes a made-up study. It is drawn pair by pair, with none of the
// models' own code, and in several ways that they do not assume.
type setting struct {
	name          string
	nodes, trials int
	degree        float64
	// weight draws a node's tendency to have ties, at any scale.
	weight draw
	// recall draws a node's α, and alarms its false namings in one trial. Unless
	// the setting is a survey they are drawn once, for all nodes.
	recall, alarms draw
	// model is the data model that is fitted.
	model string
	// absent is the share of the nodes that do not answer.
	absent float64
	// local puts the nodes on a ring, and their ties among near neighbours.
	local bool
	// popular makes false namings go to nodes in proportion to their weight.
	popular bool
}

// repeated says that an observer measures each pair, in place of a survey.
func (s setting) repeated() bool { return s.model == "independent" }

type draw func(*rand.Rand) float64

func always(x float64) draw { return func(*rand.Rand) float64 { return x } }

func logNormal(sigma float64) draw {
	return func(rng *rand.Rand) float64 { return math.Exp(sigma * rng.NormFloat64()) }
}

func pareto(rng *rand.Rand) float64 { return math.Exp(rng.ExpFloat64() / 1.8) }

func betaAbout(mean, strength float64) draw {
	return func(rng *rand.Rand) float64 {
		return distuv.Beta{Alpha: mean * strength, Beta: (1 - mean) * strength, Src: rng}.Rand()
	}
}

func exponential(mean float64) draw {
	return func(rng *rand.Rand) float64 { return mean * rng.ExpFloat64() }
}

// mostly gives a share of the nodes the rare value.
func mostly(usual, rare, share float64) draw {
	return func(rng *rand.Rand) float64 {
		if rng.Float64() < share {
			return rare
		}
		return usual
	}
}

// planted is one draw of a setting.
type planted struct {
	setting
	data  *sdk.Data
	truth map[[2]int]bool
	// weights average 1, and rates holds each node's β and α.
	weights []float64
	rates   [][2]float64
}

func (s setting) plant(seed uint64) planted {
	rng := rand.New(rand.NewPCG(seed, 7))
	p := planted{setting: s, truth: map[[2]int]bool{}, weights: make([]float64, s.nodes), rates: make([][2]float64, s.nodes)}
	p.data = &sdk.Data{Shape: sdk.Shape{Nodes: s.nodes}, Modes: []string{""}, Reported: !s.repeated(), Class: make([]int32, s.nodes)}
	n, total := float64(s.nodes), 0.0
	for i := range s.nodes {
		p.weights[i], p.rates[i] = s.weight(rng), [2]float64{s.alarms(rng) / n, s.recall(rng)}
		total += p.weights[i]
		if s.repeated() {
			p.rates[i] = p.rates[0]
		}
		if rng.Float64() < s.absent {
			p.data.Class[i] = 1
		}
	}
	for i := range p.weights {
		p.weights[i] *= n / total
	}
	records := map[[4]int]int32{}
	record := func(class [2]int32, seen [2]int) int32 {
		key := [4]int{int(class[0]), int(class[1]), seen[0], seen[1]}
		if _, known := records[key]; !known {
			var r sdk.Record
			for end := range 2 {
				if class[end] == 0 && (end == 0 || !s.repeated()) {
					r = append(r, sdk.Tally{Reporter: sdk.End(end), Trials: float64(s.trials), Seen: float64(seen[end])})
				}
			}
			records[key], p.data.Records = int32(len(p.data.Records)), append(p.data.Records, r)
		}
		return records[key]
	}
	for r := range int32(2) {
		p.data.Unlisted = append(p.data.Unlisted, []int32{record([2]int32{r, 0}, [2]int{}), record([2]int32{r, 1}, [2]int{})})
	}
	for i := range s.nodes {
		for j := i + 1; j < s.nodes; j++ {
			if seen := p.measure(rng, i, j); seen != [2]int{} {
				p.data.Pairs = append(p.data.Pairs, sdk.Pair{Source: int32(i), Target: int32(j), Record: record([2]int32{p.data.Class[i], p.data.Class[j]}, seen)})
			}
		}
	}
	return p
}

// measure draws a pair's state, and returns how often each end saw a tie.
func (p planted) measure(rng *rand.Rand, i, j int) (seen [2]int) {
	mean := p.degree * p.weights[i] * p.weights[j] / float64(p.nodes)
	if p.local {
		apart := float64(min(j-i, p.nodes-j+i))
		mean *= float64(p.nodes) / (2 * p.degree) * math.Exp(-apart/p.degree)
	}
	tied := rng.Float64() < -math.Expm1(-mean)
	if tied {
		p.truth[[2]int{i, j}] = true
	}
	for end, node := range [2]int{i, j} {
		if p.data.Class[node] == 1 || end == 1 && p.repeated() {
			continue
		}
		rate := p.rates[node][0]
		if tied {
			rate = p.rates[node][1]
		} else if p.popular {
			rate *= p.weights[i+j-node]
		}
		for range p.trials {
			if rng.Float64() < rate {
				seen[end]++
			}
		}
	}
	return seen
}

// study returns the configuration model with the setting's data model.
func (p planted) study(pooled bool) engine.Study {
	return engine.Study{Network: client("configuration"), Data: client(p.model), Problem: sdk.Problem{Data: p.data, Pooled: pooled}}
}

// score returns the squared error of the probabilities of all pairs, per true tie.
func (p planted) score(result *engine.Result) (sum float64) {
	for i := range p.nodes {
		for j := i + 1; j < p.nodes; j++ {
			state := 1
			if p.truth[[2]int{i, j}] {
				state = 0
			}
			wrong := result.Posterior.States(i, j)[state]
			sum += wrong * wrong
		}
	}
	return sum / float64(len(p.truth))
}

// settings each change the first in one or two respects.
func settings() (list []setting) {
	add := func(name string, change func(*setting)) {
		s := setting{name: name, model: "reporter", nodes: 150, trials: 1, degree: 8, weight: logNormal(0.7), recall: betaAbout(0.6, 6), alarms: exponential(0.8)}
		change(&s)
		list = append(list, s)
	}
	add("typical", func(*setting) {})
	add("small", func(s *setting) { s.nodes, s.degree = 40, 5 })
	add("tiny", func(s *setting) { s.nodes, s.degree = 16, 4 })
	add("large", func(s *setting) { s.nodes = 500 })
	add("sparse", func(s *setting) { s.degree, s.alarms = 3, exponential(0.4) })
	add("dense", func(s *setting) { s.nodes, s.degree, s.alarms = 80, 20, exponential(2) })
	add("careful", func(s *setting) { s.recall, s.alarms = betaAbout(0.9, 10), exponential(0.15) })
	add("forgetful", func(s *setting) { s.recall = betaAbout(0.4, 6) })
	add("careless", func(s *setting) { s.recall, s.alarms = betaAbout(0.5, 6), exponential(3) })
	add("never-wrong", func(s *setting) { s.alarms = always(0) })
	add("alike", func(s *setting) { s.recall, s.alarms = always(0.6), always(0.8) })
	add("two-kinds", func(s *setting) { s.recall = mostly(0.9, 0.15, 0.3) })
	add("few-boasters", func(s *setting) { s.alarms = mostly(0.2, 10, 0.08) })
	add("even-degrees", func(s *setting) { s.weight = always(1) })
	add("hubs", func(s *setting) { s.weight = pareto })
	add("local", func(s *setting) { s.weight, s.local = logNormal(0.4), true })
	add("popular", func(s *setting) { s.popular, s.alarms = true, exponential(1.5) })
	add("absent", func(s *setting) { s.absent = 0.3 })
	add("two-trials", func(s *setting) { s.trials, s.recall = 2, betaAbout(0.4, 6) })
	add("five-trials", func(s *setting) { s.trials, s.recall, s.absent = 5, betaAbout(0.3, 3), 0.1 })
	add("large-sparse", func(s *setting) { s.nodes, s.degree, s.alarms = 600, 3, exponential(0.3) })
	add("large-careless", func(s *setting) { s.nodes, s.degree, s.alarms = 600, 5, exponential(1.5) })
	add("one-rate", func(s *setting) { s.nodes, s.model = 300, "reports" })
	add("one-rate-careless", func(s *setting) { s.nodes, s.degree, s.alarms, s.model = 600, 5, exponential(1.5), "reports" })
	observed := func(name string, nodes int, degree float64, trials int, recall, alarms float64, weight draw) {
		list = append(list, setting{
			name: "observed-" + name, model: "independent", nodes: nodes, degree: degree, trials: trials,
			recall: always(recall), alarms: always(alarms), weight: weight,
		})
	}
	observed("typical", 150, 8, 5, 0.4, 1.2, logNormal(0.7))
	observed("twice", 150, 8, 2, 0.5, 1.2, logNormal(0.7))
	observed("even", 150, 8, 4, 0.4, 1.2, always(1))
	observed("hubs", 150, 8, 4, 0.4, 1.2, pareto)
	observed("loners", 150, 8, 4, 0.4, 1.2, mostly(1, 0, 0.4))
	observed("noisy", 150, 8, 20, 0.2, 5, logNormal(0.7))
	observed("middling", 300, 8, 3, 0.35, 0.3, logNormal(0.7))
	observed("sparse", 600, 3, 5, 0.33, 0.2, logNormal(0.7))
	observed("sparse-twice", 600, 5, 2, 0.5, 0.5, logNormal(0.7))
	observed("sparse-even", 600, 5, 4, 0.35, 0.3, logNormal(0.3))
	observed("many-ties", 600, 15, 4, 0.3, 1, logNormal(0.7))
	return list
}
