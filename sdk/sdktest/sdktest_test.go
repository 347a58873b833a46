package sdktest_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"edgewise/sdk"
	"edgewise/sdk/sdktest"
)

// coin is the data model with two rates, and a flaw.
type coin struct {
	flaw string
	*sdk.Problem
	previous float64
}

var rates = []sdk.Parameter{
	{Name: "beta", Title: "False alarms", Domain: sdk.Probability},
	{Name: "alpha", Title: "Real ties seen", Domain: sdk.Probability},
	{Name: "idle", Title: "It changes nothing", Domain: sdk.Probability},
}

func (c *coin) parameters() []sdk.Parameter {
	if c.flaw == "has an idle parameter" {
		return rates
	}
	return rates[:2]
}

func (c *coin) Describe() sdk.Description {
	d := sdk.Description{
		Name: "coin", Kind: sdk.DataModel, Title: "Coin", Summary: "Two rates.", Version: "1",
		Parameters: c.parameters(), Needs: sdk.Needs{Trials: true, MaxStates: 2}, Simulates: c.flaw != "cannot simulate",
	}
	if c.flaw == "hides a parameter" {
		d.Parameters = rates[:1]
	}
	return d
}

func (c *coin) Bind(p *sdk.Problem) (sdk.Fit, error) {
	if c.flaw == "refuses all" || c.flaw == "takes only directed data" && !p.Directed {
		return nil, errors.New("not these data")
	}
	return &coin{flaw: c.flaw, Problem: p}, nil
}

func (c *coin) Layout() sdk.Layout {
	return sdk.Layout{Parameters: c.parameters(), Terms: []sdk.Term{{By: sdk.ByRecord}}}
}

func (c *coin) Start(rng *rand.Rand, theta sdk.Values) {
	theta[0][0], theta[1][0] = 0.001+0.02*rng.Float64(), 0.2+0.1*rng.Float64()
	if c.flaw == "has its own generator" {
		theta[1][0] += 0.1 * rand.Float64()
	}
}

func (c *coin) Weigh(theta sdk.Values, weights []sdk.Table) sdk.Offset {
	for r, record := range c.Records {
		seen, trials := record.Total()
		for k := range 2 {
			weights[0].Cell(r)[k] = sdk.LogBernoulli(seen, trials, theta[k][0])
		}
	}
	return sdk.Offset{}
}

func (c *coin) Update(theta sdk.Values, counts []sdk.Table) {
	for k := range 2 {
		var allSeen, allTrials float64
		for r, record := range c.Records {
			seen, trials := record.Total()
			allSeen, allTrials = allSeen+counts[0].Cell(r)[k]*seen, allTrials+counts[0].Cell(r)[k]*trials
			if trials == 0 && c.flaw == "trips over a gap" {
				allSeen = math.NaN()
			}
		}
		switch best := allSeen / allTrials; {
		case c.flaw == "does nothing", c.flaw == "forgets alpha" && k == 1:
		case c.flaw == "is 3% off" && k == 1:
			theta[k][0] = 0.97 * best
		case c.flaw == "remembers":
			theta[k][0], c.previous = best*(1+1e-12*c.previous), best
		default:
			theta[k][0] = best
		}
	}
}

func (c *coin) Plant(_ *rand.Rand, theta sdk.Values) {
	for i := range theta {
		theta[i][0] = []float64{0.01, 0.6, 0.5}[i]
	}
}

func (c *coin) Measure(rng *rand.Rand, theta sdk.Values, truth []sdk.Tie) []sdk.Sighting {
	if c.flaw == "simulates another rate" {
		theta[1][0] *= 0.9
	}
	return c.DrawTrials(rng, truth, func(state, _, _ int) []float64 { return theta[state] })
}

func TestASoundModelPassesOverTheWire(t *testing.T) {
	for _, flaw := range []string{"none (really)", "takes only directed data"} {
		t.Run(flaw, func(t *testing.T) { sdktest.Test(t, &coin{flaw: flaw}) })
	}
}

// recorder keeps the complaints of a test.
type recorder struct {
	*testing.T
	complaints int
}

func (r *recorder) Errorf(string, ...any) { r.complaints++ }

func TestAFlawedModelFailsItsTest(t *testing.T) {
	r := &recorder{T: t}
	if sdktest.Test(r, &coin{flaw: "does nothing"}); r.complaints == 0 {
		t.Error("it passed")
	}
}

func TestEachFlawIsFoundByItsCheck(t *testing.T) {
	for _, c := range []struct {
		flaw, check string
		verdict     sdktest.Verdict
		detail      string
	}{
		{"hides a parameter", "description", sdktest.Failed, "alpha needs a title and a place in the description"},
		{"refuses all", "description", sdktest.Failed, "refused every study"},
		{"is 3% off", "objective", sdktest.Failed, "the objective fell"},
		{"does nothing", "objective", sdktest.Failed, "no parameter moved"},
		{"trips over a gap", "objective", sdktest.Failed, "some pairs not measured"},
		{"has its own generator", "determinism", sdktest.Failed, "two different starts"},
		{"remembers", "determinism", sdktest.Failed, "two different updates"},
		{"forgets alpha", "recovery", sdktest.Failed, "less probable than the planted"},
		{"simulates another rate", "recovery", sdktest.Failed, "do not follow the same equations"},
		{"has an idle parameter", "recovery", sdktest.Failed, "idle was planted at 0.5 and found at 0"},
		{"cannot simulate", "recovery", sdktest.Skipped, "does not simulate"},
	} {
		t.Run(c.flaw, func(t *testing.T) { findsFirst(t, &coin{flaw: c.flaw}, c.check, c.verdict, c.detail) })
	}
}

// findsFirst tests the first check that a model does not pass.
func findsFirst(t *testing.T, model sdk.Model, check string, verdict sdktest.Verdict, detail string) {
	t.Helper()
	for _, result := range sdktest.Check(t.Context(), sdk.InProcess(model)) {
		if result.Verdict == sdktest.Passed {
			continue
		}
		if result.Check != check || result.Verdict != verdict || !strings.Contains(result.Detail, detail) {
			t.Errorf("the first finding is %+v", result)
		}
		return
	}
	t.Error("it passed")
}
