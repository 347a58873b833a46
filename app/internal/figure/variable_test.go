package figure

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/figure/palette"
	"edgewise/app/internal/result"
	"edgewise/app/internal/runtest"
	"edgewise/sdk"
)

func TestAttributesAreReadAsNumbersOrCategories(t *testing.T) {
	for _, c := range []struct {
		values, categories string
		numeric            bool
	}{
		{"10,9,9,,10", "9,10", true},
		{"1.5,2.5,1.5,NA", "", true},
		{"Year 10,Year 9,year 8,Year 9", "year 8,Year 9,Year 10", false},
		{"Ann,Bo,Cy", "", false},
		{",,", "", false},
		{"10,9,9,N/A,#N/A,NaN,NULL,.", "9,10", true},
		{"f,m,NA,f,n/a,NA", "f,m", false},
		{"Ann,Bo,NA,NA", "", false},
		{"Na,none,Na", "Na,none", false},
	} {
		v := attribute(dataset.Attribute{Values: strings.Split(c.values, ",")}, false)
		if v.Numeric != c.numeric || strings.Join(v.categories, ",") != c.categories || v.Grouping != (c.categories != "") {
			t.Errorf("%s: got %+v", c.values, v)
		}
	}
}

func TestNodesWithNoValueAreGreyAndExplained(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 6}, 6, 1)
	run.Data.Attributes = []dataset.Attribute{
		{Name: "caste", Values: []string{"NA", "", "a", "a", "not known", "NULL"}},
		{Name: "age", Values: []string{"NA", "1.5", "2", "3", "4", "N/A"}},
	}
	g := NewGraph(run.Data, run.Result)
	k := newLook(g, Style{ColourBy: "attribute:caste", SizeBy: "attribute:age", LabelBy: "caste"})
	for node, unknown := range []bool{true, true, false, false, false, true} {
		if fill, _ := k.paint(node); (fill == k.pal.Unknown) != unknown || (k.name(node) == run.Data.Nodes[node]) != unknown {
			t.Errorf("node %d has the colour %v and the label %q", node, fill, k.name(node))
		}
	}
	if groups, names := k.colour.partition(); !slices.Equal(groups, []int{2, 2, 0, 0, 1, 2}) || strings.Join(names, "|") != "a|not known|(not known)" {
		t.Errorf("the groups are %v, called %q", groups, names)
	}
	if l := k.legend(pen{em: 10}); len(k.colourKey(patch).Entries) != 3 || !slices.Contains(l.Notes, "Drawn smallest: 2 nodes whose age is not known.") {
		t.Errorf("the legend is %+v", l)
	}
}

func TestRareCategoriesAreJoinedAndTheRestLookDistinct(t *testing.T) {
	var values []string
	for i := range 200 {
		values = append(values, "kind "+strconv.Itoa(i%40))
	}
	v := attribute(dataset.Attribute{Values: values}, false)
	if len(v.categories) != palette.MostCategories || v.categories[len(v.categories)-1] != "26 others" || slices.Contains(v.classes, -1) {
		t.Errorf("got %q", v.categories)
	}
	for _, theme := range []Theme{Light, Dark, Greyscale} {
		looks := map[[2]any]bool{}
		for k := range palette.MostCategories {
			colour, shape := theme.Palette().Category(k)
			looks[[2]any{colour, shape}] = true
		}
		if len(looks) != palette.MostCategories {
			t.Errorf("%q has %d looks", theme, len(looks))
		}
	}
}

func TestInferredCommunitiesColourAndGroupByDefault(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 300}, 600, 1)
	if v := NewGraph(run.Data, run.Result).colouring(Style{}); v == nil || v.Key != "attribute:team" {
		t.Errorf("without communities it colours by %+v", v)
	}
	run.Result.NodeStatistics = append(run.Result.NodeStatistics,
		result.PerNode(sdk.Parameter{Name: result.Community}, slices.Repeat([]float64{1, 2, 3}, 100), nil))
	g := NewGraph(run.Data, run.Result)
	for _, v := range []*Variable{g.colouring(Style{}), g.grouping(Style{})} {
		if v == nil || v.Key != result.Community || !slices.Equal(v.categories, []string{"1", "2", "3"}) {
			t.Errorf("got %+v", v)
		}
	}
	if v := g.colouring(Style{ColourBy: None}); v != nil {
		t.Errorf("asked for none, it colours by %s", v.Key)
	}
}
