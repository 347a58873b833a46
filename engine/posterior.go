package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"sync"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/field"
	"edgewise/engine/internal/latent"
	"edgewise/engine/internal/simulate"
	"edgewise/sdk"
)

// Posterior is the probability of each state of every pair, given the data. Pairs are independent,
// but for the two directions of one that has [sdk.Data.UndirectedModes], under it or, if it averages over draws of the parameters or of the node values of an [sdk.Predictor], under
// each of these. It needs no model, stores nothing for an
// unlisted pair, and is safe for concurrent use.
type Posterior struct {
	data    *sdk.Data
	terms   []sdk.Term
	weights []sdk.Table
	draws   []latent.Draw
	pairs   pairwise
	listed  func() []float64
	mixed   []Draw
}

// Draw has a draw of the two models' parameters, Theta, and their Weights: a table for each term.
type Draw = simulate.Draw

// pairwise is what a posterior of either kind can tell.
type pairwise interface {
	States(source, target int32, q []float64)
	Probable(ctx context.Context, threshold float64, limit int) ([]field.Candidate, bool, error)
	Sample(*rand.Rand) []sdk.Tie
	// Degrees also returns the variance of the number of ties.
	Degrees(context.Context) (out, in field.Moments, variance float64, err error)
}

// independent is a posterior without a predictor.
type independent struct {
	*field.Field
	search func() *field.Search
}

func (p independent) Sample(rng *rand.Rand) []sdk.Tie { return p.search().Sample(rng) }

func (p independent) Probable(ctx context.Context, threshold float64, limit int) ([]field.Candidate, bool, error) {
	return p.search().Probable(ctx, threshold, limit)
}

// NewPosterior returns the posterior at the reported parameters, from its data and its [Posterior.Tables].
// One that averages over draws needs more than these, and is restored by [Snapshot.Restore].
func NewPosterior(data *sdk.Data, terms []sdk.Term, weights []sdk.Table) (*Posterior, error) {
	return restorePosterior(data, terms, weights, nil, nil)
}

func checkTables(data *sdk.Data, terms []sdk.Term, weights []sdk.Table, states int) error {
	if len(terms) == 0 || len(weights) != len(terms) || states < 2 {
		return errors.New("a posterior needs a table for each term, with at least two states")
	}
	for i, term := range terms {
		if weights[i].States != states || len(weights[i].Values) != states*term.Cells(data) {
			return fmt.Errorf("table %d has the wrong size", i)
		}
	}
	return nil
}

func drawnWeights(draws []Draw) (tables [][]sdk.Table) {
	for _, draw := range draws {
		tables = append(tables, draw.Weights)
	}
	return tables
}

func restoreMixture(data *sdk.Data, terms []sdk.Term, weights []sdk.Table, draws []Draw) (*Posterior, error) {
	p, err := restorePosterior(data, terms, weights, nil, nil)
	if err != nil {
		return nil, err
	}
	for _, draw := range draws {
		if err := checkTables(data, terms, draw.Weights, weights[0].States); err != nil {
			return nil, err
		}
	}
	mixture := p.pairs.(independent).NewMixture(drawnWeights(draws))
	p.pairs, p.listed, p.mixed = mixture, sync.OnceValue(mixture.Chances), draws
	return p, nil
}

func restorePosterior(data *sdk.Data, terms []sdk.Term, weights []sdk.Table, covariates []sdk.Covariate, draws []latent.Draw) (*Posterior, error) {
	states := 0
	if len(weights) > 0 {
		states = weights[0].States
	}
	for i, term := range terms {
		if err := term.Validate(data); err != nil {
			return nil, fmt.Errorf("term %d: %w", i, err)
		}
	}
	if err := checkTables(data, terms, weights, states); err != nil {
		return nil, err
	}
	if terms[0].By == sdk.ByPredictor {
		model, err := latent.New(data, *terms[0].Predictor, covariates, terms[1:], states)
		if err == nil {
			err = model.Check(draws)
		}
		if err != nil {
			return nil, err
		}
		mixture := model.NewPosterior(weights, draws)
		return &Posterior{data, terms, weights, draws, mixture, sync.OnceValue(func() []float64 { return mixture.Chances(data.Pairs) }), nil}, nil
	}
	plan, err := field.NewPlan(data, terms, states)
	if err != nil {
		return nil, err
	}
	f := plan.New()
	f.Set(weights)
	return newPosterior(data, terms, weights, f), nil
}

func posteriorAt(r *em.Runner, state *em.State) (*Posterior, error) {
	if r.Terms[0].Communities > 0 {
		terms, weights := r.Flat(state)
		return NewPosterior(r.Data, terms, weights)
	}
	f := r.Field.New()
	f.Set(state.Weights())
	return newPosterior(r.Data, r.Terms, state.Weights(), f), nil
}

func newPosterior(data *sdk.Data, terms []sdk.Term, weights []sdk.Table, f *field.Field) *Posterior {
	p := independent{f, sync.OnceValue(f.NewSearch)}
	return &Posterior{data, terms, weights, nil, p, func() []float64 { return p.search().Chances }, nil}
}

// Tables returns the models' terms, and their log weights at the reported parameters. They are only to be read.
func (p *Posterior) Tables() ([]sdk.Term, []sdk.Table) { return p.terms, p.weights }

// States returns the probability of each state of a pair. Unless the network is
// directed its nodes may come in either order. Two nodes that are no pair have no tie.
func (p *Posterior) States(source, target int) []float64 {
	if !p.data.Directed && source > target {
		source, target = target, source
	}
	q := make([]float64, p.weights[0].States)
	if q[0] = 1; p.data.Has(source, target) {
		p.pairs.States(int32(source), int32(target), q)
	}
	return q
}

// Either returns the probability of a tie in at least one direction of a pair, if the data have [sdk.Data.UndirectedModes], and otherwise NaN.
func (p *Posterior) Either(source, target int) float64 {
	dyads, ok := p.pairs.(interface {
		Either(source, target int32) float64
	})
	if !ok || len(p.data.UndirectedModes) == 0 || !p.data.Has(source, target) {
		return math.NaN()
	}
	return dyads.Either(int32(source), int32(target))
}

// Listed returns the probability of a tie for each of [sdk.Data.Pairs]. It is
// only to be read.
func (p *Posterior) Listed() []float64 { return p.listed() }

// Candidate is a pair with its probability of a tie.
type Candidate struct {
	Source, Target int32
	Probability    float64
}

// Unlisted returns, in order, the pairs that the data do not list and that have
// a probability of at least the threshold. If there are more than limit, it
// keeps the most probable and reports the cut.
func (p *Posterior) Unlisted(ctx context.Context, threshold float64, limit int) (pairs []Candidate, cut bool, err error) {
	found, cut, err := p.pairs.Probable(ctx, threshold, limit)
	pairs = make([]Candidate, len(found))
	for i, c := range found {
		pairs[i] = Candidate{c.Source, c.Target, c.Chance}
	}
	return pairs, cut, err
}

// Sample draws a network, at a cost linear in its ties and the listed pairs or, with hidden places, in all pairs.
func (p *Posterior) Sample(rng *rand.Rand) []sdk.Tie { return p.pairs.Sample(rng) }
