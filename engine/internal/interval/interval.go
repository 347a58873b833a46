// Package interval makes 95% intervals that stay inside a quantity's domain.
//
// It works on the scale on which a likelihood is most nearly normal: the cube
// root for a Poisson mean, and the incomplete beta function I(p; 1/3, 1/3) for a
// binomial rate.
package interval

import (
	"math"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Z is how many standard errors a 95% interval reaches to each side.
const Z = 1.959963984540054

const third = 1.0 / 3

// None is the interval of a value that has none.
func None() [2]float64 { return [2]float64{math.NaN(), math.NaN()} }

// Bounds returns the least and the greatest value of a domain.
func Bounds(domain sdk.Domain) (low, high float64) {
	switch domain {
	case sdk.Probability, sdk.Simplex:
		return 0, 1
	case sdk.Positive:
		return 0, math.Inf(1)
	}
	return math.Inf(-1), math.Inf(1)
}

// ToBoundary returns the distance from a value to the nearest end of its domain.
func ToBoundary(domain sdk.Domain, x float64) float64 {
	low, high := Bounds(domain)
	return max(0, min(x-low, high-x))
}

func toScale(domain sdk.Domain, x float64) float64 {
	switch domain {
	case sdk.Probability, sdk.Simplex:
		return mathext.RegIncBeta(third, third, min(max(x, 0), 1))
	case sdk.Positive:
		return math.Cbrt(x)
	}
	return x
}

func fromScale(domain sdk.Domain, y float64) float64 {
	switch domain {
	case sdk.Probability, sdk.Simplex:
		return mathext.InvRegIncBeta(third, third, min(max(y, 0), 1))
	case sdk.Positive:
		return max(0, y*y*y)
	}
	return y
}

func derivative(domain sdk.Domain, x float64) float64 {
	switch domain {
	case sdk.Probability, sdk.Simplex:
		return math.Pow(x*(1-x), -2*third) / mathext.Beta(third, third)
	case sdk.Positive:
		return third * math.Pow(x, -2*third)
	}
	return 1
}

// Normal returns the interval of a value with a standard error below it and one
// above. Within one standard error of an end of the domain the scale is no guide,
// so there the interval is the plain one, cut off at the end.
func Normal(domain sdk.Domain, x float64, se [2]float64) (ends [2]float64) {
	if math.IsNaN(x + se[0] + se[1]) {
		return None()
	}
	low, high := Bounds(domain)
	ends = [2]float64{low, high}
	for side, sign := range [2]float64{-1, 1} {
		switch {
		case se[1-side] > 100*math.Abs(ends[side]-x):
		case se[side] > 0 && se[side] < ToBoundary(domain, x):
			ends[side] = fromScale(domain, toScale(domain, x)+sign*Z*se[side]*derivative(domain, x))
		default:
			ends[side] = min(max(x+sign*Z*se[side], low), high)
		}
	}
	return Holding(ends, x)
}

// Widen adds an independent standard error to the interval of a value.
func Widen(domain sdk.Domain, x float64, ends [2]float64, se float64) [2]float64 {
	centre, reach := toScale(domain, x), Z*se*derivative(domain, x)
	for side := 0; reach > 0 && reach < math.Inf(1) && side < 2; side++ {
		ends[side] = fromScale(domain, centre+float64(2*side-1)*math.Hypot(toScale(domain, ends[side])-centre, reach))
	}
	return ends
}

// Holding stretches an interval, if need be, to hold a value.
func Holding(ends [2]float64, x float64) [2]float64 {
	return [2]float64{min(ends[0], x), max(ends[1], x)}
}

// Range returns the interval that holds a further draw 95% of the time. It passes
// over NaN, and has none for fewer than two draws. Below 39 draws no two of them
// enclose that much, and it takes them to be normal.
func Range(draws []float64) [2]float64 {
	sorted := defined(draws)
	n := float64(len(sorted))
	switch {
	case n < 2:
		return None()
	case n < 39:
		mean, sd := stat.MeanStdDev(sorted, nil)
		reach := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * sd * math.Sqrt(1+1/n)
		return [2]float64{mean - reach, mean + reach}
	}
	return [2]float64{Quantile(sorted, 0.025), Quantile(sorted, 0.975)}
}

// Quantile returns the value below which a further draw falls with probability p.
func Quantile(sorted []float64, p float64) float64 {
	place := min(max(p*float64(len(sorted)+1)-1, 0), float64(len(sorted)-1))
	below, share := math.Modf(place)
	if share == 0 {
		return sorted[int(below)]
	}
	return sorted[int(below)] + share*(sorted[int(below)+1]-sorted[int(below)])
}

func defined(draws []float64) []float64 {
	sorted := slices.DeleteFunc(slices.Clone(draws), func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) })
	slices.Sort(sorted)
	return sorted
}

// Corrected returns the interval of an estimate, given the estimates from data
// that were simulated from a truth at or near it. Their median shows the
// estimator's bias, which is taken off twice: once for them, once for the estimate.
func Corrected(domain sdk.Domain, estimate, truth float64, again []float64) [2]float64 {
	sorted := defined(again)
	if len(sorted) < 2 || math.IsNaN(estimate+truth) {
		return None()
	}
	if sorted[0] == truth && sorted[len(sorted)-1] == truth {
		return [2]float64{estimate, estimate}
	}
	// Estimates that pile up at an end are far apart on the scale, but hardly differ.
	scale := domain
	if min(ToBoundary(domain, Quantile(sorted, 0.025)), ToBoundary(domain, Quantile(sorted, 0.975))) <= ToBoundary(domain, truth)/100 {
		scale = sdk.Real
	}
	for i, y := range sorted {
		sorted[i] = toScale(scale, y) - toScale(scale, truth)
	}
	low, high := Bounds(domain)
	ends, centre := Range(sorted), toScale(scale, estimate)-2*Quantile(sorted, 0.5)
	return Holding([2]float64{max(low, fromScale(scale, centre+ends[0])), min(high, fromScale(scale, centre+ends[1]))}, estimate)
}
