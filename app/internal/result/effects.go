package result

import (
	"edgewise/engine"
	"edgewise/sdk"
)

// Term says in the user's words what one of a run's covariates is. [Result.EffectTerms] and the
// Terms of [engine.Effects] are in the same order.
type Term struct {
	// Form is how the Column acts. The column is of the node list, unless the form is [sdk.OfPair].
	Form   sdk.Form
	Column string
	// Level and Reference are the two values that a contrast sets side by side. They are empty
	// for a column of numbers, and for [sdk.Same].
	Level, Reference string
	// Unknown counts the nodes, or with [sdk.OfPair] the pairs, that have no value.
	Unknown int
}

// Share is a part of the variation among pairs. Of is its key in result files.
type Share struct {
	Of string
	engine.Summary
}

// Shares lists the parts of the variation, which sum to 1. A run without effects has none.
func (r *Result) Shares() []Share {
	e := r.Effects
	if e == nil {
		return nil
	}
	return []Share{{"covariates", e.OfCovariates}, {"nodes", e.OfNodes}, {"places", e.OfPlaces}, {"pairs", e.OfPairs}}
}
