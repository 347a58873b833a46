package plugins_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"edgewise/engine"
	"edgewise/sdk"

	"gonum.org/v1/gonum/stat/distuv"
)

// textbook writes out the models' probabilities from their definitions, with no
// tables and no logarithms. It takes the parameters by their names in result files.
type textbook struct {
	engine.Study
	states []sdk.State
	theta  map[string]float64
}

func (b textbook) get(format string, args ...any) float64 {
	value, ok := b.theta[fmt.Sprintf(format, args...)]
	if !ok {
		panic("no parameter " + fmt.Sprintf(format, args...))
	}
	return value
}

func (b textbook) label(state int) string {
	if b.Network.Description.Name == "signed" {
		return b.states[state].Name
	}
	return strconv.Itoa(state)
}

func poisson(k, mean float64) float64 { return math.Pow(mean, k) * math.Exp(-mean) / math.Gamma(k+1) }

// prior is not normalised where multiplicities are cut off. For strengths it is the density of their log.
// A predictor must be the same for all pairs.
func (b textbook) prior(i, j, state int) float64 {
	name, p := b.Network.Description.Name, b.Problem
	switch name {
	case "random-graph":
		return []float64{1 - b.get("omega"), b.get("omega")}[state]
	case "regression":
		odds := math.Exp(b.get("intercept"))
		return []float64{1, odds}[state] / (1 + odds)
	case "graded":
		sigma := b.theta["pair_sd"]
		return distuv.Normal{Mu: b.theta["intercept"] - sigma*sigma/2, Sigma: sigma}.Prob(math.Log(b.states[state].Value))
	case "edge-types", "signed":
		return b.get("omega[%s]", b.label(state))
	}
	mean := b.theta["omega"]
	if name == "block" || name == "dc-block" {
		r, s := p.Group[i], p.Group[j]
		if !p.Directed && !p.TwoMode() {
			r, s = min(r, s), max(r, s)
		}
		mean = b.get("omega[%s,%s]", p.Groups[r], p.Groups[s])
	}
	if name == "configuration" || name == "dc-block" {
		if p.Directed {
			mean *= b.get("phi_out[%d]", i) * b.get("phi_in[%d]", j)
		} else {
			mean *= b.get("phi[%d]", i) * b.get("phi[%d]", j)
		}
	}
	if i == j && !p.Directed {
		mean /= 2
	}
	return poisson(float64(state), mean)
}

func (b textbook) likelihood(i, j, state int, t sdk.Tally) float64 {
	name, mode := b.Data.Description.Name, b.Problem.Modes[t.Mode]
	switch name {
	case "counts":
		return poisson(t.Seen, b.get("rate[%d]", state)*t.Trials)
	case "visits":
		return poisson(t.Seen, b.get("abundance[%d]", i)*b.get("abundance[%d]", j)*(1+b.get("r")*float64(state))*t.Trials)
	case "strength":
		s := b.states[state].Value * b.get("factor[%s]", mode)
		if b.Problem.Reported {
			s *= b.get("reporting[%d]", []int{i, j}[t.Reporter])
		}
		if b.Problem.Unbounded {
			return poisson(t.Seen, s*t.Trials)
		}
		return bernoulli(t, s/(1+s))
	case "typed":
		chance := math.Pow(b.get("alpha[%s,nothing]", b.label(state)), t.Trials-t.Seen)
		for c, count := range t.ByCategory {
			chance *= math.Pow(b.get("alpha[%s,%s]", b.label(state), b.Problem.Categories[c]), count)
		}
		return chance
	}
	key, label := []string{"beta", "alpha"}[min(state, 1)], ""
	switch name {
	case "multimodal":
		label = "," + mode
	case "reporter":
		label = "," + strconv.Itoa([]int{i, j}[t.Reporter])
	}
	if state > 0 && len(b.states) > 2 {
		label += "," + b.label(state)
	}
	if label != "" {
		key += "[" + label[1:] + "]"
	}
	return bernoulli(t, b.get("%s", key))
}

func bernoulli(t sdk.Tally, p float64) float64 {
	return math.Pow(p, t.Seen) * math.Pow(1-p, t.Trials-t.Seen)
}

// evidence is the probability of a whole record.
func (b textbook) evidence(i, j, state int, record sdk.Record) float64 {
	if b.Data.Description.Name == "recall" {
		return b.recalled(state, record)
	}
	chance := 1.0
	for _, t := range record {
		if b.Problem.SeesDirection(t.Mode) {
			chance *= b.likelihood(i, j, state, t)
		}
	}
	return chance
}

// undirected is the probability of what the modes without direction saw of a network. Each measures two nodes once.
func (b textbook) undirected(pairs [][2]int, stateOf func(pair int) int) float64 {
	chance := 1.0
	for p, pair := range pairs {
		for _, t := range b.Problem.RecordOf(pair[0], pair[1]) {
			if !b.Problem.SeesDirection(t.Mode) && pair[0] <= pair[1] {
				chance *= b.likelihood(pair[0], pair[1], max(stateOf(p), stateOf(slices.Index(pairs, [2]int{pair[1], pair[0]}))), t)
			}
		}
	}
	return chance
}

// recalled sums, for each end, over whether it thought of the other, and in which role.
func (b textbook) recalled(state int, record sdk.Record) float64 {
	rho := (b.get("beta") + b.states[state].Value) / (1 + b.states[state].Value)
	if !b.Network.Description.Graded {
		rho = b.get("%s", []string{"beta", "alpha"}[state])
	}
	both, roles := 1.0, len(b.Problem.Modes)/2
	for end := range sdk.End(2) {
		answers := func(rate func(mode string) float64) float64 {
			chance := 1.0
			for _, t := range record {
				if t.Reporter == end {
					chance *= bernoulli(t, rate(b.Problem.Modes[t.Mode]))
				}
			}
			return chance
		}
		sum := (1 - rho) * answers(func(string) float64 { return 0 })
		if roles == 1 {
			sum += rho * answers(func(mode string) float64 { return b.get("gamma[%s]", mode) })
		}
		for role := 1; roles > 1 && role <= roles; role++ {
			sum += rho * b.get("role_share[%d]", role) * answers(func(mode string) float64 { return b.get("gamma[%s,%d]", mode, role) })
		}
		both *= sum
	}
	return both
}

// weights returns the prior of each state of a pair, and its product with the evidence.
func (b textbook) weights(i, j int) (prior, joint []float64) {
	for state := range b.states {
		prior = append(prior, b.prior(i, j, state))
		joint = append(joint, prior[state]*b.evidence(i, j, state, b.Problem.RecordOf(i, j)))
	}
	return prior, joint
}

// enumerate sums over every possible network. It returns the pairs, the
// posterior of each, the log-likelihood, and the moments of the number of ties.
func (b textbook) enumerate() (pairs [][2]int, q [][]float64, logLikelihood, mean, sd float64) {
	var priors, joints [][]float64
	for i := range b.Problem.Nodes {
		for j := range b.Problem.Nodes {
			if !b.Problem.Has(i, j) {
				continue
			}
			prior, joint := b.weights(i, j)
			pairs, priors, joints, q = append(pairs, [2]int{i, j}), append(priors, prior), append(joints, joint), append(q, make([]float64, len(b.states)))
		}
	}
	var allPriors, evidence, squares float64
	for network := range int(math.Pow(float64(len(b.states)), float64(len(pairs)))) {
		prior, joint, ties := 1.0, 1.0, 0.0
		for p, rest := 0, network; p < len(pairs); p, rest = p+1, rest/len(b.states) {
			state := rest % len(b.states)
			prior, joint, ties = prior*priors[p][state], joint*joints[p][state], ties+float64(min(state, 1))
		}
		if len(b.Problem.UndirectedModes) > 0 {
			joint *= b.undirected(pairs, func(p int) int { return network >> p & 1 })
		}
		for p, rest := 0, network; p < len(pairs); p, rest = p+1, rest/len(b.states) {
			q[p][rest%len(b.states)] += joint
		}
		allPriors, evidence, mean, squares = allPriors+prior, evidence+joint, mean+joint*ties, squares+joint*ties*ties
	}
	for _, row := range q {
		for state := range row {
			row[state] /= evidence
		}
	}
	mean /= evidence
	return pairs, q, math.Log(evidence / allPriors), mean, math.Sqrt(max(0, squares/evidence-mean*mean))
}

// scribble lists a third of the measured pairs, with arbitrary sightings.
func scribble(d *sdk.Data, rng *rand.Rand) *sdk.Data {
	out := *d
	out.Records = slices.Clone(d.Records)
	for i := range d.Nodes {
		for j := range d.Nodes {
			_, hasReverse := out.Find(j, i)
			returned := len(d.UndirectedModes) > 0 && i > j
			if !d.Has(i, j) || len(d.RecordOf(i, j)) == 0 || returned && !hasReverse || !returned && len(out.Pairs) > 0 && rng.IntN(3) > 0 {
				continue
			}
			record := slices.Clone(d.RecordOf(i, j))
			for k := range record {
				t := &record[k]
				t.Trials = float64(1 + rng.IntN(4))
				if t.Seen = float64(rng.IntN(int(t.Trials) + 1)); len(d.Categories) > 0 {
					first := float64(rng.IntN(int(t.Seen) + 1))
					t.ByCategory = []float64{first, t.Seen - first}
				}
				if returned && !d.SeesDirection(t.Mode) {
					*t = out.RecordOf(j, i)[k]
				}
			}
			out.Pairs = append(out.Pairs, sdk.Pair{Source: int32(i), Target: int32(j), Record: int32(len(out.Records))})
			out.Records = append(out.Records, record)
		}
	}
	return &out
}

func TestPosteriorEqualsEnumerationOfAllNetworks(t *testing.T) {
	for _, nodes := range []int{3, 4, 5} {
		eachPairing(t, nodes, func(t *testing.T, s engine.Study, seed uint64) {
			if s.Network.Description.Graded {
				return // Strengths cannot be enumerated; see TestGradedPosteriorEqualsQuadrature.
			}
			s.Problem.Data = scribble(s.Problem.Data, rand.New(rand.NewPCG(seed, 0)))
			s.Problem.Pooled = seed%3 == 0
			// Two iterations leave the parameters inside their ranges.
			settings := engine.Settings{Seed: seed, Restarts: 1, MaxIterations: 2}
			if hasPredictor(s) {
				s = alike(s, -1)
				// Those that cannot be held settle during the burn-in.
				s, settings.MaxIterations = held(s, fit(t, s, settings)), 0
			}
			result := fit(t, s, settings)
			if math.Pow(float64(len(result.States)), s.Problem.PairCount()) > 1e5 || len(s.Problem.UndirectedModes) > 0 && s.Problem.PairCount() > 12 {
				return // fewer nodes cover this pairing
			}
			pairs, want, logLikelihood, mean, sd := textbook{s, result.States, values(result.Estimates)}.enumerate()
			for p, pair := range pairs {
				for state, q := range result.Posterior.States(pair[0], pair[1]) {
					near(t, fmt.Sprint("pair ", pair, " state ", state), q, want[p][state], 1e-10)
				}
			}
			near(t, "log-likelihood", result.LogLikelihood, logLikelihood, 1e-9)
			moments, err := result.Posterior.Degrees(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			near(t, "ties", moments[0].Mean[0], mean, 1e-9)
			near(t, "spread of the ties", moments[0].SD[0], sd, 1e-6)
		})
	}
}

func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.12g, want %.12g ± %g", what, got, want, tolerance)
	}
}
