package engine

import (
	"cmp"
	"context"
	"errors"

	"edgewise/engine/internal/em"
)

// The values of the settings that are left at 0.
const (
	DefaultTolerance     = 1e-8
	DefaultMaxIterations = 10000
)

// Settings steer a fit. The same settings give the same numbers on any number
// of cores.
type Settings struct {
	// Seed decides the random starts, and the draws of a [Fitted]'s checks.
	Seed uint64
	// Restarts is the number of random starts. By default it is 10, or as many as
	// either model asks for, and fewer where each start takes long.
	Restarts int
	// Tolerance ends a start when an iteration changes no expected count by more
	// than this, relative to counts above 1.
	Tolerance float64
	// MaxIterations bounds each start.
	MaxIterations int
	// Progress, if not nil, is called after each iteration, never concurrently.
	Progress func(Progress)
	// BestOnly stops at the parameters that fit best. Otherwise a fit with pooled priors goes on to average over their posterior.
	BestOnly bool
}

// Progress tells how far a fit has come.
type Progress struct {
	// Start numbers, from 0, the start that has just iterated. Several run at once.
	Start, Starts, Finished int
	Iteration               int
	Objective               float64
}

// Fit finds the parameters that make the data most probable, and the posterior
// there. Its error may be an [*sdk.Refusal], an [*sdk.Fault] or the context's.
func Fit(ctx context.Context, study Study, settings Settings) (*Result, error) {
	if err := study.check(); err != nil {
		return nil, err
	}
	if settings.Restarts < 0 || settings.MaxIterations < 0 || !(settings.Tolerance >= 0) {
		return nil, errors.New("the restarts, the tolerance and the most iterations cannot be negative")
	}
	if study.Problem.Communities != 0 {
		return inferCommunities(ctx, study, settings)
	}
	s, err := em.Open(ctx, study.Network, study.Data, study.Problem)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	if s.Latent != nil {
		return samplePredictor(ctx, s, study, settings)
	}
	outcome, err := s.Search(ctx, settings.resolve(s))
	if err != nil {
		return nil, err
	}
	return conclude(ctx, s, outcome, study.averages(settings), settings.Seed)
}

// averages reports whether a fit goes on from its best parameters.
func (study Study) averages(settings Settings) bool {
	return study.Problem.Pooled && !settings.BestOnly
}

func (settings Settings) resolve(s *em.Study) em.Settings {
	search := em.Settings{
		Seed: settings.Seed, Starts: cmp.Or(settings.Restarts, defaultStarts(s)),
		Tolerance: cmp.Or(settings.Tolerance, DefaultTolerance), Limit: cmp.Or(settings.MaxIterations, DefaultMaxIterations),
	}
	if settings.Progress != nil {
		search.Progress = func(start, finished, iteration int, objective float64) {
			settings.Progress(Progress{start, search.Starts, finished, iteration, objective})
		}
	}
	return search
}

// defaultStarts cuts the starts, down to 2, where an iteration is costly. That
// much data seldom leaves more than one optimum.
func defaultStarts(s *em.Study) int {
	starts := max(10, s.Clients[em.Network].Description.Restarts, s.Clients[em.Data].Description.Restarts)
	const cheap = 5000
	return max(2, int(float64(starts)*min(1, cheap/s.Cost())))
}
