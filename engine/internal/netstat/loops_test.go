package netstat

import (
	"math/rand/v2"
	"slices"
	"testing"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

func TestLoopsCountOnlyTowardDegrees(t *testing.T) {
	ties := []sdk.Tie{{Target: 0}, {Target: 1}, {Target: 2}, {Source: 1, Target: 2}, {Source: 2, Target: 3}, {Source: 3, Target: 3}}
	for _, directed := range []bool{false, true} {
		plain, shape := slices.DeleteFunc(slices.Clone(ties), isLoop), sdk.Shape{Nodes: 4, Directed: directed, SelfPairs: true}
		for _, s := range append(OfNodes(shape), All[:7]...) {
			got := s.Of(t.Context(), NewGraph(shape, ties, nil, rand.New(rand.NewPCG(1, 1))))
			want := s.Of(t.Context(), NewGraph(sdk.Shape{Nodes: 4, Directed: directed}, plain, nil, rand.New(rand.NewPCG(1, 1))))
			if slices.Contains([]string{"degree", "in_degree", "strength", "in_strength"}, s.Name) {
				floats.AddScaled(want, map[bool]float64{false: 2, true: 1}[directed], []float64{1, 0, 0, 1})
			}
			if !floats.Same(got, want) {
				t.Errorf("%s (directed: %v) is %v, want %v", s.Name, directed, got, want)
			}
		}
	}
}
