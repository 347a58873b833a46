package sdktest_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"edgewise/sdk"
	"edgewise/sdk/sdktest"
)

// ladder is a graded network model with a flaw. A pair is tied with the log odds η, and a share of the ties are strong.
type ladder struct {
	flaw string
	sdk.Predictor
}

var (
	rungs = []sdk.State{{Name: "none"}, {Name: "weak", Value: 0.5}, {Name: "strong", Value: 4}}
	share = []sdk.Parameter{{Name: "share", Title: "Strong ties", Domain: sdk.Probability}}
)

func (*ladder) Describe() sdk.Description {
	return sdk.Description{Name: "ladder", Kind: sdk.NetworkModel, Title: "Ladder", Summary: "Two strengths.", Version: "1", Parameters: share, States: rungs, Simulates: true, Graded: true}
}

func (l *ladder) Bind(p *sdk.Problem) (sdk.Fit, error) {
	fit := &ladder{l.flaw, sdk.Predictor{Low: -12, Step: 0.25, Points: 97, Typical: -2, FirstTie: 1}}
	if l.flaw == "moves its grid and not its table" && p.SeenShare() > 0 {
		fit.Low--
	}
	return fit, nil
}

func (l *ladder) Layout() sdk.Layout {
	layout := sdk.Layout{Parameters: share, Terms: []sdk.Term{{By: sdk.ByPredictor, Predictor: &l.Predictor}}, States: rungs}
	switch l.flaw {
	case "has a second term":
		layout.Terms = append(layout.Terms, sdk.Term{By: sdk.Constant})
	case "has no predictor":
		layout.Terms = []sdk.Term{{By: sdk.Constant}}
	case "has no grid":
		layout.Terms[0].Predictor = nil
	case "has grades out of order":
		layout.States = []sdk.State{rungs[0], rungs[2], rungs[1]}
	}
	return layout
}

func (*ladder) Start(rng *rand.Rand, theta sdk.Values) { theta[0][0] = 0.1 + 0.8*rng.Float64() }
func (*ladder) Plant(_ *rand.Rand, theta sdk.Values)   { theta[0][0] = 0.4 }

func (l *ladder) Weigh(theta sdk.Values, weights []sdk.Table) sdk.Offset {
	for point := range l.Points {
		odds := math.Exp(-12 + 0.25*float64(point))
		switch l.flaw {
		case "runs backwards":
			odds = 1 / odds
		case "ignores the predictor":
			odds = 0.1
		}
		for k, weight := range []float64{1, odds * (1 - theta[0][0]), odds * theta[0][0]} {
			if l.flaw != "does not normalise" {
				weight /= 1 + odds
			}
			weights[0].Cell(point)[k] = math.Log(weight)
		}
	}
	return sdk.Offset{}
}

func (l *ladder) Update(theta sdk.Values, counts []sdk.Table) {
	var weak, strong float64
	for point := range l.Points {
		weak, strong = weak+counts[0].Cell(point)[1], strong+counts[0].Cell(point)[2]
	}
	if l.flaw == "swaps the grades" {
		weak, strong = strong, weak
	}
	theta[0][0] = strong / (weak + strong)
}

// gauge is a graded data model with a flaw, and no parameter by which that could show.
type gauge struct {
	flaw string
	*sdk.Problem
}

func (*gauge) Describe() sdk.Description {
	return sdk.Description{Name: "gauge", Kind: sdk.DataModel, Title: "Gauge", Summary: "Odds or rates.", Version: "1", Needs: sdk.Needs{Graded: true}, Simulates: true, Graded: true}
}

func (g *gauge) Bind(p *sdk.Problem) (sdk.Fit, error) { return &gauge{g.flaw, p}, nil }
func (*gauge) Layout() sdk.Layout                     { return sdk.Layout{Terms: []sdk.Term{{By: sdk.ByRecord}}} }
func (*gauge) Start(*rand.Rand, sdk.Values)           {}
func (*gauge) Plant(*rand.Rand, sdk.Values)           {}
func (*gauge) Update(sdk.Values, []sdk.Table)         {}

func (g *gauge) Weigh(_ sdk.Values, weights []sdk.Table) sdk.Offset {
	for r, record := range g.Records {
		seen, trials := record.Total()
		for k, state := range g.States {
			switch s, w := state.Value, &weights[0].Cell(r)[k]; {
			case g.flaw == "takes the log of 0":
				*w = seen*math.Log(s) - trials*math.Log1p(s)
			case g.flaw == "takes odds for chances" && !g.Unbounded:
				*w = sdk.LogBernoulli(seen, trials, min(s, 0.99))
			case g.flaw == "takes counts for trials", !g.Unbounded:
				*w = sdk.XLogY(seen, s) - trials*math.Log1p(s)
			default:
				*w = sdk.XLogY(seen, s) - trials*s
			}
		}
	}
	return sdk.Offset{}
}

func (g *gauge) Measure(rng *rand.Rand, _ sdk.Values, truth []sdk.Tie) (sightings []sdk.Sighting) {
	if !g.Unbounded {
		return g.DrawTrials(rng, truth, func(k, _, _ int) []float64 { return []float64{g.States[k].Value / (1 + g.States[k].Value)} })
	}
	for _, tie := range truth {
		for _, t := range g.RecordOf(int(tie.Source), int(tie.Target)) {
			for left := t.Trials*g.States[tie.State].Value - rng.ExpFloat64(); left > 0; left -= rng.ExpFloat64() {
				sightings = append(sightings, sdk.Sighting{Source: tie.Source, Target: tie.Target, Mode: int32(t.Mode), Reporter: t.Reporter, Count: 1})
			}
		}
	}
	return sightings
}

func TestSoundGradedModelsPassOverTheWire(t *testing.T) {
	t.Run("network", func(t *testing.T) { sdktest.Test(t, &ladder{}) })
	t.Run("data", func(t *testing.T) { sdktest.Test(t, &gauge{}) })
}

func TestEachFlawOfAPredictorIsFound(t *testing.T) {
	for _, c := range []struct{ flaw, check, detail string }{
		{"has a second term", "description", "only term"},
		{"has no predictor", "description", "a graded model needs a predictor"},
		{"has no grid", "description", "needs a finite, rising grid"},
		{"has grades out of order", "description", "must ascend"},
		{"does not normalise", "objective", "a prior that sums to 1"},
		{"runs backwards", "objective", "must not fall as η rises"},
		{"swaps the grades", "objective", "the objective fell"},
		{"ignores the predictor", "recovery", "as well as the planted -2"},
		{"moves its grid and not its table", "recovery", "an intercept of -3 as well"},
	} {
		t.Run(c.flaw, func(t *testing.T) { findsFirst(t, &ladder{flaw: c.flaw}, c.check, sdktest.Failed, c.detail) })
	}
}

func TestEachFlawOfAGradedDataModelIsFound(t *testing.T) {
	for _, c := range []struct{ flaw, check, detail string }{
		{"takes the log of 0", "description", "holds NaN"},
		{"takes odds for chances", "recovery", "every strength, about"},
		{"takes counts for trials", "recovery", "no upper limit, about"},
	} {
		t.Run(c.flaw, func(t *testing.T) { findsFirst(t, &gauge{flaw: c.flaw}, c.check, sdktest.Failed, c.detail) })
	}
}
