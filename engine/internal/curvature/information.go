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

// probe is what one small move changes.
type probe struct {
	move
	// weights, counts and numbers are the changes for one such move.
	weights, counts, numbers []float64
	// gain is each model's change in the complete-data objective, a move
	// forward and a move back.
	gain [2][2]float64
}

func (p *probe) bend(model int) float64 { return -p.gain[model][0] - p.gain[model][1] }

// gain returns the change in counts × weights + offsets, at the optimum's counts.
func (s *survey) gain(model int, to sdk.Point) float64 {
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

func (s *survey) gainAt(ctx context.Context, times float64, m move, model int) (float64, error) {
	point, err := s.Runner.Sessions[model].Weigh(ctx, s.moved(times, m)[model])
	if err != nil {
		return 0, err
	}
	return s.gain(model, point), nil
}

// bend returns one model's complete-data information along a move.
func (s *survey) bend(ctx context.Context, m move, model int) (float64, error) {
	forward, err := s.gainAt(ctx, 1, m, model)
	if err != nil {
		return 0, err
	}
	back, err := s.gainAt(ctx, -1, m, model)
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

func (s *survey) probe(ctx context.Context, m move) (*probe, error) {
	p := &probe{move: m}
	ahead, err := s.Runner.At(ctx, s.moved(1, m))
	if err != nil {
		return nil, err
	}
	if p.numbers, err = s.observe(s.typical(ahead)); err != nil {
		return nil, err
	}
	behind, before, steps := &em.State{Points: s.State.Points, Counts: s.State.Counts}, s.centre, 1.0
	if s.oneSided {
		for model, theta := range s.moved(-1, m) {
			if m.touches(model) && err == nil {
				behind.Points[model], err = s.Runner.Sessions[model].Weigh(ctx, theta)
			}
		}
	} else if behind, err = s.Runner.At(ctx, s.moved(-1, m)); err == nil {
		before, err = s.observe(s.typical(behind))
		steps = 2
	}
	if err != nil {
		return nil, err
	}
	floats.Sub(p.numbers, before)
	floats.Scale(1/steps, p.numbers)
	p.weights, p.counts = change(behind.Weights(), ahead.Weights(), 2), change(behind.Counts, ahead.Counts, steps)
	for model := range p.gain {
		if m.touches(model) {
			p.gain[model] = [2]float64{s.gain(model, ahead.Points[model]), s.gain(model, behind.Points[model])}
		}
	}
	return p, nil
}

// typical returns the state with the data model's counts as another study would
// have them under its parameters. What a model derives from its counts varies
// with the sightings, and those of the one real study do not move.
func (s *survey) typical(state *em.State) *em.State {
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

// probeAll probes each coordinate. The number of ties also depends on the
// per-node parameters while the global ones stand still, so one more probe moves
// them alone, as they answer to the network model's parameters.
func (s *survey) probeAll(ctx context.Context, coordinates []coordinate) (probes []*probe, err error) {
	nodes := s.newMove()
	for _, c := range coordinates {
		m, err := s.direction(ctx, c)
		if err != nil {
			return nil, err
		}
		p, err := s.probe(ctx, m)
		if err != nil {
			return nil, err
		}
		if probes = append(probes, p); c.Model == em.Network {
			nodes.add(1, m).add(-1, s.along(c, c.step()))
		}
	}
	if !s.nested || !nodes.touches(em.Network) {
		return probes, nil
	}
	p, err := s.probe(ctx, nodes)
	if err == nil && p.bend(em.Network)+p.bend(em.Data) > 1e-8 {
		probes = append(probes, p)
	}
	return probes, err
}

// information returns the observed information, in units of the probes' moves.
func (s *survey) information(ctx context.Context, probes []*probe) (*mat.SymDense, error) {
	if len(probes) == 0 {
		return nil, nil
	}
	information := mat.NewSymDense(len(probes), nil)
	for a, p := range probes {
		for b, q := range probes[:a+1] {
			information.SetSym(a, b, -(floats.Dot(p.weights, q.counts)+floats.Dot(q.weights, p.counts))/2)
		}
	}
	for model := range s.Runner.Sessions {
		if err := s.addComplete(ctx, information, probes, model); err != nil {
			return nil, err
		}
	}
	return information, nil
}

// addComplete adds one model's complete-data information.
func (s *survey) addComplete(ctx context.Context, information *mat.SymDense, probes []*probe, model int) error {
	var own []int
	for a, p := range probes {
		if p.touches(model) {
			own = append(own, a)
			information.SetSym(a, a, information.At(a, a)+p.bend(model))
		}
	}
	if apart, err := s.separate(ctx, probes, own, model); apart || err != nil {
		return err
	}
	signs := []float64{1, -1}
	if s.oneSided {
		signs = signs[:1]
	}
	for i, a := range own {
		for _, b := range own[:i] {
			both := s.newMove().add(1, probes[a].move).add(1, probes[b].move)
			for side, sign := range signs {
				gain, err := s.gainAt(ctx, sign, both, model)
				if err != nil {
					return err
				}
				mixed := probes[a].gain[model][side] + probes[b].gain[model][side] - gain
				information.SetSym(a, b, information.At(a, b)+mixed/float64(len(signs)))
			}
		}
	}
	return nil
}

// separate reports whether a model's complete-data objective is a sum of one
// part for each probe, as it is for most tables of rates. Then the gain of all
// the moves at once, each way at random, is the sum of their gains.
func (s *survey) separate(ctx context.Context, probes []*probe, own []int, model int) (bool, error) {
	if len(own) < 4 || s.Runner.HasNodeValues(model) {
		return false, nil
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2 {
		all, sum, least := s.newMove(), 0.0, math.Inf(1)
		for _, a := range own {
			side := rng.IntN(2)
			all.add(float64(1-2*side), probes[a].move)
			sum, least = sum+probes[a].gain[model][side], min(least, probes[a].bend(model))
		}
		if gain, err := s.gainAt(ctx, 1, all, model); err != nil || !(math.Abs(gain-sum) < 1e-4*least) {
			return false, err
		}
	}
	return true, nil
}

// gradientOf returns how each probe changes one number.
func gradientOf(probes []*probe, number int) []float64 {
	gradient := make([]float64, len(probes))
	for a, p := range probes {
		gradient[a] = p.numbers[number]
	}
	return gradient
}
