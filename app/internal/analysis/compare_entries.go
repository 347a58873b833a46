package analysis

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/plugins"
	"edgewise/sdk"
)

// Past these sizes a choice does without hidden places, whose cost grows with the
// number of all pairs of nodes, and without inferred communities.
const (
	mostPlacedPairs    = 1_000_000
	mostCommunityNodes = 10_000
)

// hasPlaces reports whether a model declares the option of an [sdk.Predictor] with hidden places.
func hasPlaces(model sdk.Description) bool {
	return slices.ContainsFunc(model.Options, func(o sdk.Option) bool { return o.Name == sdk.DimensionsOption.Name })
}

// isWeb reports whether the data are a two-mode table of counts.
func isWeb(d *sdk.Data) bool { return d.TwoMode() && d.Unbounded }

// shortListed reports whether a model takes part in a choice: it declares a design or a trait
// that the data may have, or it is the plainest of its kind, or the user has installed it.
func shortListed(ds *dataset.Dataset, models []sdk.Description, model sdk.Description) bool {
	if slices.ContainsFunc(slices.Concat(designs(ds.Data), traits(ds.Data)), func(word string) bool { return slices.Contains(model.Suits, word) }) {
		return true
	}
	if model.Kind == sdk.NetworkModel && model.Name == Defaults().Network {
		return true
	}
	if ranked := Candidates(ds, models, model.Kind, nil); model.Kind == sdk.DataModel && len(ranked) > 0 && ranked[0].Name == model.Name {
		return true
	}
	return !slices.ContainsFunc(plugins.All(), func(m sdk.Model) bool { return m.Describe().Name == model.Name })
}

// tooLarge says why the data are too large for a model to take part, if they are.
func (c *comparison) tooLarge(model sdk.Description, s result.Settings) *result.Obstacle {
	most := sdk.MaxPlacedPairs
	if c.choosing {
		most = mostPlacedPairs
	}
	switch d := c.ds.Data; {
	case hasPlaces(model) && len(s.Effects) == 0 && d.PairCount() > float64(most):
		return &result.Obstacle{Code: result.TooLarge, Reason: "the network has more than " + prose.Count(most) + " pairs of nodes, and it would be scored on each"}
	case c.choosing && model.Infers && s.Groups == "" && d.Nodes > mostCommunityNodes:
		return &result.Obstacle{Code: result.TooLarge, Reason: "the network has more than " + prose.Count(mostCommunityNodes) + " nodes, among which it would seek communities in every fold"}
	}
	return nil
}

// suitable returns the models of one kind that can take part.
func (c *comparison) suitable(kind sdk.Kind, s result.Settings) (models []sdk.Description) {
	named := kind == sdk.DataModel && s.Data != result.Auto
	for _, model := range c.models {
		if model.Kind != kind || named && model.Name != s.Data || !named && c.choosing && !shortListed(c.ds, c.models, model) {
			continue
		}
		// Places take most of a choice's time, and in a web of counts it prefers those of graded ties anyway.
		if c.choosing && isWeb(c.ds.Data) && hasPlaces(model) && !model.Graded && s.Data == result.Auto && len(s.Effects)+len(s.Options)+len(s.Fixed) == 0 {
			continue
		}
		reason := cmp.Or(Unsuitable(c.ds, model, nil), c.tooLarge(model, s))
		switch {
		case reason != nil:
		case kind == sdk.DataModel && !named && len(c.ds.Data.Categories) > 0 && !model.Needs.Categories:
			reason = &result.Obstacle{Reason: "it ignores the kinds of answer, so its likelihood is of other data than those of the models that tell them apart"}
		default:
			models = append(models, model)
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
func (c *comparison) enter(settings result.Settings) {
	networks, dataModels := c.suitable(sdk.NetworkModel, settings), c.suitable(sdk.DataModel, settings)
	// Of two data models that prove the same, the one made for reports should stay.
	if c.ds.Data.Reported {
		dataModels = slices.Concat(
			slices.DeleteFunc(slices.Clone(dataModels), func(d sdk.Description) bool { return !d.Needs.Reports }),
			slices.DeleteFunc(dataModels, func(d sdk.Description) bool { return d.Needs.Reports }))
	}
	preferred := Candidates(c.ds, dataModels, sdk.DataModel, nil)
	for _, network := range networks {
		offDesign := len(c.ds.Data.Categories) > 0 && network.Name != Candidates(c.ds, networks, sdk.NetworkModel, nil)[0].Name
		before, entered := len(c.LeftOut), len(c.entries)
		for _, data := range dataModels {
			pair := Pair{network, data}
			s, err := pair.Resolve(c.ds, pair.Relevant(settings))
			if err := cmp.Or(pair.takes(s), err); err != nil {
				c.leaveOut(network.Name, data.Name, err)
			} else if reason := Unsuitable(c.ds, network, &data); reason != nil {
				c.leaveOut(network.Name, data.Name, reason)
			} else {
				preference := slices.IndexFunc(preferred, func(d sdk.Description) bool { return d.Name == data.Name })
				c.entries = append(c.entries, &entry{Pair: pair, settings: s, preference: preference, offDesign: offDesign, web: isWeb(c.ds.Data)})
			}
		}
		if len(c.entries) == entered && len(c.LeftOut) > before {
			c.LeftOut = c.LeftOut[:before+1]
			c.LeftOut[before].Data = ""
		}
	}
}

// takes reports an option or a fixed value that neither model has.
func (p Pair) takes(s result.Settings) error {
	for _, key := range slices.Sorted(maps.Keys(s.Fixed)) {
		if !p.Has(key) {
			return errors.New("it has no parameter " + key + " to hold fixed")
		}
	}
	return engine.CheckOptions(p.Network, p.Data, s.Options)
}

// Has reports whether a key such as "alpha[email]" is of a parameter that either model declares.
func (p Pair) Has(key string) bool {
	name, _, _ := strings.Cut(key, "[")
	return slices.ContainsFunc(slices.Concat(p.Network.Parameters, p.Data.Parameters), func(q sdk.Parameter) bool { return q.Name == name })
}
