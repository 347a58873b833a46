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

	"edgewise/app/internal/result"
	"edgewise/app/internal/sharedtest"
	"edgewise/sdk"
)

// The Messel web is the truth. Three kinds of evidence are planted on it, twice each, and one of them sees no direction.
func TestCannibalsAndCoOccurrenceOnTheMesselWeb(t *testing.T) {
	text, err := os.ReadFile(sharedtest.Path(t, "data/messel/links.txt"))
	if err != nil {
		t.Fatal(err)
	}
	const taxa = 700
	links, names, rng := map[[2]string]bool{}, map[string]bool{}, rand.New(rand.NewPCG(1, 1))
	for _, line := range strings.Fields(string(text)) {
		a, b, _ := strings.Cut(line, "-")
		links[[2]string{a, b}], names[a], names[b] = true, true, true
	}
	rates, nodes := map[string][2]float64{"gut": {0.0005, 0.3}, "size": {0.005, 0.5}, "met": {0.02, 0.7}}, slices.Sorted(maps.Keys(names))
	var rows strings.Builder
	for i := range taxa * taxa {
		a, b := nodes[i/taxa], nodes[i%taxa]
		for _, mode := range []string{"gut", "met", "size", "gut", "met", "size"} {
			rate := rates[mode][0]
			if links[[2]string{a, b}] || mode == "met" && links[[2]string{b, a}] {
				rate = rates[mode][1]
			}
			if (mode != "met" || a <= b) && rng.Float64() < rate {
				fmt.Fprintln(&rows, a+","+b+","+mode)
			}
		}
	}
	f := fitted(t, tempFile(t, "web.csv", "source,target,mode\n"+rows.String()), "--trials", "2", "--self-pairs", "--undirected-mode", "met", "--data", "multimodal", "--restarts", "2")
	for mode, rate := range rates {
		f.wantParameters(t, map[string]float64{"alpha[" + mode + "]": rate[1]}, 0.04)
		f.wantParameters(t, map[string]float64{"beta[" + mode + "]": rate[0]}, 0.15)
	}
	found, wrong := 0, 0
	for _, row := range f.rows(t, "edges.csv") {
		q := cellNumber(t, row["probability"])
		if row["source"] == row["target"] && q > 0.5 {
			if found++; !links[[2]string{row["source"], row["source"]}] {
				wrong++
			}
		}
		if cellNumber(t, row["probability_either"]) < q-1e-8 {
			t.Fatalf("a tie in either direction is less likely than one in this: %v", row)
		}
	}
	ties := f.Metrics["edges"].Mean
	if t.Logf("%.0f ties; %d cannibals, of which %d are wrong; %v", ties, found, wrong, f.Parameters); found-wrong < 20 || wrong > 3 || math.Abs(ties/float64(len(links))-1) > 0.03 {
		t.Errorf("there are %d ties and 30 cannibals", len(links))
	}
}

func TestSelfPairsAreSimulatedFittedAndExported(t *testing.T) {
	study := filepath.Join(t.TempDir(), "study")
	if code, _, stderr := edgewiseCLI(t, "simulate", "--out", study, "--size", "150", "--trials", "8", "--self-pairs", "--network", "poisson", "--fix", "omega=0.4", "--fix", "alpha=0.8", "--fix", "beta=0.01"); code != 0 {
		t.Fatal(stderr)
	}
	degrees, loops := map[string]float64{}, 0.0
	for _, row := range plainRows(t, filepath.Join(study, "truth.csv")) {
		degrees[row["source"]]++
		if degrees[row["target"]]++; row["source"] == row["target"] {
			loops++
		}
	}
	// With half the mean, the odds of a loop are 0.2.
	if math.Abs(loops-150/6) > 3*math.Sqrt(150.0/6*5/6) {
		t.Errorf("%g of 150 nodes have loops", loops)
	}
	f := fitted(t, study, "--network", "poisson", "--restarts", "1")
	for _, row := range f.rows(t, "nodes.csv") {
		if got := cellNumber(t, row["expected_degree"]); math.Abs(got-degrees[row["node"]]) > 0.9 {
			t.Errorf("node %s has the degree %g, want %g", row["node"], got, degrees[row["node"]])
		}
	}
	network := filepath.Join(t.TempDir(), "web.csv")
	if code, _, stderr := edgewiseCLI(t, "export", f.dir, "--what", "most-probable", "--out", network); code != 0 {
		t.Fatal(stderr)
	}
	if got := slices.DeleteFunc(plainRows(t, network), func(row map[string]string) bool { return row["source"] != row["target"] }); float64(len(got)) != loops {
		t.Errorf("%d loops were exported, want %g", len(got), loops)
	}
	if code, _, stderr := edgewiseCLI(t, "fit", study, "--out", filepath.Join(t.TempDir(), "out"), "--network", "regression"); code != 1 || !strings.Contains(stderr, "pair with itself") {
		t.Errorf("a model that does not declare self-pairs: exit %d, %s", code, stderr)
	}
}

func TestDirectionThatNoModeSeesIsNotClaimed(t *testing.T) {
	study := filepath.Join(t.TempDir(), "study")
	if code, _, stderr := edgewiseCLI(t, "simulate", "--out", study, "--size", "40", "--data", "multimodal", "--modes", "a,b", "--undirected-mode", "a", "--undirected-mode", "b"); code != 0 {
		t.Fatal(stderr)
	}
	f := fitted(t, study, "--data", "multimodal", "--restarts", "2")
	if !slices.ContainsFunc(f.Warnings, func(w sdk.Warning) bool { return w.Code == "no-direction" }) {
		t.Errorf("the warnings are %v", f.Warnings)
	}
	for _, row := range f.rows(t, "edges.csv") {
		if cellNumber(t, row["probability"]) > 0.6 {
			t.Fatalf("a direction is claimed: %v", row)
		}
	}
}

// Half of a web's ties end between two seasons, and as many form. Most of the evidence sees no direction.
func TestTiesThatLastAreCountedWhereAModeSeesNoDirection(t *testing.T) {
	const n = 100
	rng, rows := rand.New(rand.NewPCG(1, 1)), []string{"source,target,mode,season,day"}
	var tied [2][n][n]bool
	for i := range n * n {
		u := rng.Float64()
		tied[0][i/n][i%n], tied[1][i/n][i%n] = u < 0.06, u > 0.03 && u < 0.09
	}
	for day := range 6 {
		for i := range n * n {
			web, a, b := &tied[day/3], i/n, i%n
			if rng.Float64() < map[bool]float64{true: 0.2, false: 0.002}[web[a][b]] {
				rows = append(rows, fmt.Sprintf("s%d,s%d,gut,season %d,%d", a, b, day/3, day))
			}
			if a <= b && rng.Float64() < map[bool]float64{true: 0.7, false: 0.05}[web[a][b] || web[b][a]] {
				rows = append(rows, fmt.Sprintf("s%d,s%d,met,season %d,%d", a, b, day/3, day))
			}
		}
	}
	kept := func(rows []string, args ...string) float64 {
		dir, _, _ := split(t, append(args, tempFile(t, "web.csv", strings.Join(rows, "\n")), "--by", "season", "--directed", "--self-pairs", "--restarts", "1", "--priors", "flat")...)
		return cellNumber(t, plainRows(t, filepath.Join(dir, "similarity.csv"))[0]["kept"])
	}
	got := kept(rows, "--undirected-mode", "met", "--data", "multimodal", "--fix", "alpha[gut]=0.2", "--fix", "beta[gut]=0.002")
	want := kept(slices.DeleteFunc(rows, func(row string) bool { return strings.Contains(row, "met") }), "--fix", "alpha=0.2", "--fix", "beta=0.002")
	if math.Abs(got/want-1) > 0.05 {
		t.Errorf("%.0f ties are said to be kept, and %.0f by the evidence that sees direction", got, want)
	}
}

func TestTheCannibalsAreCheckedAndAdvisedByWhatSeesDirection(t *testing.T) {
	study := filepath.Join(t.TempDir(), "study")
	if code, _, stderr := edgewiseCLI(t, "simulate", "--out", study, "--example", "cannibals"); code != 0 {
		t.Fatal(stderr)
	}
	seen, returned := map[[2]string]bool{}, 0.0
	for _, row := range plainRows(t, filepath.Join(study, "observations.csv")) {
		if row["mode"] != "co-occurrence" && row["source"] != row["target"] {
			seen[[2]string{row["source"], row["target"]}] = true
		}
	}
	for pair := range seen {
		if seen[[2]string{pair[1], pair[0]}] {
			returned += 1 / float64(len(seen))
		}
	}
	dir, _, _ := split(t, study, "--restarts", "1")
	features := readJSON[struct {
		Check result.Check `json:"fit"`
	}](t, dir, "summary.json").Check.Features
	if f := features[len(features)-1]; f.Name != result.Reciprocity || math.Abs(f.Bins[0].Observed-returned) > 1e-9 {
		t.Errorf("%.3f of the pairs were seen both ways, and the check has %v", returned, f)
	}
	if code, _, stderr := edgewiseCLI(t, "fit", study, "--out", filepath.Join(t.TempDir(), "out"), "--network", "dc-block"); code == 0 || !strings.Contains(stderr, "--groups") {
		t.Errorf("a block model without groups: exit %d, %s", code, stderr)
	}
}

func TestExportedMeasurementsAreReadBackFromTheirZip(t *testing.T) {
	data := tempFile(t, "web.csv", "source,target,mode\na,b,gut\nc,c,gut\nb,a,met\nb,c,met\n")
	distances, nodes := tempFile(t, "km.csv", "source,target,km\na,b,2\nb,c,3\n"), tempFile(t, "list.csv", "node,mass\na,1\nb,2\nc,3\nd,4\n")
	dir, _, _ := split(t, data, "--nodes", nodes, "--pairs", distances, "--trials", "3", "--self-pairs", "--undirected-mode", "met", "--restarts", "1")
	archive, plain := filepath.Join(t.TempDir(), "data.zip"), []string{filepath.Join(t.TempDir(), "first"), filepath.Join(t.TempDir(), "again")}
	for _, args := range [][]string{
		{"convert", data, "--nodes", nodes, "--pairs", distances, "--trials", "3", "--self-pairs", "--undirected-mode", "met", "--out", plain[0]},
		{"export", dir, "--what", "data", "--out", archive}, {"convert", archive, "--out", plain[1]},
	} {
		if code, _, stderr := edgewiseCLI(t, args...); code != 0 {
			t.Fatal(stderr)
		}
	}
	sameResults(t, plain[0], plain[1], "observations.csv", "nodes.csv", "pair-values.csv", "design.json")
}
