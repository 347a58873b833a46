package latent

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"edgewise/engine/internal/field"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// study has states whose prior is binomial with the log odds η, so that all has a formula.
// Record 0 is that of the unlisted pairs. With ends, each node has a weight of its own besides.
type study struct {
	*Model
	weights []sdk.Table
	terms   []sdk.Term
}

var free = Held{math.NaN(), math.NaN(), math.NaN()}

func logPrior(eta float64, state, states int) float64 {
	k, n := float64(state), float64(states-1)
	return sdk.LogFactorial(n) - sdk.LogFactorial(k) - sdk.LogFactorial(n-k) + k*eta - n*math.Log1p(math.Exp(eta))
}

func newStudy(t *testing.T, shape sdk.Shape, dimensions, states int, listed float64, ends bool) study {
	t.Helper()
	rng := rand.New(rand.NewPCG(uint64(shape.Nodes), 7))
	d := &sdk.Data{Shape: shape, Modes: []string{""}, Unlisted: [][]int32{{0}}}
	records := sdk.Table{States: states}
	for seen := range 4 {
		d.Records = append(d.Records, sdk.Record{{Trials: 3, Seen: float64(seen)}})
		for state := range states {
			records.Values = append(records.Values, sdk.LogBernoulli(float64(seen), 3, 0.02+0.6*float64(state)/float64(states-1)))
		}
	}
	eachPair(shape, func(i, j int32) {
		if rng.Float64() < listed {
			d.Pairs = append(d.Pairs, sdk.Pair{Source: i, Target: j, Record: 1 + rng.Int32N(3)})
		}
	})
	predictor := sdk.Predictor{Low: -24, Step: 0.125, Points: 289, Typical: -3, Dimensions: dimensions, FirstTie: 1}
	s, terms := study{weights: []sdk.Table{{States: states}, records}}, []sdk.Term{{By: sdk.ByRecord}}
	for point := range predictor.Points {
		for state := range states {
			s.weights[0].Values = append(s.weights[0].Values, logPrior(predictor.At(point), state, states))
		}
	}
	if ends {
		own := sdk.Table{States: states}
		for range shape.Nodes {
			for state, rate := 0, 0.1*float64(rng.IntN(3))+0.001*rng.Float64(); state < states; state++ {
				own.Values = append(own.Values, -rate*float64(state))
			}
		}
		terms, s.weights = append(terms, sdk.Term{By: sdk.ByEnds}), append(s.weights, own)
	}
	var err error
	s.terms = terms
	if s.Model, err = New(d, predictor, nil, terms, states); err != nil {
		t.Fatal(err)
	}
	return s
}

// withCovariates gives a study up to so many, of every form that suits it. Some values are missing.
func (s study) withCovariates(t *testing.T, most int) study {
	t.Helper()
	rng, shape := rand.New(rand.NewPCG(5, 6)), s.Data.Shape
	var covariates []sdk.Covariate
	for _, form := range []sdk.Form{sdk.Sum, sdk.OfPair, sdk.Same, sdk.Difference, sdk.OfSource, sdk.OfTarget} {
		c, value := sdk.Covariate{Form: form, Unknown: 0.5}, func() float64 { return []float64{0, 0, 1, 1, 2, math.NaN()}[rng.IntN(6)] }
		for i := 0; form != sdk.OfPair && i < shape.Nodes; i++ {
			c.Nodes = append(c.Nodes, value())
		}
		eachPair(shape, func(i, j int32) {
			if form == sdk.OfPair && rng.IntN(2) == 0 {
				c.Pairs = append(c.Pairs, sdk.PairValue{Source: i, Target: j, Value: value()})
			}
		})
		if c.Validate(shape) == nil && len(covariates) < most {
			covariates = append(covariates, c)
		}
	}
	var err error
	if s.Model, err = New(s.Data, s.Predictor, covariates, s.terms, s.states); err != nil {
		t.Fatal(err)
	}
	return s
}

func eachPair(shape sdk.Shape, visit func(i, j int32)) {
	for i := range shape.Nodes {
		for j := range shape.Nodes {
			if shape.Has(i, j) {
				visit(int32(i), int32(j))
			}
		}
	}
}

// joint returns the probability of a pair's data and each state, with no grid or table.
func (s study) joint(x Draw, i, j int32) []float64 {
	u, v := s.values(x, i), s.values(x, j)
	eta := x[0] + u[0] + v[s.sides-1]
	if s.Dimensions > 0 {
		eta -= math.Hypot(0.5, floats.Distance(u[s.sides:], v[s.sides:], 2))
	}
	for k, c := range s.Covariates {
		eta += x[len(x)-len(s.Covariates)+k] * c.At(int(i), int(j))
	}
	record, q := 0, make([]float64, s.states)
	if at, listed := s.Data.Find(int(i), int(j)); listed {
		record = int(s.Data.Pairs[at].Record)
	}
	for k := range q {
		if q[k] = logPrior(eta, k, s.states) + s.weights[1].Cell(record)[k]; len(s.weights) > 2 {
			q[k] += s.weights[2].Cell(int(i))[k] + s.weights[2].Cell(int(j))[k]
		}
		q[k] = math.Exp(q[k])
	}
	return q
}

func (s study) logLikelihood(x Draw, of func(i, j int32) bool) (sum float64) {
	eachPair(s.Data.Shape, func(i, j int32) {
		if of(i, j) {
			sum += math.Log(floats.Sum(s.joint(x, i, j)))
		}
	})
	return sum
}

func (s study) chance(draws []Draw, i, j int32) (mean float64) {
	for _, x := range draws {
		q := s.joint(x, i, j)
		mean += (1 - q[0]/floats.Sum(q)) / float64(len(draws))
	}
	return mean
}

func all(int32, int32) bool { return true }

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.5g, want %.5g ± %.2g", what, got, want, tolerance)
	}
}

// eachStudy covers each shape with each way of summing: by pairs, with places, with ends, by classes of ends, by bins, and with covariates.
func eachStudy(t *testing.T, test func(*testing.T, study, []Draw)) {
	for _, c := range []struct {
		nodes, dimensions, states, covariates int
		ends, binned                          bool
	}{
		{12, 0, 2, 0, false, false}, {30, 3, 3, 0, false, false}, {12, 2, 2, 0, true, false}, {90, 2, 5, 0, true, false}, {720, 0, 2, 0, false, true},
		{15, 0, 3, 6, false, false}, {12, 2, 2, 6, true, false},
	} {
		for _, shape := range []sdk.Shape{{Nodes: c.nodes}, {Nodes: c.nodes, Directed: true}, {Nodes: c.nodes, FirstSide: c.nodes / 3}} {
			t.Run(fmt.Sprint(c, shape), func(t *testing.T) {
				s := newStudy(t, shape, c.dimensions, c.states, 4/float64(c.nodes), c.ends).withCovariates(t, c.covariates)
				if s.binned != c.binned {
					t.Fatalf("binned = %v", s.binned)
				}
				first, _ := s.Plant(free, 1)
				second, _ := s.Plant(free, 2)
				for k := range s.Covariates {
					s.effects(first)[k], s.effects(second)[k] = 0.3-0.1*float64(k), 0.2*float64(k)-0.4
				}
				test(t, s, []Draw{first, second})
			})
		}
	}
}

// A predictor is rounded by up to half a step of the grid, 1/16, and in bins by as much again.
// That moves a small chance by as large a share, and errors in sums mostly cancel.
const rounding = 0.125

func TestExpectationAndGradientEqualThoseOverAllPairs(t *testing.T) {
	eachStudy(t, func(t *testing.T, s study, draws []Draw) {
		f, x, counts := s.NewField(), draws[0], make([]sdk.Table, len(s.weights))
		for i, w := range s.weights {
			counts[i] = sdk.Table{States: w.States, Values: make([]float64, len(w.Values))}
		}
		f.Set(s.weights)
		logLikelihood, ties := f.Expect(s.Census(t.Context(), x), counts)
		want, wantTies := s.logLikelihood(x, all), 0.0
		eachPair(s.Data.Shape, func(i, j int32) { wantTies += s.chance(draws[:1], i, j) })
		near(t, "log-likelihood", logLikelihood, want, 0.005*math.Abs(want))
		near(t, "ties", ties, wantTies, 0.02*wantTies)
		near(t, "pairs at the points", floats.Sum(counts[0].Values), s.Data.PairCount(), 1e-6)
		near(t, "pairs with the records", floats.Sum(counts[1].Values), s.Data.PairCount(), 1e-6)

		f.tabulate(false)
		if f.classes = f.classifyEnds(); (f.classes != nil) != (s.states == 5) {
			t.Fatalf("the ends have classes: %v", f.classes != nil)
		}
		g := f.gradient(t.Context(), x)
		for k := range x {
			const h = 1e-3
			ofAll := k == 0 || k >= len(x)-len(s.Covariates)
			if !ofAll && k%(1+len(x)/25) > 0 {
				continue
			}
			moved := func(by float64) float64 {
				y, node := slices.Clone(x), int32((k-1)/s.width)
				y[k] += by
				return s.logLikelihood(y, func(i, j int32) bool { return ofAll || i == node || j == node })
			}
			slope := (moved(h) - moved(-h)) / (2 * h)
			bend := math.Abs(moved(h)-2*moved(0)+moved(-h)) / (h * h)
			near(t, fmt.Sprint("slope ", k), g[k], slope, 0.05+rounding/2*bend)
		}
	})
}

func TestACutListKeepsTheMostProbablePairs(t *testing.T) {
	eachStudy(t, func(t *testing.T, s study, draws []Draw) {
		const limit = 20
		p := s.NewPosterior(s.weights, draws)
		all, _, _ := p.Probable(t.Context(), 0, 1e6)
		kept, cut, err := p.Probable(t.Context(), 0, limit)
		if err != nil || cut != (len(all) > limit) || len(kept) != min(len(all), limit) {
			t.Fatal(len(kept), cut, err)
		}
		sum := func(pairs []field.Candidate) (sum float64) {
			for _, c := range pairs {
				sum += c.Chance
			}
			return sum
		}
		slices.SortFunc(all, func(a, b field.Candidate) int { return cmp.Compare(b.Chance, a.Chance) })
		near(t, "the ties among the pairs kept", sum(kept), sum(all[:len(kept)]), 1e-6)
	})
}

func TestPosteriorAveragesOverTheDraws(t *testing.T) {
	eachStudy(t, func(t *testing.T, s study, draws []Draw) {
		const threshold = 0.1
		p, q := s.NewPosterior(s.weights, draws), make([]float64, s.states)
		probable, cut, err := p.Probable(t.Context(), threshold, 1e6)
		if err != nil || cut {
			t.Fatal(cut, err)
		}
		degrees, ties := make([]float64, s.Data.Nodes), 0.0
		eachPair(s.Data.Shape, func(i, j int32) {
			want := s.chance(draws, i, j)
			if ties, degrees[i] = ties+want, degrees[i]+want; !s.Data.Directed {
				degrees[j] += want
			}
			p.States(i, j, q)
			near(t, "chance", 1-q[0], want, rounding*want)
			if _, listed := s.Data.Find(int(i), int(j)); !listed && 1-q[0] >= threshold {
				if len(probable) == 0 || probable[0].Source != i || probable[0].Target != j {
					t.Fatalf("the pair %d, %d is not found", i, j)
				}
				probable = probable[1:]
			}
		})
		if len(probable) > 0 {
			t.Errorf("%d improbable pairs are found", len(probable))
		}
		out, _, variance, _ := p.Degrees(t.Context())
		for node, want := range degrees {
			near(t, "degree", out.Mean[node], want, rounding/2*want)
		}
		rng, sizes := rand.New(rand.NewPCG(1, 2)), make([]float64, 300)
		for i := range sizes {
			sizes[i] = float64(len(p.Sample(rng)))
		}
		near(t, "mean of the sampled ties", stat.Mean(sizes, nil), ties, 0.02*ties+4*math.Sqrt(variance/300))
		near(t, "their spread", stat.StdDev(sizes, nil), math.Sqrt(variance), 0.2*math.Sqrt(variance))
		want := 0.0
		for _, pair := range s.Data.Pairs {
			want += math.Log((floats.Sum(s.joint(draws[0], pair.Source, pair.Target)) + floats.Sum(s.joint(draws[1], pair.Source, pair.Target))) / 2)
		}
		near(t, "log predictive", p.LogPredictive(s.Data.Pairs), want, 0.005*math.Abs(want))
	})
}

// The reference draws everything from the priors, and weighs each draw by its likelihood.
func TestChainAgreesWithImportanceSampling(t *testing.T) {
	for _, c := range []struct {
		shape      sdk.Shape
		dimensions int
		held       Held
		covariates int
	}{
		{sdk.Shape{Nodes: 5}, 2, Held{0, 0.8, 1.5}, 0},
		{sdk.Shape{Nodes: 4, Directed: true}, 1, Held{math.NaN(), 1, 1}, 0},
		{sdk.Shape{Nodes: 6, FirstSide: 2}, 0, Held{math.NaN(), 1, 0}, 0},
		{sdk.Shape{Nodes: 5}, 1, Held{1, 0.7, math.NaN()}, 0},
		{sdk.Shape{Nodes: 5}, 0, Held{math.NaN(), 1, 0}, 2},
		{sdk.Shape{Nodes: 4, Directed: true}, 0, Held{-1, math.NaN(), 0}, 2},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			s, rng := newStudy(t, c.shape, c.dimensions, 3, 0.5, false).withCovariates(t, c.covariates), rand.New(rand.NewPCG(3, 4))
			// Under a flat prior the intercept has a peak only if the data rule out that all pairs, or none, are tied.
			s.weights[1].Values = []float64{0, -1, -99, -99, 0, -1, -99, 0, 0, -99, -1, 0}
			var want, got []float64
			add := func(to *[]float64, x Draw, weight float64) {
				features := []float64{1}
				eachPair(c.shape, func(i, j int32) { features = append(features, 1/(1+math.Exp(-s.predict(x, i, j)))) })
				if *to == nil {
					*to = make([]float64, len(features))
				}
				floats.AddScaled(*to, weight, features)
			}
			for range 100_000 {
				x := make(Draw, s.size())
				if x[0] = c.held.Intercept; math.IsNaN(x[0]) {
					x[0] = 12*rng.Float64() - 6
				}
				for _, k := range s.kinds() {
					sd := s.heldSD(c.held, k)
					if math.IsNaN(sd) {
						sd = math.Sqrt(priorVariance) / math.Abs(rng.NormFloat64())
					}
					s.each(k, func(i int) { x[i] = sd * rng.NormFloat64() })
				}
				for k := range s.Covariates {
					s.effects(x)[k] = distuv.StudentsT{Sigma: s.priorScale(k), Nu: effectFreedom, Src: rng}.Rand()
					if math.IsNaN(c.held.Intercept) { // Its flat prior may lie anywhere.
						x[0] -= s.effects(x)[k] * s.design().mean[k]
					}
				}
				add(&want, x, math.Exp(s.logLikelihood(x, all)))
			}
			f, chain := s.NewField(), s.NewChain(s.Guess(t.Context(), 1), c.held, 5)
			f.Set(s.weights)
			for range 500 {
				if err := chain.Advance(t.Context(), f, 80, 1, func(int) { add(&got, chain.X, 1) }); err != nil {
					t.Fatal(err)
				}
			}
			for i := range want[1:] {
				near(t, fmt.Sprint("pair ", i), got[1+i]/got[0], want[1+i]/want[0], 0.025)
			}
		})
	}
}

// A node that the data leave free must stay within its prior, however wide that is.
func TestChainKeepsThePriorOfFreeNodes(t *testing.T) {
	s := newStudy(t, sdk.Shape{Nodes: 40}, 2, 2, 0, false)
	clear(s.weights[1].Values)
	f, chain, squares := s.NewField(), s.NewChain(s.Guess(t.Context(), 1), Held{0, 5, 5}, 1), []float64{}
	f.Set(s.weights)
	if err := chain.Advance(t.Context(), f, 3000, 1, func(int) { squares = append(squares, floats.Dot(chain.X, chain.X)/120) }); err != nil {
		t.Fatal(err)
	}
	near(t, "spread", math.Sqrt(stat.Mean(squares[300:], nil)), 5, 0.2)
}
