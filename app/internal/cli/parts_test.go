package cli

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/project"
	"edgewise/app/internal/sharedtest"
)

// seasonRows lists days of sightings of a ring of birds, each tied to the next two, from the first bird given to the last.
func seasonRows(season string, month, days, first, last int) string {
	var b strings.Builder
	rng := rand.New(rand.NewPCG(uint64(month), 1))
	for day := range days {
		for i := first; i <= last; i++ {
			for j := i + 1; j <= last; j++ {
				if rng.Float64() < map[bool]float64{true: 0.6, false: 0.01}[j-i <= 2] {
					fmt.Fprintf(&b, "%s,B%d,B%d,2024-%02d-%02d\n", season, i, j, month, day+1)
				}
			}
		}
	}
	return b.String()
}

const seasonHeader = "season,bird,other,date\n"

func split(t *testing.T, args ...string) (dir, stdout, stderr string) {
	t.Helper()
	dir = filepath.Join(t.TempDir(), "results")
	code, stdout, stderr := edgewiseCLI(t, slices.Concat([]string{"fit", "--out", dir}, args)...)
	if code != 0 {
		t.Fatalf("fit %v: exit %d: %s", args, code, stderr)
	}
	return dir, stdout, stderr
}

func TestPartsHaveTheirOwnNodesAndTrials(t *testing.T) {
	nodes := "bird,roost\n"
	for i := range 30 {
		nodes += fmt.Sprintf("B%d,%s\n", i, []string{"north", "south"}[i/15])
	}
	wet, dry := seasonRows("wet", 1, 5, 0, 19), seasonRows("dry", 3, 7, 5, 27)
	data, list := tempFile(t, "birds.csv", seasonHeader+wet+dry), tempFile(t, "list.csv", nodes)
	dir, stdout, _ := split(t, data, "--nodes", list, "--by", "season", "--share-rates", "--statistics", "clustering")
	first, second := readJSON[folder](t, dir, "wet", "summary.json"), readJSON[folder](t, dir, "dry", "summary.json")
	if first.Nodes != 20 || second.Nodes != 23 || first.Parameters["alpha"] != second.Parameters["alpha"] || !strings.Contains(stdout, "overlap is") {
		t.Errorf("the parts are %+v and %+v, and the output\n%s", first, second, stdout)
	}
	if page := fileFrom(t, "a.svg", "figure", dir, "--label", "B25"); strings.Count(page, ">B25<") != 1 {
		t.Errorf("a bird of one season is named %d times", strings.Count(page, ">B25<"))
	}
	if code, _, stderr := edgewiseCLI(t, "figure", dir, "--label", "B99", "--out", filepath.Join(t.TempDir(), "a.svg")); code != 2 || !strings.Contains(stderr, `no node "B99"`) {
		t.Errorf("a bird of no season gives %d and %s", code, stderr)
	}
	if trials := plainRows(t, filepath.Join(dir, "wet", "edges.csv"))[0]["trials"]; trials != "5" {
		t.Errorf("a pair of the wet season has %s trials", trials)
	}
	rows := plainRows(t, filepath.Join(dir, "differences.csv"))
	for _, row := range rows {
		want, got := second.Metrics[row["quantity"]].Mean-first.Metrics[row["quantity"]].Mean, cellNumber(t, row["difference"])
		if row["first"] != "wet" || row["second"] != "dry" || math.Abs(got-want) > 1e-6 || !(cellNumber(t, row["low"]) < got && got < cellNumber(t, row["high"])) {
			t.Errorf("%v, want the difference %g", row, want)
		}
	}
	if alike := plainRows(t, filepath.Join(dir, "similarity.csv"))[0]; len(rows) != 4 || alike["nodes"] != "15" || alike["pairs"] != "105" || cellNumber(t, alike["similarity"]) < 0.9 {
		t.Errorf("%d differences, and the similarity %v", len(rows), alike)
	}
	t.Run("the report's command gives the same", func(t *testing.T) {
		t.Chdir(filepath.Dir(data))
		again, _, _ := split(t, reportedCommand(t, dir)...)
		sameResults(t, dir, again, "differences.csv", "similarity.csv", "changes.csv", "parts.csv")
	})
	if got, _ := os.ReadFile(filepath.Join(dir, "differences.csv")); string(got) != fileFrom(t, "d.csv", "export", dir, "--what", "differences") || !strings.HasPrefix(string(got), "first,second,quantity,difference,low,high\n") {
		t.Errorf("differences.csv is\n%s", got)
	}

	// The same parts come from periods and from files, and others from the node list.
	for want, args := range map[string][]string{
		"2024-01-01 2024-03-01": {data, "--period", "30d"},
		"wet dry":               {tempFile(t, "wet.csv", seasonHeader+wet), tempFile(t, "dry.csv", seasonHeader+dry), "--by", "sheet"},
		"north south":           {data, "--nodes", list, "--by", "roost"},
	} {
		dir, _, _ := split(t, args...)
		var folders, sizes []string
		for _, row := range plainRows(t, filepath.Join(dir, "parts.csv")) {
			if row["quantity"] == "nodes" {
				folders, sizes = append(folders, strings.TrimSuffix(row["folder"], ".csv")), append(sizes, row["value"])
			}
		}
		slices.Sort(sizes)
		if strings.Join(folders, " ") != want || !slices.Equal(sizes, map[bool][]string{false: {"20", "23"}, true: {"15", "15"}}[want == "north south"]) {
			t.Errorf("%v gives the parts %v, of %v nodes", args, folders, sizes)
		}
	}
}

func TestEachPartKeepsItsCountsAndItsOwnEffort(t *testing.T) {
	// rows counts the sightings of each pair in each year, and gives them a tail.
	rows := func(year string, days int, tail string) (text string) {
		counts := map[string]int{}
		for _, line := range strings.Fields(seasonRows(year, 1, days, 0, 14)) {
			counts[line[:strings.LastIndex(line, ",")]]++
		}
		for _, pair := range slices.Sorted(maps.Keys(counts)) {
			text += fmt.Sprintf("%s,%d%s\n", pair, counts[pair], tail)
		}
		return text
	}
	for want, args := range map[[2]string][]string{
		{"6", "6"}:  {tempFile(t, "a.csv", "year,source,target,count\n"+rows("2020", 6, "")+rows("2021", 6, "")), "--trials", "6"},
		{"4", "12"}: {tempFile(t, "b.csv", "year,source,target,count,trials\n"+rows("2020", 4, ",4")+rows("2021", 12, ",12"))},
	} {
		dir, _, _ := split(t, append(args, "--by", "year", "--all-pairs")...)
		for i, year := range []string{"2020", "2021"} {
			most := 0.0
			for _, row := range plainRows(t, filepath.Join(dir, year, "edges.csv")) {
				if most = max(most, cellNumber(t, row["seen"])); row["trials"] != want[i] {
					t.Fatalf("%s: %v, want %s trials", year, row, want[i])
				}
			}
			if most < 3 {
				t.Errorf("%s: no pair was seen more than %g times", year, most)
			}
		}
	}
}

func TestALooseDifferenceSuggestsSharedRates(t *testing.T) {
	for days, want := range map[int]bool{3: true, 20: false} {
		data := tempFile(t, "a.csv", seasonHeader+seasonRows("wet", 1, days, 0, 14)+seasonRows("dry", 3, 20, 0, 14))
		if _, stdout, _ := split(t, data, "--by", "season"); strings.Contains(stdout, "let them share") != want {
			t.Errorf("%d days give\n%s", days, stdout)
		}
	}
}

func TestPartsShareTheRatesOfTheModesThatBothHave(t *testing.T) {
	text := "site,bird,other,date,mode\n"
	for i, part := range []string{"x,a", "x,b", "y,b", "y,c"} {
		site, mode, _ := strings.Cut(part, ",")
		text += strings.ReplaceAll(strings.ReplaceAll(seasonRows(site, i+1, 4, 0, 14), fmt.Sprintf("-%02d-", i+1), "-01-"), "\n", ","+mode+"\n")
	}
	if _, stdout, stderr := split(t, tempFile(t, "a.csv", text), "--by", "site", "--data", "multimodal", "--share-rates"); !strings.Contains(stdout, "share alpha[b] and beta[b],") || strings.Contains(stderr, "starts again") {
		t.Error(stdout, stderr)
	}
}

func TestNamesOfPartsStayTextAndAFailureStopsNoOther(t *testing.T) {
	names := []string{"../up", "differences.csv", "=1+1", "<b>&amp;", "CON"}
	text := seasonHeader + "lone,B1,B1,2024-09-01\n"
	for i, name := range names {
		text += seasonRows(name, i+1, 4, 0, 11)
	}
	data := tempFile(t, "birds.csv", text)
	dir, _, stderr := split(t, data, "--by", "season")
	if !strings.Contains(stderr, "could not be fitted: lone") {
		t.Errorf("the warnings are\n%s", stderr)
	}
	folders := map[string]string{}
	for _, row := range plainRows(t, filepath.Join(dir, "parts.csv")) {
		if folders[row["part"]] = row["folder"]; row["failure"] == "" && readJSON[folder](t, dir, row["folder"], "summary.json").Nodes != 12 {
			t.Errorf("%v has no results", row)
		}
	}
	if got := fmt.Sprint(folders); got != "map['=1+1:_=1+1 ../up:_up <b>&amp;:_b_&amp; CON:_CON differences.csv:differences.csv-2 lone:]" {
		t.Errorf("the folders are %s", got)
	}
	for _, page := range []string{fileFrom(t, "a.html", "report", dir), fileFrom(t, "a.svg", "figure", dir), fileFrom(t, "a.svg", "figure", dir, "--kind", "across")} {
		if strings.Contains(page, "<b>&amp;") || !strings.Contains(page, "&lt;b&gt;&amp;amp;") {
			t.Errorf("a name is not kept as text in %.60q", page)
		}
	}
	if code, _, stderr := edgewiseCLI(t, "fit", data, "--by", "season", "--out", dir); code != 0 {
		t.Errorf("the folder cannot be written again: %s", stderr)
	}
}

func TestPartsKeepTheOrderOfTheFileUnlessTheyAreNumberedOrMixed(t *testing.T) {
	for blocks, want := range map[string]string{
		"before after": "before after", "spring1 autumn1": "spring1 autumn1", "w10 w9": "w9 w10", "2021 2020": "2020 2021", "y x y": "x y", "2024-03-01 2023-11-01": "2023-11-01 2024-03-01",
	} {
		text := seasonHeader
		for i, name := range strings.Fields(blocks) {
			text += seasonRows(name, i+1, 4, 0, 7)
		}
		columns, err := importer.Columns(t.Context(), importer.Options{Files: []string{tempFile(t, "a.csv", text)}})
		if _, values, failure := (analysis.Split{By: "season"}).Values(columns); strings.Join(values, " ") != want {
			t.Errorf("%s gives the parts %q: %v, %v", blocks, values, err, failure)
		}
	}
}

func TestASecondSplitClearsTheFoldersOfTheFirstButNoWork(t *testing.T) {
	s, text := newStudy(t), seasonHeader
	for i, name := range []string{"a", "b", "c", "d", "e", "f"} {
		text += seasonRows(name, i+1, 4, 0, 7)
	}
	s.write("first.csv", text)
	s.runs("fit first.csv --by season --out out")
	s.must(os.CopyFS("out/copy", os.DirFS("out/c")))
	s.write("out/d/notes.txt", "mine")
	p, err := project.Load("out/e/project.edgewise")
	s.must(err)
	p.Runs = append(p.Runs, p.Runs[0])
	s.must(p.Save("out/e/project.edgewise"))

	// Of the first parts, b is now too thin to fit, and f holds an input.
	s.write("second.csv", seasonHeader+seasonRows("a", 1, 4, 0, 7)+"b,B1,B1,2024-09-01\n"+seasonRows("g", 2, 4, 0, 7))
	code, _, stderr := edgewiseCLI(t, "fit", "second.csv", "--by", "season", "--nodes", "out/f/nodes.csv", "--out", "out")
	left := map[string]int{}
	for path := range s.files() {
		if steps := strings.Split(path, "/"); steps[0] == "out" && len(steps) > 1 && !strings.Contains(steps[1], ".") {
			left[steps[1]] += len(steps) - 2
		}
	}
	if got := fmt.Sprint(left); code != 0 || got != "map[a:4 copy:4 d:1 e:4 f:4 g:4]" || strings.Count(stderr, "from an earlier split") != 2 {
		t.Errorf("exit %d, with the files %s: %s", code, got, stderr)
	}
}

func TestSplitsThatCannotBeMadeLeaveNothing(t *testing.T) {
	many := "site,bird,other\n"
	for i := range 101 {
		many += fmt.Sprintf("s%d,B%d,B%d\n", i, i%7, 7+i%5)
	}
	two, sites := tempFile(t, "two.csv", seasonHeader+seasonRows("wet", 1, 3, 0, 5)+seasonRows("dry", 2, 3, 0, 5)), tempFile(t, "many.csv", many)
	for _, c := range []struct {
		code    int
		message string
		args    []string
	}{
		{1, "more than 100 parts", []string{sites, "--by", "site"}},
		{1, "no dates or times", []string{sites, "--period", "7d"}},
		{1, `did you mean "season"`, []string{two, "--by", "seasn"}},
		{1, "only one part", []string{two, "--period", "20w"}},
		{1, "no part could be fitted", []string{two, "--by", "season", "--fix", "alpha=0", "--fix", "beta=0"}},
		{2, "length of time", []string{two, "--period", "soon"}},
		{2, "one of --by and --period", []string{two, "--by", "season", "--period", "7d"}},
		{2, "needs --by", []string{two, "--share-rates"}},
	} {
		dir := filepath.Join(t.TempDir(), "results")
		code, _, stderr := edgewiseCLI(t, slices.Concat([]string{"fit", "--out", dir}, c.args)...)
		if _, err := os.Stat(dir); code != c.code || !strings.Contains(stderr, c.message) || err == nil {
			t.Errorf("%v: exit %d, folder %v: %s", c.args[1:], code, err == nil, stderr)
		}
	}
}

func TestOnePairOfModelsIsChosenForBothWinters(t *testing.T) {
	dir, _, _ := split(t, sharedtest.Path(t, "data/sparrows/flocks.csv"), "--by", "season", "--network", "auto")
	p, err := project.Load(filepath.Join(dir, project.FileName))
	if err != nil {
		t.Fatal(err)
	}
	a, b := p.Parts.All[0], p.Parts.All[1]
	if len(a.Data.Nodes) != 47 || len(b.Data.Nodes) != 27 || a.Result.Network.Name != b.Result.Network.Name || a.Result.Grading.TieAbove != b.Result.Grading.TieAbove || p.Parts.Choice == nil {
		t.Errorf("the winters have %d and %d birds, and the settings %v and %v", len(a.Data.Nodes), len(b.Data.Nodes), a.Result.Settings, b.Result.Settings)
	}
}
