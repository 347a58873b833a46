package figure

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// mostPanels is how many parts one picture holds: one for each letter.
const mostPanels = 26

// Parts draws a study's parts side by side, in a layout of all their ties. It ignores the view's graph and layout.
func Parts(ctx context.Context, v View, parts *result.Parts) (*scene.Scene, error) {
	fitted := parts.Fitted()
	ids, firstSide, at := parts.Nodes()
	common := &dataset.Dataset{Nodes: ids, Sides: fitted[0].Data.Sides, Attributes: commonAttributes(fitted, at, len(ids))}
	shape := fitted[0].Data.Data.Shape
	shape.Nodes, shape.FirstSide = len(ids), firstSide
	var graphs []*Graph
	var names []string
	all, strongest, places := layout.Graph{Nodes: len(ids)}, map[[2]int32]int{}, 0
	for k, part := range fitted[:min(len(fitted), mostPanels)] {
		g := onCommonNodes(common, shape, part, at[k])
		graphs, names, places = append(graphs, g), append(names, parts.Title(part)), places+len(at[k])
		for _, e := range g.weighted().Edges {
			if i, known := strongest[[2]int32{e.A, e.B}]; known {
				all.Edges[i].Weight = max(all.Edges[i].Weight, e.Weight)
			} else {
				strongest[[2]int32{e.A, e.B}], all.Edges = len(all.Edges), append(all.Edges, e)
			}
		}
	}
	// Two columns of names need more room than a small panel has.
	const mostInColumn = 40
	var err error
	v.Style.LeastStrength = cmp.Or(v.Style.LeastStrength, fitted[0].Result.Grading.TieAbove)
	if len(graphs) > 2 && v.Style.Labels == LabelsAuto {
		v.Style.Labels = LabelsNone
	}
	intro, recurs := "The parts of the study, with each node in the same place and a speck where it was absent", places > len(ids) || len(graphs) < len(fitted)
	switch {
	case !recurs:
		intro = "The parts of the study, each with nodes of its own"
		v.Layout, err = arrangeApart(ctx, fitted, at, len(ids))
	case shape.TwoMode() && len(graphs) <= 2 && max(firstSide, len(ids)-firstSide) <= mostInColumn:
		v.Layout = layout.NewTwoMode(all, firstSide)
	default:
		v.Layout, err = layout.NewForce(ctx, all, graphs[0].Seed())
	}
	if err != nil {
		return nil, err
	}
	s := panels(v, graphs, names, intro, recurs)
	s.Caption += " Less watching leaves fewer ties sure enough to draw, so judge a difference by its interval, and not by eye."
	if s.Title = "The parts side by side"; len(graphs) < len(fitted) {
		note := fmt.Sprintf("Only the first %d of the %s are drawn.", len(graphs), prose.Of(len(fitted), "part"))
		s.Caption += " " + note
		s.Warn(note)
	}
	return s, nil
}

// arrangeApart lays out each of some parts that have no node in common by itself.
func arrangeApart(ctx context.Context, parts []*result.Part, at [][]int32, nodes int) (*layout.Layout, error) {
	all := &layout.Layout{Kind: layout.Force, Points: make([]layout.Point, nodes)}
	for k, part := range parts {
		g := NewGraph(part.Data, part.Result)
		own, err := layout.NewForce(ctx, g.weighted(), g.Seed())
		if err != nil {
			return nil, err
		}
		for node, place := range at[k] {
			all.Points[place] = own.Points[node]
		}
	}
	return all, nil
}

// commonAttributes gives each node the values of the first part that has any.
func commonAttributes(parts []*result.Part, at [][]int32, nodes int) (all []dataset.Attribute) {
	for k, part := range parts {
		for _, a := range part.Data.Attributes {
			i := slices.IndexFunc(all, func(other dataset.Attribute) bool { return other.Name == a.Name })
			if i < 0 {
				i, all = len(all), append(all, dataset.Attribute{Name: a.Name, Values: make([]string, nodes)})
			}
			for node, place := range at[k] {
				all[i].Values[place] = cmp.Or(all[i].Values[place], a.Values[node])
			}
		}
	}
	return all
}

// onCommonNodes returns a part's graph with its nodes at these places in a longer list. It has only the ties and the nodes' statistics,
// since a model's own values, such as communities, mean something else in each part.
func onCommonNodes(common *dataset.Dataset, shape sdk.Shape, part *result.Part, at []int32) *Graph {
	ds := &dataset.Dataset{Nodes: common.Nodes, Sides: common.Sides, Attributes: common.Attributes, Data: &sdk.Data{Shape: shape, Unbounded: part.Data.Data.Unbounded, Records: part.Data.Data.Records}}
	own := part.Result
	res := &result.Result{Settings: own.Settings, Network: own.Network, Grading: own.Grading, Ties: own.Ties}
	res.States, res.Ties.Source, res.Ties.Target = own.States, nil, nil
	for row, source := range own.Ties.Source {
		a, b := at[source], at[own.Ties.Target[row]]
		if !shape.Directed && a > b {
			a, b = b, a
		}
		res.Ties.Source, res.Ties.Target = append(res.Ties.Source, a), append(res.Ties.Target, b)
	}
	for _, q := range own.NodeStatistics {
		values := slices.Repeat([]float64{math.NaN()}, shape.Nodes)
		for node, place := range at {
			values[place] = q.Values[node]
		}
		res.NodeStatistics = append(res.NodeStatistics, result.PerNode(q.Parameter, values, nil))
	}
	g := NewGraph(ds, res)
	g.absent = slices.Repeat([]bool{true}, shape.Nodes)
	for _, place := range at {
		g.absent[place] = false
	}
	return g
}
