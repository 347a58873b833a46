package analysis

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/host"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/community"
	"gonum.org/v1/gonum/graph/simple"
)

// fitByGroup fits a block model to a study that leaves no tie in doubt. Its nodes take the values in turn.
func fitByGroup(t *testing.T, values ...string) (planted, *result.Result) {
	t.Helper()
	p := world{nodes: 60, degree: 8, within: 4, alpha: rates(0.9), beta: rates(0.001), trials: 10}.plant(1)
	p.Attributes[0].Values = slices.Repeat(values, 60/len(values))
	settings := Defaults()
	settings.Network, settings.Groups = "block", "group"
	res, err := Run(t.Context(), host.Discover(), p.Dataset, settings, nil)
	if err != nil {
		t.Fatal(err)
	}
	return p, res
}

func TestNodesOfUnknownGroupAreKeptApartAndLeftOutOfModularity(t *testing.T) {
	p, res := fitByGroup(t, "a", "(none)", "a", "(none)", "NA", "")
	res, err := AddStatistics(t.Context(), p.Dataset, res, []string{"modularity"}, 20, nil)
	if err != nil {
		t.Fatal(err)
	}
	mu := res.Parameters()[slices.IndexFunc(res.Parameters(), func(q result.Quantity) bool { return q.Name == "mu" })]
	if !slices.Equal(mu.Labels, []string{"((none))", "(none)", "a"}) {
		t.Errorf("the groups are %q", mu.Labels)
	}
	for code, want := range map[string]string{"missing-group": "20 of the 60", "missing-group-statistic": "the other 20"} {
		if !slices.ContainsFunc(res.Warnings, func(w sdk.Warning) bool { return w.Code == code && strings.Contains(w.Message, want) }) {
			t.Errorf("no warning says %q: %v", want, res.Warnings)
		}
	}
	known, groups := simple.NewUndirectedGraph(), make([][]graph.Node, 2)
	for pair := range p.tied {
		if pair[0]%6 < 4 && pair[1]%6 < 4 {
			known.SetEdge(simple.Edge{F: simple.Node(pair[0]), T: simple.Node(pair[1])})
		}
	}
	for _, node := range graph.NodesOf(known.Nodes()) {
		groups[node.ID()%2] = append(groups[node.ID()%2], node)
	}
	if got, want := res.Metrics[len(res.Metrics)-1].Mean, community.Q(known, groups, 1); math.Abs(got-want) > 1e-3 {
		t.Errorf("the modularity is %g, and gonum's among the known nodes %g", got, want)
	}
}

func TestASavedRunThatTookNAForAGroupCanStillBeChecked(t *testing.T) {
	p, res := fitByGroup(t, "A", "NB", "Z", "")
	check := func(ds *dataset.Dataset) *result.Check {
		checked, err := CheckFit(t.Context(), host.Discover(), ds, res, nil)
		if err != nil {
			t.Fatal(err)
		}
		return checked.Trust.Check
	}
	want := check(p.Dataset)
	p.Attributes[0].Values = slices.Repeat([]string{"A", "NA", "Z", ""}, 15)
	for _, q := range res.Parameters() {
		for i, label := range q.Labels {
			q.Labels[i] = strings.ReplaceAll(label, "NB", "NA")
		}
	}
	if got := check(p.Dataset); want == nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the check is %+v, not %+v", got, want)
	}
}

func TestAModeCalledNAIsNoGroup(t *testing.T) {
	res := &result.Result{}
	for index, label := range map[string]string{"mode": "NA", "group": "N/A"} {
		res.Estimates = append(res.Estimates, engine.Estimate{Estimate: sdk.Estimate{Parameter: sdk.Parameter{Index: index, Labels: []string{label}}}})
	}
	if marks := marksAsGroups(res); !slices.Equal(marks, []string{"N/A"}) {
		t.Errorf("the marks are %q", marks)
	}
}
