package em

import (
	"context"
	"maps"
	"slices"

	"edgewise/sdk"
)

// Follow holds every global parameter at its value in theta, and lets the
// per-node parameters climb for at most so many iterations.
func (r *Runner) Follow(ctx context.Context, theta [2]sdk.Values, iterations int) (*State, error) {
	free := r.Sessions
	defer func() {
		for m, session := range r.Sessions {
			if session != nil && session != free[m] {
				session.Close()
			}
		}
		r.Sessions = free
	}()
	err := both(func(m int) (err error) {
		problem, held := r.problems[m], map[string]float64{}
		maps.Copy(held, problem.Fixed)
		for p, parameter := range r.Layouts[m].Parameters {
			for i := 0; parameter.Index != sdk.PerNode && !parameter.Constrained && i < len(theta[m][p]); i++ {
				held[parameter.Key(i)] = theta[m][p][i]
			}
		}
		if !maps.Equal(held, problem.Fixed) {
			problem.Fixed = held
			r.Sessions[m], err = r.Clients[m].Open(ctx, problem)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	state, err := r.At(ctx, theta)
	if err != nil {
		return nil, err
	}
	path := NewPath(state)
	err = r.Climb(ctx, path, 1e-10, iterations, nil)
	return path.State, err
}

// HasNodeValues reports whether a model has a parameter for each node.
func (s *Study) HasNodeValues(model int) bool {
	return slices.ContainsFunc(s.Layouts[model].Parameters, func(p sdk.Parameter) bool { return p.Index == sdk.PerNode })
}

// Cost estimates the work of one iteration from the size of the problem. Its unit
// is the work for one listed pair, some tens of nanoseconds.
func (s *Study) Cost() float64 {
	const roundTrip = 2500
	cost, states := float64(roundTrip), len(s.States())
	for _, term := range s.Terms {
		cost += float64(term.Cells(s.Data) * states)
	}
	if s.PerNode() {
		cost += float64(len(s.Data.Pairs) + 4*s.Data.Nodes)
		if states > 2 {
			cost += s.Data.PairCount() * float64(states)
		}
	}
	return cost
}

// CopyTheta returns parameters that share no memory with the given ones.
func CopyTheta(theta [2]sdk.Values) (twin [2]sdk.Values) {
	for m, values := range theta {
		twin[m] = make(sdk.Values, len(values))
		for p := range values {
			twin[m][p] = slices.Clone(values[p])
		}
	}
	return twin
}

// Near returns a starting point a fifth of the way from theta to a random one.
// That keeps theta's optimum in reach, and leaves no value at an end of its
// domain, from which EM could not move it.
func (r *Runner) Near(ctx context.Context, theta [2]sdk.Values, seed uint64) (*State, error) {
	var near [2]sdk.Values
	err := both(func(m int) error {
		start, err := r.Sessions[m].Start(ctx, Seed(seed, uint64(m)))
		for p, values := range start.Theta {
			for i, x := range values {
				values[i] = x + 0.8*(theta[m][p][i]-x)
			}
		}
		near[m] = start.Theta
		return err
	})
	if err != nil {
		return nil, err
	}
	return r.At(ctx, near)
}

// Measured returns how many pairs were measured at all.
func Measured(d *sdk.Data) float64 {
	blank := func(record int32) float64 {
		if len(d.Records[record]) == 0 {
			return 1
		}
		return 0
	}
	sources, targets := make([]float64, len(d.Unlisted)), make([]float64, len(d.Unlisted))
	for node := range d.Nodes {
		if !d.TwoMode() || node < d.FirstSide {
			sources[d.ClassOf(node)]++
		}
		if node >= d.FirstSide {
			targets[d.ClassOf(node)]++
		}
	}
	unmeasured := 0.0
	for r, row := range d.Unlisted {
		for s, record := range row {
			unmeasured += sources[r] * targets[s] * blank(record)
		}
		if !d.TwoMode() {
			unmeasured -= sources[r] * blank(row[r])
		}
	}
	if !d.Directed && !d.TwoMode() {
		unmeasured /= 2
	}
	for _, p := range d.Pairs {
		unmeasured += blank(p.Record) - blank(d.Unlisted[d.ClassOf(int(p.Source))][d.ClassOf(int(p.Target))])
	}
	return d.PairCount() - unmeasured
}
