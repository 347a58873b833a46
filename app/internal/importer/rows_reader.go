package importer

import (
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
	"edgewise/app/internal/prose"
)

// rowReader turns the rows of all the tables into observations.
type rowReader struct {
	*plan
	// found is what joining the observations showed.
	found     dataset.Findings
	nodes     *nodeSet
	values    *valueReader
	occasions *occasionSet
	modes     ids
	groups    groupSet
	builder   dataset.Builder
	firstGrid *grid
	// idle holds the mode and the occasion of each row that names no pair.
	idle [][2]int32
	// fixedModes and fixedCategories count those whose order is given.
	fixedModes, fixedCategories int
	// namedNobody says that some row has a source and no target.
	namedNobody bool
}

// readRows reads the node list, the data, and the tables that go with them.
func readRows(p *plan) (*rowReader, error) {
	r := &rowReader{plan: p, nodes: newNodeSet(p), occasions: newOccasionSet(p), values: &valueReader{plan: p, fillsRow: map[string]spot{}, numbers: value.Numbers{Mark: p.decimalMark()}}}
	return r, inTurn(r.nodes.readNodeList, r.planFilters, r.readSheets, r.checkFilters, r.readAttendance, r.readEffort,
		r.values.settle, r.occasions.settleDates, r.settleOccasions, r.pairGroups, r.settleNames)
}

// fixNames numbers the modes and the categories that the plain form or the sheets put in order.
func (r *rowReader) fixNames() {
	categories := &r.values.categories
	if r.plain != nil {
		for _, mode := range r.plain.Modes {
			if r.layouts[0].allows(Mode, mode) {
				r.modes.number(guard(mode))
			}
		}
		for _, category := range r.plain.Categories {
			categories.number(guard(category))
		}
	}
	for _, l := range r.layouts {
		if r.o.Layers == AsCategories && len(r.o.Negative) == 0 {
			categories.number(l.name)
		} else if r.o.Layers == AsModes && !r.any(Mode) && !r.any(Reporter) {
			r.modes.number(l.name)
		}
	}
	r.fixedModes, r.fixedCategories = len(r.modes.names), len(categories.names)
	if r.o.Values == Signs || len(r.o.Negative) > 0 {
		categories.number(negative)
		categories.number(positive)
	}
}

func (r *rowReader) readSheets() error {
	r.fixNames()
	var grids []*grid
	for _, l := range r.layouts {
		var err error
		switch {
		case l.shape == Sightings && !l.isGrid():
			err = r.readGroupList(l)
		case l.isGrid():
			var g *grid
			g, err = r.readGrid(l, &r.report, r.values.readValue)
			grids = append(grids, g)
		default:
			err = r.readList(l)
		}
		if err != nil {
			return err
		}
	}
	r.values.doubtCodes()
	return r.addGrids(grids)
}

// add records an observation of two different nodes.
func (r *rowReader) add(o dataset.Observation) error {
	if r.builder.Len() >= MaxObservations {
		return problemf(r.placeOf(o.Line), "the data hold more than the limit of %s observations", prose.Count(MaxObservations))
	}
	r.builder.Add(o)
	return nil
}

// layerOf returns what a sheet's place among the others says of its observations.
func (r *rowReader) layerOf(l *layout) dataset.Observation {
	o := dataset.Observation{Count: 1}
	switch r.o.Layers {
	case AsTrials:
		o.Occasion = int32(l.layer)
	case AsModes:
		if r.modes.has(l.name) {
			o.Mode = r.modes.number(l.name)
		}
	case AsCategories:
		if len(r.o.Negative) == 0 {
			o.Category = r.values.categories.number(l.name)
		}
	}
	if slices.ContainsFunc(r.o.Negative, func(n string) bool { return r.findSheet(n) == l.sheet }) {
		o.Category = r.values.categories.number(negative)
	} else if len(r.o.Negative) > 0 {
		o.Category = r.values.categories.number(positive)
	}
	return o
}

// settleOccasions counts the occasions, once all rows are read.
func (r *rowReader) settleOccasions() error {
	s := r.occasions
	switch {
	case r.o.Layers == AsTrials:
		s.count = len(r.layouts)
	case r.groupsAreOccasions():
		s.count = len(r.groups.groups)
	case s.window == 0:
		s.count = len(s.labels.names)
	case len(s.steps) > 0:
		to, err := s.cutWindows()
		if err == nil && s.step != s.window {
			r.renumber(dataset.Renumbering{Occasions: to})
		}
		return err
	}
	return nil
}

// renumber changes the numbers of modes or occasions wherever they are kept.
func (r *rowReader) renumber(n dataset.Renumbering) {
	r.builder.Renumber(n)
	change := func(v *int32, to []int32) {
		if len(to) > 0 {
			*v = to[*v]
		}
	}
	for i := range r.idle {
		change(&r.idle[i][0], n.Modes)
		change(&r.idle[i][1], n.Occasions)
	}
	for i := range r.groups.groups {
		change(&r.groups.groups[i].shared.Occasion, n.Occasions)
		change(&r.groups.groups[i].shared.Mode, n.Modes)
	}
	slots := n.Occasions
	if !r.byOccasion() {
		slots = n.Modes
	}
	for _, own := range slices.Concat(r.nodes.present, r.nodes.attended) {
		for i := range own {
			change(&own[i], slots)
		}
	}
}

// settleNames puts the modes and the categories in order, whatever the order of the rows.
func (r *rowReader) settleNames() error {
	r.renumber(dataset.Renumbering{Modes: r.modes.sort(r.fixedModes), Categories: r.values.categories.sort(r.fixedCategories)})
	for _, set := range []struct {
		kind  string
		names []string
	}{{"modes", r.modes.names}, {"categories", r.values.categories.names}} {
		seen := map[string]string{}
		for _, name := range set.names {
			if other, ok := seen[looks(name)]; ok {
				r.report.warn(problemf(r.name, "the %s %s and %s differ only by case or spacing, and were kept apart", set.kind, quote(other), quote(name)))
			}
			seen[looks(name)] = name
		}
	}
	if len(r.modes.names) > MaxModes || len(r.values.categories.names) > MaxCategories {
		return problemf(r.name, "there are more than the limit of %s modes or %d categories", prose.Count(MaxModes), MaxCategories).try(nameSheet)
	}
	return r.readModeNames()
}

// modeName returns the name beside a code in a table of modes, or "".
func (l *layout) modeName(code string) (name string) {
	for _, row := range l.sample {
		if row.Cells[0] == code && row.Cell(1) != "" {
			if name = clean(row.Cells[1]); l.separator == " " {
				name = table.Trim(strings.Join(row.Cells[1:], " "))
			}
		}
	}
	return name
}

// readModeNames replaces each mode's code with its name.
func (r *rowReader) readModeNames() error {
	if r.modeSheet == nil {
		return nil
	}
	l, err := newLayout(r.modeSheet, "")
	if err != nil {
		return err
	}
	names, renamed := slices.Clone(r.modes.names), 0
	for i, code := range r.modes.names {
		if name := l.modeName(code); name != "" {
			names[i], renamed = name, renamed+1
		}
	}
	if renamed == 0 || len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names) {
		return problemf(l.place, "it must give each of the modes (%s) a name of its own, with the code first", some(r.modes.names)).try(correctIt)
	}
	r.modes.names = names
	return nil
}
