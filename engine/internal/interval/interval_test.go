package interval

import (
	"math"
	"math/rand/v2"
	"testing"

	"edgewise/sdk"
)

// The ends are where the log-likelihood has fallen by 1.92, by its formula.
func TestNormalFollowsTheLikelihood(t *testing.T) {
	for _, c := range []struct{ seen, trials float64 }{{4, 1e7}, {10, 100}, {50, 100}, {995, 1000}} {
		p := c.seen / c.trials
		se := math.Sqrt(p * (1 - p) / c.trials)
		for _, end := range Normal(sdk.Probability, p, [2]float64{se, se}) {
			if fall := sdk.LogBernoulli(c.seen, c.trials, p) - sdk.LogBernoulli(c.seen, c.trials, end); math.Abs(fall-1.92) > 0.07 {
				t.Errorf("%v of %v: the likelihood at %g is lower by %.3f", c.seen, c.trials, end, fall)
			}
		}
	}
	for _, end := range Normal(sdk.Positive, 9, [2]float64{3, 3}) {
		if fall := 9*math.Log(9/end) - 9 + end; math.Abs(fall-1.92) > 0.05 {
			t.Errorf("a count of 9: the likelihood at %g is lower by %.3f", end, fall)
		}
	}
}

func TestIntervalsStayInTheDomainAndHoldTheValue(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		domain := []sdk.Domain{sdk.Probability, sdk.Positive, sdk.Real}[rng.IntN(3)]
		draw := func() float64 { return []float64{0, 1, rng.Float64(), math.Exp(-30 * rng.Float64())}[rng.IntN(4)] }
		x, again := draw(), make([]float64, 2+rng.IntN(60))
		for i := range again {
			again[i] = draw()
		}
		low, high := Bounds(domain)
		for _, ends := range [][2]float64{Normal(domain, x, [2]float64{draw(), draw()}), Corrected(domain, x, x, again)} {
			if !(low <= ends[0] && ends[0] <= x && x <= ends[1] && ends[1] <= high) || math.IsInf(ends[1]-ends[0], 0) {
				t.Fatalf("%s %g has the interval %v", domain, x, ends)
			}
		}
	}
}

func TestRangeHoldsAFurtherDraw(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, n := range []int{3, 20, 39, 200} {
		held, draws := 0.0, make([]float64, n)
		for range 4000 {
			for i := range draws {
				draws[i] = rng.NormFloat64()
			}
			if ends, x := Range(draws), rng.NormFloat64(); ends[0] < x && x < ends[1] {
				held++
			}
		}
		if math.Abs(held/4000-0.95) > 0.012 {
			t.Errorf("from %d draws it holds %.3f", n, held/4000)
		}
	}
}

func TestCorrectedTakesOffTheBias(t *testing.T) {
	rng, again := rand.New(rand.NewPCG(3, 3)), make([]float64, 5000)
	for i := range again {
		again[i] = 10 + 1 + rng.NormFloat64()
	}
	if ends := Corrected(sdk.Real, 10, 10, again); math.Abs(ends[0]-(9-Z)) > 0.12 || math.Abs(ends[1]-(9+Z)) > 0.12 {
		t.Errorf("an estimate of 10 that is 1 too high has %v", ends)
	}
}
