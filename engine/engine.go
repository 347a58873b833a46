// Package engine reconstructs a network from unreliable measurements, by the EM
// method of M. E. J. Newman, Phys. Rev. E 98, 062321 (2018). It takes any network
// model and any data model that follow the contract in package sdk, and knows
// none of them by name.
package engine

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/sdk"
)

// Study is two models and what they are to be fitted to.
type Study struct {
	Network, Data *sdk.Client
	// Problem holds the options and fixed values of both models. The engine
	// fills in its Frequency, States and Graded. Its Communities may be [AutoCommunities].
	Problem sdk.Problem
}

// Unmet returns the first of a model's needs that the data do not meet, in words and
// as a code by which a program can offer a remedy. The code is the need's name in
// JSON, such as "two_mode". Both are empty if the data meet all.
func Unmet(d *sdk.Data, needs sdk.Needs) (code, reason string) {
	switch {
	case needs.Categories && len(d.Categories) == 0:
		return "categories", "it needs answers of several kinds, such as like and dislike"
	case needs.Trials && d.Unbounded:
		return "trials", "it needs counts out of a known number of trials"
	case needs.Reports && !d.Reported:
		return "reports", "it needs to know which end of a pair reported it, as in a survey"
	case needs.TwoMode && !d.TwoMode():
		return "two_mode", "it needs a table with two sides, such as plants and pollinators"
	}
	return "", ""
}

// Unsuitable says in plain words why a model cannot take the data, or cannot be
// combined with its partner, which may be nil. It is empty if the model suits.
func Unsuitable(d *sdk.Data, model sdk.Description, partner *sdk.Description) string {
	switch _, reason := Unmet(d, model.Needs); {
	case reason != "":
		return reason
	case d.SelfPairs && !model.SelfPairs:
		return "it does not declare that it can take a node’s pair with itself"
	case len(d.UndirectedModes) > 0 && !model.UndirectedModes:
		return "it does not declare that it can take a mode that sees no direction"
	case partner == nil:
		return ""
	case model.Kind == sdk.NetworkModel:
		return em.Mismatch(model, *partner, model.States)
	}
	return em.Mismatch(*partner, model, partner.States)
}

// CheckOptions reports an option that neither model declares.
func CheckOptions(network, data sdk.Description, options sdk.Options) error {
	unknown, known := maps.Clone(options), ""
	for _, model := range []sdk.Description{network, data} {
		for _, option := range model.Options {
			delete(unknown, option.Name)
			known += "; " + model.Name + " has " + option.Name
		}
	}
	if len(unknown) > 0 {
		return fmt.Errorf("neither %s nor %s has an option %q%s", network.Name, data.Name, slices.Sorted(maps.Keys(unknown))[0], known)
	}
	return nil
}

// check refuses a study that cannot work, before any model is called.
func (s Study) check() error {
	p := s.Problem
	if s.Network == nil || s.Data == nil || p.Data == nil {
		return errors.New("a study needs a network model, a data model and data")
	}
	if err := p.Validate(); err != nil {
		return fmt.Errorf("the data are not valid: %w", err)
	}
	for _, g := range p.Group {
		if len(p.Group) != p.Nodes || g < 0 || int(g) >= len(p.Groups) {
			return errors.New("every node needs one of the named groups")
		}
	}
	for m, client := range [2]*sdk.Client{s.Network, s.Data} {
		d := client.Description
		reason := Unsuitable(p.Data, d, nil)
		switch {
		case d.Kind != [2]sdk.Kind{sdk.NetworkModel, sdk.DataModel}[m]:
			reason = fmt.Sprintf("it is a %s model, and was given as the other kind", d.Kind)
		case m == em.Network && p.Communities != 0 && len(p.UndirectedModes) > 0:
			reason = cmp.Or(reason, "communities cannot be inferred where a mode sees no direction; give it known groups")
		case m == em.Network && p.Communities != 0:
			reason = cmp.Or(reason, checkCommunities(p, d))
		case m == em.Network && len(p.Covariates) > 0 && !d.Effects && !d.Needs.Covariates && !s.Data.Description.Needs.Covariates:
			reason = "it cannot estimate effects; choose a network model that can"
		case d.Needs.Groups && len(p.Group) == 0:
			reason = "it needs a group for every node"
		}
		if reason != "" {
			return &sdk.Refusal{Model: d.Name, Reason: reason}
		}
	}
	return CheckOptions(s.Network.Description, s.Data.Description, p.Options)
}
