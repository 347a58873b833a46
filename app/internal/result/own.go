package result

import (
	"math"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/sdk"
)

// Own holds the values that a result has for each node itself.
type Own struct {
	// Values are the result's node values. Those of the data model are undefined for
	// a survey's non-respondents, where the fit holds only the population's.
	Values []Quantity
	// Silent marks those non-respondents. It is nil if no value was left out.
	Silent []bool
}

// OwnValues returns the nodes' own values, and leaves the result as it is.
func OwnValues(ds *dataset.Dataset, res *Result) Own {
	ofData := func(q Quantity) bool { return q.Model == sdk.DataModel }
	values := res.NodeValues()
	if !ds.Data.Reported || !slices.ContainsFunc(values, ofData) {
		return Own{Values: values}
	}
	own := Own{values, ds.Silent()}
	if !slices.Contains(own.Silent, true) {
		return Own{Values: values}
	}
	for i, q := range own.Values {
		if !ofData(q) {
			continue
		}
		own.Values[i].Values = slices.Clone(q.Values)
		for node, silent := range own.Silent {
			if silent {
				own.Values[i].Values[node] = math.NaN()
			}
		}
	}
	return own
}
