package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"sync"

	"edgewise/app/internal/result"
	"edgewise/engine"

	"golang.org/x/sync/errgroup"
)

// This file races pairs of models on shared folds (Maron and Moore 1994). Every decision
// is taken when all have finished a stage, so none depends on timing or on the cores.

// stages holds the number of folds after which losers are dropped. The last is all that there are.
var stages = []int{2, 3, 4, 6, 8, 10}

// A fit for the race need only be near its optimum, since each fold climbs on from it.
const raceStarts, raceTolerance, raceIterations = 2, 1e-5, 300

// entry is a pair of models in the race.
type entry struct {
	Pair
	settings result.Settings
	// preference is the place of its data model among the [Candidates].
	preference int
	offDesign  bool
	// web says that the data are a two-mode table of counts.
	web bool

	engine.Fitted
	study *study
	score *engine.Score
	parts []*entry
	// failure is why it is about to be left out.
	failure error
	// dropped says that it has left the race, and beaten that it did so as a clear loser.
	dropped, beaten bool
}

func (e *entry) close() {
	if e.study != nil {
		e.study.close()
	}
	for _, part := range e.parts {
		part.close()
	}
}

// fit makes the fit for the race.
func (e *entry) fit(ctx context.Context, open func(result.Settings) (*study, error)) (err error) {
	if e.study, err = open(e.settings); err != nil {
		return err
	}
	e.Study, e.Settings = e.study.Study, engineSettings(e.settings, nil)
	s := &e.Settings
	s.BestOnly = !hasPlaces(e.Study.Network.Description) // A sampled fit is kept if it wins.
	if e.settings.Communities != "" {                    // A start is then a spectral partition, and costs far more.
		s.Restarts = cmp.Or(s.Restarts, 1)
	}
	s.Restarts = cmp.Or(s.Restarts, max(raceStarts, max(e.Study.Network.Description.Restarts, e.Study.Data.Description.Restarts)/5))
	s.Tolerance, s.MaxIterations = max(s.Tolerance, raceTolerance), min(s.MaxIterations, raceIterations)
	e.Result, err = engine.Fit(ctx, e.Study, *s)
	return err
}

// costly reports whether the pair has to find communities or places, in every fold anew.
func (e *entry) costly() bool { return e.settings.Communities != "" || hasPlaces(e.Network) }

// run ranks the pairs. The cheap ones go first, and show which data models are worth a costly fit.
func (c *comparison) run(ctx context.Context, settings result.Settings) error {
	c.Comparison = &result.Comparison{LeftOut: []result.LeftOut{}}
	if c.enter(settings); len(c.entries) == 0 {
		return c.noneFitted()
	}
	first := c.entries[0].Network.Name
	for _, heat := range []func(*entry) bool{
		func(e *entry) bool { return !e.costly() && e.Network.Name == first },
		func(e *entry) bool { return !e.costly() },
		func(e *entry) bool { return e.settings.Communities != result.Auto || c.scout() == e },
		func(*entry) bool { return true },
	} {
		if err := c.advance(ctx, stages[0], heat); err != nil {
			return err
		}
		c.shareCommunities()
		c.leaveOutNeedless()
	}
	for _, folds := range stages[1:] {
		if c.drop(); c.decided(folds) {
			break
		}
		if err := c.advance(ctx, folds, func(e *entry) bool { return !e.dropped }); err != nil {
			return err
		}
	}
	if len(c.entries) == 0 {
		return c.noneFitted()
	}
	if c.rank(); c.choosing {
		c.choose()
		c.hedge()
	}
	return nil
}

// scout returns the entry that seeks the number of communities for all: the first of those that allow for the most traits.
func (c *comparison) scout() (scout *entry) {
	for _, e := range c.entries {
		if e.settings.Communities == result.Auto && (scout == nil || len(e.Network.Suits) > len(scout.Network.Suits)) {
			scout = e
		}
	}
	return scout
}

// shareCommunities has the others take the number that the scout found, which spares them the search.
func (c *comparison) shareCommunities() {
	scout := c.scout()
	for _, e := range c.entries {
		if e.settings.Communities == result.Auto && e != scout && scout.score != nil {
			e.settings.Communities = strconv.Itoa(len(scout.Result.Communities))
		}
	}
}

// decided reports whether to stop short of so many folds. A ranking can say that some pairs are
// within chance of each other, so it spares itself most folds where each is dear. A choice cannot.
func (c *comparison) decided(folds int) bool {
	const manyPairs, fewFolds = 100_000, 3
	running := c.running()
	if len(running) == 1 && (c.choosing || running[0].costly()) {
		return true
	}
	return !c.choosing && folds > fewFolds && c.ds.Data.PairCount() > manyPairs && slices.ContainsFunc(running, func(e *entry) bool { return e.score.Sampled })
}

func (c *comparison) running() []*entry {
	return slices.DeleteFunc(slices.Clone(c.entries), func(e *entry) bool { return e.dropped })
}

// advance scores some of the entries on the first so many folds, and leaves out those that fail.
func (c *comparison) advance(ctx context.Context, folds int, wanted func(*entry) bool) error {
	var group errgroup.Group
	if group.SetLimit(min(runtime.GOMAXPROCS(0), 8)); c.ds.Data.Nodes+len(c.ds.Data.Pairs) > 100_000 {
		group.SetLimit(1) // One fit of so much keeps the cores busy, and several would fill the memory.
	}
	var mutex sync.Mutex
	due := slices.DeleteFunc(slices.Clone(c.entries), func(e *entry) bool { return !wanted(e) || e.score != nil && len(e.score.Folds) >= folds })
	for _, e := range slices.Backward(due) { // The later tend to take longer.
		group.Go(func() error {
			mutex.Lock()
			c.report(e)
			mutex.Unlock()
			score, err := c.extend(ctx, e, folds)
			mutex.Lock()
			defer mutex.Unlock()
			e.score, e.failure = score, err
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	c.leaveOutFailed()
	// Those that were dropped for a pair that has since failed get their chance again.
	if len(c.running()) == 0 && len(c.entries) > 0 {
		for _, e := range c.entries {
			e.dropped, e.beaten = false, false
		}
		return c.advance(ctx, folds, wanted)
	}
	return nil
}

func (c *comparison) leaveOutFailed() {
	c.entries = slices.DeleteFunc(c.entries, func(e *entry) bool {
		if e.failure != nil {
			e.close()
			c.leaveOut(e.Network.Name, e.Data.Name, e.failure)
			c.failures = append(c.failures, e.failure)
		}
		return e.failure != nil
	})
}

// report counts a fit as four folds, and a costly pair as ten others.
func (c *comparison) report(taken *entry) {
	if c.progress == nil {
		return
	}
	const fit = 4
	var done, all float64
	for _, e := range c.entries {
		weight, whole := 1.0, float64(fit+stages[len(stages)-1])
		if e.costly() {
			weight = 10
		}
		if all += weight * whole; e.dropped {
			done += weight * whole
		} else if e.score != nil {
			done += weight * float64(fit+len(e.score.Folds))
		}
	}
	c.progress(CompareProgress{done / all, len(c.running()), len(c.entries), taken.Pair})
}

// extend fits an entry if it is new, and returns its score on the first so many folds.
func (c *comparison) extend(ctx context.Context, e *entry, folds int) (score *engine.Score, err error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if c.parts != nil {
		return c.extendParts(ctx, e, folds)
	}
	if e.study == nil {
		switch err := e.fit(ctx, c.open); {
		case err != nil:
			return nil, err
		case e.Result.Stop == engine.ObjectiveFell:
			return nil, errors.New("its fit got worse in one step, which a correct model never allows")
		case e.settings.Communities == result.Auto && len(e.Result.Communities) == 1:
			return nil, errors.New("it finds no communities in these data")
		}
	}
	if score, err = e.HoldOutMore(ctx, e.score, folds, nil); err != nil {
		return nil, fmt.Errorf("it could not be fitted with some pairs held out: %w", err)
	}
	if sum, _ := total(score.Folds); math.IsNaN(sum) || math.IsInf(sum, 0) {
		return nil, errors.New("it calls some of the held-out pairs impossible")
	}
	return score, nil
}

// leaveOutNeedless leaves out a data model that has proved to be the same as another, and
// spares a costly network model those that another of its data models has outdone.
func (c *comparison) leaveOutNeedless() {
	scored := slices.DeleteFunc(slices.Clone(c.entries), func(e *entry) bool { return e.score == nil })
	for i, e := range scored {
		twin := slices.IndexFunc(scored[:i], func(other *entry) bool {
			return other.Network.Name == e.Network.Name && other.score.Parameters == e.score.Parameters && math.Abs(other.score.LogLikelihood-e.score.LogLikelihood) < 1e-5
		})
		if twin < 0 || !slices.Contains(c.entries, e) {
			continue
		}
		c.leaveOut("", e.Data.Name, errors.New("on these data it is the same model as "+scored[twin].Data.Name))
		c.entries = slices.DeleteFunc(c.entries, func(other *entry) bool {
			same := other.Data.Name == e.Data.Name && c.entered(other.Network.Name, scored[twin].Data.Name)
			if same {
				other.close()
			}
			return same
		})
	}
	if slices.ContainsFunc(c.entries, func(e *entry) bool { return e.score == nil && !e.costly() }) {
		return
	}
	slices.SortStableFunc(scored, byScore)
	for _, e := range c.entries {
		own := slices.IndexFunc(scored, func(other *entry) bool { return other.Data.Name == e.Data.Name })
		if e.score != nil || own < 0 {
			continue
		}
		for _, rival := range scored {
			// A choice gives a second data model the chance only if it has proved better than the first.
			outdone := scored[own].clearlyBehind(rival) || c.choosing && rival.preference < e.preference && !rival.clearlyBehind(scored[own])
			if outdone && rival.Network.Name == scored[own].Network.Name && c.entered(e.Network.Name, rival.Data.Name) {
				e.failure = fmt.Errorf("it was not tried, since with %s the data model %s did not improve on %s", rival.Network.Name, e.Data.Name, rival.Data.Name)
				break
			}
		}
	}
	c.leaveOutFailed()
}

func (c *comparison) entered(network, data string) bool {
	return slices.ContainsFunc(c.entries, func(e *entry) bool { return e != nil && e.Network.Name == network && e.Data.Name == data })
}

// drop takes the clear losers out of the race. In a choice it also gives up on a costly
// pair that is not ahead of a plainer one after four folds, since it would have to win clearly.
func (c *comparison) drop() {
	running := c.running()
	slices.SortStableFunc(running, byScore)
	for i, e := range running {
		e.beaten = e.clearlyBehind(running[0])
		futile := c.choosing && e.costly() && len(e.score.Folds) >= 4 && slices.ContainsFunc(running[:i], func(ahead *entry) bool {
			return !ahead.dropped && plainer(ahead, e) < 0
		})
		e.dropped = e.beaten || futile
	}
}
