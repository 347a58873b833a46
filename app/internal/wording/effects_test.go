package wording

import (
	"math"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

// madeUp returns an effect whose factor for one unit has these values, of a covariate that takes those in its curve.
func madeUp(factor, low, high, mean, sd float64, at ...float64) engine.Effect {
	e := engine.Effect{Summary: engine.Summary{Mean: math.Log(factor), Interval: [2]float64{math.Log(low), math.Log(high)}}, CovariateMean: mean, CovariateSD: sd}
	for i, x := range at {
		chance := 0.1 + 0.2*float64(i)
		e.Curve = append(e.Curve, engine.Prediction{At: x, Summary: engine.Summary{Mean: chance, Interval: [2]float64{chance - 0.02, chance + 0.03}}})
	}
	return e
}

func runWith(graded, counts bool, terms []result.Term, effects ...engine.Effect) *result.Result {
	res := &result.Result{EffectTerms: terms}
	res.Network.Graded, res.Grading.Unbounded, res.Effects = graded, counts, &engine.Effects{Terms: effects}
	return res
}

func TestAnEffectReadsAsASentenceOnItsOwnScale(t *testing.T) {
	plain, directed := &dataset.Dataset{Data: &sdk.Data{}}, &dataset.Dataset{Data: &sdk.Data{Shape: sdk.Shape{Directed: true}}}
	web := &dataset.Dataset{Data: &sdk.Data{Shape: sdk.Shape{FirstSide: 3}}, Sides: [2]string{"Plant", "Insect"}}
	sex, alike := result.Term{Form: sdk.Same, Column: "sex"}, madeUp(5.51, 2.8, 11.2, 0.5, 0.5, 0, 1)
	open := alike
	open.Open[1] = true
	for _, c := range []struct {
		ds             *dataset.Dataset
		graded, counts bool
		term           result.Term
		effect         engine.Effect
		label, want    string
	}{
		{plain, true, true, sex, alike, "Same sex", "Pairs of the same sex are seen together 5.5 times as often (2.8 to 11)."},
		{plain, true, false, sex, alike, "Same sex", "Pairs of the same sex have 5.5 times the odds of being seen together in a trial (2.8 to 11). " +
			"Other things equal, they are seen together in 30% of trials (28% to 33%), against 10% (8.0% to 13%) otherwise."},
		{plain, false, true, sex, alike, "Same sex", "Pairs of the same sex have 5.5 times the odds of a tie (2.8 to 11). " +
			"Other things equal, their chance of a tie is 30% (28% to 33%), against 10% (8.0% to 13%) otherwise."},
		{plain, true, true, sex, open, "Same sex", "Pairs of the same sex are seen together at least 2.8 times as often. The data set no upper limit."},
		{plain, false, false, sex, madeUp(1.2, 0.7, 2, 0.5, 0.5, 0, 1), "Same sex",
			"No clear effect: pairs of the same sex have 1.2 times the odds of a tie (0.70 to 2.0, which includes 1)."},
		// 0.9, 0.8 and 0.95 to the tenth power are 0.349, 0.107 and 0.599.
		{plain, true, true, result.Term{Form: sdk.Difference, Column: "age"}, madeUp(0.9, 0.8, 0.95, 13.2, 9, 0, 20, 40), "Difference in age, per 10",
			"Pairs that are 10 further apart in age are seen together 0.35 times as often (0.11 to 0.60)."},
		{plain, true, true, result.Term{Form: sdk.OfPair, Column: "kinship"}, madeUp(1024, 1.02, math.Pow(3, 10), 0.05, 0.11, 0, 0.25, 0.5), "Kinship, per 0.1",
			"Pairs that are 0.1 higher in kinship are seen together 2.0 times as often (1.002 to 3.0)."},
		{directed, true, true, result.Term{Form: sdk.OfSource, Column: "rank"}, madeUp(1.031, 1.012, 1.049, 2.1, 0.6, 1, 2, 3), "Rank of the giver, per 1",
			"Pairs whose giver is 1 higher in rank are seen 1.03 times as often (1.01 to 1.05)."},
		{web, true, true, result.Term{Form: sdk.OfTarget, Column: "order", Level: "fly", Reference: "bee"}, madeUp(0.5, 0.3, 0.8, 0.4, 0.5, 0, 1),
			"Order of the Insect node: fly against bee", "Pairs whose Insect node has order fly rather than bee are seen together 0.50 times as often (0.30 to 0.80)."},
	} {
		e := Effects(c.ds, runWith(c.graded, c.counts, []result.Term{c.term}, c.effect))[0]
		if e.Finding() != c.want || e.Label() != c.label {
			t.Errorf("got  %s: %s\nwant %s: %s", e.Label(), e.Finding(), c.label, c.want)
		}
	}
}

// The pairs without one of several levels are not those of the reference level.
func TestOneContrastOfSeveralIsNotRestatedAsChances(t *testing.T) {
	e, term := madeUp(2, 1.5, 3, 0.3, 0.4, 0, 1), func(level string) result.Term {
		return result.Term{Form: sdk.OfPair, Column: "kin", Level: level, Reference: "none"}
	}
	ds := &dataset.Dataset{Data: &sdk.Data{}}
	alone, several := Effects(ds, runWith(false, false, []result.Term{term("aunt")}, e)), Effects(ds, runWith(false, false, []result.Term{term("aunt"), term("son")}, e, e))
	if alone[0].Chances == "" || several[0].Chances != "" {
		t.Errorf("alone: %q; one of several: %q", alone[0].Chances, several[0].Chances)
	}
}

func TestTheTableAndTheLinesHoldSharesReciprocityAndMissingValues(t *testing.T) {
	e := madeUp(math.Exp(1.714), math.Exp(1.021), math.Exp(2.4), 0.5, 0.5, 0, 1)
	e.Open[1] = true
	ds, res := &dataset.Dataset{Data: &sdk.Data{Shape: sdk.Shape{Directed: true}}}, runWith(true, true, []result.Term{{Form: sdk.Same, Column: "sex", Unknown: 3}}, e)
	within := func(mean, low, high float64) engine.Summary {
		return engine.Summary{Mean: mean, Interval: [2]float64{low, high}}
	}
	res.Effects.OfCovariates, res.Effects.OfPairs, res.Effects.Reciprocity = within(0.4, 0.3, 0.5), within(0.6, 0.5, 0.7), new(within(0.5, 0.25, 0.75))
	s := EffectTable(ds, res)
	want := [][]string{
		{"Same sex", "1.71", "1.02 to 2.40*", "1", "5.6 (2.8 to 11*)"},
		{"Variation from the covariates", "40%", "30% to 50%", "", ""},
		{"Variation from the pair itself", "60%", "50% to 70%", "", ""},
		{"Reciprocity (correlation)", "0.50", "0.25 to 0.75", "", ""},
	}
	if !slices.EqualFunc(s.Table.Rows, want, slices.Equal) || !slices.Contains(s.Notes, OpenEnd) {
		t.Errorf("the table is %q, with the notes %q", s.Table.Rows, s.Notes)
	}
	text := strings.Join(EffectLines(ds, res), "\n")
	for _, want := range []string{"missing: sex for 3 nodes", "40% (30% to 50%) lies with the covariates", "Ties tend to be returned", "may be too narrow"} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in:\n%s", want, text)
		}
	}
}
