package engine

import (
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/interval"
	"edgewise/engine/internal/netstat"
	"edgewise/engine/internal/replicate"
	"edgewise/sdk"

	"gonum.org/v1/gonum/stat"
)

// drawStatistics returns two numbers for each statistic. The first is its value in
// a network from the posterior of the real data under a refit's parameters: a
// simulated network would lack the real one's structure. The second is one draw of
// the shift that those values need. Per-node parameters call for it, because their
// noise biases both the estimate and the refits the same way in every study.
func (b *bootstrap) drawStatistics(ctx context.Context, refit replicate.Refit) ([]float64, error) {
	values := make([]float64, 2*len(b.statistics))
	if len(values) == 0 {
		return nil, nil
	}
	r, giveBack, err := b.runner.Borrow(ctx)
	defer giveBack()
	if err != nil {
		return nil, err
	}
	again, err := r.At(ctx, refit.State.Theta())
	if em.Unreachable(err) { // A node that the simulated study missed has a value of 0, which rules out its real sightings.
		again, err = r.At(ctx, nudged(refit.State.Theta(), b.state.Theta()))
	}
	if em.Unreachable(err) {
		return slices.Repeat([]float64{math.NaN()}, len(values)), nil
	} else if err != nil {
		return nil, err
	}
	rng := rand.New(rand.NewPCG(b.Seed, uint64(refit.Number)))
	draw := func(r *em.Runner, state *em.State) []sdk.Tie {
		r.Field.Set(state.Weights())
		return r.Field.NewSearch().Sample(rng)
	}
	// Rates are drawn given the real counts, so a network of the simulated study has none, and shifts no statistic of them.
	add := func(ties []sdk.Tie, simulated bool, toValue, toShift float64) {
		g := netstat.NewGraph(r.Data.Shape, ties, b.Group, rng)
		rated := sync.OnceValue(func() *netstat.Graph { return b.table().Rated(ties, b.state.Weights()[0].States, rng) })
		for i, s := range b.statistics {
			x := 0.0
			switch {
			case s.OfEffort || s.Unsuited(r.Data) != "":
				x = math.NaN() // which leaves it without an interval
			case !s.Weighted:
				x = s.Of(ctx, g)[0]
			case !simulated:
				x = s.Of(ctx, rated())[0]
			}
			if values[2*i+1] += toShift * x; toValue != 0 {
				values[2*i] = x
			}
		}
	}
	if b.perNode == [2]bool{} {
		add(draw(r, again), false, 1, 0)
		return values, nil
	}
	add(draw(r, again), false, 1, -1)
	add(draw(r, b.state), false, 0, 1)
	add(refit.Truth, true, 0, 1)
	add(draw(refit.Runner, refit.State), true, 0, -1)
	return values, nil
}

// nudged returns parameters a thousandth of the way from one set to another, which rule out only what both do.
func nudged(from, to [2]sdk.Values) [2]sdk.Values {
	near := em.CopyTheta(from)
	for m, theta := range near {
		for p, values := range theta {
			for i, x := range values {
				values[i] += (to[m][p][i] - x) / 1000
			}
		}
	}
	return near
}

func (b *bootstrap) statisticIntervals(ties float64) map[string][2]float64 {
	shape, density := b.runner.Data.Shape, interval.Range(b.column(len(b.positions)))
	for side, logRatio := range density {
		density[side] = min(max(((ties+0.5)*math.Exp(logRatio)-0.5)/shape.PairCount(), 0), 1)
	}
	byName := tieIntervals(shape, interval.Holding(density, ties/shape.PairCount()))
	for i, s := range b.statistics {
		values := slices.DeleteFunc(b.column(len(b.positions)+1+2*i), math.IsNaN)
		ends, shift := interval.Range(values), 0.0
		if shifts := slices.DeleteFunc(b.column(len(b.positions)+2+2*i), math.IsNaN); len(shifts) > 0 {
			shift = stat.Mean(shifts, nil)
		}
		for side := range ends {
			// Counts stay above 0, and shares and correlations below 1 too.
			if ends[side] += shift; !slices.ContainsFunc(values, func(x float64) bool { return x < 0 }) && s.Name != "assortativity" {
				ends[side] = max(ends[side], 0)
			}
			if !slices.ContainsFunc(values, func(x float64) bool { return x > 1 }) {
				ends[side] = min(ends[side], 1)
			}
		}
		byName[s.Name] = ends
	}
	maps.DeleteFunc(byName, func(_ string, ends [2]float64) bool { return math.IsNaN(ends[0] + ends[1]) })
	return byName
}
