package cli

import (
	"path/filepath"
	"strings"
	"testing"

	"edgewise/app/internal/sharedtest"
)

func TestTheWorkplacesDepartmentsFromFileToFigure(t *testing.T) {
	t.Chdir(sharedtest.Path(t, "data/workplace"))
	f := fitted(t, "workplace_InVS_tij.dat.zip", "--nodes", "workplace_InVS_metadata.txt", "--attribute-name", "department",
		"--time", "1", "--source", "2", "--target", "3", "--window", "24h", "--network", "graded", "--data", "strength", "--effect", "same(department)")
	for kind, words := range map[string]string{"effects": "Same department", "predicted": "Seen in % of trials"} {
		for name, want := range map[string]string{"a.svg": words, "a.pdf": "%PDF", "a.png": "\x89PNG"} {
			if !strings.Contains(fileFrom(t, name, "figure", f.dir, "--kind", kind), want) {
				t.Errorf("%s as %s lacks %q", kind, name, want)
			}
		}
	}
	if table := fileFrom(t, "a.csv", "export", f.dir, "--what", "effects"); !strings.Contains(table, "\nSame department,") {
		t.Errorf("the table is:\n%s", table)
	}
	sameResults(t, f.dir, fitted(t, reportedCommand(t, f.dir)...).dir, "summary.json")
}

func TestARunWithoutEffectsRefusesTheirExports(t *testing.T) {
	dir := exampleFolder(t, "sightings", nil)
	for name, args := range map[string][]string{"a.pdf": {"figure", dir, "--kind", "effects"}, "a.csv": {"export", dir, "--what", "effects"}} {
		if code, _, stderr := edgewiseCLI(t, append(args, "--out", filepath.Join(t.TempDir(), name))...); code == 0 || !strings.Contains(stderr, "fit with --effect") {
			t.Errorf("%q: exit %d: %s", args, code, stderr)
		}
	}
}
