package plugins_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"edgewise/engine"
	"edgewise/plugins"
	"edgewise/sdk"
)

func client(name string) *sdk.Client {
	for _, model := range plugins.All() {
		if model.Describe().Name == name {
			return sdk.InProcess(model)
		}
	}
	panic("no model " + name)
}

// design returns data in which nothing is seen yet, with two modes and whatever
// else the data model needs. With silent, node 0 answers nothing or is not measured.
func design(shape sdk.Shape, needs sdk.Needs, trials float64, silent bool) *sdk.Data {
	d := &sdk.Data{Shape: shape, Modes: []string{"a", "b"}, Reported: needs.Reports}
	if needs.Categories {
		d.Categories = []string{"like", "dislike"}
	}
	record := func(ends ...sdk.End) int32 {
		var r sdk.Record
		for mode := range d.Modes {
			for _, end := range ends {
				if end == sdk.SourceEnd && !d.Reported && len(ends) == 2 || d.Reported {
					r = append(r, sdk.Tally{Mode: mode, Reporter: end, Trials: trials + float64(mode), ByCategory: make([]float64, len(d.Categories))})
				}
			}
		}
		d.Records = append(d.Records, r)
		return int32(len(d.Records) - 1)
	}
	d.Unlisted = [][]int32{{record(sdk.SourceEnd, sdk.TargetEnd)}}
	if silent {
		d.Class = make([]int32, shape.Nodes)
		d.Class[0] = 1
		d.Unlisted = [][]int32{{0, record(sdk.SourceEnd)}, {record(sdk.TargetEnd), record()}}
	}
	return d
}

func study(network, data string, d *sdk.Data, options sdk.Options) engine.Study {
	s := engine.Study{Network: client(network), Data: client(data), Problem: sdk.Problem{Data: d, Options: options, Groups: []string{"x", "y"}}}
	for node := range d.Nodes {
		s.Problem.Group = append(s.Problem.Group, int32(node%2))
	}
	return s
}

// simulated returns the study with data drawn from its own models.
func simulated(t testing.TB, s engine.Study, seed uint64) (engine.Study, *engine.Simulation) {
	t.Helper()
	simulation, err := engine.Simulate(t.Context(), s, seed)
	if err != nil {
		t.Fatal(err)
	}
	s.Problem.Data = simulation.Data
	return s, simulation
}

func fit(t testing.TB, s engine.Study, settings engine.Settings) *engine.Result {
	t.Helper()
	result, err := engine.Fit(t.Context(), s, settings)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// values returns a result's values by key; a node's has its number as the label.
func values(estimates []engine.Estimate) map[string]float64 {
	byKey := map[string]float64{}
	for _, e := range estimates {
		for i, value := range e.Values {
			if e.Index == sdk.PerNode {
				byKey[fmt.Sprintf("%s[%d]", e.Name, i)] = value
			} else {
				byKey[e.Key(i)] = value
			}
		}
	}
	return byKey
}

// eachPairing runs a test on every pair of models that can be combined, in every
// shape of network that they take. Each has a seed of its own.
func eachPairing(t *testing.T, nodes int, test func(t *testing.T, s engine.Study, seed uint64)) {
	shapes := map[string]sdk.Shape{
		"undirected": {Nodes: nodes}, "directed": {Nodes: nodes, Directed: true}, "two-mode": {Nodes: nodes, FirstSide: nodes / 2},
		"self-pairs": {Nodes: nodes, SelfPairs: true}, "dyads": {Nodes: nodes, Directed: true},
	}
	type choice struct {
		name    string
		options sdk.Options
	}
	networks := []choice{{"poisson", sdk.Options{"max-multiplicity": "3"}}, {"dc-block", sdk.Options{"max-multiplicity": "2"}}}
	var dataModels []sdk.Description
	for _, model := range plugins.All() {
		if d := model.Describe(); d.Kind == sdk.NetworkModel {
			networks = append(networks, choice{name: d.Name})
		} else {
			dataModels = append(dataModels, d)
		}
	}
	rngs := [2]*rand.Rand{rand.New(rand.NewPCG(1, 2)), rand.New(rand.NewPCG(1, 3))}
	for _, network := range networks {
		for _, data := range dataModels {
			for i, shape := range []string{"undirected", "directed", "two-mode", "self-pairs", "dyads"} {
				seed := rngs[i/3].Uint64()
				d := design(shapes[shape], data.Needs, 2, seed%2 == 0)
				if shape == "dyads" {
					d.UndirectedModes, d.SelfPairs = []int{1}, seed%4 < 2
				}
				s := study(network.name, data.Name, d, network.options)
				if engine.Unsuitable(d, data, &s.Network.Description)+engine.Unsuitable(d, s.Network.Description, nil) != "" ||
					data.Needs.Reports && shape == "directed" || (data.Needs.MaxStates == 2 || shape == "dyads") && network.options != nil {
					continue
				}
				t.Run(fmt.Sprint(network.name, len(network.options), "/", data.Name, "/", shape), func(t *testing.T) {
					t.Parallel()
					test(t, s, seed)
				})
			}
		}
	}
}
