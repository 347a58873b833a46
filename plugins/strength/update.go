package strength

import (
	"math"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// halfSighting is Jeffreys' prior on a mode's factor, which keeps it off 0.
const halfSighting = 0.5

// The spread of the reporters lies between these.
const leastSpread, mostSpread = 0.03, 3.0

// shapeOf returns the shape of the Gamma distribution that has the mean 1 and this spread.
func shapeOf(spread float64) float64 { return 1 / math.Pow(max(spread, leastSpread), 2) }

// Update bounds the hazard by its tangent, under which a source's sightings are
// Poisson with the mean f r × exposure. It then fits the reporters, and then the modes.
func (f *fit) Update(theta sdk.Values, counts []sdk.Table) {
	x := f.factors(theta)
	exposures := f.exposures(x, counts)
	if f.byReporter() {
		f.updateReporters(x, exposures)
	}
	seen, exposure := make([]float64, len(x.modes)), make([]float64, len(x.modes))
	floats.AddConst(halfSighting, seen)
	for i, s := range f.sources {
		seen[s.mode] += s.seen
		exposure[s.mode] += exposures[i] * x.of(s) / x.modes[s.mode]
	}
	// With a Lagrange multiplier λ for their mean, the factors are seen / (exposure + λ).
	low, high := -floats.Min(exposure), floats.Sum(seen)
	for range 100 {
		lambda := (low + high) / 2
		for m := range x.modes {
			x.modes[m] = seen[m] / (exposure[m] + lambda)
		}
		if floats.Sum(x.modes) > float64(len(x.modes)) {
			low = lambda
		} else {
			high = lambda
		}
	}
	floats.Scale(float64(len(x.modes))/floats.Sum(x.modes), x.modes)
}

// exposures returns that of each source.
func (f *fit) exposures(x factors, counts []sdk.Table) []float64 {
	exposures, trials := make([]float64, len(f.sources)), make([]float64, len(f.States))
	for i, s := range f.sources {
		clear(trials)
		for _, t := range s.tallies {
			floats.AddScaled(trials, t.trials, counts[0].Cell(t.cell))
		}
		for k, state := range f.States {
			if f.Unbounded {
				exposures[i] += trials[k] * state.Value
			} else {
				exposures[i] += trials[k] * state.Value / (1 + x.of(s)*state.Value)
			}
		}
	}
	return exposures
}

// exposed returns each reporter's exposure, given those of the sources.
func (f *fit) exposed(x factors, exposures []float64) []float64 {
	exposure := make([]float64, f.Nodes)
	for i, s := range f.sources {
		exposure[s.reporter] += exposures[i] * x.modes[s.mode]
	}
	return exposure
}

// named returns each reporter's sightings.
func (f *fit) named() []float64 {
	named := make([]float64, f.Nodes)
	for _, s := range f.sources {
		named[s.reporter] += s.seen
	}
	return named
}

// updateReporters sets each factor to its posterior mean.
func (f *fit) updateReporters(x factors, exposures []float64) {
	named, exposure := f.named(), f.exposed(x, exposures)
	x.spread[0] = f.bestSpread(x.spread[0], named, exposure)
	shape := shapeOf(x.spread[0])
	for i, seen := range named {
		x.reporters[i] = (seen + shape) / (exposure[i] + shape)
	}
}

// bestSpread returns the one under which the reporters' totals, which are then negative binomial, are likeliest.
func (f *fit) bestSpread(present float64, named, exposure []float64) float64 {
	marginal := func(logSpread float64) (sum float64) {
		shape := shapeOf(math.Exp(logSpread))
		for i, seen := range named {
			if exposure[i] > 0 {
				sum += sdk.LogFactorial(seen+shape-1) - sdk.LogFactorial(shape-1) + shape*math.Log(shape) - (seen+shape)*math.Log(exposure[i]+shape)
			}
		}
		return sum
	}
	if _, held := f.Fixed[reporterSpread.Name]; !held {
		if best := goldenSection(marginal, math.Log(leastSpread), math.Log(mostSpread)); marginal(best) > marginal(math.Log(present)) {
			return math.Exp(best)
		}
	}
	return present
}

// goldenSection returns where a function with one peak has it.
func goldenSection(f func(float64) float64, low, high float64) float64 {
	a, b := high-(high-low)/math.Phi, low+(high-low)/math.Phi
	fa, fb := f(a), f(b)
	for high-low > 1e-5 {
		if fa > fb {
			high, b, fb = b, a, fa
			a = high - (high-low)/math.Phi
			fa = f(a)
		} else {
			low, a, fa = a, b, fb
			b = low + (high-low)/math.Phi
			fb = f(b)
		}
	}
	return (low + high) / 2
}

// logPrior is such that the objective, at the best factors of the reporters, is the one with these integrated out.
func (f *fit) logPrior(x factors) (sum float64) {
	for _, factor := range x.modes {
		sum += halfSighting * math.Log(factor)
	}
	if !f.byReporter() {
		return sum
	}
	shape := shapeOf(x.spread[0])
	for i, seen := range f.named() {
		r := x.reporters[i]
		sum += shape*(math.Log(r)-r+1+math.Log(shape)) - sdk.LogFactorial(shape-1) + sdk.LogFactorial(seen+shape-1) - (seen+shape)*math.Log(seen+shape)
	}
	return sum
}
