package bayes

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// chain moves by Langevin dynamics, in the BAOAB scheme as a predictor's does. Each node's coordinate
// has its curvature as its mass, and the global coordinates have the matrix of theirs.
type chain struct {
	*density
	rng *rand.Rand
	// velocity is in units of its own standard deviation.
	velocity, force []float64
	// masses has those of the nodes' coordinates, and 0 for the others.
	masses []float64
	// hessian is a mean over the tunings, and scale the inverse root of the global mass.
	hessian *mat.SymDense
	scale   *mat.Dense
	tunings int
	buffers [2]*mat.VecDense
}

const (
	// A move of all coordinates together has a squared frequency of up to about 6, and the scheme is stable while that times the squared step is below 4.
	timeStep = 0.5
	// longestKick tames a step where the curvature has grown since it was measured. At rest a kick is about a half.
	longestKick = 3
	// These shares of the velocity outlast a step. Friction soon takes out the energy of the start, and later only slows the way along a ridge.
	settling, cruising = 0.6, 0.9
)

func newChain(ctx context.Context, d *density, seed uint64) (*chain, error) {
	n, k := len(d.x), len(d.globals)
	c := &chain{
		density: d, rng: rand.New(rand.NewPCG(seed, 5)), velocity: make([]float64, n), force: make([]float64, n), masses: make([]float64, n),
		hessian: mat.NewSymDense(k, nil), scale: mat.NewDense(k, k, nil), buffers: [2]*mat.VecDense{mat.NewVecDense(k, nil), mat.NewVecDense(k, nil)},
	}
	err := c.tune(ctx)
	// Fitted values lack the scatter of drawn ones.
	for i, mass := range c.masses {
		if mass > 0 {
			c.x[i] += c.rng.NormFloat64() / math.Sqrt(mass)
		}
	}
	return c, err
}

// tune measures the curvatures here, those of the global coordinates by finite differences, and averages them with the earlier ones.
func (c *chain) tune(ctx context.Context) error {
	const h = 1e-3
	c.tunings++
	share, k, beside := 2/float64(c.tunings+1), len(c.globals), make([]float64, len(c.x))
	if err := c.evaluate(ctx); err != nil {
		return err
	}
	c.gradient(c.force)
	c.inform()
	for _, p := range c.populations {
		for v, variance := p.from, math.Exp(2*c.x[p.at+1]); v < p.to; v++ {
			c.masses[v] += share * (1 + variance*c.information[v] - c.masses[v])
		}
	}
	c.hessian.ScaleSym(1-share, c.hessian)
	for a, i := range c.globals {
		c.x[i] += h
		if err := c.evaluate(ctx); err != nil {
			return err
		}
		c.gradient(beside)
		c.x[i] -= h
		for b, j := range c.globals[:a+1] {
			c.hessian.SetSym(a, b, c.hessian.At(a, b)+share*(c.force[j]-beside[j])/h)
		}
	}
	var eigen mat.EigenSym
	if math.IsNaN(mat.Sum(c.hessian)*0) || !eigen.Factorize(c.hessian, true) {
		return ErrUnsuited
	}
	var vectors, scaled mat.Dense
	eigen.VectorsTo(&vectors)
	roots := eigen.Values(nil)
	for a := range k { // The mass is at least 1, since a posterior that is flat here may bend within one unit.
		roots[a] = 1 / math.Sqrt(max(math.Abs(roots[a]), 1))
	}
	scaled.Mul(&vectors, mat.NewDiagDense(k, roots))
	c.scale.Mul(&scaled, vectors.T())
	return nil
}

// precondition multiplies a vector over the coordinates by the inverse root of the mass.
func (c *chain) precondition(v []float64) {
	for a, i := range c.globals {
		c.buffers[0].SetVec(a, v[i])
	}
	c.buffers[1].MulVec(c.scale, c.buffers[0])
	for i, mass := range c.masses {
		if v[i] /= math.Sqrt(mass); mass == 0 {
			v[i] = 0
		}
	}
	for a, i := range c.globals {
		v[i] = c.buffers[1].AtVec(a)
	}
}

// kick changes the velocities by half a step's worth of force.
func (c *chain) kick() {
	c.gradient(c.force)
	c.precondition(c.force)
	for i, force := range c.force {
		c.velocity[i] += min(max(timeStep*force, -longestKick), longestKick) / 2
	}
}

// step leaves the density's values at a draw.
func (c *chain) step(ctx context.Context, persistence float64) error {
	if err := c.evaluate(ctx); err != nil {
		return err
	}
	if math.IsNaN(floats.Sum(c.slopes) * 0) {
		return ErrUnsuited
	}
	// The exact draws come between the two halves of the kick, where the velocities do not depend on the values.
	c.kick()
	c.interweave(c.rng)
	c.kick()
	noise := math.Sqrt(1 - persistence*persistence)
	for i, before := range c.velocity {
		c.velocity[i] = persistence*before + noise*c.rng.NormFloat64()
		c.force[i] = timeStep * (before + c.velocity[i]) / 2
	}
	c.precondition(c.force)
	floats.Add(c.x, c.force)
	return ctx.Err()
}

// run burns in for a quarter as many steps as then count, and calls keep after each of those.
func (c *chain) run(ctx context.Context, steps int, keep func(step int)) (err error) {
	burnIn := steps / 4
	tunings := min(max(burnIn/(2*len(c.globals)), 2), 24)
	for step := 1; step <= burnIn && err == nil; step++ {
		if err = c.step(ctx, settling); err == nil && step*tunings/burnIn > (step-1)*tunings/burnIn {
			err = c.tune(ctx)
		}
	}
	for step := 0; step < steps && err == nil; step++ {
		if err = c.step(ctx, cruising); err == nil {
			keep(step)
		}
	}
	return err
}

// globalValues returns a copy of those that are not a node's.
func (c *chain) globalValues() (values []float64) {
	for _, b := range c.blocks {
		if !b.perNode() {
			values = append(values, c.values[b.from:b.to]...)
		}
	}
	return slices.Clip(values)
}
