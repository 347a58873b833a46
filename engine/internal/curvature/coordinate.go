package curvature

import (
	"context"
	"math"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/interval"
	"edgewise/sdk"
)

// coordinate is a global value that can move on its own.
type coordinate struct {
	Value
	// number is its place among the estimator's numbers.
	number int
	domain sdk.Domain
	at     float64
	// pivot indexes the value that takes up a move in a simplex, or is −1.
	pivot int
	// toBoundary is the distance to the nearest end of the domain.
	toBoundary float64
	// events is room² times the information of the complete data. For a rate
	// it is about the number of events that the estimate rests on.
	events float64
}

// fewEvents is the number of events below which a value counts as at an end.
// Its standard error is then seven times its distance from there, or more.
const fewEvents = 0.02

// coordinates lists the free values. In each row of a simplex, the largest free
// value is left to balance the others.
func (s *estimator) coordinates() (free []coordinate) {
	theta := s.State.Theta()
	for number, v := range s.globals {
		parameter, session := v.Of(s.Runner.Study), s.Runner.Sessions[v.Model]
		c := coordinate{Value: v, number: number, domain: parameter.Domain, at: *v.In(theta), pivot: -1}
		if c.toBoundary = interval.ToBoundary(c.domain, c.at); math.IsInf(c.toBoundary, 1) {
			c.toBoundary = max(1, math.Abs(c.at))
		}
		if values := theta[v.Model][v.Parameter]; s.keepsSum(v) {
			width := parameter.Row
			if width == 0 {
				width = len(values)
			}
			for i := v.Index / width * width; i < (v.Index/width+1)*width; i++ {
				if !session.Fixed(v.Parameter, i) && (c.pivot < 0 || values[i] > values[c.pivot]) {
					c.pivot = i
				}
			}
		}
		if !session.Fixed(v.Parameter, v.Index) && c.pivot != v.Index {
			free = append(free, c)
		}
	}
	return free
}

// keepsSum reports whether the value's parameter is a simplex or, in a graded
// model, a list of constrained factors, whose common scale is the strengths'.
func (s *estimator) keepsSum(v Value) bool {
	p := v.Of(s.Runner.Study)
	return p.Domain == sdk.Simplex || p.Constrained && len(p.Labels) > 1 && s.Runner.Clients[v.Model].Description.Graded
}

// inward returns the side, 0 below or 1 above, that faces away from the nearest end.
func (c coordinate) inward() int {
	if _, high := interval.Bounds(c.domain); high-c.at < c.at {
		return 0
	}
	return 1
}

// step returns a move that is small beside the standard error, and large beside
// the rounding of the objective.
func (c coordinate) step() float64 {
	return c.toBoundary * min(max(0.01/math.Sqrt(c.events), 3e-4), 0.02)
}

// move is a change of the parameters. It is nil for each that stays as it is.
type move [2]sdk.Values

func (s *estimator) newMove() (m move) {
	for model := range m {
		m[model] = make(sdk.Values, len(s.Runner.Layouts[model].Parameters))
	}
	return m
}

func (s *estimator) along(c coordinate, by float64) move {
	m, change := s.newMove(), make([]float64, c.Of(s.Runner.Study).Len(0))
	if change[c.Index] = by; c.pivot >= 0 {
		change[c.pivot] = -by
	}
	m[c.Model][c.Parameter] = change
	return m
}

// add adds a multiple of another move to this one, and returns it.
func (m move) add(times float64, other move) move {
	for model, values := range other {
		for p, change := range values {
			if change != nil && m[model][p] == nil {
				m[model][p] = make([]float64, len(change))
			}
			for i, x := range change {
				m[model][p][i] += times * x
			}
		}
	}
	return m
}

func (m move) touches(model int) bool {
	return slices.ContainsFunc(m[model], func(change []float64) bool { return change != nil })
}

// moved returns the parameters after a multiple of a move.
func (s *estimator) moved(times float64, m move) [2]sdk.Values {
	theta := move(em.CopyTheta(s.State.Theta())).add(times, m)
	for model, values := range m {
		for p, change := range values {
			low, high := interval.Bounds(s.Runner.Layouts[model].Parameters[p].Domain)
			for i := range change {
				theta[model][p][i] = min(max(theta[model][p][i], low), high)
			}
		}
	}
	return theta
}

// countEvents finds how many events a coordinate rests on.
func (s *estimator) countEvents(ctx context.Context, c *coordinate) error {
	if c.toBoundary == 0 {
		return nil
	}
	const share = 0.05
	completeInformation, err := s.completeInformation(ctx, s.along(*c, share*c.toBoundary), c.Model)
	if completeInformation > 0 && !math.IsInf(completeInformation, 0) {
		c.events = completeInformation / (share * share)
	}
	return err
}

// direction returns a small step along a coordinate, in which the per-node
// parameters go with it.
func (s *estimator) direction(ctx context.Context, c coordinate) (move, error) {
	m := s.along(c, c.step())
	if !s.perNode {
		return m, nil
	}
	// The per-node response to a longer step stands out from what is left of the climb.
	const longer = 10
	state, err := s.Runner.Profile(ctx, s.moved(longer, m), s.profileSteps)
	if err != nil {
		return m, err
	}
	from, to := s.State.Theta(), state.Theta()
	for model, layout := range s.Runner.Layouts {
		for p, parameter := range layout.Parameters {
			if parameter.Index != sdk.PerNode {
				continue
			}
			m[model][p] = make([]float64, len(from[model][p]))
			for i, x := range from[model][p] {
				most := interval.ToBoundary(parameter.Domain, x) / 20
				m[model][p][i] = min(max((to[model][p][i]-x)/longer, -most), most)
			}
		}
	}
	return m, nil
}
