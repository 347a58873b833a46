package reporter

import (
	"edgewise/plugins/internal/pooling"
	"edgewise/sdk"
)

// rules holds the constants of the pooled priors of β and of α, as chosen on the
// planted studies of BenchmarkPooling.
//
// One round of answers can hardly tell many ties that are often forgotten from
// few ties and many false namings. The error of fitting each person's rates then
// outweighs the evidence, however many people there are, and the fit drifts to
// believing every naming or only the mutual ones. So the beliefs about the
// population have a weight for each person, which fades as the trials grow.
var rules = [2]struct {
	parameter string
	// trust discounts the pilot's information about one person.
	trust          float64
	mean, strength pooling.Belief
}{
	// The mode of β's mean is a share of the overall rate of naming.
	{beta.Name, 0.75, pooling.Belief{Mode: 0.25, Weight: 0.5}, pooling.Belief{Mode: 1, Weight: 0.05}},
	{alpha.Name, 0.5, pooling.Belief{Mode: 0.5, Weight: 1}, pooling.Belief{Mode: 1.5, Weight: 0.25}},
}

// priors returns the prior of each state's rates, unless they are flat or fixed.
func priors(p *sdk.Problem, asked int) (priors [2]*pooling.Beta) {
	if !p.Pooled || asked == 0 {
		return priors
	}
	pilot := pooling.NewPilot(p)
	chance := pilot.Chances()
	var information [2]float64
	var answers, allSeen, allTrials float64
	for r, record := range p.Records {
		pairs, q := p.Frequency[r], chance(record.Total())
		for end := range sdk.End(2) {
			seen, trials := said(record, end)
			answers, allSeen, allTrials = answers+pairs*min(1, trials), allSeen+pairs*seen, allTrials+pairs*trials
			for state, share := range [2]float64{1 - q, q} {
				rate := pilot.Rate[state]
				score := share * (seen - trials*rate)
				information[state] += pairs * score * score / (rate * (1 - rate))
			}
		}
	}
	people := float64(asked)
	weigh := func(b pooling.Belief) pooling.Belief {
		return pooling.Belief{Mode: b.Mode, Weight: 1 + b.Weight*people*sdk.Ratio(answers, allTrials, 1)}
	}
	for state, rule := range rules {
		if _, fixed := p.Fixed[rule.parameter]; fixed {
			continue
		}
		if state == 0 {
			rule.mean.Mode *= (allSeen + 0.5) / (allTrials + 1)
		}
		priors[state] = &pooling.Beta{Nodes: people, Trials: rule.trust * information[state] / people, Mean: weigh(rule.mean), Strength: weigh(rule.strength)}
	}
	return priors
}
