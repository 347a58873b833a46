package multigraph

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// wantMaximum finds the maximum of f by ternary search on log κ.
func wantMaximum(t *testing.T, what string, got float64, f func(kappa float64) float64) {
	t.Helper()
	low, high := -20.0, 20.0
	for high-low > 1e-8 {
		if third := (high - low) / 3; f(math.Exp(low+third)) < f(math.Exp(high-third)) {
			low += third
		} else {
			high -= third
		}
	}
	if want := f(math.Exp(low)); !(math.Abs(got-want) <= 1e-6) {
		t.Errorf("%s = %.12g, want %.12g", what, got, want)
	}
}

// factors returns x + κ, scaled to average 1 in each pool, and the sum of their logs.
func factors(x []float64, kappa float64, pools [][]int32) (phi []float64, sumLog float64) {
	phi = make([]float64, len(x))
	for _, pool := range pools {
		mean := kappa
		for _, i := range pool {
			mean += x[i] / float64(len(pool))
		}
		for _, i := range pool {
			phi[i] = (x[i] + kappa) / mean
			sumLog += math.Log(phi[i])
		}
	}
	return phi, sumLog
}

func TestGammaPriorMaximisesItsFormula(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n, spread := 3+rng.IntN(200), 1.5*rng.Float64()
		all, degrees := make([]int32, n), make([]float64, n)
		for i := range degrees {
			all[i] = int32(i)
			degrees[i] = distuv.Poisson{Lambda: 6 * math.Exp(spread*rng.NormFloat64()), Src: rng}.Rand()
		}
		pools, information := [][]int32{all[:n/3], all[n/3:]}, floats.Sum(degrees)/float64(n)*math.Pow(1000, -rng.Float64())
		g := gammaPrior{pools, float64(n - 2), information}
		formula := func(kappa, sumLog float64) float64 {
			return kappa*sumLog - float64(n-2)/2*math.Log(1+information/kappa) + math.Log(kappa) - kappa/3
		}
		_, sumLog := factors(degrees, 1, pools)
		wantMaximum(t, "log prior", g.logDensity(sumLog), func(kappa float64) float64 { return formula(kappa, sumLog) })

		objective := func(kappa float64) float64 {
			phi, value := factors(degrees, kappa, pools)
			value = formula(kappa, value)
			for i, k := range degrees {
				value += k * math.Log(phi[i])
			}
			return value
		}
		for _, start := range []float64{0.01, 3, 500} {
			wantMaximum(t, "M-step", objective(g.update(degrees, start)), objective)
		}
	}
}

func TestAFactorOfZeroHasNoPriorProbability(t *testing.T) {
	g := gammaPrior{[][]int32{{0, 1, 2}}, 2, 1}
	if got := g.logDensity(math.Inf(-1)); !math.IsInf(got, -1) {
		t.Errorf("the log prior is %g", got)
	}
	if start := g.start([]float64{0, 1, 2}); !(start > 0 && start < 100) {
		t.Errorf("a factor of 0 gives the strength %g", start)
	}
}
