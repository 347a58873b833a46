package advice

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/sdk"
)

// weightedPair is a pair that stands for so many in sums over all pairs.
type weightedPair struct {
	sdk.Pair
	weight float64
	q      []float64
}

const (
	// Doubtful is how many of the most doubtful pairs are looked at one by one,
	// among the listed pairs and among the others.
	Doubtful = 200
	// sampled is how many stand for the rest of each kind.
	sampled = 400
)

// choose returns, in order, every pair of a small network. Of a large one it
// takes the most doubtful pairs, and samples of the others.
func (j Job) choose(rng *rand.Rand) []weightedPair {
	d := j.Problem.Data
	weights := map[[2]int32]float64{}
	if d.PairCount() <= 2*(Doubtful+sampled) {
		for source := range d.Nodes {
			for target := range d.Nodes {
				if d.Has(source, target) {
					weights[[2]int32{int32(source), int32(target)}] = 1
				}
			}
		}
	} else {
		j.chooseListed(rng, weights)
		j.chooseUnlisted(rng, weights)
	}
	pairs := make([]weightedPair, 0, len(weights))
	for pair, weight := range weights {
		pairs = append(pairs, weightedPair{sdk.Pair{Source: pair[0], Target: pair[1]}, weight, j.States(int(pair[0]), int(pair[1]))})
	}
	slices.SortFunc(pairs, func(a, b weightedPair) int { return cmp.Or(int(a.Source-b.Source), int(a.Target-b.Target)) })
	return pairs
}

// chooseListed samples at even steps through the running total of uncertainty.
func (j Job) chooseListed(rng *rand.Rand, weights map[[2]int32]float64) {
	pairs := j.Problem.Pairs
	doubts := make([]float64, len(pairs))
	for i, q := range j.Listed {
		if doubts[i] = math.Sqrt(max(0, q*(1-q))); len(j.Problem.States) > 2 {
			doubts[i] = uncertaintyOf(j.States(int(pairs[i].Source), int(pairs[i].Target))).bits
		}
	}
	least, room := largest(doubts, Doubtful)
	total := 0.0
	for i, uncertainty := range doubts {
		if uncertainty == least {
			room--
		}
		if uncertainty > least || uncertainty == least && room >= 0 {
			weights[[2]int32{pairs[i].Source, pairs[i].Target}], doubts[i] = 1, 0
		}
		total += doubts[i]
	}
	step := total / sampled
	left := step * rng.Float64()
	for i, uncertainty := range doubts {
		for left -= uncertainty; left < 0; left += step {
			weights[[2]int32{pairs[i].Source, pairs[i].Target}] += step / uncertainty
		}
	}
}

// largest returns the least of the n largest values, and how many of those equal it.
func largest(values []float64, n int) (least float64, equal int) {
	var top []float64
	least = math.Inf(-1)
	cut := func() {
		if slices.Sort(top); len(top) >= n {
			top = slices.Delete(top, 0, len(top)-n)
			least = top[0]
		}
	}
	for _, x := range values {
		if x > least {
			if top = append(top, x); len(top) == 4*n {
				cut()
			}
		}
	}
	cut()
	for equal < len(top) && top[equal] == least {
		equal++
	}
	return least, equal
}

// chooseUnlisted samples evenly from the pairs that are not among the probable.
func (j Job) chooseUnlisted(rng *rand.Rand, weights map[[2]int32]float64) {
	d := j.Problem.Data
	for _, p := range j.Unlisted {
		weights[[2]int32{p.Source, p.Target}] = 1
	}
	rest := d.PairCount() - float64(len(d.Pairs)+len(j.Unlisted))
	var drawn [][2]int32
	for try := 0; try < 100*sampled && len(drawn) < sampled && rest > 0; try++ {
		source, target := rng.IntN(d.Nodes), d.FirstSide+rng.IntN(d.Nodes-d.FirstSide)
		if d.TwoMode() {
			source = rng.IntN(d.FirstSide)
		}
		pair := [2]int32{int32(source), int32(target)}
		if _, listed := d.Find(source, target); d.Has(source, target) && !listed && weights[pair] == 0 {
			drawn = append(drawn, pair)
		}
	}
	for _, pair := range drawn {
		weights[pair] += rest / float64(len(drawn))
	}
}
