package latent

import (
	"context"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/stat/distuv"
)

// An effect has a Student's t prior with 7 degrees of freedom and a scale of 2.5: for the step between a covariate's two values
// or, if it has more, for two standard deviations (after Gelman, Jakulin, Pittau and Su 2008). It matters only where the data say little.
const effectFreedom, effectScale = 7, 2.5

func (m *Model) priorScale(k int) float64 {
	if d := m.design(); !d.between[k] {
		return effectScale / (d.high[k] - d.low[k])
	}
	return effectScale / (2 * m.design().sd(k))
}

// effectChain is the part of a chain that moves the effects. Sociabilities can stand in for much of a
// covariate, and for all of one that is a sum over the two nodes, so effects that moved alone would crawl.
// With them move the intercept, by the covariate's centre, and each sociability, by as much of the node's
// part of the covariate as the data hold it to. Their mass is the matrix of curvatures along those directions.
type effectChain struct {
	*split
	advances, splits int
	// follows holds, for each column of the split, the share of its part by which the sociability moves.
	follows, pulls []float64
	mass           blas64.Symmetric
	// root is the Cholesky factor of the mass, and precisions holds those of the effects' priors.
	root               blas64.Triangular
	change, precisions []float64
}

// reshape averages the split over ever rarer draws, so that the directions come to rest.
func (c *Chain) reshape(ctx context.Context, f *Field) {
	const always = 6
	e, count := &c.effectChain, len(c.Covariates)
	if e.advances++; count == 0 || e.advances > always && bits.OnesCount(uint(e.advances)) > 1 {
		return
	}
	now := f.splitAt(ctx, c.X, math.IsNaN(c.held.Intercept))
	if e.splits++; e.split != nil {
		share := 2 / float64(e.splits+1)
		e.mix(1-share, share, now)
		return
	}
	e.split, e.follows, e.pulls, e.change = now, make([]float64, len(now.weights)), make([]float64, len(now.weights)), make([]float64, count)
	e.mass = blas64.Symmetric{Uplo: blas.Lower, N: count, Stride: count, Data: make([]float64, count*count)}
}

// eachSociability visits them with their place in a draw, their column in a split, and their variance.
func (c *Chain) eachSociability(visit func(i, end int, variance float64)) {
	for j, k := range c.kinds() {
		for node := k.from; node < k.to && k.column < c.sides; node++ {
			visit(1+node*c.width+k.column, k.column*c.Data.Nodes+node, c.Variances[j])
		}
	}
}

// drawEffectPrecisions gives the effects their t priors, each of which is a mixture of normal ones.
func (c *Chain) drawEffectPrecisions() {
	e := &c.effectChain
	e.precisions = e.precisions[:0]
	for k, effect := range c.effects(c.X) {
		scale := c.priorScale(k)
		e.precisions = append(e.precisions, distuv.ChiSquared{K: effectFreedom + 1, Src: c.rng}.Rand()/(effectFreedom*scale*scale+effect*effect))
	}
}

// kickEffects is their part of [Chain.kick].
func (c *Chain) kickEffects(g []float64) {
	if len(c.Covariates) == 0 {
		return
	}
	e, d, effects := &c.effectChain, c.design(), c.effects(c.X)
	c.eachSociability(func(i, end int, variance float64) {
		h := e.weights[end]
		e.follows[end], e.pulls[end] = h*variance/(1+h*variance), h*(variance*g[i]-c.X[i])/(1+h*variance)
	})
	for k, effect := range effects {
		precision, part := e.precisions[k], e.parts.RawRowView(k)
		e.change[k] = c.effects(g)[k] - e.centre[k]*g[0] - floats.Dot(part, e.pulls) - precision*effect
		row := e.mass.Data[k*len(effects):]
		for l := range k + 1 {
			row[l] = e.rests.At(k, l)
			for end, other := range e.parts.RawRowView(l) {
				row[l] += e.weights[end] * (1 - e.follows[end]) * part[end] * other
			}
		}
		// However flat the likelihood is here, a step changes no predictor by much more than one unit.
		reach := max(d.high[k]-d.mean[k], d.mean[k]-d.low[k])
		row[k] += precision + reach*reach
	}
	e.root, _ = lapack64.Potrf(e.mass)
	blas64.Trsv(blas.NoTrans, e.root, blas64.Vector{N: len(effects), Inc: 1, Data: e.change})
	for k, force := range e.change {
		// This tames a step as longestMove does. At rest a kick is about 1.
		const longest = 8
		c.effects(c.velocity)[k] += min(max(timeStep*force, -longest), longest) / 2
	}
}

// moveEffects takes their step, and that of all that moves with them.
func (c *Chain) moveEffects(temperature float64) {
	if len(c.Covariates) == 0 {
		return
	}
	e := &c.effectChain
	for k := range e.change {
		e.change[k] = c.stir(&c.effects(c.velocity)[k], temperature)
	}
	blas64.Trsv(blas.Trans, e.root, blas64.Vector{N: len(e.change), Inc: 1, Data: e.change})
	floats.Add(c.effects(c.X), e.change)
	c.X[0] -= floats.Dot(e.centre, e.change)
	clear(e.pulls)
	for k, change := range e.change {
		floats.AddScaled(e.pulls, change, e.parts.RawRowView(k))
	}
	c.eachSociability(func(i, end int, _ float64) { c.X[i] -= e.follows[end] * e.pulls[end] })
}
