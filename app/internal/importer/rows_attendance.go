package importer

import (
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
)

// attend notes that a node was there for an observation, if the trials depend on it.
func (r *rowReader) attend(node int32, o *dataset.Observation, answered bool) {
	if r.o.Effort != EitherSeen && r.o.Effort != BothPresent && (r.o.Effort != Asked || !answered) {
		return
	}
	if r.byOccasion() {
		r.nodes.present = addSlot(r.nodes.present, node, o.Occasion)
	} else {
		r.nodes.present = addSlot(r.nodes.present, node, o.Mode)
	}
}

func addSlot(slots [][]int32, node, slot int32) [][]int32 {
	for len(slots) <= int(node) {
		slots = append(slots, nil)
	}
	if own := slots[node]; len(own) == 0 || own[len(own)-1] != slot {
		slots[node] = append(own, slot)
	}
	return slots
}

// noteIdle notes that a mode was in use on an occasion, though it may have seen no pair.
func (r *rowReader) noteIdle(o *dataset.Observation) {
	if use := [2]int32{o.Mode, o.Occasion}; len(r.idle) == 0 || r.idle[len(r.idle)-1] != use {
		r.idle = append(r.idle, use)
	}
}

// readAttendance reads who was present when: a list of nodes and occasions, or a
// table with the nodes down one side and the occasions along the other.
func (r *rowReader) readAttendance() error {
	if r.attendanceSheet == nil {
		return nil
	}
	l, err := newLayout(r.attendanceSheet, "")
	if err == nil {
		err = l.findHeader(0)
	}
	if err != nil {
		return err
	}
	r.raise(l)
	l.dropPadding()
	r.filterAttendance(l)
	known := func(c *column) (n int) {
		for cell := range c.distinct {
			if r.nodes.has(cell) {
				n++
			}
		}
		return n
	}
	free := l.free()
	if len(free) < 2 {
		return problemf(l.place, "the attendance needs a column of nodes and a column of occasions")
	}
	isTime := func(c *column) bool {
		return c.mark == "" && (c.is(roleWords[Occasion]) || c.is(roleWords[Time])) || c.dated()
	}
	if len(free) > 3 && l.header != NoHeader || len(free) == 3 && l.header != NoHeader && free[0].unique() && !isTime(free[1]) && !free[2].known() && !free[1].known() {
		return r.readAttendanceTable(l, known(free[0]) == 0 || isTime(free[0]))
	}
	who, when := free[0], free[1]
	if isTime(who) || !isTime(when) && known(when) > known(who) {
		who, when = when, who
	}
	err = r.nodes.eachRow(l, new(Report), func(row *table.Row) (string, error) {
		if len(free) > 2 {
			if v, _, err := r.values.readTrials(l, row.Line, row.Cell(free[2].index)); v == 0 || err != nil {
				return "", err
			}
		}
		return "", r.attendOn(l, row.Line, row.Cell(who.index), row.Cell(when.index))
	})
	return err
}

func (r *rowReader) readAttendanceTable(l *layout, nodesAcross bool) error {
	free := l.free()
	return r.nodes.eachRow(l, new(Report), func(row *table.Row) (string, error) {
		for _, c := range free[1:] {
			if isTotal(c.name) || isTotal(row.Cell(free[0].index)) {
				continue
			}
			v, _, err := r.values.readTrials(l, row.Line, row.Cell(c.index))
			who, when := row.Cell(free[0].index), c.name
			if nodesAcross {
				who, when = when, who
			}
			if err == nil && v > 0 {
				err = r.attendOn(l, row.Line, who, when)
			}
			if err != nil {
				return "", inColumn(err, l, c.index)
			}
		}
		return "", nil
	})
}

func (r *rowReader) attendOn(l *layout, line int, who, when string) error {
	if !r.keepsOccasion(l, line, when) {
		return nil
	}
	occasion, err := r.occasions.occasionOf(l, line, when, 0)
	if r.o.Layers == AsTrials {
		occasion = int32(slices.IndexFunc(r.layouts, func(m *layout) bool { return m.sheet == r.findSheet(when) }))
	}
	if err != nil {
		return err
	}
	if occasion < 0 || who == "" {
		return problemf(l.at(line), "this row needs a node and one of the occasions").try(correctIt)
	}
	node, err := r.nodes.node(who, inData)
	r.nodes.attended = addSlot(r.nodes.attended, node, occasion)
	return err
}
