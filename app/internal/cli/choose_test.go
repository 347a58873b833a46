package cli

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/result"
)

func TestAutoSaysWhatWonAndGivesWhatAPlainFitWould(t *testing.T) {
	_, observations := simulated(t, "--network graded --data strength --size 30 --trials 30")
	auto, plain := t.TempDir(), t.TempDir()
	code, stdout, stderr := edgewiseCLI(t, "fit", observations, "--network", "auto", "--out", auto)
	if code != 0 {
		t.Fatalf("exit %d: %s", code, stderr)
	}
	s := readJSON[struct {
		Choice     string
		Comparison result.Comparison
		Metrics    map[string]struct{ Mean float64 }
	}](t, auto, "summary.json")
	if !strings.HasPrefix(s.Choice, "“graded × strength” was chosen") || !strings.Contains(stdout, s.Choice) {
		t.Fatalf("the choice is %q, and printed was %s", s.Choice, stdout)
	}
	if ranked, own := s.Comparison.Ranking[0].Ties, s.Metrics["edges"].Mean; ranked != own {
		t.Errorf("the winner has %v ties in the ranking, and %v in its results", ranked, own)
	}
	edgewiseCLI(t, "fit", observations, "--network", "graded", "--data", "strength", "--out", plain)
	sameResults(t, auto, plain, "nodes.csv")
	// The forecast alone is hedged, and the choice says so.
	hedged, want := plainRows(t, filepath.Join(auto, "edges.csv")), plainRows(t, filepath.Join(plain, "edges.csv"))
	if slices.EqualFunc(hedged, want, maps.Equal) || !strings.Contains(s.Choice, "forecast") {
		t.Errorf("the forecast is not hedged: %s", s.Choice)
	}
	for _, row := range slices.Concat(hedged, want) {
		delete(row, "expected")
	}
	if !slices.EqualFunc(hedged, want, maps.Equal) {
		t.Error("edges.csv differs in more than the forecast")
	}

	for says, args := range map[string][]string{
		"--network auto":   {"--data", "auto"},
		"nonesuch":         {"--network", "auto", "--data", "nonesuch"},
		`an option "hue"`:  {"--network", "auto", "--set", "hue=1"},
		"no parameter hue": {"--network", "auto", "--fix", "hue=1"},
	} {
		if code, _, stderr := edgewiseCLI(t, append([]string{"fit", observations, "--out", t.TempDir()}, args...)...); code == 0 || !strings.Contains(stderr, says) {
			t.Errorf("%v: exit %d: %s", args, code, stderr)
		}
	}
}

func TestAChoiceWithNoModelLeftNamesTheRemedy(t *testing.T) {
	counts := tempFile(t, "counts.csv", "source,target,count\na,b,3\nb,c,1\nc,d,4\n")
	_, _, stderr := edgewiseCLI(t, "fit", counts, "--network", "auto", "--data", "independent", "--out", t.TempDir())
	if _, refusal, _ := strings.Cut(stderr, "no pair of models"); !strings.Contains(refusal, "--trials") {
		t.Error(stderr)
	}
}
