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
	budgetShare = 0.2
	budgetCost  = 6e5
	// roundTrip is the cost of calling the models, which every iteration adds.
	roundTrip = 2500
)

// position is the place of one global value among a result's estimates.
type position struct {
	model, estimate, index int
	// name is the estimate's, if it is derived.
	name string
}

// estimands lists the numbers that get intervals: the values of the global
// parameters, then those of the global derived quantities, then the number of ties.
type estimands struct {
	globals []curvature.Value
	// positions has the estimate −1 where the result has no such value.
	positions []position
	// perNode marks the models that have per-node parameters.
	perNode [2]bool
}

var kinds = [2]sdk.Kind{sdk.NetworkModel, sdk.DataModel}

// find returns the position of one model's estimate of that name and size, or −1.
func (result *Result) find(model int, name string, size int) int {
	return slices.IndexFunc(result.Estimates, func(e Estimate) bool { return e.Model == kinds[model] && e.Name == name && len(e.Values) == size })
}

func (result *Result) estimands(s *em.Study) estimands {
	l := estimands{globals: curvature.Globals(s), perNode: [2]bool{s.HasNodeValues(em.Network), s.HasNodeValues(em.Data)}}
	for _, v := range l.globals {
		p := v.Of(s)
		l.positions = append(l.positions, position{model: v.Model, estimate: result.find(v.Model, p.Name, p.Len(0)), index: v.Index})
	}
	for at, e := range result.Estimates {
		for i := 0; e.Derived && e.Index != sdk.PerNode && i < len(e.Values); i++ {
			l.positions = append(l.positions, position{slices.Index(kinds[:], e.Model), at, i, e.Name})
		}
	}
	return l
}

// derived returns the numbers after the global parameters. It asks only the
// chosen models, and has NaN for the others.
func (l estimands) derived(ctx context.Context, r *em.Runner, state *em.State, ask [2]bool) (numbers []float64, err error) {
	var findings [2]sdk.Findings
	for _, s := range l.positions[len(l.globals):] {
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

// standardErrors finds them from the curvature of the objective.
func (l estimands) standardErrors(ctx context.Context, r *em.Runner, state *em.State, budget float64) (*curvature.Report, error) {
	var ask [2]bool
	for m, client := range r.Clients {
		ask[m] = !l.perNode[m] || !client.Description.Needs.Pairs
	}
	return curvature.Job{Runner: r, State: state, Budget: budget, Derive: func(at *em.State) ([]float64, error) {
		return l.derived(ctx, r, at, ask)
	}}.Run(ctx)
}

func (result *Result) budget(s *em.Study) float64 {
	iterations := 0
	for _, trace := range result.Traces {
		iterations += len(trace)
	}
	cost, total := roundTrip+s.Cost(), budgetCost
	// Without per-node terms only a large table of parameters comes near the
	// budget, and a tenth of a second is worth its intervals.
	if !s.PerNode() && cost < 10_000 {
		total *= 4
	}
	return max(budgetShare*float64(iterations), total/cost)
}

// diagnose adds the intervals and the warnings. It leaves the runner's field at
// other weights.
func (result *Result) diagnose(ctx context.Context, r *em.Runner, state *em.State) error {
	l, budget := result.estimands(r.Study), result.budget(r.Study)
	if result.Stop == ObjectiveFell {
		budget = 0
	}
	report, err := l.standardErrors(ctx, r, state, budget)
	if err != nil {
		return err
	}
	result.setIntervals(l, report)
	result.widenNodeIntervals(r.Study, report.Following)
	result.addWarnings(r.Data, l, report)
	return nil
}

// setIntervals replaces the intervals, and the list of what is undetermined.
func (result *Result) setIntervals(l estimands, report *curvature.Report) {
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
	estimated := slices.Concat(report.Globals, report.Derived)
	for i, s := range l.positions {
		if s.estimate < 0 {
			continue
		}
		switch e, estimate := &result.Estimates[s.estimate], estimated[i]; {
		case e.Fixed != nil && e.Fixed[s.index]:
		case estimate.Undetermined:
			if !e.Derived {
				result.Undetermined = append(result.Undetermined, result.key(s.estimate, s.index))
			}
		case e.Derived && l.perNode[s.model] && estimate.SE != [2]float64{}:
			// The curvature does not follow the per-node parameters' own errors.
		case result.NoIntervals == "" && !math.IsNaN(estimate.Value):
			e.setInterval(s.index, interval.Normal(e.Domain, e.Values[s.index], estimate.SE))
		}
	}
	if ties := estimated[len(l.positions)]; result.NoIntervals == "" && !ties.Undetermined {
		result.tiesSE = &ties.SE
	}
}

// key returns that of one value of an estimate, as [Result.Undetermined] has it.
func (result *Result) key(estimate, index int) string {
	var p sdk.Parameter
	taken := map[string]bool{}
	for _, e := range result.Estimates[:estimate+1] {
		if p = e.Parameter; p.Index != sdk.PerNode {
			for taken[p.Name] {
				p.Name = string(e.Model) + "_" + p.Name
			}
			taken[p.Name] = true
		}
	}
	return p.Key(index)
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
	a, err := f.rebind(ctx)
	if err != nil {
		return err
	}
	defer a.close()
	if len(f.Result.Communities) > 1 { // The fit with one has been diagnosed as any other.
		err = f.Result.diagnose(ctx, a.runner, a.state)
	}
	if err == nil && f.Study.averages(f.Settings) {
		err = f.Result.integrate(ctx, a.runner, a.state, f.Settings.Seed)
	}
	f.Result.setShareIntervals()
	return err
}

// setShareIntervals gives the shares of inferred communities the intervals of a sample
// of that many nodes.
func (result *Result) setShareIntervals() {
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
