package pooling

import (
	"math"

	"edgewise/sdk"
)

// Pilot is a rough fit of the records alone, in which all nodes are alike and a
// pair is tied or not. It serves only to gauge how much the data say about one
// node. Where the records cannot settle it, it stays near its start, at which
// three in four of the pairs that stand out are ties.
type Pilot struct {
	// Density is the share of the measured pairs that are tied.
	Density float64
	// Rate holds the sightings per trial, without a tie and with one.
	Rate [2]float64

	unbounded bool
}

// bin holds pairs with about the same sightings and trials, and their means.
type bin struct{ pairs, seen, trials float64 }

// NewPilot fits the pilot, at a cost linear in the records.
func NewPilot(problem *sdk.Problem) Pilot {
	bins, all := sortIntoBins(problem)
	p := Pilot{unbounded: problem.Unbounded}
	overall := (all.seen + 0.5) / (all.trials + 1)
	chance := func(seen, trials float64) float64 {
		if seen > overall*trials {
			return 0.75
		}
		return 0
	}
	for range 30 {
		var tied bin
		for _, b := range bins {
			pairs := b.pairs * chance(b.seen, b.trials)
			tied = bin{tied.pairs + pairs, tied.seen + pairs*b.seen, tied.trials + pairs*b.trials}
		}
		p.Density = (tied.pairs + 0.5) / (all.pairs + 1)
		p.Rate = [2]float64{(max(0, all.seen-tied.seen) + 0.5) / (max(0, all.trials-tied.trials) + 1), (tied.seen + 0.5) / (tied.trials + 1)}
		chance = p.Chances()
	}
	return p
}

// Chances returns the probability of a tie, as a function of a record's totals.
func (p Pilot) Chances() func(seen, trials float64) float64 {
	prior, perSighting, perTrial := logit(p.Density), math.Log(p.Rate[1]/p.Rate[0]), p.Rate[0]-p.Rate[1]
	if !p.unbounded {
		perTrial = math.Log1p(-p.Rate[1]) - math.Log1p(-p.Rate[0])
		perSighting -= perTrial
	}
	return func(seen, trials float64) float64 {
		return 1 / (1 + math.Exp(-prior-seen*perSighting-trials*perTrial))
	}
}

// TieInformation returns the Fisher information of all pairs about the log odds of
// a tie: Σ (Q − density)². In a sparse network seen without error it is the
// number of ties.
func (p Pilot) TieInformation(problem *sdk.Problem) (information float64) {
	chance := p.Chances()
	for r, record := range problem.Records {
		score := chance(record.Total()) - p.Density
		information += problem.Frequency[r] * score * score
	}
	return information
}

// sortIntoBins joins the measured pairs whose totals share their first five
// bits. It also returns the sums over all of them.
func sortIntoBins(problem *sdk.Problem) (bins []bin, sums bin) {
	index := map[[2]uint64]int{}
	for r, record := range problem.Records {
		pairs := problem.Frequency[r]
		seen, trials := record.Total()
		if pairs <= 0 || trials == 0 {
			continue
		}
		key := [2]uint64{math.Float64bits(seen) >> 48, math.Float64bits(trials) >> 48}
		i, known := index[key]
		if !known {
			i = len(bins)
			index[key], bins = i, append(bins, bin{})
		}
		for _, b := range []*bin{&bins[i], &sums} {
			*b = bin{b.pairs + pairs, b.seen + pairs*seen, b.trials + pairs*trials}
		}
	}
	for i, b := range bins {
		bins[i].seen, bins[i].trials = b.seen/b.pairs, b.trials/b.pairs
	}
	return bins, sums
}

func logit(p float64) float64 { return math.Log(p / (1 - p)) }
