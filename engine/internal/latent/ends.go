package latent

import (
	"math"
	"slices"

	"edgewise/engine/internal/field"

	"gonum.org/v1/gonum/floats"
)

// endClasses tabulates the likelihoods of unlisted pairs where the data model has
// values for each node. Nodes whose weights all but agree share a class. Only the
// chain's steps use it; the E-step and the posterior take each node as it is.
type endClasses struct {
	// of has the class of each end that an unlisted pair can have.
	of          []int32
	count       int
	likelihoods []float64
}

// endTolerance is how far the weights within a class may differ, of which the largest is 1.
const endTolerance = 0.01

// classifyEnds returns nil if the table would not pay.
func (f *Field) classifyEnds() *endClasses {
	if !f.HasEnds() || f.states <= 4 {
		return nil
	}
	last := int32(f.Data.Nodes - 1)
	c, leaders := &endClasses{of: make([]int32, f.plan.Unlisted(last, last).Target+1)}, []int32{}
	for end := range c.of {
		class := slices.IndexFunc(leaders, func(leader int32) bool {
			return floats.Distance(f.ends.Cell(int(leader)), f.ends.Cell(end), math.Inf(1)) <= endTolerance
		})
		if class < 0 {
			class, leaders = len(leaders), append(leaders, int32(end))
		}
		if c.of[end], c.count = int32(class), len(leaders); float64(c.count*c.count*f.plan.Patterns()*f.Points) > min(8*f.Cost(), 2e7) {
			return nil
		}
	}
	scratch := make([]float64, f.states)
	for pattern := range int32(f.plan.Patterns()) {
		for _, source := range leaders {
			for _, target := range leaders {
				evidence := f.evidence(field.Lookup{Pattern: pattern, Source: source, Target: target}, scratch)
				for point := range f.Points {
					c.likelihoods = append(c.likelihoods, floats.Dot(f.prior.Cell(point), evidence))
				}
			}
		}
	}
	return c
}

// row returns a pair's row of the table, or −1.
func (c *endClasses) row(at field.Lookup) int {
	if c == nil || int(max(at.Source, at.Target)) >= len(c.of) {
		return -1
	}
	return (int(at.Pattern)*c.count+int(c.of[at.Source]))*c.count + int(c.of[at.Target])
}
