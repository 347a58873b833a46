package analysis

import (
	"math"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

func TestAssortativityLeavesOutTheNodesWithoutAValueAndSaysSo(t *testing.T) {
	p := world{nodes: 30, degree: 6, alpha: rates(0.7), beta: rates(0.01), trials: 5}.plant(1)
	p.Attributes = []dataset.Attribute{{Name: "sex", Values: slices.Repeat([]string{"f", "m", "NA"}, 10)}}
	res := p.analyse(t, "random-graph independent", result.ByAttribute("Sex"))
	var ties, pairs [2]float64
	eachPair(p.Data, func(i, j int, seen, _ float64) {
		if i%3 < 2 && j%3 < 2 {
			ties[(i%3+j%3)%2] += min(seen, 1)
			pairs[(i%3+j%3)%2]++
		}
	})
	if got, want := *metricOf(t, res, "within_between(sex)").Observed, ties[0]/pairs[0]/(ties[1]/pairs[1]); math.Abs(got/want-1) > 1e-12 {
		t.Errorf("the ratio is %g, want %g", got, want)
	}
	if !slices.ContainsFunc(res.Warnings, func(w sdk.Warning) bool { return strings.Contains(w.Message, "leave out 10 nodes") }) {
		t.Errorf("the warnings are %v", res.Warnings)
	}

	other := &dataset.Dataset{Attributes: []dataset.Attribute{{Name: "sex", Values: slices.Repeat([]string{"m", "f", "f"}, 10)}}}
	byOption := &result.Result{Settings: result.Settings{Options: map[string]string{"size": "SEX"}}, Data: sdk.Description{Options: []sdk.Option{{Name: "size", Type: sdk.ColumnOption}}}}
	if SameColumns(p.Dataset, other, res) || SameColumns(p.Dataset, other, byOption) || !SameColumns(p.Dataset, other, &result.Result{}) {
		t.Error("a run is stale just when a column that it read has changed")
	}
}
