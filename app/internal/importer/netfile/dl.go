package netfile

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
)

// dl reads the data of a UCINET DL file.
type dl struct {
	Network
	dlHeader
	ctx  context.Context
	rest string
	line int
	// fields are what is left of the current line.
	fields []string
	// index finds a row or a column by its label, whatever the case, as UCINET does.
	index [2]map[string]int32
}

func parseDL(ctx context.Context, text string) (*Network, error) {
	at := dlData.FindStringIndex(text)
	if at == nil {
		return nil, table.Errorf(0, `the line "data:" is missing`)
	}
	header, err := parseDLHeader(text[:at[0]])
	if err != nil {
		return nil, err
	}
	d := &dl{dlHeader: header, ctx: ctx, rest: text[at[1]:], line: strings.Count(text[:at[1]], "\n")}
	for side := range d.index {
		d.index[side] = map[string]int32{}
	}
	if d.twoMode {
		d.FirstSide = d.size[0]
	} else if len(d.labels[0]) == 0 {
		d.labels[0] = slices.Clone(d.labels[1])
	}
	for side, index := range d.index {
		for i, label := range d.labels[side] {
			index[strings.ToLower(label)] = int32(i)
		}
	}
	for i := range d.matrices {
		level := &Level{Name: strconv.Itoa(i + 1), valued: true, Directed: !strings.HasSuffix(d.format, "half")}
		if d.Levels = append(d.Levels, level); len(d.labels[2]) > 0 {
			level.Name = d.labels[2][i]
		}
		if strings.Contains(d.format, "list") {
			err = d.list(level)
		} else {
			err = d.matrix(level)
		}
		if err != nil {
			return nil, err
		}
	}
	if field, ok := d.field(); ok {
		return nil, table.Errorf(d.line, "%.60q lies past the end of the data; check the sizes in the header", field)
	}
	labels := make([]string, d.size[0]+d.size[1]*min(d.FirstSide, 1))
	if copy(labels, d.labels[0]); d.twoMode {
		copy(labels[d.FirstSide:], d.labels[1])
	}
	d.label(labels)
	return &d.Network, ctx.Err()
}

// nextLine moves to the next line that is not empty.
func (d *dl) nextLine() bool {
	for d.fields = nil; d.rest != "" && len(d.fields) == 0 && (d.line%4096 != 0 || d.ctx.Err() == nil); d.line++ {
		var line string
		line, d.rest, _ = strings.Cut(d.rest, "\n")
		d.fields = dlFields(strings.TrimSuffix(line, "\x1a"))
	}
	return len(d.fields) > 0
}

// field returns the next value of a matrix, whose rows may be wrapped.
func (d *dl) field() (string, bool) {
	for len(d.fields) == 0 || d.fields[0] == "!" {
		if !d.nextLine() {
			return "", false
		}
	}
	field := d.fields[0]
	d.fields = d.fields[1:]
	return field, true
}

// node returns the row (side 0) or the column (side 1) that a label or a number names.
func (d *dl) node(side int, field string) (int32, error) {
	if !d.embedded[side] {
		n, ok := value.Whole(field)
		if !ok || n < 1 || int(n) > d.size[side] {
			return 0, table.Errorf(d.line, `%.60q is not the number of a node, from 1 to %d; names need "labels embedded" in the header`, field, d.size[side])
		}
		return int32(n - 1), nil
	}
	if !d.twoMode {
		side = 0
	}
	i, ok := d.index[side][strings.ToLower(field)]
	if !ok {
		if i = int32(len(d.labels[side])); int(i) >= d.size[side] {
			return 0, table.Errorf(d.line, "%.60q is one node more than the %d in the header; check its spelling", field, d.size[side])
		}
		d.index[side][strings.ToLower(field)], d.labels[side] = i, append(d.labels[side], field)
	}
	return i, nil
}

func (d *dl) add(level *Level, row, column int32, weight string) {
	level.links = append(level.links, link{source: row, target: int32(d.FirstSide) + column, line: int32(d.line), mutual: !level.Directed, value: weight})
}

func (d *dl) matrix(level *Level) error {
	short := func() error {
		return table.Errorf(d.line, "the data end before the matrix of %d × %d is full; check the sizes in the header", d.size[0], d.size[1])
	}
	// place reads the label of a row or a column, if the matrix has them.
	place := func(side, i int) (int32, error) {
		if !d.embedded[side] {
			return int32(i), nil
		}
		label, ok := d.field()
		if !ok {
			return 0, short()
		}
		return d.node(side, label)
	}
	columns, err := d.columnOrder(place)
	if err != nil {
		return err
	}
	for i := range d.size[0] {
		row, err := place(0, i)
		if err != nil {
			return err
		}
		from, to := 0, len(columns)
		switch d.format {
		case "upperhalf":
			from = i
		case "lowerhalf":
			to = min(i+1, to)
		}
		for j := from; j < to; j++ {
			if i == j && !d.diagonal && !d.twoMode {
				continue
			}
			field, ok := d.field()
			if !ok {
				return short()
			}
			if !isZero(field) {
				d.add(level, row, columns[j], field)
			}
		}
	}
	return nil
}

// columnOrder returns the node of each column.
func (d *dl) columnOrder(place func(side, i int) (int32, error)) (columns []int32, err error) {
	columns = make([]int32, d.size[1])
	for j := range columns {
		if columns[j], err = place(1, j); err != nil {
			return nil, err
		}
		if !d.twoMode && !d.embedded[1] && j < len(d.labels[1]) && d.labels[1][j] != d.labels[0][j] {
			// The header lists the columns in an order of their own.
			if i, ok := d.index[0][strings.ToLower(d.labels[1][j])]; ok {
				columns[j] = i
			}
		}
	}
	return columns, nil
}

// list reads an edge list or a node list, up to the "!" that ends a level.
func (d *dl) list(level *Level) error {
	defer func() { d.fields = nil }()
	for n := 0; d.nextLine() && d.fields[0] != "!"; n++ {
		row, err := d.node(0, d.fields[0])
		targets, weight := d.fields[1:], "1"
		switch {
		case d.format == "nodelist1b":
			if row, err = int32(n), nil; n >= d.size[0] || d.fields[0] != strconv.Itoa(len(targets)) {
				err = table.Errorf(d.line, "each node needs one row, which starts with the number of its links")
			}
		case strings.HasPrefix(d.format, "edge") && len(targets) > 2:
			err = table.Errorf(d.line, "a row of an edge list has two nodes and at most one value")
		case strings.HasPrefix(d.format, "edge") && len(targets) == 2:
			targets, weight = targets[:1], targets[1]
		}
		if err != nil {
			return err
		}
		for _, field := range targets {
			column, err := d.node(1, field)
			if err != nil {
				return err
			}
			d.add(level, row, column, weight)
		}
	}
	return nil
}
