package cli

import (
	"os"
	"strings"
	"testing"

	"edgewise/app/internal/export/report"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/project"
)

func TestEditsReachEveryAccountOfARun(t *testing.T) {
	s := newStudy(t)
	s.write("days.csv", "day,a,b\n1,Al,Bo\n2,Al,Bo\n3,al,Bo\n4,Al,Bo\n1,Cy,Di\n2,Cy,Di\n3,Cy,Di\n3,Bo,Cy\n4,Al,Ed\n5,Al,Ed\n")
	const flags = "--where day=1..2 --where day=3 --rename al=Al --exclude Di"
	s.runs("fit days.csv --out edited --where day=1..2 --rename al=Al --where day=3 --exclude Di")
	summary := readJSON[struct {
		Nodes int
		Edits []struct{ Kind, Effect, Sentence string }
	}](t, "edited", "summary.json")
	if e := summary.Edits; summary.Nodes != 3 || len(e) != 3 || e[0].Effect != "3 rows left out" || e[1].Kind != "rename" || e[2].Sentence != "Left out “Di”" {
		t.Errorf("the summary has %+v", summary)
	}
	s.must(os.Remove("days.csv"))
	s.runs("report edited --out report.html")
	p, err := project.Load("edited/" + project.FileName)
	page, readErr := os.ReadFile("report.html")
	s.must(err, readErr)
	if methods, _ := report.Methods(p); !strings.Contains(string(page), flags) ||
		!strings.Contains(methods, "kept the rows whose “day” is from 1 to 2 or “3” (3 rows left out); renamed “al” to “Al” (2 nodes merged); left out “Di”.") {
		t.Errorf("the report lacks the flags, or its methods say: %s", methods)
	}
	options, err := p.Reading()
	options.Edits = nil
	if whole, readErr := importer.Read(t.Context(), options); err != nil || readErr != nil || len(whole.Dataset.Nodes) != 6 {
		t.Errorf("without its edits and its file, the study gives %v and %v", err, readErr)
	}
}

func TestAMisspeltEditIsRefused(t *testing.T) {
	path := tempFile(t, "days.csv", "day,a,b\n1,Anna,Bo\n2,Bo,Cy\n")
	for flag, want := range map[string]struct {
		code int
		says string
	}{
		"--exclude=Ana": {1, `did you mean "Anna"?`}, "--rename=Ana=Bo": {1, `did you mean "Anna"?`}, "--where=dya=1": {1, `did you mean "day"?`},
		"--where=day!=3": {1, `there are "1", "2"`}, "--where=day": {2, "COLUMN=VALUE"}, "--min-seen=9": {1, "left after the edits"},
	} {
		if code, _, stderr := edgewiseCLI(t, "convert", path, "--out", t.TempDir(), flag); code != want.code || !strings.Contains(stderr, want.says) {
			t.Errorf("%s: exit %d: %s", flag, code, stderr)
		}
	}
}
