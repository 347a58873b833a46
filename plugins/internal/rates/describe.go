// Package rates is the data model in which each trial says yes independently, at
// a rate set by the pair's state and perhaps by the mode. See Newman (2018),
// sections IV A to IV E.
package rates

import (
	"edgewise/plugins/internal/common"
	"edgewise/sdk"
)

// The two kinds of rate.
var (
	Alpha = sdk.Parameter{
		Name: "alpha", Symbol: "α", Title: "Real ties seen", Domain: sdk.Probability,
		Meaning: "The true-positive rate: the chance that one trial finds a tie that is really there.",
	}
	Beta = sdk.Parameter{
		Name: "beta", Symbol: "β", Title: "False alarms", Domain: sdk.Probability,
		Meaning: "The false-positive rate: the chance that one trial finds a tie where there is none.",
	}
)

var falseDiscoveries = sdk.Parameter{
	Name: "false_discovery_rate", Title: "Sightings that are wrong", Domain: sdk.Probability, Constrained: true,
	Meaning: "The false-discovery rate: the share of all sightings that are of pairs with no real tie.",
}

// Model completes a description that has a name, a title and a summary. With
// perMode each mode has rates of its own; otherwise all trials count alike.
func Model(d sdk.Description, perMode bool) sdk.Model {
	d.Kind, d.Needs.Trials, d.Needs.Unsigned = sdk.DataModel, true, true
	d.Parameters = []sdk.Parameter{Alpha, Beta, falseDiscoveries}
	if perMode {
		for i := range d.Parameters {
			d.Parameters[i].Index = "mode"
		}
	}
	return common.Model(d, func(p *sdk.Problem) (sdk.Fit, error) {
		f := &fit{Problem: p, sets: 1, states: len(p.States)}
		if perMode && (len(p.Modes) > 1 || p.Modes[0] != "") {
			f.modes, f.sets = p.Modes, len(p.Modes)
		}
		return f, nil
	})
}

func (f *fit) Layout() sdk.Layout {
	alpha, types := f.perMode(Alpha), common.StateLabels(f.States)[1:]
	switch {
	case f.states == 2:
	case f.modes == nil:
		alpha = Alpha.Over("state", types)
	default:
		alpha = Alpha.Over("mode and state", common.Cross(f.modes, types))
	}
	return sdk.Layout{Parameters: []sdk.Parameter{alpha, f.perMode(Beta)}, Terms: []sdk.Term{{By: sdk.ByRecord}}}
}

func (f *fit) perMode(p sdk.Parameter) sdk.Parameter {
	if f.modes == nil {
		return p
	}
	return p.Over("mode", f.modes)
}
