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

// Unreachable reports whether an error is about the parameters that were tried,
// so that others may still do.
func Unreachable(err error) bool { return unreachable(err) }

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
