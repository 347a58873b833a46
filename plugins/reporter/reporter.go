// Package reporter has both ends report on one undirected tie, each at rates α
// and β of its own. See Newman (2018), sections IV D, V F and V G.
package reporter

import (
	"errors"
	"math"
	"math/rand/v2"

	"edgewise/plugins/internal/common"
	"edgewise/plugins/internal/pooling"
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
		Name: "precision", Title: "Precision", Domain: sdk.Probability, Index: sdk.PerNode, Constrained: true,
		Meaning: "The chance that a tie is real, going only by this person's naming it. It is empty for those who named nobody.",
	}
)

// New returns the model.
func New() sdk.Model {
	return common.Model(sdk.Description{
		Name: "reporter", Kind: sdk.DataModel, Title: "Reports from people who differ",
		Summary:    "Both people answer about their tie, and each has their own rates of forgetting and of overstating.",
		Parameters: []sdk.Parameter{alpha, beta, precision},
		Needs:      sdk.Needs{Trials: true, Reports: true, Pairs: true, MaxStates: 2, Unsigned: true},
	}, bind)
}

// fit has α and β as its parameters, so the rates of state k are theta[1−k].
type fit struct {
	*sdk.Problem
	*questionnaire
	// priors holds each state's, or nil where the rates are not pooled.
	priors [2]*pooling.Beta
	// yes and no are working memory, with a number for each node.
	yes, no []float64
}

func bind(p *sdk.Problem) (sdk.Fit, error) {
	if p.Directed {
		return nil, errors.New("two people's reports are about one undirected tie; read the data as reports, not as directed")
	}
	q, err := sortAnswers(p.Data)
	if err != nil {
		return nil, err
	}
	return &fit{p, q, priors(p, len(q.asked)), make([]float64, p.Nodes), make([]float64, p.Nodes)}, nil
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
	a, b := common.Uniform(rng, max(0.3, seen/trials), 1), seen/trials*common.LogUniform(rng, 0.05, 0.7)
	for i := range f.Nodes {
		theta[0][i], theta[1][i] = a, b
	}
}

func (f *fit) Plant(rng *rand.Rand, theta sdk.Values) {
	recall := distuv.Beta{Alpha: 3.6, Beta: 2.4, Src: rng}
	for i := range f.Nodes {
		theta[0][i], theta[1][i] = recall.Rand(), min(0.2, 0.1*common.TypicalDensity(f.Shape)*rng.ExpFloat64())
	}
}

func (f *fit) Weigh(theta sdk.Values, weights []sdk.Table) (offset sdk.Offset) {
	table := f.byAnswer(weights[0])
	for state, prior := range f.priors {
		var logs pooling.Logs
		for _, i := range f.asked {
			rate := theta[1-state][i]
			f.yes[i], f.no[i] = math.Log(rate), math.Log1p(-rate)
			logs = pooling.Logs{logs[0] + f.yes[i], logs[1] + f.no[i]}
		}
		for cell, a := range f.answers {
			table[2*cell+state] = common.Times(a.seen, f.yes[a.node]) + common.Times(a.trials-a.seen, f.no[a.node])
		}
		if prior != nil {
			offset.LogPrior += prior.LogPrior(logs)
		}
	}
	for _, pair := range f.everyPair {
		floats.AddTo(weights[0].Cell(int(pair.cell)), table[2*pair.source:][:2], table[2*pair.target:][:2])
	}
	return offset
}

// Update gives those who were never asked the rates of everyone together.
func (f *fit) Update(theta sdk.Values, counts []sdk.Table) {
	table := f.byAnswer(counts[0])
	for _, pair := range f.everyPair {
		floats.Add(table[2*pair.source:][:2], counts[0].Cell(int(pair.cell)))
		floats.Add(table[2*pair.target:][:2], counts[0].Cell(int(pair.cell)))
	}
	for state, prior := range f.priors {
		clear(f.yes)
		clear(f.no)
		for cell, a := range f.answers {
			pairs := table[2*cell+state]
			f.yes[a.node] += pairs * a.seen
			f.no[a.node] += pairs * (a.trials - a.seen)
		}
		rates := theta[1-state]
		if prior != nil {
			prior.Update(rates, f.yes, f.no, f.asked)
			continue
		}
		yes := floats.Sum(f.yes)
		overall := sdk.Ratio(yes, yes+floats.Sum(f.no), rates[0])
		for i := range rates {
			rates[i] = sdk.Ratio(f.yes[i], f.yes[i]+f.no[i], overall)
		}
	}
}

func (f *fit) Order(theta sdk.Values) []int {
	return common.Ascending([]float64{floats.Sum(theta[1]), floats.Sum(theta[0])})
}

// Derive averages, over a person's reports, the chance that one such report is of
// a real tie: ρα / (ρα + (1−ρ)β), where ρ is the prior probability of the tie.
func (f *fit) Derive(theta sdk.Values, outcome sdk.Outcome) sdk.Findings {
	right, named := make([]float64, f.Nodes), make([]float64, f.Nodes)
	for i, cell := range f.listed {
		a, prior := f.answers[cell], outcome.Prior[i/2]
		hit, alarm := prior*theta[0][a.node], (1-prior)*theta[1][a.node]
		right[a.node] += a.seen * sdk.Ratio(hit, hit+alarm, 0)
		named[a.node] += a.seen
	}
	for i := range right {
		right[i] = sdk.Ratio(right[i], named[i], math.NaN())
	}
	return sdk.Findings{Estimates: []sdk.Estimate{{Parameter: precision, Values: right}}}
}

func (f *fit) Measure(rng *rand.Rand, theta sdk.Values, truth []sdk.Tie) []sdk.Sighting {
	return f.DrawTrials(rng, truth, func(state, _, reporter int) []float64 {
		return theta[1-state][reporter : reporter+1]
	})
}
