package rates

import "edgewise/sdk"

// Independent returns the model independent.
func Independent() sdk.Model {
	return model{
		name: "independent", title: "Repeated measurements", formalName: "independent-measurement (binomial) error model",
		summary: "Every trial has the same chance of missing a real tie, and the same chance of a false alarm.",
	}
}

// Multimodal returns the model multimodal.
func Multimodal() sdk.Model {
	return model{
		name: "multimodal", title: "Several kinds of evidence", formalName: "multimodal error model", perMode: true, suits: []string{"modes"},
		summary: "Each method, observer or kind of evidence has its own rates of misses and false alarms.",
	}
}

// Reports returns the model reports.
func Reports() sdk.Model {
	return model{
		name: "reports", title: "Reports from both ends", formalName: "error model for directed reports of undirected ties", reported: true, suits: []string{"reported"},
		summary: "Both people answer about their tie, and everyone is equally reliable.",
	}
}

type model struct {
	name, title, formalName, summary string
	suits                            []string
	// perMode gives each mode rates of its own, and reported asks for answers from both ends.
	perMode, reported bool
}

var (
	alpha = sdk.Parameter{
		Name: "alpha", Symbol: "α", Title: "Real ties seen", Domain: sdk.Probability,
		Meaning: "The true-positive rate: the chance that one trial finds a tie that is really there.",
	}
	beta = sdk.Parameter{
		Name: "beta", Symbol: "β", Title: "False alarms", Domain: sdk.Probability,
		Meaning: "The false-positive rate: the chance that one trial finds a tie where there is none.",
	}
	falseDiscoveries = sdk.Parameter{
		Name: "false_discovery_rate", Title: "Sightings that are wrong", Domain: sdk.Probability, Constrained: true,
		Meaning: "The false-discovery rate: the share of all sightings that, in the long run, are of pairs with no real tie.",
	}
)

func (m model) Describe() sdk.Description {
	parameters := []sdk.Parameter{alpha, beta, falseDiscoveries}
	for i := 0; m.perMode && i < len(parameters); i++ {
		parameters[i].Index = "mode"
	}
	return sdk.Description{
		Name: m.name, Kind: sdk.DataModel, Title: m.title, FormalName: m.formalName, Summary: m.summary,
		Parameters: parameters, Needs: sdk.Needs{Trials: true, Reports: m.reported, Unsigned: true},
		Version: "1.0.0", Author: "Edgewise", Simulates: true, SelfPairs: !m.reported, UndirectedModes: !m.reported, Suits: m.suits, Exact: map[string]float64{alpha.Name: 1, beta.Name: 0},
		Citation: "M. E. J. Newman, Estimating network structure from unreliable measurements, Phys. Rev. E 98, 062321 (2018)",
	}
}

func (m model) Bind(p *sdk.Problem) (sdk.Fit, error) {
	f := &fit{Problem: p, sets: 1, states: len(p.States)}
	if m.perMode && (len(p.Modes) > 1 || p.Modes[0] != "") {
		f.modes, f.sets = p.Modes, len(p.Modes)
	}
	return f, nil
}

func (f *fit) Layout() sdk.Layout {
	found, types := f.perMode(alpha), sdk.StateLabels(f.States)[1:]
	switch {
	case f.states == 2:
	case f.modes == nil:
		found = alpha.Over("state", types)
	default:
		var labels []string
		for _, mode := range f.modes {
			for _, state := range types {
				labels = append(labels, mode+","+state)
			}
		}
		found = alpha.Over("mode and state", labels)
	}
	return sdk.Layout{Parameters: []sdk.Parameter{found, f.perMode(beta)}, Terms: []sdk.Term{{By: sdk.ByRecord}}}
}

func (f *fit) perMode(p sdk.Parameter) sdk.Parameter {
	if f.modes == nil {
		return p
	}
	return p.Over("mode", f.modes)
}
