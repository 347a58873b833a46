package visits

import (
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// A species' visits can be read as those of a rare species with many preferences or
// of a common one with few. EM never crosses from one reading to the other, so the
// likelihood has optima for very many combinations of them. Start searches these
// by iterated local search, which costs much less than a restart for each. The
// constants bound its time.
const (
	// maxPerturbations bounds how often a start is perturbed and searched again, and
	// maxWork that number times the size of the table.
	maxPerturbations, maxWork = 24, 200_000
	// A local search has at most this many rounds of grid searches, with EM steps between.
	maxRounds, steps = 4, 10
	// gridPoints is how many abundances a grid search tries.
	gridPoints = 6
)

// guess is a setting of the parameters. A density of ties stands in for the network
// model, which a data model does not know.
type guess struct {
	r, density float64
	a          []float64
}

func (g *guess) logs() (priorOdds, boost float64) {
	return math.Log(g.density / (1 - g.density)), math.Log1p(g.r)
}

// Start leaves one start in three as it fell, for network models whose best optimum
// lies far from that of a plain density.
func (f *fit) Start(rng *rand.Rand, theta sdk.Values) {
	g := f.randomGuess(rng)
	if rng.IntN(3) > 0 {
		g = f.search(rng, g)
	}
	theta[0][0] = g.r
	copy(theta[1], g.a)
	f.balance(theta[1])
}

// search lasts a random time, so that the starts also show the lesser optima.
func (f *fit) search(rng *rand.Rand, best guess) guess {
	q := make([]float64, 2*len(f.seen))
	top := f.localSearch(&best, q)
	for range min(rng.IntN(maxPerturbations+1), maxWork/len(f.seen)) {
		g := guess{best.r, best.density, slices.Clone(best.a)}
		perturb(rng, g.a, distuv.Uniform{Min: 0, Max: 2.5, Src: rng}.Rand())
		f.follow(g.a)
		if value := f.localSearch(&g, q); value > top {
			best, top = g, value
		}
	}
	return best
}

func perturb(rng *rand.Rand, a []float64, sigma float64) {
	for i := range a {
		a[i] *= math.Exp(sigma * rng.NormFloat64())
	}
}

// randomGuess spreads the abundances about the species' totals.
func (f *fit) randomGuess(rng *rand.Rand) guess {
	g := guess{r: sdk.LogUniform(rng, 5, 150), density: distuv.Uniform{Min: 0.05, Max: 0.5, Src: rng}.Rand(), a: slices.Clone(f.visits)}
	if r, fixed := f.Fixed["r"]; fixed {
		g.r = r
	}
	perturb(rng, g.a, distuv.Uniform{Min: 0.1, Max: 1, Src: rng}.Rand())
	f.follow(g.a)
	expected := 0.0
	f.eachPair(func(cell, i, j int) { expected += g.a[i] * g.a[j] * f.effort[cell] * (1 + g.r*g.density) })
	floats.Scale(math.Sqrt(sdk.Ratio(floats.Sum(f.seen), expected, 1)), g.a)
	return g
}

// localSearch takes a guess near to an optimum that no one species can better. It
// returns the log-likelihood, up to a constant. q is working memory.
func (f *fit) localSearch(g *guess, q []float64) float64 {
	for round, moved := 0, true; moved; round++ {
		for range steps {
			f.emStep(g, q)
		}
		moved = false
		for node := 0; round < maxRounds && node < f.Nodes; node++ {
			moved = !f.counted(node) && f.gridSearch(g, node) || moved
		}
	}
	value := float64(len(f.seen))*math.Log1p(-g.density) + f.logPrior(g.a)
	for node, a := range g.a {
		if node < f.FirstSide {
			value += f.profile(g, node, a)
		} else {
			value += sdk.XLogY(f.visits[node], a)
		}
	}
	return value
}

// emStep is one iteration of EM.
func (f *fit) emStep(g *guess, q []float64) {
	prior, boost := g.logs()
	ties := 0.0
	f.eachPair(func(cell, i, j int) {
		q[2*cell+1] = 1 / (1 + math.Exp(g.r*g.a[i]*g.a[j]*f.effort[cell]-f.seen[cell]*boost-prior))
		ties += q[2*cell+1]
	})
	g.density = (ties + 1e-3) / (float64(len(f.seen)) + 2e-3)
	g.r = f.mStep(g.r, g.a, q)
}

// gridSearch tries a species' abundances from that of no preferences to that of a
// preference for every partner, and reports whether one was better.
func (f *fit) gridSearch(g *guess, node int) (moved bool) {
	cell, stride, partners := f.line(node, g.a)
	exposure := 0.0
	for k, b := range partners {
		exposure += b * f.effort[cell+k*stride]
	}
	top := f.profile(g, node, g.a[node])
	for k := range gridPoints {
		a := sdk.Ratio(f.visits[node], exposure, 0) * math.Pow(1+g.r, -float64(k)/(gridPoints-1))
		if value := f.profile(g, node, a); value > top+0.01 {
			g.a[node], top, moved = a, value, true
		}
	}
	return moved
}

// profile is the part of the log-likelihood that depends on one species' abundance.
func (f *fit) profile(g *guess, node int, a float64) float64 {
	prior, boost := g.logs()
	cell, stride, partners := f.line(node, g.a)
	value, product := sdk.XLogY(f.visits[node], a), 1.0
	for _, b := range partners {
		chance := a * b * f.effort[cell]
		logOdds := prior + f.seen[cell]*boost - g.r*chance
		value += max(0, logOdds) - chance
		if product *= 1 + math.Exp(-math.Abs(logOdds)); product > 1e100 {
			value, product = value+math.Log(product), 1
		}
		cell += stride
	}
	return value + math.Log(product)
}

// line returns a species' first cell, the stride to its next, and its partners' abundances.
func (f *fit) line(node int, a []float64) (cell, stride int, partners []float64) {
	columns := f.Nodes - f.FirstSide
	if node < f.FirstSide {
		return node * columns, 1, a[f.FirstSide:]
	}
	return node - f.FirstSide, columns, a[:f.FirstSide]
}
