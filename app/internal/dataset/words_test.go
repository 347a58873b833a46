package dataset

import (
	"math"
	"slices"
	"testing"

	"edgewise/sdk"
)

func built(t *testing.T, d Design, observations ...Observation) *Dataset {
	t.Helper()
	var b Builder
	for _, o := range observations {
		b.Add(o)
	}
	d.Shape = sdk.Shape{Nodes: 3}
	data, _, err := b.Build(t.Context(), d)
	if err != nil {
		t.Fatal(err)
	}
	return &Dataset{Nodes: []string{"Al", "Bo", "Cy"}, Data: data}
}

func TestEvidence(t *testing.T) {
	alBo, boAl, alCy := Observation{Target: 1, Count: 1}, Observation{Source: 1, Count: 1}, Observation{Target: 2, Count: 1}
	for _, c := range []struct {
		ds   *Dataset
		want []string // for Al and Bo, Al and Cy, Bo and Cy
	}{
		{built(t, Design{Trials: Uniform(8)}, alBo, boAl, Observation{Target: 2, Count: math.NaN()}), []string{"seen 2 of 8", "not measured", "seen 0 of 8"}},
		{built(t, Design{Trials: Uniform(1), Open: true}, alBo, boAl, alCy), []string{"seen 2 times", "seen once", "never seen"}},
		{built(t, Design{Trials: Uniform(1), Reported: true}, alBo, boAl, alCy), []string{"named by both", "named by Al, not by Cy", "named by neither"}},
		{
			built(t, Design{Trials: Uniform(1), Reported: true, Silent: []bool{false, false, true}}, boAl, alCy),
			[]string{"named by Bo, not by Al", "named by Al; no answer from Cy", "not named by Bo; no answer from Cy"},
		},
		{built(t, Design{Trials: Uniform(2), Categories: []string{"like", "dislike"}}, alBo), []string{"seen 1 of 2 (1 like)", "seen 0 of 2", "seen 0 of 2"}},
	} {
		if got := []string{c.ds.Evidence(1, 0), c.ds.Evidence(0, 2), c.ds.Evidence(1, 2)}; !slices.Equal(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
	ds := built(t, Design{Trials: Uniform(1), Modes: []string{"lunch", "work"}}, alBo)
	if got := ds.EvidenceLines(0, 1); !slices.Equal(got, []string{"lunch: seen 1 of 1", "work: seen 0 of 1"}) {
		t.Errorf("got the lines %q", got)
	}
}
