package importer

import (
	"slices"
	"strconv"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/prose"
)

// groupSet is the groups that were sighted.
type groupSet struct {
	keys   ids
	groups []group
}

type group struct {
	// shared is what the observations of all its pairs have in common.
	shared  dataset.Observation
	members []int32
}

func (r *rowReader) newGroup(shared dataset.Observation) {
	if r.groupsAreOccasions() {
		shared.Occasion = int32(len(r.groups.groups))
	}
	r.groups.groups = append(r.groups.groups, group{shared: shared})
	r.noteIdle(&shared)
}

func (r *rowReader) join(index int, node int32) {
	g := &r.groups.groups[index]
	g.members = append(g.members, node)
	r.attend(node, &g.shared, true)
	r.report.Links++
}

// readGroupList reads a row for each member of a group, or a row for each group.
func (r *rowReader) readGroupList(l *layout) error {
	s, groups, members := r.newLister(l), l.with(Group), l.with(Member)
	wide := len(members) > 1 || l.split != ""
	if len(groups) == 0 && !wide {
		var titles []string
		for _, c := range l.columns {
			if c.role == Occasion || c.role == Time || c.role == Ignore && (c.dated() || c.is(roleWords[Time]) || c.in(placeWords)) {
				groups, titles = append(groups, c.index), append(titles, c.title())
			}
		}
		if len(groups) == 0 {
			return problemf(l.place, "no column says which group each row belongs to").try(nameGroup)
		}
		r.report.warn(problemf(l.place, "rows that agree in %s were read as one group", some(titles)).try(nameGroup))
	}
	if l.timedGroups {
		groups = append(groups, l.with(Time)...)
	}
	return r.nodes.eachRow(l, &r.report, func(row *table.Row) (string, error) {
		o := s.layer
		o.Line = l.position(row)
		if reason, err := s.context(row, &o); reason != "" || err != nil {
			return reason, err
		}
		key := ""
		for _, at := range groups {
			if l.columns[at].in(placeWords) { // North and NORTH are one site.
				key += looks(row.Cell(at)) + "\x00"
			} else {
				key += row.Cell(at) + "\x00"
			}
		}
		if len(groups) == 0 {
			key = strconv.Itoa(row.Line)
		} else if len(key) == len(groups) {
			return noGroup, nil
		}
		index := int(r.groups.keys.number(strconv.Itoa(l.layer) + " " + strconv.Itoa(int(o.Occasion)) + " " + strconv.Itoa(int(o.Mode)) + " " + key))
		if index == len(r.groups.groups) {
			r.newGroup(o)
		}
		if err := s.measure(row, &o); err != nil {
			return "", err
		}
		var names []string
		for at, cell := range row.Cells {
			switch member := slices.Contains(members, at); {
			case wide && (member || at >= len(l.columns)):
				names = append(names, r.nodes.namesIn(l, cell)...)
			case member && !r.nodes.isNobody(cell):
				names = append(names, cell)
			}
		}
		for _, name := range names {
			node, err := s.nodeIn(row, name, inData|hasRow)
			if err != nil {
				return "", err
			}
			if o.Count > 0 {
				r.join(index, node)
			}
		}
		if len(names) == 0 && slices.Contains(r.o.Missing, row.Cell(members[0])) {
			return excluded, nil
		} else if len(names) == 0 {
			return noMember, nil
		}
		return "", nil
	})
}

// addGroupTables reads tables with a row for each group and a column for each individual.
func (r *rowReader) addGroupTables(grids []*grid) error {
	for _, g := range grids {
		if g.occasions != nil && r.o.Transpose {
			return problemf(g.place, "a table whose rows have occasions cannot be transposed")
		}
		if g.labels[1] == nil {
			g.labels[1] = r.nodes.numberedNodes(g.size[1])
		}
		g.labels[0] = []string{}
		if err := r.match(g); err != nil {
			return err
		}
		first := len(r.groups.groups)
		for row := range g.size[0] {
			o := r.layerOf(g.layout)
			if g.occasions != nil && r.o.Layers != AsTrials {
				o.Occasion = g.occasions[row]
			}
			r.newGroup(o)
		}
		for _, c := range g.cells {
			if r.groups.groups[first+int(c.row)].shared.Line = c.position; c.count > 0 {
				r.join(first+int(c.row), g.nodes[1][c.column])
			}
		}
	}
	if r.o.Transpose {
		r.report.notef("Each column is a group, and each row an individual.")
	} else {
		r.report.notef("Each row is a group, and each column an individual.")
	}
	return nil
}

// pairGroups takes every two members of a group as seen together.
func (r *rowReader) pairGroups() error {
	pairs, largest, twice := 0, 0, 0
	for i := range r.groups.groups {
		g := &r.groups.groups[i]
		slices.Sort(g.members)
		listed := len(g.members)
		g.members = slices.Compact(g.members)
		twice += listed - len(g.members)
		pairs, largest = pairs+len(g.members)*(len(g.members)-1)/2, max(largest, len(g.members))
	}
	if pairs > MaxObservations {
		return problemf(r.name, "the groups, of up to %s, make more than the limit of %s pairs", prose.Of(largest, "member"), prose.Count(MaxObservations)).try(nameGroup)
	}
	if twice > 0 {
		r.report.warn(problemf(r.name, "a member stands twice in one group (%s in all), so different groups may share a label", prose.Count(twice)).try(nameGroup))
	}
	return r.addGroups()
}

func (r *rowReader) addGroups() error {
	for _, g := range r.groups.groups {
		o := g.shared
		for i, source := range g.members {
			for _, target := range g.members[i+1:] {
				o.Source, o.Target = source, target
				r.builder.Add(o)
			}
		}
	}
	return r.ctx.Err()
}
