package graded

import (
	"math"
	"testing"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

// bound returns the model bound to 900 pairs that were never seen in so many trials, and 100 that were.
func bound(t *testing.T, seen, trials float64, unbounded bool, above string) *fit {
	t.Helper()
	d := &sdk.Data{Shape: sdk.Shape{Nodes: 110, FirstSide: 10}, Unbounded: unbounded, Records: []sdk.Record{{{Trials: trials}}, {{Trials: trials, Seen: seen}}}}
	f, err := New().Bind(&sdk.Problem{Data: d, Frequency: []float64{900, 100}, Options: sdk.Options{"dimensions": "0", tieAbove.Name: above}})
	if err != nil {
		t.Fatal(err)
	}
	return f.(*fit)
}

func (f *fit) prior(sigma float64) sdk.Table {
	tables := sdk.NewTables(f.Layout().Terms, &sdk.Data{}, len(f.states()))
	f.Weigh(sdk.Values{{sigma}}, tables)
	return tables[0]
}

func TestEachGradeHoldsTheIntegralOfTheLogNormal(t *testing.T) {
	for _, f := range []*fit{bound(t, 1, 2, false, "0"), bound(t, 150, 200, false, "0.3"), bound(t, 5000, 2.5, true, "0")} {
		for _, sigma := range []float64{leastSpread, 1, mostSpread} {
			prior := f.prior(sigma)
			for point := 0; point < f.Points; point += 23 {
				density := distuv.LogNormal{Mu: f.At(point) - sigma*sigma/2, Sigma: sigma}
				for k, got := range prior.Cell(point) {
					// The outer grades are cut off where nothing is left.
					low, high := min(density.Mu, f.edges[0])-10*sigma, max(density.Mu, f.edges[len(f.edges)-1])+10*sigma
					if k > 0 {
						low = f.edges[k-1]
					}
					if k < len(f.edges) {
						high = f.edges[k]
					}
					want := quad.Fixed(func(x float64) float64 { return density.Prob(math.Exp(x)) * math.Exp(x) }, low, high, 200, nil, 0)
					if !(math.Abs(math.Exp(got)-want) <= 1e-8*want+1e-200) {
						t.Fatalf("η = %g, σ = %g: grade %d has %g, want %g", f.At(point), sigma, k, math.Exp(got), want)
					}
				}
			}
		}
	}
}

func TestTheMeanOfTheGradesIsExpOfThePredictor(t *testing.T) {
	f := bound(t, 40, 3, true, "0")
	point, mean := int((f.Typical-f.Low)/f.Step), 0.0
	for k, state := range f.states() {
		mean += state.Value * math.Exp(f.prior(1).Cell(point)[k])
	}
	// Rounding the log to the middle of a grade of width w raises the mean by w²/24.
	if want := math.Exp(f.At(point)); math.Abs(mean/want-1) > widest*widest/20 {
		t.Errorf("the mean is %g, want %g", mean, want)
	}
}

func TestTheFirstTieBeginsAtTheThreshold(t *testing.T) {
	for want, f := range map[float64]*fit{
		0.05 / 0.95: bound(t, 1, 2, false, "0"), 0.3 / 0.7: bound(t, 1, 2, false, "0.3"), 1 / (3 * 2.5): bound(t, 50, 2.5, true, "0"), 7: bound(t, 50, 2.5, true, "7"),
	} {
		if got := math.Exp(f.edges[f.FirstTie-1]); math.Abs(got/want-1) > 1e-12 {
			t.Errorf("ties begin at the strength %g, want %g", got, want)
		}
	}
}

// By Gibbs' inequality, counts in proportion to a prior are likeliest under that prior.
func TestUpdatesClimbToTheSpreadThatMadeTheCounts(t *testing.T) {
	f := bound(t, 6, 10, false, "0")
	for _, c := range []struct{ from, made, want float64 }{{1, 0.5, 0.5}, {0.3, 3, 3}, {4, 1.2, 1.2}, {1, 0.1, leastSpread}, {1, 6, mostSpread}} {
		counts := f.prior(c.made)
		for i, w := range counts.Values {
			if counts.Values[i] = 0; math.Abs(f.At(i/counts.States)-f.Typical) < 1 {
				counts.Values[i] = 100 * math.Exp(w)
			}
		}
		theta, before := sdk.Values{{c.from}}, math.Inf(-1)
		for range 15 {
			objective := floats.Dot(counts.Values, f.prior(theta[0][0]).Values)
			if objective < before-1e-9 {
				t.Errorf("%v: the objective fell from %g to %g", c, before, objective)
			}
			before = objective
			f.Update(theta, []sdk.Table{counts})
		}
		if math.Abs(theta[0][0]/c.want-1) > 1e-5 {
			t.Errorf("%v: the spread ended at %g", c, theta[0][0])
		}
	}
}

func TestCountsInTheMillionsFindAGradeNearTheirRate(t *testing.T) {
	d, counts := &sdk.Data{Unbounded: true}, []float64{3, 170, 52_000, 583_000, 9e6, 4e7}
	for _, seen := range counts {
		d.Records = append(d.Records, sdk.Record{{Trials: 3600, Seen: seen}})
	}
	g, err := newGrades(&sdk.Problem{Data: d, Frequency: []float64{1, 1, 1, 1, 1, 1}, Options: sdk.Options{tieAbove.Name: "0"}})
	if err != nil {
		t.Fatal(err)
	}
	for _, seen := range counts {
		miss := math.Inf(1)
		for _, state := range g.states() {
			miss = min(miss, math.Abs(math.Log(state.Value*3600/seen)))
		}
		// The rates span 16.4 in logs, and the grades 6 more: 0.09 for each, if all were alike.
		if miss > max(0.05, 1/math.Sqrt(seen)) {
			t.Errorf("the nearest grade misses the rate of %g sightings by %.2f in logs", seen, miss)
		}
	}
}
