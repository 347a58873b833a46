// Package strength measures a graded network. With s the strength of a pair, f the
// factor of a mode and r that of a survey's reporter, a trial says yes with the odds
// s f r, and a count with no upper limit is Poisson with the mean s f r × effort.
//
// The modes' factors have the mean 1. The reporters' are drawn from a Gamma
// distribution with the mean 1, whose spread is estimated.
package strength

import (
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

var (
	modeFactor = sdk.Parameter{
		Name: "factor", Title: "Sensitivity", Domain: sdk.Positive, Index: "mode", Constrained: true,
		Meaning: "How much more readily than the average mode this one sees a pair of a given strength.",
	}
	reporterFactor = sdk.Parameter{
		Name: "reporting", Title: "Readiness to name", Domain: sdk.Positive, Index: sdk.PerNode,
		Meaning: "How much more readily than the average person this one names a partner of a given strength.",
	}
	reporterSpread = sdk.Parameter{
		Name: "reporting_sd", Title: "Spread of the readiness to name", Domain: sdk.Positive,
		Meaning: "How much people differ in their readiness to name others, whose mean is 1.",
	}
)

// New returns the model.
func New() sdk.Model { return model{} }

type model struct{}

func (model) Describe() sdk.Description {
	return sdk.Description{
		Name: "strength", Kind: sdk.DataModel, Title: "Stronger pairs are seen more", FormalName: "edge-weight observation model",
		Summary:    "A pair is seen in proportion to its strength. Each mode, and in a survey each person, may see more or less of it.",
		Parameters: []sdk.Parameter{modeFactor, reporterFactor, reporterSpread},
		Needs:      sdk.Needs{Graded: true, Pairs: true, Unsigned: true},
		Version:    "1.0.0", Author: "Edgewise", Simulates: true, Graded: true, Suits: []string{"uneven-ties"},
		Citation: "J. D. A. Hart, M. N. Weiss, D. W. Franks and L. J. N. Brent, BISoN: a Bayesian framework for inference of social networks, Methods Ecol. Evol. 14, 2411 (2023)",
	}
}

type fit struct {
	*sdk.Problem
	*cells
	logStrength []float64
	remainder   float64
}

func (model) Bind(p *sdk.Problem) (sdk.Fit, error) {
	f := &fit{Problem: p, cells: newCells(p)}
	for _, state := range p.States {
		f.logStrength = append(f.logStrength, math.Log(state.Value))
	}
	for r, record := range p.Records {
		for _, t := range record {
			if p.Unbounded {
				f.remainder += p.Frequency[r] * (sdk.XLogY(t.Seen, t.Trials) - sdk.LogFactorial(t.Seen))
			}
		}
	}
	return f, nil
}

func (f *fit) Layout() sdk.Layout {
	l := sdk.Layout{Terms: []sdk.Term{f.term}}
	if len(f.Modes) > 1 {
		l.Parameters = append(l.Parameters, modeFactor.Over("mode", f.Modes))
	}
	if f.Reported {
		spread := reporterSpread
		spread.Constrained = !f.byReporter() // It is then 0.
		l.Parameters = append(l.Parameters, reporterFactor, spread)
	}
	return l
}

// factors are the parameters, with 1 for those that the data do not call for.
type factors struct{ modes, reporters, spread []float64 }

func (f *fit) factors(theta sdk.Values) factors {
	all := factors{modes: []float64{1}, reporters: []float64{1}}
	if len(f.Modes) > 1 {
		all.modes, theta = theta[0], theta[1:]
	}
	if f.Reported {
		all.reporters, all.spread = theta[0], theta[1]
	}
	return all
}

// of returns the factor of a source of evidence.
func (x factors) of(s source) float64 {
	if s.reporter < 0 {
		return x.modes[s.mode]
	}
	return x.modes[s.mode] * x.reporters[s.reporter]
}

func (f *fit) Start(_ *rand.Rand, theta sdk.Values) {
	for _, values := range theta {
		floats.AddConst(1, values)
	}
	if f.Reported {
		if f.factors(theta).spread[0] = 0; f.byReporter() {
			f.factors(theta).spread[0] = 0.3
		}
	}
}

func (f *fit) Plant(rng *rand.Rand, theta sdk.Values) {
	f.Start(rng, theta)
	x := f.factors(theta)
	for m := range x.modes {
		x.modes[m] = sdk.LogUniform(rng, 0.4, 1.6)
	}
	floats.Scale(float64(len(x.modes))/floats.Sum(x.modes), x.modes)
	for i := 0; f.byReporter() && i < f.Nodes; i++ {
		shape := shapeOf(x.spread[0])
		x.reporters[i] = distuv.Gamma{Alpha: shape, Beta: shape, Src: rng}.Rand()
	}
}

// hazard is minus the log of the chance that one trial, or one unit of effort, sees nothing.
func (f *fit) hazard(intensity float64) float64 {
	if f.Unbounded {
		return intensity
	}
	return math.Log1p(intensity)
}

func (f *fit) Weigh(theta sdk.Values, weights []sdk.Table) sdk.Offset {
	x, hazards := f.factors(theta), make([]float64, len(f.States))
	for _, s := range f.sources {
		factor := x.of(s)
		for k, state := range f.States {
			hazards[k] = f.hazard(factor * state.Value)
		}
		for _, t := range s.tallies {
			w := weights[0].Cell(t.cell)
			if floats.AddScaled(w, -t.trials, hazards); t.seen > 0 {
				floats.AddScaled(w, t.seen, f.logStrength)
				floats.AddConst(t.seen*math.Log(factor), w)
			}
		}
	}
	return sdk.Offset{Remainder: f.remainder, LogPrior: f.logPrior(x)}
}

// Measure uses one exponential number to pass over the many pairs that are never seen.
func (f *fit) Measure(rng *rand.Rand, theta sdk.Values, truth []sdk.Tie) (sightings []sdk.Sighting) {
	x, most := f.factors(theta), 0.0
	for _, record := range f.Records {
		_, trials := record.Total()
		most = max(most, trials)
	}
	most *= slices.Max(x.modes) * slices.Max(x.reporters)
	for _, tie := range truth {
		wait, strength := rng.ExpFloat64(), f.States[tie.State].Value
		if wait > most*strength {
			continue
		}
		for _, t := range f.RecordOf(int(tie.Source), int(tie.Target)) {
			s := source{mode: t.Mode, reporter: -1}
			if f.Reported {
				s.reporter = int([2]int32{tie.Source, tie.Target}[t.Reporter])
			}
			hazard, count := f.hazard(x.of(s)*strength), 1.0
			if wait >= hazard*t.Trials {
				wait -= hazard * t.Trials
				continue
			}
			if f.Unbounded {
				count += distuv.Poisson{Lambda: hazard*t.Trials - wait, Src: rng}.Rand()
			} else if left := t.Trials - 1 - math.Floor(wait/hazard); left > 0 {
				count += distuv.Binomial{N: left, P: -math.Expm1(-hazard), Src: rng}.Rand()
			}
			sightings = append(sightings, sdk.Sighting{Source: tie.Source, Target: tie.Target, Mode: int32(t.Mode), Reporter: t.Reporter, Count: count})
			wait = rng.ExpFloat64()
		}
	}
	return sightings
}

func (f *fit) Derive(theta sdk.Values, outcome sdk.Outcome) (findings sdk.Findings) {
	if f.byReporter() {
		findings.Estimates = f.reporterIntervals(f.factors(theta), outcome.Counts)
	} else if f.Reported {
		findings.Warnings = []sdk.Warning{{Code: "reporters-alike", Message: "Everyone was given the same readiness to name others, because the survey " +
			"is too large for a factor for each person, or did not ask each equally often about all others."}}
	}
	return findings
}
