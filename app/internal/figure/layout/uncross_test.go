package layout

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestNoNodeOfASideCanBeMovedToFewerCrossings(t *testing.T) {
	rng, g := rand.New(rand.NewPCG(1, 2)), Graph{Nodes: 24}
	for range 45 {
		g.Edges = append(g.Edges, Edge{rng.Int32N(9), 9 + rng.Int32N(15), 0.1 + 0.9*rng.Float64()})
	}
	crossings := func(sides [2][]int) (sum float64) {
		for _, e := range g.Edges {
			for _, f := range g.Edges {
				if slices.Index(sides[0], int(e.A)) < slices.Index(sides[0], int(f.A)) && slices.Index(sides[1], int(e.B)) > slices.Index(sides[1], int(f.B)) {
					sum += e.Weight * f.Weight
				}
			}
		}
		return sum
	}
	sides := Sides(g, 9)
	best := crossings(sides)
	if unordered := crossings([2][]int{Indices(9), Indices(24)[9:]}); best > unordered/2 || len(sides[0]) != 9 || len(sides[1]) != 15 {
		t.Errorf("%v has %.1f crossings, against %.1f unordered", sides, best, unordered)
	}
	for side, order := range sides {
		for from, node := range order {
			for to := range order {
				other := sides
				if other[side] = slices.Insert(slices.Delete(slices.Clone(order), from, from+1), to, node); crossings(other) < best-1e-6 {
					t.Fatalf("%v has fewer crossings than %v", other, sides)
				}
			}
		}
	}
}
