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
