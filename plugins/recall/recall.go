// Package recall is for surveys with several questions. A respondent first thinks of a
// partner or not, with a probability ρ that the pair's state sets. Only then does question m
// get a yes, at its own rate γ[m]. So one end's answers, E of N to each question, have the probability
//
//	ρ Π γ^E (1 − γ)^(N − E) + (1 − ρ) [all E are 0].
//
// With yes-or-no ties, ρ is α for a tie and β otherwise. With grades of strength s it is s / (1 + s).
package recall

import (
	"errors"
	"math"
	"math/rand/v2"

	"edgewise/sdk"
)

var (
	gamma = sdk.Parameter{
		Name: "gamma", Symbol: "γ", Title: "Named once thought of", Domain: sdk.Probability, Index: "mode",
		Meaning: "The chance that someone who has come to a respondent's mind is named in answer to this question.",
	}
	alpha = sdk.Parameter{
		Name: "alpha", Symbol: "α", Title: "Real ties thought of", Domain: sdk.Probability,
		Meaning: "The chance that a respondent thinks of someone to whom they are really tied.",
	}
	beta = sdk.Parameter{
		Name: "beta", Symbol: "β", Title: "Others thought of", Domain: sdk.Probability,
		Meaning: "The chance that a respondent thinks of someone to whom they are not tied.",
	}
)

// New returns the model.
func New() sdk.Model { return model{} }

type model struct{}

func (model) Describe() sdk.Description {
	return sdk.Description{
		Name: "recall", Kind: sdk.DataModel, Title: "Thought of first, then named",
		Summary:    "A respondent first thinks of someone, and only then names them in answer to each question. So several answers by one person are not several witnesses.",
		Parameters: []sdk.Parameter{gamma, alpha, beta},
		Needs:      sdk.Needs{Trials: true, Reports: true, MaxStates: 2, Unsigned: true},
		Version:    "1.0.0", Author: "Edgewise", Simulates: true, Graded: true, Suits: []string{"linked-answers"},
	}
}

type fit struct{ *sdk.Problem }

func (model) Bind(p *sdk.Problem) (sdk.Fit, error) {
	if len(p.Modes) < 2 {
		return nil, errors.New("it needs a survey with several questions, each as a mode")
	}
	return &fit{p}, nil
}

func (f *fit) Layout() sdk.Layout {
	l := sdk.Layout{Parameters: []sdk.Parameter{gamma.Over("mode", f.Modes)}, Terms: []sdk.Term{{By: sdk.ByRecord}}}
	if !f.Graded {
		l.Parameters = append(l.Parameters, alpha, beta)
	}
	return l
}

// thoughts returns ρ for each state.
func (f *fit) thoughts(theta sdk.Values) []float64 {
	if !f.Graded {
		return []float64{theta[2][0], theta[1][0]}
	}
	rho := make([]float64, len(f.States))
	for k, state := range f.States {
		rho[k] = state.Value / (1 + state.Value)
	}
	return rho
}

func (f *fit) Start(rng *rand.Rand, theta sdk.Values) {
	for m := range theta[0] {
		theta[0][m] = 0.2 + 0.4*rng.Float64()
	}
	if !f.Graded {
		theta[1][0], theta[2][0] = 0.3+0.6*rng.Float64(), f.StartDensity(rng)*sdk.LogUniform(rng, 0.02, 0.5)
	}
}

func (f *fit) Plant(rng *rand.Rand, theta sdk.Values) {
	if f.Start(rng, theta); !f.Graded {
		theta[1][0], theta[2][0] = 0.7, 0.05*f.TypicalDensity()
	}
}

// eachAnswer visits what each end of each record said, if it was asked, with the log of its probability once thought of.
func (f *fit) eachAnswer(gamma []float64, visit func(record int, end sdk.End, named bool, logOnceThought float64)) {
	for r, record := range f.Records {
		var asked, named [2]bool
		var logs [2]float64
		for _, t := range record {
			asked[t.Reporter], named[t.Reporter] = true, named[t.Reporter] || t.Seen > 0
			logs[t.Reporter] += sdk.LogBernoulli(t.Seen, t.Trials, gamma[t.Mode])
		}
		for end := range logs {
			if asked[end] {
				visit(r, sdk.End(end), named[end], logs[end])
			}
		}
	}
}

func (f *fit) Weigh(theta sdk.Values, weights []sdk.Table) sdk.Offset {
	thoughts := f.thoughts(theta)
	f.eachAnswer(theta[0], func(record int, _ sdk.End, named bool, logOnceThought float64) {
		w, silent := weights[0].Cell(record), math.Expm1(logOnceThought)
		for k, rho := range thoughts {
			if named {
				w[k] += math.Log(rho) + logOnceThought
			} else {
				w[k] += math.Log1p(rho * silent)
			}
		}
	})
	return sdk.Offset{}
}

// Update takes as missing whether a respondent thought of someone whom they did not name, and iterates EM on that.
func (f *fit) Update(theta sdk.Values, counts []sdk.Table) {
	const iterations = 3
	for range iterations {
		thoughts, thought, asked := f.thoughts(theta), make([]float64, len(f.States)), make([]float64, len(f.States))
		yes, trials := make([]float64, len(f.Modes)), make([]float64, len(f.Modes))
		f.eachAnswer(theta[0], func(record int, end sdk.End, named bool, logOnceThought float64) {
			all, silent := 0.0, math.Exp(logOnceThought)
			for k, pairs := range counts[0].Cell(record) {
				if asked[k] += pairs; !named {
					pairs *= sdk.Ratio(thoughts[k]*silent, 1-thoughts[k]+thoughts[k]*silent, 1)
				}
				thought[k], all = thought[k]+pairs, all+pairs
			}
			for _, t := range f.Records[record] {
				if t.Reporter == end {
					yes[t.Mode], trials[t.Mode] = yes[t.Mode]+all*t.Seen, trials[t.Mode]+all*t.Trials
				}
			}
		})
		for m, rate := range theta[0] {
			theta[0][m] = sdk.Ratio(yes[m], trials[m], rate)
		}
		if !f.Graded {
			theta[1][0], theta[2][0] = min(1, sdk.Ratio(thought[1], asked[1], theta[1][0])), min(1, sdk.Ratio(thought[0], asked[0], theta[2][0]))
		}
		if len(f.Fixed) > 0 { // The host puts those back only after the last iteration.
			return
		}
	}
}

// Order keeps α above β.
func (f *fit) Order(theta sdk.Values) []int {
	switch {
	case f.Graded:
		return nil
	case theta[1][0] < theta[2][0]:
		return []int{1, 0}
	}
	return []int{0, 1}
}

// Measure draws who thinks of whom as one trial of a design that has only that, and then their answers.
func (f *fit) Measure(rng *rand.Rand, theta sdk.Values, truth []sdk.Tie) (sightings []sdk.Sighting) {
	design, thoughts := *f.Data, f.thoughts(theta)
	design.Modes, design.Records = design.Modes[:1], make([]sdk.Record, len(f.Records))
	f.eachAnswer(theta[0], func(record int, end sdk.End, _ bool, _ float64) {
		design.Records[record] = append(design.Records[record], sdk.Tally{Reporter: end, Trials: 1})
	})
	for _, s := range design.DrawTrials(rng, truth, func(state, _, _ int) []float64 { return thoughts[state : state+1] }) {
		for _, t := range f.RecordOf(int(s.Source), int(s.Target)) {
			for trial := 0.0; trial < t.Trials && t.Reporter == s.Reporter; trial++ {
				if s.Mode = int32(t.Mode); rng.Float64() < theta[0][t.Mode] {
					sightings = append(sightings, s)
				}
			}
		}
	}
	return sightings
}
