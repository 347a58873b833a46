package report

import (
	"strings"
	"testing"

	"edgewise/app/internal/project"
	"edgewise/app/internal/result"
	"edgewise/app/internal/runtest"
	"edgewise/engine"
	"edgewise/sdk"
)

func TestAMisfitStandsAmongTheWarnings(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 10}, 10, 1)
	for _, fits := range []bool{true, false} {
		run.Result.Trust.Check = &result.Check{Features: []result.Feature{{Name: result.Sightings, Bins: []result.Bin{{Observed: 17}}, Fits: fits}}}
		w := &writer{ds: run.Data, res: run.Result, Source: Source{Project: project.New(run.Data, run.Result)}}
		if first := warnings(w)[0].Blocks[0]; strings.Contains(first.Caution, "do not fit") == fits {
			t.Errorf("fits is %v, and the warnings begin with %+v", fits, first)
		}
	}
}

func TestKindsOfTieGoByName(t *testing.T) {
	w := &writer{res: &result.Result{Snapshot: engine.Snapshot{Result: engine.Result{
		States:    []sdk.State{{Name: "no tie"}, {Name: "weak"}},
		Estimates: []engine.Estimate{{Estimate: sdk.Estimate{Parameter: sdk.Parameter{Index: "state", Labels: []string{"0", "1"}}, Values: []float64{0.9, 0.1}}}},
	}}}}
	if rows := w.parameterTable().Rows; rows[0][1] != "no tie" || rows[1][1] != "weak" {
		t.Errorf("the rows are %q", rows)
	}
}
