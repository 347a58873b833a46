package netstat

import (
	"context"
	"math"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// differentiation is the coefficient of variation of the pairs' rates (Whitehead 2008). Raw data have none for a pair that was not measured.
func differentiation(g *Graph) float64 {
	rates := make([]float64, 0, len(g.rates))
	for p, rate := range g.rates {
		if (!g.raw || g.table.trials[p] > 0) && !isLoop(g.Ties[p]) {
			rates = append(rates, rate)
		}
	}
	mean, sd := stat.MeanStdDev(rates, nil)
	return sdk.Ratio(sd, mean, math.NaN())
}

// matrix returns the rates, with the two directions of a pair added up.
func (g *Graph) matrix() *mat.Dense {
	w := make([]float64, g.Nodes*g.Nodes)
	for p, t := range g.Ties {
		if !isLoop(t) {
			w[int(t.Source)*g.Nodes+int(t.Target)] += g.rates[p]
			w[int(t.Target)*g.Nodes+int(t.Source)] += g.rates[p]
		}
	}
	return mat.NewDense(g.Nodes, g.Nodes, w)
}

// weightedEigenvector follows Newman (2004). Clusters that keep apart give eigenvalues too close for the power method.
func weightedEigenvector(_ context.Context, g *Graph) []float64 {
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(g.Nodes, g.matrix().RawMatrix().Data), true) {
		return slices.Repeat([]float64{math.NaN()}, g.Nodes)
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := mat.Col(nil, g.Nodes-1, &vectors)
	top := floats.Norm(values, math.Inf(1))
	for i, x := range values {
		values[i] = math.Abs(x) / top
	}
	return values
}

// weightedClustering follows Holme et al. (2007): Σ w[i,j] w[j,k] w[k,i] / (max w × Σ w[i,j] w[k,i]), over j ≠ k.
// It is 0 for a node with fewer than two partners.
func weightedClustering(_ context.Context, g *Graph) []float64 {
	w, values := g.matrix(), make([]float64, g.Nodes)
	var paths mat.Dense
	paths.Mul(w, w)
	top := mat.Max(w)
	for i := range values {
		row := w.RawRowView(i)
		if strength, squares := floats.Sum(row), floats.Dot(row, row); strength*strength > squares*(1+negligible) {
			values[i] = floats.Dot(paths.RawRowView(i), row) / (top * (strength*strength - squares))
		}
	}
	return values
}
