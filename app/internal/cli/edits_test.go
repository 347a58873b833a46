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
	code, stdout, stderr := edgewiseCLI(t, strings.Fields("fit days.csv --out edited --where day=1..2 --rename al=Al --where day=3 --exclude Di")...)
	if code != 0 || !strings.Contains(stdout, "project.edgewise also holds") {
		t.Fatal(stdout, stderr)
	}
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

func TestThePlainFormHoldsNothingOfTheRowsLeftOut(t *testing.T) {
	s := newStudy(t)
	s.write("days.csv", "day,a,b,note\n1,Al,Bo,x\n2,Al,Bo,y\n3,Cy,Di,private\n4,Al,Di,z\n")
	s.runs("convert days.csv --out plain --where day=2..")
	if !strings.Contains(s.files()["plain/pair-values.csv"], "private") {
		t.Fatal("the first reading has no values for pairs")
	}
	s.runs("convert days.csv --out plain --where day=1..2")
	for path, text := range s.files() {
		if strings.HasPrefix(path, "plain/") && (strings.Contains(text, "private") || strings.Contains(text, "Cy")) {
			t.Errorf("%s has %s", path, text)
		}
	}
}

func TestAnExchangeThatMergesIsWarnedOf(t *testing.T) {
	s := newStudy(t)
	s.write("list.csv", "a,b\nAl,Cy\nBo,Di\n")
	s.write("sexes.csv", "id,sex\nAl,m\nBo,f\nCy,f\nDi,f\n")
	for flags, warns := range map[string]bool{
		"--rename Al=Bo --rename Bo=Al": true, "--recode sex:f=m --recode sex:m=f": true, "--rename Al=x --rename Bo=Al --rename x=Bo": false,
	} {
		if code, _, stderr := edgewiseCLI(t, strings.Fields("convert list.csv --nodes sexes.csv --out plain "+flags)...); code != 0 || strings.Contains(stderr, "third name") != warns {
			t.Errorf("%s: exit %d: %s", flags, code, stderr)
		}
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
