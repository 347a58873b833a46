package analysis

import (
	"cmp"
	"fmt"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

// This file decides all that the user leaves open, for the window and for every
// command, from what the models declare. docs/models.md states its rules.

// Reading returns how a file is to be read for some models: as each end's reports if
// one needs them, unless the user has said that the network is directed.
func Reading(o importer.Options, models ...sdk.Description) importer.Options {
	if o.Direction != importer.Directed && slices.ContainsFunc(models, func(d sdk.Description) bool { return d.Needs.Reports }) {
		o.Direction = importer.Reports
	}
	return o
}

// Unsuitable says why a model cannot take the data, or cannot be combined with
// its partner, which may be nil. It is nil if the model suits.
func Unsuitable(ds *dataset.Dataset, model sdk.Description, partner *sdk.Description) *result.Obstacle {
	reason := engine.Unsuitable(ds.Data, model, partner)
	if reason == "" {
		return nil
	}
	code, _ := engine.Unmet(ds.Data, model.Needs)
	if code == result.NeedsTrials && ds.WhyUnbounded != "" {
		reason += " (" + ds.WhyUnbounded + ")"
	}
	return &result.Obstacle{Code: code, Reason: reason}
}

// designs returns the words of [sdk.Description.Suits] that hold for the data, the most telling first.
func designs(d *sdk.Data) (all []string) {
	add := func(design string, holds bool) {
		if holds {
			all = append(all, design)
		}
	}
	add("two-mode-unbounded", d.Unbounded && d.TwoMode() && d.Nodes <= sdk.MaxPairNodes)
	if add("unbounded", d.Unbounded); d.Unbounded {
		return all
	}
	add("signs", slices.ContainsFunc(d.Categories, sdk.NegativeAnswer))
	add("categories", len(d.Categories) > 0)
	add("survey", d.Reported && !d.Directed && len(d.Unlisted) <= 2)
	add("reported", d.Reported)
	add("modes", len(d.Modes) > 1)
	// Fewer than three trials cannot settle the rates unless the network has structure.
	add("few-trials", !slices.ContainsFunc(d.Records, func(r sdk.Record) bool { _, trials := r.Total(); return trials >= 3 }))
	return append(all, "trials")
}

// Candidates returns the models of a kind that can take the data and the partner, which
// may be nil. Those that declare a design of the data come first, by the most telling; of
// two that declare the same, the later, so that a plugin goes before a bundled model.
func Candidates(ds *dataset.Dataset, models []sdk.Description, kind sdk.Kind, partner *sdk.Description) (ranked []sdk.Description) {
	rest := slices.DeleteFunc(slices.Clone(models), func(d sdk.Description) bool { return d.Kind != kind || Unsuitable(ds, d, partner) != nil })
	for _, design := range designs(ds.Data) {
		for i := len(rest) - 1; i >= 0; i-- {
			if slices.Contains(rest[i].Suits, design) {
				ranked = append(ranked, rest[i])
				rest = slices.Delete(rest, i, i+1)
			}
		}
	}
	return append(ranked, rest...)
}

// Suggest returns the defaults, with the first pair of candidates that can run as it is.
// A data model that the user wishes for, by name, is tried before the others.
func Suggest(ds *dataset.Dataset, models []sdk.Description, wish string) result.Settings {
	s, candidates := Defaults(), Candidates(ds, models, sdk.DataModel, nil)
	if i := slices.IndexFunc(candidates, func(d sdk.Description) bool { return d.Name == wish }); i > 0 {
		candidates[0], candidates[i] = candidates[i], candidates[0]
	}
	for _, data := range candidates {
		for _, network := range Candidates(ds, models, sdk.NetworkModel, &data) {
			if resolved, err := (Pair{network, data}).Resolve(ds, s); err == nil {
				return resolved
			}
		}
	}
	return s
}

// Pair is the two models of a run.
type Pair struct{ Network, Data sdk.Description }

// NeedsGroups reports whether either model does.
func (p Pair) NeedsGroups() bool { return p.Network.Needs.Groups || p.Data.Needs.Groups }

// Infers reports whether communities can take the place of known groups.
func (p Pair) Infers() bool {
	return p.Network.Needs.Groups && p.Network.Infers && !p.Data.Needs.Groups
}

// Relevant drops the groups or communities that the pair has no use for, from
// settings that were chosen for any pair.
func (p Pair) Relevant(s result.Settings) result.Settings {
	if !p.NeedsGroups() {
		s.Groups = ""
	}
	if !p.Infers() {
		s.Communities = ""
	}
	return s
}

// Resolve completes the settings for a run of the pair: groups that are needed and not
// given are inferred. Its error wraps the [*result.Obstacle] that bars the run.
func (p Pair) Resolve(ds *dataset.Dataset, s result.Settings) (result.Settings, error) {
	s.Network, s.Data = p.Network.Name, p.Data.Name
	if s.Groups == "" && p.Infers() {
		s.Communities = cmp.Or(s.Communities, result.Auto)
	}
	if len(s.Effects) > 0 && !p.TakesEffects() {
		return s, fmt.Errorf("the model %s cannot be used: %w", p.Network.Name, &result.Obstacle{Code: result.NeedsEffects, Reason: "it cannot estimate effects"})
	}
	for _, model := range []sdk.Description{p.Network, p.Data} {
		obstacle := Unsuitable(ds, model, nil)
		if obstacle == nil && model.Needs.Groups && s.Groups == "" && !p.Infers() {
			obstacle = &result.Obstacle{Code: result.NeedsGroups, Reason: "it needs a group for every node"}
		}
		if obstacle == nil && model.Needs.Groups && s.Groups == "" && len(ds.Data.UndirectedModes) > 0 {
			obstacle = &result.Obstacle{Code: result.NeedsGroups, Reason: "it needs known groups where a mode sees no direction"}
		}
		if obstacle != nil {
			return s, fmt.Errorf("the model %s cannot be used: %w", model.Name, obstacle)
		}
	}
	return s, nil
}
