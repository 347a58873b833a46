package curvature

import (
	"context"
	"math"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/interval"

	"gonum.org/v1/gonum/floats"
)

// tolerable is the loss of log-likelihood at the end of a 95% interval.
const tolerable = interval.Z * interval.Z / 2

// leaveEnd finds how far a value can move from an end of its domain before the
// fit is clearly worse, and widens the errors of the numbers that move with it.
func (s *survey) leaveEnd(ctx context.Context, c coordinate, probes []*probe, others covariance) error {
	low, high := interval.Bounds(c.domain)
	sign, far := -1.0, c.at-low
	if c.inward() == 1 {
		sign, far = 1, high-c.at
	}
	if c.balance >= 0 {
		far = s.State.Theta()[c.Model][c.Parameter][c.balance]
	}
	far = min(0.9*far, 1e12)
	// The loss is about a power of the distance, so the search is on log scales.
	x, below, above := min(far, 10/s.Runner.Data.PairCount()), 0.0, math.Inf(1)
	var state *em.State
	var pull []float64
	var lastX, lastLoss float64
	for range 20 {
		tried, err := s.Runner.At(ctx, s.moved(sign, s.along(c, x)))
		loss := math.Inf(1)
		if err == nil {
			state, pull = tried, s.pull(tried, probes)
			// The others make up for some of the loss, as far as a parabola tells.
			loss = s.State.Objective - state.Objective
			loss = max(loss-others.between(pull, pull)/2, loss/20)
		} else if !em.Unreachable(err) {
			return err
		}
		if loss < tolerable && x == far {
			s.readings[c.number].Undetermined = true
			return nil
		}
		if math.Abs(loss/tolerable-1) < 0.03 {
			break
		}
		if loss < tolerable {
			below = x
		} else {
			above = x
		}
		power := 1.0
		if slope := math.Log(loss/lastLoss) / math.Log(x/lastX); slope > 0.3 && slope < 4 {
			power = slope
		}
		lastX, lastLoss = x, loss
		if x *= min(max(math.Pow(tolerable/max(loss, 1e-9), 1/power), 0.01), 100); x <= below || x >= above {
			x = math.Sqrt(below * above)
		}
		x = min(x, far)
	}
	if state == nil {
		return nil
	}
	numbers, err := s.observe(state)
	for i, number := range numbers {
		shift, side := number-s.centre[i]+others.between(gradientOf(probes, i), pull), 0
		if shift > 0 {
			side = 1
		}
		s.readings[i].SE[side] = math.Hypot(s.readings[i].SE[side], shift/interval.Z)
	}
	own := &s.readings[c.number]
	own.SE[1-c.inward()], own.Boundary = c.room, c.room < 0.01*x
	return err
}

// pull returns the gradient of the objective along each probe, at a state near
// the optimum, by Fisher's identity.
func (s *survey) pull(state *em.State, probes []*probe) []float64 {
	counts, pull := change(s.State.Counts, state.Counts, 1), make([]float64, len(probes))
	for a, p := range probes {
		pull[a] = floats.Dot(p.weights, counts)
	}
	return pull
}
