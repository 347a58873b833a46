package advice

import (
	"context"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/shard"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// Expected returns, for each of some pairs in order, what one more trial is expected to see,
// as a mean over the modes: by the source's report, and by the target's if there are such.
// It asks states once for each pair's posterior, and may do so concurrently.
func (j Job) Expected(ctx context.Context, pairs []sdk.Pair, states func(i int) []float64) (expected [2][]float64, err error) {
	kinds := j.trialKinds()
	var modes [2]float64
	for _, kind := range kinds {
		modes[kind.Reporter]++
	}
	for end := range expected {
		if end == int(sdk.SourceEnd) || j.Problem.Reported {
			expected[end] = make([]float64, len(pairs))
		}
	}
	// Each batch costs a call of the model, unless that treats all pairs alike. Its tables hold a few million numbers.
	batch, alike := 1<<21/len(j.Problem.States), j.alike()
	if alike {
		batch >>= 5
	}
	buffer, rates := make([]weightedPair, min(batch, len(pairs))), make([][][]float64, len(kinds))
	for first := 0; first < len(pairs) && ctx.Err() == nil; first += batch {
		some := buffer[:min(batch, len(pairs)-first)]
		shard.Run(shard.Count(len(some), 1<<10), len(some), func(_, from, to int) {
			for i := from; i < to; i++ {
				pair := pairs[first+i]
				some[i] = weightedPair{Pair: sdk.Pair{Source: pair.Source, Target: pair.Target}, q: states(first + i)}
			}
		})
		for k, kind := range kinds {
			own := rates[k]
			if own == nil {
				if own, err = j.pairRates(ctx, some, kind); err != nil {
					return expected, err
				}
			}
			for i, pair := range some {
				if !j.Problem.SeesDirection(kind.Mode) {
					either := j.Either(int(pair.Source), int(pair.Target))
					pair.q = []float64{1 - either, either}
				}
				expected[kind.Reporter][first+i] += floats.Dot(pair.q, own[min(i, len(own)-1)]) / modes[kind.Reporter]
			}
			if alike {
				rates[k] = own
			}
		}
	}
	return expected, ctx.Err()
}

// pairRates returns the [Job.rates] of each pair, or only of the first if all are alike.
func (j Job) pairRates(ctx context.Context, pairs []weightedPair, kind sdk.Tally) ([][]float64, error) {
	logs, err := j.weighResults(ctx, pairs, kind)
	rates := make([][]float64, len(logs))
	for i := 0; i < len(logs) && err == nil; i++ {
		rates[i], err = j.rates(logs[i], kind)
	}
	return rates, err
}

// rates returns what one trial is expected to see in each state. Where the states do
// not differ, their weights cannot tell that, and it is the mean of the data.
func (j Job) rates(logs channel, kind sdk.Tally) (rates []float64, err error) {
	if em.Counts(j.Client.Description, j.Problem.Data) {
		rates = poissonRates(logs)
	} else if c, err := j.channel(logs); err != nil {
		return nil, err
	} else if c.Cells() > 1 {
		rates = c.Cell(0)
		floats.AddConst(1, floats.ScaleTo(rates, -1, rates))
	}
	if rates == nil {
		var seen, trials float64
		for r, pairs := range j.Problem.Frequencies() {
			for _, t := range j.Problem.Records[r] {
				if t.Mode == kind.Mode {
					seen, trials = seen+pairs*t.Seen, trials+pairs*t.Trials
				}
			}
		}
		return slices.Repeat([]float64{sdk.Ratio(seen, trials, 0)}, logs.States), nil
	}
	for k, rate := range rates {
		if rates[k] = max(0, rate); !j.Problem.Unbounded {
			rates[k] = min(rates[k], 1)
		}
	}
	return rates, nil
}
