// Package recall is for surveys with several questions. A respondent first thinks of a partner or not,
// with a probability ρ that the pair's state sets. The partner then has one of a few roles, such as
// lender or neighbour, and in role c question m gets a yes at the rate γ[m,c]. So one end's answers,
// E of N to each question, have the probability
//
//	ρ Σ share[c] Π γ^E (1 − γ)^(N − E) + (1 − ρ) [all E are 0].
//
// With yes-or-no ties, ρ is α for a tie and β otherwise. With grades of strength s it is (β + s) / (1 + s).
package recall

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

var (
	gamma = sdk.Parameter{
		Name: "gamma", Symbol: "γ", Title: "Named once thought of", Domain: sdk.Probability, Index: "mode",
		Meaning: "The chance that someone who has come to a respondent's mind, in this role, is named in answer to this question.",
	}
	beta = sdk.Parameter{
		Name: "beta", Symbol: "β", Title: "Others thought of", Domain: sdk.Probability,
		Meaning: "The chance that a respondent thinks of someone to whom they are not tied.",
	}
	alpha = sdk.Parameter{
		Name: "alpha", Symbol: "α", Title: "Real ties thought of", Domain: sdk.Probability,
		Meaning: "The chance that a respondent thinks of someone to whom they are really tied.",
	}
	share = sdk.Parameter{
		Name: "role_share", Title: "Thought of in each role", Domain: sdk.Simplex, Index: "role", Constrained: true,
		Meaning: "The share of those who come to mind that have this role. A role is a set of questions that are answered alike.",
	}
	roles = sdk.Option{
		Name: "roles", Title: "Roles of those named", Type: sdk.IntegerOption, Default: "0", Max: 12,
		Help: "Questions such as borrowing and lending are answered alike, because a partner has a role. With 0 there is a role for every two questions, up to six.",
	}
)

// New returns the model.
func New() sdk.Model { return model{} }

type model struct{}

func (model) Describe() sdk.Description {
	return sdk.Description{
		Name: "recall", Kind: sdk.DataModel, Title: "Thought of first, then named", FormalName: "two-stage latent class model of recall",
		Summary: "A respondent first thinks of someone, and only then names them in answer to the questions that suit their role. So several answers by one person are not several witnesses.",
		Options: []sdk.Option{roles}, Parameters: []sdk.Parameter{gamma, beta, alpha, share},
		Needs:   sdk.Needs{Trials: true, Reports: true, MaxStates: 2, Unsigned: true},
		Version: "1.0.0", Author: "Edgewise", Simulates: true, Graded: true, Suits: []string{"linked-answers"},
	}
}

type fit struct {
	*sdk.Problem
	roles int
	// answers holds the distinct sets of one end's tallies, and ends[record] the places among them of those that were asked.
	answers []sdk.Record
	ends    [][]end
	// fixedRates holds the values of γ that the user gave, by their place.
	fixedRates map[int]float64
}

type end struct {
	reporter sdk.End
	answers  int
}

func (model) Bind(p *sdk.Problem) (sdk.Fit, error) {
	if len(p.Modes) < 2 {
		return nil, errors.New("it needs a survey with several questions, each as a mode")
	}
	f := &fit{Problem: p, roles: p.Options.Int(roles.Name), fixedRates: map[int]float64{}}
	if f.roles == 0 {
		f.roles = min(len(p.Modes)/2, 6)
	}
	f.answers, f.ends = splitByEnd(p.Records)
	rates := f.Layout().Parameters[0]
	for i := range rates.Labels {
		for _, key := range []string{rates.Name, rates.Key(i)} {
			if value, fixed := p.Fixed[key]; fixed {
				f.fixedRates[i] = value
			}
		}
	}
	return f, nil
}

// Layout has γ role by role, β, α unless the ties are graded, and the shares if there are several roles.
func (f *fit) Layout() sdk.Layout {
	l := sdk.Layout{Parameters: []sdk.Parameter{gamma.Over("mode", f.Modes), beta}, Terms: []sdk.Term{{By: sdk.ByRecord}}}
	if !f.Graded {
		l.Parameters = append(l.Parameters, alpha)
	}
	if f.roles > 1 {
		var names, labels []string
		for role := range f.roles {
			names = append(names, strconv.Itoa(role+1))
			for _, mode := range f.Modes {
				labels = append(labels, mode+","+names[role])
			}
		}
		l.Parameters[0] = gamma.Over("mode and role", labels)
		l.Parameters = append(l.Parameters, share.Over(share.Index, names))
	}
	return l
}

func (f *fit) mixture(theta sdk.Values) mixture {
	m := mixture{shares: []float64{1}, rates: sdk.Table{States: len(f.Modes), Values: theta[0]}, fixed: f.fixedRates}
	if f.roles > 1 {
		m.shares, m.pooled = theta[len(theta)-1], f.Pooled
	}
	return m
}

// thoughts returns ρ for each state.
func (f *fit) thoughts(theta sdk.Values) []float64 {
	if !f.Graded {
		return []float64{theta[1][0], theta[2][0]}
	}
	rho := make([]float64, len(f.States))
	for k, state := range f.States {
		rho[k] = (theta[1][0] + state.Value) / (1 + state.Value)
	}
	return rho
}

func (f *fit) Start(rng *rand.Rand, theta sdk.Values) {
	if f.randomRoles(rng, theta); f.roles > 1 {
		f.findRoles(rng, theta)
	}
	if theta[1][0] = f.StartDensity(rng) * sdk.LogUniform(rng, 0.02, 0.5); !f.Graded {
		theta[2][0] = 0.3 + 0.6*rng.Float64()
	}
}

func (f *fit) randomRoles(rng *rand.Rand, theta sdk.Values) {
	for i := range theta[0] {
		theta[0][i] = 0.2 + 0.4*rng.Float64()
	}
	for role := range f.roles {
		f.mixture(theta).shares[role] = 1 / float64(f.roles)
	}
}

// findRoles keeps the best of a few fits to the answers alone, as if no pair were tied.
// The roles have many optima, and a sampled fit has only one start.
func (f *fit) findRoles(rng *rand.Rand, theta sdk.Values) {
	const tries = 6
	given := f.byAnswers(func(record int) []float64 { return f.Frequency[record : record+1] })
	try, best := make(sdk.Values, len(theta)), math.Inf(-1)
	for p := range try {
		try[p] = slices.Clone(theta[p])
	}
	for range tries {
		f.randomRoles(rng, try)
		try[1][0] = max(f.SeenShare(), 1/f.PairCount()) / 2
		f.climb(try, given, nil)
		logs, _ := f.mixture(try).weigh(f.answers)
		objective := f.mixture(try).logPrior()
		for a, answers := range f.answers {
			objective += sdk.Times(given.Cell(a)[0], logChance(named(answers), try[1][0], logs[a]))
		}
		if objective > best {
			best = objective
			for p := range try {
				copy(theta[p], try[p])
			}
		}
	}
}

// Plant gives each role questions of its own.
func (f *fit) Plant(rng *rand.Rand, theta sdk.Values) {
	f.randomRoles(rng, theta)
	for i := 0; f.roles > 1 && i < len(theta[0]); i++ {
		if theta[0][i] /= 4; i%len(f.Modes)*f.roles/len(f.Modes) == i/len(f.Modes) {
			theta[0][i] += 0.6
		}
	}
	if theta[1][0] = 0.05 * f.TypicalDensity(); !f.Graded {
		theta[2][0] = 0.7
	}
}

// logChance returns that of one end's answers, from their log probability once the partner is thought of.
func logChance(named bool, rho, logOnceThought float64) float64 {
	if named {
		return math.Log(rho) + logOnceThought
	}
	return math.Log1p(rho * math.Expm1(logOnceThought))
}

func (f *fit) Weigh(theta sdk.Values, weights []sdk.Table) sdk.Offset {
	m, thoughts := f.mixture(theta), f.thoughts(theta)
	logs, _ := m.weigh(f.answers)
	byState := make([][]float64, len(f.answers))
	for a, answers := range f.answers {
		for _, rho := range thoughts {
			byState[a] = append(byState[a], logChance(named(answers), rho, logs[a]))
		}
	}
	for record, ends := range f.ends {
		for _, e := range ends {
			floats.Add(weights[0].Cell(record), byState[e.answers])
		}
	}
	return sdk.Offset{LogPrior: m.logPrior()}
}

func (f *fit) Update(theta sdk.Values, counts []sdk.Table) {
	f.climb(theta, f.byAnswers(counts[0].Cell), f.Fixed)
}

// byAnswers turns the pairs with each record, in the first states, into the ends that gave each set of answers.
func (f *fit) byAnswers(pairs func(record int) []float64) sdk.Table {
	states := len(pairs(0))
	given := sdk.Table{States: states, Values: make([]float64, len(f.answers)*states)}
	for record, ends := range f.ends {
		for _, e := range ends {
			floats.Add(given.Cell(e.answers), pairs(record))
		}
	}
	return given
}

// climb runs EM, with the roles missing, and whether a respondent thought of someone whom they did not name.
// The pairs' counts hardly follow the roles, so the engine would stop before these had settled.
func (f *fit) climb(theta sdk.Values, given sdk.Table, fixed map[string]float64) {
	const iterations, tolerance = 300, 1e-4
	for range iterations {
		m, thoughts, before := f.mixture(theta), f.thoughts(theta), slices.Clone(theta[0])
		logs, byRole := m.weigh(f.answers)
		thought, asked, partners := make([]float64, len(f.States)), make([]float64, len(f.States)), make([]float64, len(f.answers))
		for a, answers := range f.answers {
			silent, unnamed := math.Exp(logs[a]), !named(answers)
			for k, pairs := range given.Cell(a) {
				if asked[k] += pairs; unnamed {
					pairs *= sdk.Ratio(thoughts[k]*silent, 1-thoughts[k]+thoughts[k]*silent, 1)
				}
				thought[k], partners[a] = thought[k]+pairs, partners[a]+pairs
			}
		}
		m.update(f.answers, partners, byRole)
		f.updateThoughts(theta, thought, asked)
		if value, ok := fixed[beta.Name]; ok {
			theta[1][0] = value
		}
		if value, ok := fixed[alpha.Name]; ok && !f.Graded {
			theta[2][0] = value
		}
		if floats.Distance(before, theta[0], math.Inf(1)) < tolerance {
			return
		}
	}
}

// updateThoughts sets α and β from how many were asked about, and thought of, in each state.
func (f *fit) updateThoughts(theta sdk.Values, thought, asked []float64) {
	if !f.Graded {
		theta[1][0], theta[2][0] = min(1, sdk.Ratio(thought[0], asked[0], theta[1][0])), min(1, sdk.Ratio(thought[1], asked[1], theta[2][0]))
		return
	}
	// Of the thoughts at a strength s, s / (β + s) are for the tie's sake. β is the rate among all other pairs.
	var byChance, others float64
	for k, state := range f.States {
		forTie := thought[k] * sdk.Ratio(state.Value, theta[1][0]+state.Value, 0)
		byChance, others = byChance+thought[k]-forTie, others+asked[k]-forTie
	}
	theta[1][0] = min(1, sdk.Ratio(byChance, others, theta[1][0]))
}

// Order keeps α above β.
func (f *fit) Order(theta sdk.Values) []int {
	switch {
	case f.Graded:
		return nil
	case theta[2][0] < theta[1][0]:
		return []int{1, 0}
	}
	return []int{0, 1}
}

// Measure draws who thinks of whom as one trial of a design that has only that, and then their answers.
func (f *fit) Measure(rng *rand.Rand, theta sdk.Values, truth []sdk.Tie) (sightings []sdk.Sighting) {
	design, thoughts, m := *f.Data, f.thoughts(theta), f.mixture(theta)
	design.Modes, design.Records = design.Modes[:1], make([]sdk.Record, len(f.Records))
	for record, ends := range f.ends {
		for _, e := range ends {
			design.Records[record] = append(design.Records[record], sdk.Tally{Reporter: e.reporter, Trials: 1})
		}
	}
	role := distuv.NewCategorical(m.shares, rng)
	for _, s := range design.DrawTrials(rng, truth, func(state, _, _ int) []float64 { return thoughts[state : state+1] }) {
		rates := m.rates.Cell(int(role.Rand()))
		for _, t := range f.RecordOf(int(s.Source), int(s.Target)) {
			for trial := 0.0; trial < t.Trials && t.Reporter == s.Reporter; trial++ {
				if s.Mode = int32(t.Mode); rng.Float64() < rates[t.Mode] {
					sightings = append(sightings, s)
				}
			}
		}
	}
	return sightings
}
