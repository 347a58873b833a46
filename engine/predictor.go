package engine

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"edgewise/engine/internal/bayes"
	"edgewise/engine/internal/curvature"
	"edgewise/engine/internal/em"
	"edgewise/engine/internal/latent"
	"edgewise/sdk"

	"gonum.org/v1/gonum/stat"
)

// samplePredictor fits a study whose network model has an [sdk.Predictor]. There is one start.
func samplePredictor(ctx context.Context, s *em.Study, study Study, settings Settings) (*Result, error) {
	r, giveBack, err := s.Borrow(ctx)
	defer giveBack()
	if err != nil {
		return nil, err
	}
	if reason := s.Latent.Inestimable(); reason != "" {
		return nil, errors.New(reason)
	}
	plan := s.Schedule()
	if plan.Integrate = len(s.Latent.Covariates) > 0 || study.averages(settings) && s.Cost() <= mostSampled; study.averages(settings) {
		plan.NewDrawer = bayes.NewDrawer
	}
	sampled, err := r.Sample(ctx, s.Latent.Guess(ctx, settings.Seed), [2]sdk.Values{}, plan, settings.Seed, cmp.Or(settings.MaxIterations, DefaultMaxIterations), func(so *em.Sampled) {
		if settings.Progress != nil {
			settings.Progress(Progress{Starts: 1, Iteration: len(so.Trace), Objective: so.Trace[len(so.Trace)-1]})
		}
	})
	if err != nil {
		return nil, err
	}
	state, err := r.At(ctx, sampled.Mean)
	if err != nil {
		return nil, err
	}
	result := &Result{
		States: s.States(), LogLikelihood: sampled.LogLikelihood, Stop: Stop(sampled.Stop), Iterations: len(sampled.Trace), Traces: [][]float64{sampled.Trace},
		Optima: []Optimum{{Starts: 1, Objective: sampled.LogLikelihood, LogLikelihood: sampled.LogLikelihood, Ties: state.Ties}}, theta: state.Theta(),
	}
	if result.Posterior, err = restorePosterior(s.Data, s.Terms, state.Weights(), s.Latent.Covariates, sampled.Draws); err != nil {
		return nil, err
	}
	for _, e := range s.Latent.Estimates(sampled.Draws, sampled.Steps) {
		estimate := Estimate{Estimate: e.Estimate, Model: sdk.NetworkModel, Intervals: e.Intervals}
		if result.Stop != Converged {
			estimate.Intervals = nil
		}
		if _, held := study.Problem.Fixed[e.Name]; held {
			estimate.Fixed, estimate.Intervals = slices.Repeat([]bool{true}, len(e.Values)), nil
		}
		result.Estimates = append(result.Estimates, estimate)
	}
	for model := range r.Sessions {
		if err := result.addModel(ctx, r, model, state); err != nil {
			return nil, err
		}
	}
	if err = result.diagnoseSampled(ctx, r, sampled); err == nil && len(s.Latent.Covariates) > 0 {
		result.addEffects(ctx, sampled.Steps, s.Clients[em.Network].Description.Graded)
	}
	return result, cmp.Or(err, ctx.Err())
}

// widestIntercept is the widest interval of an intercept that counts as settled. Its ends differ by a factor of 500 million.
const widestIntercept = 20

// diagnoseSampled gives the models' own parameters their intervals. The curvature at the last draw
// says how well they are known given the node values, and their scatter over the rounds what those add.
// Parameters that were drawn have the intervals of their draws.
func (result *Result) diagnoseSampled(ctx context.Context, r *em.Runner, sampled *em.Sampled) error {
	const tolerance, iterations = 1e-6, 60
	l, report := result.estimands(r.Study), &curvature.Report{Skipped: true}
	path := em.NewPath(sampled.Last.State)
	err := r.Climb(ctx, path, tolerance, iterations, nil)
	if err == nil {
		report, err = l.standardErrors(ctx, r, path.State, iterations+10*float64(len(l.globals)))
	}
	if err != nil {
		return err
	}
	scatter := make([][]float64, len(l.globals))
	for i, v := range l.globals {
		for _, theta := range sampled.Thetas {
			scatter[i] = append(scatter[i], *v.In(theta))
		}
		rounds := scatter[i]
		// Grades are never certain, so a value that stands still is held at a limit of its model's own, where the curvature gives no interval.
		if r.Clients[em.Network].Description.Graded && !report.Globals[i].Boundary && slices.Min(rounds) == slices.Max(rounds) {
			report.Globals[i].Value = math.NaN()
		}
		for side, se := range report.Globals[i].SE {
			report.Globals[i].SE[side] = inflate(se, stat.StdDev(rounds, nil))
		}
	}
	for i := range report.Derived[:len(report.Derived)-1] {
		report.Derived[i].Value = math.NaN() // Their scatter is not known, so they get no interval.
	}
	if sampled.Integrated { // The draws need no peak, and no more time.
		report.Skipped, report.NoPeak = false, false
	}
	result.setIntervals(l, report)
	result.setNodeIntervals(r.Study, sampled)
	if sampled.Integrated && result.Stop == Converged {
		for i, s := range l.positions[:len(l.globals)] {
			if s.estimate < 0 {
				continue
			}
			if e := &result.Estimates[s.estimate]; e.Fixed == nil || !e.Fixed[s.index] {
				e.setInterval(s.index, latent.Summarise(scatter[i]).Interval)
				report.Globals[i].Boundary = false
			}
		}
		if len(result.Undetermined) == 0 {
			if err := result.deriveAtDraws(ctx, r, sampled); err != nil {
				return err
			}
		}
	}
	// The intercept comes first. Its prior is flat, so it drifts where the data do not hold it.
	if e, level := &result.Estimates[0], r.Latent.Level(sampled.Draws).Interval; e.Intervals != nil && level[1]-level[0] > widestIntercept {
		if len(result.Undetermined) > 0 { // With the rates loose as well, nothing says how many ties there are.
			report.Derived[len(report.Derived)-1].Undetermined = true
		}
		result.Undetermined, result.tiesSE, e.Intervals = append(result.Undetermined, e.Name), nil, nil
	}
	result.addWarnings(r.Data, l, report)
	return nil
}

// deriveAtDraws gives the derived quantities their intervals, and finds how much the drawn parameters add to the variance
// of the number of ties. The posterior holds them at their mean.
func (result *Result) deriveAtDraws(ctx context.Context, r *em.Runner, sampled *em.Sampled) error {
	const least, work = 20, 2e6
	// A weight of the predictor costs about as much as ten pairs.
	n := max(least, int(work/(r.Cost()+10*float64(len(sampled.Last.Weights()[0].Values)))))
	// Equally many of each, so that the two of a pair come from the same stretch of the chain.
	n = min(n, len(sampled.Draws), len(sampled.Thetas))
	derived, thetas := new(derivations), bayes.Thin(sampled.Thetas, n)
	var drawn, held []float64
	for i, x := range bayes.Thin(sampled.Draws, n) {
		r.Hold(ctx, x)
		atMean, err1 := r.At(ctx, sampled.Mean)
		state, err2 := r.At(ctx, thetas[i])
		if err := cmp.Or(err1, err2); err != nil {
			return err
		}
		drawn, held = append(drawn, state.Ties), append(held, atMean.Ties)
		if err := derived.add(ctx, r, state); err != nil {
			return err
		}
	}
	for at, e := range result.Estimates {
		if e.Derived {
			derived.summarise(&result.Estimates[at], true)
		}
	}
	se := math.Sqrt(max(0, stat.Variance(drawn, nil)-stat.Variance(held, nil)))
	result.tiesSE = &[2]float64{se, se}
	return nil
}

// inflate returns the standard error of an estimate, from that given the node values
// and its scatter in stochastic EM. If those values hold a share λ of the information,
// the scatter's variance is λ/(1 − λ²) times the first, and the whole is 1/(1 − λ) times it (Nielsen 2000).
func inflate(given, scatter float64) float64 {
	if !(given > 0 && scatter > 0) {
		return math.Hypot(given, scatter)
	}
	ratio := scatter * scatter / (given * given)
	lambda := 2 * ratio / (1 + math.Sqrt(1+4*ratio*ratio))
	return given / math.Sqrt(1-lambda)
}
