package engine

import "edgewise/engine/internal/latent"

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
