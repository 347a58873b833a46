package engine_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"edgewise/engine"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// withChances returns a posterior in which every pair is listed, with the chance of a tie that the function gives it.
func withChances(t *testing.T, shape sdk.Shape, chance func(i, j int) float64) (*engine.Posterior, []sdk.Pair) {
	d, weights := counted(shape.Nodes, 1), sdk.Table{States: 2, Values: []float64{0, -50}}
	d.Shape = shape
	for i := range shape.Nodes {
		for j := range shape.Nodes {
			if shape.Has(i, j) {
				q := chance(i, j)
				d.Pairs = append(d.Pairs, sdk.Pair{Source: int32(i), Target: int32(j), Record: int32(len(d.Records))})
				d.Records, weights.Values = append(d.Records, d.Records[0]), append(weights.Values, math.Log(1-q), math.Log(q))
			}
		}
	}
	p, err := engine.NewPosterior(d, []sdk.Term{{By: sdk.ByRecord}}, []sdk.Table{weights})
	if err != nil {
		t.Fatal(err)
	}
	return p, d.Pairs
}

// nearest95 returns the sum of some of the greatest chances that is nearest to 95%.
func nearest95(chances []float64) (best float64) {
	sum := 0.0
	for _, chance := range slices.Backward(slices.Sorted(slices.Values(chances))) {
		if sum += chance; math.Abs(sum-0.95) < math.Abs(best-0.95) {
			best = sum
		}
	}
	return best
}

// The exact distribution of a degree is the convolution of its pairs' chances.
func TestDegreeIntervalsHoldNearly95Percent(t *testing.T) {
	for name, logOdds := range map[string]struct{ tied, untied float64 }{
		"vague": {0, -2}, "some doubt": {2, -5}, "only misses": {12, -5}, "only false ties": {2, -14}, "nearly certain": {5, -9},
	} {
		for _, shape := range []sdk.Shape{{Nodes: 80}, {Nodes: 80, Directed: true}, {Nodes: 80, FirstSide: 20}} {
			rng := rand.New(rand.NewPCG(1, 2))
			p, pairs := withChances(t, shape, func(i, _ int) float64 {
				x := logOdds.untied
				if rng.Float64() < 0.02+0.003*float64(i) {
					x = logOdds.tied
				}
				return 1 / (1 + math.Exp(-x-1.5*rng.NormFloat64()))
			})
			moments, err := p.Degrees(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			for end, m := range moments[3:] {
				var held, want float64
				for node := range shape.Nodes {
					exact := append([]float64{1}, make([]float64, shape.Nodes)...)
					for i, pair := range pairs {
						if ends := []int{int(pair.Source), int(pair.Target)}; ends[end] == node || !shape.Directed && ends[1] == node {
							before := slices.Clone(exact)
							floats.Scale(1-p.Listed()[i], exact)
							floats.AddScaled(exact[1:], p.Listed()[i], before[:shape.Nodes])
						}
					}
					own := floats.Sum(exact[int(math.Ceil(m.Low[node])) : int(m.High[node])+1])
					if held, want = held+own/80, want+nearest95(exact)/80; own < 0.89 || m.Low[node] > m.Mean[node] || m.High[node] < m.Mean[node] {
						t.Errorf("%s, %+v: node %d has the mean %g, and %g to %g with the chance %g", name, shape, node, m.Mean[node], m.Low[node], m.High[node], own)
					}
				}
				if math.Abs(held-want) > 0.005 {
					t.Errorf("%s, %+v: the intervals of %s hold %.3f, want %.3f", name, shape, m.Name, held, want)
				}
			}
		}
	}
}

func TestRanksMatchEnumeration(t *testing.T) {
	for _, shape := range []sdk.Shape{{Nodes: 7}, {Nodes: 9, FirstSide: 7}} {
		rng, doubted := rand.New(rand.NewPCG(3, 4)), 0
		p, pairs := withChances(t, shape, func(_, _ int) float64 {
			if doubted++; doubted > 14 {
				return 1e-12
			}
			return []float64{0.003, 0.2, 0.7, 0.99}[rng.IntN(4)]
		})
		// exact holds for each node the chances of each degree, best rank and worst rank.
		exact, top := make([][3][10]float64, shape.Nodes), make([]float64, shape.Nodes)
		for network := range 1 << 14 {
			chance, degree := 1.0, make([]int, shape.Nodes)
			for i, pair := range pairs[:14] {
				tied := network >> i & 1
				chance *= []float64{1 - p.Listed()[i], p.Listed()[i]}[tied]
				degree[pair.Source] += tied
				degree[pair.Target] += tied
			}
			for i, own := range degree {
				above, equal := 0, 0
				for j, other := range degree {
					if sameSide := (i < shape.FirstSide) == (j < shape.FirstSide); sameSide && other > own {
						above++
					} else if sameSide && other == own {
						equal++
					}
				}
				for k, x := range []int{own, above + 1, above + equal} {
					exact[i][k][x] += chance
				}
				for rank := above + 1; rank <= min(5, above+equal); rank++ {
					top[i] += chance / float64(equal)
				}
			}
		}
		sampling := engine.Sampling{Names: []string{"strength"}, Samples: 20_000, Seed: 5}
		sampled, err := p.Estimate(t.Context(), sampling)
		degrees, _ := p.Degrees(t.Context())
		if err != nil || p.RankDegrees(t.Context(), degrees, sampling) != nil {
			t.Fatal(err)
		}
		m := sampled[0]
		if !floats.EqualApprox(m.TopFive, top, 0.015) || !slices.Equal(degrees[3].TopFive, m.TopFive) {
			t.Errorf("%+v: the chances of the top five are %.3f and %.3f, want %.3f", shape, m.TopFive, degrees[3].TopFive, top)
		}
		for i, e := range exact {
			for _, c := range []struct {
				chances [10]float64
				end, p  float64
			}{{e[0], math.Ceil(m.Low[i]), 0.025}, {e[0], math.Floor(m.High[i]), 0.975}, {e[1], m.RankLow[i], 0.025}, {e[2], m.RankHigh[i], 0.975}} {
				// Four standard errors of a sampled share are 0.0044.
				if below := floats.Sum(c.chances[:int(c.end)]); below > c.p+0.0044 || below+c.chances[int(c.end)] < c.p-0.0044 {
					t.Errorf("%+v, node %d: %g is not the quantile %g of %.3f", shape, i, c.end, c.p, c.chances)
				}
			}
		}
	}
}

func TestSampledStatisticsHaveAnIntervalOnlyWithTheParametersDoubt(t *testing.T) {
	sampling := engine.Sampling{Names: []string{"clustering"}, Samples: 400}
	held, _ := withChances(t, sdk.Shape{Nodes: 8}, func(_, _ int) float64 { return 0.5 })
	if moments, err := held.Estimate(t.Context(), sampling); err != nil || moments[0].Interval != nil {
		t.Errorf("at fixed parameters: %+v, %v", moments, err)
	}
	s := plantedStudy(t, "regression", 50)
	moments, err := mustFit(t, s, engine.Settings{}).Posterior.Estimate(t.Context(), sampling)
	if m := moments[0]; err != nil || m.Interval == nil || math.Abs((m.Interval[1]-m.Interval[0])/m.SD[0]-3.92) > 0.6 {
		t.Errorf("with draws: %+v, %v", m, err)
	}
}
