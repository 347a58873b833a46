package pooling

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat/distuv"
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

func TestGammaMaximisesItsFormula(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n, spread := 3+rng.IntN(200), 1.5*rng.Float64()
		all, degrees := nodes(n), make([]float64, n)
		for i := range degrees {
			degrees[i] = distuv.Poisson{Lambda: 6 * math.Exp(spread*rng.NormFloat64()), Src: rng}.Rand()
		}
		pools, information := [][]int32{all[:n/3], all[n/3:]}, floats.Sum(degrees)/float64(n)*math.Pow(1000, -rng.Float64())
		g := Gamma{pools, float64(n - 2), information}
		formula := func(kappa, sumLog float64) float64 {
			return kappa*sumLog - float64(n-2)/2*math.Log(1+information/kappa) + math.Log(kappa) - kappa/3
		}
		_, sumLog := factors(degrees, 1, pools)
		near(t, "log prior", g.LogPrior(sumLog), highest(t, 1, func(x []float64) float64 { return formula(x[0], sumLog) }), 1e-6)

		objective := func(x []float64) float64 {
			phi, value := factors(degrees, x[0], pools)
			value = formula(x[0], value)
			for i, k := range degrees {
				value += k * math.Log(phi[i])
			}
			return value
		}
		for _, start := range []float64{0.01, 3, 500} {
			near(t, "M-step", objective([]float64{g.Strength(degrees, start)}), highest(t, 1, objective), 1e-6)
		}
	}
}

func TestBetaMaximisesItsFormula(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 1))
		n, trials := 1+rng.IntN(100), math.Round(math.Pow(10, 1+5*rng.Float64()))
		mean := min(0.9, 20*rng.Float64()/trials)
		p := Beta{Nodes: float64(n), Trials: trials * rng.Float64(), Mean: Belief{min(0.5, 2/trials), 2}, Strength: Belief{1.5, 1}}
		// The last node is no member.
		yes, no := make([]float64, n+1), make([]float64, n+1)
		for i := range n {
			yes[i] = min(trials, math.Floor(mean*trials*rng.ExpFloat64()))
			no[i] = trials - yes[i]
		}
		formula := func(a, b float64, rate func(i int) float64) (logPrior, logLikelihood float64) {
			m, s := a/(a+b), a*b/(a+b)
			for i := range n {
				logPrior += a*math.Log(rate(i)/m) + b*(math.Log1p(-rate(i))-math.Log1p(-m)) - math.Log(1+p.Trials/(a+b))/2
				logLikelihood += sdk.LogBernoulli(yes[i], trials, rate(i))
			}
			return logPrior + 2*(math.Log(m)+math.Log1p(-m)*(1-p.Mean.Mode)/p.Mean.Mode) + math.Log(s) - s/1.5, logLikelihood
		}
		best := highest(t, 2, func(x []float64) float64 {
			prior, likelihood := formula(x[0], x[1]/mean, func(i int) float64 { return (yes[i] + x[0]) / (trials + x[0] + x[1]/mean) })
			return prior + likelihood
		})
		var first []float64
		for _, start := range []float64{0, 1e-6, 0.5, 1} {
			rates := slices.Repeat([]float64{start}, n+1)
			p.Update(rates, yes, no, nodes(n))
			var logs Logs
			for _, rate := range rates[:n] {
				logs = Logs{logs[0] + math.Log(rate), logs[1] + math.Log1p(-rate)}
			}
			_, likelihood := formula(1, 1, func(i int) float64 { return rates[i] })
			near(t, "M-step", p.LogPrior(logs)+likelihood, best, 1e-5)
			if first == nil {
				first = rates
			}
			near(t, "the population's rate from another start", rates[n], first[n], 1e-7*first[n])
		}
	}
}

func TestValuesAtTheEdgeHaveNoPriorProbability(t *testing.T) {
	g, b := Gamma{[][]int32{nodes(3)}, 2, 1}, Beta{Nodes: 3, Trials: 5, Mean: Belief{0.5, 1}, Strength: Belief{1, 1}}
	for _, got := range []float64{g.LogPrior(math.Inf(-1)), b.LogPrior(Logs{math.Inf(-1), -1}), b.LogPrior(Logs{-1, math.Inf(-1)})} {
		if !math.IsInf(got, -1) {
			t.Errorf("the log prior is %g", got)
		}
	}
	if start := g.Start([]float64{0, 1, 2}); !(start > 0 && start < 100) {
		t.Errorf("a factor of 0 gives the strength %g", start)
	}
}

// The frequencies are those expected of 1000 ties among 100,000 pairs.
func TestPilotFindsTheTiesAmongManyFalseAlarms(t *testing.T) {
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
		pilot := NewPilot(p)
		near(t, "density", pilot.Density, 0.01, 1e-4)
		near(t, "rate without a tie", pilot.Rate[0], 0.01, 1e-4)
		near(t, "rate with a tie", pilot.Rate[1], 0.3, 3e-3)
		near(t, "information", pilot.TieInformation(p), 990, 10)
	}
}
