// Package advice finds what one more trial would tell of a pair: the mutual
// information between its state and the trial's result, under the fitted models.
package advice

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// Job is a fitted study.
type Job struct {
	// Client is the data model, and Problem what it was bound to.
	Client  *sdk.Client
	Problem sdk.Problem
	Theta   sdk.Values
	// Listed holds the probability of a tie for each of the data's pairs, and
	// Unlisted the most probable of the other pairs.
	Listed   []float64
	Unlisted []sdk.Pair
	// States gives the posterior of any pair.
	States func(source, target int) []float64
	Seed   uint64
}

// Prospect is a pair with the trial that would tell most about it.
type Prospect struct {
	Source, Target int32
	Probability    float64
	Mode           int
	Reporter       sdk.End
	Bits           float64
}

// Advice holds the best prospects, the best first, and what a whole round would
// gain. Its arrays give the present value and the one expected after the round.
type Advice struct {
	Pairs        []Prospect
	Bits, Errors [2]float64
}

// kept is how many prospects the advice names.
const kept = 50

// Run does the job.
func (j Job) Run(ctx context.Context) (*Advice, error) {
	rng := rand.New(rand.NewPCG(j.Seed, 1<<34))
	pairs := j.choose(rng)
	ways := j.ways()
	channels := make([][]channel, len(ways))
	for w, way := range ways {
		var err error
		if channels[w], err = j.channels(ctx, pairs, way); err != nil {
			return nil, err
		}
	}
	a := &Advice{}
	round := make([]channel, len(ways))
	for i, pair := range pairs {
		now := doubtOf(pair.q)
		best := Prospect{Source: pair.Source, Target: pair.Target, Probability: min(1, floats.Sum(pair.q[1:]))}
		var after doubt
		for w, way := range ways {
			round[w], after = channels[w][i], enumerate(pair.q, channels[w][i:i+1])
			if gain := now.bits - after.bits; gain > best.Bits*(1+1e-9) {
				best.Mode, best.Reporter, best.Bits = way.Mode, way.Reporter, gain
			}
		}
		if best.Bits > 1e-4 {
			a.Pairs = append(a.Pairs, best)
		}
		if len(round) > 1 {
			after = expect(pair.q, round, rng)
		}
		for when, d := range [2]doubt{now, after} {
			a.Bits[when] += pair.weight * d.bits
			a.Errors[when] += pair.weight * d.errors
		}
	}
	slices.SortStableFunc(a.Pairs, func(p, q Prospect) int { return cmp.Compare(q.Bits, p.Bits) })
	a.Pairs = slices.Clone(a.Pairs[:min(kept, len(a.Pairs))])
	return a, ctx.Err()
}

// ways lists the modes and reporting ends in which anything was measured.
func (j Job) ways() (ways []sdk.Tally) {
	used := make([]bool, 2*len(j.Problem.Modes))
	for _, record := range j.Problem.Records {
		for _, t := range record {
			used[2*t.Mode+int(t.Reporter)] = true
		}
	}
	for place, yes := range used {
		if yes {
			ways = append(ways, sdk.Tally{Mode: place / 2, Reporter: sdk.End(place % 2), Trials: 1})
		}
	}
	return ways
}

// doubt is a pair's entropy, and the chance that the likelier of "tied" and
// "not tied" is wrong.
type doubt struct{ bits, errors float64 }

// doubtOf takes weights that need not add up to 1, and scales the doubt by their sum.
func doubtOf(weights []float64) (d doubt) {
	total := floats.Sum(weights)
	for _, w := range weights {
		if w > 0 {
			d.bits -= w * math.Log2(w/total)
		}
	}
	d.errors = min(weights[0], floats.Sum(weights[1:]))
	return d
}

// enumerate returns the doubt that is expected after one trial through each channel.
func enumerate(q []float64, channels []channel) (sum doubt) {
	if len(channels) == 0 {
		return doubtOf(q)
	}
	joint := make([]float64, len(q))
	for result := range channels[0].Cells() {
		d := enumerate(floats.MulTo(joint, q, channels[0].Cell(result)), channels[1:])
		sum.bits, sum.errors = sum.bits+d.bits, sum.errors+d.errors
	}
	return sum
}

// expect is enumerate or, where the results are too many, a mean over some drawn
// in each state.
func expect(q []float64, channels []channel, rng *rand.Rand) (sum doubt) {
	const mostResults, draws = 64, 16
	results := 1
	for _, c := range channels {
		results = min(results*c.Cells(), mostResults+1)
	}
	if results <= mostResults {
		return enumerate(q, channels)
	}
	after := make([]float64, len(q))
	for state, chance := range q {
		for i := 0; i < draws && chance > 0; i++ {
			copy(after, q)
			for _, c := range channels {
				floats.Mul(after, c.Cell(c.draw(rng, state)))
				if total := floats.Sum(after); total > 0 {
					floats.Scale(1/total, after)
				}
			}
			d := doubtOf(after)
			sum.bits, sum.errors = sum.bits+chance/draws*d.bits, sum.errors+chance/draws*d.errors
		}
	}
	return sum
}
