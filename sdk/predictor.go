package sdk

import (
	"errors"
	"fmt"
	"slices"

	"edgewise/sdk/internal/wire"
)

// Predictor gives each pair one number, on which its prior over the states depends:
//
//	η[i,j] = intercept + Σ effect × covariate[i,j] + a[i] + a[j] − distance(u[i], u[j])
//
// a is a node's sociability, and u its place in a hidden space. The engine infers
// these, under normal priors whose variances it also infers, and the effects, and averages over
// them. The model gives only the prior over the states at each point of a grid of
// η, and gets back the expected number of pairs at each point in each state.
type Predictor struct {
	// The grid has Points points from Low on, Step apart. It should reach far enough
	// on both sides for the prior to change little beyond it.
	Low, Step float64
	Points    int
	// Typical is the log of the mean of exp(η) that the data suggest. A fit starts
	// there, and a simulation is given it.
	Typical float64
	// Dimensions is that of the hidden space. With 0 there are no places.
	Dimensions int
	// FirstTie is the lowest state that counts as a tie: 1, or a grade of strength.
	FirstTie int
}

// MaxDimensions is the most dimensions that hidden places may have.
const MaxDimensions = 12

// MaxPlacedPairs is the most pairs of a network with hidden places, each of which
// costs work in every iteration. It is that of about 7,000 nodes, or 5,000 with direction.
const MaxPlacedPairs = 25_000_000

// At returns the value of η at a point of the grid.
func (p *Predictor) At(point int) float64 { return p.Low + float64(point)*p.Step }

func (p *Predictor) validate() error {
	const mostPoints = 4096
	switch {
	case p == nil || p.Points < 3 || p.Points > mostPoints || !(p.Step > 0) || !Real.contains(p.At(p.Points)):
		return fmt.Errorf("its predictor needs a finite, rising grid of 3 to %d points", mostPoints)
	case !(p.Typical >= p.Low && p.Typical <= p.At(p.Points-1)):
		return errors.New("its predictor's typical value must lie on its grid")
	case p.Dimensions < 0 || p.Dimensions > MaxDimensions || p.FirstTie < 1:
		return fmt.Errorf("its predictor may have up to %d dimensions, and its first tie must be a state from 1", MaxDimensions)
	}
	return nil
}

// checkPredictor holds a layout to the rules of [ByPredictor] and of [Description.Graded].
func (l Layout) checkPredictor(model Description) error {
	has := slices.ContainsFunc(l.Terms, func(t Term) bool { return t.By == ByPredictor || t.Predictor != nil })
	switch t := l.Terms[0]; {
	case has && (model.Kind != NetworkModel || len(l.Terms) > 1 || t.By != ByPredictor || len(t.Listed) > 0):
		return errors.New("a predictor must be a network model's only term, with no listed cells")
	case has && (t.Predictor.FirstTie >= len(l.States) || t.Predictor.FirstTie > 1 && !model.Graded):
		return errors.New("its first tie must be state 1 or, in a graded model, any later state")
	case has && (model.SelfPairs || model.UndirectedModes):
		return errors.New("a model with a predictor can declare neither self-pairs nor undirected modes")
	case !model.Graded || model.Kind != NetworkModel:
		return nil
	case !has:
		return errors.New("a graded model needs a predictor")
	}
	for k := 1; k < len(l.States); k++ {
		if l.States[k].Value <= l.States[k-1].Value {
			return errors.New("the values of a graded model's states must ascend")
		}
	}
	return nil
}

func encodePredictor(p *Predictor) *wire.Predictor {
	if p == nil {
		return nil
	}
	return &wire.Predictor{Low: p.Low, Step: p.Step, Points: int32(p.Points), Typical: p.Typical, Dimensions: int32(p.Dimensions), FirstTie: int32(p.FirstTie)}
}

func decodePredictor(p *wire.Predictor) *Predictor {
	if p == nil {
		return nil
	}
	return &Predictor{Low: p.Low, Step: p.Step, Points: int(p.Points), Typical: p.Typical, Dimensions: int(p.Dimensions), FirstTie: int(p.FirstTie)}
}

// TieThreshold is the quantity that a graded model derives to tell users where [Predictor.FirstTie]
// begins, as a share of trials or a count for each unit of effort. Without it they are told the
// strength halfway between that grade and the one below.
var TieThreshold = Parameter{
	Name: "tie_above", Title: "Strength that counts as a tie", Domain: Positive, Constrained: true,
	Meaning: "Wherever ties are counted or given a probability, a tie is a pair that is stronger than this.",
}

// DimensionsOption is the usual option for [Predictor.Dimensions], which [Problem.Dimensions] reads.
var DimensionsOption = Option{
	Name: "dimensions", Title: "Dimensions of the hidden places", Type: ChoiceOption, Default: "auto",
	Choices: []string{"auto", "0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12"},
	Help:    "Nodes that lie close in a hidden space are more likely to be tied. With 0 there are no places.",
}

// Dimensions returns the value of [DimensionsOption]. A place is fixed only by more partners than
// it has dimensions, so "auto" allows two for every three partners that the average node was seen
// with, from 2 to 8. A network too large for places gets none,
// and so does one with covariates, whose effects the places would soak up.
func (p *Problem) Dimensions() int {
	switch {
	case p.Options[DimensionsOption.Name] != "auto":
		return p.Options.Int(DimensionsOption.Name)
	case p.PairCount() > MaxPlacedPairs || len(p.Covariates) > 0:
		return 0
	}
	partners := 2 * p.SeenShare() * p.PairCount() / float64(p.Nodes)
	return min(max(int(partners*2/3), 2), 8, p.Nodes/4)
}
