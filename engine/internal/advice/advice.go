// Package advice finds what one more trial would see of a pair, and what it would tell: the mutual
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
	// Client is the data model, Problem what it was bound to, and Terms its own there.
	Client  *sdk.Client
	Problem sdk.Problem
	Terms   []sdk.Term
	Theta   sdk.Values
	// Listed holds the probability of a tie for each of the data's pairs, and
	// Unlisted the most probable of the other pairs.
	Listed   []float64
	Unlisted []sdk.Pair
	// States gives the posterior of any pair.
	States func(source, target int) []float64
	// Either gives its chance of a tie in either direction, to which an undirected mode responds.
	Either func(source, target int) float64
	Seed   uint64
}

// Advice says where more measurement would help most. Package engine exports
// it, and [Prospect].
type Advice struct {
	// Pairs holds those of which one more trial would tell most, the best first.
	Pairs []Prospect
	// Bits is the entropy of the network: now, and as expected after one more
	// trial of every pair in every mode. Errors is likewise the expected number of
	// pairs that are wrongly taken to be tied or not. In a network of more than
	// 1,200 pairs both come from a sample.
	Bits, Errors [2]float64
}

// Prospect is a pair, with the mode and the reporter of its most telling trial.
type Prospect struct {
	Source, Target int32
	Probability    float64
	Mode           int
	Reporter       sdk.End
	// Bits is the entropy that the trial is expected to remove.
	Bits float64
}

// maxCandidates is how many candidates the advice names.
const maxCandidates = 50

// Run does the job.
func (j Job) Run(ctx context.Context) (*Advice, error) {
	rng := rand.New(rand.NewPCG(j.Seed, 1<<34))
	pairs := j.choose(rng)
	trialKinds := j.trialKinds()
	channels := make([][]channel, len(trialKinds))
	for w, kind := range trialKinds {
		var err error
		if channels[w], err = j.channels(ctx, pairs, kind); err != nil {
			return nil, err
		}
	}
	a := &Advice{}
	round := make([]channel, len(trialKinds))
	for i, pair := range pairs {
		now := uncertaintyOf(pair.q)
		best := Prospect{Source: pair.Source, Target: pair.Target, Probability: min(1, floats.Sum(pair.q[1:]))}
		var after uncertainty
		for w, kind := range trialKinds {
			round[w], after = channels[w][i], enumerate(pair.q, channels[w][i:i+1])
			if gain := now.bits - after.bits; gain > best.Bits*(1+1e-9) {
				best.Mode, best.Reporter, best.Bits = kind.Mode, kind.Reporter, gain
			}
		}
		if best.Bits > 1e-4 {
			a.Pairs = append(a.Pairs, best)
		}
		if len(round) > 1 {
			after = expect(pair.q, round, rng)
		}
		for when, d := range [2]uncertainty{now, after} {
			a.Bits[when] += pair.weight * d.bits
			a.Errors[when] += pair.weight * d.errors
		}
	}
	slices.SortStableFunc(a.Pairs, func(p, q Prospect) int { return cmp.Compare(q.Bits, p.Bits) })
	a.Pairs = slices.Clone(a.Pairs[:min(maxCandidates, len(a.Pairs))])
	return a, ctx.Err()
}

// trialKinds lists the modes and reporting ends in which anything was measured.
func (j Job) trialKinds() (trialKinds []sdk.Tally) {
	used := make([]bool, 2*len(j.Problem.Modes))
	for _, record := range j.Problem.Records {
		for _, t := range record {
			used[2*t.Mode+int(t.Reporter)] = true
		}
	}
	for place, yes := range used {
		if yes {
			trialKinds = append(trialKinds, sdk.Tally{Mode: place / 2, Reporter: sdk.End(place % 2), Trials: 1})
		}
	}
	return trialKinds
}

// uncertainty is a pair's entropy, and the chance that the likelier of "tied" and
// "not tied" is wrong.
type uncertainty struct{ bits, errors float64 }

// uncertaintyOf takes weights that need not add up to 1, and scales the uncertainty by their sum.
func uncertaintyOf(weights []float64) (d uncertainty) {
	total := floats.Sum(weights)
	for _, w := range weights {
		if w > 0 {
			d.bits -= w * math.Log2(w/total)
		}
	}
	d.errors = min(weights[0], floats.Sum(weights[1:]))
	return d
}

// enumerate returns the uncertainty that is expected after one trial through each channel.
func enumerate(q []float64, channels []channel) (sum uncertainty) {
	if len(channels) == 0 {
		return uncertaintyOf(q)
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
func expect(q []float64, channels []channel, rng *rand.Rand) (sum uncertainty) {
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
			d := uncertaintyOf(after)
			sum.bits, sum.errors = sum.bits+chance/draws*d.bits, sum.errors+chance/draws*d.errors
		}
	}
	return sum
}
