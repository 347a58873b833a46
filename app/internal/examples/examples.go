// Package examples holds the studies that come with Edgewise. All are simulated,
// when they are opened, from a design and a seed.
package examples

import (
	"context"
	"fmt"
	"strings"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/app/internal/simulation"
	"edgewise/plugins/configuration"
	"edgewise/plugins/dcblock"
	"edgewise/plugins/independent"
	"edgewise/plugins/multimodal"
	"edgewise/plugins/randomgraph"
	"edgewise/plugins/reporter"
	"edgewise/plugins/visits"
	"edgewise/sdk"
)

// Example is a simulated study, with models that suit it.
type Example struct {
	// Name is what the command line calls it.
	Name, Title, Summary string
	Settings             result.Settings

	network, data sdk.Model
	design        simulation.Design
}

func settings(network, data, groups string) result.Settings {
	s := analysis.Defaults()
	s.Network, s.Data, s.Groups = network, data, groups
	return s
}

// within gives ω one value inside the groups and another between them.
func within(groups []string, inside, between float64, fixed map[string]float64) map[string]float64 {
	fixed["omega"] = between
	for _, g := range groups {
		fixed["omega["+g+","+g+"]"] = inside
	}
	return fixed
}

// All returns the examples, the simplest first.
func All() []Example {
	roosts, years := []string{"east", "north", "south", "west"}, []string{"year 7", "year 8", "year 9"}
	return []Example{{
		Name: "sightings", Title: "Repeated sightings",
		Summary:  "Simulated: which of 80 birds fed together, on each of 8 days.",
		Settings: settings("dc-block", "independent", "roost"), network: dcblock.New(), data: independent.New(),
		design: simulation.Design{
			Name: "Simulated sightings", Shape: sdk.Shape{Nodes: 80}, Nouns: [2]string{"Bird"}, Trials: 8, Groups: roosts, GroupColumn: "roost",
			Fixed: within(roosts, 0.27, 0.01, map[string]float64{"alpha": 0.36, "beta": 0.004}), Seed: 1,
		},
	}, {
		Name: "survey", Title: "A friendship survey",
		Summary:  "Simulated: 150 pupils name their friends, some more carefully than others, and a few are absent.",
		Settings: settings("configuration", "reporter", ""), network: dcblock.New(), data: reporter.New(),
		design: simulation.Design{
			Name: "Simulated survey", Shape: sdk.Shape{Nodes: 150}, Nouns: [2]string{"Pupil"}, Trials: 1, Groups: years, GroupColumn: "year", Absent: 0.05,
			Fixed: within(years, 0.15, 0.004, map[string]float64{}), Seed: 1,
		},
	}, {
		Name: "foodweb", Title: "A food web",
		Summary:  "Simulated: who eats whom among 60 species, by five kinds of evidence.",
		Settings: settings("configuration", "multimodal", ""), network: configuration.New(), data: multimodal.New(),
		design: simulation.Design{
			Name: "Simulated food web", Shape: sdk.Shape{Nodes: 60, Directed: true}, Nouns: [2]string{"Species"}, Trials: 1,
			Modes: []string{"body size", "DNA in droppings", "gut contents", "observation", "related species"},
			Fixed: map[string]float64{
				"omega":            0.055,
				"alpha[body size]": 0.6, "beta[body size]": 0.02, "alpha[DNA in droppings]": 0.55, "beta[DNA in droppings]": 0.003,
				"alpha[gut contents]": 0.4, "beta[gut contents]": 0.001, "alpha[observation]": 0.2, "beta[observation]": 0.0005,
				"alpha[related species]": 0.45, "beta[related species]": 0.01,
			}, Seed: 1,
		},
	}, {
		Name: "cannibals", Title: "A food web with cannibals",
		Summary:  "Simulated: 40 species, some of which eat their own. Co-occurrence says that two met, but not who ate whom.",
		Settings: settings("configuration", "multimodal", ""), network: configuration.New(), data: multimodal.New(),
		design: simulation.Design{
			Name: "Simulated food web with cannibals", Shape: sdk.Shape{Nodes: 40, Directed: true, SelfPairs: true}, Nouns: [2]string{"Species"}, Trials: 2,
			Modes: []string{"co-occurrence", "DNA in droppings", "gut contents"}, UndirectedModes: []string{"co-occurrence"},
			Fixed: map[string]float64{
				"omega":                0.08,
				"alpha[co-occurrence]": 0.7, "beta[co-occurrence]": 0.05, "alpha[DNA in droppings]": 0.4, "beta[DNA in droppings]": 0.004,
				"alpha[gut contents]": 0.3, "beta[gut contents]": 0.001,
			}, Seed: 1,
		},
	}, {
		Name: "flowers", Title: "Flower visits",
		Summary:  "Simulated: how often each of 30 insects was seen on each of 14 plants.",
		Settings: settings("random-graph", "visits", ""), network: randomgraph.New(), data: visits.New(),
		design: simulation.Design{
			Name: "Simulated flower visits", Shape: sdk.Shape{Nodes: 44, FirstSide: 14}, Nouns: [2]string{"Plant", "Insect"}, Trials: 1,
			Fixed: map[string]float64{"omega": 0.2, "r": 20}, Seed: 2,
		},
	}}
}

// Find returns the example of that name.
func Find(name string) (Example, error) {
	var names []string
	for _, e := range All() {
		if e.Name == name {
			return e, nil
		}
		names = append(names, e.Name)
	}
	return Example{}, fmt.Errorf("there is no example %q; there are %s", name, strings.Join(names, ", "))
}

// Simulate makes the example, with the truth behind it.
func (e Example) Simulate(ctx context.Context) (*simulation.Study, error) {
	return simulation.Run(ctx, sdk.InProcess(e.network), sdk.InProcess(e.data), e.design)
}

// Load returns the example's data.
func (e Example) Load() (*dataset.Dataset, error) {
	study, err := e.Simulate(context.Background())
	if err != nil {
		return nil, err
	}
	return study.Dataset, nil
}
