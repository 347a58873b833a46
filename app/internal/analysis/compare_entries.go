package analysis

import (
	"cmp"
	"slices"

	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// suitable returns the models of one kind that can take part.
func (c *comparison) suitable(kind sdk.Kind, settings result.Settings) (models []sdk.Description) {
	for _, model := range c.models {
		if model.Kind != kind {
			continue
		}
		reason := Unsuitable(c.ds, model, nil)
		switch {
		case reason != "":
		case model.Needs.Groups && settings.Groups == "" && !model.Infers:
			reason = "it needs a group for every node; choose a column of the node list"
		case kind == sdk.DataModel && len(c.ds.Data.Categories) > 0 && !model.Needs.Categories:
			reason = "it ignores the kinds of answer, so its likelihood is of other data than those of the models that tell them apart"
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
