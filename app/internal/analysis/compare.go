package analysis

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/host"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

// CompareProgress tells how far a comparison has come.
type CompareProgress struct {
	// Done is the share of the work that is done, or no longer needed.
	Done float64
	// Left counts the pairs of models that are still in the race, of so many Pairs.
	Left, Pairs int
	// Pair is the one that was last taken up.
	Pair
}

// Compare races every pair of models that suits the data, and ranks them by
// held-out likelihood. It returns a run of the best pair, which holds the ranking.
// Of the settings it ignores the models, their options and the fixed values.
// progress may be nil, and is never called concurrently.
func Compare(ctx context.Context, catalog *host.Catalog, ds *dataset.Dataset, settings result.Settings, progress func(CompareProgress)) (*result.Result, error) {
	settings.Data, settings.Options, settings.Fixed = result.Auto, nil, nil
	return newComparison(ctx, catalog, ds, progress).winner(ctx, settings)
}

// Choose is [Compare] on a short list, and prefers the plainer of pairs that predict
// equally well. Unless the settings' data model is [result.Auto], only that one takes part.
// So do only the pairs that have all the settings' options and fixed values. For effects on
// ties that were measured once, a data model is held at its [sdk.Description.Exact] values.
func Choose(ctx context.Context, catalog *host.Catalog, ds *dataset.Dataset, settings result.Settings, progress func(CompareProgress)) (*result.Result, error) {
	c := newComparison(ctx, catalog, ds, progress)
	c.choosing = true
	settings, exact := c.holdExact(settings)
	res, err := c.winner(ctx, settings)
	if err != nil || !exact {
		return res, err
	}
	recorded := "as they were recorded"
	if len(ds.Data.Categories) > 0 && !res.Data.Needs.Categories {
		recorded += ", with an answer of any kind (" + prose.List(ds.Data.Categories, 5) + ") as a tie"
	}
	res.Warnings = append(res.Warnings, sdk.Warning{Code: "measured-once", Message: "No pair was measured twice, so the data say nothing about errors, " +
		"and the effects are those on the ties " + recorded + ". Errors make effects look weaker; if you know their rates, fix them at those values."})
	return res, nil
}

// holdExact holds a data model at its exact values, if the settings leave it open and ask for effects on ties that were measured once.
func (c *comparison) holdExact(s result.Settings) (result.Settings, bool) {
	models := Candidates(c.ds, c.models, sdk.DataModel, nil)
	exact := slices.IndexFunc(models, func(d sdk.Description) bool { return len(d.Exact) > 0 })
	if exact < 0 || len(s.Effects) == 0 || repeated(c.ds.Data) || s.Data != result.Auto || len(s.Fixed)+len(s.Options) > 0 {
		return s, false
	}
	s.Data, s.Fixed = models[exact].Name, maps.Clone(models[exact].Exact)
	return s, true
}

// comparison holds the state of [Compare] or [Choose].
type comparison struct {
	*result.Comparison
	ds       *dataset.Dataset
	models   []sdk.Description
	open     func(result.Settings) (*study, error)
	progress func(CompareProgress)
	choosing bool
	// parts has one for each part of a study, if the race is for several at once.
	parts []*comparison
	// entries holds the pairs that have not been left out, and in the end is in the ranking's order.
	entries []*entry
	// failures holds why those that were tried could not be fitted.
	failures []error
}

func newComparison(ctx context.Context, catalog *host.Catalog, ds *dataset.Dataset, progress func(CompareProgress)) *comparison {
	return &comparison{ds: ds, models: catalog.Models(), progress: progress, open: func(s result.Settings) (*study, error) { return open(ctx, catalog, ds, s) }}
}

func (c *comparison) winner(ctx context.Context, settings result.Settings) (*result.Result, error) {
	if err := cmp.Or(Check(settings), checkSeen(c.ds), CheckEffects(c.ds, settings.Effects)); err != nil {
		return nil, err
	}
	if settings.Groups != "" {
		if _, err := attribute(c.ds, settings.Groups); err != nil {
			return nil, err
		}
	}
	defer c.close()
	if err := c.run(ctx, settings); err != nil {
		return nil, err
	}
	rank := 0
	if c.Choice != nil {
		rank = c.Choice.Rank - 1
	}
	e := c.entries[rank]
	// The race's fit is the one that a run would give only if it has no starts and tolerance to cut.
	if !e.score.Sampled || e.Result.Stop != engine.Converged {
		var err error
		if e.Result, err = engine.Fit(ctx, e.Study, engineSettings(e.settings, nil)); err != nil {
			return nil, err
		}
		if e.score, err = e.HoldOutMore(ctx, e.score, 0, nil); err != nil {
			return nil, err
		}
		e.describeFit(&c.Ranking[rank])
	}
	res, err := e.study.conclude(ctx, e.Result)
	if err != nil {
		return nil, err
	}
	c.Ranking[rank].Ties = expectedTies(res) // The race counted those at one setting of the parameters.
	res.Trust.Comparison = c.Comparison
	if err := c.describeEquals(ctx, res, e); err != nil {
		return nil, err
	}
	return res, hedgeForecast(ctx, c.ds.Data, res, func(rank int) (engine.Fitted, error) { return c.entries[rank].Fitted, nil })
}

// describeEquals notes what the pairs of models that predict about as well as the run give for its numbers.
func (c *comparison) describeEquals(ctx context.Context, res *result.Result, own *entry) (err error) {
	for rank, e := range c.entries {
		r := &c.Ranking[rank]
		if !r.Tied || e == own {
			continue
		}
		fit := e.Result
		// The race's best fit of values for each node is not what a run of those models would report.
		if perNode := func(q engine.Estimate) bool { return q.Index == sdk.PerNode }; !r.Sampled && slices.ContainsFunc(fit.Estimates, perNode) {
			settings := e.Settings
			settings.BestOnly = false
			if fit, err = engine.Fit(ctx, e.Study, settings); err != nil {
				return err
			}
		}
		degrees, err := fit.Posterior.Degrees(ctx)
		if err != nil {
			return err
		}
		r.Values, r.Ties = res.Shared(&result.Result{Network: e.Network, Snapshot: engine.Snapshot{Result: *fit}}), degrees[0].Mean[0]
	}
	return nil
}

func (c *comparison) close() {
	for _, e := range c.entries {
		e.close()
	}
}

func (c *comparison) leaveOut(network, data string, reason error) {
	l := result.LeftOut{Network: network, Data: data, Reason: reason.Error()}
	if obstacle, ok := errors.AsType[*result.Obstacle](reason); ok {
		l.Code = obstacle.Code
	}
	c.LeftOut = append(c.LeftOut, l)
}

func (c *comparison) noneFitted() error {
	// What fails alike under several models, as collinear covariates do, is no fault of theirs.
	if len(c.failures) > 1 && !slices.ContainsFunc(c.failures, func(err error) bool { return err.Error() != c.failures[0].Error() }) {
		return c.failures[0]
	}
	message := "no pair of models could be fitted to " + c.ds.Name
	if last := len(c.LeftOut) - 1; last >= 0 {
		return &result.Obstacle{Code: c.LeftOut[last].Code, Reason: message + "; the last failed because " + c.LeftOut[last].Reason}
	}
	return errors.New(message)
}
