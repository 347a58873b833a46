// Package rates holds the models independent, multimodal and reports. Each trial says
// yes independently, at a rate set by the pair's state and perhaps by the mode. See
// Newman (2018), sections IV A to IV E.
package rates

import (
	"math"
	"math/rand/v2"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// fit has one set of rates for each mode, or one for all.
type fit struct {
	*sdk.Problem
	// modes is nil if they share their rates.
	modes        []string
	sets, states int
}

// rate returns the place in theta of a mode's rate in a state: β or an α.
func (f *fit) rate(theta sdk.Values, mode, state int) *float64 {
	set := mode % f.sets
	if state == 0 {
		return &theta[1][set]
	}
	return &theta[0][set*(f.states-1)+state-1]
}

// tally returns the sightings and the trials for each set of rates and each
// state, given the number of pairs for each record and state.
func (f *fit) tally(pairs sdk.Table) (seen, trials sdk.Table) {
	seen = sdk.Table{States: pairs.States, Values: make([]float64, f.sets*pairs.States)}
	trials = sdk.Table{States: pairs.States, Values: make([]float64, f.sets*pairs.States)}
	for r, record := range f.Records {
		for _, t := range record {
			floats.AddScaled(seen.Cell(t.Mode%f.sets), t.Seen, pairs.Cell(r))
			floats.AddScaled(trials.Cell(t.Mode%f.sets), t.Trials, pairs.Cell(r))
		}
	}
	return seen, trials
}

// Start puts β below the overall rate of sightings, and every α above it.
func (f *fit) Start(rng *rand.Rand, theta sdk.Values) {
	seen, trials := f.tally(sdk.Table{States: 1, Values: f.Frequency})
	for set := range f.sets {
		overall := (seen.Values[set] + 0.5) / (trials.Values[set] + 1)
		*f.rate(theta, set, 0) = overall * sdk.LogUniform(rng, 0.02, 0.7)
		// If all pairs that were seen are tied, α is this much.
		low := min(0.9, max(overall, sdk.Ratio(overall, f.SeenShare(), 0.5)))
		high := min(0.95, max(4*low, 0.5))
		for k := 1; k < f.states; k++ {
			place := (float64(k-1) + rng.Float64()) / float64(f.states-1)
			*f.rate(theta, set, k) = low/2*math.Pow(2*high/low, place)*(1-overall) + overall
		}
	}
}

func (f *fit) Plant(rng *rand.Rand, theta sdk.Values) {
	for set := range f.sets {
		alpha, alarms := 0.5, 0.08
		if f.sets > 1 {
			alpha, alarms = distuv.Uniform{Min: 0.25, Max: 0.7, Src: rng}.Rand(), sdk.LogUniform(rng, 0.01, 0.15)
		}
		*f.rate(theta, set, 0) = alarms * f.TypicalDensity()
		for k := 1; k < f.states; k++ {
			*f.rate(theta, set, k) = 1 - math.Pow(1-alpha, 2*float64(k*k)/float64(f.states))
		}
	}
}

func (f *fit) Weigh(theta sdk.Values, weights []sdk.Table) sdk.Offset {
	logYes, logNo := make([]float64, f.sets), make([]float64, f.sets)
	for k := range f.states {
		for set := range f.sets {
			rate := *f.rate(theta, set, k)
			logYes[set], logNo[set] = math.Log(rate), math.Log1p(-rate)
		}
		for r, record := range f.Records {
			for _, t := range record {
				set := t.Mode % f.sets
				weights[0].Cell(r)[k] += sdk.Times(t.Seen, logYes[set]) + sdk.Times(t.Trials-t.Seen, logNo[set])
			}
		}
	}
	return sdk.Offset{}
}

func (f *fit) Update(theta sdk.Values, counts []sdk.Table) {
	seen, trials := f.tally(counts[0])
	for set := range f.sets {
		for k := range f.states {
			rate := f.rate(theta, set, k)
			*rate = min(1, sdk.Ratio(seen.Cell(set)[k], trials.Cell(set)[k], *rate))
		}
	}
}

// Order puts the states in order of their rates, summed over the modes.
func (f *fit) Order(theta sdk.Values) []int {
	sums := make([]float64, f.states)
	for set := range f.sets {
		for k := range sums {
			sums[k] += *f.rate(theta, set, k)
		}
	}
	order := make([]int, f.states)
	floats.ArgsortStable(sums, order)
	return order
}

// Derive takes the sightings that the rates expect, and not those that were made. The two agree at the
// optimum, but only the first follow the rates away from it, as an interval needs.
func (f *fit) Derive(theta sdk.Values, outcome sdk.Outcome) sdk.Findings {
	_, trials := f.tally(outcome.Counts[0])
	wrong := make([]float64, f.sets)
	for set := range wrong {
		seen := trials.Cell(set)
		for state := range seen {
			seen[state] *= *f.rate(theta, set, state)
		}
		wrong[set] = sdk.Ratio(seen[0], floats.Sum(seen), math.NaN())
	}
	return sdk.Findings{Estimates: []sdk.Estimate{{Parameter: f.perMode(falseDiscoveries), Values: wrong}}}
}

func (f *fit) Measure(rng *rand.Rand, theta sdk.Values, truth []sdk.Tie) []sdk.Sighting {
	chance := make([]float64, 1)
	return f.DrawTrials(rng, truth, func(state, mode, _ int) []float64 {
		chance[0] = *f.rate(theta, mode, state)
		return chance
	})
}
