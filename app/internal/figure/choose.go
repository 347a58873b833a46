package figure

import (
	"cmp"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// Variable returns the variable with a key, or nil.
func (g *Graph) Variable(key string) *Variable {
	if at := slices.IndexFunc(g.variables, func(v *Variable) bool { return v.Key == key }); at >= 0 {
		return g.variables[at]
	}
	return nil
}

// grouping returns what the style groups nodes by. Left to itself it takes
// inferred communities, the run's known groups, or an attribute with a few values:
// words before numbers, which are often only serial numbers.
func (g *Graph) grouping(style Style) *Variable {
	if style.GroupBy == None {
		return nil
	}
	if v := g.Variable(style.GroupBy); v != nil && v.Grouping {
		return v
	}
	if v := g.Variable(style.ColourBy); v != nil && v.Grouping && v.Key != sideKey {
		return v
	}
	if v := g.modelGroups(); v != nil {
		return v
	}
	var numbered *Variable
	for _, v := range g.variables {
		few := len(v.categories) >= 2 && len(v.categories) <= min(12, len(v.classes)/3)
		if few && v.Key != sideKey && v.Key != result.Module && v.Key != AttributePrefix+"responded" && !slices.Equal(v.classes, g.sideClasses()) {
			if !v.Numeric {
				return v
			}
			numbered = cmp.Or(numbered, v)
		}
	}
	return numbered
}

func (g *Graph) sideClasses() []int {
	if v := g.Variable(sideKey); v != nil {
		return v.classes
	}
	return nil
}

func (g *Graph) modelGroups() *Variable {
	if v := g.Variable(result.Community); v != nil || g.Result == nil {
		return v
	}
	return g.Variable(AttributePrefix + g.Result.Settings.Groups)
}

// colouring returns what the style colours nodes by. Left to itself it takes the
// model's groups, the two sides, what the data model derives for each node, or
// any other grouping.
func (g *Graph) colouring(style Style) *Variable {
	if style.ColourBy == None {
		return nil
	}
	for _, v := range []*Variable{g.Variable(style.ColourBy), g.Variable(style.GroupBy), g.modelGroups(), g.Variable(sideKey)} {
		if v != nil {
			return v
		}
	}
	if g.Result != nil {
		for _, q := range g.Result.NodeValues() {
			if q.Model == sdk.DataModel && q.Derived {
				return g.Variable(q.Name)
			}
		}
	}
	return g.grouping(Style{})
}

// sizing returns what the style sizes nodes by: the expected degree unless told.
func (g *Graph) sizing(style Style) *Variable {
	if v := g.Variable(style.SizeBy); style.SizeBy == None || v != nil && v.Numeric {
		return v
	}
	return g.Variable(degreeKey)
}

// namer returns the function that gives a node's label.
func (g *Graph) namer(style Style) func(node int) string {
	var texts []string
	if at := slices.Index(g.LabelChoices(), style.LabelBy); at >= 0 {
		texts = g.Data.Attributes[at].Values
	}
	return func(node int) string {
		if texts != nil && !dataset.Missing(texts[node]) {
			return texts[node]
		}
		return g.Data.Nodes[node]
	}
}
