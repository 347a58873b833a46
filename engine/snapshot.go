package engine

import (
	"edgewise/engine/internal/latent"
	"edgewise/sdk"
)

// Snapshot is a fit as plain data, which can be stored and shown without the
// models. In place of a Posterior, which is nil, it has that posterior's tables.
type Snapshot struct {
	Result  `json:",inline"`
	Terms   []sdk.Term
	Weights []sdk.Table
	// Draws holds, with an [sdk.Predictor], draws of the intercept and of each node's sociabilities and place,
	// and then of the effect of each of the Covariates.
	Draws      [][]float64     `json:",omitempty"`
	Covariates []sdk.Covariate `json:",omitempty"`
	// Mixed holds the draws of the parameters over which the posterior of any other fit averages, if it does.
	Mixed []Draw `json:",omitempty"`
}

// Snapshot returns the result as plain data, which share its memory.
func (result *Result) Snapshot() Snapshot {
	s := Snapshot{Result: *result, Draws: result.Posterior.draws, Mixed: result.Posterior.mixed}
	s.Terms, s.Weights = result.Posterior.Tables()
	if mixture, ok := result.Posterior.pairs.(*latent.Posterior); ok {
		s.Covariates = mixture.Covariates
	}
	s.Posterior, s.theta, s.tiesSE = nil, [2]sdk.Values{}, nil
	return s
}

// Places returns each dimension of the nodes' hidden places, from the one that
// spreads them most. A fit without an [sdk.Predictor] has none.
func (s Snapshot) Places() (dimensions []Estimate) {
	for _, e := range s.Estimates {
		if len(s.Draws) > 0 && e.Model == sdk.NetworkModel && e.Index == sdk.PerNode && e.Name == latent.PlaceName(len(dimensions)) {
			dimensions = append(dimensions, e)
		}
	}
	return dimensions
}

// Restore returns the result again, given the data that it was fitted to. All
// that it lacks is the intervals of [Result.Degrees].
func (s Snapshot) Restore(data *sdk.Data) (result *Result, err error) {
	if len(s.Mixed) > 0 {
		s.Posterior, err = restoreMixture(data, s.Terms, s.Weights, s.Mixed)
	} else {
		s.Posterior, err = restorePosterior(data, s.Terms, s.Weights, s.Covariates, s.Draws)
	}
	if err != nil {
		return nil, err
	}
	return &s.Result, nil
}
