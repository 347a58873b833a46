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
// It hands each pair's posterior to also, which may be called concurrently.
func (j Job) Expected(ctx context.Context, pairs []sdk.Pair, also func(i int, q []float64)) (expected [2][]float64, err error) {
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
	// The tables of one batch hold a few million numbers.
	for first, batch := 0, 1<<21/len(j.Problem.States); first < len(pairs); first += batch {
		some := make([]weightedPair, min(batch, len(pairs)-first))
		shard.Run(shard.Count(len(some), 1<<10), len(some), func(_, from, to int) {
			for i := from; i < to; i++ {
				pair := pairs[first+i]
				some[i] = weightedPair{Pair: sdk.Pair{Source: pair.Source, Target: pair.Target}, q: j.States(int(pair.Source), int(pair.Target))}
				also(first+i, some[i].q)
			}
		})
		for _, kind := range kinds {
			logs, err := j.weighResults(ctx, some, kind)
			if err != nil {
				return expected, err
			}
			var rates []float64
			for i, pair := range some {
				if i < len(logs) {
					if rates, err = j.rates(logs[i], kind); err != nil {
						return expected, err
					}
				}
				expected[kind.Reporter][first+i] += floats.Dot(pair.q, rates) / modes[kind.Reporter]
			}
		}
	}
	return expected, ctx.Err()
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
