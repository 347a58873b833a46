package curvature

import (
	"math"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/interval"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// covariance is the inverse of the information, as its principal axes. Each is
// one standard error long.
type covariance [][]float64

func (c covariance) bilinear(a, b []float64) (sum float64) {
	for _, axis := range c {
		sum += floats.Dot(axis, a) * floats.Dot(axis, b)
	}
	return sum
}

// The shares of the complete data's information that the measurements keep in
// some direction.
const (
	// singularShare is as little as the differences can tell from 0.
	singularShare = 2e-6
	// flatShare is the most for which a direction may count as flat.
	flatShare = 0.01
)

// invert returns the covariance without the flat directions, and marks the
// numbers that those move.
func (s *estimator) invert(information *mat.SymDense, differences []*difference) (c covariance, noPeak bool) {
	if len(differences) == 0 {
		return nil, false
	}
	unit := make([]float64, len(differences))
	for a, p := range differences {
		unit[a] = 1 / math.Sqrt(p.completeInformation(em.Network)+p.completeInformation(em.Data))
		for b := range a + 1 {
			if information.SetSym(a, b, information.At(a, b)*unit[a]*unit[b]); !finite(information.At(a, b)) {
				return nil, true
			}
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(information, true) {
		return nil, true
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for k, eigenvalue := range eigen.Values(nil) {
		axis := mat.Col(nil, k, &vectors)
		floats.Mul(axis, unit)
		floats.Scale(1/math.Sqrt(max(math.Abs(eigenvalue), 1e-10)), axis)
		shift := make([]float64, len(s.estimates))
		for i := range shift {
			shift[i] = math.Abs(floats.Dot(axis, gradientOf(differences, i)))
		}
		switch {
		case math.Abs(eigenvalue) < flatShare && s.markFlat(shift, math.Abs(eigenvalue) < singularShare):
		case eigenvalue < 0:
			noPeak = true
		default:
			c = append(c, axis)
		}
	}
	return c, noPeak
}

// markFlat judges a direction by how far one standard error along it shifts each
// number. A lone rate that may well be 0 is only small. Several that may be
// anything from 0 to many times as much, at each other's cost, are not known.
func (s *estimator) markFlat(shift []float64, exactly bool) bool {
	relative := make([]float64, len(shift))
	for i, r := range s.estimates {
		relative[i] = shift[i] / math.Abs(r.Value)
	}
	loose, whole := 0, false
	for i, v := range s.globals {
		domain := v.Of(s.Runner.Study).Domain
		if domain != sdk.Real {
			relative[i] = shift[i] / max(interval.ToBoundary(domain, s.atOptimum[i]), 1e-300)
		}
		if relative[i] > 1.5 && (domain != sdk.Simplex || s.atOptimum[i] < 0.5) {
			loose++
		}
		_, high := interval.Bounds(domain)
		whole = whole || shift[i] > high/2
	}
	if loose < 2 && !whole && !exactly {
		return false
	}
	// Along an exactly flat direction the distance means nothing, only who moves.
	least := 0.25
	if exactly {
		least = min(least, 0.02*floats.Max(relative[:len(s.globals)]))
	}
	for i := range s.estimates {
		s.estimates[i].Undetermined = s.estimates[i].Undetermined || relative[i] > least
	}
	return true
}
