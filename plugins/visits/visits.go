// Package visits is the data model for tables such as plants × pollinators. The
// pair (i, j) is seen a Poisson number of times, with the mean
// a[i] b[j] (1 + r A[i,j]) × effort: common species meet more often by chance.
// See Young, Valdovinos and Newman (2021).
package visits

import (
	"fmt"
	"math"
	"math/rand/v2"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

var parameters = []sdk.Parameter{{
	Name: "r", Title: "Extra visits if preferred, as a multiple of chance", Domain: sdk.Positive,
	Meaning: "A pair with a real preference meets 1 + r times as often as chance would have it.",
}, {
	Name: "abundance", Title: "Effective abundance", Domain: sdk.Positive, Index: sdk.PerNode, Constrained: true,
	Meaning: "How common and how easy to see a species is. Two abundances multiply to the visits expected by chance; both sides have the same total.",
}}

// New returns the model.
func New() sdk.Model { return model{} }

type model struct{}

func (model) Describe() sdk.Description {
	return sdk.Description{
		Name: "visits", Kind: sdk.DataModel, Title: "Visits between species", FormalName: "abundance-corrected Poisson model of visits",
		Summary:    "Common species meet more often by chance, and a real preference multiplies their visits.",
		Citation:   "J.-G. Young, F. S. Valdovinos and M. E. J. Newman, Reconstruction of plant–pollinator networks from observational data, Nat. Commun. 12, 3911 (2021)",
		Parameters: parameters, Needs: sdk.Needs{TwoMode: true, Pairs: true, MaxStates: 2, Unsigned: true}, Restarts: 60,
		Version: "1.0.0", Author: "Edgewise", Simulates: true, Suits: []string{"two-mode-unbounded"}, Options: []sdk.Option{abundanceColumn, abundanceError},
		Tie: sdk.TieWords{Name: "preference", Plural: "preferences", Meaning: "A preference is a pair that meets more often than the abundances of its two species explain. " +
			"Two common species may meet often without one, and two rare ones may have one that was never seen."},
	}
}

type fit struct {
	*sdk.Problem
	// seen and effort hold the table row by row, and visits each node's total.
	seen, effort, visits []float64
	constant             float64
	census
}

func (model) Bind(p *sdk.Problem) (sdk.Fit, error) {
	if p.Nodes > sdk.MaxPairNodes {
		return nil, fmt.Errorf("it takes at most %d species and the data have %d; choose the model counts", sdk.MaxPairNodes, p.Nodes)
	}
	cells := int(p.PairCount())
	f := &fit{Problem: p, seen: make([]float64, cells), effort: make([]float64, cells), visits: make([]float64, p.Nodes)}
	f.eachPair(func(cell, i, j int) {
		record := p.RecordOf(i, j)
		f.seen[cell], f.effort[cell] = record.Total()
		f.visits[i] += f.seen[cell]
		f.visits[j] += f.seen[cell]
		for _, t := range record {
			f.constant += sdk.XLogY(t.Seen, t.Trials) - sdk.LogFactorial(t.Seen)
		}
	})
	return f, f.readCensus()
}

func (f *fit) eachPair(visit func(cell, i, j int)) {
	cell := 0
	for i := range f.FirstSide {
		for j := f.FirstSide; j < f.Nodes; j++ {
			visit(cell, i, j)
			cell++
		}
	}
}

func (f *fit) Layout() sdk.Layout {
	return sdk.Layout{Parameters: parameters, Terms: []sdk.Term{{By: sdk.ByPair}}}
}

func (f *fit) Plant(rng *rand.Rand, theta sdk.Values) {
	theta[0][0] = 25
	unit := math.Sqrt(sdk.Ratio(f.PairCount(), floats.Sum(f.effort), 1))
	for i := range theta[1] {
		theta[1][i] = 0.5 * unit * math.Exp(0.6*rng.NormFloat64())
	}
	f.follow(theta[1])
	f.balance(theta[1])
}

// balance gives both sides the same total, which changes no product a[i] b[j].
func (f *fit) balance(a []float64) {
	first, second := a[:f.FirstSide], a[f.FirstSide:]
	if scale := math.Sqrt(sdk.Ratio(floats.Sum(second), floats.Sum(first), 0)); scale > 0 {
		floats.Scale(scale, first)
		floats.Scale(1/scale, second)
	}
}

func (f *fit) Weigh(theta sdk.Values, weights []sdk.Table) sdk.Offset {
	r, a := theta[0][0], theta[1]
	logBoost, remainder := math.Log1p(r), f.constant
	f.eachPair(func(cell, i, j int) {
		chance := a[i] * a[j] * f.effort[cell]
		weights[0].Values[2*cell+1] = f.seen[cell]*logBoost - r*chance
		remainder -= chance
	})
	for i, visits := range f.visits {
		remainder += sdk.XLogY(visits, a[i])
	}
	return sdk.Offset{Remainder: remainder, LogPrior: f.logPrior(a)}
}

// Update maximises over a, b and r in turn, a few times over, as a round costs
// much less than an E-step.
func (f *fit) Update(theta sdk.Values, counts []sdk.Table) {
	for range 3 {
		theta[0][0] = f.mStep(theta[0][0], theta[1], counts[0].Values)
	}
	f.balance(theta[1])
}

// mStep maximises over a and then b, given each pair's chances q of no tie and
// of a tie. It returns the best r for them.
func (f *fit) mStep(r float64, abundance, q []float64) float64 {
	a, b := abundance[:f.FirstSide], abundance[f.FirstSide:]
	// all and tied sum effort × a over each column.
	all, tied := make([]float64, len(b)), make([]float64, len(b))
	var seen, chance float64
	units := f.units(abundance)
	for i := range a {
		row := i * len(b)
		exposure := 0.0
		for j, effort := range f.effort[row : row+len(b)] {
			exposure += effort * b[j] * (1 + r*q[2*(row+j)+1])
		}
		a[i] = f.abundance(i, exposure, units)
		for j, effort := range f.effort[row : row+len(b)] {
			tie := q[2*(row+j)+1]
			all[j] += effort * a[i]
			tied[j] += effort * a[i] * tie
			seen += tie * f.seen[row+j]
		}
	}
	for j := range b {
		b[j] = f.abundance(len(a)+j, all[j]+r*tied[j], units)
		chance += b[j] * tied[j]
	}
	if _, fixed := f.Fixed["r"]; fixed {
		return r
	}
	return min(max(0, sdk.Ratio(seen, chance, 1)-1), maxR)
}

// maxR keeps r finite where no visit at all is put down to chance.
const maxR = 1e9

func (f *fit) Measure(rng *rand.Rand, theta sdk.Values, truth []sdk.Tie) (sightings []sdk.Sighting) {
	boost := make([]float64, len(f.seen))
	for _, tie := range truth {
		boost[f.PairCell(int(tie.Source), int(tie.Target))] = theta[0][0]
	}
	f.eachPair(func(cell, i, j int) {
		rate := theta[1][i] * theta[1][j] * (1 + boost[cell])
		if rate == 0 {
			return
		}
		for _, t := range f.RecordOf(i, j) {
			if count := (distuv.Poisson{Lambda: rate * t.Trials, Src: rng}).Rand(); count > 0 {
				sightings = append(sightings, sdk.Sighting{Source: int32(i), Target: int32(j), Mode: int32(t.Mode), Reporter: t.Reporter, Count: count})
			}
		}
	})
	return sightings
}
