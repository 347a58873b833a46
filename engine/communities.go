package engine

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"sync"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/spectral"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// AutoCommunities, as a problem's Communities, has the engine choose their number.
const AutoCommunities = -1

// Partitions are compared after a short climb, and only the best goes on.
const (
	screeningTolerance  = 3e-3
	screeningIterations = 40
)

// inference is the search for communities. It begins with a fit that has none.
type inference struct {
	Study
	Settings
	null   *Result
	data   sdk.Values
	matrix *spectral.Matrix
	// rough says that only a partition is wanted, so that null needs no estimates.
	rough bool
}

// partition is the outcome of the starts with one number of communities.
type partition struct {
	*em.Outcome
	k     int
	score float64
}

func inferCommunities(ctx context.Context, study Study, settings Settings) (*Result, error) {
	in := &inference{Study: study, Settings: settings}
	if err := in.fitNull(ctx); err != nil {
		return nil, err
	}
	asked := study.Problem.Communities
	best, err := in.fitPartition(ctx, max(asked, 1), math.Inf(-1))
	for k := 2; err == nil && asked == AutoCommunities && k <= min(best.k+2, sdk.MaxCommunities, study.Problem.Nodes/2); k++ {
		var next partition
		if next, err = in.fitPartition(ctx, k, best.score); err == nil && next.score > best.score {
			best = next
		}
	}
	switch {
	case err != nil:
		return nil, err
	case best.k == 1:
		in.null.setMembership(sdk.Table{States: 1, Values: slices.Repeat([]float64{1}, study.Problem.Nodes)})
		if !study.averages(settings) {
			return in.null, nil
		}
		return in.null, Fitted{study, settings, in.null}.diagnose(ctx)
	}
	return in.finish(ctx, best)
}

func communityNames(k int) []string {
	names := make([]string, k)
	for c := range names {
		names[c] = strconv.Itoa(c + 1)
	}
	return names
}

func (in *inference) open(ctx context.Context, k int) (*em.Study, error) {
	p := in.Problem
	p.Groups, p.Group, p.Communities = communityNames(k), nil, k
	return em.Open(ctx, in.Network, in.Data, p)
}

func (in *inference) fitNull(ctx context.Context) error {
	p := in.Problem
	p.Groups, p.Group, p.Communities = communityNames(1), make([]int32, p.Nodes), 0
	s, err := em.Open(ctx, in.Network, in.Data, p)
	if err != nil {
		return err
	}
	defer s.Close()
	outcome, err := s.Search(ctx, in.resolve(s))
	if err != nil {
		return err
	}
	if in.rough {
		in.null, err = sketch(ctx, s, outcome)
	} else {
		in.null, err = conclude(ctx, s, outcome, false, 0)
	}
	if err != nil {
		return err
	}
	in.data, in.matrix = outcome.Best.Points[em.Data].Theta, spectral.NewMatrix(p.Nodes, p.Pairs, in.null.Posterior.Listed())
	return nil
}

// sketch returns a result with only the optima and the posterior.
func sketch(ctx context.Context, s *em.Study, outcome *em.Outcome) (*Result, error) {
	r, giveBack, err := s.Borrow(ctx)
	defer giveBack()
	if err != nil {
		return nil, err
	}
	posterior, err := posteriorAt(r, outcome.Best.State)
	return &Result{Optima: outcome.Optima, Posterior: posterior}, err
}

// spectralPartitions returns the distinct partitions among that many spectral ones.
func (in *inference) spectralPartitions(ctx context.Context, k, count int) (initial [][]int32) {
	if k == 1 {
		return [][]int32{make([]int32, in.Problem.Nodes)}
	}
	all := make([][]int32, count)
	var wg sync.WaitGroup
	for kind := range min(2, count) {
		wg.Go(func() {
			rng := rand.New(rand.NewPCG(in.Seed, uint64(2*k+kind)))
			rows := in.matrix.Embed(ctx, rng, k, kind == 1)
			for i := kind; i < count && ctx.Err() == nil; i += 2 {
				runs := 1
				if i == kind {
					runs = 6
				}
				all[i] = spectral.Cluster(rng, rows, runs)
			}
		})
	}
	wg.Wait()
	for _, labels := range all {
		if !slices.ContainsFunc(initial, func(known []int32) bool { return slices.Equal(known, labels) }) {
			initial = append(initial, labels)
		}
	}
	return initial
}

// fitPartition scores k communities by the log probability of the data, summed over the
// memberships, less half the log of the number of ties for each global parameter.
// It gives up early on a score that will not beat the incumbent.
func (in *inference) fitPartition(ctx context.Context, k int, incumbent float64) (partition, error) {
	s, err := in.open(ctx, k)
	if err != nil {
		return partition{}, err
	}
	defer s.Close()
	initial := in.spectralPartitions(ctx, k, cmp.Or(in.Restarts, max(2, defaultStarts(s)/3)))
	settings := in.Settings
	settings.Restarts, settings.Tolerance, settings.MaxIterations = len(initial), screeningTolerance, screeningIterations
	search := settings.resolve(s)
	search.Resolution = 1
	search.Begin = func(r *em.Runner, start int) (*em.State, error) {
		const smoothing = 0.1
		membership := sdk.Table{States: k, Values: slices.Repeat([]float64{smoothing / float64(k)}, k*in.Problem.Nodes)}
		for node, c := range initial[start] {
			membership.Cell(node)[c] += 1 - smoothing
		}
		return r.StartWith(ctx, in.Seed, membership, in.data)
	}
	parameters := k - 1
	for _, p := range s.Layouts[em.Network].Parameters {
		if p.Index != sdk.PerNode {
			parameters += p.Len(0)
		}
	}
	penalty := float64(parameters) / 2 * math.Log(3+in.null.Optima[0].Ties)
	search.Incumbent = incumbent + penalty
	outcome, err := s.Search(ctx, search)
	if err != nil {
		return partition{}, err
	}
	return partition{outcome, k, outcome.Best.Objective - penalty}, nil
}

// finish numbers the communities from the largest down, and climbs to the top.
func (in *inference) finish(ctx context.Context, d partition) (*Result, error) {
	s, err := in.open(ctx, d.k)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	settings := in.Settings
	settings.Restarts = 1
	search := settings.resolve(s)
	search.Begin = func(r *em.Runner, _ int) (*em.State, error) {
		return r.StartWith(ctx, in.Seed, bySize(d.Best.Membership()), d.Best.Points[em.Data].Theta)
	}
	last, err := s.Search(ctx, search)
	if err != nil {
		return nil, err
	}
	last.Optima[0].Starts = d.Optima[0].Starts
	d.Best, d.Optima[0], d.Traces[d.BestStart] = last.Best, last.Optima[0], last.Traces[0]
	result, err := conclude(ctx, s, d.Outcome, false, 0)
	if err != nil {
		return nil, err
	}
	result.setMembership(d.Best.Membership())
	return result, Fitted{in.Study, in.Settings, result}.diagnose(ctx)
}

func bySize(membership sdk.Table) sdk.Table {
	sizes, order := make([]float64, membership.States), make([]int, membership.States)
	for node := range membership.Cells() {
		floats.Sub(sizes, membership.Cell(node))
	}
	floats.ArgsortStable(sizes, order)
	sorted := sdk.Table{States: membership.States}
	for node := range membership.Cells() {
		for _, c := range order {
			sorted.Values = append(sorted.Values, membership.Cell(node)[c])
		}
	}
	return sorted
}

func (result *Result) setMembership(membership sdk.Table) {
	result.Communities, result.Membership = communityNames(membership.States), make([][]float64, membership.States)
	for node := range membership.Cells() {
		result.Community = append(result.Community, int32(floats.MaxIdx(membership.Cell(node))))
		for c, chance := range membership.Cell(node) {
			result.Membership[c] = append(result.Membership[c], chance)
		}
	}
}

// checkCommunities says why a network model cannot infer what a problem asks for.
func checkCommunities(p sdk.Problem, network sdk.Description) string {
	switch {
	case p.Communities == 0:
		return ""
	case !network.Infers:
		return "it cannot infer communities; choose a model with groups"
	case p.Communities < AutoCommunities || p.Communities > min(sdk.MaxCommunities, p.Nodes):
		return fmt.Sprintf("it can infer from 1 to %d communities here, not %d", min(sdk.MaxCommunities, p.Nodes), p.Communities)
	}
	return ""
}
