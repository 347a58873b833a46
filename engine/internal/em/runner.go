package em

import (
	"context"
	"errors"
	"math"
	"slices"

	"edgewise/engine/internal/field"
	"edgewise/engine/internal/latent"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// ErrImpossible says that the data have probability 0 under some parameters.
var ErrImpossible = errors.New("the data are impossible under these models and fixed values: a rate of exactly 0 or 1 rules out something that was measured; free that parameter, or fix it a little inside its range")

// Runner makes the steps of one start at a time.
type Runner struct {
	*Study
	Sessions [2]*sdk.Session
	// Field holds the weights of the latest E-step.
	Field *field.Field

	// LatentField takes its place in a study with a predictor. Its E-steps are at the node values of the census.
	LatentField *latent.Field

	prior      *field.Field
	census     latent.Census
	nodeValues latent.Draw
}

// State is a setting of all parameters, with the E-step there.
type State struct {
	Points [2]sdk.Point
	// Counts has a table for each of the study's terms, and then any memberships.
	Counts []sdk.Table
	// Objective is what EM raises: the log of the unnormalised probability of the
	// data, plus the log priors.
	Objective float64
	// Ties is the expected number of pairs that are tied.
	Ties float64

	// beliefs holds the beliefs about any communities. All states of a path share it.
	beliefs *field.Communities
}

// Theta returns the two models' parameters.
func (s *State) Theta() [2]sdk.Values {
	return [2]sdk.Values{s.Points[Network].Theta, s.Points[Data].Theta}
}

// Weights returns a table for each of the study's terms.
func (s *State) Weights() []sdk.Table {
	return slices.Concat(s.Points[Network].Weights, s.Points[Data].Weights)
}

// Share returns one model's part of a state's counts or weights.
func (s *Study) Share(model int, tables []sdk.Table) []sdk.Table {
	own := len(s.Layouts[Network].Terms)
	if model == Network {
		return slices.Concat(tables[:own], tables[len(s.Terms):])
	}
	return tables[own:len(s.Terms)]
}

// Start returns a random starting point.
func (r *Runner) Start(ctx context.Context, seed uint64) (*State, error) {
	return r.evaluate(ctx, nil, func(m int) (sdk.Point, error) { return r.Sessions[m].Start(ctx, Seed(seed, uint64(m))) })
}

// At returns the state at the given parameters, which it keeps and may adjust
// as [sdk.Session.Weigh] does.
func (r *Runner) At(ctx context.Context, theta [2]sdk.Values) (*State, error) {
	return r.evaluate(ctx, nil, func(m int) (sdk.Point, error) { return r.Sessions[m].Weigh(ctx, theta[m]) })
}

// Step makes an M-step from a state with the given counts, and then an E-step.
// With the state's own counts that is one iteration of plain EM.
func (r *Runner) Step(ctx context.Context, from *State, counts []sdk.Table) (*State, error) {
	return r.evaluate(ctx, from.beliefs, func(m int) (sdk.Point, error) {
		return r.Sessions[m].Update(ctx, from.Points[m].Theta, r.Share(m, counts))
	})
}

func (r *Runner) evaluate(ctx context.Context, beliefs *field.Communities, move func(model int) (sdk.Point, error)) (*State, error) {
	s := &State{beliefs: beliefs}
	err := both(func(m int) (err error) {
		s.Points[m], err = move(m)
		return err
	})
	if err != nil {
		return nil, err
	}
	if err := r.complete(ctx, s); err != nil {
		return nil, err
	}
	return s, nil
}

// complete makes the E-step at a state's points.
func (r *Runner) complete(ctx context.Context, s *State) error {
	if err := r.expect(ctx, s); err != nil {
		return err
	}
	for _, p := range s.Points {
		s.Objective += p.Remainder + p.LogPrior
	}
	if math.IsInf(s.Objective, 0) || math.IsNaN(s.Objective) {
		return ErrImpossible
	}
	return nil
}

func (r *Runner) expect(ctx context.Context, s *State) (err error) {
	weights := s.Weights()
	s.Counts = zeros(weights)
	if s.beliefs != nil {
		k := r.Terms[0].Communities
		s.Counts = append(s.Counts, sdk.Table{States: k, Values: make([]float64, k*r.Data.Nodes)})
		s.Objective, err = s.beliefs.Expect(ctx, weights, s.Counts)
		s.Ties = s.beliefs.ExpectedTies()
		return err
	}
	if r.Latent != nil {
		r.LatentField.Set(weights)
		s.Objective, s.Ties = r.LatentField.Expect(r.census, s.Counts)
		return ctx.Err()
	}
	r.Field.Set(weights)
	s.Objective, err = r.Field.Expect(ctx, s.Counts)
	s.Ties = r.Field.ExpectedTies()
	return err
}

// Unreachable reports whether an error is about the parameters that were tried,
// so that others may still do.
func Unreachable(err error) bool {
	return errors.Is(err, ErrImpossible) || errors.Is(err, field.ErrTooExtreme)
}

// PriorChances returns the network model's probability of a tie for each of the data's pairs.
func (r *Runner) PriorChances(s *State) []float64 {
	if r.Latent != nil {
		return r.Latent.PriorChances(s.Points[Network].Weights[0], r.nodeValues)
	}
	prior, q, chances := r.Prior(s), make([]float64, len(r.States())), make([]float64, len(r.Data.Pairs))
	for i, pair := range r.Data.Pairs {
		prior.States(pair.Source, pair.Target, q)
		chances[i] = floats.Sum(q[1:])
	}
	return chances
}

// Prior returns the network model's field at a state. It is the runner's own.
func (r *Runner) Prior(s *State) *field.Field {
	if s.beliefs != nil {
		prior, _ := r.communityPrior(s)
		return prior
	}
	if r.prior == nil {
		r.prior = r.priorPlan.New()
	}
	r.prior.Set(s.Points[Network].Weights)
	return r.prior
}

// LogLikelihood returns log P(data | parameters), with the prior normalised over
// the states that the network model keeps.
func (r *Runner) LogLikelihood(ctx context.Context, s *State) (float64, error) {
	network, data := s.Points[Network], s.Points[Data]
	if r.Latent != nil {
		return s.Objective - network.Remainder - network.LogPrior - data.LogPrior, nil
	}
	if s.beliefs != nil {
		prior, weights := r.communityPrior(s)
		normaliser, err := prior.Expect(ctx, zeros(weights))
		return s.Objective + s.beliefs.Exposure() - network.Remainder - network.LogPrior - data.LogPrior - normaliser, err
	}
	normaliser, err := r.Prior(s).Expect(ctx, zeros(network.Weights))
	return s.Objective - network.Remainder - network.LogPrior - data.LogPrior - normaliser, err
}

// zeros returns tables of zeros, in the shapes of the given ones.
func zeros(like []sdk.Table) []sdk.Table {
	tables := make([]sdk.Table, len(like))
	for i, t := range like {
		tables[i] = sdk.Table{States: t.States, Values: make([]float64, len(t.Values))}
	}
	return tables
}

// Seed derives the seed of a numbered part of a job, by the SplitMix64 finaliser.
func Seed(seed, part uint64) uint64 {
	z := seed*0xd1342543de82ef95 + (part+1)*0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}
