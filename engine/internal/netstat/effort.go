package netstat

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Efforts are the multiples of a study's effort at which its completeness and its correlation with the truth are given.
var Efforts = []float64{1, 2, 3, 4, 6, 8, 10}

// completeness returns the share of the ties that were seen, and that would be at each further effort.
func completeness(_ context.Context, g *Graph) []float64 {
	shares, ties := make([]float64, len(Efforts)), 0.0
	for p, t := range g.Ties {
		if t.State == 0 {
			continue
		}
		ties++
		for e, effort := range Efforts {
			if shares[e]++; g.table.seen[p] == 0 {
				shares[e] -= math.Exp(-g.table.hazard(g.rates[p]) * g.table.trials[p] * (effort - 1))
			}
		}
	}
	floats.Scale(1/ties, shares)
	return shares
}

// Correlation returns the Of of the statistic "correlation": that of the pairs' posterior means with a network that
// is drawn as the truth, at each of the [Efforts]. The pairs' values are the job's Strengths, or else 1 for a tie, as the states
// from firstTie on are. A web always has the latter, since a few pairs hold nearly all the variance of its strengths.
//
// One minus the square of the correlation is the share of the variance among pairs that is still in doubt. How much of that
// doubt more effort would remove is found by measuring some pairs again in simulation. Each then learns only from its
// own new record, and not from the others', so the gain is understated.
func (j Job) Correlation(ctx context.Context, states func(source, target int) []float64, firstTie int) func(context.Context, *Graph) []float64 {
	const simulated = 10_000
	g, values := j.Graph(0, true), j.Strengths
	t, yesOrNo := g.table, values == nil || j.Shape.TwoMode()
	if yesOrNo {
		values = slices.Repeat([]float64{1}, max(len(values), len(g.levels)))
		clear(values[:firstTie])
	}
	means, doubts := make([]float64, len(t.Pairs)), make([]float64, len(t.Pairs))
	for p := 0; p < len(means) && ctx.Err() == nil; p++ {
		means[p], doubts[p] = stat.PopMeanVariance(values, states(int(t.Pairs[p].Source), int(t.Pairs[p].Target)))
		doubts[p] = max(0, doubts[p])
	}
	rng, left, step := rand.New(rand.NewPCG(j.Seed, 1<<40)), make([]float64, len(Efforts)), floats.Sum(doubts)/simulated
	rates, after := make([]float64, len(values)), make([]float64, len(values))
	copy(rates, j.Strengths)
	// Pairs are taken in proportion to their doubt.
	for p, due := 0, step/2; p < len(means) && step > 0 && ctx.Err() == nil; p++ {
		if due -= doubts[p]; due >= 0 {
			continue
		}
		pair := t.Pairs[p]
		q := states(int(pair.Source), int(pair.Target))
		for state := range g.levels {
			pair.State = int32(state)
			rates[state] = t.bound(g.usual(pair))
		}
		for truth := distuv.NewCategorical(q, rng); due < 0; due += step {
			rate, seen := rates[int(truth.Rand())], 0.0
			for e := 1; e < len(Efforts); e++ {
				seen += t.count(rate, (Efforts[e]-Efforts[e-1])*t.trials[p], rng)
				t.update(q, rates, seen, (Efforts[e]-1)*t.trials[p], after)
				left[e] += max(0, stat.PopVariance(values, after)) / doubts[p] / simulated
			}
		}
	}
	left[0] = 1
	return func(_ context.Context, g *Graph) []float64 {
		truth := g.rates
		if yesOrNo {
			truth = make([]float64, len(g.Ties))
			for p, tie := range g.Ties {
				truth[p] = values[tie.State]
			}
		}
		r, curve, least := stat.Correlation(means, truth, nil), make([]float64, len(Efforts)), 1.0
		for e := range curve {
			least = min(least, left[e]) // More effort adds no doubt, though a simulation may seem to.
			curve[e] = math.Sqrt(1 - (1-min(1, r*r))*least)
		}
		curve[0] = min(r, 1)
		return curve
	}
}

// update writes the weights of a pair's states after a further count.
func (t *Table) update(q, rates []float64, seen, trials float64, after []float64) {
	if !t.unbounded {
		trials -= seen
	}
	for k, rate := range rates {
		if after[k] = math.Inf(-1); q[k] > 0 {
			after[k] = math.Log(q[k]) + sdk.XLogY(seen, rate) - trials*t.hazard(rate)
		}
	}
	top := floats.Max(after)
	for k, w := range after {
		after[k] = math.Exp(w - top)
	}
}
