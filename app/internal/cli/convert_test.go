package cli

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/importer"
	"edgewise/app/internal/sharedtest"
)

func runConvert(t *testing.T, args ...string) (code int, stdout, stderr string) {
	t.Helper()
	return edgewiseCLI(t, append([]string{"convert"}, args...)...)
}

// plainRows reads a table of the plain form with the standard library, as a script would.
func plainRows(t *testing.T, path string) (rows []map[string]string) {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(string(content))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, name := range records[0] {
			row[name] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

// The cases say what each file must give; their README has the meaning of the keys.
// Where a warning would do in place of the right reading, its first answer must give that reading.
func TestConvertAwkwardInputs(t *testing.T) {
	for _, folder := range []string{"inputs/", "inputs/field/"} {
		var cases []awkwardCase
		content, err := os.ReadFile(sharedtest.Path(t, folder+"cases.json"))
		if err != nil || json.Unmarshal(content, &cases) != nil || len(cases) == 0 {
			t.Fatalf("the cases cannot be read: %v", err)
		}
		for _, c := range cases {
			t.Run(c.File, func(t *testing.T) { c.check(t, sharedtest.Path(t, folder+c.File)) })
		}
	}
}

type awkwardCase struct {
	File              string
	Args, Nodes, Says []string
	Seen              [][]any
	NotMeasured       [][]any  `json:"not_measured"`
	Mentions          []string `json:"error_mentions"`
	OrSays            []string `json:"or_says"`
}

func (c awkwardCase) check(t *testing.T, path string) {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "out")
	args := append([]string{path, "--out", dir}, c.Args...)
	code, stdout, stderr := runConvert(t, args...)
	says := func(words []string) bool {
		return words != nil && !slices.ContainsFunc(words, func(s string) bool { return !strings.Contains(stderr, s) })
	}
	switch _, err := os.Stat(dir); {
	case c.Mentions != nil && (code != 1 || err == nil || !says(c.Mentions)):
		t.Fatalf("got exit %d and %q; want exit 1, no folder and a mention of %q", code, stderr, c.Mentions)
	case c.Says != nil && !says(c.Says):
		t.Fatalf("got %q; want a mention of %q", stderr, c.Says)
	case c.Nodes == nil:
		return
	}
	if first := regexp.MustCompile(`\((--[^)]*)\)`).FindStringSubmatch(stderr); first != nil && says(c.OrSays) {
		code, stdout, stderr = runConvert(t, append(args, strings.Fields(first[1])...)...)
	}
	if code != 0 || !strings.Contains(stdout, fmt.Sprintf(" %d ", len(c.Seen))) || !strings.Contains(stdout, " read, ") {
		t.Fatalf("exit %d: %s%s", code, stdout, stderr)
	}
	key := func(a, b, count any) string {
		ends := []string{fmt.Sprint(a), fmt.Sprint(b)}
		if !slices.Contains(c.Args, "--directed") {
			slices.Sort(ends)
		}
		return fmt.Sprintf("%q %v", ends, count)
	}
	var nodes, got, want []string
	for _, row := range plainRows(t, filepath.Join(dir, "nodes.csv")) {
		nodes = append(nodes, row["node"])
	}
	for _, row := range plainRows(t, filepath.Join(dir, "observations.csv")) {
		if row["trials"] == "0" {
			got = append(got, key(row["source"], row["target"], "not measured"))
		} else if row["count"] != "0" {
			got = append(got, key(row["source"], row["target"], row["count"]))
			if row["mode"] != "" { // The cases give the count that each mode has.
				slices.Sort(got)
				got = slices.Compact(got)
			}
		}
	}
	for _, pair := range c.Seen {
		want = append(want, key(pair[0], pair[1], pair[2]))
	}
	for _, pair := range c.NotMeasured {
		want = append(want, key(pair[0], pair[1], "not measured"))
	}
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(nodes, c.Nodes) || !slices.Equal(got, want) {
		t.Errorf("got %q and %q, want %q and %q", nodes, got, c.Nodes, want)
	}
}

func TestConvertUsage(t *testing.T) {
	t.Chdir(t.TempDir())
	const list = "source,target\na,b\n"
	if err := os.WriteFile("observations.csv", []byte(list), 0o600); err != nil {
		t.Fatal(err)
	}
	for args, want := range map[string]int{
		"observations.csv": 2, "observations.csv --out .": 2, "observations.csv --out o --shape cube": 2,
		"observations.csv --out o --directed --reports": 2, "observations.csv --out o --header top": 2,
		"absent.csv --out o": 1, "observations.csv --out o --count n": 1,
	} {
		if code, _, stderr := runConvert(t, strings.Fields(args)...); code != want {
			t.Errorf("%s: got exit %d (%s), want %d", args, code, stderr, want)
		}
	}
	entries, _ := os.ReadDir(".")
	if content, _ := os.ReadFile("observations.csv"); string(content) != list || len(entries) != 1 {
		t.Errorf("a refused command changed the folder: %q, %v", content, entries)
	}
}

// The stored options, given as flags, must read the same data again.
func TestConvertRepeatsFromArguments(t *testing.T) {
	for _, args := range [][]string{
		{"workplace/workplace_InVS_tij.dat.zip", "--effort", "both"},
		{"karnataka/vil1_edges.csv", "--nodes", sharedtest.Path(t, "data/karnataka/vil1_meta.csv")},
		{"birds/flocks.csv"},
		{"pollination/M_PL_006.csv", "--transpose"},
		{"ucinet/SAMPSON.DAT", "--sheet", "3", "--sheet", "4", "--negative", "SAMPDLK"},
	} {
		file, first, second := sharedtest.Path(t, "data/"+args[0]), t.TempDir(), t.TempDir()
		if code, _, stderr := runConvert(t, append([]string{file, "--out", first}, args[1:]...)...); code != 0 {
			t.Fatal(stderr)
		}
		var stored struct{ Options importer.Options }
		if content, err := os.ReadFile(filepath.Join(first, importFile)); err != nil || json.Unmarshal(content, &stored) != nil {
			t.Fatalf("%s cannot be read: %v", importFile, err)
		}
		if code, _, stderr := runConvert(t, append([]string{file, "--out", second}, stored.Options.Arguments()...)...); code != 0 {
			t.Fatal(stored.Options.Arguments(), stderr)
		}
		for _, name := range []string{"observations.csv", "nodes.csv"} {
			a, _ := os.ReadFile(filepath.Join(first, name))
			b, _ := os.ReadFile(filepath.Join(second, name))
			if len(a) == 0 || string(a) != string(b) {
				t.Errorf("%s: %s differs with %q", args[0], name, stored.Options.Arguments())
			}
		}
	}
}
