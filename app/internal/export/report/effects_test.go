package report

import (
	"html"
	"strings"
	"testing"

	"edgewise/app/internal/project"
	"edgewise/app/internal/runtest"
	"edgewise/app/internal/wording"
)

func TestTheReportLeadsWithTheEffectsAndTellsTheirMethod(t *testing.T) {
	run := runtest.WithEffects(t)
	raw := written(t, project.New(run.Data, run.Result))
	page, first := html.UnescapeString(raw), wording.Effects(run.Data, run.Result)[0].Finding()
	if at := strings.Index(page, first); at < 0 || at > strings.Index(page, "<svg") {
		t.Errorf("it does not lead with %q", first)
	}
	for _, want := range []string{
		"Effects on the ties", "Predicted ties against a covariate", "Factor (95% interval)", "lies with the covariates", `--effect "same(roost)"`, "Gelman",
		"The covariates were whether the two nodes had the same roost, the nodes’ absolute difference in =age and how many of the two had =sex <m> (against f).",
		"Values were missing: =age for 1 node.", "that the chain did not draw",
	} {
		if !strings.Contains(page, want) {
			t.Errorf("it lacks %q", want)
		}
	}
	if strings.Contains(raw, "<m>") {
		t.Error("a value of the user's is not escaped")
	}
}
