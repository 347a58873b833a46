package field

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// testCase is data, terms and weights, with the plain reading of what they mean.
type testCase struct {
	data    *sdk.Data
	terms   []sdk.Term
	weights []sdk.Table
	states  int
}

// newPuzzle mixes every selector. Log weights per node have the given spread, and
// with extreme some are −Inf, in either state.
func newPuzzle(rng *rand.Rand, nodes, states int, addByNode float64, extreme bool) testCase {
	d := &sdk.Data{Shape: sdk.Shape{Nodes: nodes}, Records: make([]sdk.Record, 6), Unlisted: [][]int32{{0, 1}, {1, 2}}}
	switch rng.IntN(3) {
	case 1:
		d.Directed = true
	case 2:
		d.FirstSide = 1 + rng.IntN(nodes-1)
	}
	d.SelfPairs = !d.TwoMode() && rng.IntN(2) == 0
	draw := func(n, below int) (values []int32) {
		for range n {
			values = append(values, int32(rng.IntN(below)))
		}
		return values
	}
	d.Class = draw(nodes, 2)
	p := testCase{data: d, states: states}
	p.eachPair(func(i, j, _ int) {
		if rng.IntN(nodes) < 4 {
			d.Pairs = append(d.Pairs, sdk.Pair{Source: int32(i), Target: int32(j), Record: int32(rng.IntN(6))})
		}
	})
	p.terms = []sdk.Term{{By: sdk.Constant}, {By: sdk.ByRecord}}
	optional := []sdk.Term{
		{By: sdk.ByClassPair, Class: draw(nodes, 3)}, {By: sdk.ByEnds}, {By: sdk.ByEnds, Listed: draw(2*len(d.Pairs), 2*nodes)},
		{By: sdk.Constant, Listed: draw(len(d.Pairs), 3)}, {By: sdk.BySource}, {By: sdk.ByTarget, Listed: draw(len(d.Pairs), nodes+2)}, {By: sdk.BySelf},
	}
	if nodes < 30 {
		optional = append(optional, sdk.Term{By: sdk.ByPair})
	}
	for _, term := range optional {
		if rng.IntN(2) == 0 && term.Validate(d) == nil {
			p.terms = append(p.terms, term)
		}
	}
	p.weights = sdk.NewTables(p.terms, d, states)
	ruledOut := rng.IntN(states)
	for _, table := range p.weights {
		for i := range table.Values {
			if table.Values[i] = addByNode * rng.NormFloat64(); extreme && table.Cells() >= nodes && i%states == ruledOut && rng.IntN(20) == 0 {
				table.Values[i] = math.Inf(-1)
			}
		}
	}
	p.weights[0].Values[1] -= math.Log(float64(nodes))
	return p
}

// eachPair gives each pair's position among the listed ones, or −1.
func (p testCase) eachPair(visit func(i, j, listed int)) {
	for i := range p.data.Nodes {
		for j := range p.data.Nodes {
			if p.data.Has(i, j) {
				listed, ok := p.data.Find(i, j)
				if !ok {
					listed = -1
				}
				visit(i, j, listed)
			}
		}
	}
}

func (p testCase) cells(t sdk.Term, i, j, listed int) []int32 {
	d := p.data
	switch {
	case listed >= 0 && t.Listed != nil && t.By == sdk.ByEnds:
		return t.Listed[2*listed : 2*listed+2]
	case listed >= 0 && t.Listed != nil:
		return t.Listed[listed : listed+1]
	case listed >= 0 && t.By == sdk.ByRecord:
		return []int32{d.Pairs[listed].Record}
	case t.By == sdk.BySelf && i == j:
		return []int32{1}
	case t.By == sdk.ByClassPair:
		r, s := t.Class[i], t.Class[j]
		if !d.Directed && !d.TwoMode() {
			r, s = min(r, s), max(r, s)
		}
		return []int32{r*int32(t.Classes()) + s}
	}
	switch t.By {
	case sdk.ByRecord:
		return []int32{d.Unlisted[d.Class[i]][d.Class[j]]}
	case sdk.ByEnds:
		return []int32{int32(i), int32(j)}
	case sdk.BySource:
		return []int32{int32(i)}
	case sdk.ByTarget:
		return []int32{int32(j)}
	case sdk.ByPair:
		return []int32{int32(d.PairCell(i, j))}
	}
	return []int32{0}
}

func (p testCase) posterior(i, j, listed int) (q []float64, logWeight float64) {
	q = make([]float64, p.states)
	for t, term := range p.terms {
		for _, cell := range p.cells(term, i, j, listed) {
			floats.Add(q, p.weights[t].Cell(int(cell)))
		}
	}
	logWeight = floats.LogSumExp(q)
	for state := range q {
		q[state] = math.Exp(q[state] - logWeight)
	}
	return q, logWeight
}

func (p testCase) field(t *testing.T) *Field {
	plan, err := NewPlan(p.data, p.terms, p.states)
	if err != nil {
		t.Fatal(err)
	}
	f := plan.New()
	f.Set(p.weights)
	return f
}

func eachPuzzle(t *testing.T, count int, test func(t *testing.T, p testCase)) {
	for seed := range uint64(count) {
		rng := rand.New(rand.NewPCG(seed, 7))
		nodes, states := []int{2, 5, 12, 150}[seed%4], 2+rng.IntN(5)/4
		addByNode := []float64{0.01, 1, 3, 12, 60}[rng.IntN(5)]
		t.Run(fmt.Sprint(seed), func(t *testing.T) { test(t, newPuzzle(rng, nodes, states, addByNode, rng.IntN(3) == 0)) })
	}
}

func agree(t *testing.T, what string, got, want []float64) {
	t.Helper()
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= 1e-9*max(1, math.Abs(want[i]))) {
			t.Fatalf("%s %d is %.15g, and the sum over all pairs gives %.15g", what, i, got[i], want[i])
		}
	}
}

func TestSumsEqualThoseOverAllPairs(t *testing.T) {
	eachPuzzle(t, 240, func(t *testing.T, p testCase) {
		want, wantWeight, wantVariance := sdk.NewTables(p.terms, p.data, p.states), 0.0, 0.0
		wantOut := newMoments(p.data.Nodes)
		wantIn := wantOut
		if p.data.Directed {
			wantIn = newMoments(p.data.Nodes)
		}
		p.eachPair(func(i, j, listed int) {
			q, logWeight := p.posterior(i, j, listed)
			wantWeight += logWeight
			wantVariance += q[0] * (1 - q[0])
			wantOut.add(int32(i), 1-q[0], 1)
			if wantIn.add(int32(j), 1-q[0], 1); i == j && !p.data.Directed {
				wantOut.Variance[i] += (4 - 2) * q[0] * (1 - q[0]) // That of twice a Bernoulli variable.
			}
			for t, term := range p.terms {
				for _, cell := range p.cells(term, i, j, listed) {
					floats.Add(want[t].Cell(int(cell)), q)
				}
			}
		})
		f, got := p.field(t), sdk.NewTables(p.terms, p.data, p.states)
		weight, err := f.Expect(t.Context(), got)
		if err != nil {
			t.Fatal(err)
		}
		agree(t, "log weight", []float64{weight}, []float64{wantWeight})
		for i := range want {
			agree(t, string(p.terms[i].By)+" count", got[i].Values, want[i].Values)
		}
		out, in, variance, err := f.Degrees(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		agree(t, "out-degree", out.Mean, wantOut.Mean)
		agree(t, "in-degree", in.Mean, wantIn.Mean)
		agree(t, "variance", out.Variance, wantOut.Variance)
		agree(t, "variance of the ties", []float64{variance}, []float64{wantVariance})
	})
}

func TestProbablePairsAreAllFoundAndCutFromTheBottom(t *testing.T) {
	eachPuzzle(t, 60, func(t *testing.T, p testCase) {
		var want []float64
		p.eachPair(func(i, j, listed int) {
			if q, _ := p.posterior(i, j, listed); listed < 0 && 1-q[0] >= 0.01 {
				want = append(want, 1-q[0])
			}
		})
		search := p.field(t).NewSearch()
		for _, limit := range []int{len(want), len(want) / 2} {
			pairs, cut, err := search.Probable(t.Context(), 0.01, limit)
			if err != nil || len(pairs) != limit || cut != (limit < len(want)) {
				t.Fatalf("%d of %d pairs with the limit %d; cut %v, error %v", len(pairs), len(want), limit, cut, err)
			}
			var got []float64
			for _, pair := range pairs {
				got = append(got, pair.Chance)
			}
			if cut {
				floats.Argsort(got, make([]int, len(got)))
				floats.Argsort(want, make([]int, len(want)))
			}
			if !floats.EqualApprox(got, want[len(want)-limit:], 1e-8) {
				t.Fatalf("with the limit %d the wrong pairs were kept", limit)
			}
		}
	})
}

func TestSamplesHaveEachPairsProbability(t *testing.T) {
	eachPuzzle(t, 40, func(t *testing.T, p testCase) {
		if p.data.Nodes > 12 {
			p = newPuzzle(rand.New(rand.NewPCG(uint64(len(p.data.Pairs)), 0)), 30, p.states, 1, true)
		}
		const samples = 1500
		search, rng, times := p.field(t).NewSearch(), rand.New(rand.NewPCG(1, 1)), map[sdk.Tie]float64{}
		for range samples {
			for _, tie := range search.Sample(rng) {
				times[tie]++
			}
		}
		p.eachPair(func(i, j, listed int) {
			q, _ := p.posterior(i, j, listed)
			for state := 1; state < p.states; state++ {
				tie, want := sdk.Tie{Source: int32(i), Target: int32(j), State: int32(state)}, samples*q[state]
				if math.Abs(times[tie]-want) > 2+5*math.Sqrt(want*(1-q[state])) {
					t.Errorf("%v was drawn %g times, where %g were expected", tie, times[tie], want)
				}
				delete(times, tie)
			}
		})
		if len(times) > 0 {
			t.Errorf("ties were drawn that cannot exist: %v", times)
		}
	})
}
