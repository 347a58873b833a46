package engine

import (
	"context"
	"slices"

	"edgewise/engine/internal/latent"
)

// Effects says what drives the ties, under a network model that declares [sdk.Description.Effects].
type Effects struct {
	// Terms has one for each of the problem's covariates.
	Terms []Effect
	// The shares of the variance of a pair's log odds, or log strength, that lie with the covariates,
	// the nodes' sociabilities, any hidden places, and the pair itself. They sum to 1.
	OfCovariates, OfNodes, OfPlaces, OfPairs Summary
	// Reciprocity is the correlation of the own parts of a pair's two directions. It is nil without direction.
	Reciprocity *Summary
}

// Summary is a quantity's posterior Mean, its SD and its 95% Interval.
type Summary = latent.Summary

// Effect is what one unit of a covariate adds to the log odds of a tie or, with grades, to the log of a
// strength. That is the odds that a trial sees the pair, or the count expected from one unit of effort.
type Effect struct {
	// Name is the covariate's.
	Name    string
	Summary `json:",inline"`
	// Above is the probability that the effect is above 0.
	Above float64
	// Open marks an end of the interval that only the prior sets, as under perfect separation.
	Open [2]bool
	// CovariateMean and CovariateSD are taken over all pairs.
	CovariateMean, CovariateSD float64
	// Curve has two points if the covariate takes two values, and otherwise spans its range.
	Curve []Prediction
}

// Prediction is what the average pair would have if its covariate were At: the probability of a tie or, with
// grades, the strength as a share of trials or a count for each unit of effort.
type Prediction struct {
	At      float64
	Summary `json:",inline"`
}

// addEffects summarises the steps of a chain with covariates.
func (result *Result) addEffects(ctx context.Context, steps []latent.Step, graded bool) {
	p := result.Posterior.pairs.(*latent.Posterior)
	shares, byState := p.Shares(p.Draws, steps), make([]float64, len(result.States))
	result.Effects = &Effects{OfCovariates: shares[0], OfNodes: shares[1], OfPlaces: shares[2], OfPairs: shares[3]}
	for i, state := range result.States {
		switch {
		case !graded:
			byState[i] = float64(min(i, 1))
		case p.Data.Unbounded:
			byState[i] = state.Value
		default:
			byState[i] = state.Value / (1 + state.Value)
		}
	}
	var open []string
	for k, c := range p.Covariates {
		draws := make([]float64, len(steps))
		for i, step := range steps {
			draws[i] = step.Effects[k]
		}
		e := Effect{Name: c.Name, Summary: latent.Summarise(draws)}
		below, _ := slices.BinarySearch(draws, 0)
		e.Above, e.Open = 1-float64(below)/float64(len(draws)), p.Open(k, draws)
		e.CovariateMean, e.CovariateSD = p.Covariate(k)
		at, means := p.Curve(k, byState)
		for i, mean := range means {
			e.Curve = append(e.Curve, Prediction{at[i], mean})
		}
		if result.Effects.Terms = append(result.Effects.Terms, e); e.Open[0] || e.Open[1] {
			open = append(open, c.Name)
		}
	}
	if len(open) > 0 {
		result.warn("separation", "The data set no limit to the effect of %s, as when all or none of the pairs of one kind are tied (perfect separation), or when two covariates nearly agree. "+
			"The estimate and the far end of its interval come from the prior. Report only the near end, or merge rare categories, or leave an effect out.", list(open))
	}
	if p.Data.Directed && !p.Data.TwoMode() {
		result.Effects.Reciprocity = new(p.Reciprocity(ctx))
	}
}
