// Package spectral makes a first division of a weighted network into groups, from
// the leading eigenvectors of its regularised adjacency matrix (Qin and Rohe 2013).
package spectral

import (
	"context"
	"math"
	"math/rand/v2"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Matrix is D^−½ A D^−½, where D holds the degrees plus their mean. That keeps
// the eigenvectors off small, loosely tied parts. Direction is ignored.
type Matrix struct {
	nodes   int
	pairs   []sdk.Pair
	entries []float64
}

// NewMatrix takes a weight for each pair.
func NewMatrix(nodes int, pairs []sdk.Pair, weights []float64) *Matrix {
	degrees := make([]float64, nodes)
	for i, pair := range pairs {
		degrees[pair.Source] += weights[i]
		degrees[pair.Target] += weights[i]
	}
	floats.AddConst(floats.Sum(degrees)/float64(nodes)+1e-9, degrees)
	m := &Matrix{nodes, pairs, make([]float64, len(pairs))}
	for i, pair := range pairs {
		m.entries[i] = weights[i] / math.Sqrt(degrees[pair.Source]*degrees[pair.Target])
	}
	return m
}

// multiply adds scale × the matrix × from to a table with a row for each node.
func (m *Matrix) multiply(scale float64, from, to sdk.Table) {
	for i, pair := range m.pairs {
		entry := scale * m.entries[i]
		x, y, toX, toY := from.Cell(int(pair.Source)), from.Cell(int(pair.Target)), to.Cell(int(pair.Source)), to.Cell(int(pair.Target))
		for d := range x {
			toX[d] += entry * y[d]
			toY[d] += entry * x[d]
		}
	}
}

// Embed returns a row for each node, with its entries in the leading eigenvectors.
// Those are the highest, which show groups that keep to themselves or, with
// bothSigns, the largest in size, which also show groups that tie to each other.
// It iterates a subspace with Chebyshev filters, since gonum's solvers are dense.
func (m *Matrix) Embed(ctx context.Context, rng *rand.Rand, vectors int, bothSigns bool) sdk.Table {
	const rounds, degree = 7, 8
	x := sdk.Table{States: vectors, Values: make([]float64, m.nodes*vectors)}
	before := sdk.Table{States: vectors, Values: make([]float64, len(x.Values))}
	for i := range x.Values {
		x.Values[i] = rng.NormFloat64()
	}
	high := 0.2
	for round := 0; round < rounds && ctx.Err() == nil; round++ {
		low := -1.0
		if bothSigns {
			low = -high
		}
		// The filter is small from low to high, and grows fast outside.
		centre, radius := (high+low)/2, (high-low)/2
		clear(before.Values)
		for step := range degree {
			scale := float64(min(step, 1)+1) / radius
			for i, value := range x.Values {
				before.Values[i] = -before.Values[i] - scale*centre*value
			}
			m.multiply(scale, x, before)
			x, before = before, x
		}
		orthonormalise(x)
		clear(before.Values)
		m.multiply(1, x, before)
		last := 0.0
		for node := range m.nodes {
			last += math.Pow(before.Cell(node)[vectors-1], 2)
		}
		high = max(0.1, 0.97*math.Sqrt(last))
	}
	return x
}

// orthonormalise applies modified Gram–Schmidt to the columns.
func orthonormalise(x sdk.Table) {
	var columns mat.Dense
	rows := mat.NewDense(x.Cells(), x.States, x.Values)
	columns.CloneFrom(rows.T())
	for d := range x.States {
		column := columns.RawRowView(d)
		for earlier := range d {
			floats.AddScaled(column, -floats.Dot(column, columns.RawRowView(earlier)), columns.RawRowView(earlier))
		}
		floats.Scale(sdk.Ratio(1, floats.Norm(column, 2), 0), column)
	}
	rows.Copy(columns.T())
}
