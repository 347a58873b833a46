package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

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
	c := &contest{catalog: catalog, ds: ds, twins: map[string]bool{}, Comparison: &result.Comparison{LeftOut: []result.LeftOut{}}}
	entries := c.enter(settings)
	for i, e := range entries {
		report := func(share float64) {
			if progress != nil {
				progress(CompareProgress{float64(i) + share, len(entries), e.network, e.data})
			}
		}
		if c.twins[e.data.Name] {
			continue
		}
		report(0)
		if err := c.try(ctx, e, report); ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			c.leaveOut(e.network.Name, e.data.Name, err.Error())
		}
	}
	if len(c.scored) == 0 {
		return nil, c.noneFitted()
	}
	c.rank()
	best, err := Run(ctx, catalog, ds, c.Ranking[0].Settings, nil)
	if err != nil {
		return nil, err
	}
	best.Trust.Comparison = c.Comparison
	return best, nil
}

// contest is a comparison under way.
type contest struct {
	*result.Comparison
	catalog *host.Catalog
	ds      *dataset.Dataset
	scored  []*entry
	// twins holds the data models that are, on these data, the same as another.
	twins map[string]bool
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

func (c *contest) leaveOut(network, data, reason string) {
	c.LeftOut = append(c.LeftOut, result.LeftOut{Network: network, Data: data, Reason: reason})
}

func (c *contest) noneFitted() error {
	message := "no pair of models could be fitted to " + c.ds.Name
	if last := len(c.LeftOut) - 1; last >= 0 {
		message += "; the last failed because " + c.LeftOut[last].Reason
	}
	return errors.New(message)
}

// suitable returns the models of one kind that can take part.
func (c *contest) suitable(kind sdk.Kind, settings result.Settings) (models []sdk.Description) {
	for _, model := range c.catalog.Models() {
		if model.Kind != kind {
			continue
		}
		reason := Unsuitable(c.ds, model.Description, nil)
		switch {
		case reason != "":
		case model.Needs.Groups && settings.Groups == "" && !model.Infers:
			reason = "it needs a group for every node; choose a column of the node list"
		case kind == sdk.DataModel && len(c.ds.Data.Categories) > 0 && !model.Needs.Categories:
			reason = "it ignores the kinds of answer, so its likelihood is of other data than those of the models that tell them apart"
		default:
			models = append(models, model.Description)
			continue
		}
		if kind == sdk.NetworkModel {
			c.leaveOut(model.Name, "", reason)
		} else {
			c.leaveOut("", model.Name, reason)
		}
	}
	return models
}

// enter lists the pairs of models that can be combined.
func (c *contest) enter(settings result.Settings) (entries []*entry) {
	networks, dataModels := c.suitable(sdk.NetworkModel, settings), c.suitable(sdk.DataModel, settings)
	// Of two data models that prove the same, the one made for reports should stay.
	if c.ds.Data.Reported {
		dataModels = slices.Concat(
			slices.DeleteFunc(slices.Clone(dataModels), func(d sdk.Description) bool { return !d.Needs.Reports }),
			slices.DeleteFunc(dataModels, func(d sdk.Description) bool { return d.Needs.Reports }))
	}
	for _, network := range networks {
		before, entered := len(c.LeftOut), len(entries)
		for _, data := range dataModels {
			if reason := Unsuitable(c.ds, network, &data); reason != "" {
				c.leaveOut(network.Name, data.Name, reason)
				continue
			}
			s := settings
			s.Network, s.Data, s.Options, s.Fixed = network.Name, data.Name, nil, nil
			switch {
			case !network.Needs.Groups && !data.Needs.Groups:
				s.Groups, s.Communities = "", ""
			case s.Groups == "":
				s.Communities = cmp.Or(s.Communities, result.Auto)
			}
			entries = append(entries, &entry{network: network, data: data, settings: s})
		}
		if len(entries) == entered && len(c.LeftOut) > before {
			c.LeftOut = c.LeftOut[:before+1]
			c.LeftOut[before].Data = ""
		}
	}
	return entries
}

func (c *contest) try(ctx context.Context, e *entry, report func(share float64)) error {
	s, err := open(ctx, c.catalog, c.ds, e.settings)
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
	if len(f.Result.Communities) == 1 && e.settings.Communities == result.Auto {
		return errors.New("it finds no communities in these data")
	}
	e.fit = summarise(f.Result)
	for _, other := range c.scored {
		if other.network.Name == e.network.Name && other.fit.values == e.fit.values && math.Abs(other.fit.logLikelihood-e.fit.logLikelihood) < 1e-5 {
			c.twins[e.data.Name] = true
			c.leaveOut("", e.data.Name, "on these data it is the same model as "+other.data.Name)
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
