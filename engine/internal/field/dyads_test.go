package field

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// newDyadPuzzle is a directed network with a mode that sees no direction. Records r and r + 3 have the same undirected part.
func newDyadPuzzle(rng *rand.Rand, nodes int, spread float64, extreme bool) testCase {
	d := &sdk.Data{
		Shape: sdk.Shape{Nodes: nodes, Directed: true, SelfPairs: rng.IntN(2) == 0}, UndirectedModes: []int{1},
		Records: make([]sdk.Record, 6), Unlisted: [][]int32{{0, 1}, {4, 2}}, Class: make([]int32, nodes),
	}
	groups := make([]int32, nodes)
	for i := range int32(nodes) {
		d.Class[i], groups[i] = int32(rng.IntN(8)/7), int32(rng.IntN(4)/3)
		for j := range i + 1 {
			if shared := int32(rng.IntN(3)); rng.IntN(nodes) < 3 && d.Has(int(i), int(j)) {
				if d.Pairs = append(d.Pairs, sdk.Pair{Source: i, Target: j, Record: shared + 3*int32(rng.IntN(2))}); i != j {
					d.Pairs = append(d.Pairs, sdk.Pair{Source: j, Target: i, Record: shared + 3*int32(rng.IntN(2))})
				}
			}
		}
	}
	slices.SortFunc(d.Pairs, order)
	// So some pairs are listed while their reverses are not.
	d.Pairs = slices.DeleteFunc(d.Pairs, func(p sdk.Pair) bool { return p.Record == d.Unlisted[d.Class[p.Source]][d.Class[p.Target]] })
	p := testCase{data: d, states: 2, terms: []sdk.Term{{By: sdk.Constant}, {By: sdk.ByRecord}}}
	for _, term := range []sdk.Term{{By: sdk.ByClassPair, Class: groups}, {By: sdk.BySource}, {By: sdk.ByTarget}, {By: sdk.ByEnds}, {By: sdk.BySelf}} {
		if rng.IntN(3) > 0 {
			p.terms = append(p.terms, term)
		}
	}
	p.weights = sdk.NewTables(p.terms, d, 2)
	ruledOut := rng.IntN(2)
	for _, table := range p.weights {
		for i := range table.Values {
			if table.Values[i] = spread * rng.NormFloat64(); extreme && table.Cells() > 4 && i%2 == ruledOut && rng.IntN(10) == 0 {
				table.Values[i] = math.Inf(-1)
			}
		}
	}
	copy(p.weights[1].Values[18:], p.weights[1].Values[12:18])
	p.weights[0].Values[1] -= math.Log(float64(nodes))
	return p
}

// eachDyad gives the chance of each state of a pair and of its reverse, by the pair's, and the cell of their undirected part.
func (p testCase) eachDyad(visit func(ends [2][3]int, q [2][2]float64, shared int, logWeight float64)) {
	weigh := func(end [3]int) (w [2]float64) {
		for t, term := range p.terms {
			for _, cell := range p.cells(term, end[0], end[1], end[2]) {
				floats.Add(w[:], p.weights[t].Cell(int(cell)))
			}
		}
		return w
	}
	p.eachPair(func(i, j, listed int) {
		ends, shared := [2][3]int{{i, j, listed}, {j, i, -1}}, 6+int(p.cells(p.terms[1], i, j, listed)[0])
		if at, found := p.data.Find(j, i); found {
			ends[1][2] = at
		}
		there, back, logs := weigh(ends[0]), [2]float64{0, math.Inf(-1)}, make([]float64, 4)
		if i != j {
			back = weigh(ends[1])
		}
		for k := range logs {
			logs[k] = there[k/2] + back[k%2] + p.weights[1].Cell(shared)[min(k, 1)]
		}
		var q [2][2]float64
		logWeight := floats.LogSumExp(logs)
		for k, w := range logs {
			q[k/2][k%2] = math.Exp(w - logWeight)
		}
		visit(ends, q, shared, logWeight)
	})
}

func TestSumsOverDyadsEqualThoseOverAllPairs(t *testing.T) {
	for seed := range uint64(124) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 8))
			nodes, spread, extreme := []int{2, 5, 12, 60}[seed%4], []float64{0.01, 1, 3, 12, 60}[rng.IntN(5)], rng.IntN(3) == 0
			if seed >= 120 { // Enough nodes for grids to stand for them, in one range and in several.
				nodes, spread, extreme = 700, []float64{0.3, 0.8}[seed%2], false
			}
			p := newDyadPuzzle(rng, nodes, spread, extreme)
			want, out, in, totals := sdk.NewTables(p.terms, p.data, 2), newMoments(nodes), newMoments(nodes), make([]float64, 2)
			p.eachDyad(func(ends [2][3]int, q [2][2]float64, shared int, logWeight float64) {
				i, j, own, share := ends[0][0], ends[0][1], q[1][0]+q[1][1], 0.5
				if i == j {
					share = 1
				}
				out.add(int32(i), own, 1)
				in.add(int32(j), own, 1)
				mean := q[0][1] + q[1][0] + 2*q[1][1]
				floats.AddScaled(totals, share, []float64{logWeight, mean + 2*q[1][1] - mean*mean})
				floats.AddScaled(want[1].Cell(shared), share, []float64{q[0][0], 1 - q[0][0]})
				for t, term := range p.terms {
					for _, cell := range p.cells(term, i, j, ends[0][2]) {
						floats.Add(want[t].Cell(int(cell)), []float64{1 - own, own})
					}
				}
			})
			f, got := p.field(t), sdk.NewTables(p.terms, p.data, 2)
			weight, err := f.Expect(t.Context(), got)
			if err != nil || math.IsInf(totals[0], -1) != math.IsInf(weight, -1) {
				t.Fatal(weight, totals[0], err)
			} else if math.IsInf(weight, -1) {
				return
			}
			for i := range want {
				agree(t, string(p.terms[i].By)+" count", got[i].Values, want[i].Values)
			}
			gotOut, gotIn, variance, err := f.Degrees(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			agree(t, "log weight and variance", []float64{weight, variance}, totals)
			agree(t, "degree", slices.Concat(gotOut.Mean, gotIn.Mean, gotOut.Variance, gotIn.Variance), slices.Concat(out.Mean, in.Mean, out.Variance, in.Variance))
		})
	}
}

func TestDyadsAreFoundAndDrawnWithTheirProbabilities(t *testing.T) {
	const nodes, samples = 14, 2000
	for seed := range uint64(12) {
		p := newDyadPuzzle(rand.New(rand.NewPCG(seed, 9)), nodes, 1.2, false)
		search, rng := p.field(t).NewSearch(), rand.New(rand.NewPCG(1, 1))
		var times [nodes][nodes][2][2]float64
		for range samples {
			var tied [nodes][nodes]int
			for _, tie := range search.Sample(rng) {
				tied[tie.Source][tie.Target]++
			}
			for i := range nodes * nodes {
				times[i/nodes][i%nodes][tied[i/nodes][i%nodes]][tied[i%nodes][i/nodes]]++
			}
		}
		probable, _, _ := search.Probable(t.Context(), 0.05, nodes*nodes)
		p.eachDyad(func(ends [2][3]int, q [2][2]float64, _ int, _ float64) {
			i, j, own := ends[0][0], ends[0][1], q[1][0]+q[1][1]
			if agree(t, "either", []float64{search.Either(int32(i), int32(j))}, []float64{1 - q[0][0]}); i == j {
				q[1] = [2]float64{0, own}
			}
			for k := range 4 {
				if got, want := times[i][j][k/2][k%2], samples*q[k/2][k%2]; math.Abs(got-want) > 2+5*math.Sqrt(want) {
					t.Errorf("seed %d: the dyad (%d, %d) was in state %d %g times, where %g were expected", seed, i, j, k, got, want)
				}
			}
			if ends[0][2] >= 0 {
				agree(t, "listed", search.Chances[ends[0][2]:][:1], []float64{own})
			} else if found := slices.ContainsFunc(probable, func(c Candidate) bool { return int(c.Source) == i && int(c.Target) == j }); found != (own >= 0.05) {
				t.Errorf("seed %d: the pair (%d, %d) has the probability %g; found: %v", seed, i, j, own, found)
			}
		})
	}
}
