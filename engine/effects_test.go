package engine_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"edgewise/engine"
	"edgewise/sdk"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

var full = flag.Bool("full", false, "run the studies at the size that docs/validation.md reports")

// society plants a study in which sex, age and kinship bear on the ties, and size does not.
type society struct {
	nodes, trials    int
	graded, directed bool
	// reciprocity is the correlation of the own parts of a pair's two directions.
	reciprocity float64
}

var plantedEffects = []float64{1, -0.1, 0, 2}

const plantedSociability = 0.6

func (w society) plant(seed uint64) engine.Study {
	rng, d := rand.New(rand.NewPCG(seed, 17)), counted(w.nodes, float64(w.trials))
	d.Directed = w.directed
	for seen := range w.trials {
		d.Records = append(d.Records, sdk.Record{{Trials: float64(w.trials), Seen: float64(seen + 1)}})
	}
	draw := func(one func() float64) (values []float64) {
		for range w.nodes {
			values = append(values, one())
		}
		return values
	}
	among := func(n int) []float64 { return draw(func() float64 { return float64(rng.IntN(n)) }) }
	sex, age, size, family, sociable := among(2), among(20), draw(rng.NormFloat64), among(w.nodes/4), draw(rng.NormFloat64)
	kin, shared := sdk.Covariate{Name: "kin", Form: sdk.OfPair}, map[[2]int]float64{}
	for i := range w.nodes {
		for j := range w.nodes {
			if !d.Has(i, j) {
				continue
			}
			if i < j {
				shared[[2]int{i, j}] = rng.NormFloat64()
			}
			odds := -2.5 + plantedSociability*(sociable[i]+sociable[j]) + plantedEffects[1]*math.Abs(age[i]-age[j])
			if sex[i] == sex[j] {
				odds += plantedEffects[0]
			}
			if family[i] == family[j] {
				odds, kin.Pairs = odds+plantedEffects[3], append(kin.Pairs, sdk.PairValue{Source: int32(i), Target: int32(j), Value: 1})
			}
			own, rate := math.Sqrt(w.reciprocity)*shared[[2]int{min(i, j), max(i, j)}]+math.Sqrt(1-w.reciprocity)*rng.NormFloat64(), 0.02
			if w.graded {
				rate = 1 / (1 + math.Exp(-odds-own))
			} else if distuv.UnitNormal.CDF(own) < 1/(1+math.Exp(-odds)) {
				rate = 0.4
			}
			if seen := (distuv.Binomial{N: float64(w.trials), P: rate, Src: rng}).Rand(); seen > 0 {
				d.Pairs = append(d.Pairs, sdk.Pair{Source: int32(i), Target: int32(j), Record: int32(seen)})
			}
		}
	}
	s := studyOf("regression", "independent", d)
	if w.graded {
		s = studyOf("graded", "strength", d)
	}
	s.Problem.Pooled, s.Problem.Covariates = true, []sdk.Covariate{
		{Name: "same(sex)", Form: sdk.Same, Nodes: sex}, {Name: "difference(age)", Form: sdk.Difference, Nodes: age}, {Name: "sum(size)", Form: sdk.Sum, Nodes: size}, kin,
	}
	return s
}

func holds(s engine.Summary, truth float64) bool {
	return s.Interval[0] <= truth && truth <= s.Interval[1]
}

// Intervals must hold each effect 92 to 98% of the time, and with 80 nodes the bias must be under 5%.
// The bounds allow for three standard errors of the study itself.
func TestStudyOfEffects(t *testing.T) {
	for _, w := range []society{{nodes: 80, trials: 4}, {nodes: 80, trials: 4, graded: true}, {nodes: 16, trials: 12}, {nodes: 16, trials: 12, graded: true}} {
		t.Run(fmt.Sprintf("%d nodes, graded %v", w.nodes, w.graded), func(t *testing.T) {
			t.Parallel()
			sets := 4
			if *full {
				sets = 200
			}
			var means, sds, held [4][]float64
			var terms []engine.Effect
			warnings := map[string]int{}
			for seed := range uint64(sets) {
				result := mustFit(t, w.plant(seed), engine.Settings{Seed: seed})
				terms = result.Effects.Terms
				for k, e := range terms {
					means[k], sds[k], held[k] = append(means[k], e.Mean), append(sds[k], e.SD), append(held[k], 0)
					if holds(e.Summary, plantedEffects[k]) {
						held[k][seed] = 1
					}
				}
				for _, warning := range result.Warnings {
					warnings[warning.Code]++
				}
			}
			t.Log("warnings:", warnings)
			for k, truth := range plantedEffects {
				share, mean, sd, root := stat.Mean(held[k], nil), stat.Mean(means[k], nil), stat.Mean(sds[k], nil), math.Sqrt(float64(sets))
				t.Logf("%-16s %4g: mean %.4f, scatter %.3f, stated %.3f, held %.1f%%", terms[k].Name, truth, mean, stat.StdDev(means[k], nil), sd, 100*share)
				if math.Abs(share-0.95) > 0.03+3*math.Sqrt(0.95*0.05)/root || w.nodes == 80 && math.Abs(mean-truth) > 0.05*math.Abs(truth)+3*sd/root {
					t.Errorf("%s misses its target", terms[k].Name)
				}
			}
		})
	}
}

func TestSharesAndReciprocityAreThosePlanted(t *testing.T) {
	for _, w := range []society{{graded: true, reciprocity: 0.7}, {graded: true}, {reciprocity: 0.7}} {
		w.nodes, w.trials, w.directed = 50, 30, true
		result := mustFit(t, w.plant(1), engine.Settings{})
		// The covariates are independent. Ages that are even over 20 years differ with a variance of 22.3, and 1 pair in 12 is kin.
		ofCovariates, ofNodes, ofPairs := 0.25+0.01*22.3+4*11.0/144, 2*plantedSociability*plantedSociability, math.Pi*math.Pi/3
		if w.graded {
			ofPairs = 1
		}
		all, e := ofCovariates+ofNodes+ofPairs, result.Effects
		for name, c := range map[string]struct {
			got  engine.Summary
			want float64
		}{"covariates": {e.OfCovariates, ofCovariates / all}, "nodes": {e.OfNodes, ofNodes / all}, "pairs": {e.OfPairs, ofPairs / all}, "places": {e.OfPlaces, 0}, "reciprocity": {*e.Reciprocity, w.reciprocity}} {
			if !(math.Abs(c.got.Mean-c.want) <= 3*c.got.SD && c.got.SD < 0.07) {
				t.Errorf("%+v: %s = %.3v, want %.3f", w, name, c.got, c.want)
			}
		}
	}
}

func TestCurvesAndRestoredFitsUseTheEffects(t *testing.T) {
	s := society{nodes: 60, trials: 30, graded: true}.plant(2)
	result := mustFit(t, s, engine.Settings{})
	// Sex is independent of all else, so the raw rates of its two kinds of pairs are what the curve should find.
	var seen, pairs [2]float64
	for i := range 60 {
		for j := range i {
			same := int(s.Problem.Covariates[0].At(j, i))
			count, _ := s.Problem.RecordOf(j, i).Total()
			seen[same], pairs[same] = seen[same]+count/30, pairs[same]+1
		}
	}
	bySex, byAge := result.Effects.Terms[0].Curve, result.Effects.Terms[1].Curve
	if len(bySex) != 2 || !slices.IsSortedFunc(byAge, func(a, b engine.Prediction) int { return int(1e6 * (b.Mean - a.Mean)) }) || len(byAge) < 10 || result.Effects.Reciprocity != nil {
		t.Fatal(bySex, byAge)
	}
	for same, p := range bySex {
		if want := seen[same] / pairs[same]; p.At != float64(same) || math.Abs(p.Mean-want) > 3*p.SD || p.SD > 0.1*want {
			t.Errorf("the curve has %.3v, and the raw rate is %.3f", p, want)
		}
	}
	restored, err := result.Snapshot().Restore(s.Problem.Data)
	if err != nil || !slices.Equal(restored.Posterior.Listed(), result.Posterior.Listed()) {
		t.Fatal("the restored posterior differs", err)
	}
	f := engine.Fitted{Study: s, Result: restored}
	features, err := f.Check(t.Context(), 50, nil)
	if err != nil || slices.ContainsFunc(features, func(f engine.Feature) bool { return !f.Fits }) {
		t.Error("the true model fails its check:", features, err)
	}
}

func TestEffectsThatCannotBeEstimatedAreRefused(t *testing.T) {
	planted := society{nodes: 16, trials: 12}.plant(3)
	changed := func(k int, change func(float64) float64) (values []float64) {
		for _, x := range planted.Problem.Covariates[k].Nodes {
			values = append(values, change(x))
		}
		return values
	}
	for want, c := range map[string]sdk.Covariate{
		"x is 1 for every pair":              {Form: sdk.Same, Nodes: make([]float64, 16)},
		"x is 0 for every pair":              {Form: sdk.OfPair},
		"x follows exactly from same(sex), ": {Form: sdk.Difference, Nodes: changed(0, func(x float64) float64 { return 3 * x })},
		"x follows exactly from sum(size), ": {Form: sdk.Sum, Nodes: changed(2, func(x float64) float64 { return 2000 - x/10 })},
		"give them in another unit":          {Form: sdk.Sum, Nodes: changed(1, func(x float64) float64 { return x * 1e200 })},
		"x needs a directed":                 {Form: sdk.OfSource, Nodes: make([]float64, 16)},
	} {
		s := planted
		c.Name = "x"
		s.Problem.Covariates = append(slices.Clip(s.Problem.Covariates), c)
		if _, err := engine.Fit(t.Context(), s, engine.Settings{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	planted.Network = sdk.InProcess(bundled("random-graph"))
	if _, err := engine.Fit(t.Context(), planted, engine.Settings{}); err == nil || !strings.Contains(err.Error(), "cannot estimate effects") {
		t.Error(err)
	}
}

func TestPerfectSeparationLeavesOneEndOpen(t *testing.T) {
	for _, graded := range []bool{false, true} {
		s := society{nodes: 40, trials: 12, graded: graded}.plant(4)
		s.Problem.Pairs = slices.DeleteFunc(s.Problem.Pairs, func(p sdk.Pair) bool { return s.Problem.Covariates[0].At(int(p.Source), int(p.Target)) == 0 })
		result := mustFit(t, s, engine.Settings{})
		for k, e := range result.Effects.Terms {
			if e.Open != [2]bool{false, k == 0} || k == 0 && (e.Interval[0] < 1 || e.Above != 1) {
				t.Errorf("graded %v: %s is %.3v, open %v", graded, e.Name, e.Summary, e.Open)
			}
		}
		if !warns(result, "separation") {
			t.Error(result.Warnings)
		}
	}
}
