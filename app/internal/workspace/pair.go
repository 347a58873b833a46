package workspace

import (
	"gonum.org/v1/gonum/floats"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
	"edgewise/engine"
)

// Finding is what a run says of one pair.
type Finding struct {
	Probability float64
	// Kinds holds, where there are several kinds of tie, the probability of each.
	Kinds []float64
	// Strength is written with its interval, and is empty unless ties have strengths.
	Strength string
}

// FindingAt returns the finding in a row of a result's ties.
func FindingAt(res *result.Result, row int) Finding {
	t := &res.Ties
	f := Finding{Probability: t.Probability[row]}
	for _, column := range t.ByState {
		f.Kinds = append(f.Kinds, column[row])
	}
	if len(t.Strength) > 0 {
		f.Strength = wording.Strength(res, t.Strength[row], t.StrengthLow[row], t.StrengthHigh[row])
	}
	return f
}

// WorkOut returns the finding of any pair, listed or not. It can take a while.
func WorkOut(ds *dataset.Dataset, res *result.Result, source, target int) (f Finding, err error) {
	posterior, err := analysis.Posterior(ds, res)
	if err != nil {
		return f, err
	}
	q := posterior.States(source, target)
	if res.Network.Graded {
		mean, low, high := engine.MeanStrength(engine.Strengths(res.States, ds.Data.Unbounded), q)
		return Finding{Probability: floats.Sum(q[res.Terms[0].Predictor.FirstTie:]), Strength: wording.Strength(res, mean, low, high)}, nil
	}
	if f.Probability = 1 - q[0]; len(q) > 2 {
		f.Kinds = q[1:]
	}
	return f, nil
}
