package latent

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/engine/internal/spectral"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// Chain draws the node values by Langevin dynamics, in the BAOAB scheme of Leimkuhler
// and Matthews (2013), which has no step-size bias for a normal distribution. Their
// variances, and the split between the intercept and the mean sociability, are drawn exactly.
type Chain struct {
	*Model
	X Draw
	// Variances has one for each of [Model.kinds].
	Variances []float64

	rng                  *rand.Rand
	held                 Held
	velocity, curvatures []float64
	// scales has the inverse root of the mass of each value but the effects, or 0 for one that is held.
	scales      []float64
	effectChain effectChain
}

// Held marks what the user has fixed. It has NaN for a value that is free.
type Held struct{ Intercept, SociabilitySD, PlaceSD float64 }

const (
	// Each value's mass is its own curvature. Moves of all nodes together then have a squared
	// frequency of up to about 4, and the scheme is stable while that times the squared step is below 4.
	timeStep = 0.7
	// persistence is the share of the velocity that outlasts a step.
	persistence = 0.8
	// longestMove tames a step where the curvature has grown since it was measured.
	longestMove = 2.0
	// startRadius is the distance of the first places from their centre. Those of real studies end 5 to 13 from it, and spread only slowly.
	startRadius = 6
)

// A variance of node values has a scaled inverse chi-squared prior, worth one node with a value of 0.5.
const priorNodes, priorVariance = 1, 0.25

// kind is one column of a range of nodes. Its values share a variance, and so do those of all dimensions.
type kind struct{ column, from, to int }

// kinds lists the sociabilities, of which there is a kind for each direction or side, and then the dimensions.
func (m *Model) kinds() (kinds []kind) {
	n := m.Data.Nodes
	for column := range m.width {
		if column == 0 && m.Data.TwoMode() {
			kinds = append(kinds, kind{0, 0, m.Data.FirstSide}, kind{0, m.Data.FirstSide, n})
		} else {
			kinds = append(kinds, kind{column, 0, n})
		}
	}
	return kinds
}

func (m *Model) each(k kind, visit func(i int)) {
	for node := k.from; node < k.to; node++ {
		visit(1 + node*m.width + k.column)
	}
}

// NewChain starts at a draw, which it copies.
func (m *Model) NewChain(x Draw, held Held, seed uint64) *Chain {
	c := &Chain{Model: m, X: slices.Clone(x), held: held, rng: rand.New(rand.NewPCG(seed, 0)), velocity: make([]float64, len(x))}
	if !math.IsNaN(held.Intercept) {
		c.X[0] = held.Intercept
	}
	c.Variances, c.scales = make([]float64, len(m.kinds())), make([]float64, len(x)-len(m.Covariates))
	c.drawVariances()
	return c
}

// Guess returns a start: sociabilities from how often each node was seen, and
// places from the leading eigenvectors of the network that was seen.
func (m *Model) Guess(ctx context.Context, seed uint64) Draw {
	d, rng := m.Data, rand.New(rand.NewPCG(seed, 1))
	x, weights, all := make(Draw, m.size()), make([]float64, len(d.Pairs)), 0.0
	for i, p := range d.Pairs {
		if seen, trials := d.Records[p.Record].Total(); seen > 0 {
			weights[i] = math.Sqrt(seen / trials)
			m.values(x, p.Source)[0] += weights[i]
			m.values(x, p.Target)[m.sides-1] += weights[i]
			all += weights[i]
		}
	}
	for _, k := range m.kinds() {
		mean := all / float64(k.to-k.from)
		if !d.Directed && !d.TwoMode() {
			mean *= 2
		}
		m.each(k, func(i int) {
			if k.column < m.sides && mean > 0 {
				x[i] = math.Log(0.8*x[i]/mean + 0.2)
			}
		})
	}
	if vectors := min(m.Dimensions+1, d.Nodes); m.Dimensions > 0 {
		embedding := spectral.NewMatrix(d.Nodes, d.Pairs, weights).Embed(ctx, rng, vectors, false)
		for node := range d.Nodes {
			place := m.values(x, int32(node))[m.sides:]
			for k := range place {
				place[k] = 1e-6 * rng.NormFloat64() // A node that was never seen gets any direction.
			}
			// The first eigenvector only follows the degrees. The others are large at a few nodes of a sparse network, so only their direction is used.
			floats.Add(place[:vectors-1], embedding.Cell(node)[1:])
			floats.Scale(startRadius/floats.Norm(place, 2), place)
		}
	}
	m.level(x, rng)
	return x
}

// level sets the intercept so that the mean of exp(η) over a sample of pairs is the typical one.
func (m *Model) level(x Draw, rng *rand.Rand) {
	const pairs = 4000
	sum := 0.0
	x[0] = 0
	for range pairs {
		source, target := m.randomPair(rng)
		sum += math.Exp(m.predict(x, source, target))
	}
	x[0] = m.Typical - math.Log(sum/pairs)
}

func (m *Model) randomPair(rng *rand.Rand) (source, target int32) {
	n, first := m.Data.Nodes, m.Data.FirstSide
	i, j := rng.IntN(n), first+rng.IntN(n-first)
	if first > 0 {
		i = rng.IntN(first)
	} else if i == j {
		j = (j + 1) % n
	}
	if !m.Data.Directed {
		i, j = min(i, j), max(i, j)
	}
	return int32(i), int32(j)
}

// Plant draws node values that are typical of real studies, and returns them with their variances. Effects are 0.
func (m *Model) Plant(held Held, seed uint64) (x Draw, variances []float64) {
	rng := rand.New(rand.NewPCG(seed, 2))
	x = make(Draw, m.size())
	for _, k := range m.kinds() {
		sd := m.heldSD(held, k)
		if math.IsNaN(sd) {
			if sd = 0.6; k.column >= m.sides {
				sd = 2 / math.Sqrt(float64(m.Dimensions))
			}
		}
		m.each(k, func(i int) { x[i] = sd * rng.NormFloat64() })
		variances = append(variances, sd*sd)
	}
	if m.level(x, rng); !math.IsNaN(held.Intercept) {
		x[0] = held.Intercept
	}
	return x, variances
}

func (m *Model) heldSD(held Held, k kind) float64 {
	if k.column < m.sides {
		return held.SociabilitySD
	}
	return held.PlaceSD
}

// Advance takes so many steps under a field's weights, and calls after, if not nil, after each.
func (c *Chain) Advance(ctx context.Context, f *Field, steps int, temperature float64, after func(step int)) error {
	c.Tune(ctx, f)
	for step := 0; step < steps && ctx.Err() == nil; step++ {
		if c.Move(ctx, f, temperature); after != nil {
			after(step)
		}
	}
	return ctx.Err()
}

// Tune measures the masses for the next steps.
func (c *Chain) Tune(ctx context.Context, f *Field) {
	f.tabulate(false)
	f.classes = f.classifyEnds()
	curvatures := f.curvature(ctx, c.X)
	// The masses follow the curvature down only slowly, lest they depend on the draw.
	for i, before := range c.curvatures {
		curvatures[i] = max(curvatures[i], (curvatures[i]+before)/2)
	}
	c.curvatures = curvatures
	c.reshape(ctx, f)
}

// Move takes one step in all values. The temperature is 1 to draw, and 0 only to climb.
func (c *Chain) Move(ctx context.Context, f *Field, temperature float64) {
	f.tabulate(false)
	g := f.gradient(ctx, c.X)
	// The exact draws come between the two halves of the kick, where the velocities do not depend on the values.
	c.kick(g)
	if c.recentre(temperature); temperature > 0 {
		c.drawVariances()
	}
	c.kick(g)
	for i, scale := range c.scales {
		c.X[i] += scale * c.stir(&c.velocity[i], temperature)
	}
	c.moveEffects(temperature)
}

// kick changes the velocities by half a step's worth of force. Each is kept in units of its own standard deviation.
func (c *Chain) kick(g []float64) {
	one := func(i int, precision float64) {
		// The mass is at least 1, since a likelihood that is flat here may bend within one unit.
		root := math.Sqrt(max(c.curvatures[i]+precision, 1))
		c.scales[i] = 1 / root
		step, limit := timeStep*c.scales[i], longestMove/timeStep*root
		c.velocity[i] += (min(max(step*g[i], -limit), limit) - step*precision*c.X[i]) / 2
	}
	if math.IsNaN(c.held.Intercept) {
		one(0, 0)
	}
	for j, k := range c.kinds() {
		if variance := c.Variances[j]; variance > tiny {
			c.each(k, func(i int) { one(i, 1/variance) })
		} else {
			c.each(k, func(i int) { c.X[i] = 0 })
		}
	}
	c.kickEffects(g)
}

// stir renews a part of a velocity at random, and returns the way that it covers in a step.
func (c *Chain) stir(velocity *float64, temperature float64) float64 {
	before := *velocity
	*velocity = persistence*before + math.Sqrt(temperature*(1-persistence*persistence))*c.rng.NormFloat64()
	return timeStep * (before + *velocity) / 2
}

// recentre shifts each kind of value as a whole, along which the likelihood is flat.
func (c *Chain) recentre(temperature float64) {
	for j, k := range c.kinds() {
		if k.column < c.sides && !math.IsNaN(c.held.Intercept) {
			continue
		}
		n, shift := float64(k.to-k.from), 0.0
		c.each(k, func(i int) { shift += c.X[i] / n })
		shift += math.Sqrt(temperature*c.Variances[j]/n) * c.rng.NormFloat64()
		c.each(k, func(i int) { c.X[i] -= shift })
		switch {
		case k.column >= c.sides:
		case c.Data.Directed || c.Data.TwoMode():
			c.X[0] += shift
		default:
			c.X[0] += 2 * shift
		}
	}
}

// drawVariances gives all dimensions one. With a variance each, some would collapse before the nodes had found their places.
func (c *Chain) drawVariances() {
	kinds := c.kinds()
	squares, values := priorNodes*priorVariance, priorNodes
	for j, k := range kinds {
		c.each(k, func(i int) { squares, values = squares+c.X[i]*c.X[i], values+1 })
		if k.column >= c.sides && j+1 < len(kinds) {
			continue
		}
		c.Variances[j] = squares / distuv.ChiSquared{K: float64(values), Src: c.rng}.Rand()
		if sd := c.heldSD(c.held, k); !math.IsNaN(sd) {
			c.Variances[j] = sd * sd
		}
		squares, values = priorNodes*priorVariance, priorNodes
	}
	for j := len(kinds) - c.Dimensions; j < len(kinds); j++ {
		c.Variances[j] = c.Variances[len(kinds)-1]
	}
	c.drawEffectPrecisions()
}
