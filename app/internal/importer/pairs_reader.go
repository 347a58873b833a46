package importer

import (
	"cmp"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
	"edgewise/app/internal/prose"
)

// pairReader reads values for the pairs of a finished dataset, to which it adds no node.
type pairReader struct {
	// rowReader is one of its own, which leaves the data's account of the rows alone.
	*rowReader
	ds       *dataset.Dataset
	findings *Report
	// known numbers the nodes by their names, and alike by how those look, with -1 where two look alike.
	known, alike map[string]int32
	// strangers are the names in a table that are not nodes, and matched says that it has a pair of nodes too.
	strangers ids
	matched   bool
	// lacking says that a matrix lacks some nodes.
	lacking bool
	// respelt says that some name was found only among those that look alike.
	respelt bool
	// former holds the nodes as the files name them, if edits have changed any.
	former []formerNode
}

func newPairReader(in *input, ds *dataset.Dataset, former []formerNode, findings *Report) *pairReader {
	p := &plan{input: in, o: Options{Keep: ds.Nodes, Edits: in.given.Edits}, margins: wordSet{}}
	r := &pairReader{
		rowReader: &rowReader{plan: p, nodes: &nodeSet{plan: p}, values: &valueReader{plan: p, fillsRow: map[string]spot{}}},
		ds:        ds, findings: findings, former: former, known: make(map[string]int32, len(ds.Nodes)),
	}
	for node, name := range ds.Nodes {
		r.known[name] = int32(node)
	}
	now := maps.Clone(r.known)
	for _, f := range former {
		if node, kept := now[f.now]; kept {
			r.known[f.name] = node
		} else {
			r.known[f.name] = leftOut
		}
	}
	return r
}

// leftOut is the number of a node that an edit has left out.
const leftOut = math.MinInt32

// find returns the node that a cell names, or a number below 0. Where both sides of a two-mode network have the name, it is that of this side.
func (r *pairReader) find(cell string, side int) int32 {
	if r.ds.Data.TwoMode() {
		if twin, ok := r.known[cell+" ("+r.ds.Sides[side]+")"]; ok {
			return twin
		}
	}
	if node, ok := r.known[cell]; ok {
		return node
	}
	if node, ok := r.known[clean(cell)]; ok {
		return node
	}
	if r.alike == nil {
		r.alike = map[string]int32{}
		for node, name := range r.ds.Nodes {
			if _, taken := r.alike[looks(name)]; taken {
				node = -1
			}
			r.alike[looks(name)] = int32(node)
		}
	}
	if node, ok := r.alike[looks(clean(cell))]; ok && node >= 0 && r.given.Spelling != Exact {
		if !r.respelt {
			r.findings.notef("In the values for pairs, names such as %s were read as the node that looks alike, %s.", quote(cell), quote(r.ds.Nodes[node]))
		}
		r.respelt = true
		return node
	}
	return -1
}

// node is find for a name that should be a node's.
func (r *pairReader) node(cell string, side int) int32 {
	node := r.find(cell, side)
	if node == -1 && cell != "" && !r.o.excludes(cell) {
		r.strangers.number(cell)
	}
	return node
}

// entry starts the entry of two nodes, if they are a pair in either order.
func (r *pairReader) entry(source, target, position int32) (e pairEntry, ok bool) {
	if e.turned = !r.ds.Data.Directed && source > target; e.turned {
		source, target = target, source
	}
	e.Source, e.Target, e.position = source, target, position
	ok = r.ds.Data.Has(int(source), int(target))
	r.matched = r.matched || ok
	return e, ok
}

// listValues starts a column for each of a list's but its ends. One without a
// heading is named after the table, and so is the 1 of each pair of a list without values.
func (r *pairReader) listValues(l *layout) (all []*pairValues, from map[*column]*pairValues) {
	columns := slices.DeleteFunc(l.having("", Target), func(c *column) bool {
		return c.index == l.one(Target) || !l.exact && (c.empty() && l.complete || l.numbersRows(c))
	})
	from = map[*column]*pairValues{}
	for _, c := range columns {
		name := l.name
		if len(columns) > 1 {
			name += " " + strconv.Itoa(c.index+1)
		}
		from[c] = r.newValues(clean(cmp.Or(c.name, name)), c.cells)
		all = append(all, from[c])
	}
	if all == nil {
		all = append(all, r.newValues(clean(l.name), nil))
		from[&column{index: -1}], all[0].blank = all[0], 1
	}
	return all, from
}

// readList reads some columns of a list, each into its values.
func (r *pairReader) readList(l *layout, from map[*column]*pairValues) error {
	columns := slices.SortedFunc(maps.Keys(from), func(a, b *column) int { return a.index - b.index })
	ends, sides := lister{source: l.one(Source), targets: l.with(Target), within: l.one(Within)}, r.sidesOf(l)
	r.others = append(r.others, l)
	err := r.nodes.eachRow(l, new(Report), func(row *table.Row) (string, error) {
		if columns = slices.DeleteFunc(columns, func(c *column) bool { return from[c].unusable != "" }); len(columns) == 0 {
			return "", io.EOF
		}
		e, ok := r.entry(r.node(ends.idIn(row, row.Cell(ends.source)), sides[0]), r.node(ends.idIn(row, row.Cell(ends.targets[0])), sides[1]), l.position(row))
		for _, c := range columns {
			if cell := row.Cell(c.index); ok && (cell != "" || !l.exact) {
				e.Value, e.text = from[c].read(l, row.Line, cell)
				from[c].add(e)
			}
		}
		return "", nil
	})
	if len(columns) == 0 {
		return nil
	}
	return err
}

// sidesOf returns the sides of a two-mode network that a list's two ends, or a matrix's rows and columns, are on.
func (r *pairReader) sidesOf(l *layout) [2]int {
	if at := max(l.one(Source), l.one(Label)); at >= 0 && r.ds.Data.TwoMode() &&
		l.columns[at].most(func(cell string) bool { return int(r.find(cell, 0)) >= r.ds.Data.FirstSide }) {
		return [2]int{1, 0}
	}
	return [2]int{0, 1}
}

// readMatrix reads a matrix as one column, named after its table. A blank cell is 0, unless the matrix writes its zeros.
func (r *pairReader) readMatrix(l *layout) ([]*pairValues, error) {
	var sample []string
	for _, c := range l.having(Cells) {
		sample = append(sample, c.cells...)
	}
	v := r.newValues(clean(l.name), sample)
	if v.blank, v.zeros = 0, r.writesZeros(l, v.numbers); v.zeros {
		v.blank = math.NaN()
	}
	r.others = append(r.others, l)
	g, err := r.readGrid(l, new(Report), func(l *layout, line int, cell string) (float64, int32, error) {
		x, text := v.read(l, line, cell)
		if text > 0 {
			x = 1 // To a grid, NaN is a missing value.
		}
		return x, text, nil
	})
	if err == nil {
		err = r.matchMatrix(g)
	}
	if err != nil {
		return nil, err
	}
	entry := func(c cell, row, column int32) (pairEntry, bool) {
		e, ok := r.entry(g.nodes[0][row], g.nodes[1][column], c.position)
		if e.Value = c.count; c.category > 0 {
			e.Value, e.text = math.NaN(), c.category
		}
		return e, ok
	}
	f, odd := keepAll, (*cell)(nil)
	if g.shape == Matrix {
		f, odd = g.fold()
	}
	if v.square = f == keepAll || f == mirror; odd != nil && !r.ds.Data.Directed {
		_, row, column := g.half()(odd)
		first, _ := entry(g.opposite(row, column), row, column)
		if second, ok := entry(*odd, odd.row, odd.column); ok {
			v.refuse(v.conflict(first, second))
		}
	}
	if v.square {
		f = keepAll
	}
	// A grid keeps no zeros, which may be all that it has.
	r.matched = r.matched || v.zeros && len(r.strangers.names) == 0
	kept := g.kept(f)
	for _, c := range g.cells {
		if e, ok := entry(c, c.row, c.column); ok && v.unusable == "" && kept(&c) {
			v.add(e)
		}
	}
	return []*pairValues{v}, nil
}

// writesZeros reports whether a matrix has a 0 off its diagonal. A diagonal of zeros puts one in every row.
func (r *pairReader) writesZeros(l *layout, numbers value.Numbers) bool {
	most, fewest, columns := 0, len(l.columns), l.with(Cells)
	for _, row := range l.data {
		zeros := 0
		for _, at := range columns {
			if x, ok := numbers.Read(row.Cell(at)); ok && x == 0 {
				zeros++
			}
		}
		most, fewest = max(most, zeros), min(fewest, zeros)
	}
	return most > 1 || most == 1 && (fewest == 0 || l.shape != Matrix)
}

// matchMatrix finds the node of each row and column. A name that is none gets a number below 0.
func (r *pairReader) matchMatrix(g *grid) error {
	if err := r.labelMatrix(g); err != nil {
		return err
	}
	if g.shape == Matrix {
		alignLabels(g, &Options{Spelling: r.given.Spelling}, new(Report))
	}
	var unread ids
	present, sides := make([]bool, len(r.ds.Nodes)), r.sidesOf(g.layout)
	for k, labels := range g.labels {
		seen := map[int32]bool{}
		for _, label := range labels {
			node := r.node(label, sides[k])
			if merged := node >= 0 && r.ds.Nodes[node] != label && len(r.o.Edits) > 0; node == leftOut || merged && (seen[node] || slices.Contains(labels, r.ds.Nodes[node])) {
				node = leftOut + unread.number(label) // Of merged nodes, one gives the values.
			} else if node < 0 {
				node = -1 - r.strangers.number(label)
			} else if present[node] = true; seen[node] {
				return problemf(g.place, "two %s have the label %s", [2]string{"rows", "columns"}[k], quote(label)).try(correctIt)
			}
			seen[node], g.nodes[k] = true, append(g.nodes[k], node)
		}
	}
	var absent []string
	for node, name := range r.ds.Nodes {
		if !present[node] {
			absent = append(absent, name)
		}
	}
	if r.lacking = len(absent) > 0 && len(absent) < len(present); r.lacking {
		r.findings.warn(problemf(g.place, "the matrix lacks %s of the data, whose pairs have 0: %s", prose.Of(len(absent), "node"), some(absent)).try(
			Remedy{Text: "Add them, with NA where a value is not known"}))
	}
	return nil
}

// labelMatrix gives a side without labels the data's nodes, by their numbers if they are numbers and otherwise in their order.
func (r *pairReader) labelMatrix(g *grid) error {
	names := [2][]string{r.ds.Nodes, r.ds.Nodes}
	if first := r.ds.Data.FirstSide; first > 0 {
		names = [2][]string{r.ds.Nodes[:first], r.ds.Nodes[first:]}
	}
	if r.former != nil {
		names = [2][]string{}
		for _, f := range r.former {
			for k, side := range []nodeFacts{firstSide, secondSide} {
				if f.facts&side != 0 || !r.ds.Data.TwoMode() {
					names[k] = append(names[k], f.name)
				}
			}
		}
	}
	for k, own := range names {
		if g.labels[k] != nil {
			continue
		}
		if g.size[k] != len(own) {
			return problemf(g.place, "the matrix lacks labels and is %d × %d, but the data are %d × %d", g.size[0], g.size[1], len(names[0]), len(names[1])).try(
				Remedy{Text: "Label its rows and columns"})
		}
		if g.labels[k] = slices.Clone(own); !slices.ContainsFunc(own, func(name string) bool { _, ok := value.Whole(name); return !ok }) {
			slices.SortFunc(g.labels[k], natural)
		}
		r.findings.warn(problemf(g.place, "the matrix lacks labels, so its nodes were taken to be, in order, %s", some(g.labels[k])).try(
			Remedy{Text: "Label its rows and columns if they are not"}))
	}
	return nil
}
