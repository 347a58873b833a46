// Package graded gives every pair a strength s, whose log is normal with the spread σ:
//
//	log s ~ N(η − σ²/2, σ²), so that the mean of s is exp(η),
//
// where η is an [sdk.Predictor]. The states are grades of s; see [grades].
package graded

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

var (
	spread = sdk.Parameter{
		Name: "pair_sd", Symbol: "σ", Title: "Spread among pairs", Domain: sdk.Positive,
		Meaning: "How much pairs differ in strength beyond what their nodes explain, as a standard deviation on the log scale. It is kept to about 0.3 to 4.",
	}
	tieAbove = sdk.Option{
		Name: "tie-above", Title: "Count as a tie above", Type: sdk.NumberOption, Default: "0", Max: 1e12,
		Help: "A share of trials, or a count for each unit of effort. With 0 it is the study's mean strength or, in a two-mode table of counts, one count in three times the study's effort.",
	}
)

// The grades cannot resolve a smaller spread, and a larger one leaves the predictor's grid.
const leastSpread, mostSpread = 0.3, 4.0

// New returns the model.
func New() sdk.Model { return model{} }

type model struct{}

func (model) Describe() sdk.Description {
	return sdk.Description{
		Name: "graded", Kind: sdk.NetworkModel, Title: "Ties of every strength", FormalName: "log-normal social relations model",
		Summary: "Every pair has a strength. It is higher between sociable nodes and between those that lie close in a hidden space, and varies by pair besides.",
		Options: []sdk.Option{sdk.DimensionsOption, tieAbove}, Parameters: []sdk.Parameter{spread, sdk.TieThreshold},
		States:  []sdk.State{{Name: "none"}, {Name: "weak", Value: 0.1}, {Name: "strong", Value: 1}},
		Version: "1.0.0", Author: "Edgewise", Simulates: true, Graded: true, Effects: true, Suits: []string{"uneven-ties", "uneven-nodes", "clusters"},
		Citation: "P. D. Hoff, Bilinear mixed-effects models for dyadic data, J. Am. Stat. Assoc. 100, 286 (2005); " +
			"P. D. Hoff, A. E. Raftery and M. S. Handcock, Latent space approaches to social network analysis, J. Am. Stat. Assoc. 97, 1090 (2002)",
	}
}

type fit struct {
	sdk.Predictor
	*grades
}

func (model) Bind(p *sdk.Problem) (sdk.Fit, error) {
	if sigma, held := p.Fixed[spread.Name]; held && !(sigma >= leastSpread && sigma <= mostSpread) {
		return nil, fmt.Errorf("%s can be fixed from %g to %g, not at %g", spread.Name, leastSpread, mostSpread, sigma)
	}
	g, err := newGrades(p)
	if err != nil {
		return nil, err
	}
	// The grid reaches 8 past the grades, where the usual spreads leave all but a few pairs in the outermost of them.
	const step, margin = 0.125, 8
	low, high := g.edges[0]-margin, g.edges[len(g.edges)-1]+margin
	return &fit{sdk.Predictor{Low: low, Step: step, Points: int((high - low) / step), Typical: g.logMean, Dimensions: p.Dimensions(), FirstTie: g.firstTie}, g}, nil
}

func (f *fit) Layout() sdk.Layout {
	return sdk.Layout{Parameters: []sdk.Parameter{spread}, Terms: []sdk.Term{{By: sdk.ByPredictor, Predictor: &f.Predictor}}, States: f.states()}
}

func (*fit) Start(_ *rand.Rand, theta sdk.Values) { theta[0][0] = 1 }
func (*fit) Plant(_ *rand.Rand, theta sdk.Values) { theta[0][0] = 0.8 }

// logPrior writes the log probabilities of some grades, from the first on.
func (f *fit) logPrior(eta, sigma float64, first int, into []float64) {
	// Each grade's mass comes from the tail that it lies in, where small differences keep their digits.
	median := eta - sigma*sigma/2
	top := func(grade int) (tail float64, below bool) {
		if grade < 0 || grade == len(f.edges) {
			return 0, grade < 0
		}
		return math.Erfc(math.Abs(f.edges[grade]-median)/(sigma*math.Sqrt2)) / 2, f.edges[grade] < median
	}
	tailBefore, belowBefore := top(first - 1)
	for k := range into {
		tail, below := top(first + k)
		mass := math.Abs(tail - tailBefore)
		if below != belowBefore {
			mass = 1 - tail - tailBefore
		}
		into[k], tailBefore, belowBefore = math.Log(mass+1e-300), tail, below
	}
}

func (f *fit) Weigh(theta sdk.Values, weights []sdk.Table) sdk.Offset {
	for point := range f.Points {
		f.logPrior(f.At(point), max(theta[0][0], 1e-3), 0, weights[0].Cell(point))
	}
	// The prior of σ is flat between its limits, and falls steeply beyond them.
	beyond := math.Log(max(theta[0][0]/mostSpread, leastSpread/max(theta[0][0], 1e-3), 1))
	return sdk.Offset{LogPrior: -1e3 * beyond * beyond}
}

// Update takes a Newton step in log σ, which it halves until the objective rises.
func (f *fit) Update(theta sdk.Values, counts []sdk.Table) {
	w := make([]float64, counts[0].States)
	objective := func(sigma float64) (sum float64) {
		for point := range f.Points {
			// Grades at either end that hold all but no pairs are left out.
			const none = 1e-10
			pairs := counts[0].Cell(point)
			if first, last := slices.IndexFunc(pairs, func(n float64) bool { return n > none }), len(pairs); first >= 0 {
				for pairs[last-1] <= none {
					last--
				}
				f.logPrior(f.At(point), sigma, first, w[first:last])
				sum += floats.Dot(pairs[first:last], w[first:last])
			}
		}
		return sum
	}
	const h, longest = 1e-3, 0.5
	sigma := min(max(theta[0][0], leastSpread), mostSpread)
	below, here, above := objective(sigma*math.Exp(-h)), objective(sigma), objective(sigma*math.Exp(h))
	step := math.Copysign(longest, above-below)
	if curvature := 2*here - above - below; curvature > 0 {
		step = min(max(h*(above-below)/(2*curvature), -longest), longest)
	}
	for theta[0][0] = sigma; math.Abs(step) > 1e-9; step /= 2 {
		if next := min(max(sigma*math.Exp(step), leastSpread), mostSpread); objective(next) >= here {
			theta[0][0] = next
			return
		}
	}
}

func (f *fit) Derive(sdk.Values, sdk.Outcome) sdk.Findings {
	return sdk.Findings{Estimates: []sdk.Estimate{{Parameter: sdk.TieThreshold, Values: []float64{f.tieAbove}}}}
}
