package importer

import (
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/prose"
)

// grid is a table of values, without its zeros.
type grid struct {
	*layout
	// labels are those of the rows and the columns; either may be nil.
	labels [2][]string
	size   [2]int
	cells  []cell
	// occasions holds each row's occasion, if the table has any.
	occasions []int32
	// attributes describe the rows and the columns.
	attributes [2][]dataset.Attribute
	// nodes gives the node of each row and each column, once they are matched.
	nodes [2][]int32
}

type cell struct {
	row, column        int32
	position, category int32
	count              float64
}

// readGrid reads the cells of a table of values.
func (r *rowReader) readGrid(l *layout, report *Report, read cellReader) (*grid, error) {
	g := &grid{layout: l}
	columns, label, times := l.with(Cells), l.one(Label), slices.Concat(l.with(Occasion), l.with(Time))
	if l.header != NoHeader {
		columns = slices.DeleteFunc(columns, func(at int) bool { return r.isMargin(l, l.columns[at].name) })
	}
	if len(columns) == 0 {
		return nil, problemf(l.place, "every column of the table was left out")
	}
	described := l.having(Attribute)
	for _, c := range described {
		g.attributes[0] = append(g.attributes[0], dataset.Attribute{Name: clean(c.title())})
	}
	triangle := l.shape == Matrix && l.triangular()
	upper := triangle && l.data[1].Filled() < l.data[0].Filled()
	flushLeft := upper && l.data[1].Cell(columns[0]) != ""
	if l.header != NoHeader {
		for _, at := range columns {
			if g.labels[1] = append(g.labels[1], l.columns[at].name); l.columns[at].name == "" {
				return nil, problemf(l.at(l.header), "column %d has values but no label", at+1).try(correctIt, l.assign("Leave it out", Ignore, l.columns[at]))
			}
		}
	}
	g.size[1] = len(columns)
	err := r.nodes.eachRow(l, report, func(row *table.Row) (string, error) {
		name := row.Cell(label)
		if l.margins[row.Line] != "" || isTotal(name) && !slices.Contains(g.labels[1], name) {
			r.margins[strings.Clone(name)] = true
		}
		switch {
		case l.margins[row.Line] == Attribute && !isTotal(name):
			g.attributes[1] = append(g.attributes[1], dataset.Attribute{Name: clean(name), Values: picked(row.Clone().Cells, columns)})
			return excluded, nil
		case r.isMargin(l, name) || l.margins[row.Line] != "" && !isTotal(name):
			return excluded, nil
		case isTotal(name) && !slices.Contains(g.labels[1], name) && !slices.Contains(r.o.Keep, name):
			return remarkRow, nil
		case label >= 0 && name == "" && l.shape != Sightings:
			return "", problemf(l.at(row.Line), "this row has values but no label").try(correctIt)
		case !triangle && len(row.Cells) <= columns[len(columns)-1] && (l.separator == " " || label < 0 && l.text != nil):
			return "", problemf(l.at(row.Line), "this row has %s where the table has %d", prose.Of(len(row.Cells), "cell"), columns[len(columns)-1]+1).try(correctIt, asShape(List))
		}
		if len(times) > 0 {
			occasion, err := r.occasions.occasion(l, row, times)
			if occasion < 0 || err != nil {
				return noOccasion, err
			}
			g.occasions = append(g.occasions, occasion)
		}
		if label >= 0 {
			g.labels[0] = append(g.labels[0], strings.Clone(name))
		}
		for i, c := range described {
			g.attributes[0][i].Values = append(g.attributes[0][i].Values, strings.Clone(row.Cell(c.index)))
		}
		if text := row.Cell(columns[0]); len(columns) > 2 && l.sheet != r.effortSheet && !slices.ContainsFunc(columns, func(at int) bool { return row.Cell(at) != text }) {
			at := r.values.fillsRow[text]
			at.first(l, row.Line, text)
			r.values.fillsRow[at.cell] = at
		}
		shift := 0
		if flushLeft {
			shift = columns[len(columns)-1] + 1 - row.Extent()
		}
		for triangle && l.header == NoHeader && row.Extent() > columns[len(columns)-1]+1 { // past the sample
			columns, g.size[1] = append(columns, columns[len(columns)-1]+1), g.size[1]+1
		}
		for j, at := range columns {
			text := row.Cell(at)
			if text == "0" || text == "" && (triangle || g.labels[1] != nil && g.labels[1][j] == name) {
				continue
			}
			count, category, err := read(l, row.Line, text)
			if err != nil && (g.labels[1] == nil || g.labels[1][j] != name) {
				return "", inColumn(err, l, at)
			}
			if err == nil && count != 0 && j+shift >= 0 && j+shift < len(columns) {
				g.cells = append(g.cells, cell{int32(g.size[0]), int32(j + shift), l.position(row), category, count})
			}
		}
		if g.size[0]++; len(g.cells) > MaxObservations {
			return "", problemf(l.at(row.Line), "the table holds more than the limit of %s values", prose.Count(MaxObservations))
		}
		return "", nil
	})
	if err == nil && l.shape == Matrix {
		err = r.square(g, triangle, upper)
	}
	if r.o.Transpose || l.byMember {
		r.o.Transpose = true
		g.transpose()
	}
	return g, err
}

// isMargin reports whether a row or a column is to go unread, since it may hold anything. A node
// of a square matrix, which has both, is read and then left out, so that a triangle keeps its shape.
func (r *rowReader) isMargin(l *layout, name string) bool {
	if label := l.one(Label); !r.o.excludesAtOnce(name) ||
		l.shape == Matrix && (label < 0 || l.header == NoHeader || l.triangular() || rowSpellings(l.columns[label]).names(name) && slices.Contains(l.names(), name)) {
		return false
	}
	r.margins[strings.Clone(name)] = true
	return true
}

// inColumn adds a column to the place of a problem.
func inColumn(err error, l *layout, at int) error {
	p, ok := asProblem(err)
	if !ok {
		return err
	}
	if p.Place += ", column " + strconv.Itoa(at+1); at < len(l.columns) && l.columns[at].name != "" {
		p.Place += " (" + printable(l.columns[at].name) + ")"
	}
	return p
}

func (g *grid) transpose() {
	g.labels[0], g.labels[1], g.size[0], g.size[1] = g.labels[1], g.labels[0], g.size[1], g.size[0]
	g.attributes[0], g.attributes[1] = g.attributes[1], g.attributes[0]
	for i := range g.cells {
		c := &g.cells[i]
		c.row, c.column = c.column, c.row
	}
}

// match finds the node of each row and column.
func (r *rowReader) match(g *grid) error {
	facts := [2]nodeFacts{inData | hasRow, inData}
	if g.shape == TwoMode {
		facts = [2]nodeFacts{inData | hasRow | firstSide, inData | hasRow | secondSide}
	}
	r.nameUnlabelled(g)
	if g.shape == Matrix {
		alignLabels(g, &r.o, &r.report)
	}
	for side, labels := range g.labels {
		seen := map[int32]bool{}
		for _, label := range labels {
			node, err := r.nodes.node(label, facts[side])
			if err != nil {
				return err
			}
			if seen[node] {
				return problemf(g.place, "two %s have the label %s", [2]string{"rows", "columns"}[side], quote(label)).try(correctIt, asShape(Sightings))
			}
			seen[node], g.nodes[side] = true, append(g.nodes[side], node)
		}
		for _, a := range g.attributes[side] {
			for i, node := range g.nodes[side][:min(len(a.Values), len(g.nodes[side]))] {
				r.nodes.describe(r.nodes.attribute(a.Name), node, clean(a.Values[i]))
			}
		}
	}
	return nil
}

func (r *rowReader) nameUnlabelled(g *grid) {
	if g.shape == Matrix && g.labels[0] == nil {
		names := r.nodes.numberedNodes(g.size[0])
		g.labels = [2][]string{names, names}
	}
	listed := r.nodes.names[:r.nodes.listed]
	for side, prefix := range []string{"R", "C"} {
		switch {
		case g.labels[side] != nil:
		case g.shape == TwoMode && len(listed) == g.size[0]+g.size[1] && !r.nodes.has(prefix+"1"):
			g.labels[side] = listed[side*g.size[0]:][:g.size[side]]
			r.report.notef("The data have no labels, so the nodes were named in the order of the node list, rows first.")
		default:
			for i := range g.size[side] {
				g.labels[side] = append(g.labels[side], prefix+strconv.Itoa(i+1))
			}
		}
	}
}
