package analysis

import (
	"fmt"
	"math"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

// CheckAttribute reports why there is no assortativity by a column, without a run.
func CheckAttribute(ds *dataset.Dataset, column string) error {
	_, _, err := readAttribute(ds, column)
	return err
}

// findNodeColumn reads the column of the node list that has a name.
func findNodeColumn(ds *dataset.Dataset, name string) (*column, error) {
	var names []string
	for _, a := range ds.Attributes {
		names = append(names, a.Name)
	}
	switch at := findName(names, name); {
	case names == nil:
		return nil, fmt.Errorf("there is no column %q; add a node list that has it", name)
	case at < 0:
		return nil, fmt.Errorf("the node list has no column %q%s", name, offerNames(names, name))
	default:
		c := nodeColumn(ds, ds.Attributes[at])
		if c.stray >= 0 {
			return nil, fmt.Errorf("%s; write a number there, or NA if it is not known", c.strayText())
		}
		return c, nil
	}
}

// readAttribute takes numbers for groups too if there are few, and each is mostly shared.
func readAttribute(ds *dataset.Dataset, name string) (a engine.Attribute, warnings []sdk.Warning, err error) {
	c, err := findNodeColumn(ds, name)
	if err != nil {
		return a, nil, fmt.Errorf("no assortativity can be given: %w", err)
	}
	values, first, have := len(c.counts(c.values)), ds.Data.FirstSide, len(known(c.values))
	why := ""
	switch {
	case values < 2:
		why = "it has fewer than two different values"
	case !c.numeric() && values == have:
		why = "no two nodes have the same value"
	case first > 0 && min(len(known(c.values[:first])), len(known(c.values[first:]))) == 0:
		why = "it has values for one side only, and every pair joins the two sides"
	}
	if why != "" {
		return a, nil, fmt.Errorf("there is no assortativity by the column %q, because %s; choose another", c.name, why)
	}
	if warnings = c.warnings(sdk.Same, 0); have < len(c.values) {
		warnings = append(warnings, sdk.Warning{Code: "missing-group-statistic", Message: fmt.Sprintf("The statistics by %q leave out %s with no value, such as %s, and their pairs.",
			c.name, prose.Of(len(c.values)-have, "node"), c.holder(slices.IndexFunc(c.values, math.IsNaN)))})
	}
	return engine.Attribute{Name: c.name, Values: c.values, Numeric: c.numeric(), Groups: !c.numeric() || values <= min(MaxLevels, have/3)}, warnings, nil
}

// readAttributes parts the names of [result.ByAttribute] from the others, and gives the result any warnings about their columns.
func readAttributes(ds *dataset.Dataset, res *result.Result, names []string) (others []string, attributes []engine.Attribute, err error) {
	for _, name := range names {
		column, ok := result.AttributeOf(name)
		if !ok {
			others = append(others, name)
			continue
		}
		a, warnings, err := readAttribute(ds, column)
		if err != nil {
			return nil, nil, err
		}
		for _, w := range warnings {
			warnOnce(res, w)
		}
		attributes = append(attributes, a)
	}
	return others, attributes, nil
}

// SameColumns reports whether two readings of the same nodes agree in the columns
// that a run's groups, options, traits and assortativities have read.
func SameColumns(a, b *dataset.Dataset, res *result.Result) bool {
	columns := []string{res.Settings.Groups}
	for _, t := range res.Traits {
		columns = append(columns, t.Column)
	}
	for _, m := range res.Metrics {
		if column, ok := result.AttributeOf(m.Name); ok {
			columns = append(columns, column)
		}
	}
	for _, o := range slices.Concat(res.Network.Options, res.Data.Options) {
		if o.Type == sdk.ColumnOption {
			columns = append(columns, res.Settings.Options[o.Name])
		}
	}
	return !slices.ContainsFunc(columns, func(column string) bool {
		before, _ := attribute(a, column) // A column that is not there has no values.
		after, _ := attribute(b, column)
		return !slices.Equal(before, after)
	})
}

// NumericColumns names the columns of the node list that an [sdk.ColumnOption] can take.
func NumericColumns(ds *dataset.Dataset) (names []string) {
	for _, a := range ds.Attributes {
		if c := nodeColumn(ds, a); c.numeric() && len(known(c.values)) > 0 {
			names = append(names, a.Name)
		}
	}
	return names
}

// readColumns returns those that the models' options name.
func (s *study) readColumns(pair Pair) (map[string][]float64, error) {
	columns := map[string][]float64{}
	for _, o := range slices.Concat(pair.Network.Options, pair.Data.Options) {
		if name := s.settings.Options[o.Name]; o.Type == sdk.ColumnOption && name != "" {
			c, err := findNodeColumn(s.ds, name)
			if err == nil && !c.numeric() {
				err = fmt.Errorf("the column %q holds words; choose one of numbers", c.name)
			}
			if err != nil {
				return nil, fmt.Errorf("the option %s: %w", o.Name, err)
			}
			columns[o.Name], s.warnings = c.values, append(s.warnings, c.warnings(sdk.Sum, 0)...)
		}
	}
	return columns, nil
}
