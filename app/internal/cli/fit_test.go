package cli

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"edgewise/app/internal/examples"
	"edgewise/sdk"
)

func edgewiseCLI(t testing.TB, args ...string) (code int, stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	code = run(t.Context(), args, &out, &errs)
	return code, out.String(), errs.String()
}

// folder is a results folder, as a script would read it.
type folder struct {
	dir           string
	Format, Nodes int
	Converged     bool
	Starts        int
	StartsAgreed  int     `json:"starts_agreed"`
	LogLikelihood float64 `json:"log_likelihood"`
	Optima        []struct{ Starts int }
	Parameters    map[string]struct {
		Value float64
		Fixed bool
	}
	Metrics  map[string]struct{ Mean, SD float64 }
	Warnings []sdk.Warning
}

func fitted(t testing.TB, args ...string) folder {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "results")
	if code, _, stderr := edgewiseCLI(t, slices.Concat([]string{"fit", "--out", dir}, args)...); code != 0 {
		t.Fatalf("fit %v: exit %d: %s", args, code, stderr)
	}
	f := readJSON[folder](t, dir, "summary.json")
	f.dir = dir
	return f
}

func (f folder) rows(t *testing.T, name string) []map[string]string {
	return plainRows(t, filepath.Join(f.dir, name))
}

func (f folder) wantParameters(t *testing.T, want map[string]float64, relative float64) {
	t.Helper()
	for key, value := range want {
		if got, ok := f.Parameters[key]; !ok || !(math.Abs(got.Value-value) <= relative*value+1e-9) {
			t.Errorf("%s = %g, want %g", key, got.Value, value)
		}
	}
}

func cellNumber(t *testing.T, text string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) {
		t.Fatalf("%q is no number", text)
	}
	return x
}

func tempFile(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestBadInputLeavesNoResults(t *testing.T) {
	good := tempFile(t, "good.csv", "source,target,count\na,b,3\nb,c,1\nc,d,4\n")
	for _, c := range []struct {
		code int
		says string
		args []string
	}{
		{1, "absent.csv", []string{filepath.Join(t.TempDir(), "absent.csv")}},
		{1, "line 4", []string{good, "--trials", "3"}},
		{1, "empty.csv", []string{tempFile(t, "empty.csv", "source,target\n")}},
		{1, "unseen.csv", []string{tempFile(t, "unseen.csv", "source,target,count\na,b,0\n")}},
		{1, "number of trials (--trials)", []string{good}},
		{1, "negative ties", []string{good, "--trials", "5", "--network", "signed"}},
		{1, "(--category)", []string{good, "--trials", "5", "--data", "typed"}},
		{1, `no column "team"`, []string{good, "--trials", "5", "--network", "block", "--groups", "team"}},
		{1, "no parameter gamma", []string{good, "--trials", "5", "--fix", "gamma=1"}},
		{2, "random-graph", []string{good, "--network", "tree"}},
		{2, "from 2 to 12", []string{good, "--network", "edge-types", "--set", "types=1"}},
		{2, "NAME=NUMBER", []string{good, "--fix", "alpha"}},
		{2, "pooled or flat", []string{good, "--priors", "vague"}},
		{2, "not both", []string{good, "--groups", "team", "--communities", "2"}},
		{2, "tolerance", []string{good, "--tolerance", "-1"}},
		{2, "no statistic", []string{good, "--statistics", "girth"}},
		{2, "arg", nil},
	} {
		dir := filepath.Join(t.TempDir(), "results")
		code, stdout, stderr := edgewiseCLI(t, slices.Concat([]string{"fit", "--out", dir}, c.args)...)
		if _, err := os.Stat(dir); code != c.code || !strings.Contains(stderr, c.says) || stdout != "" || err == nil {
			t.Errorf("%v: exit %d, output %q, errors %q; want exit %d, %q and no folder", c.args, code, stdout, stderr, c.code, c.says)
		}
	}
}

func TestMissingGroupsAreInferredWithAWarning(t *testing.T) {
	file := tempFile(t, "good.csv", "source,target,count\na,b,3\nb,c,1\nc,d,4\n")
	args := []string{"fit", file, "--trials", "5", "--network", "block", "--out", filepath.Join(t.TempDir(), "results")}
	code, open, warnings := edgewiseCLI(t, args...)
	_, stated, none := edgewiseCLI(t, append(args, "--communities", "auto")...)
	if code != 0 || open != stated || !strings.Contains(warnings, "(--groups)") || strings.Contains(none, "(--groups)") {
		t.Errorf("exit %d, with %s%s\nand with --communities auto %s%s", code, warnings, open, none, stated)
	}
}

func TestNamesStayTextInTheResults(t *testing.T) {
	f := fitted(t, tempFile(t, "names.csv", "source,target,count\n=1+1,\"a,b\",5\n007,Łódź,4\n007,=1+1,1\n"), "--trials", "5",
		"--nodes", tempFile(t, "nodes.csv", "node,expected_degree\n=1+1,@x\n\"a,b\",\n007,\nŁódź,\nalone,\n"), "--fix", "beta=0.01")
	var names []string
	for _, row := range f.rows(t, "nodes.csv") {
		names = append(names, row["node"]+row["input_expected_degree"])
	}
	if want := []string{"'=1+1'@x", "a,b", "007", "Łódź", "alone"}; !slices.Equal(names, want) || !f.Parameters["beta"].Fixed {
		t.Errorf("the nodes are %q, want %q; beta is %+v", names, want, f.Parameters["beta"])
	}
	if edges := f.rows(t, "edges.csv"); len(edges) != 3 || edges[0]["source"] != "'=1+1" || edges[0]["seen"] != "5" || cellNumber(t, edges[0]["probability"]) < 0.99 {
		t.Errorf("the edges are %v", edges)
	}
}

func TestSimulatedFilesFitBackToTheirTruth(t *testing.T) {
	for _, c := range []struct{ models, design, fit []string }{
		{nil, []string{"--size", "900"}, nil},
		{[]string{"--network", "signed", "--data", "typed"}, []string{"--size", "1500", "--directed"}, nil},
		{[]string{"--network", "block", "--data", "multimodal"}, []string{"--size", "1500", "--groups", "2", "--absent", "0.1"}, []string{"--groups", "group"}},
		{[]string{"--data", "counts"}, []string{"--size", "900", "--first-side", "300", "--trials", "1"}, nil},
	} {
		dir := t.TempDir()
		if code, _, stderr := edgewiseCLI(t, slices.Concat([]string{"simulate", "--out", dir}, c.models, c.design)...); code != 0 {
			t.Fatalf("simulate %v: %s", c.models, stderr)
		}
		var truth struct{ Parameters map[string]float64 }
		text, _ := os.ReadFile(filepath.Join(dir, "truth.json"))
		if err := json.Unmarshal(text, &truth); err != nil || len(truth.Parameters) < 3 {
			t.Fatalf("truth.json holds %s: %v", text, err)
		}
		f := fitted(t, slices.Concat([]string{filepath.Join(dir, "observations.csv"), "--statistics", "all", "--samples", "2"}, c.models, c.fit)...)
		f.wantParameters(t, truth.Parameters, 0.25)
		if ties := float64(len(plainRows(t, filepath.Join(dir, "truth.csv")))); math.Abs(f.Metrics["edges"].Mean/ties-1) > 0.05 {
			t.Errorf("%v: %g ties were estimated, and there are %g", c.models, f.Metrics["edges"].Mean, ties)
		}
		if _, ok := f.Metrics["reciprocity"]; ok != slices.Contains(c.design, "--directed") || f.Metrics["path_length"].Mean < 2 || f.rows(t, "nodes.csv")[0]["betweenness_sd"] == "" {
			t.Errorf("%v: the statistics are %v", c.models, f.Metrics)
		}
	}
}

func TestEveryExampleFitsWithItsOwnModels(t *testing.T) {
	for _, example := range examples.All() {
		dir := t.TempDir()
		if code, _, stderr := edgewiseCLI(t, "simulate", "--example", example.Name, "--out", dir); code != 0 {
			t.Fatalf("%s: %s", example.Name, stderr)
		}
		s := example.Settings
		f := fitted(t, dir, "--network", s.Network, "--data", s.Data, "--groups", s.Groups)
		if !f.Converged || len(f.Warnings) > 0 || !strings.HasPrefix(example.Summary, "Simulated") {
			t.Errorf("%s: converged %v, warnings %v", example.Name, f.Converged, f.Warnings)
		}
	}
}
