// Package curvature reads the shape of the objective around a fit: how sharply
// the data settle each global parameter, and which they do not settle at all.
//
// The observed information is that of the complete data less the missing
// information (Oakes 1999). The first is the curvature of counts × weights at
// fixed counts, and the second is the change in the weights times the change in
// the expected counts, so both come from the models' tables alone. Per-node
// parameters follow each global one to their new optimum, which gives the
// curvature of the profile likelihood.
package curvature

import (
	"context"
	"errors"
	"math"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/interval"
	"edgewise/sdk"
)

// Value is one number of one parameter.
type Value struct {
	Model, Parameter, Index int
}

// Globals lists the values of the parameters that are not per node, but for a single one that its model sets.
func Globals(s *em.Study) (values []Value) {
	for m, layout := range s.Layouts {
		for p, parameter := range layout.Parameters {
			for i := 0; parameter.Index != sdk.PerNode && (!parameter.Constrained || parameter.Len(0) > 1) && i < parameter.Len(0); i++ {
				values = append(values, Value{m, p, i})
			}
		}
	}
	return values
}

// In returns the place of the value among the parameters.
func (v Value) In(theta [2]sdk.Values) *float64 { return &theta[v.Model][v.Parameter][v.Index] }

// Of returns the value's parameter.
func (v Value) Of(s *em.Study) sdk.Parameter { return s.Layouts[v.Model].Parameters[v.Parameter] }

// Job is the study of one optimum.
type Job struct {
	Runner *em.Runner
	State  *em.State
	// Derive returns further numbers that depend on the parameters.
	Derive func(*em.State) ([]float64, error)
	// Budget is how many iterations' worth of work the job may take.
	Budget float64
}

// Estimate is what the data say of one number.
type Estimate struct {
	Value float64
	// SE is its standard error below the value and above it.
	SE [2]float64
	// Undetermined says that very different values fit about equally well.
	Undetermined bool
	// Boundary says that a parameter sits at an end of its domain.
	Boundary bool
}

// Report is the outcome of a job.
type Report struct {
	// Globals follows [Globals], and Derived follows [Job.Derive].
	Globals, Derived []Estimate
	// Skipped says that the budget was too small for any standard error, and
	// NoPeak that the objective still rises in some direction.
	Skipped, NoPeak bool
	// axes holds how all values move along each principal axis of the covariance.
	axes []move
}

// Following returns the standard error that a per-node value gets by following the global ones.
func (r *Report) Following(v Value) (se float64) {
	for _, axis := range r.axes {
		if change := axis[v.Model][v.Parameter]; change != nil {
			se = math.Hypot(se, change[v.Index])
		}
	}
	return se
}

// The bounds of a job.
const (
	maxCoordinates                   = 600
	minProfileSteps, maxProfileSteps = 3, 30
)

// Run does the job. It leaves the runner's field at other weights.
func (j Job) Run(ctx context.Context) (*Report, error) {
	s := &estimator{Job: j, globals: Globals(j.Runner.Study)}
	s.perNode = j.Runner.HasNodeValues(em.Network) || j.Runner.HasNodeValues(em.Data)
	var err error
	if s.atOptimum, err = s.evaluate(j.State); err != nil {
		return nil, err
	}
	s.estimates = make([]Estimate, len(s.atOptimum))
	for i, value := range s.atOptimum {
		s.estimates[i].Value = value
	}
	report := &Report{Globals: s.estimates[:len(s.globals)], Derived: s.estimates[len(s.globals):]}
	free := s.coordinates()
	if report.Skipped = !s.plan(len(free)); !report.Skipped {
		report.NoPeak, err = s.estimate(ctx, free)
		report.axes = s.axes
		if _, refused := errors.AsType[*sdk.Refusal](err); refused || em.Unreachable(err) {
			report.NoPeak, err = true, nil
		}
	}
	if err != nil || slices.ContainsFunc(report.Globals, func(r Estimate) bool { return r.Undetermined }) {
		return report, err
	}
	return report, s.countOutcomes(ctx, free)
}

// estimator is a job under way. Its numbers are the global values and then the
// derived ones.
type estimator struct {
	Job
	globals   []Value
	atOptimum []float64
	estimates []Estimate
	axes      []move

	// perNode says that there are per-node parameters, and profileSteps for how many
	// iterations they follow each global one.
	perNode      bool
	profileSteps int
	// oneSided takes differences to one side only, at half the cost.
	oneSided bool
}

func (s *estimator) evaluate(state *em.State) ([]float64, error) {
	numbers := make([]float64, len(s.globals))
	for i, v := range s.globals {
		numbers[i] = *v.In(state.Theta())
	}
	derived, err := s.Derive(state)
	if s.atOptimum != nil && len(numbers)+len(derived) != len(s.atOptimum) {
		derived = slices.Repeat([]float64{math.NaN()}, len(s.atOptimum)-len(numbers))
	}
	return append(numbers, derived...), err
}

// plan fits the work into the budget, and reports whether it can. Weighing
// one model counts as a fifth of an iteration.
func (s *estimator) plan(coordinates int) bool {
	n := float64(coordinates)
	if !s.perNode {
		return coordinates <= maxCoordinates && 3*n+n*n/500 <= s.Budget
	}
	spare := func(sides float64) float64 { return (s.Budget-sides*(n+1+n*n/10))/max(n, 1) - 1.5 }
	iterations := spare(2)
	if s.oneSided = iterations < 10; s.oneSided {
		iterations = spare(1)
	}
	s.profileSteps = int(min(iterations, maxProfileSteps))
	return coordinates <= maxCoordinates && s.profileSteps >= minProfileSteps
}

func (s *estimator) estimate(ctx context.Context, free []coordinate) (noPeak bool, err error) {
	var inside, ends []coordinate
	for _, c := range free {
		if err := s.countEvents(ctx, &c); err != nil {
			return false, err
		}
		if c.events < fewEvents {
			ends = append(ends, c)
		} else {
			inside = append(inside, c)
		}
	}
	differences, err := s.differenceAll(ctx, inside)
	if err != nil {
		return false, err
	}
	information, err := s.information(ctx, differences)
	if err != nil {
		return false, err
	}
	covariance, noPeak := s.invert(information, differences)
	for i := range s.estimates {
		gradient := gradientOf(differences, i)
		variance := max(0, covariance.bilinear(gradient, gradient))
		s.estimates[i].SE = [2]float64{math.Sqrt(variance), math.Sqrt(variance)}
	}
	for k := 0; s.perNode && k < len(covariance); k++ {
		s.axes = append(s.axes, s.newMove())
		for a, p := range differences {
			s.axes[k].add(covariance[k][a], p.move)
		}
	}
	for _, c := range inside {
		// Near an end, allow for the few events that may have gone unseen.
		if r := &s.estimates[c.number]; r.SE[0] >= c.toBoundary {
			r.SE[c.inward()] += interval.Z / 2 * c.toBoundary / c.events
		}
	}
	for _, c := range ends {
		if err := s.profileBoundary(ctx, c, differences, covariance); err != nil {
			return false, err
		}
	}
	return noPeak, nil
}
