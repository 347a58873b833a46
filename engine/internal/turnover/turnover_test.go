package turnover

import (
	"math"
	"testing"
)

// Sheppard's formula gives the chance that two normal variables both lie above their medians.
func TestTheCopulaFollowsSheppardAndItsCorrelationIsFoundAgain(t *testing.T) {
	halves, sure := [2][]float64{{0.5, 0.5}, {0.5, 0.5}}, [][]float64{{1, 0}, {0, 1}}
	for _, rho := range []float64{-0.6, 0, 0.5, 0.9} {
		alike := 0.25 + math.Asin(rho)/(2*math.Pi)
		if got := Copula(halves, rho)[1][1]; math.Abs(got-alike) > 1e-3 {
			t.Errorf("at %g both are high with the chance %g, want %g", rho, got, alike)
		}
		var rows []Row
		for cell, share := range []float64{alike, 0.5 - alike, 0.5 - alike, alike} {
			rows = append(rows, Row{1000 * share, [2][]float64{sure[cell/2], sure[cell%2]}})
		}
		// The share of like pairs, p, is binomial, and rho = sin(π (p − ½)).
		width := 2 * 1.96 * math.Pi * math.Sqrt((1-rho*rho)*2*alike*(1-2*alike)/1000)
		if got, ends := Correlation(rows, halves); math.Abs(got-rho) > 0.01 || math.Abs((ends[1]-ends[0])/width-1) > 0.05 {
			t.Errorf("%g is found as %g in %v, want a width of %g", rho, got, ends, width)
		}
	}
}
