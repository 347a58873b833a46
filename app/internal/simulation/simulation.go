// Package simulation makes up a study, with names for its nodes and a known truth.
package simulation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"edgewise/app/internal/dataset"
	"edgewise/engine"
	"edgewise/sdk"
)

// The limits of a design.
const (
	MaxNodes  = 5_000_000
	MaxTrials = 100_000
)

// Design is all that decides a simulated study, besides its two models.
type Design struct {
	Name string
	sdk.Shape
	// Nouns name the nodes, or those of each side: "Bird" gives "Bird 07".
	Nouns  [2]string
	Trials int
	// Modes and Categories may be empty.
	Modes, Categories []string
	// UndirectedModes names those of the modes that see no direction.
	UndirectedModes []string
	// Groups names the groups, which share the nodes equally. They become the
	// attribute GroupColumn.
	Groups      []string
	GroupColumn string
	// Absent is the share of the nodes that do not respond.
	Absent  float64
	Options map[string]string
	Fixed   map[string]float64
	Seed    uint64
}

// Study is a simulated dataset with the truth behind it.
type Study struct {
	*engine.Simulation
	Dataset *dataset.Dataset
	// Strengths holds, under a graded model, the strength of each state on the users' scale.
	Strengths []float64
}

// Complete adds what two models need and the design does not give.
func (d *Design) Complete(network, data sdk.Description) {
	if len(d.Groups) == 0 && (network.Needs.Groups || data.Needs.Groups) {
		d.Groups = []string{"g1", "g2", "g3"}
	}
	if len(d.Modes) == 0 && slices.ContainsFunc(data.Parameters, func(p sdk.Parameter) bool { return p.Index == "mode" }) {
		d.Modes = []string{"a", "b", "c"}
	}
	if len(d.Categories) == 0 && data.Needs.Categories {
		d.Categories = []string{"positive", "negative"}
	}
	d.Directed = d.Directed || len(d.UndirectedModes) > 0
	if !d.TwoMode() && (network.Needs.TwoMode || data.Needs.TwoMode) {
		d.FirstSide = max(1, d.Nodes/3)
	}
}

func distinct(names []string) bool {
	return !slices.Contains(names, "") && len(slices.Compact(slices.Sorted(slices.Values(names)))) == len(names)
}

// Check reports what is wrong with a design, whatever the models.
func (d Design) Check() error {
	switch {
	case d.Nodes < 2 || d.Nodes > MaxNodes || d.FirstSide < 0 || d.FirstSide >= d.Nodes:
		return fmt.Errorf("a network needs from 2 to %d nodes, with at least one on each side", MaxNodes)
	case d.Directed && d.TwoMode():
		return errors.New("a two-mode network cannot be directed")
	case d.SelfPairs && d.TwoMode():
		return errors.New("no node of a two-mode network pairs with itself")
	case slices.ContainsFunc(d.UndirectedModes, func(name string) bool { return !slices.Contains(d.Modes, name) }):
		return fmt.Errorf("an undirected mode must be one of the modes, which are %q", d.Modes)
	case d.Trials < 1 || d.Trials > MaxTrials:
		return fmt.Errorf("the trials must be from 1 to %d", MaxTrials)
	case !(d.Absent >= 0 && d.Absent < 1):
		return errors.New("the share of non-respondents must be from 0 to below 1")
	case !distinct(d.Modes) || !distinct(d.Categories):
		return errors.New("every mode and every category needs a name of its own")
	case len(d.Groups) > d.Nodes:
		return errors.New("there are more groups than nodes")
	}
	return nil
}

// Run simulates the design with two models.
func Run(ctx context.Context, network, data *sdk.Client, d Design) (*Study, error) {
	if err := d.Check(); err != nil {
		return nil, err
	}
	ds := &dataset.Dataset{Name: d.Name, Nodes: d.names()}
	if d.TwoMode() {
		ds.Sides = [2]string{cmp.Or(d.Nouns[0], "first"), cmp.Or(d.Nouns[1], "second")}
	}
	problem := sdk.Problem{Groups: d.Groups, Options: d.Options, Fixed: d.Fixed}
	if len(d.Groups) > 0 {
		column := dataset.Attribute{Name: cmp.Or(d.GroupColumn, "group")}
		for node := range d.Nodes {
			g := node % len(d.Groups)
			problem.Group, column.Values = append(problem.Group, int32(g)), append(column.Values, d.Groups[g])
		}
		ds.Attributes = append(ds.Attributes, column)
	}
	plan := dataset.Design{
		Shape: d.Shape, Modes: d.Modes, Categories: d.Categories,
		Reported: data.Description.Needs.Reports, Trials: dataset.Uniform(float64(d.Trials)),
	}
	for mode, name := range d.Modes {
		if slices.Contains(d.UndirectedModes, name) {
			plan.UndirectedModes = append(plan.UndirectedModes, mode)
		}
	}
	if plan.Reported && d.Directed {
		return nil, &sdk.Refusal{Model: data.Description.Name, Reason: "reports from both ends are about an undirected network"}
	}
	if d.Absent > 0 {
		rng, column := rand.New(rand.NewPCG(d.Seed, 0)), dataset.Attribute{Name: "responded"}
		for range d.Nodes {
			silent := rng.Float64() < d.Absent
			plan.Silent, column.Values = append(plan.Silent, silent), append(column.Values, map[bool]string{true: "0", false: "1"}[silent])
		}
		ds.Attributes = append(ds.Attributes, column)
	}
	var err error
	if problem.Data, _, err = new(dataset.Builder).Build(ctx, plan); err != nil {
		return nil, err
	}
	simulation, err := engine.Simulate(ctx, engine.Study{Network: network, Data: data, Problem: problem}, d.Seed)
	if err != nil {
		return nil, err
	}
	ds.Data = simulation.Data
	study := &Study{Simulation: simulation, Dataset: ds}
	if network.Description.Graded {
		study.Strengths = engine.Strengths(simulation.States, ds.Data.Unbounded)
	}
	return study, nil
}

func (d Design) names() []string {
	names := make([]string, d.Nodes)
	for node := range names {
		side, number, count := 0, node+1, cmp.Or(d.FirstSide, d.Nodes)
		if d.TwoMode() && node >= d.FirstSide {
			side, number, count = 1, number-d.FirstSide, d.Nodes-d.FirstSide
		}
		if d.Nouns[side] == "" {
			names[node] = strconv.Itoa(node + 1)
		} else {
			names[node] = fmt.Sprintf("%s %0*d", d.Nouns[side], len(strconv.Itoa(count)), number)
		}
	}
	return names
}
