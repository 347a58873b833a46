package latent

import (
	"context"
	"math"

	"edgewise/engine/internal/field"
)

// slope returns the derivative of a pair's log-likelihood by its predictor.
// Between two points of the grid the likelihood is linear.
func (f *Field) slope(at field.Lookup, eta float64, scratch []float64) float64 {
	place := min(max((eta-f.Low)/f.Step, 0), float64(f.Points-1)-1e-9)
	point := int(place)
	var below, above float64
	if f.likelihoods != nil {
		i := int(at.Pattern)*f.Points + point
		below, above = f.likelihoods[i], f.likelihoods[i+1]
	} else {
		var l [2]float64
		f.likelihood(at, point, l[:], scratch)
		below, above = l[0], l[1]
	}
	return (above - below) / (f.Step * (below + (place-float64(point))*(above-below) + tiny))
}

// information returns minus the second derivative, or 0 where that is negative.
func (f *Field) information(at field.Lookup, eta float64, scratch []float64) float64 {
	var l [3]float64
	f.likelihood(at, min(max(f.nearest(eta)-1, 0), f.Points-3), l[:], scratch)
	return max(0, 2*((l[1]-l[0])/(l[1]+l[0])-(l[2]-l[1])/(l[2]+l[1]))/(f.Step*f.Step))
}

// gradient returns that of the log-likelihood by the values of a draw.
func (f *Field) gradient(ctx context.Context, x Draw) []float64 {
	var g []float64
	if f.Dimensions > 0 {
		g = f.placedGradient(ctx, x)
	} else {
		g = make([]float64, len(x))
		sums := f.sumByNode(ctx, x, func(at field.Lookup, eta float64, scratch []float64) (float64, float64) {
			return f.slope(at, eta, scratch), 0
		})
		for i := range g[1:] {
			g[1+i] = sums[2*i]
		}
	}
	g[0] = f.overPairs(g)
	return g
}

// overPairs turns sums over each node's pairs, kept in the places of its sociabilities, into the sum over all pairs.
func (m *Model) overPairs(byNode []float64) (sum float64) {
	for node := range int32(m.Data.Nodes) {
		for _, value := range m.values(byNode, node)[:m.sides] {
			sum += value / 2
		}
	}
	return sum
}

// placedGradient is where the time goes, so it has a loop of its own.
func (f *Field) placedGradient(ctx context.Context, x Draw) []float64 {
	parts, sides, width := make([][]float64, f.shards()), f.sides, f.width
	f.eachRow(ctx, func(s int) func(int32, []field.Lookup) {
		g, scratch := make([]float64, len(x)), make([]float64, f.states)
		distances, pulls := make([]float64, f.Data.Nodes), make([]float64, f.Data.Nodes)
		parts[s] = g
		return func(source int32, row []field.Lookup) {
			from, to := f.plan.Partners(source)
			own, place := f.values(g, source), f.values(x, source)[sides:]
			base, sum := x[0]+f.values(x, source)[0], 0.0
			// Three short loops keep the square roots and the divisions from waiting on each other.
			for target := int(from); target < int(to); target++ {
				distances[target] = distance(place, x[1+target*width+sides:][:len(place)])
			}
			for target := int(from); target < int(to); target++ {
				if pulls[target] = 0; target != int(source) {
					slope := f.slope(row[target], base+x[target*width+sides]-distances[target], scratch)
					g[target*width+sides] += slope
					pulls[target], sum = slope/distances[target], sum+slope
				}
			}
			own[0] += sum
			for k, u := range place {
				sum, at := 0.0, 1+int(from)*width+sides+k
				for _, pull := range pulls[from:to] {
					force := pull * (u - x[at])
					g[at] += force
					sum, at = sum+force, at+width
				}
				own[sides+k] -= sum
			}
		}
	})
	return total(parts)
}

// curvature estimates minus the second derivative of the log-likelihood by each value of a draw.
func (f *Field) curvature(ctx context.Context, x Draw) []float64 {
	sums := f.sumByNode(ctx, x, func(at field.Lookup, eta float64, scratch []float64) (float64, float64) {
		return f.information(at, eta, scratch), max(0, f.slope(at, eta, scratch))
	})
	c := make([]float64, len(x))
	for node := range f.Data.Nodes {
		own, along, across := f.values(c, int32(node)), 0.0, 0.0
		for side := range f.sides {
			own[side] = max(0, sums[2*(node*f.sides+side)])
			along, across = along+own[side], across+sums[2*(node*f.sides+side)+1]
		}
		// A move of a place changes its distances by a share of its length. A pair that
		// pulls on it also resists a move across, by its slope over its distance, which is about 1 or more.
		for k := range own[f.sides:] {
			own[f.sides+k] = along/math.Sqrt(float64(f.Dimensions)) + across/2
		}
	}
	c[0] = f.overPairs(c)
	return c
}
