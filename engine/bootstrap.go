package engine

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"edgewise/engine/internal/curvature"
	"edgewise/engine/internal/em"
	"edgewise/engine/internal/interval"
	"edgewise/engine/internal/netstat"
	"edgewise/engine/internal/replicate"
	"edgewise/sdk"
)

// Bootstrap simulates s.Samples studies from the fit, and fits each again. It
// returns a copy of the result with intervals from their scatter, and intervals by
// name for the number of ties, the density, the mean degree and those of s.Names
// that are not per node. What the data cannot settle gets none.
func (f Fitted) Bootstrap(ctx context.Context, s Sampling) (*Result, map[string][2]float64, error) {
	if err := f.check(); err != nil {
		return nil, nil, err
	}
	if s.Samples < 2 {
		return nil, nil, fmt.Errorf("an interval needs at least 2 simulated studies, not %d", s.Samples)
	}
	if f.Result.Posterior.draws != nil {
		return nil, nil, &sdk.Refusal{Model: f.Study.Network.Description.Name, Reason: "its intervals come from draws of the node values, and need no bootstrap"}
	}
	statistics, err := netstat.Choose(s.Names, f.Study.Problem.Shape)
	if err != nil {
		return nil, nil, err
	}
	a, err := f.rebind(ctx)
	if err != nil {
		return nil, nil, err
	}
	defer a.close()
	b := &bootstrap{rebound: a, estimands: f.Result.estimands(a.runner.Study), Sampling: s, rows: make([][]float64, s.Samples)}
	b.statistics = slices.DeleteFunc(statistics, func(s netstat.Statistic) bool { return s.PerNode })
	b.table = sync.OnceValue(func() *netstat.Table { return netstat.NewTable(a.runner.Data) })
	truth, err := b.numbers(ctx, a.runner, a.state)
	if err != nil {
		return nil, nil, err
	}
	job := replicate.Job{Clients: f.clients(), Problem: f.problem(), Theta: a.state.Theta(), Count: s.Samples, Seed: s.Seed, Progress: s.Progress}
	// The refits show the error of a best fit, which a posterior mean is not.
	if len(f.Result.Posterior.mixed) > 0 {
		path := em.NewPath(a.state)
		if err = a.runner.Climb(ctx, path, 1e-6, f.limit(), nil); err == nil {
			a.state = path.State
			b.best, err = b.numbers(ctx, a.runner, a.state)
		}
	}
	if err != nil {
		return nil, nil, err
	}
	report, err := b.standardErrors(ctx, a.runner, a.state, max(f.Result.budget(a.runner.Study), 10*float64(s.Samples), 200))
	if err != nil {
		return nil, nil, err
	}
	if err := job.Refit(ctx, min(f.limit(), 1000), b.add); err != nil {
		return nil, nil, err
	}
	if b.rows = slices.DeleteFunc(b.rows, func(row []float64) bool { return row == nil }); len(b.rows) < max(2, s.Samples/2) {
		return nil, nil, fmt.Errorf("only %d of %d simulated studies could be fitted, so the data are too thin for these models to give intervals", len(b.rows), s.Samples)
	}
	b.widen = b.understates(report)
	result := b.conclude(f.Result, report, truth)
	if report.Derived[len(report.Derived)-1].Undetermined {
		return result, nil, nil
	}
	moments, err := result.Degrees(ctx)
	if err != nil {
		return nil, nil, err
	}
	ties := moments[0].Mean[0]
	if b.best != nil {
		ties = a.state.Ties
	}
	byName := b.statisticIntervals(ties)
	for _, m := range moments {
		if ends, ok := byName[m.Name]; ok && b.widen && m.Interval != nil {
			byName[m.Name] = interval.Holding(interval.Holding(ends, m.Interval[0]), m.Interval[1])
		}
	}
	return result, byName, nil
}

type bootstrap struct {
	*rebound
	estimands
	Sampling
	statistics []netstat.Statistic
	table      func() *netstat.Table
	// rows holds, for each refit, the estimands and then two for each statistic.
	// In place of the ties it has the log of their true number over the estimate.
	rows [][]float64
	// best holds the estimands at the best fit, if the result is an average.
	best []float64
	// widen stretches each interval to hold the default one.
	widen bool
}

// understates reports whether the simulated studies may understate the error. Those
// with a rate at or near 0 never show how far above 0 it may be, and per-node
// estimates make nodes that differ less than real ones.
func (b *bootstrap) understates(report *curvature.Report) bool {
	for i, r := range report.Globals {
		if se := max(r.SE[0], r.SE[1]); interval.Z*se > interval.ToBoundary(b.globals[i].Of(b.runner.Study).Domain, r.Value) {
			return true
		}
	}
	return b.perNode != [2]bool{}
}

func (b *bootstrap) numbers(ctx context.Context, r *em.Runner, state *em.State) ([]float64, error) {
	var numbers []float64
	for _, v := range b.globals {
		numbers = append(numbers, *v.In(state.Theta()))
	}
	derived, err := b.derived(ctx, r, state, [2]bool{true, true})
	return append(numbers, derived...), err
}

func (b *bootstrap) add(ctx context.Context, refit replicate.Refit) error {
	for m, layout := range refit.Runner.Layouts {
		if !em.Suits(b.state.Points[m].Theta, layout, refit.Runner.Data.Nodes) {
			return nil
		}
	}
	row, err := b.numbers(ctx, refit.Runner, refit.State)
	if err != nil {
		return err
	}
	row[len(b.positions)] = math.Log((float64(len(refit.Truth)) + 0.5) / (refit.State.Ties + 0.5))
	values, err := b.drawStatistics(ctx, refit)
	b.rows[refit.Number] = append(row, values...)
	return err
}

func (b *bootstrap) column(i int) []float64 {
	column := make([]float64, len(b.rows))
	for r, row := range b.rows {
		column[r] = row[i]
	}
	return column
}

func (b *bootstrap) conclude(fit *Result, report *curvature.Report, truth []float64) *Result {
	result := *fit
	result.Estimates = slices.Clone(fit.Estimates)
	for at, e := range result.Estimates {
		if result.Estimates[at].Intervals = nil; b.best != nil || e.Index == sdk.PerNode {
			result.Estimates[at].Intervals = slices.Clone(e.Intervals)
		}
	}
	if b.best == nil {
		result.setIntervals(b.estimands, report)
	}
	result.NoIntervals = ""
	estimated := slices.Concat(report.Globals, report.Derived)
	for i, s := range b.positions {
		if s.estimate < 0 || estimated[i].Undetermined {
			continue
		}
		e := &result.Estimates[s.estimate]
		if e.Fixed != nil && e.Fixed[s.index] {
			continue
		}
		estimate := e.Values[s.index]
		if b.best != nil {
			estimate = b.best[i]
		}
		ends := interval.Holding(interval.Corrected(e.Domain, estimate, truth[i], b.column(i)), e.Values[s.index])
		if b.widen && e.Intervals != nil && !math.IsNaN(e.Intervals[s.index][0]) {
			ends = interval.Holding(interval.Holding(ends, e.Intervals[s.index][0]), e.Intervals[s.index][1])
		}
		e.setInterval(s.index, ends)
	}
	result.setShareIntervals()
	// The fit itself may have had no time to look for a ridge.
	if len(result.Undetermined) > 0 && !slices.ContainsFunc(fit.Warnings, func(w sdk.Warning) bool { return w.Code == "not-identifiable" }) {
		result.Warnings = slices.Clone(fit.Warnings)
		result.warnOfRidge(b.runner.Data, estimated[len(b.positions)].Undetermined)
	}
	return &result
}
