package wording

import (
	"strings"
	"testing"

	"edgewise/app/internal/result"
	"edgewise/app/internal/runtest"
	"edgewise/engine"
	"edgewise/sdk"
)

func TestAdviceNamesOnlyWhatHasNotBeenTried(t *testing.T) {
	ds := runtest.Random(sdk.Shape{Nodes: 10}, 10, 1).Data
	run := func(network string) *result.Result {
		res := &result.Result{Network: sdk.Description{Name: network}, Data: sdk.Description{Name: "d"}}
		res.Trust.Check = &result.Check{Features: []result.Feature{{Name: result.Sightings}}, Richer: []result.Alternative{
			{Network: "rich", Data: "d", Features: []string{result.Sightings}}, {Network: "richer", Data: "d", Features: []string{result.Sightings}},
		}}
		return res
	}
	winner, large := run("plain"), run("plain")
	winner.Trust.Comparison = &result.Comparison{Ranking: []result.Candidate{{Network: "rich"}, {Network: "richer"}}}
	large.Trust.Comparison = &result.Comparison{Ranking: []result.Candidate{{Network: "rich"}}, LeftOut: []result.LeftOut{{Network: "richer", Code: result.TooLarge}}}
	for _, c := range []struct{ got, want string }{
		{NextStep(ds, run("plain"), Models), "Try “rich × d”"},
		{NextStep(ds, run("plain"), Models, run("rich")), "Try “richer × d”"},
		{NextStep(ds, large, Models), "Try “richer × d”"},
		{NextStep(ds, run("plain"), Models, winner), "This run leaves how often pairs were seen unexplained"},
		{WinnersMisfit(ds, winner, Models), "Take as rough: the rates"},
	} {
		if !strings.Contains(c.got, c.want) || strings.Count(c.got, "Try") != strings.Count(c.want, "Try") || strings.Contains(c.got, "ompar") {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}

func TestAChoiceSaysWhyAndWhatWasLeftOffTheList(t *testing.T) {
	c := &result.Comparison{
		Ranking: []result.Candidate{{Network: "rich", Tied: true}, {Network: "plain", Tied: true}},
		LeftOut: []result.LeftOut{{Network: "slow", Code: result.TooLarge}, {Network: "odd"}}, Choice: &result.Choice{Rank: 2, Reason: result.Settled},
	}
	got := Choice(c, func(c result.Candidate) string { return c.Network })
	for _, phrase := range []string{"“plain” was chosen", "the best, “rich”", "can settle", "left out slow."} {
		if !strings.Contains(got, phrase) {
			t.Errorf("%q lacks %q", got, phrase)
		}
	}
}

func TestAWinnerThatMisfitsPointsToNoLoserButToPlacesThatItLacks(t *testing.T) {
	ds := runtest.Random(sdk.Shape{Nodes: 10}, 10, 1).Data
	winner := &result.Result{Network: sdk.Description{Name: "grades", Graded: true}}
	winner.Draws, winner.Trust.Check = [][]float64{{0}}, &result.Check{Features: []result.Feature{{Name: result.Sightings}, {Name: result.Triangles}}}
	winner.Trust.Comparison = &result.Comparison{Ranking: []result.Candidate{{Network: "grades"}, {Network: "types", Data: "d"}}}
	if got := NextStep(ds, winner, Models); strings.Contains(got, "types") || !strings.Contains(got, "rough: the strengths") || !strings.Contains(got, sdk.DimensionsOption.Title) {
		t.Errorf("the advice is %q", got)
	}
}

func TestTheStrengthThatCountsAsATieIsWrittenLikeTheOthers(t *testing.T) {
	for unbounded, want := range map[bool]string{false: "4.6%", true: "0.0462"} {
		res := &result.Result{Network: sdk.Description{Graded: true}, Grading: result.Grading{TieAbove: 0.0462, Unbounded: unbounded}}
		res.Estimates = []engine.Estimate{{Model: sdk.NetworkModel, Estimate: sdk.Estimate{Parameter: sdk.TieThreshold, Values: []float64{0.0462}}}}
		q := res.Parameters()[0]
		if got := Value(q.Domain, q.Values[0]); got != want || !strings.HasSuffix(StrongerThan(res), want) {
			t.Errorf("the parameter is %s beside %q, want %s", got, StrongerThan(res), want)
		}
	}
}
