// Package multigraph is the family of priors under which the pair (i, j), from
// groups r and s, has a Poisson number of edges with the mean μ = ω[r,s] φi φj.
//
// The tables hold k log μ − log k! for each multiplicity k that is kept. The
// factor exp(−μ) is the same in every state, so its product over all pairs is the
// remainder. As in Newman (2018), that product includes each node with itself,
// which is what gives the M-step its closed form.
package multigraph

import (
	"strconv"

	"edgewise/plugins/internal/common"
	"edgewise/sdk"
)

// Form chooses a member of the family.
type Form struct {
	// Blocks gives each pair of groups an ω of its own.
	Blocks bool
	// Degrees gives each node a φ. Otherwise all are 1.
	Degrees bool
}

const maxMultiplicity = "max-multiplicity"

var (
	omega = sdk.Parameter{
		Name: "omega", Symbol: "ω", Title: "Ties per pair", Domain: sdk.Positive,
		Meaning: "The expected number of edges between two average nodes.",
	}
	mu = sdk.Parameter{
		Name: "mu", Symbol: "μ", Title: "Share of nodes", Domain: sdk.Simplex, Index: "group", Constrained: true,
		Meaning: "The share of all nodes that belong to each group.",
	}
	phi = sdk.Parameter{
		Name: "phi", Symbol: "φ", Title: "Tendency to have ties", Domain: sdk.Positive, Index: sdk.PerNode, Constrained: true,
		Meaning: "How many ties a node tends to have, where the average node has 1.",
	}
	phiOut = sdk.Parameter{
		Name: "phi_out", Symbol: "φ out", Title: "Tendency to send ties", Domain: sdk.Positive, Index: sdk.PerNode, Constrained: true,
		Meaning: "How many ties tend to leave a node, where the average node has 1.",
	}
	phiIn = sdk.Parameter{
		Name: "phi_in", Symbol: "φ in", Title: "Tendency to receive ties", Domain: sdk.Positive, Index: sdk.PerNode, Constrained: true,
		Meaning: "How many ties tend to reach a node, where the average node has 1.",
	}
)

// Model completes a description that has a name, a title and a summary.
func Model(form Form, d sdk.Description) sdk.Model {
	d.Kind, d.States, d.Needs.Groups, d.Infers = sdk.NetworkModel, states(1), form.Blocks, form.Blocks
	d.Options = []sdk.Option{{
		Name: maxMultiplicity, Title: "Most edges per pair", Type: sdk.IntegerOption, Default: "1", Min: 1, Max: 12,
		Help: "1 suits sparse networks. More lets a pair have double or triple ties, which are seen more often.",
	}}
	d.Parameters = []sdk.Parameter{omega}
	if form.Blocks {
		d.Parameters = append(d.Parameters, mu)
	}
	if form.Degrees {
		d.Parameters = append(d.Parameters, phi, phiOut, phiIn)
	}
	return common.Model(d, func(p *sdk.Problem) (sdk.Fit, error) { return bind(form, p) })
}

func states(most int) []sdk.State {
	states := common.TwoStates()
	if most > 1 {
		states[1].Name = "1 edge"
	}
	for k := 2; k <= most; k++ {
		states = append(states, sdk.State{Name: strconv.Itoa(k) + " edges", Value: float64(k)})
	}
	return states
}
