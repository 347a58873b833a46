package netstat

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// counted returns data whose pairs, in order, have these counts at an effort of 1.
func counted(shape sdk.Shape, counts ...float64) *sdk.Data {
	d := &sdk.Data{Shape: shape, Unbounded: true}
	for p := range shape.Nodes * shape.Nodes {
		if i, j := p/shape.Nodes, p%shape.Nodes; shape.Has(i, j) {
			d.Pairs = append(d.Pairs, sdk.Pair{Source: int32(i), Target: int32(j), Record: int32(len(d.Pairs))})
			d.Records = append(d.Records, sdk.Record{{Seen: counts[len(d.Records)], Trials: 1}})
		}
	}
	return d
}

func rawGraphs(d *sdk.Data) (seen, rated *Graph) {
	seen, table := Job{}.Seen(d), NewTable(d)
	return seen, table.raw(table.seen, seen.rng)
}

func wantNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.8g, want %.8g", what, got, want)
	}
}

// eachSplit visits every way to split a whole number into so many parts.
func eachSplit(total float64, parts []float64, filled int, visit func()) {
	if filled == len(parts)-1 {
		parts[filled] = total
		visit()
		return
	}
	for parts[filled] = 0; parts[filled] <= total; parts[filled]++ {
		eachSplit(total-parts[filled], parts, filled+1, visit)
	}
}

// eachTable visits every table of whole counts that has these totals.
func eachTable(rows, columns, cells []float64, visit func([]float64)) {
	if len(rows) == 0 {
		visit(cells)
		return
	}
	row := make([]float64, len(columns))
	eachSplit(rows[0], row, 0, func() {
		if left := floats.SubTo(make([]float64, len(row)), columns, row); floats.Min(left) >= 0 {
			eachTable(rows[1:], left, slices.Concat(cells, row), visit)
		}
	})
}

func shannon(counts []float64) float64 {
	return stat.Entropy(floats.ScaleTo(make([]float64, len(counts)), 1/floats.Sum(counts), counts))
}

func TestTheIndicesOfTinyWebsMatchBruteForce(t *testing.T) {
	const rows, columns = 3, 4
	for seed := range uint64(30) {
		rng, counts := rand.New(rand.NewPCG(seed, 1)), make([]float64, rows*columns)
		for p := range counts {
			if counts[p] = float64(max(0, rng.IntN(7)-3)); p/columns == p%columns%rows {
				counts[p]++ // so that no species is empty
			}
		}
		seen, rated := rawGraphs(counted(sdk.Shape{Nodes: rows + columns, FirstSide: rows}, counts...))
		line := func(node int) (cells []float64) {
			for p, x := range counts {
				if p/columns == node || p%columns == node-rows {
					cells = append(cells, x)
				}
			}
			return cells
		}
		degree := func(node int) float64 {
			return float64(floats.Count(func(x float64) bool { return x > 0 }, line(node)))
		}
		totals, all := rated.totals(counts), floats.Sum(counts)
		var nested, weighted, linkage float64
		for a := range seen.Nodes {
			linkage += totals[a] / all / 2 * math.Exp(shannon(line(a)))
			for b := range seen.Nodes {
				for k, x := range line(b) {
					if (a < rows) == (b < rows) && degree(a) > degree(b) && x > 0 && line(a)[k] > 0 {
						if nested += 1 / degree(b); line(a)[k] > x {
							weighted += 1 / degree(b)
						}
					}
				}
			}
			partners, least := [2][]float64{totals[rows:], totals[:rows]}[min(1, a/rows)], math.Inf(1)
			divergence := func(cells []float64) float64 {
				return stat.KullbackLeibler(floats.ScaleTo(make([]float64, len(cells)), 1/totals[a], cells), floats.ScaleTo(make([]float64, len(cells)), 1/all, partners))
			}
			split := make([]float64, len(partners))
			eachSplit(totals[a], split, 0, func() { least = min(least, divergence(split)) })
			wantNear(t, "d′", dPrime(t.Context(), rated)[a], (divergence(line(a))-least)/(math.Log(all/totals[a])-least), 1e-9)
		}
		const pairs = rows*(rows-1)/2 + columns*(columns-1)/2
		wantNear(t, "NODF", nodf(seen), 100*nested/pairs, 1e-9)
		wantNear(t, "weighted NODF", nodf(rated), 100*weighted/pairs, 1e-9)
		wantNear(t, "linkage density", linkageDensity(rated), linkage, 1e-9)
		wantNear(t, "evenness", evenness(rated), shannon(counts)/math.Log(rows*columns), 1e-9)
		most := 0.0
		eachTable(totals[:rows], totals[rows:], nil, func(cells []float64) { most = max(most, shannon(cells)) })
		wantNear(t, "the most entropy", rated.evenest(), most, 1e-9)

		// There is no use for more modules than rows.
		best, links := 0.0, float64(len(seen.Ties))
		for code := range int(math.Pow(rows, rows+columns)) {
			module, q := func(node int) int { return code / int(math.Pow(rows, float64(node))) % rows }, 0.0
			for p, x := range counts {
				if i, j := p/columns, rows+p%columns; module(i) == module(j) {
					q += (min(x, 1) - degree(i)*degree(j)/links) / links
				}
			}
			best = max(best, q)
		}
		wantNear(t, fmt.Sprint("the modularity of web ", seed), barber(t.Context(), seen)[0], best, 1e-9)
	}
}

func TestSpecialisationOfRatesRunsFromIndependenceToBlocks(t *testing.T) {
	for want, rates := range map[float64][]float64{0: {0.1, 0.2, 0.3, 0.6}, 1: {0.5, 0, 0, 1.5}} {
		_, g := rawGraphs(counted(sdk.Shape{Nodes: 4, FirstSide: 2}, rates...))
		wantNear(t, "H2′", h2(g), want, 1e-9)
		wantNear(t, "d′", dPrime(t.Context(), g)[2], want, 1e-9)
	}
}

func TestTheIndicesOfASocietyMatchTheirDefinitions(t *testing.T) {
	// The pairs are 01, 02, 03, 12, 13 and 23.
	seen, g := rawGraphs(counted(sdk.Shape{Nodes: 4}, 4, 2, 0, 1, 0, 3))
	wantNear(t, "differentiation", differentiation(g), math.Sqrt((30-100.0/6)/5)/(10.0/6), 1e-12)
	// Node 2 has one triangle, of 2 × 1 × 4, and pairs of partners whose products are 2, 6 and 3.
	if got, want := weightedClustering(t.Context(), g), []float64{8.0 / 32, 8.0 / 16, 8.0 / 44, 0}; !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("the clustering is %v, want %v", got, want)
	}
	x := weightedEigenvector(t.Context(), g)
	sums := []float64{4*x[1] + 2*x[2], 4*x[0] + x[2], 2*x[0] + x[1] + 3*x[3], 3 * x[2]}
	if floats.Scale(1/floats.Max(sums), sums); !floats.EqualApprox(sums, x, 1e-9) || floats.Min(x) <= 0 {
		t.Errorf("%v is not the leading eigenvector", x)
	}
	// Of the 20 that the ends of pairs weigh, 14 lie within groups, and the groups have 11 and 9.
	sex := []float64{0, 0, 1, 1}
	wantNear(t, "assortativity", byCategory(g, sex), (0.7-0.505)/(1-0.505), 1e-12)
	wantNear(t, "assortativity by two numbers", byNumber(g, sex), (0.7-0.505)/(1-0.505), 1e-12)
	wantNear(t, "the ratio", withinBetween(g, sex), (7.0/2)/(3.0/4), 1e-12)
	wantNear(t, "the ratio of ties", withinBetween(seen, sex), (2.0/2)/(2.0/4), 1e-12)
	wantNear(t, "the ratio without a node", withinBetween(g, []float64{0, 0, 1, math.NaN()}), 4/(3.0/2), 1e-12)
	_, web := rawGraphs(counted(sdk.Shape{Nodes: 5, FirstSide: 2}, 6, 3, 1, 1, 1, 6))
	wantNear(t, "a web's ratio", withinBetween(web, []float64{0, 1, 0, 0, 1}), (15.0/3)/(3.0/3), 1e-12)
}

func TestRewiringReachesEveryNetworkWithTheDegreesEquallyOften(t *testing.T) {
	for _, c := range []struct {
		shape    sdk.Shape
		counts   []float64
		networks int
	}{
		{sdk.Shape{Nodes: 5}, []float64{1, 0, 0, 1, 1, 0, 0, 1, 0, 1}, 12},                      // the rings of five
		{sdk.Shape{Nodes: 6, FirstSide: 3}, []float64{1, 0, 0, 1, 1, 0, 0, 0, 1}, 5},            // Ryser's example
		{sdk.Shape{Nodes: 4, Directed: true}, []float64{1, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 1}, 9}, // the derangements of four
	} {
		const draws = 3000
		g, _ := rawGraphs(counted(c.shape, c.counts...))
		times := map[string]float64{}
		for range draws {
			times[fmt.Sprint(g.rewired(g.rng).Ties)]++
		}
		for ties, n := range times {
			if want := draws / float64(c.networks); len(times) != c.networks || math.Abs(n-want) > 4*math.Sqrt(want) {
				t.Errorf("%+v: %s is drawn %g times, as one of %d", c.shape, ties, n, len(times))
			}
		}
	}
}

func TestTheNullModelsOfCountsKeepTheTotals(t *testing.T) {
	const draws = 4000
	_, web := rawGraphs(counted(sdk.Shape{Nodes: 4, FirstSide: 2}, 3, 0, 1, 2))
	draw, name := web.countsByChance()
	full := 0.0
	for range draws {
		g := draw(web.rng)
		if full += math.Floor(g.counts[0] / 3); name != ByPatefield || !slices.Equal(g.totals(g.counts), web.totals(web.counts)) {
			t.Fatalf("%s gives %v", name, g.counts)
		}
	}
	wantNear(t, "the hypergeometric chance of 3 in the first cell", full/draws, 4.0/20, 0.025)

	d := counted(sdk.Shape{Nodes: 4}, 9, 2, 3, 1, 0, 7)
	d.Unbounded = false
	for r, trials := range []float64{30, 10, 20, 10, 5, 15} {
		d.Records[r][0].Trials = trials
	}
	_, society := rawGraphs(d)
	draw, name = society.countsByChance()
	mean := make([]float64, 4)
	for range draws {
		g := draw(society.rng)
		floats.Mul(g.rates, g.table.trials)
		floats.AddScaled(mean, 1.0/draws, g.totals(g.rates))
	}
	if want := society.totals(society.table.seen); name != ByTotals || floats.Distance(mean, want, math.Inf(1)) > 0.2 {
		t.Errorf("%s gives the totals %v, want %v", name, mean, want)
	}
}

// Gamma rates with the shape 1/2 have the coefficient of variation √2, which neither one state nor the noisy raw counts show.
func TestRatesRecoverTheSpreadThatTheStatesLack(t *testing.T) {
	rng, shape := rand.New(rand.NewPCG(1, 1)), sdk.Shape{Nodes: 120}
	for _, unbounded := range []bool{true, false} {
		d := counted(shape, make([]float64, int(shape.PairCount()))...)
		d.Unbounded = unbounded
		for _, record := range d.Records {
			record[0].Trials, record[0].Seen = 30, (&Table{unbounded: unbounded}).count(0.02*math.Pow(rng.NormFloat64(), 2), 30, rng)
		}
		_, raw := rawGraphs(d)
		wantNear(t, "the raw spread", differentiation(raw), math.Sqrt(2+1/0.6), 0.1)
		wantNear(t, "the estimated spread", differentiation(raw.table.Rated(nil, 2, rng)), math.Sqrt2, 0.1)
	}
}

// The rates are perfectly nested, and the only tie is of a pair that never meets.
func TestWeightedNestednessKeepsPairsThatMetOftenWithoutATie(t *testing.T) {
	d := &sdk.Data{Shape: sdk.Shape{Nodes: 6, FirstSide: 3}, Unbounded: true}
	for p, count := range []float64{9000, 5000, 900, 4000, 300, 0, 100, 0, 0} {
		d.Pairs, d.Records = append(d.Pairs, sdk.Pair{Source: int32(p / 3), Target: int32(3 + p%3), Record: int32(p)}), append(d.Records, sdk.Record{{Seen: count, Trials: 1000}})
	}
	g := NewTable(d).Rated([]sdk.Tie{{Source: 2, Target: 5, State: 1}}, 2, rand.New(rand.NewPCG(1, 2)))
	for p, record := range d.Records {
		g.rates[p] = record[0].Seen / 1000
	}
	wantNear(t, "weighted NODF", weightedNODF(g), 100, 1e-9)
	g.rates[8] = 1.0 / 2000 // Three times the effort would see it once, so the last plant and the last visitor gain a link.
	wantNear(t, "weighted NODF with one more link", weightedNODF(g), 100*4.0/6, 1e-9)
}
