package em

import (
	"context"
	"math"
	"slices"

	"edgewise/engine/internal/latent"
	"edgewise/sdk"

	"gonum.org/v1/gonum/stat"
)

// Schedule is the length of a run of stochastic EM. Each round moves the node
// values by some steps of their chain, and then fits the models' parameters to them.
type Schedule struct {
	// BurnIn is the least number of rounds before those that count, and Rounds the number of these.
	BurnIn, Rounds int
	// BurnInSteps and Steps are the numbers of the chain's steps in those rounds, and Draws about how many draws are kept.
	BurnInSteps, Steps, Draws int
	// Warm says that the start is already near the posterior.
	Warm bool
	// Integrate has the rounds that count draw the models' parameters, in place of fitting them, if they are a few plain ones.
	// NewDrawer, if not nil, is then asked to draw any others, from their optimum at a census. It returns nil if it cannot.
	Integrate bool
	NewDrawer func(ctx context.Context, r *Runner, optimum *State, census latent.Census, seed uint64) (Drawer, error)
}

const (
	// A round need not reach its optimum, since the next goes on from it. The tolerance is tight because in
	// sparse data a plain iteration all but stands still, however far the optimum is, until it is extrapolated.
	roundTolerance, roundIterations = 1e-7, 8
)

// Schedule returns the usual one. Small networks get more rounds, which cost them
// little; in large ones the global values vary less from draw to draw.
func (s *Study) Schedule() Schedule {
	plan := Schedule{BurnIn: 10, Rounds: 6, BurnInSteps: 10, Steps: 10, Draws: 15}
	if cost := s.Cost(); cost <= 1e6 {
		plan.Rounds, plan.Draws, plan.Steps = 10, 100, int(min(max(3e5/cost, 10), 100))
		// Places take longer to wander over their posterior than sociabilities do.
		if s.Latent.Dimensions > 0 {
			plan.Steps = int(min(max(1.5e6/cost, 30), 80))
			plan.BurnInSteps = plan.Steps
		}
		if cost <= 200_000 {
			plan.BurnIn, plan.Rounds = 8, 16
		}
		if s.Latent.HasEnds() { // The fit at the end of a round then costs as much as its steps.
			plan.Rounds, plan.Steps = plan.Rounds/2, 2*plan.Steps
		}
	}
	// The ends of an effect's interval rest on the few draws beyond them, and on the doubt in the models' parameters.
	if len(s.Latent.Covariates) > 0 {
		plan.BurnIn, plan.Rounds, plan.Draws = 8, max(plan.Rounds, 12), max(plan.Draws, 40)
		plan.Steps = int(min(max(3e7/s.Cost(), 480), 4000)) / plan.Rounds
		plan.BurnInSteps = min(plan.Steps, 80)
	}
	return plan
}

// Sampled is the outcome of stochastic EM.
type Sampled struct {
	// Last is the last round's climb, at the node values that the runner still holds.
	Last *Path
	// Thetas holds the parameters after each round that counts or, if they were Integrated, their draws. Mean is their mean.
	Thetas     [][2]sdk.Values
	Mean       [2]sdk.Values
	Integrated bool
	// Draws holds node values, at even intervals among the Steps that count.
	Draws []latent.Draw
	Steps []latent.Step
	// Trace holds the log-likelihood after each round, and LogLikelihood its mean over those that count.
	Trace         []float64
	LogLikelihood float64
	Stop          Stop
}

// Sample runs stochastic EM (Celeux and Diebolt 1985) from some node values, and from
// theta unless that is empty. The burn-in goes on while the log-likelihood rises, until
// there have been limit rounds in all. tick, if not nil, is called after each round.
func (r *Runner) Sample(ctx context.Context, x latent.Draw, theta [2]sdk.Values, plan Schedule, seed uint64, limit int, tick func(*Sampled)) (*Sampled, error) {
	chain := r.Latent.NewChain(x, latent.HeldBy(r.problems[Network].Fixed), seed)
	r.Hold(ctx, chain.X)
	state, err := r.startAt(ctx, theta, seed)
	if err != nil {
		return nil, err
	}
	plan.Rounds = min(plan.Rounds, limit)
	if tick == nil {
		tick = func(*Sampled) {}
	}
	s := &Sampled{Last: NewPath(state), Stop: Converged}
	for counting := false; len(s.Thetas) < plan.Rounds; {
		if round := len(s.Trace); !counting && round+plan.Rounds >= limit {
			if counting = true; s.Stop != Fell {
				s.Stop = Limit
			}
		} else if !counting {
			counting = round >= plan.BurnIn && (plan.Warm || !rising(s.Trace))
		}
		if counting && len(s.Thetas) == 0 {
			d, err := r.newDrawer(ctx, s.Last.State, plan, seed)
			if d != nil && err == nil {
				err = r.integrate(ctx, d, s, chain, plan, tick)
			}
			if err != nil {
				return nil, err
			} else if s.Integrated {
				break
			}
		}
		temperature, steps := 1.0, plan.Steps
		if !counting {
			steps = min(steps, plan.BurnInSteps)
		}
		if len(s.Trace) == 0 && !plan.Warm && !counting {
			temperature = 0
		}
		r.LatentField.Set(s.Last.Weights())
		err := chain.Advance(ctx, r.LatentField, steps, temperature, func(int) {
			if counting {
				s.keep(chain, r.LatentField, plan)
			}
		})
		if err == nil {
			err = r.refit(ctx, s, chain.X)
		}
		if err != nil {
			return nil, err
		}
		if s.Last.Stop == Fell {
			s.Stop = Fell
		}
		if counting {
			s.Thetas = append(s.Thetas, CopyTheta(s.Last.Theta()))
		}
		tick(s)
	}
	s.Mean, s.LogLikelihood = meanTheta(s.Thetas), stat.Mean(s.Trace[len(s.Trace)-plan.Rounds:], nil)
	return s, nil
}

// keep records a step that counts.
func (s *Sampled) keep(chain *latent.Chain, f *latent.Field, plan Schedule) {
	if s.Steps = append(s.Steps, chain.Step(f)); len(s.Steps)%max(1, plan.Rounds*plan.Steps/plan.Draws) == 0 {
		s.Draws = append(s.Draws, slices.Clone(chain.X))
	}
}

// Hold has the E-steps from now on take these node values as known.
func (r *Runner) Hold(ctx context.Context, x latent.Draw) {
	r.nodeValues, r.census = x, r.Latent.Census(ctx, x)
}

func (r *Runner) startAt(ctx context.Context, theta [2]sdk.Values, seed uint64) (*State, error) {
	if theta[Network] == nil && theta[Data] == nil {
		return r.Start(ctx, seed)
	}
	return r.At(ctx, CopyTheta(theta))
}

// refit fits the parameters to new node values.
func (r *Runner) refit(ctx context.Context, s *Sampled, x latent.Draw) error {
	r.Hold(ctx, x)
	state := &State{Points: s.Last.Points}
	if err := r.complete(ctx, state); err != nil {
		return err
	}
	s.Last = NewPath(state)
	iterations := roundIterations
	if r.Latent.HasEnds() { // Each iteration then visits every pair, and costs as much as several steps of the chain.
		iterations /= 2
	}
	if err := r.Climb(ctx, s.Last, roundTolerance, iterations, nil); err != nil {
		return err
	}
	logLikelihood, err := r.LogLikelihood(ctx, s.Last.State)
	s.Trace = append(s.Trace, logLikelihood)
	return err
}

// rising reports whether the last rounds lie above those before them by more than their scatter.
func rising(trace []float64) bool {
	const window = 4
	if len(trace) < 2*window {
		return false
	}
	last := trace[len(trace)-window:]
	return stat.Mean(last, nil)-stat.Mean(trace[len(trace)-2*window:][:window], nil) > 3*stat.StdDev(last, nil)+1e-3*math.Abs(last[0])
}

func meanTheta(thetas [][2]sdk.Values) [2]sdk.Values {
	mean := CopyTheta(thetas[0])
	for n, theta := range thetas {
		for m, values := range theta {
			for p := range values {
				for i, x := range values[p] {
					mean[m][p][i] += (x - mean[m][p][i]) / float64(n+1)
				}
			}
		}
	}
	return mean
}
