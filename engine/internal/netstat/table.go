package netstat

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// MostRatedPairs bounds a [Table], for which every pair is drawn in every network.
const MostRatedPairs = 5_000_000

// Table is every pair of a study, in order, with its sightings and its trials or effort.
// In a two-mode network that order is the matrix's, row by row.
type Table struct {
	sdk.Shape
	Pairs        []sdk.Tie
	seen, trials []float64
	unbounded    bool
	// effort is that of every pair, if all have the same and their counts are whole; otherwise 0.
	effort float64
}

// NewTable lists the pairs of some data.
func NewTable(d *sdk.Data) *Table {
	t := &Table{Shape: d.Shape, unbounded: d.Unbounded}
	for source := range d.Nodes {
		for target := range d.Nodes {
			if d.Has(source, target) {
				seen, trials := OwnTotal(d, d.RecordOf(source, target))
				t.Pairs, t.seen, t.trials = append(t.Pairs, sdk.Tie{Source: int32(source), Target: int32(target)}), append(t.seen, seen), append(t.trials, trials)
			}
		}
	}
	if floats.Min(t.trials) == floats.Max(t.trials) && !slices.ContainsFunc(t.seen, func(x float64) bool { return x != math.Trunc(x) }) {
		t.effort = t.trials[0]
	}
	return t
}

// HasCounts reports whether the data say how often pairs meet, and not only whether they do or who says so.
func HasCounts(d *sdk.Data) bool {
	return !d.Reported && (d.Unbounded || slices.ContainsFunc(d.Records, func(r sdk.Record) bool { _, trials := OwnTotal(d, r); return trials > 1 }))
}

// graph returns a network in which no pair is yet tied or has a rate.
func (t *Table) graph(rng *rand.Rand) *Graph {
	return &Graph{Shape: t.Shape, Ties: slices.Clone(t.Pairs), rates: make([]float64, len(t.Pairs)), table: t, rng: rng}
}

// raw returns the network of some counts: a pair is tied if it was seen, and its rate is its raw index.
func (t *Table) raw(counts []float64, rng *rand.Rand) *Graph {
	g := t.graph(rng)
	for p, count := range counts {
		if count > 0 {
			g.Ties[p].State, g.rates[p] = 1, count/t.trials[p]
		}
	}
	if g.raw = true; t.effort > 0 {
		g.counts = counts
		g.evenest = sync.OnceValue(func() float64 { return evenest(t.FirstSide, g.totals(counts)) })
	}
	return g
}

// place returns the network that has some ties, in order.
func (t *Table) place(ties []sdk.Tie, rng *rand.Rand) *Graph {
	g := t.graph(rng)
	for p, pair := range g.Ties {
		if len(ties) > 0 && ties[0].Source == pair.Source && ties[0].Target == pair.Target {
			g.Ties[p], ties = ties[0], ties[1:]
		}
	}
	return g
}

// Graded returns the network whose pairs have these grades, each with its strength. Those from firstTie on are tied.
func (t *Table) Graded(grades []sdk.Tie, strengths []float64, firstTie int, rng *rand.Rand) *Graph {
	g := t.place(grades, rng)
	for p, pair := range g.Ties {
		if g.rates[p] = strengths[pair.State]; int(pair.State) < firstTie {
			g.Ties[p].State = 0
		}
	}
	return g
}

// Rated draws the pairs' rates, given their states. A rate is that of the pair's state, in a two-mode network times a
// factor for each of its nodes. A few states seldom describe real counts, so it is then moved toward the pair's
// own record, as far as the pairs of that state differ by more than chance (empirical Bayes, by moments).
func (t *Table) Rated(ties []sdk.Tie, states int, rng *rand.Rand) *Graph {
	g := t.place(ties, rng)
	g.levels, g.factors = slices.Repeat([]float64{1}, states), slices.Repeat([]float64{1}, t.Nodes)
	// redraw is a step of Gibbs sampling for the values of one sort, whose prior has the mean 1 if they are pooled.
	redraw := func(values []float64, pooled bool, index func(sdk.Tie) int32) {
		seen, expected := make([]float64, len(values)), make([]float64, len(values))
		for p, pair := range g.Ties {
			i := index(pair)
			seen[i], expected[i] = seen[i]+t.seen[p], expected[i]+t.trials[p]*g.usual(pair)/values[i]
		}
		shape, rate := 0.5, 0.0 // Jeffreys's prior
		if pooled {
			var s scatter
			for i, m := range expected {
				s.add(seen[i], m, m, m*m)
			}
			shape, rate = 1/s.variance(), 1/s.variance()
		}
		for i, m := range expected {
			if m > 0 {
				values[i] = max(negligible, distuv.Gamma{Alpha: shape + seen[i], Beta: rate + m, Src: rng}.Rand())
			}
		}
	}
	byState := func(pair sdk.Tie) int32 { return pair.State }
	redraw(g.levels, false, byState)
	for sweep := 0; t.TwoMode() && sweep < sweeps; sweep++ {
		redraw(g.factors, true, func(pair sdk.Tie) int32 { return pair.Source })
		redraw(g.factors, true, func(pair sdk.Tie) int32 { return pair.Target })
		redraw(g.levels, false, byState)
	}
	scatters := make([]scatter, states)
	for p, pair := range g.Ties {
		rate, n := t.bound(g.usual(pair)), t.trials[p]
		if g.rates[p] = rate; t.unbounded {
			scatters[pair.State].add(t.seen[p], n*rate, n*rate, n*n*rate*rate)
		} else {
			scatters[pair.State].add(t.seen[p], n*rate, n*rate*(1-rate), n*(n-1)*rate*rate)
		}
	}
	for p, pair := range g.Ties {
		switch rate, v := g.rates[p], scatters[pair.State].variance(); {
		case v <= negligible:
		case t.unbounded:
			g.rates[p] = distuv.Gamma{Alpha: 1/v + t.seen[p], Beta: 1/(v*rate) + t.trials[p], Src: rng}.Rand()
		default:
			weight := max(1, (1-rate)/(rate*v)-1)
			yes := distuv.Gamma{Alpha: weight*rate + t.seen[p], Beta: 1, Src: rng}.Rand()
			no := distuv.Gamma{Alpha: weight*(1-rate) + t.trials[p] - t.seen[p], Beta: 1, Src: rng}.Rand()
			g.rates[p] = sdk.Ratio(yes, yes+no, rate)
		}
	}
	return g
}

// sweeps is how often the nodes' factors are drawn in turn with the states' rates.
const sweeps = 8

// usual returns the rate of a pair in its state, before its own record is heard.
func (g *Graph) usual(pair sdk.Tie) float64 {
	return g.levels[pair.State] * g.factors[pair.Source] * g.factors[pair.Target]
}

// bound keeps a share of trials below 1.
func (t *Table) bound(rate float64) float64 {
	if t.unbounded {
		return rate
	}
	return min(rate, 1-negligible)
}

// scatter estimates the squared coefficient of variation of some rates about what was expected of them.
type scatter struct{ excess, scale float64 }

// add takes a count with its mean, its variance by chance, and what a coefficient of 1 would add to that.
func (s *scatter) add(count, mean, variance, scale float64) {
	s.excess, s.scale = s.excess+(count-mean)*(count-mean)-variance, s.scale+scale
}

func (s scatter) variance() float64 { return max(negligible, sdk.Ratio(s.excess, s.scale, 0)) }

// count draws what so many trials, or so much effort, see of a rate.
func (t *Table) count(rate, trials float64, rng *rand.Rand) float64 {
	switch {
	case !(rate*trials > 0):
		return 0
	case t.unbounded:
		return distuv.Poisson{Lambda: rate * trials, Src: rng}.Rand()
	}
	return distuv.Binomial{N: trials, P: t.bound(rate), Src: rng}.Rand()
}

// hazard is minus the log of the chance that one trial, or one unit of effort, sees nothing.
func (t *Table) hazard(rate float64) float64 {
	if t.unbounded {
		return rate
	}
	return -math.Log1p(-t.bound(rate))
}

// totals adds up a value of each pair at both its nodes.
func (g *Graph) totals(values []float64) []float64 {
	sums := make([]float64, g.Nodes)
	for p, pair := range g.Ties {
		sums[pair.Source] += values[p]
		sums[pair.Target] += values[p]
	}
	return sums
}
