// Package counts is the data model for counts with no upper limit: a pair in
// state k is seen a Poisson number of times, with the mean rate[k] × effort.
// See Young, Cantwell and Newman (2020).
package counts

import (
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

var rate = sdk.Parameter{
	Name: "rate", Symbol: "λ", Title: "Sightings per unit of effort", Domain: sdk.Positive, Index: "state",
	Meaning: "How often a pair is seen on average, without a tie (0) and with each kind of tie.",
}

// New returns the model.
func New() sdk.Model { return model{} }

type model struct{}

func (model) Describe() sdk.Description {
	return sdk.Description{
		Name: "counts", Kind: sdk.DataModel, Title: "Counts with no upper limit", FormalName: "Poisson mixture model",
		Summary:    "Any pair can be seen any number of times, and tied pairs are seen more often.",
		Citation:   "J.-G. Young, G. T. Cantwell and M. E. J. Newman, Bayesian inference of network structure from unreliable data, J. Complex Netw. 8, cnaa046 (2020)",
		Parameters: []sdk.Parameter{rate}, Needs: sdk.Needs{Unsigned: true}, Restarts: 30, Suits: []string{"unbounded"},
		Version: "1.0.0", Author: "Edgewise", Simulates: true, SelfPairs: true, UndirectedModes: true,
	}
}

type fit struct {
	*sdk.Problem
	// seen and effort hold each record's totals.
	seen, effort []float64
	remainder    float64
}

func (model) Bind(p *sdk.Problem) (sdk.Fit, error) {
	f := &fit{Problem: p, seen: make([]float64, len(p.Records)), effort: make([]float64, len(p.Records))}
	for r, record := range p.Records {
		f.seen[r], f.effort[r] = record.Total()
		for _, t := range record {
			f.remainder += p.Frequency[r] * (sdk.XLogY(t.Seen, t.Trials) - sdk.LogFactorial(t.Seen))
		}
	}
	return f, nil
}

func (f *fit) Layout() sdk.Layout {
	return sdk.Layout{
		Parameters: []sdk.Parameter{rate.Over("state", sdk.StateLabels(f.States))},
		Terms:      []sdk.Term{{By: sdk.ByRecord}},
	}
}

// Start puts rate[0] below the overall rate, and spreads the others between that
// and the highest rate of any pair.
func (f *fit) Start(rng *rand.Rand, theta sdk.Values) {
	var seen, effort, top float64
	for r, pairs := range f.Frequency {
		seen, effort = seen+pairs*f.seen[r], effort+pairs*f.effort[r]
		top = max(top, sdk.Ratio(f.seen[r], f.effort[r], 0))
	}
	overall := sdk.Ratio(seen+0.5, effort, 1)
	low := max(overall, sdk.Ratio(overall, 3*f.SeenShare(), 0))
	top = max(top, 2*low)
	theta[0][0] = overall * sdk.LogUniform(rng, 0.005, 1)
	for k := 1; k < len(f.States); k++ {
		theta[0][k] = low * math.Pow(top/low, (float64(k-1)+rng.Float64())/float64(len(f.States)-1))
	}
}

func (f *fit) Plant(_ *rand.Rand, theta sdk.Values) {
	var effort, measured float64
	for r, pairs := range f.Frequency {
		if f.effort[r] > 0 {
			effort, measured = effort+pairs*f.effort[r], measured+pairs
		}
	}
	unit := sdk.Ratio(measured, effort, 1)
	theta[0][0] = unit * f.TypicalDensity()
	for k := 1; k < len(f.States); k++ {
		theta[0][k] = unit * 4 * float64(k*k)
	}
}

func (f *fit) Weigh(theta sdk.Values, weights []sdk.Table) sdk.Offset {
	for k, rate := range theta[0] {
		logRate := math.Log(rate)
		for r := range f.Records {
			weights[0].Cell(r)[k] = sdk.Times(f.seen[r], logRate) - rate*f.effort[r]
		}
	}
	return sdk.Offset{Remainder: f.remainder}
}

func (f *fit) Update(theta sdk.Values, counts []sdk.Table) {
	for k, rate := range theta[0] {
		var seen, effort float64
		for r := range f.Records {
			pairs := counts[0].Cell(r)[k]
			seen, effort = seen+pairs*f.seen[r], effort+pairs*f.effort[r]
		}
		theta[0][k] = sdk.Ratio(seen, effort, rate)
	}
}

func (f *fit) Order(theta sdk.Values) []int {
	order := make([]int, len(f.States))
	floats.ArgsortStable(slices.Clone(theta[0]), order)
	return order
}

// Measure scatters chance sightings over the whole matrix at the greatest effort,
// and thins them to each pair's own. That visits no pair that goes unseen.
func (f *fit) Measure(rng *rand.Rand, theta sdk.Values, truth []sdk.Tie) []sdk.Sighting {
	var sightings []sdk.Sighting
	see := func(source, target int, t sdk.Tally, count float64) {
		sightings = append(sightings, sdk.Sighting{Source: int32(source), Target: int32(target), Mode: int32(t.Mode), Reporter: t.Reporter, Count: count})
	}
	tied := make(map[[2]int]bool, len(truth))
	for _, tie := range truth {
		source, target := int(tie.Source), int(tie.Target)
		tied[[2]int{source, target}] = true
		for _, t := range f.RecordOf(source, target) {
			if count := poisson(rng, theta[0][tie.State]*t.Trials); count > 0 {
				see(source, target, t, count)
			}
		}
	}
	most := slices.Max(f.effort)
	for range int(poisson(rng, theta[0][0]*most*float64(f.Nodes)*float64(f.Nodes))) {
		source, target := rng.IntN(f.Nodes), rng.IntN(f.Nodes)
		if !f.Has(source, target) || tied[[2]int{source, target}] {
			continue
		}
		u := most * rng.Float64()
		for _, t := range f.RecordOf(source, target) {
			if u -= t.Trials; u < 0 {
				see(source, target, t, 1)
				break
			}
		}
	}
	return sightings
}

// poisson draws a count with a mean of 0 or more.
func poisson(rng *rand.Rand, mean float64) float64 {
	if mean <= 0 {
		return 0
	}
	return distuv.Poisson{Lambda: mean, Src: rng}.Rand()
}
