package report

import (
	"html"
	"strings"
	"testing"

	"edgewise/app/internal/project"
	"edgewise/app/internal/runtest"
)

func TestAGradedReportSpeaksOfStrengthsAndNotOfOptima(t *testing.T) {
	run := runtest.Example(t, "sightings").Refitted(t, "graded", "strength")
	page := html.UnescapeString(written(t, project.New(run.Data, run.Result)))
	for _, want := range []string{"pairs stronger than", "of trials, the study’s mean", "Raw index", "Celeux", "hidden place in", "draws of the node values"} {
		if !strings.Contains(page, want) {
			t.Errorf("it lacks %q", want)
		}
	}
	for _, unwanted := range []string{"rule of thumb", "converged", "optimum", "with a log-likelihood", "ootstrap", "<td>Hidden place", "<li>Hidden place"} {
		if strings.Contains(page, unwanted) {
			t.Errorf("it has %q", unwanted)
		}
	}
}
