package curvature

import (
	"context"
	"math"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/interval"

	"gonum.org/v1/gonum/floats"
)

// criticalLoss is the loss of log-likelihood at the end of a 95% profile interval:
// half the χ² quantile for one degree of freedom.
const criticalLoss = interval.Z * interval.Z / 2

// profileBoundary finds how far a value can move from an end of its domain before the
// fit is clearly worse, and widens the errors of the numbers that move with it.
func (s *estimator) profileBoundary(ctx context.Context, c coordinate, differences []*difference, others covariance) error {
	low, high := interval.Bounds(c.domain)
	sign, far := -1.0, c.at-low
	if c.inward() == 1 {
		sign, far = 1, high-c.at
	}
	if c.pivot >= 0 {
		far = s.State.Theta()[c.Model][c.Parameter][c.pivot]
	}
	far = min(0.9*far, 1e12)
	// The loss is about a power of the distance, so the search is on log scales.
	x, below, above := min(far, 10/s.Runner.Data.PairCount()), 0.0, math.Inf(1)
	var state *em.State
	var score []float64
	var lastX, lastLoss float64
	for range 20 {
		tried, err := s.Runner.At(ctx, s.moved(sign, s.along(c, x)))
		loss := math.Inf(1)
		if err == nil {
			state, score = tried, s.score(tried, differences)
			// The others make up for some of the loss, as far as a parabola tells.
			loss = s.State.Objective - state.Objective
			loss = max(loss-others.bilinear(score, score)/2, loss/20)
		} else if !em.Unreachable(err) {
			return err
		}
		if loss < criticalLoss && x == far {
			s.estimates[c.number].Undetermined = true
			return nil
		}
		if math.Abs(loss/criticalLoss-1) < 0.03 {
			break
		}
		if loss < criticalLoss {
			below = x
		} else {
			above = x
		}
		power := 1.0
		if exponent := math.Log(loss/lastLoss) / math.Log(x/lastX); exponent > 0.3 && exponent < 4 {
			power = exponent
		}
		lastX, lastLoss = x, loss
		if x *= min(max(math.Pow(criticalLoss/max(loss, 1e-9), 1/power), 0.01), 100); x <= below || x >= above {
			x = math.Sqrt(below * above)
		}
		x = min(x, far)
	}
	if state == nil {
		return nil
	}
	numbers, err := s.evaluate(state)
	for i, number := range numbers {
		shift, side := number-s.atOptimum[i]+others.bilinear(gradientOf(differences, i), score), 0
		if shift > 0 {
			side = 1
		}
		s.estimates[i].SE[side] = math.Hypot(s.estimates[i].SE[side], shift/interval.Z)
	}
	own := &s.estimates[c.number]
	own.SE[1-c.inward()], own.Boundary = c.toBoundary, c.toBoundary < 0.01*x
	return err
}

// score returns the gradient of the objective along each difference, at a state near
// the optimum, by Fisher's identity.
func (s *estimator) score(state *em.State, differences []*difference) []float64 {
	counts, score := change(s.State.Counts, state.Counts, 1), make([]float64, len(differences))
	for a, p := range differences {
		score[a] = floats.Dot(p.weights, counts)
	}
	return score
}
