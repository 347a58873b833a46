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
	// Unusable says why the column has no pairs, as when its file gives two values for one, with the place and the remedy.
	Unusable string
	// OfRun marks the network of another project's run, which no option of the import names.
	OfRun bool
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

// BothWays returns the column with each pair in its other order too. It reports
// false if the column has no pairs, or has one in both orders already.
func (c *PairColumn) BothWays() (PairColumn, bool) {
	pairs, order := slices.Clone(c.Pairs), make([]int, 2*len(c.Pairs))
	for _, p := range c.Pairs {
		p.Source, p.Target = p.Target, p.Source
		if _, found := slices.BinarySearchFunc(c.Pairs, p, ComparePairs); found {
			return PairColumn{}, false
		}
		pairs = append(pairs, p)
	}
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return ComparePairs(pairs[i], pairs[j]) })
	both := PairColumn{Name: c.Name + " both ways"}
	for _, i := range order {
		if both.Pairs = append(both.Pairs, pairs[i]); c.Texts != nil {
			both.Texts = append(both.Texts, c.Texts[i%len(c.Pairs)])
		}
	}
	return both, len(pairs) > 0
}

// Validate reports a column that does not belong to a network of this shape.
func (c *PairColumn) Validate(shape sdk.Shape) error {
	if c.Texts != nil && len(c.Texts) != len(c.Pairs) {
		return fmt.Errorf("the column %.40q does not have a text for each pair", c.Name)
	}
	return (&sdk.Covariate{Name: fmt.Sprintf("%.40q", c.Name), Form: sdk.OfPair, Pairs: c.Pairs}).Validate(shape)
}

// WithPairColumns returns a dataset that has these columns too, at the end of its own. One whose
// name is taken gets a number, since earlier runs may have used the column of that name. An unusable column gives way.
func (ds *Dataset) WithPairColumns(columns ...PairColumn) *Dataset {
	all := slices.DeleteFunc(slices.Clone(ds.PairColumns), func(old PairColumn) bool {
		return old.Unusable != "" && slices.ContainsFunc(columns, func(c PairColumn) bool { return c.Name == old.Name })
	})
	for _, c := range columns {
		name := c.Name
		for n := 2; slices.ContainsFunc(all, func(other PairColumn) bool { return other.Name == c.Name }); n++ {
			c.Name = name + " " + strconv.Itoa(n)
		}
		all = append(all, c)
	}
	return &Dataset{Name: ds.Name, Nodes: ds.Nodes, Attributes: ds.Attributes, PairColumns: all, Data: ds.Data, Sides: ds.Sides, WhyUnbounded: ds.WhyUnbounded, Edits: ds.Edits}
}
