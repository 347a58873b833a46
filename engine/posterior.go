package engine

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/field"
	"edgewise/sdk"
)

// Posterior is the probability of each state of every pair, given the data and
// the parameters. Pairs are independent under it. It needs no model, stores
// nothing for an unlisted pair, and is safe for concurrent use.
type Posterior struct {
	data    *sdk.Data
	terms   []sdk.Term
	weights []sdk.Table
	field   *field.Field
	search  func() *field.Search
}

// NewPosterior restores a posterior from its data and its [Posterior.Tables].
func NewPosterior(data *sdk.Data, terms []sdk.Term, weights []sdk.Table) (*Posterior, error) {
	if len(terms) == 0 || len(weights) != len(terms) || weights[0].States < 2 {
		return nil, errors.New("a posterior needs a table for each term, with at least two states")
	}
	states := weights[0].States
	for i, term := range terms {
		if err := term.Validate(data); err != nil {
			return nil, fmt.Errorf("term %d: %w", i, err)
		}
		if weights[i].States != states || len(weights[i].Values) != states*term.Cells(data) {
			return nil, fmt.Errorf("table %d has the wrong size", i)
		}
	}
	plan, err := field.NewPlan(data, terms, states)
	if err != nil {
		return nil, err
	}
	f := plan.New()
	f.Set(weights)
	return newPosterior(data, terms, weights, f), nil
}

// posteriorAt takes over the runner's field.
func posteriorAt(r *em.Runner, state *em.State) (*Posterior, error) {
	if r.Terms[0].Communities > 0 {
		terms, weights := r.Flat(state)
		return NewPosterior(r.Data, terms, weights)
	}
	r.Field.Set(state.Weights())
	return newPosterior(r.Data, r.Terms, state.Weights(), r.Field), nil
}

func newPosterior(data *sdk.Data, terms []sdk.Term, weights []sdk.Table, f *field.Field) *Posterior {
	return &Posterior{data, terms, weights, f, sync.OnceValue(f.NewSearch)}
}

// Tables returns the models' terms and final log weights. They are only to be read.
func (p *Posterior) Tables() ([]sdk.Term, []sdk.Table) { return p.terms, p.weights }

// States returns the probability of each state of a pair. Unless the network is
// directed its nodes may come in either order. Two nodes that are no pair have no tie.
func (p *Posterior) States(source, target int) []float64 {
	if !p.data.Directed && source > target {
		source, target = target, source
	}
	q := make([]float64, p.weights[0].States)
	if q[0] = 1; p.data.Has(source, target) {
		p.field.States(int32(source), int32(target), q)
	}
	return q
}

// Listed returns the probability of a tie for each of [sdk.Data.Pairs]. It is
// only to be read.
func (p *Posterior) Listed() []float64 { return p.search().Chances }

// Candidate is a pair with its probability of a tie.
type Candidate struct {
	Source, Target int32
	Probability    float64
}

// Unlisted returns, in order, the pairs that the data do not list and that have
// a probability of at least the threshold. If there are more than limit, it
// keeps the most probable and reports the cut.
func (p *Posterior) Unlisted(ctx context.Context, threshold float64, limit int) (pairs []Candidate, cut bool, err error) {
	found, cut, err := p.search().Probable(ctx, threshold, limit)
	pairs = make([]Candidate, len(found))
	for i, c := range found {
		pairs[i] = Candidate{c.Source, c.Target, c.Chance}
	}
	return pairs, cut, err
}

// Sample draws a network, at a cost linear in its ties and the listed pairs.
func (p *Posterior) Sample(rng *rand.Rand) []sdk.Tie { return p.search().Sample(rng) }
