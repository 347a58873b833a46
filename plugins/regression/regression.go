// Package regression ties each pair with the log odds η of an [sdk.Predictor]:
// the latent space model of Hoff, Raftery and Handcock (2002), with the
// sociabilities of Krivitsky, Handcock, Raftery and Hoff (2009).
package regression

import (
	"math"
	"math/rand/v2"

	"edgewise/sdk"
)

var states = []sdk.State{{Name: "no tie"}, {Name: "tie", Value: 1}}

// New returns the model.
func New() sdk.Model { return model{} }

type model struct{}

func (model) Describe() sdk.Description {
	return sdk.Description{
		Name: "regression", Kind: sdk.NetworkModel, Title: "Sociable nodes in hidden places", FormalName: "logistic model with random sociality effects",
		Summary: "A pair is tied or not. Sociable nodes have more ties, and nodes that lie close in a hidden space are more often tied, so ties cluster.",
		Options: []sdk.Option{sdk.DimensionsOption}, States: states,
		Version: "1.0.0", Author: "Edgewise", Simulates: true, Effects: true, Suits: []string{"uneven-nodes", "clusters"},
		Citation: "P. N. Krivitsky, M. S. Handcock, A. E. Raftery and P. D. Hoff, Representing degree distributions, clustering, and homophily " +
			"in social networks with latent cluster random effects models, Soc. Networks 31, 204 (2009)",
	}
}

// fit has no parameter of its own: the engine infers all that η is made of.
type fit struct{ sdk.Predictor }

func (model) Bind(p *sdk.Problem) (sdk.Fit, error) {
	density := p.TypicalDensity()
	if p.SeenShare() > 0 {
		density, _, _ = p.RoughFit()
	}
	return &fit{sdk.Predictor{Low: -30, Step: 0.125, Points: 321, Typical: max(-29, math.Log(density)), Dimensions: p.Dimensions(), FirstTie: 1}}, nil
}

func (f *fit) Layout() sdk.Layout {
	return sdk.Layout{Terms: []sdk.Term{{By: sdk.ByPredictor, Predictor: &f.Predictor}}, States: states}
}

func (f *fit) Weigh(_ sdk.Values, weights []sdk.Table) sdk.Offset {
	for point := range f.Points {
		w, odds := weights[0].Cell(point), math.Exp(f.At(point))
		w[0], w[1] = -math.Log1p(odds), -math.Log1p(1/odds)
	}
	return sdk.Offset{}
}

func (*fit) Start(*rand.Rand, sdk.Values)   {}
func (*fit) Plant(*rand.Rand, sdk.Values)   {}
func (*fit) Update(sdk.Values, []sdk.Table) {}
