package cli

import (
	"cmp"
	"slices"
	"testing"

	"edgewise/app/internal/sharedtest"
	"edgewise/sdk"
)

func TestBirdsThatWereSeenOnceAreNoBridges(t *testing.T) {
	file, flocks := sharedtest.Path(t, "data/birds/flocks.csv"), map[string]int{}
	for _, row := range plainRows(t, file) {
		for bird, cell := range row {
			if cell == "1" {
				flocks[bird]++
			}
		}
	}
	warned := func(f folder) bool {
		return slices.ContainsFunc(f.Warnings, func(w sdk.Warning) bool { return w.Code == "seldom-seen" })
	}
	if !warned(fitted(t, file, "--restarts", "1")) {
		t.Error("yes-or-no ties give no warning")
	}
	if warned(fitted(t, sharedtest.Path(t, "data/reality-mining/wednesdays.csv"), "--restarts", "1")) {
		t.Error("a study with even effort gives the warning")
	}
	graded := fitted(t, file, "--network", "graded", "--data", "strength", "--statistics", "betweenness", "--samples", "100")
	nodes, once := graded.rows(t, "nodes.csv"), 0
	slices.SortFunc(nodes, func(a, b map[string]string) int {
		return cmp.Compare(cellNumber(t, b["betweenness"]), cellNumber(t, a["betweenness"]))
	})
	for rank, node := range nodes {
		if flocks[node["node"]] == 1 {
			if once++; rank < 15 || cellNumber(t, node["betweenness_sd"]) < cellNumber(t, node["betweenness"]) {
				t.Errorf("at rank %d is %v", rank+1, node)
			}
		}
	}
	if once != 20 || warned(graded) {
		t.Errorf("%d birds were seen once, and the warnings are %v", once, graded.Warnings)
	}
}
