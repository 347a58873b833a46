package dataset

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"edgewise/sdk"
)

// PairColumn holds a value for pairs of nodes, whether or not they were seen.
type PairColumn struct {
	Name string
	// Pairs is ordered as [sdk.Data.Pairs] are. A pair that it does not list has 0, and
	// one whose value is missing, or is a text, has NaN.
	Pairs []sdk.PairValue
	// Texts holds the text of each of Pairs that has one. It is nil in a column without any.
	Texts []string
}

// Text returns the text of the column's pair i, or "" if it has a number or no value.
func (c *PairColumn) Text(i int) string {
	if c.Texts == nil {
		return ""
	}
	return c.Texts[i]
}

// ComparePairs orders pairs by source and then by target.
func ComparePairs(a, b sdk.PairValue) int {
	return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Target, b.Target))
}

// Validate reports a column that does not belong to a network of this shape.
func (c *PairColumn) Validate(shape sdk.Shape) error {
	if c.Texts != nil && len(c.Texts) != len(c.Pairs) {
		return fmt.Errorf("the column %.40q does not have a text for each pair", c.Name)
	}
	return (&sdk.Covariate{Name: fmt.Sprintf("%.40q", c.Name), Form: sdk.OfPair, Pairs: c.Pairs}).Validate(shape)
}

// WithPairColumns returns a dataset that has these columns too, at the end of its own. One whose
// name is taken gets a number, since earlier runs may have used the column of that name.
func (ds *Dataset) WithPairColumns(columns ...PairColumn) *Dataset {
	all := slices.Clone(ds.PairColumns)
	for _, c := range columns {
		name := c.Name
		for n := 2; slices.ContainsFunc(all, func(other PairColumn) bool { return other.Name == c.Name }); n++ {
			c.Name = name + " " + strconv.Itoa(n)
		}
		all = append(all, c)
	}
	return &Dataset{Name: ds.Name, Nodes: ds.Nodes, Attributes: ds.Attributes, PairColumns: all, Data: ds.Data, Sides: ds.Sides, WhyUnbounded: ds.WhyUnbounded}
}
