package engine

import (
	"context"
	"math"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/interval"
	"edgewise/sdk"
)

// Stop is why a start ended. A cancelled fit returns the context's error instead.
type Stop string

// The reasons for stopping.
const (
	// Converged means that the start has settled; see [Settings.Tolerance].
	Converged Stop = Stop(em.Converged)
	// Limit means that it used up [Settings.MaxIterations], which is not convergence.
	Limit Stop = Stop(em.Limit)
	// ObjectiveFell means that a model's M-step is faulty.
	ObjectiveFell Stop = Stop(em.Fell)
)

// Result is a finished fit.
type Result struct {
	// States are the network model's.
	States []sdk.State
	// Estimates holds the network model's parameters and derived quantities,
	// and then the data model's.
	Estimates []Estimate
	// LogLikelihood is log P(data | parameters), with the prior normalised over
	// the states and without the parameters' own priors.
	LogLikelihood float64
	Posterior     *Posterior
	Warnings      []sdk.Warning

	// Undetermined holds the keys of the values that the data cannot settle. A name that
	// an earlier estimate has taken gets its model's kind in front, as in "data_rate".
	Undetermined []string
	// NoIntervals says why no estimate has an interval, if that is so.
	NoIntervals string

	// Communities names any inferred communities, from the largest down.
	// Membership[c][i] is the probability that node i is in community c, and
	// Community holds each node's likeliest.
	Communities []string
	Membership  [][]float64
	Community   []int32

	// Effects is nil unless the engine estimated some.
	Effects *Effects `json:",omitempty"`

	// Stop and Iterations are those of the best start.
	Stop       Stop
	Iterations int
	// Optima lists where the starts ended. The first is the one reported.
	Optima []Optimum
	// Traces holds each start's objective after each iteration, and Best indexes it.
	Traces [][]float64
	Best   int

	// theta holds the parameters, unless communities were inferred. tiesSE is the
	// standard error that they pass on to the number of ties, below it and above.
	theta  [2]sdk.Values
	tiesSE *[2]float64
}

// Estimate is a quantity of one of the models.
type Estimate struct {
	sdk.Estimate `json:",inline"`
	Model        sdk.Kind
	// Fixed marks the values that were held; it is nil if none was.
	Fixed []bool
	// Derived marks a quantity that the model computed from its parameters.
	Derived bool
	// Intervals is nil, or holds the ends of each value's 95% interval. They are
	// NaN for a value that has none.
	Intervals [][2]float64
}

// Optimum is a place where one or more Starts ended, with its Objective, its
// LogLikelihood and its expected number of Ties.
type Optimum = em.Optimum

func conclude(ctx context.Context, s *em.Study, outcome *em.Outcome, average bool, seed uint64) (*Result, error) {
	r, giveBack, err := s.Borrow(ctx)
	defer giveBack()
	if err != nil {
		return nil, err
	}
	best := outcome.Best
	result := &Result{
		States: s.States(), LogLikelihood: outcome.Optima[0].LogLikelihood,
		Stop: Stop(best.Stop), Iterations: len(best.Trace), Optima: outcome.Optima, Traces: outcome.Traces, Best: outcome.BestStart,
	}
	for model := range r.Sessions {
		if err := result.addModel(ctx, r, model, best.State); err != nil {
			return nil, err
		}
	}
	if s.Terms[0].Communities == 0 {
		result.theta = best.Theta()
		if err := result.diagnose(ctx, r, best.State); err != nil {
			return nil, err
		}
	}
	if result.Posterior, err = posteriorAt(r, best.State); err == nil && average {
		err = result.integrate(ctx, r, best.State, seed)
	}
	return result, err
}

func (result *Result) addModel(ctx context.Context, r *em.Runner, model int, state *em.State) error {
	session, description, theta := r.Sessions[model], r.Clients[model].Description, state.Points[model].Theta
	for p, parameter := range session.Layout.Parameters {
		e := Estimate{Estimate: sdk.Estimate{Parameter: parameter, Values: theta[p]}, Model: description.Kind, Fixed: make([]bool, len(theta[p]))}
		for i := range e.Fixed {
			e.Fixed[i] = session.Fixed(p, i)
		}
		if !slices.Contains(e.Fixed, true) {
			e.Fixed = nil
		}
		result.Estimates = append(result.Estimates, e)
	}
	findings, err := derive(ctx, r, model, state)
	for _, e := range result.takeNodeIntervals(model, findings.Estimates) {
		result.Estimates = append(result.Estimates, Estimate{Estimate: e, Model: description.Kind, Derived: true})
	}
	result.Warnings = append(result.Warnings, findings.Warnings...)
	return err
}

func derive(ctx context.Context, r *em.Runner, model int, state *em.State) (sdk.Findings, error) {
	outcome := sdk.Outcome{Counts: r.Share(model, state.Counts)}
	if r.Clients[model].Description.Needs.Pairs {
		outcome.Prior = r.PriorChances(state)
	}
	return r.Sessions[model].Derive(ctx, state.Points[model].Theta, outcome)
}

// Degrees is [Posterior.Degrees], with intervals for the whole network's
// statistics if the parameters have them.
func (result *Result) Degrees(ctx context.Context) ([]Moments, error) {
	moments, err := result.Posterior.Degrees(ctx)
	tiesSE := result.tiesSE
	if tiesSE == nil && result.Posterior.draws != nil && len(result.Undetermined) == 0 {
		tiesSE = &[2]float64{} // The spread over the draws holds most of the doubt.
	}
	if err != nil || tiesSE == nil {
		return moments, err
	}
	ties, sd, pairs := moments[0].Mean[0], moments[0].SD[0], result.Posterior.data.PairCount()
	se := [2]float64{math.Hypot(sd, tiesSE[0]) / pairs, math.Hypot(sd, tiesSE[1]) / pairs}
	byName := tieIntervals(result.Posterior.data.Shape, interval.Normal(sdk.Probability, ties/pairs, se))
	for i, m := range moments {
		if ends, ok := byName[m.Name]; ok {
			ends = interval.Holding(ends, m.Mean[0])
			moments[i].Interval = &ends
		}
	}
	return moments, nil
}

// tieIntervals turns an interval of the density into one of each statistic that
// is a multiple of it.
func tieIntervals(shape sdk.Shape, density [2]float64) map[string][2]float64 {
	pairs, ends := shape.PairCount(), degreesPerTie(shape)
	times := func(x float64) [2]float64 { return [2]float64{x * density[0], x * density[1]} }
	return map[string][2]float64{"density": density, "edges": times(pairs), "mean_degree": times(pairs * ends / float64(shape.Nodes))}
}
