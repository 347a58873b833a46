package analysis

import (
	"slices"

	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// suitable returns the models of one kind that can take part.
func (c *comparison) suitable(kind sdk.Kind) (models []sdk.Description) {
	for _, model := range c.models {
		if model.Kind != kind {
			continue
		}
		reason := Unsuitable(c.ds, model, nil)
		switch {
		case reason != nil:
		case kind == sdk.DataModel && len(c.ds.Data.Categories) > 0 && !model.Needs.Categories:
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
func (c *comparison) enter(settings result.Settings) (entries []*entry) {
	networks, dataModels := c.suitable(sdk.NetworkModel), c.suitable(sdk.DataModel)
	settings.Options, settings.Fixed = nil, nil
	// Of two data models that prove the same, the one made for reports should stay.
	if c.ds.Data.Reported {
		dataModels = slices.Concat(
			slices.DeleteFunc(slices.Clone(dataModels), func(d sdk.Description) bool { return !d.Needs.Reports }),
			slices.DeleteFunc(dataModels, func(d sdk.Description) bool { return d.Needs.Reports }))
	}
	for _, network := range networks {
		before, entered := len(c.LeftOut), len(entries)
		for _, data := range dataModels {
			pair := Pair{network, data}
			if reason := Unsuitable(c.ds, network, &data); reason != nil {
				c.leaveOut(network.Name, data.Name, reason)
			} else if s, err := pair.Resolve(c.ds, pair.Relevant(settings)); err != nil {
				c.leaveOut(network.Name, data.Name, err)
			} else {
				entries = append(entries, &entry{network: network, data: data, settings: s})
			}
		}
		if len(entries) == entered && len(c.LeftOut) > before {
			c.LeftOut = c.LeftOut[:before+1]
			c.LeftOut[before].Data = ""
		}
	}
	return entries
}
