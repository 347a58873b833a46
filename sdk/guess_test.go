package sdk_test

import (
	"testing"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat/distuv"
)

// The frequencies are those expected of 1000 ties among 100,000 pairs.
func TestRoughFitFindsTheTiesAmongManyFalseAlarms(t *testing.T) {
	for _, unbounded := range []bool{false, true} {
		p := &sdk.Problem{Data: &sdk.Data{Unbounded: unbounded}}
		for seen := range 60 {
			pairs := func(rate float64) float64 {
				if unbounded {
					return distuv.Poisson{Lambda: 60 * rate}.Prob(float64(seen))
				}
				return distuv.Binomial{N: 60, P: rate}.Prob(float64(seen))
			}
			p.Records = append(p.Records, sdk.Record{{Trials: 60, Seen: float64(seen)}})
			p.Frequency = append(p.Frequency, 1000*pairs(0.3)+99_000*pairs(0.01))
		}
		density, rates, tied := p.RoughFit()
		want := []float64{0.01, 0.01, 0.3, 1000}
		for i, got := range []float64{density, rates[0], rates[1], floats.Dot(tied, p.Frequency)} {
			if !scalar.EqualWithinAbs(got, want[i], want[i]/100) {
				t.Errorf("unbounded %v: got %g, want %g", unbounded, got, want[i])
			}
		}
	}
}
