// Package reporter has both ends report on one undirected tie, each at rates α
// and β of its own. See Newman (2018), sections IV D, V F and V G.
//
// Node i names j in E of N trials, with the probability
//
//	αi^E (1 − αi)^(N − E) if they are tied, and βi^E (1 − βi)^(N − E) if not.
//
// With Q the posterior probability of the tie, and sums over j, the M-step is
//
//	αi = (Σ Q E + a) / (Σ Q N + a + b), and likewise βi with 1 − Q for Q.
//
// The pseudo-counts a and b come from each rate's pooled prior, and are 0 under flat priors.
package reporter

import (
	"errors"
	"math"
	"math/rand/v2"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

var (
	alpha = sdk.Parameter{
		Name: "alpha", Symbol: "α", Title: "Real ties named", Domain: sdk.Probability, Index: sdk.PerNode,
		Meaning: "The chance that this person names someone to whom they are really tied.",
	}
	beta = sdk.Parameter{
		Name: "beta", Symbol: "β", Title: "False namings", Domain: sdk.Probability, Index: sdk.PerNode,
		Meaning: "The chance that this person names someone to whom they are not tied.",
	}
	precision = sdk.Parameter{
		Name: "precision", Title: "Namings that are real", Domain: sdk.Probability, Index: sdk.PerNode, Constrained: true,
		Meaning: "The precision: the chance that a tie is real, going only by this person's naming it. It is empty for those who named nobody.",
	}
	meanAlpha = sdk.Parameter{
		Name: "mean_alpha", Title: "Real ties named, on average", Domain: sdk.Probability, Meaning: "The mean of α over those who answered.",
	}
	meanBeta = sdk.Parameter{
		Name: "mean_beta", Title: "False namings, on average", Domain: sdk.Probability, Meaning: "The mean of β over those who answered.",
	}
)

// New returns the model.
func New() sdk.Model { return model{} }

type model struct{}

func (model) Describe() sdk.Description {
	return sdk.Description{
		Name: "reporter", Kind: sdk.DataModel, Title: "Reports from people who differ", FormalName: "informant accuracy model",
		Summary:    "Both people answer about their tie, and each has their own rates of forgetting and of overstating.",
		Parameters: []sdk.Parameter{alpha, beta, precision, meanAlpha, meanBeta},
		Needs:      sdk.Needs{Trials: true, Reports: true, Pairs: true, MaxStates: 2, Unsigned: true},
		Version:    "1.0.0", Author: "Edgewise", Simulates: true, Suits: []string{"survey"},
		Citation: "C. T. Butts, Network inference, error, and informant (in)accuracy: a Bayesian approach, Soc. Networks 25, 103 (2003)",
	}
}

// The states of a pair.
const noTie, tie = 0, 1

// A pooled fit gives everyone so many more trials of a tie, and so many more false namings, at the rates of a fit in which all
// are alike. The engine goes on to draw the rates, and learns how much they differ. It keeps this prior only for their centre.
const pseudoTrials, pseudoAlarms = 6, 1

type fit struct {
	*sdk.Problem
	*answerTable
	// priors holds each state's pseudo-counts.
	priors [2]struct{ a, b float64 }
	// yes and no are working memory, with a number for each node.
	yes, no []float64
}

func (model) Bind(p *sdk.Problem) (sdk.Fit, error) {
	if p.Directed {
		return nil, errors.New("two people's reports are about one undirected tie; read the data as reports, not as directed")
	}
	table, err := newAnswerTable(p.Data)
	if err != nil {
		return nil, err
	}
	f := &fit{Problem: p, answerTable: table, yes: make([]float64, p.Nodes), no: make([]float64, p.Nodes)}
	if p.Pooled {
		_, rates, _ := p.RoughFit()
		if _, fixed := p.Fixed[alpha.Name]; !fixed {
			f.priors[tie].a, f.priors[tie].b = pseudoTrials*rates[tie], pseudoTrials*(1-rates[tie])
		}
		if _, fixed := p.Fixed[beta.Name]; !fixed {
			f.priors[noTie].a, f.priors[noTie].b = pseudoAlarms, pseudoAlarms*(1-rates[noTie])/rates[noTie]
		}
	}
	return f, nil
}

func (f *fit) Layout() sdk.Layout {
	return sdk.Layout{Parameters: []sdk.Parameter{alpha, beta}, Terms: []sdk.Term{f.term()}}
}

// Start gives everyone the same rates.
func (f *fit) Start(rng *rand.Rand, theta sdk.Values) {
	seen, trials := 0.5, 1.0
	for r, record := range f.Records {
		s, t := record.Total()
		seen, trials = seen+s*f.Frequency[r], trials+t*f.Frequency[r]
	}
	a, b := distuv.Uniform{Min: max(0.3, seen/trials), Max: 1, Src: rng}.Rand(), seen/trials*sdk.LogUniform(rng, 0.05, 0.7)
	for i := range f.Nodes {
		theta[0][i], theta[1][i] = a, b
	}
}

func (f *fit) Plant(rng *rand.Rand, theta sdk.Values) {
	recall := distuv.Beta{Alpha: 3.6, Beta: 2.4, Src: rng}
	for i := range f.Nodes {
		theta[0][i], theta[1][i] = recall.Rand(), min(0.2, 0.1*f.TypicalDensity()*rng.ExpFloat64())
	}
}

// byState returns β and then α.
func byState(theta sdk.Values) [2][]float64 { return [2][]float64{noTie: theta[1], tie: theta[0]} }

func (f *fit) Weigh(theta sdk.Values, weights []sdk.Table) (offset sdk.Offset) {
	table, logYes, logNo := f.byAnswer(weights[0]), f.yes, f.no
	for state, rates := range byState(theta) {
		for _, i := range f.asked {
			logYes[i], logNo[i] = math.Log(rates[i]), math.Log1p(-rates[i])
			offset.LogPrior += sdk.Times(f.priors[state].a, logYes[i]) + sdk.Times(f.priors[state].b, logNo[i])
		}
		for cell, a := range f.answers {
			table.Cell(cell)[state] = sdk.Times(a.seen, logYes[a.node]) + sdk.Times(a.trials-a.seen, logNo[a.node])
		}
	}
	f.weighPairs(table, weights[0])
	return offset
}

func (f *fit) Update(theta sdk.Values, counts []sdk.Table) {
	pairs := f.countAnswers(counts[0])
	for state, rates := range byState(theta) {
		f.updateRates(rates, state, pairs)
	}
}

// updateRates is the M-step for one state. Those who were never asked get the rate of
// the population or, under flat priors, of everyone together.
func (f *fit) updateRates(rates []float64, state int, pairs sdk.Table) {
	yes, no := f.yes, f.no
	clear(yes)
	clear(no)
	for cell, a := range f.answers {
		q := pairs.Cell(cell)[state]
		yes[a.node] += q * a.seen
		no[a.node] += q * (a.trials - a.seen)
	}
	a, b := f.priors[state].a, f.priors[state].b
	named := floats.Sum(yes)
	overall := sdk.Ratio(named, named+floats.Sum(no), rates[0])
	for i := range rates {
		rates[i] = sdk.Ratio(yes[i]+a, yes[i]+a+no[i]+b, overall)
	}
}

// Order keeps α above β, on average.
func (f *fit) Order(theta sdk.Values) []int {
	if alpha, beta := theta[0], theta[1]; floats.Sum(alpha) < floats.Sum(beta) {
		return []int{tie, noTie}
	}
	return []int{noTie, tie}
}

// Derive averages, over a person's reports, the chance that one such report is of
// a real tie: ρα / (ρα + (1−ρ)β), where ρ is the prior probability of the tie.
func (f *fit) Derive(theta sdk.Values, outcome sdk.Outcome) sdk.Findings {
	alpha, beta := theta[0], theta[1]
	right, named := make([]float64, f.Nodes), make([]float64, f.Nodes)
	for i, cell := range f.listed {
		a, rho := f.answers[cell], outcome.Prior[i/2]
		hit, alarm := rho*alpha[a.node], (1-rho)*beta[a.node]
		right[a.node] += a.seen * sdk.Ratio(hit, hit+alarm, 0)
		named[a.node] += a.seen
	}
	for i := range right {
		right[i] = sdk.Ratio(right[i], named[i], math.NaN())
	}
	return sdk.Findings{Estimates: []sdk.Estimate{
		{Parameter: precision, Values: right}, {Parameter: meanAlpha, Values: f.meanOf(alpha)}, {Parameter: meanBeta, Values: f.meanOf(beta)},
	}}
}

// meanOf returns that of a rate, over those who were asked.
func (f *fit) meanOf(rates []float64) []float64 {
	sum := 0.0
	for _, i := range f.asked {
		sum += rates[i]
	}
	return []float64{sdk.Ratio(sum, float64(len(f.asked)), math.NaN())}
}

func (f *fit) Measure(rng *rand.Rand, theta sdk.Values, truth []sdk.Tie) []sdk.Sighting {
	rates := byState(theta)
	return f.DrawTrials(rng, truth, func(state, _, reporter int) []float64 { return rates[state][reporter : reporter+1] })
}
