package sdktest

import (
	"fmt"
	"math"
	"math/rand/v2"

	"edgewise/sdk"
)

// partner is a model of either kind with no parameters, so that whatever goes
// wrong in a fit is the doing of the model under test. As a network model it
// ties all pairs alike; as a data model it makes independent trials or Poisson counts.
type partner struct {
	kind sdk.Kind
	scenario
	*sdk.Problem
}

// The partner has so many grades of strength, which double from the weakest on. Each is rarer than the last by a factor.
const grades, weakest, rarer = 12, 0.01, 0.6

func (p partner) Describe() sdk.Description {
	return sdk.Description{Name: "reference", Kind: p.kind, Simulates: true, Graded: p.kind == sdk.DataModel}
}

func (p partner) Bind(problem *sdk.Problem) (sdk.Fit, error) {
	if p.Problem = problem; p.kind == sdk.DataModel {
		p.states = len(problem.States)
	}
	return p, nil
}

func (p partner) Layout() sdk.Layout {
	if p.kind == sdk.DataModel {
		return sdk.Layout{Terms: []sdk.Term{{By: sdk.ByRecord}}}
	}
	states := []sdk.State{{Name: "no tie"}}
	for k := 1; k < p.states; k++ {
		states = append(states, sdk.State{Name: fmt.Sprint("type ", k), Value: float64(k)})
		if p.graded {
			states[k].Value = math.Ldexp(weakest, k-1)
		}
	}
	return sdk.Layout{Terms: []sdk.Term{{By: sdk.Constant}}, States: states}
}

func (partner) Start(*rand.Rand, sdk.Values)   {}
func (partner) Plant(*rand.Rand, sdk.Values)   {}
func (partner) Update(sdk.Values, []sdk.Table) {}

// rate is the chance that one trial finds a pair in that state, or the mean count from one unit of effort.
func (p partner) rate(state int) float64 {
	switch {
	case p.unbounded:
		return p.States[state].Value
	case p.graded:
		return p.States[state].Value / (1 + p.States[state].Value)
	case state == 0:
		return 0.005
	}
	return 0.9 * float64(state) / (float64(p.states) - 0.7)
}

func (p partner) Weigh(_ sdk.Values, weights []sdk.Table) sdk.Offset {
	density := min(0.25, 6*float64(p.Problem.Nodes)/p.Problem.PairCount())
	for cell := range weights[0].Cells() {
		for k := range p.states {
			w := &weights[0].Cell(cell)[k]
			switch {
			case p.kind == sdk.DataModel && p.unbounded:
				seen, effort := p.Records[cell].Total()
				*w = sdk.XLogY(seen, p.rate(k)) - effort*p.rate(k)
			case p.kind == sdk.DataModel:
				seen, trials := p.Records[cell].Total()
				*w = sdk.LogBernoulli(seen, trials, p.rate(k))
			case p.graded:
				*w = math.Log(math.Pow(rarer, float64(k)) * (1 - rarer) / (1 - math.Pow(rarer, grades)))
			case k == 0:
				*w = math.Log1p(-density)
			default:
				*w = math.Log(density / float64(p.states-1))
			}
		}
	}
	return sdk.Offset{}
}

func (p partner) Measure(rng *rand.Rand, _ sdk.Values, truth []sdk.Tie) []sdk.Sighting {
	if p.unbounded {
		return p.drawCounts(rng, truth)
	}
	chances := make([]float64, max(1, len(p.Categories)))
	return p.DrawTrials(rng, truth, func(state, _, _ int) []float64 {
		for i := range chances {
			chances[i] = p.rate(state) / float64(len(chances))
		}
		return chances
	})
}

// drawCounts counts the events of a Poisson process for each tally.
func (p partner) drawCounts(rng *rand.Rand, truth []sdk.Tie) (sightings []sdk.Sighting) {
	for _, tie := range truth {
		for _, t := range p.RecordOf(int(tie.Source), int(tie.Target)) {
			s := sdk.Sighting{Source: tie.Source, Target: tie.Target, Mode: int32(t.Mode), Reporter: t.Reporter}
			for wait := rng.ExpFloat64(); wait < t.Trials*p.rate(int(tie.State)); wait += rng.ExpFloat64() {
				s.Count++
			}
			if s.Count > 0 {
				sightings = append(sightings, s)
			}
		}
	}
	return sightings
}
