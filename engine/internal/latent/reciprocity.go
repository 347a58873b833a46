package latent

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"edgewise/engine/internal/field"
	"edgewise/engine/internal/shard"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// A pair's own part is the quantile of a standard normal number, which is taken on a grid
// from −6 to 6. Its step is no more than the spread of one such number given another.
const (
	scorePoints, scoreStep = 41, 0.3
	mostCorrelation        = 0.95
)

func score(point int) float64 { return scoreStep * float64(point-scorePoints/2) }

// cell is all that the likelihood of one direction of a pair depends on.
type cell struct {
	at    field.Lookup
	point int32
}

// Reciprocity returns the correlation of the own parts of the two directions of a pair, which are joined by a
// Gaussian copula. Its prior is flat. The likelihood is taken at each of some draws, which it does not change.
func (p *Posterior) Reciprocity(ctx context.Context) Summary {
	const coarse, fine, mostDraws, mostWork = 21, 1901, 20, 100_000
	correlations, joint := floats.Span(make([]float64, coarse), -math.Asin(mostCorrelation), math.Asin(mostCorrelation)), mat.NewDense(coarse*scorePoints, scorePoints, nil)
	for r, angle := range correlations {
		rho := math.Sin(angle)
		correlations[r] = rho
		for i := range scorePoints * scorePoints {
			u, v := score(i/scorePoints), score(i%scorePoints)
			joint.Set(r*scorePoints+i/scorePoints, i%scorePoints, math.Exp(-(u*u-2*rho*u*v+v*v)/(2*(1-rho*rho)))/math.Sqrt(1-rho*rho))
		}
	}
	grid, density, one := floats.Span(make([]float64, fine), -mostCorrelation, mostCorrelation), make([]float64, fine), make([]float64, fine)
	for i, work := 0, 0.0; i < min(mostDraws, len(p.Draws)) && (i < 3 || work < mostWork) && ctx.Err() == nil; i++ {
		// Strides of the golden ratio spread even the first few over the chain.
		dyads := p.dyads(p.Draws[int(float64(i*len(p.Draws))*math.Phi)%len(p.Draws)])
		work += float64(len(dyads)) + p.Data.PairCount()/100
		var spline interp.NotAKnotCubic
		if spline.Fit(correlations, p.copulaLikelihood(ctx, dyads, joint)) != nil {
			continue
		}
		for j, rho := range grid {
			one[j] = spline.Predict(rho)
		}
		all := floats.LogSumExp(one)
		for j, logLikelihood := range one {
			density[j] += math.Exp(logLikelihood-all) + tiny
		}
	}
	var s Summary
	if ctx.Err() == nil {
		s.Mean, s.SD = stat.PopMeanStdDev(grid, density)
		s.Interval = [2]float64{stat.Quantile(0.025, stat.Empirical, grid, density), stat.Quantile(0.975, stat.Empirical, grid, density)}
	}
	return s
}

// dyads counts the pairs of nodes by the cells of their two directions.
func (p *Posterior) dyads(x Draw) map[[2]cell]float64 {
	counts := map[[2]cell]float64{}
	cellOf := func(source, target int32) cell {
		at := p.plan.Find(source, target)
		if !p.HasEnds() {
			at = field.Lookup{Pattern: at.Pattern}
		}
		return cell{at, int32(p.nearest(p.predict(x, source, target)))}
	}
	for i := range int32(p.Data.Nodes) {
		for j := range i {
			counts[[2]cell{cellOf(i, j), cellOf(j, i)}]++
		}
	}
	return counts
}

// copulaLikelihood returns the log-likelihood under each correlation, whose joint weights are stacked in a matrix.
func (p *Posterior) copulaLikelihood(ctx context.Context, dyads map[[2]cell]float64, joint *mat.Dense) []float64 {
	order := func(a, b cell) int {
		return cmp.Or(cmp.Compare(a.point, b.point), cmp.Compare(a.at.Pattern, b.at.Pattern), cmp.Compare(a.at.Source, b.at.Source), cmp.Compare(a.at.Target, b.at.Target))
	}
	sorted := slices.SortedFunc(maps.Keys(dyads), func(a, b [2]cell) int { return cmp.Or(order(a[0], b[0]), order(a[1], b[1])) })
	masses := make([]float64, scorePoints)
	for point := range masses {
		masses[point] = math.Exp(-score(point) * score(point) / 2)
	}
	floats.Scale(1/floats.Sum(masses), masses)
	parts := make([][]float64, shard.Count(len(sorted), 1<<9))
	shard.Run(len(parts), len(sorted), func(s, from, to int) {
		var given mat.VecDense
		evidence, scratch := make([]float64, scorePoints), make([]float64, p.states)
		parts[s] = make([]float64, joint.RawMatrix().Rows/scorePoints)
		for i := from; i < to && ctx.Err() == nil; i++ {
			if i == from || sorted[i][0] != sorted[i-1][0] {
				given.MulVec(joint, mat.NewVecDense(scorePoints, p.evidenceByScore(sorted[i][0], masses, evidence, scratch)))
			}
			p.evidenceByScore(sorted[i][1], masses, evidence, scratch)
			pairs := dyads[sorted[i]]
			for r := range parts[s] {
				parts[s][r] += pairs * math.Log(floats.Dot(given.RawVector().Data[r*scorePoints:][:scorePoints], evidence)+tiny)
			}
		}
	})
	return total(parts)
}

// evidenceByScore writes the data's mean weight over the states that each point of the grid of scores stands for.
// Points and states both share out the same probability, in their order.
func (p *Posterior) evidenceByScore(c cell, masses, into, scratch []float64) []float64 {
	prior, evidence := p.prior.Cell(int(c.point)), p.evidence(c.at, scratch)
	clear(into)
	// From the top down, where the rare ties keep their digits.
	state, left := p.states-1, prior[p.states-1]
	for point, mass := range slices.Backward(masses) {
		room := mass
		for ; left < room && state > 0; left = prior[state] {
			into[point], room = into[point]+left*evidence[state], room-left
			state--
		}
		into[point], left = (into[point]+room*evidence[state])/mass, left-room
	}
	return into
}
