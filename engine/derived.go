package engine

import (
	"context"
	"math"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/interval"
	"edgewise/sdk"

	"gonum.org/v1/gonum/stat"
)

// derivations gathers the models' derived quantities over draws of the parameters, so that they inherit their doubt.
type derivations [2][]sdk.Findings

func (d *derivations) add(ctx context.Context, r *em.Runner, state *em.State) error {
	for model, earlier := range d {
		if len(earlier) > 0 && len(earlier[0].Estimates) == 0 {
			continue
		}
		findings, err := derive(ctx, r, model, state)
		if d[model] = append(earlier, findings); err != nil {
			return err
		}
	}
	return nil
}

// summarise gives a derived estimate its intervals and, if asked, its mean over the draws.
func (d *derivations) summarise(e *Estimate, mean bool) {
	low, high := interval.Bounds(e.Domain)
	for i := range e.Values {
		var draws []float64
		for _, findings := range d[slices.Index(kinds[:], e.Model)] {
			for _, other := range findings.Estimates {
				if other.Name == e.Name && i < len(other.Values) {
					draws = append(draws, other.Values[i])
				}
			}
		}
		// A constant keeps all its digits.
		if value := stat.Mean(draws, nil); mean && !math.IsNaN(value) && slices.Min(draws) < slices.Max(draws) {
			e.Values[i] = value
		}
		ends := interval.Range(draws)
		e.setInterval(i, interval.Holding([2]float64{max(low, ends[0]), min(high, ends[1])}, e.Values[i]))
	}
}
