package em

import (
	"context"
	"slices"

	"edgewise/sdk"
)

// relabel returns a state with the order that the data model asks for, or nil if
// the path should stay. It exchanges the states' counts. Where the network model
// treats them differently that moves the optimum: "no tie" must still be the state
// that is seen least, but others keep their places if they fit better so.
func (r *Runner) relabel(ctx context.Context, p *Path) (*State, error) {
	order := p.Points[Data].Order
	if slices.IsSorted(order) || p.relabelled == 2 {
		return nil, nil
	}
	p.relabelled++
	next, err := r.attempt(ctx, p.State, edit(p.Counts, func(t, i int) float64 {
		state := i % len(order)
		return p.Counts[t].Values[i-state+order[state]]
	}))
	if next == nil || !slices.IsSorted(next.Points[Data].Order) || order[0] == 0 && next.Objective < p.Objective-1e4*roundoff(p.Objective) {
		return nil, err
	}
	return next, nil
}

// leaveZeros returns a better state if the path has stalled beside a trap, and
// otherwise nil. Under flat priors a count near 0, such as a node's degree, can
// hold a parameter near 0 that in turn holds the count. So it gives all such
// counts a nudge, and lifts those that then go on growing.
func (r *Runner) leaveZeros(ctx context.Context, p *Path) (*State, error) {
	// In pairs: a nudge is too small to move the fit, and a lift is enough to grow from.
	const nudge, lift, maxEscapes = 1e-5, 3e-3, 10
	old := p.Counts
	// A suspect keeps much of its nudge. Most tiny counts are tiny whatever they were before.
	suspect := func(after *State, t, i int) bool {
		return old[t].Values[i] < nudge/2 && after.Counts[t].Values[i] > old[t].Values[i]+nudge/10
	}
	// Most counts of grades are tiny, as tails are, and none holds a parameter.
	if p.escapes == maxEscapes || r.Clients[Network].Description.Graded || !anywhere(old, func(t, i int) bool { return old[t].Values[i] < nudge/2 }) {
		return nil, nil
	}
	first, err := r.attempt(ctx, p.State, raise(old, nudge, func(int, int) bool { return true }))
	if first == nil || !anywhere(old, func(t, i int) bool { return suspect(first, t, i) }) {
		return nil, err
	}
	second, err := r.attempt(ctx, first, first.Counts)
	if second == nil {
		return nil, err
	}
	growing := func(t, i int) bool {
		return suspect(second, t, i) && second.Counts[t].Values[i] > 1.002*first.Counts[t].Values[i]
	}
	if !anywhere(old, growing) {
		return nil, nil
	}
	next, err := r.attempt(ctx, p.State, raise(old, lift, growing))
	if next == nil || next.Objective <= p.Objective {
		return nil, err
	}
	p.escapes++
	return next, nil
}

// attempt is Step, but gives neither a state nor an error for counts that lead nowhere.
func (r *Runner) attempt(ctx context.Context, from *State, counts []sdk.Table) (*State, error) {
	next, err := r.Step(ctx, from, counts)
	if Unreachable(err) {
		return nil, nil
	}
	return next, err
}

// raise returns counts in which the chosen ones are at least the floor, except
// in cells that no pair looks up.
func raise(counts []sdk.Table, floor float64, chosen func(t, i int) bool) []sdk.Table {
	return edit(counts, func(t, i int) float64 {
		table := counts[t]
		if table.Values[i] < floor && chosen(t, i) && slices.Max(table.Cell(i/table.States)) > 0 {
			return floor
		}
		return table.Values[i]
	})
}

// edit returns new tables of the same shapes, with the given values.
func edit(like []sdk.Table, value func(t, i int) float64) []sdk.Table {
	tables := zeros(like)
	for t, table := range tables {
		for i := range table.Values {
			table.Values[i] = value(t, i)
		}
	}
	return tables
}

func anywhere(tables []sdk.Table, holds func(t, i int) bool) bool {
	for t, table := range tables {
		for i := range table.Values {
			if holds(t, i) {
				return true
			}
		}
	}
	return false
}
