package engine

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/interval"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// derivations gathers the models' derived quantities over draws of the parameters, so that they inherit their doubt.
type derivations struct {
	findings [2][]sdk.Findings
	rng      *rand.Rand
}

func newDerivations() *derivations { return &derivations{rng: rand.New(rand.NewPCG(0, 6))} }

// add takes in a draw, and changes its counts.
func (d *derivations) add(ctx context.Context, r *em.Runner, state *em.State) error {
	// A quantity such as the share of false sightings also depends on which pairs are tied, so their numbers are drawn too.
	for t, term := range r.Terms {
		for cell := 0; term.By == sdk.ByRecord && cell < state.Counts[t].Cells(); cell++ {
			d.drawMultinomial(state.Counts[t].Cell(cell))
		}
	}
	for model, earlier := range d.findings {
		if len(earlier) > 0 && len(earlier[0].Estimates) == 0 {
			continue
		}
		findings, err := derive(ctx, r, model, state)
		if d.findings[model] = append(earlier, findings); err != nil {
			return err
		}
	}
	return nil
}

func (d *derivations) drawMultinomial(counts []float64) {
	expected := floats.Sum(counts)
	pairs := math.Round(expected)
	for state, count := range counts {
		if share := sdk.Ratio(count, expected, 0); share >= 1 || state == len(counts)-1 {
			counts[state] = pairs
		} else if counts[state] = 0; share > 0 && pairs > 0 {
			counts[state] = distuv.Binomial{N: pairs, P: share, Src: d.rng}.Rand()
		}
		expected, pairs = expected-count, pairs-counts[state]
	}
}

// summarise gives a derived estimate its intervals and, if asked, its mean over the draws.
func (d *derivations) summarise(e *Estimate, mean bool) {
	low, high := interval.Bounds(e.Domain)
	for i := range e.Values {
		var draws []float64
		for _, findings := range d.findings[slices.Index(kinds[:], e.Model)] {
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
