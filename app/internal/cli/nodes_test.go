package cli

import (
	"math"
	"strings"
	"testing"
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
