package importer

import (
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
)

// attend notes that a node was there for an observation, if the trials depend on it.
func (r *reading) attend(node int32, o *dataset.Observation, answered bool) {
	if r.o.Effort != EitherSeen && r.o.Effort != BothPresent && (r.o.Effort != Asked || !answered) {
		return
	}
	if r.byOccasion() {
		r.present = addSlot(r.present, node, o.Occasion)
	} else {
		r.present = addSlot(r.present, node, o.Mode)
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
func (r *reading) noteIdle(o *dataset.Observation) {
	if use := [2]int32{o.Mode, o.Occasion}; len(r.idle) == 0 || r.idle[len(r.idle)-1] != use {
		r.idle = append(r.idle, use)
	}
}

// readAttendance reads who was present when: a list of nodes and occasions, or a
// table with the nodes down one side and the occasions along the other.
func (r *reading) readAttendance() error {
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
	r.doubt(l)
	l.dropPadding()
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
	err = r.eachRow(l, new(Report), func(row *table.Row) (string, error) {
		if len(free) > 2 {
			if v, _, err := r.readTrials(l, row.Line, row.Cell(free[2].index)); v == 0 || err != nil {
				return "", err
			}
		}
		return "", r.attendOn(l, row.Line, row.Cell(who.index), row.Cell(when.index))
	})
	return err
}

func (r *reading) readAttendanceTable(l *layout, nodesAcross bool) error {
	free := l.free()
	return r.eachRow(l, new(Report), func(row *table.Row) (string, error) {
		for _, c := range free[1:] {
			if isTotal(c.name) || isTotal(row.Cell(free[0].index)) {
				continue
			}
			v, _, err := r.readTrials(l, row.Line, row.Cell(c.index))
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

func (r *reading) attendOn(l *layout, line int, who, when string) error {
	occasion, err := r.occasionOf(l, line, when, 0)
	if r.o.Layers == AsTrials {
		occasion = int32(slices.IndexFunc(r.layouts, func(m *layout) bool { return m.sheet == r.find(when) }))
	}
	if err != nil {
		return err
	}
	if occasion < 0 || who == "" {
		return problemf(l.at(line), "this row needs a node and one of the occasions").try(correctIt)
	}
	node, err := r.node(who, inData)
	r.attended = addSlot(r.attended, node, occasion)
	return err
}

// settlePresence sorts each node's occasions. Whoever was seen was present,
// whatever the attendance says.
func (r *reading) settlePresence() error {
	var unexpected []string
	agreed := false
	for node := range r.nodes.names {
		if node >= len(r.present) {
			r.present = append(r.present, nil)
		}
		seen := slices.Compact(slices.Sorted(slices.Values(r.present[node])))
		var said []int32
		if node < len(r.attended) {
			said = slices.Compact(slices.Sorted(slices.Values(r.attended[node])))
		}
		r.present[node] = slices.Compact(slices.Sorted(slices.Values(slices.Concat(seen, said))))
		if len(r.present[node]) > len(said) {
			unexpected = append(unexpected, r.nodes.names[node])
		}
		agreed = agreed || len(r.present[node]) < len(seen)+len(said)
	}
	switch {
	case r.attendanceSheet == nil || len(unexpected) == 0:
	case !agreed:
		return problemf(r.attendanceSheet.place, "nobody is listed for an occasion on which they were seen").try(
			Remedy{Text: "Spell the nodes and the occasions as the data do"})
	default:
		r.report.warn(problemf(r.attendanceSheet.place, "%s seen when not listed as present, and counted as present then: %s", counted(len(unexpected), "node"), some(unexpected)))
	}
	return nil
}
