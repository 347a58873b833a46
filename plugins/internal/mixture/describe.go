package mixture

import (
	"strconv"

	"edgewise/sdk"
)

// EdgeTypes returns the model edge-types.
func EdgeTypes() sdk.Model { return model{} }

// Signed returns the model signed.
func Signed() sdk.Model { return model{signed: true} }

type model struct{ signed bool }

var omega = sdk.Parameter{
	Name: "omega", Symbol: "ω", Title: "Share of pairs", Domain: sdk.Simplex, Index: "state",
	Meaning: "The share of all pairs that have each kind of tie, or none.",
}

func (m model) Describe() sdk.Description {
	d := sdk.Description{
		Kind: sdk.NetworkModel, Parameters: []sdk.Parameter{omega}, States: m.states(3),
		Version: "1.0.0", Author: "Edgewise", Simulates: true, SelfPairs: true,
		Citation: "M. E. J. Newman, Estimating network structure from unreliable measurements, Phys. Rev. E 98, 062321 (2018)",
	}
	if m.signed {
		d.Name, d.Title, d.Suits = "signed", "Positive and negative ties", []string{"signs"}
		d.FormalName = "signed random graph"
		d.Summary = "A pair are friends, foes or neither, and every pair has the same chance of each."
		return d
	}
	d.Name, d.Title, d.Restarts, d.Suits = "edge-types", "Weak and strong ties", 20, []string{"categories", "uneven-ties"}
	d.FormalName = "random graph with edge types"
	d.Summary = "Ties come in several strengths, and every pair has the same chance of each."
	d.Options = []sdk.Option{{
		Name: "types", Title: "Number of types", Type: sdk.IntegerOption, Default: "3", Min: 2, Max: 12,
		Help: "Having no tie counts as a type, so 3 means none, weak and strong.",
	}}
	return d
}

func (m model) Bind(p *sdk.Problem) (sdk.Fit, error) {
	return fit{p, m.states(p.Options.Int("types"))}, nil
}

func (m model) states(types int) []sdk.State {
	states := []sdk.State{{Name: "no tie"}}
	switch {
	case m.signed:
		return []sdk.State{{Name: "none"}, {Name: "positive", Value: 1}, {Name: "negative", Value: -1}}
	case types == 2:
		return append(states, sdk.State{Name: "tie", Value: 1})
	case types == 3:
		return append(states, sdk.State{Name: "weak", Value: 1}, sdk.State{Name: "strong", Value: 2})
	}
	for k := 1; k < types; k++ {
		states = append(states, sdk.State{Name: "type " + strconv.Itoa(k), Value: float64(k)})
	}
	return states
}
