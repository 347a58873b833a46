package netstat

import (
	"math"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// Likely sums up, for each node, its pairs that are more likely tied than not.
type Likely struct {
	count, lost, variance []float64
	// most is the highest degree that there can be.
	most float64
}

// LikelyAt takes the pairs that have a node at one end or, without direction, at either.
func LikelyAt(end sdk.End, d *sdk.Data, chances []float64) Likely {
	l := Likely{make([]float64, d.Nodes), make([]float64, d.Nodes), make([]float64, d.Nodes), float64(d.Nodes - 1)}
	if d.SelfPairs && d.Directed {
		l.most++
	} else if d.SelfPairs {
		l.most += 2
	}
	for i, q := range chances {
		for at, node := range [2]int32{d.Pairs[i].Source, d.Pairs[i].Target} {
			if q > 0.5 && (!d.Directed || (at == 0) == (end == sdk.SourceEnd)) {
				l.count[node]++
				l.lost[node] += max(0, 1-q)
				l.variance[node] += max(0, q*(1-q))
			}
		}
	}
	return l
}

// Degrees returns the ends of each degree's 95% interval, given its mean and variance. A degree
// is the number of likely ties, less those of them that are false, plus the unlikely ones that
// are real. Each of these two counts has a skewed distribution of its own.
func (l Likely) Degrees(mean, variance []float64) (low, high []float64) {
	low, high = make([]float64, len(mean)), make([]float64, len(mean))
	var losses, gains, chances []float64
	for i, m := range mean {
		gained := max(0, m-l.count[i]+l.lost[i])
		// More variance than independent pairs can have comes from the parameters, and both counts share it.
		ofLosses := l.variance[i] * max(1, variance[i]/(l.variance[i]+gained+negligible))
		var fewestLost, fewestGained float64
		fewestLost, losses = katz(l.lost[i], ofLosses, l.count[i], losses[:0])
		fewestGained, gains = katz(gained, variance[i]-ofLosses, l.most-l.count[i], gains[:0])
		chances = append(chances[:0], make([]float64, len(losses)+len(gains)-1)...)
		for k, chance := range slices.Backward(losses) {
			floats.AddScaled(chances[len(losses)-1-k:][:len(gains)], chance, gains)
		}
		least := l.count[i] - fewestLost - float64(len(losses)-1) + fewestGained
		from, to := likeliest(chances)
		low[i], high[i] = min(m, least+float64(from)), max(m, least+float64(to))
	}
	return low, high
}

// negligible keeps a count that is certain from dividing by 0.
const negligible = 1e-9

// katz appends the chances of a count from some least value up, to no more than most. It is binomial, Poisson
// or negative binomial as its variance is less than its mean, the same or more (Katz's family).
func katz(mean, variance, most float64, chances []float64) (least float64, _ []float64) {
	mean, variance = min(mean, most), max(variance, negligible)
	reach := 6*math.Sqrt(variance) + 2
	least, chances = max(0, math.Floor(mean-reach)), append(chances, 1)
	for k, chance := least, 1.0; k < min(most, mean+reach); k++ {
		if chance *= (k*(variance-mean) + mean*mean) / variance / (k + 1); !(chance > negligible) {
			break
		}
		chances = append(chances, chance)
	}
	floats.Scale(1/floats.Sum(chances), chances)
	return least, chances
}

// likeliest returns the run of the likeliest values whose chance is nearest to 95%. Whole
// numbers seldom have just that, and a run of at least 95% would mostly have far more.
func likeliest(chances []float64) (from, to int) {
	from = floats.MaxIdx(chances)
	to = from
	for held := chances[from]; to-from+1 < len(chances); {
		next := to + 1
		if next == len(chances) || from > 0 && chances[from-1] > chances[next] {
			next = from - 1
		}
		if held+chances[next]/2 >= 0.95 {
			break
		}
		from, to, held = min(from, next), max(to, next), held+chances[next]
	}
	return from, to
}
