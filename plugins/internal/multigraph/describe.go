package multigraph

import (
	"strconv"

	"edgewise/sdk"
)

// Poisson returns the model poisson.
func Poisson() sdk.Model {
	return model{
		name: "poisson", title: "All pairs alike, with multiple edges",
		summary:    "Every pair has the same expected number of edges, and may have more than one.",
		formalName: "Poisson random graph",
		citation:   "M. E. J. Newman, Estimating network structure from unreliable measurements, Phys. Rev. E 98, 062321 (2018)",
	}
}

// Configuration returns the model configuration.
func Configuration() sdk.Model {
	return model{
		name: "configuration", title: "Some nodes have more ties", degreeCorrected: true, suits: []string{"survey", "few-trials", "uneven-nodes"},
		summary:    "Nodes differ in how many ties they have, so a tie between two busy nodes is easier to believe.",
		formalName: "configuration (Chung–Lu) model",
		citation:   "F. Chung and L. Lu, Connected components in random graphs with given expected degree sequences, Ann. Comb. 6, 125 (2002)",
	}
}

// Block returns the model block.
func Block() sdk.Model {
	return model{
		name: "block", title: "Groups", grouped: true,
		summary:    "The chance of a tie depends on the groups that the two nodes belong to.",
		formalName: "stochastic block model",
		citation:   "P. W. Holland, K. B. Laskey and S. Leinhardt, Stochastic blockmodels: first steps, Soc. Networks 5, 109 (1983)",
	}
}

// DCBlock returns the model dc-block.
func DCBlock() sdk.Model {
	return model{
		name: "dc-block", title: "Groups, and some nodes have more ties", grouped: true, degreeCorrected: true, suits: []string{"uneven-nodes", "clusters"},
		summary:    "The chance of a tie depends on the two nodes' groups, and on how many ties each of them has.",
		formalName: "degree-corrected stochastic block model",
		citation:   "B. Karrer and M. E. J. Newman, Stochastic blockmodels and community structure in networks, Phys. Rev. E 83, 016107 (2011)",
	}
}

type model struct {
	name, title, summary string
	formalName, citation string
	suits                []string
	// grouped gives each pair of groups an ω, and degreeCorrected each node a φ.
	grouped, degreeCorrected bool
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

func (m model) Describe() sdk.Description {
	d := sdk.Description{
		Name: m.name, Kind: sdk.NetworkModel, Title: m.title, Summary: m.summary,
		Parameters: []sdk.Parameter{omega}, States: states(1), Needs: sdk.Needs{Groups: m.grouped}, Infers: m.grouped,
		Version: "1.0.0", Author: "Edgewise", Simulates: true, SelfPairs: true, UndirectedModes: true, Suits: m.suits,
		FormalName: m.formalName, Citation: m.citation,
	}
	d.Options = []sdk.Option{{
		Name: maxMultiplicity, Title: "Most edges per pair", Type: sdk.IntegerOption, Default: "1", Min: 1, Max: 12,
		Help: "1 suits sparse networks. More lets a pair have double or triple ties, which are seen more often.",
	}}
	if m.grouped {
		d.Parameters = append(d.Parameters, mu)
	}
	if m.degreeCorrected {
		d.Parameters = append(d.Parameters, phi, phiOut, phiIn)
	}
	return d
}

func states(most int) []sdk.State {
	states := []sdk.State{{Name: "no tie"}, {Name: "tie", Value: 1}}
	if most > 1 {
		states[1].Name = "1 edge"
	}
	for k := 2; k <= most; k++ {
		states = append(states, sdk.State{Name: strconv.Itoa(k) + " edges", Value: float64(k)})
	}
	return states
}
