package sdktest

import (
	"fmt"
	"math"
	"slices"

	"edgewise/sdk"
)

// pointOf returns the point of the grid that is nearest to a pair's η. The checks take
// the node values as known: five sociabilities in turn, around the typical value.
func pointOf(p *sdk.Predictor, source, target int) int {
	eta := p.Typical + 0.5*float64(source%5+target%5-4)
	return min(max(int(math.Round((eta-p.Low)/p.Step)), 0), p.Points-1)
}

// checkPrior holds a predictor's table to what the engine assumes of it.
func checkPrior(p *sdk.Predictor, prior sdk.Table) error {
	const rounding = 1e-6
	before := 0.0
	for point := range p.Points {
		var all, tied float64
		for state, w := range prior.Cell(point) {
			if all += math.Exp(w); state >= p.FirstTie {
				tied += math.Exp(w)
			}
		}
		if math.Abs(all-1) > rounding {
			return fmt.Errorf("at η = %.4g the probabilities of the states add up to %.7g; Weigh must write the logs of a prior that sums to 1", p.At(point), all)
		}
		if tied < before-rounding {
			return fmt.Errorf("at η = %.4g the chance of a tie falls from %.4g to %.4g; it must not fall as η rises", p.At(point), before, tied)
		}
		before = tied
	}
	return nil
}

// checkIntercept makes sure that the data fit the planted η better than one that is 1 lower or higher.
func (s *study) checkIntercept(truth state) error {
	p := s.terms[0].Predictor
	if p == nil {
		return nil
	}
	for _, shift := range []float64{-1, 1} {
		moved, points := sdk.Table{States: truth.Weights[0].States}, int(math.Copysign(math.Ceil(1/p.Step), shift))
		for point := range p.Points {
			moved.Values = append(moved.Values, truth.Weights[0].Cell(min(max(point+points, 0), p.Points-1))...)
		}
		if other, _ := s.at(sdk.Point{Weights: []sdk.Table{moved}, Offset: truth.Offset}, nil); other.objective > truth.objective-2 {
			return fmt.Errorf("the data fit an intercept of %.3g as well as the planted %.3g; the prior must depend on η around Typical, and cell k must be that of At(k)",
				p.Typical+shift, p.Typical)
		}
	}
	return nil
}

// checkGrades makes sure that, under a data model's planted values, the posterior puts as many pairs in each
// grade as the prior does. That holds if Measure and Weigh agree, and needs no parameter to show it.
func (s *study) checkGrades(truth state) error {
	if !s.problem.Graded {
		return nil
	}
	counts := sdk.NewTables(s.terms, s.problem.Data, len(s.problem.States))
	expect(s.pairs, slices.Concat(truth.Weights, s.given), counts)
	for k, got := range counts[len(counts)-1].Cell(0) {
		// A Poisson count varies more than this sum does.
		if want := s.PairCount() * math.Exp(s.given[0].Cell(0)[k]); math.Abs(got-want) > standardErrors*math.Sqrt(want) {
			return fmt.Errorf("about %.0f pairs were given the strength %.3g, and the planted values find %.0f; the simulation and Weigh do not follow the same equations",
				want, s.problem.States[k].Value, got)
		}
	}
	return nil
}
