package em

import (
	"context"
	"maps"
	"slices"

	"edgewise/sdk"
)

// Profile holds every global parameter at its value in theta, and lets the
// per-node parameters climb for at most so many iterations.
func (r *Runner) Profile(ctx context.Context, theta [2]sdk.Values, iterations int) (*State, error) {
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

// Suits reports whether there are as many values as a layout has.
func Suits(theta sdk.Values, layout sdk.Layout, nodes int) bool {
	return slices.EqualFunc(layout.Parameters, theta, func(p sdk.Parameter, values []float64) bool { return p.Len(nodes) == len(values) })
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
