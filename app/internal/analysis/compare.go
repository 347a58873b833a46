package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/host"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

// CompareProgress tells how far a comparison has come.
type CompareProgress struct {
	// Done counts the pairs of models that are finished, and a share of the next.
	Done          float64
	Pairs         int
	Network, Data sdk.Description
}

// Compare fits every pair of models that suits the data, and ranks them by
// held-out likelihood. It returns a run of the best pair, which holds the ranking.
// Of the settings it ignores the models, their options and the fixed values.
// progress may be nil.
func Compare(ctx context.Context, catalog *host.Catalog, ds *dataset.Dataset, settings result.Settings, progress func(CompareProgress)) (*result.Result, error) {
	if err := cmp.Or(Check(settings), checkSeen(ds)); err != nil {
		return nil, err
	}
	if settings.Groups != "" {
		if _, err := attribute(ds, settings.Groups); err != nil {
			return nil, err
		}
	}
	c := &comparison{ds: ds, models: catalog.Models(), open: func(s result.Settings) (*study, error) { return open(ctx, catalog, ds, s) }}
	if err := c.run(ctx, settings, progress); err != nil {
		return nil, err
	}
	best, err := Run(ctx, catalog, ds, c.Ranking[0].Settings, nil)
	if err != nil {
		return nil, err
	}
	best.Trust.Comparison = c.Comparison
	return best, nil
}

func (c *comparison) run(ctx context.Context, settings result.Settings, progress func(CompareProgress)) error {
	c.duplicate, c.communities, c.Comparison = map[string]bool{}, map[string]int{}, &result.Comparison{LeftOut: []result.LeftOut{}}
	entries := c.enter(settings)
	for i, e := range entries {
		report := func(share float64) {
			if progress != nil {
				progress(CompareProgress{float64(i) + share, len(entries), e.network, e.data})
			}
		}
		found := c.communities[e.network.Name]
		if c.duplicate[e.data.Name] || found == 1 {
			continue
		}
		if found > 1 {
			e.settings.Communities = strconv.Itoa(found)
		}
		report(0)
		if err := c.try(ctx, e, report); ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			c.leaveOut(e.network.Name, e.data.Name, err)
		}
	}
	if len(c.scored) == 0 {
		return c.noneFitted()
	}
	c.rank()
	return nil
}

// comparison holds the state of [Compare].
type comparison struct {
	*result.Comparison
	ds     *dataset.Dataset
	models []sdk.Description
	open   func(result.Settings) (*study, error)
	scored []*entry
	// duplicate holds the data models that are, on these data, the same as another.
	duplicate map[string]bool
	// communities holds how many each network model found, when it first looked.
	communities map[string]int
}

// entry is a pair of models.
type entry struct {
	network, data sdk.Description
	settings      result.Settings

	fit   summary
	score *engine.Score
}

// summary is what a comparison keeps of a fit to all the data.
type summary struct {
	logLikelihood, ties float64
	values              int
	warnings            []string
}

func (c *comparison) leaveOut(network, data string, reason error) {
	l := result.LeftOut{Network: network, Data: data, Reason: reason.Error()}
	if obstacle, ok := errors.AsType[*result.Obstacle](reason); ok {
		l.Code = obstacle.Code
	}
	c.LeftOut = append(c.LeftOut, l)
}

func (c *comparison) noneFitted() error {
	message := "no pair of models could be fitted to " + c.ds.Name
	if last := len(c.LeftOut) - 1; last >= 0 {
		message += "; the last failed because " + c.LeftOut[last].Reason
	}
	return errors.New(message)
}

func (c *comparison) try(ctx context.Context, e *entry, report func(share float64)) error {
	s, err := c.open(e.settings)
	if err != nil {
		return err
	}
	defer s.close()
	f := engine.Fitted{Study: s.Study, Settings: engineSettings(e.settings, nil)}
	f.Result, err = engine.Fit(ctx, s.Study, engineSettings(e.settings, func(p Progress) { report(0.3 * float64(p.Finished) / float64(p.Starts)) }))
	if err != nil {
		return err
	}
	if f.Result.Stop == engine.ObjectiveFell {
		return errors.New("its fit got worse in one step, which a correct model never allows")
	}
	if e.settings.Communities == result.Auto {
		if c.communities[e.network.Name] = len(f.Result.Communities); len(f.Result.Communities) == 1 {
			c.leaveOut(e.network.Name, "", errors.New("it finds no communities in these data"))
			return nil
		}
	}
	e.fit = summarise(f.Result)
	for _, other := range c.scored {
		if other.network.Name == e.network.Name && other.fit.values == e.fit.values && math.Abs(other.fit.logLikelihood-e.fit.logLikelihood) < 1e-5 {
			c.duplicate[e.data.Name] = true
			c.leaveOut("", e.data.Name, errors.New("on these data it is the same model as "+other.data.Name))
			return nil
		}
	}
	if e.score, err = f.HoldOut(ctx, func(done, total int) { report(0.3 + 0.7*float64(done)/float64(total)) }); err != nil {
		return fmt.Errorf("it could not be fitted with some pairs held out: %w", err)
	}
	c.scored = append(c.scored, e)
	return nil
}

func summarise(fit *engine.Result) summary {
	s := summary{logLikelihood: fit.LogLikelihood, ties: fit.Optima[0].Ties, warnings: []string{}}
	for _, e := range fit.Estimates {
		if !e.Derived {
			s.values += len(e.Values)
		}
	}
	for _, w := range fit.Warnings {
		if !slices.Contains(s.warnings, w.Code) {
			s.warnings = append(s.warnings, w.Code)
		}
	}
	return s
}
