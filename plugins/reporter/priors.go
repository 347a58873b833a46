package reporter

import "edgewise/sdk"

// newPriors returns the pooled prior of each state's rates, or nil where they are flat
// or fixed. Its constants were tuned on the planted studies of BenchmarkPooling in
// package plugins; docs/validation.md has the results.
//
// One round of answers can hardly tell many ties that are often forgotten from
// few ties and many false namings. The error of fitting each person's rates then
// outweighs the evidence, however many people there are, and the fit drifts to
// believing every naming or only the mutual ones. So the hyperpriors have a weight
// for each person, which fades as the trials grow.
func newPriors(p *sdk.Problem, asked []int32) (priors [2]*betaPrior) {
	if !p.Pooled || len(asked) == 0 {
		return priors
	}
	// information is Fisher's, about each state's rate: the sum of the squared scores.
	var information [2]float64
	var answers, allSeen, allTrials float64
	_, rates, tied := p.RoughFit()
	for r, record := range p.Records {
		pairs := p.Frequency[r]
		for end := range sdk.End(2) {
			seen, trials := said(record, end)
			answers, allSeen, allTrials = answers+pairs*min(1, trials), allSeen+pairs*seen, allTrials+pairs*trials
			for state, q := range [2]float64{1 - tied[r], tied[r]} {
				score := q * (seen - trials*rates[state])
				information[state] += pairs * score * score / (rates[state] * (1 - rates[state]))
			}
		}
	}
	people, namingRate := float64(len(asked)), (allSeen+0.5)/(allTrials+1)
	hyper := func(mode, perPerson float64) hyperprior {
		return hyperprior{mode, 1 + perPerson*people*sdk.Ratio(answers, allTrials, 1)}
	}
	if _, fixed := p.Fixed[alpha.Name]; !fixed {
		priors[tie] = &betaPrior{nodes: asked, information: 0.5 * information[tie] / people, mean: hyper(0.5, 1), strength: hyper(1.5, 0.25)}
	}
	if _, fixed := p.Fixed[beta.Name]; !fixed {
		priors[noTie] = &betaPrior{nodes: asked, information: 0.75 * information[noTie] / people, mean: hyper(0.25*namingRate, 0.5), strength: hyper(1, 0.05)}
	}
	return priors
}
