package wording

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// randomRun lists about half of the pairs of 30 nodes, each seen 0, 1 or 2 times.
func randomRun(rng *rand.Rand) (*result.Result, map[[2]int32]bool) {
	res, probable := &result.Result{}, map[[2]int32]bool{}
	for pair := range int32(900) {
		if t, q := &res.Ties, float64(rng.IntN(20))/19; pair/30 < pair%30 && rng.IntN(2) == 0 {
			t.Source, t.Target = append(t.Source, pair/30), append(t.Target, pair%30)
			if t.Record, t.Probability = append(t.Record, rng.Int32N(3)), append(t.Probability, q); q > 0.5 {
				probable[[2]int32{pair / 30, pair % 30}] = true
			}
		}
	}
	return res, probable
}

func TestDifferencesAreTheClearestDisagreements(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	ds := &dataset.Dataset{Data: &sdk.Data{Records: []sdk.Record{{{Trials: 2}}, {{Trials: 2, Seen: 1}}, {{Trials: 2, Seen: 2}}}}}
	for _, most := range []int{1, 7, 1000} {
		res, _ := randomRun(rng)
		var want, got []float64
		for i, q := range res.Ties.Probability {
			if (res.Ties.Record[i] == 2) != (q > 0.5) {
				want = append(want, -math.Abs(q-0.5))
			}
		}
		slices.Sort(want)
		for _, row := range Differences(ds, res, result.SeenTwice, most) {
			got = append(got, -math.Abs(res.Ties.Probability[row]-0.5))
		}
		if want = want[:min(most, len(want))]; !slices.Equal(got, want) {
			t.Errorf("the best %d are %v, want %v", most, got, want)
		}
	}
}

func TestAgreementCountsTheProbableTiesOfTwoRuns(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 20 {
		a, inA := randomRun(rng)
		b, inB := randomRun(rng)
		shared := 0
		for pair := range inA {
			if inB[pair] {
				shared++
			}
		}
		want := "The two runs share " + strconv.Itoa(shared) + " probable ties. “a” has " + strconv.Itoa(len(inA)-shared) + " more. “b” has " + strconv.Itoa(len(inB)-shared) + " more."
		if got := Agreement("a", "b", a, b); got != want {
			t.Fatalf("got %q, want %q", got, want)
		}
	}
}

func TestAComparisonPointsToTheSimplestRivalThatIsSettled(t *testing.T) {
	c := &result.Comparison{Ranking: []result.Candidate{
		{Network: "rich", Tied: true, Parameters: 100, Ties: 100},
		{Network: "open", Tied: true, Parameters: 2, Ties: 100, Warnings: []string{"not-identifiable"}},
		{Network: "plain", Tied: true, Parameters: 3, Ties: 150},
		{Network: "poor", Parameters: 1, Ties: 900},
	}}
	verdict := ComparisonVerdict(c, func(c result.Candidate) string { return c.Network })
	for _, phrase := range []string{"“rich” predicts", "2 others", "simplest of them is “plain”"} {
		if !strings.Contains(verdict, phrase) {
			t.Errorf("%q lacks %q", verdict, phrase)
		}
	}
}
