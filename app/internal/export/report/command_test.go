package report

import (
	"slices"
	"testing"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/host"
	"edgewise/app/internal/runtest"
)

func TestTheCommandAsksForACheckOnlyIfTheUserDid(t *testing.T) {
	run := runtest.Example(t, "flowers")
	if args := modelArguments(run.Data, run.Result); run.Result.Trust.Check == nil || slices.Contains(args, "--check") {
		t.Errorf("the check made unasked is %v, and gives %q", run.Result.Trust.Check, args)
	}
	catalog := host.Discover()
	defer catalog.Close()
	checked, err := analysis.CheckFit(t.Context(), catalog, run.Data, run.Result, nil)
	if err != nil {
		t.Fatal(err)
	}
	if args := modelArguments(run.Data, checked); !slices.Contains(args, "--check") {
		t.Errorf("a check on request gives %q", args)
	}
}
