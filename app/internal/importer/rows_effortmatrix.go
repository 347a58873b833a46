package importer

import (
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
)

// readEffort reads the matrix of each pair's trials.
func (r *rowReader) readEffort() error {
	if r.effortSheet == nil {
		return nil
	}
	g, err := r.effortGrid()
	if err != nil {
		return err
	}
	f, bothWays := keepAll, false
	if g.shape == Matrix {
		var odd *cell
		if f, odd = g.fold(); odd != nil && r.o.Direction == Undirected {
			return problemf(r.placeOf(odd.position), "the effort for %s and %s differs between the two halves of the matrix",
				quote(g.labels[0][odd.row]), quote(g.labels[1][odd.column])).try(correctIt, asDirected)
		}
		bothWays = odd == nil && r.o.Direction != Undirected
	}
	kept := g.kept(f)
	for i := range g.cells {
		c := &g.cells[i]
		o := dataset.Observation{Source: g.nodes[0][c.row], Target: g.nodes[1][c.column], Occasion: -1, Trials: c.count, OwnTrials: true, Line: c.position}
		if o.Source == o.Target && !r.o.SelfPairs || !kept(c) {
			continue
		}
		for o.Mode = range int32(max(1, len(r.modes.names))) {
			back := o
			if back.Source, back.Target = o.Target, o.Source; bothWays && o.Source != o.Target {
				r.builder.Add(back)
			}
			if err := r.add(o); err != nil {
				return err
			}
		}
	}
	r.report.notef("Each pair's trials come from %s.", g.place)
	return nil
}

func (r *rowReader) effortGrid() (*grid, error) {
	l, err := newLayout(r.effortSheet, "")
	if err == nil {
		err = l.findHeader(0)
	}
	if err != nil {
		return nil, err
	}
	if l.shape = Matrix; r.o.Shape == TwoMode {
		l.shape = TwoMode
	}
	l.dropPadding()
	if (guesser{l, &Options{Edits: r.o.Edits, Keep: r.o.Keep}}).gridRoles(); !l.isGrid() || l.level != nil {
		return nil, problemf(l.place, "the effort must be a matrix of numbers, in a text file or a workbook")
	}
	r.raise(l)
	r.others = append(r.others, l)
	g, err := r.readGrid(l, new(Report), r.values.readTrials)
	if err != nil {
		return nil, err
	}
	if d := r.firstGrid; d != nil && g.labels[0] == nil && g.labels[1] == nil {
		if g.size != d.size {
			return nil, problemf(l.place, "the effort has no labels and is %d × %d, but the data are %d × %d", g.size[0], g.size[1], d.size[0], d.size[1]).try(correctIt)
		}
		g.labels = d.labels
	}
	before := len(r.nodes.names)
	if err := r.match(g); err != nil {
		return nil, err
	}
	if added := r.nodes.names[before:]; len(added) > 0 {
		r.report.warn(problemf(l.place, "%s in the effort but not in the data, and added: %s", prose.Of(len(added), "node"), some(added)))
	}
	return g, nil
}
