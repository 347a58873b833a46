package field

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"edgewise/sdk"
)

// withCommunities puts a term by k communities before a puzzle's, with random weights.
func withCommunities(t *testing.T, p testCase, rng *rand.Rand, k int, membership sdk.Table) (*Communities, []sdk.Table, []sdk.Table) {
	terms := slices.Concat([]sdk.Term{{By: sdk.ByCommunityPair, Communities: k}}, p.terms)
	plan, err := NewPlan(p.data, terms, p.states)
	if err != nil {
		t.Fatal(err)
	}
	counts, weights := sdk.NewTables(terms, p.data, p.states), slices.Concat(sdk.NewTables(terms[:1], p.data, p.states), p.weights)
	for i := range weights[0].Values {
		if i%p.states > 0 {
			weights[0].Values[i] = rng.NormFloat64()
		}
	}
	return plan.WithCommunities(1, membership), weights, append(counts, sdk.Table{States: k, Values: make([]float64, len(membership.Values))})
}

func TestCertainMembershipsAreKnownGroups(t *testing.T) {
	for seed := range uint64(60) {
		const k = 3
		rng := rand.New(rand.NewPCG(seed, 3))
		p := newPuzzle(rng, []int{6, 80}[seed%2], 2+rng.IntN(4)/3, 1, false)
		class, membership := make([]int32, p.data.Nodes), sdk.Table{States: k, Values: make([]float64, k*p.data.Nodes)}
		for node := range class {
			class[node] = int32((node + 1) % k)
			membership.Cell(node)[class[node]] = 1
		}
		mixed, weights, got := withCommunities(t, p, rng, k, membership)
		mixed.Frozen = true
		weight, err := mixed.Expect(t.Context(), weights, got)
		if err != nil {
			t.Fatal(err)
		}
		p.terms, p.weights = slices.Concat([]sdk.Term{{By: sdk.ByClassPair, Class: class}}, p.terms), weights
		want := sdk.NewTables(p.terms, p.data, p.states)
		wantWeight, err := p.field(t).Expect(t.Context(), want)
		if err != nil {
			t.Fatal(err)
		}
		agree(t, "log weight", []float64{weight}, []float64{wantWeight})
		// The communities' own count of state 0 takes in each node with itself.
		for cell := range want[0].Cells() {
			want[0].Cell(cell)[0] = got[0].Cell(cell)[0]
		}
		for i := range want {
			agree(t, string(p.terms[i].By)+" count", got[i].Values, want[i].Values)
		}
	}
}

// Belief propagation is exact on a tree, such as one plant with all its visitors.
func TestBeliefsOnAStarEqualEnumerationOfAllMemberships(t *testing.T) {
	const nodes, k = 6, 2
	for seed := range uint64(10) {
		rng := rand.New(rand.NewPCG(seed, 4))
		p := testCase{states: 2 + int(seed%2), terms: []sdk.Term{{By: sdk.ByPair}}}
		p.data = &sdk.Data{Shape: sdk.Shape{Nodes: nodes, FirstSide: 1}, Class: make([]int32, nodes), Unlisted: [][]int32{{0}}}
		p.weights = sdk.NewTables(p.terms, p.data, p.states)
		for i := range p.weights[0].Values {
			p.weights[0].Values[i] = rng.NormFloat64()
		}
		mixed, weights, counts := withCommunities(t, p, rng, k, sdk.Table{States: k, Values: slices.Repeat([]float64{0.5}, k*nodes)})
		var weight float64
		for range 3000 { // until the communities' shares have settled
			var err error
			if weight, err = mixed.Expect(t.Context(), weights, counts); err != nil {
				t.Fatal(err)
			}
		}
		total, membership, ties := 0.0, make([]float64, k*nodes), make([]float64, nodes)
		for division := range 1 << nodes {
			class, chance := make([]int32, nodes), 1.0
			for node := range class {
				class[node] = int32(division >> node & 1)
				chance *= mixed.shares[min(node, 1)][class[node]]
			}
			known := testCase{p.data, []sdk.Term{{By: sdk.ByClassPair, Class: class, Communities: k}, p.terms[0]}, weights, p.states}
			known.eachPair(func(i, j, listed int) {
				_, logWeight := known.posterior(i, j, listed)
				chance *= math.Exp(logWeight)
			})
			known.eachPair(func(i, j, listed int) {
				q, _ := known.posterior(i, j, listed)
				ties[j] += chance * q[1]
			})
			for node, c := range class {
				membership[node*k+int(c)] += chance
			}
			total += chance
		}
		for i := range membership {
			agree(t, "membership", counts[2].Values[i:], []float64{membership[i] / total})
		}
		for j := 1; j < nodes; j++ {
			agree(t, "tie", counts[1].Cell(j - 1)[1:], []float64{ties[j] / total})
		}
		agree(t, "log weight", []float64{weight}, []float64{math.Log(total)})
	}
}
