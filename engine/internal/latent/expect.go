package latent

import (
	"context"
	"math"
	"slices"

	"edgewise/engine/internal/field"
	"edgewise/engine/internal/shard"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// Census counts the pairs by their look-up and their point of the grid, at one
// draw. It is all that an E-step needs while the node values stay.
type Census []censusRow

type censusRow struct {
	at    field.Lookup
	point int32
	pairs float64
}

// Census passes over the pairs.
func (m *Model) Census(ctx context.Context, x Draw) Census {
	size := m.plan.Patterns() * m.Points
	if !m.binned && (m.HasEnds() || float64(size) > m.Cost()) {
		parts := make([]Census, m.shards())
		m.visit(ctx, x, func(s, _ int) visitor {
			parts[s] = make(Census, 0, int(m.Cost())/len(parts)+m.Data.Nodes)
			return func(_, _ int32, at field.Lookup, eta, pairs float64) {
				parts[s] = append(parts[s], censusRow{at, int32(m.nearest(eta)), pairs})
			}
		})
		return slices.Concat(parts...)
	}
	parts := make([][]float64, m.shards())
	m.visit(ctx, x, func(s, _ int) visitor {
		counts := make([]float64, size)
		parts[s] = counts
		return func(_, _ int32, at field.Lookup, eta, pairs float64) {
			counts[int(at.Pattern)*m.Points+m.nearest(eta)] += pairs
		}
	})
	var census Census
	for i, pairs := range total(parts) {
		if pairs > 0 {
			census = append(census, censusRow{field.Lookup{Pattern: int32(i / m.Points)}, int32(i % m.Points), pairs})
		}
	}
	return census
}

// LogLikelihood returns that of [Field.Expect] alone.
func (f *Field) LogLikelihood(census Census) float64 {
	return shard.Sum(shard.Count(len(census), 1<<13), len(census), func(_, from, to int) (sum float64) {
		scratch, one := make([]float64, f.states), [1]float64{}
		for _, row := range census[from:to] {
			f.likelihood(row.at, int(row.point), one[:], scratch)
			sum += row.pairs * (math.Log(one[0]) + f.logScale(row.at))
		}
		return sum
	})
}

// Expect is the E-step. It writes the expected counts of the predictor and then
// of the data model's terms, and returns the log-likelihood and the expected ties.
func (f *Field) Expect(census Census, counts []sdk.Table) (logLikelihood, ties float64) {
	points, patterns := len(f.prior.Values), len(f.patterns.Values)
	parts := make([][]float64, min(2, shard.Count(len(census)*f.states, 1<<16)))
	logLikelihood = shard.Sum(len(parts), len(census), func(s, from, to int) (sum float64) {
		parts[s] = make([]float64, points+patterns+len(f.ends.Values))
		q, product := make([]float64, f.states), 1.0
		for _, row := range census[from:to] {
			likelihood, first, last := f.joint(row.at, int(row.point), q)
			// A logarithm costs more than the rest of a pair, so single pairs share one.
			if sum += row.pairs * f.logScale(row.at); row.pairs == 1 && likelihood*product > 1e-150 {
				product *= likelihood
			} else {
				sum, product = sum+math.Log(product)+row.pairs*math.Log(likelihood), 1
			}
			part := func(offset int, cell int32) []float64 { return parts[s][offset+int(cell)*f.states+first:][:last-first] }
			own, weight, byPoint, byPattern := q[first:][:last-first], row.pairs/likelihood, part(0, row.point), part(points, row.at.Pattern)
			for k := range own {
				own[k] *= weight
				byPoint[k] += own[k]
				byPattern[k] += own[k]
			}
			if f.HasEnds() {
				u, v := part(points+patterns, row.at.Source), part(points+patterns, row.at.Target)
				for k, share := range own {
					u[k] += share
					v[k] += share
				}
			}
		}
		sum += math.Log(product)
		return sum
	})
	all := total(parts)
	copy(counts[0].Values, all)
	f.plan.Scatter(sdk.Table{States: f.states, Values: all[points:][:patterns]}, sdk.Table{States: f.states, Values: all[points+patterns:]}, counts[1:])
	for point := range f.Points {
		ties += floats.Sum(counts[0].Cell(point)[f.FirstTie:])
	}
	return logLikelihood, ties
}

// PriorChances returns the prior probability of a tie for each of the data's pairs, at one draw.
func (m *Model) PriorChances(weights sdk.Table, x Draw) []float64 {
	byPoint, chances := make([]float64, m.Points), make([]float64, len(m.Data.Pairs))
	for point := range byPoint {
		byPoint[point] = math.Exp(floats.LogSumExp(weights.Cell(point)[m.FirstTie:]))
	}
	for i, p := range m.Data.Pairs {
		chances[i] = byPoint[m.nearest(m.predict(x, p.Source, p.Target))]
	}
	return chances
}
