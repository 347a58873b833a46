package cli

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/export/resultdir"
	"edgewise/app/internal/project"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

func TestNodesHaveIntervalsAndNoAttributeIsDisplaced(t *testing.T) {
	_, observations := simulated(t, "--example sightings")
	seen, list := map[string]float64{}, "node,times_seen,Expected_Degree_Low,expected_degree\n"
	for _, row := range plainRows(t, observations) {
		for _, end := range []string{"source", "target"} {
			if _, listed := seen[row[end]]; !listed {
				list += row[end] + ",a,b,c\n"
			}
			seen[row[end]] += cellNumber(t, row["count"])
		}
	}
	f := fitted(t, observations, "--nodes", tempFile(t, "list.csv", list), "--statistics", "betweenness")
	few := fitted(t, observations, "--statistics", "betweenness", "--samples", "20")
	if warns := func(w sdk.Warning) bool { return w.Code == "few-samples" }; slices.ContainsFunc(f.Warnings, warns) || !slices.ContainsFunc(few.Warnings, warns) {
		t.Errorf("200 networks warn %v, and 20 warn %v", f.Warnings, few.Warnings)
	}
	var top float64
	for _, node := range f.rows(t, "nodes.csv") {
		number := func(column string) float64 { return cellNumber(t, node[column]) }
		if node["times_seen"]+node["Expected_Degree_Low"]+node["input_expected_degree"] != "abc" || number("edgewise_times_seen") != seen[node["node"]] ||
			number("edgewise_expected_degree_low") > number("expected_degree") || number("expected_degree") > number("expected_degree_high") ||
			number("betweenness_low") > number("betweenness") || number("betweenness") > number("betweenness_high") ||
			number("expected_degree_rank_low") > number("expected_degree_rank_high") {
			t.Errorf("a node was seen %g times, and has %v", seen[node["node"]], node)
		}
		top += number("betweenness_top5")
	}
	if math.Abs(top-5) > 1e-6 {
		t.Errorf("the chances of the top five add up to %g", top)
	}
	for name, args := range map[string][]string{"ranked.svg": {"figure", f.dir, "--kind", "ranked"}, "report.html": {"report", f.dir}} {
		if !strings.Contains(fileFrom(t, name, args...), "Nodes ranked by Betweenness") {
			t.Errorf("%s lacks the ranked figure", name)
		}
	}
}

func TestEquallyGoodModelsKeepTheirValuesInAProject(t *testing.T) {
	_, observations := simulated(t, "--size 50 --trials 6 --seed 2")
	f := fitted(t, observations, "--network", "auto", "--data", "independent")
	p, err := project.Load(filepath.Join(f.dir, project.FileName))
	if err != nil {
		t.Fatal(err)
	}
	ranking := p.Result().Trust.Comparison.Ranking
	at := slices.IndexFunc(ranking, func(c result.Candidate) bool { return c.Values["alpha"] > 0 })
	if at < 0 {
		t.Fatalf("no other model predicts a random graph as well: %+v", ranking)
	}
	rival := fitted(t, observations, "--network", ranking[at].Network)
	rival.wantParameters(t, map[string]float64{"alpha": ranking[at].Values["alpha"]}, 0.03)

	ranking[at].Values["alpha"] = 0.001
	var summary strings.Builder
	if err := cmp.Or(p.Save(filepath.Join(f.dir, project.FileName)), resultdir.WriteSummary(&summary, p.Data, p.Result())); err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{summary.String(), fileFrom(t, "report.html", "report", f.dir)} {
		if !strings.Contains(text, "Models that predict about as well give 0.00100 to ") {
			t.Errorf("no disagreement on alpha in %.80q", text)
		}
	}
}
