package curvature

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// difference is a finite difference: what one small move changes.
type difference struct {
	move
	// weights, counts and numbers are the changes for one such move.
	weights, counts, numbers []float64
	// increase is each model's change in the complete-data objective, a move
	// forward and a move back.
	increase [2][2]float64
}

func (p *difference) completeInformation(model int) float64 {
	return -p.increase[model][0] - p.increase[model][1]
}

// increase returns the change in counts × weights + offsets, at the optimum's counts.
func (s *estimator) increase(model int, to sdk.Point) float64 {
	from := s.State.Points[model]
	sum := (to.Remainder - from.Remainder) + (to.LogPrior - from.LogPrior)
	for t, counts := range s.Runner.Share(model, s.State.Counts) {
		for i, count := range counts.Values {
			if change := to.Weights[t].Values[i] - from.Weights[t].Values[i]; finite(change) {
				sum += count * change
			}
		}
	}
	return sum
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func (s *estimator) increaseAt(ctx context.Context, times float64, m move, model int) (float64, error) {
	point, err := s.Runner.Sessions[model].Weigh(ctx, s.moved(times, m)[model])
	if err != nil {
		return 0, err
	}
	return s.increase(model, point), nil
}

// completeInformation returns one model's complete-data information along a move.
func (s *estimator) completeInformation(ctx context.Context, m move, model int) (float64, error) {
	forward, err := s.increaseAt(ctx, 1, m, model)
	if err != nil {
		return 0, err
	}
	back, err := s.increaseAt(ctx, -1, m, model)
	return -forward - back, err
}

// change returns (to − from) / steps, with 0 where a weight is infinite.
func change(from, to []sdk.Table, steps float64) (values []float64) {
	for t, table := range from {
		values = slices.Grow(values, len(table.Values))
		for i, x := range table.Values {
			d := (to[t].Values[i] - x) / steps
			if !finite(d) {
				d = 0
			}
			values = append(values, d)
		}
	}
	return values
}

func (s *estimator) difference(ctx context.Context, m move) (*difference, error) {
	p := &difference{move: m}
	ahead, err := s.Runner.At(ctx, s.moved(1, m))
	if err != nil {
		return nil, err
	}
	if p.numbers, err = s.evaluate(s.typical(ahead)); err != nil {
		return nil, err
	}
	behind, before, steps := &em.State{Points: s.State.Points, Counts: s.State.Counts}, s.atOptimum, 1.0
	if s.oneSided {
		for model, theta := range s.moved(-1, m) {
			if m.touches(model) && err == nil {
				behind.Points[model], err = s.Runner.Sessions[model].Weigh(ctx, theta)
			}
		}
	} else if behind, err = s.Runner.At(ctx, s.moved(-1, m)); err == nil {
		before, err = s.evaluate(s.typical(behind))
		steps = 2
	}
	if err != nil {
		return nil, err
	}
	floats.Sub(p.numbers, before)
	floats.Scale(1/steps, p.numbers)
	p.weights, p.counts = change(behind.Weights(), ahead.Weights(), 2), change(behind.Counts, ahead.Counts, steps)
	for model := range p.increase {
		if m.touches(model) {
			p.increase[model] = [2]float64{s.increase(model, ahead.Points[model]), s.increase(model, behind.Points[model])}
		}
	}
	return p, nil
}

// typical returns the state with the data model's counts as another study would
// have them under its parameters. What a model derives from its counts varies
// with the sightings, and those of the one real study do not move.
func (s *estimator) typical(state *em.State) *em.State {
	if s.Runner.HasNodeValues(em.Data) {
		return state
	}
	typical := *state
	typical.Counts = slices.Clone(state.Counts)
	counts, usual := s.Runner.Share(em.Data, typical.Counts), s.Runner.Share(em.Data, s.State.Counts)
	for t, table := range counts {
		values := change(s.State.Points[em.Data].Weights[t:t+1], state.Points[em.Data].Weights[t:t+1], 1)
		wanted, got := make([]float64, table.States), make([]float64, table.States)
		for i, logRatio := range values {
			values[i] = usual[t].Values[i] * math.Exp(logRatio)
			wanted[i%table.States] += table.Values[i]
			got[i%table.States] += values[i]
		}
		for i := range values {
			values[i] *= sdk.Ratio(wanted[i%table.States], got[i%table.States], 0)
		}
		counts[t].Values = values
	}
	return &typical
}

// differenceAll takes a difference along each coordinate. The number of ties also depends on the
// per-node parameters while the global ones stand still, so one more difference moves
// them alone, as they answer to the network model's parameters.
func (s *estimator) differenceAll(ctx context.Context, coordinates []coordinate) (differences []*difference, err error) {
	nodes := s.newMove()
	for _, c := range coordinates {
		m, err := s.direction(ctx, c)
		if err != nil {
			return nil, err
		}
		p, err := s.difference(ctx, m)
		if err != nil {
			return nil, err
		}
		if differences = append(differences, p); c.Model == em.Network {
			nodes.add(1, m).add(-1, s.along(c, c.step()))
		}
	}
	if !s.perNode || !nodes.touches(em.Network) {
		return differences, nil
	}
	p, err := s.difference(ctx, nodes)
	if err == nil && p.completeInformation(em.Network)+p.completeInformation(em.Data) > 1e-8 {
		differences = append(differences, p)
	}
	return differences, err
}

// information returns the observed information, in units of the differences' moves.
func (s *estimator) information(ctx context.Context, differences []*difference) (*mat.SymDense, error) {
	if len(differences) == 0 {
		return nil, nil
	}
	information := mat.NewSymDense(len(differences), nil)
	for a, p := range differences {
		for b, q := range differences[:a+1] {
			information.SetSym(a, b, -(floats.Dot(p.weights, q.counts)+floats.Dot(q.weights, p.counts))/2)
		}
	}
	for model := range s.Runner.Sessions {
		if err := s.addComplete(ctx, information, differences, model); err != nil {
			return nil, err
		}
	}
	return information, nil
}

// addComplete adds one model's complete-data information.
func (s *estimator) addComplete(ctx context.Context, information *mat.SymDense, differences []*difference, model int) error {
	var own []int
	for a, p := range differences {
		if p.touches(model) {
			own = append(own, a)
			information.SetSym(a, a, information.At(a, a)+p.completeInformation(model))
		}
	}
	if apart, err := s.separable(ctx, differences, own, model); apart || err != nil {
		return err
	}
	signs := []float64{1, -1}
	if s.oneSided {
		signs = signs[:1]
	}
	for i, a := range own {
		for _, b := range own[:i] {
			both := s.newMove().add(1, differences[a].move).add(1, differences[b].move)
			for side, sign := range signs {
				increase, err := s.increaseAt(ctx, sign, both, model)
				if err != nil {
					return err
				}
				mixed := differences[a].increase[model][side] + differences[b].increase[model][side] - increase
				information.SetSym(a, b, information.At(a, b)+mixed/float64(len(signs)))
			}
		}
	}
	return nil
}

// separable reports whether a model's complete-data objective is a sum of one
// part for each difference, as it is for most tables of rates. Then the increase of all
// the moves at once, each way at random, is the sum of their increases.
func (s *estimator) separable(ctx context.Context, differences []*difference, own []int, model int) (bool, error) {
	if len(own) < 4 || s.Runner.HasNodeValues(model) {
		return false, nil
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2 {
		all, sum, least := s.newMove(), 0.0, math.Inf(1)
		for _, a := range own {
			side := rng.IntN(2)
			all.add(float64(1-2*side), differences[a].move)
			sum, least = sum+differences[a].increase[model][side], min(least, differences[a].completeInformation(model))
		}
		if increase, err := s.increaseAt(ctx, 1, all, model); err != nil || !(math.Abs(increase-sum) < 1e-4*least) {
			return false, err
		}
	}
	return true, nil
}

// gradientOf returns how each difference changes one number.
func gradientOf(differences []*difference, number int) []float64 {
	gradient := make([]float64, len(differences))
	for a, p := range differences {
		gradient[a] = p.numbers[number]
	}
	return gradient
}
