package trait

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"edgewise/engine/internal/netstat"
	"edgewise/sdk"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// compare estimates the mean of the nodes from first on, minus that of the others.
func compare(t *testing.T, s netstat.Statistic, nodes, first, samples int, draw func(*rand.Rand) []sdk.Tie) (*Fit, error) {
	x, all := mat.NewDense(nodes, 2, nil), make([]int, nodes)
	for i := range all {
		all[i] = i
		x.Set(i, min(1, i/first), 1)
	}
	job := netstat.Job{Statistics: []netstat.Statistic{s}, Shape: sdk.Shape{Nodes: nodes}, Draw: draw, Samples: samples}
	return Regress(t.Context(), job, all, x, [][]float64{{-1, 1}})
}

func given(values func(*netstat.Graph) []float64) netstat.Statistic {
	return netstat.Statistic{Of: func(_ context.Context, g *netstat.Graph) []float64 { return values(g) }}
}

func noTies(*rand.Rand) []sdk.Tie { return nil }

// For values that do not depend on the ties, a difference between two means of m has
// about the variance (s₁² + s₂²) / m, and 2m − 2 degrees of freedom.
func TestIndependentValuesGetTheTextbookInterval(t *testing.T) {
	values := []float64{3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8, 9, 7, 9, 13, 2, 3, 8, 4}
	fit, err := compare(t, given(func(*netstat.Graph) []float64 { return values }), 20, 10, 2000, noTies)
	if err != nil {
		t.Fatal(err)
	}
	e, want := fit.Estimates[0], stat.Mean(values[10:], nil)-stat.Mean(values[:10], nil)
	half := distuv.StudentsT{Sigma: 1, Nu: 18}.Quantile(0.975) * math.Sqrt((stat.Variance(values[:10], nil)+stat.Variance(values[10:], nil))/10)
	if math.Abs(e.Value-want) > 1e-9 || math.Abs((e.Interval[1]-e.Value)/half-1) > 0.05 || e.Missing > 1e-9 {
		t.Errorf("got %+v, want %g ± %g", e, want, half)
	}
}

func TestDoubtAboutTheNetworkWidensTheInterval(t *testing.T) {
	// The second group has 1 in a network with a tie and 0 in one without, whoever is taken out.
	s := given(func(g *netstat.Graph) []float64 {
		return slices.Concat(make([]float64, 5), slices.Repeat([]float64{min(1, float64(len(g.Ties)))}, 5))
	})
	fit, err := compare(t, s, 10, 5, 2000, func(rng *rand.Rand) []sdk.Tie {
		return []sdk.Tie{{Source: 0, Target: 1}, {Source: 2, Target: 3}, {Source: 4, Target: 5}}[:3*rng.IntN(2)]
	})
	if err != nil {
		t.Fatal(err)
	}
	e, half := fit.Estimates[0], 0.5*distuv.StudentsT{Sigma: 1, Nu: 8}.Quantile(0.975)
	if math.Abs(e.Value-0.5) > 0.04 || math.Abs(e.Interval[1]-e.Value-half) > 0.01 || e.Missing < 0.999 || fit.Low[9] != 0 || fit.High[9] != 1 {
		t.Errorf("got %+v, want 0.5 ± %g", fit, half)
	}
}

func TestAConstantShowsNoDifferenceAndOneNodeIsNoGroup(t *testing.T) {
	constant := given(func(*netstat.Graph) []float64 { return slices.Repeat([]float64{0.1}, 9) })
	if fit, err := compare(t, constant, 9, 6, 20, noTies); err != nil || fit.Estimates[0].P != 1 {
		t.Errorf("got %+v, %v", fit, err)
	}
	if _, err := compare(t, constant, 9, 8, 20, noTies); !errors.Is(err, ErrSingular) {
		t.Errorf("a group of one gives %v", err)
	}
}

// In networks that are known exactly, only the dependence of the nodes can mislead. Two like groups
// have nine in ten of their ties within, so a node's statistic rises with those of its group.
func TestDependentNodesGiveFewFalseFindings(t *testing.T) {
	const networks, nodes, half = 300, 16, 8
	for _, s := range netstat.OfNodes(sdk.Shape{Nodes: nodes}) {
		if s.Name != "degree" && s.Name != "eigenvector" {
			continue
		}
		var found, naive float64
		for seed := range uint64(networks) {
			rng, own := rand.New(rand.NewPCG(seed, 3)), make([]float64, nodes)
			for j := range own {
				own[j] = math.Exp(0.4 * rng.NormFloat64())
			}
			var ties []sdk.Tie
			for i := range own {
				for j := i + 1; j < nodes; j++ {
					if odds := own[i] * own[j] * []float64{0.585, 0.065}[j/half-i/half]; rng.Float64() < odds/(1+odds) {
						ties = append(ties, sdk.Tie{Source: int32(i), Target: int32(j), State: 1})
					}
				}
			}
			fit, err := compare(t, s, nodes, half, 25, func(*rand.Rand) []sdk.Tie { return ties })
			if err != nil {
				t.Fatal(err)
			}
			if fit.Estimates[0].P < 0.05 {
				found += 100.0 / networks
			}
			se := math.Sqrt((stat.Variance(fit.Mean[:half], nil) + stat.Variance(fit.Mean[half:], nil)) / half)
			if math.Abs(fit.Estimates[0].Value) > se*(distuv.StudentsT{Sigma: 1, Nu: nodes - 2}).Quantile(0.975) {
				naive += 100.0 / networks
			}
		}
		if t.Logf("%s differs in %.1f%%, and by a t-test in %.1f%%", s.Name, found, naive); found > 8 || naive <= 8 {
			t.Error("only the t-test should pass 8%")
		}
	}
}
