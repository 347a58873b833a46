package sdktest_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"edgewise/sdk"
	"edgewise/sdk/sdktest"
)

// twoDensities has one density for the pairs whose last covariate is above 0, and one for the rest.
type twoDensities struct {
	sdk.Description
	*sdk.Problem
	// bound, unless it is nil, gets the problem as the model has it.
	bound *sdk.Problem
}

func newTwoDensities() *twoDensities {
	return &twoDensities{Description: sdk.Description{
		Name: "two-densities", Kind: sdk.NetworkModel, Title: "Two densities", Summary: "A density for each kind of pair.", Version: "1",
		Parameters: []sdk.Parameter{sdk.Parameter{Name: "omega", Title: "Density", Domain: sdk.Probability}.Over("kind", []string{"without", "with"})},
		States:     []sdk.State{{Name: "no tie"}, {Name: "tie", Value: 1}}, Needs: sdk.Needs{Covariates: true}, Simulates: true,
	}}
}

func (m *twoDensities) Describe() sdk.Description { return m.Description }

func (m *twoDensities) Bind(p *sdk.Problem) (sdk.Fit, error) {
	if len(p.Covariates) == 0 {
		return nil, errors.New("it needs an effect")
	}
	if m.bound != nil {
		*m.bound = *p
	}
	return &twoDensities{Description: m.Description, Problem: p}, nil
}

func (m *twoDensities) Layout() sdk.Layout {
	return sdk.Layout{Parameters: m.Parameters, Terms: []sdk.Term{{By: sdk.ByPair}}, States: m.Description.States}
}

func (m *twoDensities) eachPair(visit func(cell, kind int)) {
	for i := range m.Nodes {
		for j := range m.Nodes {
			if m.Has(i, j) {
				visit(m.PairCell(i, j), int(math.Ceil(min(1, m.Covariates[len(m.Covariates)-1].At(i, j)))))
			}
		}
	}
}

func (*twoDensities) Start(rng *rand.Rand, theta sdk.Values) {
	theta[0][0], theta[0][1] = 0.05+rng.Float64()/2, 0.05+rng.Float64()/2
}

func (*twoDensities) Plant(_ *rand.Rand, theta sdk.Values) { theta[0][0], theta[0][1] = 0.1, 0.5 }

func (m *twoDensities) Weigh(theta sdk.Values, weights []sdk.Table) sdk.Offset {
	m.eachPair(func(cell, kind int) {
		copy(weights[0].Cell(cell), []float64{math.Log1p(-theta[0][kind]), math.Log(theta[0][kind])})
	})
	return sdk.Offset{}
}

func (m *twoDensities) Update(theta sdk.Values, counts []sdk.Table) {
	var ties, pairs [2]float64
	m.eachPair(func(cell, kind int) {
		ties[kind] += counts[0].Cell(cell)[1]
		pairs[kind] += counts[0].Cell(cell)[0] + counts[0].Cell(cell)[1]
	})
	for kind := range ties {
		theta[0][kind] = sdk.Ratio(ties[kind], pairs[kind], theta[0][kind])
	}
}

func TestAModelThatReadsCovariatesPassesOverTheWire(t *testing.T) { sdktest.Test(t, newTwoDensities()) }

func TestOnlyAModelThatNeedsCovariatesGetsTheirValues(t *testing.T) {
	sent := sdk.Problem{
		Data: &sdk.Data{Shape: sdk.Shape{Nodes: 3, Directed: true}, Modes: []string{""}, Records: []sdk.Record{{{Trials: 1}}}, Unlisted: [][]int32{{0}}},
		Covariates: []sdk.Covariate{
			{Name: "difference(âge)", Form: sdk.Difference, Nodes: []float64{1.5, math.NaN(), -2}, Unknown: 3.5},
			{Name: "kin", Form: sdk.OfPair, Pairs: []sdk.PairValue{{Source: 0, Target: 2, Value: math.NaN()}, {Source: 2, Target: 1, Value: 0.25}}, Unknown: 0.125},
		},
	}
	for needs, want := range map[bool][]sdk.Covariate{true: sent.Covariates, false: {{Name: "difference(âge)", Form: sdk.Difference}, {Name: "kin", Form: sdk.OfPair}}} {
		model := newTwoDensities()
		model.Needs.Covariates, model.bound = needs, new(sdk.Problem)
		session, err := sdk.InProcess(model).Open(t.Context(), sent)
		if err != nil {
			t.Fatal(err)
		}
		if session.Close(); fmt.Sprint(model.bound.Covariates) != fmt.Sprint(want) {
			t.Errorf("with the need %v it got %v, want %v", needs, model.bound.Covariates, want)
		}
	}
	model := newTwoDensities()
	model.Effects = true
	if _, err := sdk.InProcess(model).Open(t.Context(), sent); err == nil || !strings.Contains(err.Error(), "needs a predictor") {
		t.Errorf("a model that declares effects without a predictor gives %v", err)
	}
}
