package wording

import (
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/app/internal/runtest"
	"edgewise/engine"
	"edgewise/sdk"
)

func TestTiesNeverSeenArePointedOutWhenTheyAreMany(t *testing.T) {
	ds := &dataset.Dataset{Data: &sdk.Data{Records: []sdk.Record{{{Trials: 1}}, {{Trials: 1, Seen: 4}}}}}
	res := &result.Result{}
	for range 20 {
		res.Ties.Record, res.Ties.Probability = append(res.Ties.Record, 1, 0), append(res.Ties.Probability, 0.9, 0.1)
	}
	// The pairs that were seen hold 18 ties.
	for ties, want := range map[float64]string{21: "", 50: "About 32 of the ties are expected among pairs that were never seen."} {
		res.Metrics = []result.Metric{{Name: "edges", Mean: ties}}
		if got := Unseen(ds, res); got != want {
			t.Errorf("of %v ties it says %q, want %q", ties, got, want)
		}
	}
}

func TestAMisfitQualifiesTheWinnerAndTheAdvice(t *testing.T) {
	ds := runtest.Random(sdk.Shape{Nodes: 10}, 10, 1).Data
	for _, fits := range []bool{true, false} {
		res := &result.Result{}
		res.Trust.Check = &result.Check{Features: []result.Feature{{Name: result.Sightings, Fits: fits}, {Name: result.Degrees}}}
		res.Trust.Advice = &engine.Advice{Bits: [2]float64{10, 0.01}, Pairs: []engine.Prospect{{Target: 1}}}
		if caution := WinnersMisfit(ds, res, Models); (caution == "") != fits {
			t.Errorf("fits is %v, and the caution %q", fits, caution)
		}
		if advice := Advice(ds, res).Verdict; strings.Contains(advice, "do not fit") == fits || !strings.Contains(advice, "nearly all") {
			t.Errorf("fits is %v, and the advice %q", fits, advice)
		}
	}
}
