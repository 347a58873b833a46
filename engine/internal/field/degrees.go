package field

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Moments holds the mean and the variance of each node's number of ties.
type Moments struct{ Mean, Variance []float64 }

func newMoments(nodes int) Moments { return Moments{make([]float64, nodes), make([]float64, nodes)} }

// add takes in a pair with the probability q, or takes it out with times = −1.
func (m Moments) add(node int32, q, times float64) {
	m.Mean[node] += times * q
	m.Variance[node] += times * q * (1 - q)
}

// Degrees returns the moments of the nodes' ties as sources and as targets.
// Unless the network is directed, both hold all of a node's ties,
// and one with itself twice. variance is that of the number of ties.
func (f *Field) Degrees(ctx context.Context) (out, in Moments, variance float64, err error) {
	out = newMoments(f.data.Nodes)
	in = out
	if f.data.Directed {
		in = newMoments(f.data.Nodes)
	}
	var b blockSum
	if f.Dyadic() {
		variance, err = f.sumDyadDegrees(ctx, out, in)
	} else if patternOdds, endOdds := f.tieOdds(); (f.states == 2 || !f.HasEnds()) && b.prepare(f.Plan, patternOdds, endOdds) {
		f.sumDegrees(&b, out, in)
	} else {
		q := make([]float64, f.states)
		err = f.visitAll(ctx, 1, func(int) func(source, target int32, at Lookup) {
			return func(source, target int32, at Lookup) {
				f.posterior(at.Pattern, at.Source, at.Target, q)
				out.add(source, tieChance(q), 1)
				in.add(target, tieChance(q), 1)
			}
		})
	}
	if variance += floats.Sum(out.Variance); !f.data.Directed { // Each pair is then in it at both ends.
		variance /= 2
	}
	for node, q := int32(0), make([]float64, f.states); f.data.SelfPairs && f.symmetric() && int(node) < f.data.Nodes; node++ {
		f.States(node, node, q) // Its two ends have been taken as independent.
		out.Variance[node] += 2 * q[0] * (1 - q[0])
	}
	for _, values := range [][]float64{out.Mean, out.Variance, in.Mean, in.Variance} {
		for i, x := range values {
			values[i] = max(x, 0)
		}
	}
	return out, in, max(variance, 0), err
}

func (f *Field) sumDegrees(b *blockSum, out, in Moments) {
	ignore := func(block, float64) {}
	b.sum(chance, ignore)
	b.addByNode(out.Mean, in.Mean)
	b.sum(func(odds float64) float64 { return chance(odds) / (1 + odds) }, ignore)
	b.addByNode(out.Variance, in.Variance)
	b.eachSelfPair(func(node, _ int32, odds, share float64) {
		out.add(node, chance(odds), -share)
		in.add(node, chance(odds), -share)
	})
	for i, q := range f.listedChances() {
		pair := f.pairs[i]
		_, baseline := b.unlistedOdds(pair.Source, pair.Target)
		out.add(pair.Source, q, 1)
		out.add(pair.Source, chance(baseline), -1)
		in.add(pair.Target, q, 1)
		in.add(pair.Target, chance(baseline), -1)
	}
}

// tieOdds returns, for each pattern, the odds of any tie and, for each end, the
// highest odds of one state against no tie. Their product is a pair's odds of a
// tie with two states or no ends, and is otherwise a bound on them. Odds are
// +Inf from the log odds maxLogOdds up.
func (f *Field) tieOdds() (patterns, ends []float64) {
	if !f.HasEnds() {
		return f.patternTable.tieOdds(floats.LogSumExp), slices.Repeat([]float64{1}, f.data.Nodes)
	}
	return f.patternTable.tieOdds(floats.LogSumExp), f.endTable.tieOdds(floats.Max)
}

func (s *lookupTable) tieOdds(combine func([]float64) float64) []float64 {
	values := make([]float64, s.weights.Cells())
	for i := range values {
		w := s.weights.Cell(i)
		values[i] = math.Inf(1)
		if logOdds := combine(w[1:]) - w[0]; logOdds < maxLogOdds {
			values[i] = math.Exp(logOdds)
		}
	}
	return values
}
