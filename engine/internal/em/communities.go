package em

import (
	"context"
	"slices"

	"edgewise/engine/internal/field"
	"edgewise/sdk"
)

// StartWith begins a study with communities at the given memberships and the
// given parameters of the data model. The memberships are held until the other
// parameters have come to suit them.
func (r *Runner) StartWith(ctx context.Context, seed uint64, membership sdk.Table, data sdk.Values) (*State, error) {
	beliefs := r.plan.WithCommunities(len(r.Layouts[Network].Terms), membership)
	beliefs.Frozen = true
	s, err := r.evaluate(ctx, beliefs, func(m int) (sdk.Point, error) {
		if m == Network {
			return r.Sessions[m].Start(ctx, seed)
		}
		return r.Sessions[m].Weigh(ctx, CopyTheta([2]sdk.Values{data})[0])
	})
	for step := 0; step < 4 && err == nil; step++ {
		beliefs.Frozen = step < 3
		s, err = r.Step(ctx, s, s.Counts)
	}
	return s, err
}

// Membership returns each node's chance of each community.
func (s *State) Membership() sdk.Table { return s.Counts[len(s.Counts)-1] }

// Flat returns ordinary terms and weights for the posterior at a state with
// communities, which must be the latest on its path.
func (s *Study) Flat(state *State) ([]sdk.Term, []sdk.Table) {
	terms, weights := slices.Clone(s.Terms), state.Weights()
	terms[0], weights[0] = state.beliefs.Flatten(true)
	return terms, weights
}

// communityPrior returns the network model's field given the memberships.
func (s *Study) communityPrior(state *State) (*field.Field, []sdk.Table) {
	terms, weights := slices.Clone(s.Layouts[Network].Terms), slices.Clone(state.Points[Network].Weights)
	terms[0], weights[0] = state.beliefs.Flatten(false)
	// It has few classes and no more pairs than the study's own plan, so it cannot fail.
	plan, _ := field.NewPlan(PriorData(s.Data, terms), terms, len(s.States()))
	prior := plan.New()
	prior.Set(weights)
	return prior, weights
}
