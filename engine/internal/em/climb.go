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

	// change is how far the last plain step moved.
	change      float64
	relabelled  int
	accelerator accelerator
}

// NewPath begins a climb at a state.
func NewPath(s *State) *Path { return &Path{State: s, change: math.Inf(1)} }

// Climb iterates until a step changes no expected count by more than the
// tolerance, relative to counts above 1, or until the path has limit iterations.
// It calls tick, if not nil, after each. A path may be climbed again, further.
func (r *Runner) Climb(ctx context.Context, p *Path, tolerance float64, limit int, tick func(*Path)) error {
	for p.Stop != Fell {
		if p.change <= tolerance {
			if moved, err := r.relabel(ctx, p); err != nil {
				return err
			} else if !moved {
				p.Stop = Converged
				return nil
			}
		}
		if len(p.Trace) >= limit {
			p.Stop = Limit
			return nil
		}
		if err := r.iterate(ctx, p, tolerance); err != nil {
			return err
		}
		p.Trace = append(p.Trace, p.Objective)
		if tick != nil {
			tick(p)
		}
	}
	return nil
}

func (r *Runner) iterate(ctx context.Context, p *Path, tolerance float64) error {
	counts, leap := p.accelerator.propose(p.Counts, tolerance)
	next, err := r.Step(ctx, p.State, counts)
	switch {
	case leap && (unreachable(err) || err == nil && next.Objective < p.Objective-noise(p.Objective)):
		p.accelerator.reject()
		return nil
	case err != nil:
		return err
	case next.Objective < p.Objective-1e4*noise(p.Objective):
		p.Stop = Fell
		return nil
	}
	moved := distance(counts, next.Counts)
	p.accelerator.accept(counts, next.Counts, moved)
	if p.change = math.Inf(1); !leap {
		p.change = moved
	}
	p.State = next
	return nil
}

// noise is the rounding error of an objective.
func noise(objective float64) float64 { return 1e-12 * (100 + math.Abs(objective)) }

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

// relabel gives the states the order that the data model asks for, by
// exchanging their counts. Where the network model treats them differently that
// moves the optimum: "no tie" must still be the state that is seen least, but
// other states keep their places if they fit better so.
func (r *Runner) relabel(ctx context.Context, p *Path) (moved bool, err error) {
	order := p.Points[Data].Order
	if slices.IsSorted(order) || p.relabelled == 2 {
		return false, nil
	}
	p.relabelled++
	counts := blank(p.Counts)
	for t, table := range p.Counts {
		for i := range table.Values {
			state := i % table.States
			counts[t].Values[i] = table.Values[i-state+order[state]]
		}
	}
	next, err := r.Step(ctx, p.State, counts)
	switch {
	case unreachable(err):
		return false, nil
	case err != nil:
		return false, err
	case !slices.IsSorted(next.Points[Data].Order), order[0] == 0 && next.Objective < p.Objective-1e4*noise(p.Objective):
		return false, nil
	}
	p.State, p.change, p.accelerator = next, math.Inf(1), accelerator{}
	return true, nil
}
