package figure

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/figure/palette"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
)

// Variable is something known of each node, which size, colour or grouping can follow.
type Variable struct {
	// Key is the name of a node value, "attribute:" and the name of an
	// attribute, or "side".
	Key   string
	Title string
	// Numeric says that it can set sizes, and Grouping that it falls into categories.
	Numeric, Grouping bool

	// values holds NaN, and classes -1, where nothing is known.
	values     []float64
	classes    []int
	categories []string
}

// The keys that do not come from a model.
const (
	AttributePrefix = "attribute:"
	sideKey         = "side"
	degreeKey       = "expected_degree"
)

// Variables lists the run's node values, and then the attributes that are
// numbers or that sort the nodes into groups.
func (g *Graph) Variables() []*Variable { return g.variables }

// LabelChoices lists the attributes that [Style.LabelBy] can name.
func (g *Graph) LabelChoices() []string {
	names := make([]string, len(g.Data.Attributes))
	for i, a := range g.Data.Attributes {
		names[i] = a.Name
	}
	return names
}

func (g *Graph) findVariables() []*Variable {
	var all []*Variable
	if g.Result == nil {
		all = append(all, &Variable{Key: degreeKey, Title: "Partners seen", Numeric: true, values: g.degree})
	} else {
		for _, q := range result.OwnValues(g.Data, g.Result).Values {
			v := &Variable{Key: q.Name, Title: wording.Heading(q.Parameter), Numeric: true, values: q.Values}
			if q.Name == degreeKey && g.Result.Network.Graded { // The picture may cut at another strength.
				v.Title += " (pairs " + wording.StrongerThan(g.Result) + ")"
			}
			if q.IsLabel() {
				v.Title, v.Numeric = cmp.Or(q.Title, "Community"), false
				v.classify(numerals(q.Values))
			}
			if len(q.Values) == len(g.degree) {
				all = append(all, v)
			}
		}
	}
	if d := g.Data.Data; d.TwoMode() {
		sides := g.Sides()
		v := &Variable{Key: sideKey, Title: "Side", Grouping: true, classes: make([]int, d.Nodes), categories: sides[:]}
		for i := d.FirstSide; i < d.Nodes; i++ {
			v.classes[i] = 1
		}
		all = append(all, v)
	}
	for _, a := range g.Data.Attributes {
		if v := attribute(a, g.Result != nil && g.Result.Settings.Groups == a.Name); v.Numeric || v.Grouping {
			all = append(all, v)
		}
	}
	return all
}

var plainSides = [2]string{"Rows", "Columns"}

// Sides names the two sides of a two-mode network.
func (g *Graph) Sides() [2]string {
	sides := g.Data.Sides
	for i, plain := range plainSides {
		if sides[i] == "" || strings.EqualFold(sides[i], plain) {
			sides[i] = plain
		}
	}
	return sides
}

func numerals(values []float64) []string {
	texts := make([]string, len(values))
	for i, v := range values {
		if !math.IsNaN(v) {
			texts[i] = prose.Numeral(v)
		}
	}
	return texts
}

// attribute reads a column as numbers if all its known values are, and as categories
// if its values repeat and are words or a few whole numbers, such as school years.
func attribute(a dataset.Attribute, groups bool) *Variable {
	a = a.Known()
	v := &Variable{Key: AttributePrefix + a.Name, Title: a.Name, Numeric: true, values: make([]float64, len(a.Values))}
	distinct, known, whole := map[string]bool{}, 0, true
	for i, text := range a.Values {
		v.values[i] = math.NaN()
		if text == "" {
			continue
		}
		distinct[text] = true
		known++
		if x, err := strconv.ParseFloat(text, 64); err == nil && Finite(x) {
			v.values[i], whole = x, whole && x == math.Trunc(x)
		} else {
			v.Numeric = false
		}
	}
	v.Numeric = v.Numeric && slices.ContainsFunc(v.values, Finite)
	if groups || (len(distinct) < known && (!v.Numeric || whole && len(distinct) <= 12)) {
		v.classify(a.Values)
	}
	return v
}

// classify keeps the commonest values as categories, in natural order, and
// joins any more than colours can tell apart.
func (v *Variable) classify(texts []string) {
	counts := map[string]int{}
	for _, text := range texts {
		if counts[text]++; counts[text] == 1 && text != "" {
			v.categories = append(v.categories, text)
		}
	}
	others := 0
	if len(v.categories) > palette.MostCategories {
		slices.SortStableFunc(v.categories, func(a, b string) int { return counts[b] - counts[a] })
		others = len(v.categories) - palette.MostCategories + 1
		v.categories = v.categories[:palette.MostCategories-1]
	}
	slices.SortFunc(v.categories, func(a, b string) int {
		return cmp.Or(prose.Compare(strings.ToLower(a), strings.ToLower(b)), strings.Compare(a, b))
	})
	v.Grouping, v.classes = true, make([]int, len(texts))
	for i, text := range texts {
		if v.classes[i] = slices.Index(v.categories, text); v.classes[i] < 0 && text != "" {
			v.classes[i] = len(v.categories)
		}
	}
	if others > 0 {
		v.categories = append(v.categories, strconv.Itoa(others)+" others")
	}
}

// unknown names the nodes that have no value, and none of the categories.
func (v *Variable) unknown() string {
	name := "not known"
	for slices.ContainsFunc(v.categories, func(c string) bool { return strings.EqualFold(c, name) }) {
		name = "(" + name + ")"
	}
	return name
}

// partition gives every node a group, with a last one for those that have none.
func (v *Variable) partition() (groups []int, names []string) {
	groups, names = slices.Clone(v.classes), v.categories
	for i, k := range groups {
		if k < 0 {
			groups[i] = len(v.categories)
		}
	}
	if slices.Contains(v.classes, -1) {
		names = append(slices.Clip(names), v.unknown())
	}
	return groups, names
}

// Finite reports whether a value can be drawn.
func Finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
