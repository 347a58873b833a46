package netstat

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// The null models, each of which rearranges the raw data.
const (
	// ByDegrees rewires the pairs that were seen, and keeps each node's number of partners.
	ByDegrees = "degrees"
	// ByPatefield deals a web's counts out again, and keeps each node's total (Patefield 1981).
	ByPatefield = "patefield"
	// ByTotals draws the counts afresh, and keeps each pair's effort and, on average, each node's total.
	ByTotals = "totals"
	// ByLabels keeps the network, and shuffles an attribute among the nodes.
	ByLabels = "labels"
)

// swapsPerTie is how many swaps are tried for each tie. Even if only a quarter succeed, under 1% of the ties stay as they were.
const swapsPerTie = 10

// rewired exchanges the targets of two ties again and again, unless that would repeat a tie or make a loop.
// A swap that is refused counts as a step, so all networks that the swaps can reach are equally likely.
func (g *Graph) rewired(rng *rand.Rand) *Graph {
	ties := slices.Clone(g.Ties)
	lists := partners(g.Nodes, ties, !g.Directed)
	replace := func(node, old, now int32) { lists[node][slices.Index(lists[node], old)] = now }
	for range swapsPerTie * len(ties) {
		a, b := &ties[rng.IntN(len(ties))], &ties[rng.IntN(len(ties))]
		if !g.Directed && !g.TwoMode() && rng.IntN(2) == 0 {
			b.Source, b.Target = b.Target, b.Source
		}
		if a.Source == b.Target || b.Source == a.Target || slices.Contains(lists[a.Source], b.Target) || slices.Contains(lists[b.Source], a.Target) {
			continue
		}
		replace(a.Source, a.Target, b.Target)
		if replace(b.Source, b.Target, a.Target); !g.Directed {
			replace(a.Target, a.Source, b.Source)
			replace(b.Target, b.Source, a.Source)
		}
		a.Target, b.Target = b.Target, a.Target
	}
	for i, t := range ties {
		if !g.Directed && t.Source > t.Target {
			ties[i].Source, ties[i].Target = t.Target, t.Source
		}
	}
	slices.SortFunc(ties, func(a, b sdk.Tie) int { return cmp.Or(int(a.Source-b.Source), int(a.Target-b.Target)) })
	return NewGraph(g.Shape, ties, g.group, rng)
}

// mostDealt bounds the sightings that are dealt out one by one.
const mostDealt = 1_000_000

// countsByChance returns the null model for a network of raw counts, and its name. Patefield's needs
// a web whose pairs all had the same effort, and no limit to their counts.
func (g *Graph) countsByChance() (draw func(*rand.Rand) *Graph, name string) {
	t := g.table
	if !t.TwoMode() || !t.unbounded || t.effort == 0 || floats.Sum(t.seen) > mostDealt {
		rates := t.ratesByTotals()
		return func(rng *rand.Rand) *Graph {
			counts := make([]float64, len(rates))
			for p, rate := range rates {
				counts[p] = t.count(rate, t.trials[p], rng)
			}
			return t.raw(counts, rng)
		}, ByTotals
	}
	var sources, targets []int32
	for p, pair := range t.Pairs {
		for range int(t.seen[p]) {
			sources, targets = append(sources, pair.Source), append(targets, pair.Target)
		}
	}
	return func(rng *rand.Rand) *Graph {
		counts := make([]float64, len(t.Pairs))
		for i, k := range rng.Perm(len(targets)) {
			counts[t.PairCell(int(sources[i]), int(targets[k]))]++
		}
		dealt := t.raw(counts, rng)
		dealt.evenest = g.evenest
		return dealt
	}, ByPatefield
}

// ratesByTotals returns rates that are products of a factor for each end, and that give each node its sightings
// on average. It fits them by iterative scaling (Darroch and Ratcliff 1972).
func (t *Table) ratesByTotals() []float64 {
	const mostSteps, tolerance = 500, 1e-4
	end := func(pair sdk.Tie) (source, target int32) {
		if t.Directed {
			return pair.Source, pair.Target + int32(t.Nodes)
		}
		return pair.Source, pair.Target
	}
	rates := slices.Repeat([]float64{1}, len(t.Pairs))
	for step, off := 0, 1.0; step < mostSteps && off > tolerance; step++ {
		seen, expected := make([]float64, 2*t.Nodes), make([]float64, 2*t.Nodes)
		for p, pair := range t.Pairs {
			i, j := end(pair)
			m := t.bound(rates[p]) * t.trials[p]
			seen[i], seen[j], expected[i], expected[j] = seen[i]+t.seen[p], seen[j]+t.seen[p], expected[i]+m, expected[j]+m
		}
		off = 0
		for i := range seen {
			seen[i] = math.Sqrt(sdk.Ratio(seen[i], expected[i], 1))
			off = max(off, math.Abs(seen[i]-1))
		}
		for p, pair := range t.Pairs {
			i, j := end(pair)
			rates[p] *= seen[i] * seen[j]
		}
	}
	return rates
}
