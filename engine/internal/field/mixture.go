package field

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"edgewise/engine/internal/shard"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// Mixture is the mean of several fields of one plan, each at a draw of the parameters.
// Given a draw, pairs are independent. It is safe for concurrent use.
type Mixture struct {
	// centre is the mixture itself if a pair's pattern settles its posterior. Otherwise it has the mean odds of each pattern and end, and only guides the search.
	centre *Field
	search func() *Search
	parts  []*Field
	// odds has, with two states and ends, those of each pattern and each end in every part.
	odds [2]sdk.Table
}

func (p *Plan) byPattern() bool { return !p.HasEnds() && !p.Dyadic() }

// NewMixture takes the log weights at each draw.
func (p *Plan) NewMixture(draws [][]sdk.Table) *Mixture {
	m, share := &Mixture{centre: p.New()}, 1/float64(len(draws))
	m.search = sync.OnceValue(m.centre.NewSearch)
	means, q := [3]sdk.Table{m.centre.patternTable.weights, m.centre.endTable.weights, m.centre.eitherTable.weights}, make([]float64, p.states)
	for side := 0; p.HasEnds() && !p.Dyadic() && p.states == 2 && side < 2; side++ {
		m.odds[side] = sdk.Table{States: len(draws), Values: make([]float64, len(draws)*means[side].Cells())}
	}
	for d, weights := range draws {
		f := p.New()
		f.Set(weights)
		m.parts = append(m.parts, f)
		for side, table := range [3]sdk.Table{f.patternTable.weights, f.endTable.weights, f.eitherTable.weights} {
			for cell := range table.Cells() {
				if p.byPattern() {
					f.posterior(int32(cell), 0, 0, q)
				}
				for state, w := range table.Cell(cell) {
					if !p.byPattern() {
						q[state] = math.Exp(min(w-max(table.Cell(cell)[0], -math.MaxFloat64), 2*maxLogOdds))
					}
				}
				if floats.AddScaled(means[side].Cell(cell), share, q); m.odds[0].Values != nil {
					m.odds[side].Cell(cell)[d] = math.Exp(table.Cell(cell)[1] - table.Cell(cell)[0])
				}
			}
		}
	}
	for _, table := range means {
		for i, mean := range table.Values {
			table.Values[i] = math.Log(mean)
		}
	}
	return m
}

// States writes the probability of each state of a pair into q.
func (m *Mixture) States(source, target int32, q []float64) {
	at, share := m.centre.Find(source, target), 1/float64(len(m.parts))
	if m.centre.byPattern() {
		m.centre.posterior(at.Pattern, 0, 0, q)
		return
	}
	if m.odds[0].Values != nil {
		sum, u, v := 0.0, m.odds[1].Cell(int(at.Source)), m.odds[1].Cell(int(at.Target))
		for d, odds := range m.odds[0].Cell(int(at.Pattern)) {
			sum += chance(odds * u[d] * v[d])
		}
		if q[1], q[0] = min(1, sum*share), max(0, 1-sum*share); !math.IsNaN(sum) { // It is if some odds are infinite.
			return
		}
	}
	clear(q)
	one := make([]float64, len(q))
	for _, part := range m.parts {
		part.States(source, target, one)
		floats.AddScaled(q, share, one)
	}
}

// Either is as [Field.Either].
func (m *Mixture) Either(source, target int32) (chance float64) {
	for _, part := range m.parts {
		chance += part.Either(source, target) / float64(len(m.parts))
	}
	return min(chance, 1)
}

// Chances returns the probability of a tie for each of the data's pairs.
func (m *Mixture) Chances() []float64 {
	if m.centre.byPattern() {
		return m.search().Chances
	}
	pairs := m.centre.data.Pairs
	chances := make([]float64, len(pairs))
	shard.Run(shard.Count(len(pairs), 1<<12), len(pairs), func(_, from, to int) {
		q := make([]float64, m.centre.states)
		for i := from; i < to; i++ {
			m.States(pairs[i].Source, pairs[i].Target, q)
			chances[i] = tieChance(q)
		}
	})
	return chances
}

// Probable is as [Search.Probable]. With ends it looks among the pairs that reach half the threshold at the mean odds.
// The mean of a product of odds exceeds the product of their means only as far as they rise and fall together.
func (m *Mixture) Probable(ctx context.Context, threshold float64, limit int) (pairs []Candidate, cut bool, err error) {
	if m.centre.byPattern() {
		return m.search().Probable(ctx, threshold, limit)
	}
	pairs, cut, err = m.search().Probable(ctx, threshold/2, limit)
	q, least := make([]float64, m.centre.states), 1.0
	for i, c := range pairs {
		m.States(c.Source, c.Target, q)
		pairs[i].Chance, least = tieChance(q), min(least, c.Chance)
	}
	return slices.DeleteFunc(pairs, func(c Candidate) bool { return c.Chance < threshold }), cut && least >= threshold, err
}

// Sample draws the parameters, and then a network.
func (m *Mixture) Sample(rng *rand.Rand) []sdk.Tie {
	return m.parts[rng.IntN(len(m.parts))].NewSearch().Sample(rng)
}

// Degrees is as [Field.Degrees], with the variance between the draws included in the nodes'. within is that of the number of ties without it.
func (m *Mixture) Degrees(ctx context.Context) (out, in Moments, within float64, err error) {
	// Data that are this large leave too little doubt about global parameters to matter for one node.
	const mostWork = 2_000_000
	parts := m.parts
	if m.centre.byPattern() && len(parts)*(m.centre.data.Nodes+len(m.centre.pairs)) > mostWork {
		parts = []*Field{m.centre}
	}
	out, in = newMoments(m.centre.data.Nodes), newMoments(m.centre.data.Nodes)
	for d, part := range parts {
		var own [2]Moments
		var variance float64
		if own[0], own[1], variance, err = part.Degrees(ctx); err != nil {
			break
		}
		share := 1 / float64(d+1)
		within += share * (variance - within)
		for side, all := range [2]Moments{out, in} {
			for i, mean := range own[side].Mean { // Welford's update
				step := mean - all.Mean[i]
				all.Mean[i] += share * step
				all.Variance[i] += share * (own[side].Variance[i] + step*(mean-all.Mean[i]) - all.Variance[i])
			}
		}
	}
	return out, in, within, err
}
