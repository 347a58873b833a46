package sdk

import (
	"math"
	"math/rand/v2"
)

// LogUniform draws a number from low to high whose logarithm is uniform.
func LogUniform(rng *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, rng.Float64())
}

// StartDensity draws a guess at the share of pairs that are tied, for [Fit.Start].
// It lies between 0 and 1, and allows for most of the pairs seen being false alarms.
func (p *Problem) StartDensity(rng *rand.Rand) float64 {
	return min(max(p.SeenShare(), 1/p.PairCount()), 0.7) * LogUniform(rng, 0.2, 1)
}

// TypicalDensity returns the share of pairs that the bundled models tie in a
// simulation. A data model's [Planter] scales its false alarms by it.
func (s Shape) TypicalDensity() float64 {
	// That is eight ties a node, where there is room for them.
	return min(0.25, 4*float64(s.Nodes)/s.PairCount())
}

// RoughFit fits the records alone, with all nodes alike and each pair tied or not.
// It returns the share of the measured pairs that are tied, the sightings per trial
// without a tie and with one, and the probability of a tie for each of
// [Data.Records]. These are guesses to start from or to scale a prior by, and a
// later release may guess better. The cost is linear in the records.
func (p *Problem) RoughFit() (density float64, rates [2]float64, tied []float64) {
	bins, all := p.binRecords()
	// Where the records cannot settle it, EM stays near this start, at which three in
	// four of the pairs that stand out are ties. Each ratio has Jeffreys' prior.
	overall := (all.seen + 0.5) / (all.trials + 1)
	posterior := func(seen, trials float64) float64 {
		if seen > overall*trials {
			return 0.75
		}
		return 0
	}
	for range 30 {
		var ties bin
		for _, b := range bins {
			ties.add(b.pairs*posterior(b.seen, b.trials), b.seen, b.trials)
		}
		density = (ties.pairs + 0.5) / (all.pairs + 1)
		rates = [2]float64{(max(0, all.seen-ties.seen) + 0.5) / (max(0, all.trials-ties.trials) + 1), (ties.seen + 0.5) / (ties.trials + 1)}
		prior, perSighting, perTrial := math.Log(density/(1-density)), math.Log(rates[1]/rates[0]), rates[0]-rates[1]
		if !p.Unbounded {
			perTrial = math.Log1p(-rates[1]) - math.Log1p(-rates[0])
			perSighting -= perTrial
		}
		posterior = func(seen, trials float64) float64 {
			return 1 / (1 + math.Exp(-prior-seen*perSighting-trials*perTrial))
		}
	}
	return density, rates, each(p.Records, func(r Record) float64 { return posterior(r.Total()) })
}

// bin holds a number of pairs, with their sightings and trials.
type bin struct{ pairs, seen, trials float64 }

func (b *bin) add(pairs, seen, trials float64) {
	*b = bin{b.pairs + pairs, b.seen + pairs*seen, b.trials + pairs*trials}
}

// binRecords joins the measured pairs whose totals share their first five bits, and
// returns each bin's means. It also returns the sums over all of them.
func (p *Problem) binRecords() (means []bin, sums bin) {
	index := map[[2]uint64]int{}
	for r, record := range p.Records {
		seen, trials := record.Total()
		if p.Frequency[r] <= 0 || trials == 0 {
			continue
		}
		key := [2]uint64{math.Float64bits(seen) >> 48, math.Float64bits(trials) >> 48}
		i, known := index[key]
		if !known {
			i = len(means)
			index[key], means = i, append(means, bin{})
		}
		means[i].add(p.Frequency[r], seen, trials)
		sums.add(p.Frequency[r], seen, trials)
	}
	return each(means, func(b bin) bin { return bin{b.pairs, b.seen / b.pairs, b.trials / b.pairs} }), sums
}
