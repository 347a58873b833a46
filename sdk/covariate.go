package sdk

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Covariate is a number for each pair, seen or not, that may bear on its tie.
type Covariate struct {
	// Name is its key in result files, such as "same(sex)".
	Name string
	Form Form
	// Nodes holds each node's value, or NaN, unless the form is [OfPair].
	Nodes []float64
	// Pairs holds the values of an [OfPair] covariate, ordered by source and then by
	// target, as [Data.Pairs] are. Any other pair has 0.
	Pairs []PairValue
	// Unknown is the number of a pair whose own value, or that of either node, is NaN.
	Unknown float64
}

// PairValue is a pair with a number, or with NaN.
type PairValue struct {
	Source, Target int32
	Value          float64
}

// Form is how a [Covariate] makes a pair's number.
type Form string

// The forms. OfSource and OfTarget need a directed or a two-mode network.
const (
	// Same is 1 if the two nodes have the same value, and otherwise 0.
	Same Form = "same"
	// Difference is the absolute difference of their values.
	Difference Form = "difference"
	Sum        Form = "sum"
	OfSource   Form = "source"
	OfTarget   Form = "target"
	OfPair     Form = "pair"
)

// At returns the number of a pair, for which [Shape.Has] must hold.
func (c *Covariate) At(source, target int) (x float64) {
	switch c.Form {
	case Same:
		if x = c.Nodes[source] - c.Nodes[target]; x == 0 {
			x = 1
		} else if !math.IsNaN(x) {
			x = 0
		}
	case Difference:
		x = math.Abs(c.Nodes[source] - c.Nodes[target])
	case Sum:
		x = c.Nodes[source] + c.Nodes[target]
	case OfSource:
		x = c.Nodes[source]
	case OfTarget:
		x = c.Nodes[target]
	default:
		if i, listed := slices.BinarySearchFunc(c.Pairs, PairValue{Source: int32(source), Target: int32(target)}, byPair); listed {
			x = c.Pairs[i].Value
		}
	}
	if math.IsNaN(x) {
		return c.Unknown
	}
	return x
}

func byPair(a, b PairValue) int {
	return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Target, b.Target))
}

// Validate reports a covariate that does not belong to a network of this shape.
func (c *Covariate) Validate(shape Shape) error {
	infinite := func(x float64) bool { return math.IsInf(x, 0) }
	var fault string
	switch {
	case !slices.Contains([]Form{Same, Difference, Sum, OfSource, OfTarget, OfPair}, c.Form):
		fault = "has an unknown form"
	case c.Form == OfPair && len(c.Nodes) > 0, c.Form != OfPair && (len(c.Nodes) != shape.Nodes || len(c.Pairs) > 0):
		fault = "needs either a value for each node or a list of pairs, as its form says"
	case (c.Form == OfSource || c.Form == OfTarget) && !shape.Directed && !shape.TwoMode():
		fault = "needs a directed or a two-mode network"
	case !Real.contains(c.Unknown) || slices.ContainsFunc(c.Nodes, infinite):
		fault = "has a value that is not finite"
	}
	for i, p := range c.Pairs {
		if !shape.Has(int(p.Source), int(p.Target)) || i > 0 && byPair(c.Pairs[i-1], p) >= 0 || infinite(p.Value) {
			fault = cmp.Or(fault, "needs pairs of the network, in order, each once and with a finite value")
		}
	}
	if fault != "" {
		return fmt.Errorf("the covariate %s %s", c.Name, fault)
	}
	return nil
}
