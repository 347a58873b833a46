package analysis

import (
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/host"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

func (p planted) choose(t testing.TB, data string, options ...string) *result.Result {
	t.Helper()
	c, settings := &comparison{ds: p.Dataset, open: p.inProcess, models: bundledAnd(), choosing: true}, Defaults()
	settings.Data = data
	for option := range slices.Chunk(options, 2) {
		settings.Options = map[string]string{option[0]: option[1]}
	}
	res, err := c.winner(t.Context(), settings)
	if err != nil {
		t.Fatal(err)
	}
	return res
}

func TestAChoiceIsTheSameOnAnyNumberOfCoresAndAsAPlainFit(t *testing.T) {
	p := world{nodes: 40, degree: 6, alpha: rates(0.5), beta: rates(0.01), trials: 5}.plant(1)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := p.choose(t, result.Auto)
	runtime.GOMAXPROCS(4)
	if four := p.choose(t, result.Auto); !reflect.DeepEqual(one.Trust.Comparison, four.Trust.Comparison) {
		t.Errorf("one core gives %+v, and four %+v", one.Trust.Comparison, four.Trust.Comparison)
	}
	if one.Network.Name != "random-graph" || one.Data.Name != "independent" {
		t.Fatalf("chosen were %s and %s", one.Network.Name, one.Data.Name)
	}
	if plain := p.fit(t, "random-graph", "independent", func(s *result.Settings) { s.Restarts = 0 }); plain.Result.LogLikelihood != one.LogLikelihood {
		t.Errorf("the log-likelihood is %v, and that of a plain fit %v", one.LogLikelihood, plain.Result.LogLikelihood)
	}
}

func TestAChoiceKeepsANamedDataModel(t *testing.T) {
	res := world{nodes: 30, degree: 6, alpha: rates(0.5), beta: rates(0.01), trials: 5}.plant(1).choose(t, "counts")
	if ranking := res.Trust.Comparison.Ranking; len(ranking) < 3 || slices.ContainsFunc(ranking, func(c result.Candidate) bool {
		return c.Data != "counts" || !strings.HasSuffix(c.FormalName, " × Poisson mixture model")
	}) {
		t.Errorf("the ranking is %+v", ranking)
	}
}

func TestAChoiceHedgesOnlyItsForecast(t *testing.T) {
	w := world{nodes: 60, degree: 6, unequal: 1, alpha: rates(0.5), beta: rates(0.01), trials: 5}
	p := w.plant(1)
	res := p.choose(t, result.Auto)
	c := res.Trust.Comparison
	if c.Choice.HedgeRank == 0 || !(c.Choice.HedgeWeight >= 1.0/6 && c.Choice.HedgeWeight <= 0.5) {
		t.Fatalf("the choice is %+v of %+v", c.Choice, c.Ranking)
	}
	p.checkAverage(t, res)
	w.trials, w.unequal = 1, 2
	p = w.plant(1)
	res = p.choose(t, result.Auto)
	least := float64(p.PairsSeen()) / p.Data.PairCount() / 2
	if choice := res.Trust.Comparison.Choice; choice.HedgeRank != 0 || slices.Min(res.Ties.Expected) < least || slices.Max(res.Ties.Expected) > 0.5+least {
		t.Errorf("after one trial the choice is %+v, and expects up to %g", choice, slices.Max(res.Ties.Expected))
	}
	w.survey, w.unequal = true, 1
	p = w.plant(1)
	res = p.choose(t, result.Auto, "dimensions", "2") // Only the models with places have that option.
	c = res.Trust.Comparison
	if chosen := c.Ranking[c.Choice.Rank-1]; !chosen.Sampled || c.Choice.HedgeWeight != 0.5 || c.Ranking[c.Choice.HedgeRank-1].Network == chosen.Network {
		t.Fatalf("a survey's choice is %+v of %+v", c.Choice, c.Ranking)
	}
	p.checkAverage(t, res)
}

// checkAverage holds a choice's forecasts, by either end, to those of plain fits of its two pairs of models.
func (p planted) checkAverage(t *testing.T, res *result.Result) {
	t.Helper()
	c := res.Trust.Comparison
	var forecasts [2][]float64
	for i, rank := range []int{c.Choice.Rank, c.Choice.HedgeRank} {
		p.bestOnly = i == 1 && !c.Ranking[rank-1].Sampled // as in the race
		f := p.fit(t, "", "", func(s *result.Settings) { *s = c.Ranking[rank-1].Settings })
		predictions, err := f.Predict(t.Context(), pairsOf(&res.Ties))
		if forecasts[i] = slices.Concat(predictions.Expected, predictions.ExpectedBack); err != nil {
			t.Fatal(err)
		}
	}
	for i, got := range slices.Concat(res.Ties.Expected, res.Ties.ExpectedBack) {
		if want := forecasts[0][i] + c.Choice.HedgeWeight*(forecasts[1][i]-forecasts[0][i]); math.Abs(got-want) > 0.002 {
			t.Fatalf("value %d, of %d rows, is %g, want %g", i, res.Ties.Len(), got, want)
		}
	}
}

func TestEffectsOnAnswersGivenOnceSayThatEveryKindIsATie(t *testing.T) {
	ds := world{nodes: 16, degree: 6, alpha: rates(0.9), beta: rates(0.01), trials: 1}.plant(1).Dataset
	ds.Data.Categories = []string{"like", "dislike"}
	for _, record := range ds.Data.Records {
		record[0].ByCategory = []float64{0, record[0].Seen}
	}
	ds.Attributes = []dataset.Attribute{{Name: "sex", Values: slices.Repeat([]string{"f", "m"}, 8)}}
	catalog, settings := host.Discover(), Defaults()
	defer catalog.Close()
	settings.Data, settings.Effects = result.Auto, []string{"same(sex)"}
	res, err := Choose(t.Context(), catalog, ds, settings, nil)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.ContainsFunc(res.Warnings, func(w sdk.Warning) bool { return strings.Contains(w.Message, "(like and dislike) as a tie") }) {
		t.Errorf("the warnings are %v", res.Warnings)
	}
}

func TestFoldsScoreTheSameInStages(t *testing.T) {
	f := world{nodes: 40, degree: 6, alpha: rates(3), beta: rates(0.1), trials: 0}.plant(2).fit(t, "configuration", "counts")
	whole, err := f.HoldOut(t.Context(), nil)
	var staged *engine.Score
	for _, folds := range []int{2, 3, 99} {
		if err == nil {
			staged, err = f.HoldOutMore(t.Context(), staged, folds, nil)
		}
	}
	if err != nil || !reflect.DeepEqual(whole, staged) {
		t.Errorf("at once %+v, in stages %+v, error %v", whole, staged, err)
	}
}

// scored returns an entry that is so far behind a steady leader in each fold.
func scored(name string, parameters int, fit engine.Result, behind ...float64) *entry {
	e := &entry{score: &engine.Score{Parameters: parameters}}
	fit.Optima = make([]engine.Optimum, 1)
	e.Network.Name, e.Result = name, &fit
	for _, gap := range behind {
		e.score.Folds = append(e.score.Folds, -100-gap)
	}
	return e
}

func TestOnlyClearLosersAreDroppedAndTheRankingSaysSo(t *testing.T) {
	var none engine.Result
	c := &comparison{Comparison: &result.Comparison{}, entries: []*entry{
		scored("far", 1, none, 50, 54), scored("one bad pair", 1, none, 200, 1), scored("steady but near", 1, none, 3, 3), scored("best", 1, none, 0, 0),
	}}
	c.drop()
	if running := c.running(); len(running) != 3 || !c.entries[0].dropped {
		t.Fatalf("%d are running", len(running))
	}
	for _, e := range c.running() {
		e.score.Folds = append(e.score.Folds, -100, -100)
	}
	c.rank()
	if far := c.Ranking[3]; far.Network != "far" || far.DroppedAfter != 2 || far.Tied || far.Behind != 208 || far.HeldOut != -608 || math.Abs(far.BehindSE-8) > 1e-9 {
		t.Errorf("the last is %+v", far)
	}
	if best := c.Ranking[0]; best.Network != "best" || best.DroppedAfter != 0 || best.HeldOut != floats.Sum(c.entries[0].score.Folds) {
		t.Errorf("the first is %+v", best)
	}
}

func TestAChoicePrefersThePlainerOfEquals(t *testing.T) {
	yesOrNo, graded, open := engine.Result{States: make([]sdk.State, 2)}, engine.Result{States: make([]sdk.State, 30)}, engine.Result{Undetermined: []string{"alpha"}}
	for _, test := range []struct {
		first, second *entry
		want          result.Choice
	}{
		{scored("", 9, graded, 0, 0, 0, 0), scored("", 9, yesOrNo, 9, -3, 8, -2), result.Choice{Rank: 2, Reason: result.YesOrNo}},
		{scored("", 9, graded, 0, 0, 0, 0), scored("", 9, yesOrNo, 9, 7, 8, 6), result.Choice{Rank: 1, Reason: result.Best}},
		{scored("", 9, graded, 0, 0, 0, 0), scored("", 9, yesOrNo, 12, 0, 10, 6), result.Choice{Rank: 1, Reason: result.Best}},
		{scored("", 3, open, 0, 0, 0, 0), scored("", 9, graded, 9, -3, 8, -2), result.Choice{Rank: 2, Reason: result.Settled}},
		{scored("", 9, yesOrNo, 0, 0, 0, 0), scored("", 3, yesOrNo, 9, -7, 8, -6), result.Choice{Rank: 2, Reason: result.Simpler}},
		{scored("", 9, yesOrNo, 0, 0, 0, 0), scored("", 3, yesOrNo, 9, 1, 8, -2), result.Choice{Rank: 1, Reason: result.Best}},
	} {
		c := &comparison{Comparison: &result.Comparison{}, entries: []*entry{test.first, test.second}}
		c.rank()
		if c.choose(); *c.Choice != test.want {
			t.Errorf("with the folds %v the choice is %+v, want %+v", test.second.score.Folds, *c.Choice, test.want)
		}
	}
}

func TestTheShortListTakesPluginsAndShrinksWithSize(t *testing.T) {
	ds := world{nodes: 20, degree: 4, alpha: rates(0.5), beta: rates(0.01), trials: 5}.plant(1).Dataset
	mine := sdk.Description{Name: "mine", Kind: sdk.NetworkModel, States: make([]sdk.State, 2)}
	for nodes, want := range map[int][]string{
		20:     {"random-graph", "configuration", "dc-block", "edge-types", "regression", "graded", "mine"},
		2000:   {"random-graph", "configuration", "dc-block", "edge-types", "mine"},
		20_000: {"random-graph", "configuration", "edge-types", "mine"},
	} {
		ds.Data.Nodes = nodes
		c, settings := &comparison{Comparison: &result.Comparison{}, ds: ds, models: bundledAnd(mine), choosing: true}, Defaults()
		settings.Data = result.Auto
		c.enter(settings)
		var got []string
		for _, e := range c.entries {
			got = append(got, e.Network.Name)
		}
		if large := slices.DeleteFunc(c.LeftOut, func(l result.LeftOut) bool { return l.Code != result.TooLarge }); !slices.Equal(got, want) || len(large) != 7-len(want) {
			t.Errorf("with %d nodes the list is %v, without %v", nodes, got, large)
		}
	}
}

func TestFollowingTheAdviceNeverLeadsBack(t *testing.T) {
	survey := world{nodes: 20, degree: 4, alpha: rates(0.5, 0.4), beta: rates(0.01, 0.01), trials: 1, survey: true}.plant(1).Dataset
	models := map[string]sdk.Description{}
	for _, d := range bundledAnd() {
		models[d.Name] = d
	}
	var follow func(ds *dataset.Dataset, path [][2]string) (longest int)
	follow = func(ds *dataset.Dataset, path [][2]string) (longest int) {
		res := &result.Result{Settings: Defaults(), Network: models[path[len(path)-1][0]], Data: models[path[len(path)-1][1]]}
		res.Trust.Check = &result.Check{}
		for _, name := range []string{result.Sightings, result.Degrees, result.Triangles} {
			res.Trust.Check.Features = append(res.Trust.Check.Features, result.Feature{Name: name, Bins: []result.Bin{{Observed: 1}}})
		}
		addRicher(ds, bundledAnd(), res)
		for _, a := range res.Trust.Check.Richer {
			next := [2]string{a.Network, a.Data}
			if data := models[a.Data]; slices.Contains(path, next) || Unsuitable(ds, models[a.Network], &data) != nil {
				t.Fatalf("after %v comes %v", path, next)
			}
			longest = max(longest, 1+follow(ds, append(path, next)))
		}
		return longest
	}
	if steps := follow(survey, [][2]string{{"random-graph", "reports"}}); steps < 3 {
		t.Errorf("the advice ends after %d steps", steps)
	}
}

func TestStrongTiesAreNotAdvisedToARunThatHasThem(t *testing.T) {
	ds, models := world{nodes: 20, degree: 4, alpha: rates(0.5), beta: rates(0.01), trials: 5}.plant(1).Dataset, bundledAnd()
	named := func(name string) sdk.Description {
		return models[slices.IndexFunc(models, func(d sdk.Description) bool { return d.Name == name })]
	}
	for network, want := range map[string][]string{"random-graph": {"edge-types", "graded"}, "dc-block": {"graded"}, "edge-types": {"graded"}} {
		res := &result.Result{Settings: Defaults(), Network: named(network), Data: named("independent")}
		res.Trust.Check = &result.Check{Features: []result.Feature{{Name: result.Sightings, Bins: make([]result.Bin, 1)}}}
		addRicher(ds, models, res)
		var got []string
		for _, a := range res.Trust.Check.Richer {
			got = append(got, a.Network)
		}
		if !slices.Equal(got, want) {
			t.Errorf("after %s come %v, want %v", network, got, want)
		}
	}
}
