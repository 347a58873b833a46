package importer

import (
	"cmp"
	"slices"
)

// addGrids turns tables of values into observations.
func (r *rowReader) addGrids(grids []*grid) error {
	if len(grids) > 0 && r.o.Shape == Sightings {
		return r.addGroupTables(grids)
	}
	for _, g := range grids {
		if err := r.match(g); err != nil {
			return err
		}
	}
	folds := make([]fold, len(grids))
	for i, g := range grids {
		if g.shape == Matrix && r.o.Layers == AsModes && slices.Contains(r.o.UndirectedModes, g.name) {
			folds[i], _ = g.fold()
		}
		if g.shape != Matrix || r.o.Direction == Directed || r.o.Direction == Reports {
			continue
		}
		var odd *cell
		if folds[i], odd = g.fold(); odd != nil && r.o.Direction == "" {
			a, b := quote(g.labels[0][odd.row]), quote(g.labels[1][odd.column])
			first, second := asDirected, asReports
			if len(grids) == 1 && r.o.Trials == nil && r.values.largest <= 1 && g.returned() >= leastReturned {
				first, second = second, first
			}
			return problemf(r.placeOf(odd.position), "the matrix is neither symmetric nor one triangle: row %s, column %s differs from row %s, column %s", a, b, b, a).try(
				first, second, Remedy{"Keep the larger of each two cells", "--undirected --repeats largest", func(o *Options) {
					o.Direction, o.Repeats = Undirected, Largest
				}}, asUndirected)
		}
		r.report.notef("%s", map[fold]string{
			keepAll: "The two halves of the matrix were joined.", mirror: "The matrix is symmetric, so each pair was read once.",
			keepUpper: "Only the upper triangle is filled.", keepLower: "Only the lower triangle is filled.",
		}[folds[i]])
	}
	if len(grids) == 0 {
		return nil
	}
	r.firstGrid, r.o.Direction = grids[0], cmp.Or(r.o.Direction, Undirected)
	r.planGridEffort(grids)
	for i, g := range grids {
		if err := r.addGrid(g, folds[i]); err != nil {
			return err
		}
	}
	return nil
}

// planGridEffort takes a node that some tables lack as not measured in those.
func (r *rowReader) planGridEffort(grids []*grid) {
	if r.given.Effort != "" || r.o.Trials != nil && r.o.Layers != AsModes || r.o.Layers != AsTrials && r.o.Layers != AsModes || r.ownTrials() {
		return
	}
	members := func(g *grid) []int32 {
		return slices.Compact(slices.Sorted(slices.Values(slices.Concat(g.nodes[0], g.nodes[1]))))
	}
	first := members(grids[0])
	if slices.ContainsFunc(grids[1:], func(g *grid) bool { return !slices.Equal(members(g), first) }) {
		r.o.Effort = BothPresent
		r.report.warn(problemf(r.name, "the tables do not all have the same nodes, so a pair counts as measured only in those that have both").try(
			withEffort("Count it as not seen in the others", AllOccasions)))
	} else if r.o.Direction != Undirected && r.o.Layers == AsTrials && r.o.Trials == nil {
		r.o.Effort = Asked
	}
}

func (r *rowReader) addGrid(g *grid, f fold) error {
	layer, kept := r.layerOf(g.layout), g.kept(f)
	for i, node := range slices.Concat(g.nodes[0], g.nodes[1]) {
		r.attend(node, &layer, i < len(g.nodes[0]))
	}
	r.noteIdle(&layer)
	for i := range g.cells {
		c, o := &g.cells[i], layer
		o.Source, o.Target, o.Count, o.Line = g.nodes[0][c.row], g.nodes[1][c.column], c.count, c.position
		if r.o.Values == Signs || r.o.Values == Categories {
			o.Category = c.category
		}
		if c.count > 0 {
			if r.report.Links++; o.Source == o.Target {
				r.report.SelfPairs++
			}
		}
		if o.Source == o.Target && !r.o.SelfPairs || !kept(c) {
			continue
		}
		if err := r.add(o); err != nil {
			return err
		}
	}
	return nil
}
