package wording

import (
	"maps"
	"slices"
	"testing"

	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

func rate(name, meaning string, value float64) engine.Estimate {
	p := sdk.Parameter{Name: name, Title: name, Meaning: meaning, Domain: sdk.Probability}
	return engine.Estimate{Estimate: sdk.Estimate{Parameter: p, Values: []float64{value}}, Intervals: [][2]float64{{0.9 * value, 1.1 * value}}}
}

func TestOnlyEquallyGoodModelsOutsideTheIntervalDisagree(t *testing.T) {
	res := &result.Result{Network: sdk.Description{Name: "own"}, Metrics: []result.Metric{
		{Name: "edges", Title: "Ties", Mean: 200, Interval: &result.Interval{190, 210}},
		{Name: "mean_degree", Title: "Mean degree", Mean: 4, Interval: &result.Interval{3.8, 4.2}},
		{Name: "clustering", Mean: 0.3, Interval: &result.Interval{0.29, 0.31}},
	}}
	res.Estimates = []engine.Estimate{rate("alpha", "", 0.4)}
	for _, c := range []struct {
		rival result.Candidate
		want  []string
	}{
		{result.Candidate{Tied: true, Ties: 205, Values: map[string]float64{"alpha": 0.42}}, nil},
		{result.Candidate{Ties: 300, Values: map[string]float64{"alpha": 0.2}}, nil},
		{result.Candidate{Tied: true, Ties: 300, Warnings: []string{"not-identifiable"}}, nil},
		{result.Candidate{Tied: true, Ties: 300, Values: map[string]float64{"alpha": 0.2}}, []string{
			"Ties. Models that predict about as well give 200 to 300.", "Mean degree. Models that predict about as well give 4 to 6.", "alpha. Models that predict about as well give 20% to 40%."}},
		{result.Candidate{Tied: true, Ties: 300, Graded: true}, []string{
			"Ties. Ties of every strength predict about as well, and give 300 pairs above a certain strength, which is another quantity."}},
	} {
		res.Trust.Comparison = &result.Comparison{Ranking: []result.Candidate{{Network: "own", Tied: true, Ties: 150}, c.rival}}
		if got := Disagreements(res); !slices.Equal(got, c.want) {
			t.Errorf("%+v gives %q", c.rival, got)
		}
	}
}

func TestParametersAreSharedByNameAndMeaning(t *testing.T) {
	var own, other result.Result
	own.Estimates = []engine.Estimate{rate("alpha", "a", 0.4), rate("beta", "b", 0.1), rate("omega", "a share", 0.2)}
	other.Estimates, other.Undetermined = []engine.Estimate{rate("alpha", "a", 0.5), rate("beta", "b", 0.2), rate("omega", "a mean", 0.3)}, []string{"beta"}
	if got := own.Shared(&other); !maps.Equal(got, map[string]float64{"alpha": 0.5}) {
		t.Errorf("got %v", got)
	}
}
