package figure

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/figure/figuretest"
	"edgewise/app/internal/figure/palette"
	"edgewise/app/internal/result"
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
	} {
		v := attribute(dataset.Attribute{Values: strings.Split(c.values, ",")}, false)
		if v.Numeric != c.numeric || strings.Join(v.categories, ",") != c.categories || v.Grouping != (c.categories != "") {
			t.Errorf("%s: got %+v", c.values, v)
		}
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
	run := figuretest.Random(sdk.Shape{Nodes: 300}, 600, 1)
	if v := NewGraph(run.Data, run.Result).colouring(Style{}); v == nil || v.Key != "attribute:team" {
		t.Errorf("without communities it colours by %+v", v)
	}
	run.Result.NodeValues = append(run.Result.NodeValues,
		result.Quantity{Parameter: sdk.Parameter{Name: result.Community}, Values: slices.Repeat([]float64{1, 2, 3}, 100)})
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
