package engine

import (
	"context"
	"math"
	"slices"

	"edgewise/engine/internal/curvature"
	"edgewise/engine/internal/em"
	"edgewise/engine/internal/interval"
	"edgewise/sdk"
)

// What a fit spends unasked on its intervals: a share of its own iterations, or
// as many as have this cost in all (see [em.Study.Cost]), whichever is more.
const (
	spareShare = 0.2
	spareCost  = 6e5
	// roundTrip is the cost of calling the models, which every iteration adds.
	roundTrip = 2500
)

// slot is the place of one global value among a result's estimates.
type slot struct {
	model, estimate, index int
	// name is the estimate's, if it is derived.
	name string
}

// ledger lists the numbers that get intervals: the values of the global
// parameters, then those of the global derived quantities, then the number of ties.
type ledger struct {
	globals []curvature.Value
	// slots has the estimate −1 where the result has no such value.
	slots []slot
	// perNode marks the models that have per-node parameters.
	perNode [2]bool
}

var kinds = [2]sdk.Kind{sdk.NetworkModel, sdk.DataModel}

// find returns the position of one model's estimate of that name and size, or −1.
func (result *Result) find(model int, name string, size int) int {
	return slices.IndexFunc(result.Estimates, func(e Estimate) bool { return e.Model == kinds[model] && e.Name == name && len(e.Values) == size })
}

func (result *Result) newLedger(s *em.Study) ledger {
	l := ledger{globals: curvature.Globals(s), perNode: [2]bool{s.HasNodeValues(em.Network), s.HasNodeValues(em.Data)}}
	for _, v := range l.globals {
		p := v.Of(s)
		l.slots = append(l.slots, slot{model: v.Model, estimate: result.find(v.Model, p.Name, p.Len(0)), index: v.Index})
	}
	for at, e := range result.Estimates {
		for i := 0; e.Derived && e.Index != sdk.PerNode && i < len(e.Values); i++ {
			l.slots = append(l.slots, slot{slices.Index(kinds[:], e.Model), at, i, e.Name})
		}
	}
	return l
}

// derived returns the numbers after the global parameters. It asks only the
// chosen models, and has NaN for the others.
func (l ledger) derived(ctx context.Context, r *em.Runner, state *em.State, ask [2]bool) (numbers []float64, err error) {
	var findings [2]sdk.Findings
	for _, s := range l.slots[len(l.globals):] {
		if ask[s.model] {
			if findings[s.model], err = derive(ctx, r, s.model, state); err != nil {
				return nil, err
			}
			ask[s.model] = false
		}
		number := math.NaN()
		for _, e := range findings[s.model].Estimates {
			if e.Name == s.name && s.index < len(e.Values) {
				number = e.Values[s.index]
			}
		}
		numbers = append(numbers, number)
	}
	return append(numbers, state.Ties), nil
}

// survey reads the curvature.
func (l ledger) survey(ctx context.Context, r *em.Runner, state *em.State, allowance float64) (*curvature.Report, error) {
	var ask [2]bool
	for m, client := range r.Clients {
		ask[m] = !l.perNode[m] || !client.Description.Needs.Pairs
	}
	return curvature.Job{Runner: r, State: state, Allowance: allowance, Derive: func(at *em.State) ([]float64, error) {
		return l.derived(ctx, r, at, ask)
	}}.Run(ctx)
}

func (result *Result) allowance(s *em.Study) float64 {
	iterations := 0
	for _, trace := range result.Traces {
		iterations += len(trace)
	}
	cost, spare := roundTrip+s.Cost(), spareCost
	// Without per-node terms only a large table of parameters comes near the
	// allowance, and a tenth of a second is worth its intervals.
	if !s.PerNode() && cost < 10_000 {
		spare *= 4
	}
	return max(spareShare*float64(iterations), spare/cost)
}

// diagnose adds the intervals and the warnings. It leaves the runner's field at
// other weights.
func (result *Result) diagnose(ctx context.Context, r *em.Runner, state *em.State) error {
	l, allowance := result.newLedger(r.Study), result.allowance(r.Study)
	if result.Stop == ObjectiveFell {
		allowance = 0
	}
	report, err := l.survey(ctx, r, state, allowance)
	if err != nil {
		return err
	}
	result.addReadings(l, report)
	result.addWarnings(r.Data, l, report)
	return nil
}

// addReadings replaces the intervals, and the list of what is undetermined.
func (result *Result) addReadings(l ledger, report *curvature.Report) {
	result.Undetermined, result.tiesSE = nil, nil
	switch {
	case result.Stop != Converged:
		result.NoIntervals = "the fit did not converge"
	case report.Skipped:
		result.NoIntervals = tooCostly
	case report.NoPeak:
		result.NoIntervals = "the fit is not at a clear peak"
	default:
		result.NoIntervals = ""
	}
	readings := slices.Concat(report.Globals, report.Derived)
	for i, s := range l.slots {
		if s.estimate < 0 {
			continue
		}
		switch e, reading := &result.Estimates[s.estimate], readings[i]; {
		case e.Fixed != nil && e.Fixed[s.index]:
		case reading.Undetermined:
			if !e.Derived {
				result.Undetermined = append(result.Undetermined, e.Key(s.index))
			}
		case e.Derived && l.perNode[s.model] && reading.SE != [2]float64{}:
			// The curvature does not follow the per-node parameters' own errors.
		case result.NoIntervals == "" && !math.IsNaN(reading.Value):
			e.setInterval(s.index, interval.Normal(e.Domain, e.Values[s.index], reading.SE))
		}
	}
	if ties := readings[len(l.slots)]; result.NoIntervals == "" && !ties.Undetermined {
		result.tiesSE = &ties.SE
	}
}

const tooCostly = "with data of this size and this many parameters they would have slowed the fit, as would the check that the data can settle the parameters"

func (e *Estimate) setInterval(i int, ends [2]float64) {
	if e.Intervals == nil {
		e.Intervals = slices.Repeat([][2]float64{interval.None()}, len(e.Values))
	}
	e.Intervals[i] = ends
}

// diagnose is for a fit with inferred communities, which it takes as given.
func (f Fitted) diagnose(ctx context.Context) error {
	a, err := f.anchor(ctx)
	if err != nil {
		return err
	}
	defer a.close()
	err = f.Result.diagnose(ctx, a.runner, a.state)
	f.Result.addShares()
	return err
}

// addShares gives the shares of inferred communities the intervals of a sample
// of that many nodes.
func (result *Result) addShares() {
	nodes := float64(len(result.Community))
	for at := range result.Estimates {
		e := &result.Estimates[at]
		if e.Model != sdk.NetworkModel || e.Domain != sdk.Simplex || nodes == 0 || !slices.Equal(e.Labels, result.Communities) || result.NoIntervals != "" {
			continue
		}
		for i, share := range e.Values {
			if se := math.Sqrt(share * (1 - share) / nodes); e.Fixed == nil {
				e.setInterval(i, interval.Normal(e.Domain, share, [2]float64{se, se}))
			}
		}
	}
}
