// Package sdktest verifies a model over the real wire. It runs the same checks
// as "edgewise-cli plugin check", on small simulated studies, with a plain EM
// loop of its own that visits every pair.
//
// A plugin's whole test is:
//
//	func TestModel(t *testing.T) { sdktest.Test(t, myModel{}) }
package sdktest

import (
	"context"
	"errors"
	"os"
	"regexp"
	"strings"
	"testing"

	"edgewise/sdk"
)

// Test starts the test program again as a plugin that serves the model, and
// reports every check that the model fails. Call it at most once in a test or
// subtest: the second process runs that test up to this call.
func Test(t testing.TB, model sdk.Model) {
	t.Helper()
	if sdk.StartedAsPlugin() {
		sdk.Serve(model)
		os.Exit(0)
	}
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	plugin, err := sdk.Launch(t.Context(), self, "-test.run=^"+strings.ReplaceAll(regexp.QuoteMeta(t.Name()), "/", "$/^")+"$")
	if err != nil {
		t.Fatal(err)
	}
	defer plugin.Close()
	name := model.Describe().Name
	for _, client := range plugin.Models() {
		if client.Description.Name != name {
			continue
		}
		for _, result := range Check(t.Context(), client) {
			if result.Verdict == Failed {
				t.Errorf("%s: %s", result.Check, result.Detail)
			} else {
				t.Logf("%s %s: %s", result.Check, result.Verdict, result.Detail)
			}
		}
		return
	}
	t.Fatalf("the test program serves other models than %s", name)
}

// Verdict is how a check ended.
type Verdict string

// The verdicts. A check is skipped if the model lacks an optional ability, or
// has broken down in an earlier one.
const (
	Passed  Verdict = "passed"
	Failed  Verdict = "failed"
	Skipped Verdict = "skipped"
)

// Result is the outcome of one check.
type Result struct {
	// Check is "description", "objective", "determinism" or "recovery".
	Check   string
	Verdict Verdict
	// Detail says what was found and, after a failure, where to look.
	Detail string
}

// Check verifies a model, with its default options. Its seeds are fixed, so a
// deterministic model always gets the same results.
func Check(ctx context.Context, model *sdk.Client) []Result {
	checks := []struct {
		name string
		run  func(context.Context, *sdk.Client) (string, error)
	}{
		{"description", checkDescription}, {"objective", checkObjective},
		{"determinism", checkDeterminism}, {"recovery", checkRecovery},
	}
	var results []Result
	broken := false
	for _, check := range checks {
		result := Result{check.name, Skipped, "the model broke down before this check"}
		if !broken {
			detail, err := check.run(ctx, model)
			_, fault := errors.AsType[*sdk.Fault](err)
			broken = fault || ctx.Err() != nil
			switch _, skipped := errors.AsType[skip](err); {
			case err == nil:
				result.Verdict, result.Detail = Passed, detail
			case skipped:
				result.Detail = err.Error()
			default:
				result.Verdict, result.Detail = Failed, err.Error()
			}
		}
		results = append(results, result)
	}
	return results
}

// skip is the reason why a check does not apply.
type skip string

func (s skip) Error() string { return string(s) }
