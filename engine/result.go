package engine

import (
	"context"
	"fmt"
	"math"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/sdk"
)

// Stop is why a start ended. A cancelled fit returns the context's error instead.
type Stop string

// The reasons for stopping.
const (
	Converged Stop = Stop(em.Converged)
	// Limit is the most iterations. Reaching it is not convergence.
	Limit Stop = Stop(em.Limit)
	// ObjectiveFell means that a model's M-step is faulty.
	ObjectiveFell Stop = Stop(em.Fell)
)

// Result is a finished fit.
type Result struct {
	States []sdk.State
	// Estimates holds the network model's parameters and derived quantities,
	// and then the data model's.
	Estimates []Estimate
	// LogLikelihood is log P(data | parameters), with the prior normalised over
	// the states and without the parameters' own priors.
	LogLikelihood float64
	Posterior     *Posterior
	Warnings      []sdk.Warning

	// Communities names any inferred communities, from the largest down.
	// Membership[c][i] is the probability that node i is in community c, and
	// Community holds each node's likeliest.
	Communities []string
	Membership  [][]float64
	Community   []int32

	// Stop and Iterations are those of the best start.
	Stop       Stop
	Iterations int
	// Optima lists where the starts ended. The first is the one reported.
	Optima []Optimum
	// Traces holds each start's objective after each iteration, and Best indexes it.
	Traces [][]float64
	Best   int
}

// Estimate is a quantity of one of the models.
type Estimate struct {
	sdk.Estimate
	Model sdk.Kind
	// Fixed marks the values that were held; it is nil if none was.
	Fixed []bool
	// Derived marks a quantity that the model computed from its parameters.
	Derived bool
}

// Optimum is a place where one or more starts ended.
type Optimum struct {
	Starts int
	// Objective is what EM maximises. Unlike the log-likelihood it includes the
	// priors, and cannot be compared between models.
	Objective     float64
	LogLikelihood float64
	// Ties is the expected number of tied pairs.
	Ties float64
}

func conclude(ctx context.Context, s *em.Study, outcome *em.Outcome) (*Result, error) {
	r, giveBack, err := s.Borrow(ctx)
	defer giveBack()
	if err != nil {
		return nil, err
	}
	best := outcome.Best
	posterior, err := posteriorAt(r, best.State)
	if err != nil {
		return nil, err
	}
	result := &Result{
		States: s.States(), LogLikelihood: outcome.Optima[0].LogLikelihood,
		Posterior: posterior,
		Stop:      Stop(best.Stop), Iterations: len(best.Trace), Traces: outcome.Traces, Best: outcome.BestStart,
	}
	for _, o := range outcome.Optima {
		result.Optima = append(result.Optima, Optimum(o))
	}
	result.warnOfSearch()
	for model := range r.Sessions {
		if err := result.addModel(ctx, r, model, best.State); err != nil {
			return nil, err
		}
	}
	return result, nil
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
	outcome := sdk.Outcome{Counts: r.Share(model, state.Counts)}
	if description.Needs.Pairs {
		prior, q := r.Prior(state), make([]float64, len(result.States))
		outcome.Prior = make([]float64, len(r.Data.Pairs))
		for i, pair := range r.Data.Pairs {
			prior.States(pair.Source, pair.Target, q)
			for _, chance := range q[1:] {
				outcome.Prior[i] += chance
			}
		}
	}
	findings, err := session.Derive(ctx, theta, outcome)
	for _, e := range findings.Estimates {
		result.Estimates = append(result.Estimates, Estimate{Estimate: e, Model: description.Kind, Derived: true})
	}
	result.Warnings = append(result.Warnings, findings.Warnings...)
	return err
}

func (result *Result) warn(code, format string, args ...any) {
	result.Warnings = append(result.Warnings, sdk.Warning{Code: code, Message: fmt.Sprintf(format, args...)})
}

func (result *Result) warnOfSearch() {
	switch result.Stop {
	case Limit:
		result.warn("not-converged", "The estimates were still moving when the limit of %d iterations was reached. Raise the limit, and run again.", result.Iterations)
	case ObjectiveFell:
		result.warn("objective-fell", "The fit got worse in iteration %d, which a correct model never allows, so it was stopped there. Do not rely on this result; tell the model's author.", result.Iterations)
	}
	// Optima disagree when they are about as good and give another network, or
	// when the best is so rare that a better one may well have been missed.
	best, starts := result.Optima[0], len(result.Traces)
	for _, other := range result.Optima[1:] {
		differs := math.Abs(other.Ties/best.Ties - 1)
		if close := best.Objective-other.Objective < 3; close && differs > 0.02 || best.Starts == 1 && differs > 0.05 {
			result.warn("starts-disagree", "Only %d of %d starts reached the best fit, which has %.0f ties. Another, lower by %.3g in log probability, has %.0f. "+
				"Use more restarts, and trust only what the good fits share.", best.Starts, starts, best.Ties, best.Objective-other.Objective, other.Ties)
			return
		}
	}
}
