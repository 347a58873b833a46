package figure

import (
	"strconv"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/runtest"
	"edgewise/sdk"
)

func TestNodesAreGroupedByWordsBeforeNumbers(t *testing.T) {
	ds := runtest.Random(sdk.Shape{Nodes: 30}, 40, 1).Data
	place, sex := dataset.Attribute{Name: "place"}, dataset.Attribute{Name: "sex"}
	for i := range ds.Nodes {
		place.Values, sex.Values = append(place.Values, strconv.Itoa(i%5)), append(sex.Values, []string{"f", "m"}[i%2])
	}
	for want, attributes := range map[string][]dataset.Attribute{"sex": {place, sex}, "place": {place}} {
		ds.Attributes = attributes
		if v := NewGraph(ds, nil).grouping(Style{}); v == nil || v.Title != want {
			t.Errorf("got %+v, want %s", v, want)
		}
	}
}
