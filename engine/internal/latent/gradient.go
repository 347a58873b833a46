package latent

import (
	"context"
	"math"

	"edgewise/engine/internal/field"

	"gonum.org/v1/gonum/floats"
)

// slopes replaces each pair's predictor by the derivative of its log-likelihood by that.
// It is taken halfway between the two nearest points of the grid.
func (f *Field) slopes(pairs []field.Lookup, etas, scratch []float64) {
	perStep, last, table := 1/f.Step, float64(f.Points-1)-1e-9, f.likelihoods
	twoStates := f.states == 2 && f.HasEnds()
	for i, eta := range etas {
		place := (eta - f.Low) * perStep
		if !(place > 0) {
			place = 0
		} else if place > last {
			place = last
		}
		point := int(place)
		var l [2]float64
		if at := int(pairs[i].Pattern)*f.Points + point; table != nil {
			l[0], l[1] = table[at], table[at+1]
		} else if at := pairs[i]; twoStates {
			w, u, v, prior := f.patterns.Values[2*at.Pattern:][:2], f.ends.Values[2*at.Source:][:2], f.ends.Values[2*at.Target:][:2], f.prior.Values[2*point:][:4]
			no, yes := w[0]*u[0]*v[0], w[1]*u[1]*v[1]
			l[0], l[1] = prior[0]*no+prior[1]*yes, prior[2]*no+prior[3]*yes
		} else if row := f.classes.row(pairs[i]); row >= 0 {
			l = [2]float64(f.classes.likelihoods[row*f.Points+point:])
		} else {
			f.likelihood(pairs[i], point, l[:], scratch)
		}
		etas[i] = 2 * perStep * (l[1] - l[0]) / (l[0] + l[1] + tiny)
	}
}

func (f *Field) slope(at field.Lookup, eta float64, scratch []float64) float64 {
	one := [1]float64{eta}
	f.slopes([]field.Lookup{at}, one[:], scratch)
	return one[0]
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
	if !f.binned {
		g = f.rowGradient(ctx, x)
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

// rowGradient is where the time goes, so it has a loop of its own. It works on a
// column for each of the nodes' values, so that most of it is products of long vectors.
func (f *Field) rowGradient(ctx context.Context, x Draw) []float64 {
	n, sides := f.Data.Nodes, f.sides
	columns, squares := make([]float64, (f.width+1)*n), make([]float64, n)
	column := func(of []float64, k int) []float64 { return of[k*n:][:n] }
	for node := range n {
		for k, value := range f.values(x, int32(node)) {
			if columns[k*n+node] = value; k >= sides {
				squares[node] += value * value
			}
		}
	}
	// A part has, for each node, the sums of its pairs' slopes, of their pulls times the partners' places, and of their pulls.
	// The slopes by the effects come last.
	parts := make([][]float64, f.shards())
	f.eachRow(ctx, func(s int) func(int32, []field.Lookup) {
		sums, scratch, buffer, rows := make([]float64, len(columns)+len(f.Covariates)), make([]float64, f.states), make([]float64, 2*n), f.newRows()
		parts[s] = sums
		return func(source int32, row []field.Lookup) {
			from, to := f.plan.Partners(source)
			pulls, slopes, own := buffer[from:to], buffer[n:][from:to], f.values(x, source)
			base, sociabilities := x[0]+own[0], column(columns, sides-1)[from:to]
			if f.Dimensions == 0 {
				copy(slopes, sociabilities)
				floats.AddConst(base, slopes)
			} else {
				copy(pulls, squares[from:to])
				for k := sides; k < f.width; k++ {
					floats.AddScaled(pulls, -2*own[k], column(columns, k)[from:to])
				}
				square := softening + squares[source]
				for i, sociability := range sociabilities {
					pulls[i] = math.Sqrt(pulls[i] + square)
					slopes[i] = base + sociability - pulls[i]
				}
			}
			f.addEffects(x, source, rows, slopes)
			f.slopes(row[from:to], slopes, scratch)
			if f.Data.Directed {
				slopes[source] = 0
			}
			for k, values := range rows {
				sums[len(columns)+k] += floats.Dot(slopes, values)
			}
			both := func(ofSource, ofTarget int, values []float64) {
				column(sums, ofSource)[source] += floats.Sum(values)
				floats.Add(column(sums, ofTarget)[from:to], values)
			}
			if both(0, sides-1, slopes); f.Dimensions > 0 {
				both(f.width, f.width, floats.DivTo(pulls, slopes, pulls))
			}
			for k := sides; k < f.width; k++ {
				column(sums, k)[source] += floats.Dot(pulls, column(columns, k)[from:to])
				floats.AddScaled(column(sums, k)[from:to], own[k], pulls)
			}
		}
	})
	g, sums := make([]float64, len(x)), total(parts)
	copy(f.effects(g), sums[len(columns):])
	for node := range n {
		for k, own := 0, f.values(g, int32(node)); k < f.width; k++ {
			if own[k] = sums[k*n+node]; k >= sides {
				own[k] -= sums[f.width*n+node] * columns[k*n+node]
			}
		}
	}
	return g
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
		// pulls on it also resists a move across, by its slope over its distance, which is some units.
		for k := range own[f.sides:] {
			own[f.sides+k] = along/math.Sqrt(float64(f.Dimensions)) + across/4
		}
	}
	c[0] = f.overPairs(c)
	return c
}
