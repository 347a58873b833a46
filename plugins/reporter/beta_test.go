package reporter

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"edgewise/sdk"

	"gonum.org/v1/gonum/optimize"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.12g, want %.12g ± %g", what, got, want, tolerance)
	}
}

// highest maximises a function of positive numbers without derivatives.
func highest(t *testing.T, size int, f func(x []float64) float64) float64 {
	t.Helper()
	result, err := optimize.Minimize(optimize.Problem{Func: func(logs []float64) float64 {
		x := make([]float64, size)
		for i := range x {
			x[i] = math.Exp(logs[i])
		}
		return -f(x)
	}}, make([]float64, size), nil, &optimize.NelderMead{SimplexSize: 1})
	if err != nil {
		t.Fatal(err)
	}
	return -result.F
}

func nodes(n int) []int32 {
	all := make([]int32, n)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}

func logs(rates []float64) (yes, no []float64) {
	for _, rate := range rates {
		yes, no = append(yes, math.Log(rate)), append(no, math.Log1p(-rate))
	}
	return yes, no
}

func TestBetaPriorMaximisesItsFormula(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 1))
		n, trials := 1+rng.IntN(100), math.Round(math.Pow(10, 1+5*rng.Float64()))
		mean := min(0.9, 20*rng.Float64()/trials)
		p := &betaPrior{nodes(n), trials * rng.Float64(), hyperprior{min(0.5, 2/trials), 2}, hyperprior{1.5, 1}}
		// The last node is no member.
		yes, no := make([]float64, n+1), make([]float64, n+1)
		for i := range n {
			yes[i] = min(trials, math.Floor(mean*trials*rng.ExpFloat64()))
			no[i] = trials - yes[i]
		}
		formula := func(a, b float64, rate func(i int) float64) (logPrior, logLikelihood float64) {
			m, s := a/(a+b), a*b/(a+b)
			for i := range n {
				logPrior += a*math.Log(rate(i)/m) + b*(math.Log1p(-rate(i))-math.Log1p(-m)) - math.Log(1+p.information/(a+b))/2
				logLikelihood += sdk.LogBernoulli(yes[i], trials, rate(i))
			}
			return logPrior + 2*(math.Log(m)+math.Log1p(-m)*(1-p.mean.mode)/p.mean.mode) + math.Log(s) - s/1.5, logLikelihood
		}
		best := highest(t, 2, func(x []float64) float64 {
			prior, likelihood := formula(x[0], x[1]/mean, func(i int) float64 { return (yes[i] + x[0]) / (trials + x[0] + x[1]/mean) })
			return prior + likelihood
		})
		var first []float64
		for _, start := range []float64{0, 1e-6, 0.5, 1} {
			rates := slices.Repeat([]float64{start}, n+1)
			a, b := p.pseudoCounts(rates, yes, no)
			for i := range rates {
				rates[i] = (yes[i] + a) / (yes[i] + no[i] + a + b)
			}
			_, likelihood := formula(1, 1, func(i int) float64 { return rates[i] })
			near(t, "M-step", p.logDensity(logs(rates))+likelihood, best, 1e-5)
			if first == nil {
				first = rates
			}
			near(t, "the population's rate from another start", rates[n], first[n], 1e-7*first[n])
		}
	}
}

func TestRatesOfZeroOrOneHaveNoPriorProbability(t *testing.T) {
	p := &betaPrior{nodes(2), 5, hyperprior{0.5, 1}, hyperprior{1, 1}}
	for _, rate := range []float64{0, 1} {
		if got := p.logDensity(logs([]float64{rate, 0.5})); !math.IsInf(got, -1) {
			t.Errorf("with a rate of %g the log prior is %g", rate, got)
		}
	}
}
