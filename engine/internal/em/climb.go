package em

import (
	"context"
	"math"
	"slices"

	"edgewise/sdk"
)

// Stop is why a climb ended.
type Stop string

// The reasons for stopping.
const (
	Converged Stop = "converged"
	Limit     Stop = "limit"
	Fell      Stop = "objective-fell"
)

// Path is one start on its way up.
type Path struct {
	*State
	// Trace holds the objective after each iteration. An iteration is one M-step
	// and one E-step; one that was tried and undone repeats the value before it.
	Trace []float64
	Stop  Stop

	// change is how far the last iteration moved.
	change              float64
	relabelled, escapes int
	incumbent           float64
}

// NewPath begins a climb at a state.
func NewPath(s *State) *Path { return &Path{State: s, change: math.Inf(1)} }

// Climb iterates until an iteration changes no expected count by more than the
// tolerance, relative to counts above 1, or until the path has limit iterations.
// It calls tick, if not nil, after each. A path may be climbed again, further.
func (r *Runner) Climb(ctx context.Context, p *Path, tolerance float64, limit int, tick func(*Path)) error {
	a := &accelerator{noisy: p.beliefs != nil}
	for p.Stop != Fell {
		if p.beliefs != nil && (p.change <= tolerance || p.plateaued(tolerance)) {
			p.Stop = Converged
			return nil
		}
		if p.change <= tolerance {
			next, err := r.relabel(ctx, p)
			if next == nil && err == nil {
				next, err = r.leaveZeros(ctx, p)
			}
			if err != nil {
				return err
			}
			if next == nil {
				p.Stop = Converged
				return nil
			}
			p.State, p.change, a = next, math.Inf(1), &accelerator{}
		}
		if len(p.Trace) >= limit || p.outpaced() {
			p.Stop = Limit
			return nil
		}
		if err := r.iterate(ctx, p, a); err != nil {
			return err
		}
		p.Trace = append(p.Trace, p.Objective)
		if tick != nil {
			tick(p)
		}
	}
	return nil
}

// plateaued reports whether the objective has all but stopped moving. Where there are
// more communities than the data tell apart, memberships can drift on for ever.
func (p *Path) plateaued(tolerance float64) bool {
	const iterations = 6
	if len(p.Trace) < iterations {
		return false
	}
	last := p.Trace[len(p.Trace)-iterations:]
	return slices.Max(last)-slices.Min(last) < 10*math.Sqrt(tolerance)
}

// outpaced reports whether 30 more iterations at the pace of the last few would
// leave the path below the incumbent.
func (p *Path) outpaced() bool {
	const iterations = 3
	if p.incumbent == 0 || len(p.Trace) <= iterations {
		return false
	}
	last := p.Trace[len(p.Trace)-iterations-1:]
	return slices.Max(last)+30*(slices.Max(last)-slices.Min(last))/iterations < p.incumbent
}

// iterate undoes an extrapolation that lowers the objective. A plain step never should.
func (r *Runner) iterate(ctx context.Context, p *Path, a *accelerator) error {
	counts, extrapolated := a.propose(p.Counts)
	next, err := r.Step(ctx, p.State, counts)
	switch {
	case p.beliefs != nil && err == nil:
		// Beliefs cannot be undone, and their objective need not rise at every step.
		if a.record(counts, next.Counts); extrapolated && next.Objective < p.Objective-0.05 {
			a.restart()
		}
		p.State, p.change = next, distance(counts, next.Counts)
	case extrapolated && (Unreachable(err) || err == nil && next.Objective < p.Objective-roundoff(p.Objective)):
		a.restart()
	case err != nil:
		return err
	case next.Objective < p.Objective-1e4*roundoff(p.Objective):
		p.Stop = Fell
	default:
		a.record(counts, next.Counts)
		p.State, p.change = next, distance(counts, next.Counts)
	}
	return nil
}

// roundoff is the rounding error of an objective, whose sums keep about twelve digits.
func roundoff(objective float64) float64 { return 1e-12 * (100 + math.Abs(objective)) }

// distance returns the largest change of any count, relative to those above 1.
func distance(from, to []sdk.Table) (largest float64) {
	for t, table := range from {
		after := to[t].Values
		for i, count := range table.Values {
			if change := math.Abs(after[i] - count); change > largest && change > largest*count {
				largest = change / max(1, count)
			}
		}
	}
	return largest
}
