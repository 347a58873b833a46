package em

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/engine/internal/latent"
	"edgewise/sdk"
)

// Drawer draws the models' parameters, given a predictor's node values.
type Drawer interface {
	Move(context.Context, latent.Census) error
	// Theta returns the present draw, and Field the field there.
	Theta() [2]sdk.Values
	Field() *latent.Field
}

// newDrawer returns nil if the parameters can only be fitted.
func (r *Runner) newDrawer(ctx context.Context, optimum *State, plan Schedule, seed uint64) (Drawer, error) {
	switch {
	case plan.Integrate && r.integrable():
		return r.newWalk(ctx, optimum, seed)
	case plan.Integrate && plan.NewDrawer != nil:
		return plan.NewDrawer(ctx, r, optimum, r.census, seed)
	}
	return nil, nil
}

// mostIntegrated is the most values of the models' own that a walk draws.
const mostIntegrated = 8

// integrable reports whether the models' parameters are few, and free of each other.
func (s *Study) integrable() bool {
	values := 0
	for _, p := range slices.Concat(s.Layouts[Network].Parameters, s.Layouts[Data].Parameters) {
		if values += p.Len(s.Data.Nodes); p.Index == sdk.PerNode || p.Domain == sdk.Simplex || p.Constrained {
			return false
		}
	}
	return values <= mostIntegrated
}

// walk draws the models' parameters given the node values, by the Metropolis algorithm. Their priors
// are flat, but for the models' own. It keeps to a lattice that is finer than their standard errors, so
// that it comes back to the same sites, and has to ask the models for the weights of each only once.
type walk struct {
	*Runner
	rng    *rand.Rand
	origin [2]sdk.Values
	axes   []axis
	here   *site
	// sites has nil for one that the models rule out. size is the number of weights that it holds.
	sites map[latticePoint]*site
	size  int
}

type latticePoint [mostIntegrated]int

// axis is a free value, on a scale without ends.
type axis struct {
	model, parameter, index int
	domain                  sdk.Domain
	origin, spacing         float64
}

// at returns the value so many spacings from the origin, and the log of its slope there.
func (a axis) at(place float64) (value, logSlope float64) {
	switch u := a.origin + place*a.spacing; a.domain {
	case sdk.Probability:
		return 1 / (1 + math.Exp(-u)), -math.Log1p(math.Exp(-u)) - math.Log1p(math.Exp(u))
	case sdk.Positive:
		return math.Exp(u), u
	default:
		return u, 0
	}
}

type site struct {
	at     latticePoint
	points [2]sdk.Point
	field  *latent.Field
	// logPrior is on the axes' scales.
	logPrior float64
}

func (s *site) logPosterior(census latent.Census) float64 {
	if s == nil {
		return math.Inf(-1)
	}
	return s.field.LogLikelihood(census) + s.points[Data].Remainder + s.logPrior
}

// newWalk starts at the optimum for the node values that the runner holds.
func (r *Runner) newWalk(ctx context.Context, optimum *State, seed uint64) (_ Drawer, err error) {
	// A value at an end of its domain starts this far inside.
	const inside, probe, widest = 1e-9, 0.02, 0.5
	w := &walk{Runner: r, rng: rand.New(rand.NewPCG(seed, 4)), origin: optimum.Theta(), sites: map[latticePoint]*site{}}
	for m, layout := range r.Layouts {
		for p, parameter := range layout.Parameters {
			for i, x := range w.origin[m][p] {
				switch parameter.Domain {
				case sdk.Probability:
					x = math.Log(max(x, inside) / max(1-x, inside))
				case sdk.Positive:
					x = math.Log(max(x, inside))
				}
				if !r.Sessions[m].Fixed(p, i) {
					w.axes = append(w.axes, axis{m, p, i, parameter.Domain, x, probe})
				}
			}
		}
	}
	if len(w.axes) == 0 {
		return nil, nil
	}
	if w.here, err = w.visit(ctx, latticePoint{}); err != nil || w.here == nil {
		return nil, err
	}
	for k := range w.axes {
		bend := 2 * w.here.logPosterior(r.census)
		for _, side := range [2]int{-1, 1} {
			var at latticePoint
			at[k] = side
			beside, err := w.visit(ctx, at)
			if err != nil {
				return nil, err
			}
			bend -= beside.logPosterior(r.census)
			delete(w.sites, at)
		}
		// Half a standard error, unless the posterior is flat here or ends.
		if w.axes[k].spacing = probe / math.Sqrt(bend) / 2; !(w.axes[k].spacing < widest) {
			w.axes[k].spacing = widest
		} else if math.IsInf(bend, 1) {
			w.axes[k].spacing = probe
		}
	}
	return w, nil
}

// theta returns the parameters at a point of the lattice, or anywhere in its cell.
func (w *walk) theta(at latticePoint, anywhere bool) (theta [2]sdk.Values, logSlope float64) {
	theta = CopyTheta(w.origin)
	for k, a := range w.axes {
		place := float64(at[k])
		if anywhere {
			place += w.rng.Float64() - 0.5
		}
		value, slope := a.at(place)
		theta[a.model][a.parameter][a.index], logSlope = value, logSlope+slope
	}
	return theta, logSlope
}

func (w *walk) visit(ctx context.Context, at latticePoint) (*site, error) {
	const mostWeights = 1e7
	if s, known := w.sites[at]; known {
		return s, nil
	}
	if w.size > mostWeights {
		w.sites, w.size = map[latticePoint]*site{}, 0
	}
	theta, logSlope := w.theta(at, false)
	s := &site{at: at, field: w.Latent.NewField()}
	err := both(func(m int) (err error) {
		if w.here != nil && slices.EqualFunc(theta[m], w.here.points[m].Theta, slices.Equal) {
			s.points[m] = w.here.points[m]
			return nil
		}
		s.points[m], err = w.Sessions[m].Weigh(ctx, theta[m])
		return err
	})
	// Where the states have changed places, "no tie" would no longer mean that.
	if w.sites[at] = nil; err != nil || !slices.IsSorted(s.points[Data].Order) {
		return nil, err
	}
	weights := slices.Concat(s.points[Network].Weights, s.points[Data].Weights)
	s.field.Set(weights)
	s.logPrior, w.sites[at] = logSlope+s.points[Network].LogPrior+s.points[Data].LogPrior, s
	w.size += s.field.Size()
	return s, nil
}

func (w *walk) Field() *latent.Field { return w.here.field }

func (w *walk) Theta() [2]sdk.Values {
	theta, _ := w.theta(w.here.at, true)
	return theta
}

// Move tries one step along each axis.
func (w *walk) Move(ctx context.Context, census latent.Census) error {
	// A flat prior leaves some values no limit, so they get one, on the axis's scale.
	const longest, farthest = 5, 25
	here := w.here.logPosterior(census)
	for k, a := range w.axes {
		at := w.here.at
		if at[k] += (1 + w.rng.IntN(longest)) * (2*w.rng.IntN(2) - 1); math.Abs(float64(at[k]))*a.spacing > farthest {
			continue
		}
		next, err := w.visit(ctx, at)
		if err != nil {
			return err
		}
		if there := next.logPosterior(census); there-here > -w.rng.ExpFloat64() {
			w.here, here = next, there
		}
	}
	return nil
}

// integrate makes the rounds that count, with the models' parameters drawn in turn with the node values.
func (r *Runner) integrate(ctx context.Context, d Drawer, s *Sampled, chain *latent.Chain, plan Schedule, tick func(*Sampled)) error {
	// Places wander more slowly than the parameters would follow, and a move costs as much as several of their steps.
	stepsPerMove, burnIn := 4, 2
	if r.Latent.Dimensions > 0 && !r.Latent.HasEnds() {
		stepsPerMove, burnIn = 16, 0
	}
	for round := -burnIn; round < plan.Rounds; round++ {
		chain.Tune(ctx, d.Field())
		for step := 1; step <= plan.Steps && ctx.Err() == nil; step++ {
			if chain.Move(ctx, d.Field(), 1); round >= 0 {
				s.keep(chain, d.Field(), plan)
			}
			if step < plan.Steps && step%stepsPerMove > 0 {
				continue
			}
			r.Hold(ctx, chain.X)
			if err := d.Move(ctx, r.census); err != nil {
				return err
			}
			if round >= 0 {
				s.Thetas = append(s.Thetas, d.Theta())
			}
		}
		state, err := r.At(ctx, d.Theta())
		if err != nil {
			return err
		}
		if s.Last, s.Integrated = NewPath(state), true; round >= 0 {
			logLikelihood, _ := r.LogLikelihood(ctx, state) // It cannot fail with a predictor.
			s.Trace = append(s.Trace, logLikelihood)
			tick(s)
		}
	}
	return nil
}
