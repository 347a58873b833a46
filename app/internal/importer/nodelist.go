package importer

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
)

// readNodeList numbers the nodes of the node list, and then those that network files declare.
func (r *reading) readNodeList() error {
	if s := r.nodeSheet; s != nil && s.format == "dl" && s.network.FirstSide > 0 && !r.holdsSecondSide(s) {
		r.nodeSheet = attributeTable(s)
		defer func() { r.nodeSheet = s }()
	}
	if r.nodeSheet != nil && r.nodeSheet.network != nil {
		if err := r.declare(r.nodeSheet); err != nil {
			return err
		}
	} else if r.nodeSheet != nil {
		if err := r.readRoster(); err != nil {
			return err
		}
	}
	r.nodes.listed = len(r.nodes.names)
	for i, l := range r.layouts {
		if l.network != nil && (i == 0 || l.network != r.layouts[i-1].network) {
			if err := r.declare(l.sheet); err != nil {
				return err
			}
		}
	}
	return nil
}

// holdsSecondSide reports whether the data name a column of a two-mode file.
func (r *reading) holdsSecondSide(s *sheet) bool {
	return r.o.Shape == TwoMode && slices.ContainsFunc(s.network.Nodes[s.network.FirstSide:], r.sampleIDs().has) && !s.network.Numbered
}

// attributeTable gives as a table a DL file that has a row for each node and a column for each attribute.
func attributeTable(s *sheet) *sheet {
	nodes, first := s.network.Nodes, s.network.FirstSide
	rows, at := [][]string{append([]string{"node"}, nodes[first:]...)}, map[string]int{}
	for i, name := range nodes {
		if at[guard(name)] = i; i < first {
			rows = append(rows, append([]string{guard(name)}, slices.Repeat([]string{"0"}, len(nodes)-first)...))
		}
	}
	_ = s.cells(func(row *table.Row) error { // They are held in memory, and cannot fail.
		rows[1+at[row.Cells[0]]][1+at[row.Cells[1]]-first] = row.Cells[2]
		return nil
	})
	return &sheet{name: s.name, place: s.place, cells: func(visit func(*table.Row) error) (err error) {
		for i := 0; i < len(rows) && err == nil; i++ {
			err = visit(&table.Row{Line: i + 1, Cells: rows[i]})
		}
		return err
	}}
}

// declare adds the nodes of a network file.
func (r *reading) declare(s *sheet) error {
	n := s.network
	if n.Numbered {
		n.Nodes = r.numberedNodes(len(n.Nodes))
	}
	for i, name := range n.Nodes {
		facts := inData
		switch {
		case r.isExcluded(name):
			continue
		case r.o.Shape == Sightings && n.FirstSide > 0 && (i >= n.FirstSide) == (r.layouts[0].one(Member) == 0):
			continue // a group
		case r.o.Shape == TwoMode && n.FirstSide > 0 && (i < n.FirstSide) == (r.layouts[0].one(Source) == 0):
			facts |= firstSide
		case r.o.Shape == TwoMode && n.FirstSide > 0:
			facts |= secondSide
		}
		node, err := r.node(guard(name), facts)
		if err != nil {
			return err
		}
		for _, a := range n.Attributes {
			r.describe(r.nodes.attribute(a.Name), node, a.Values[i])
		}
	}
	return nil
}

// numberedNodes names the nodes of a file that has no labels: 1, 2, 3…, or by a
// node list of the same length that has other ids.
func (r *reading) numberedNodes(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = strconv.Itoa(i + 1)
	}
	if r.nodes.listed == n && slices.ContainsFunc(names, func(name string) bool { return !r.nodes.has(name) }) {
		r.report.notef("The data have no labels, so the nodes were named in the order of the node list.")
		return r.nodes.names[:n:n]
	}
	return names
}

// sampleIDs returns the ids at the top of the data.
func (r *reading) sampleIDs() wordSet {
	known := wordSet{}
	for _, c := range r.layouts[0].columns {
		switch c.role {
		case Source, Target, Member, Label:
			for cell := range c.distinct {
				known[cell] = true
			}
			if c.person != "" {
				known[c.person] = true
			}
		case Cells:
			if c.name != "" {
				known[c.name] = true
			}
		}
	}
	return known
}

// rosterLayout lays out the node list, and finds its column of ids.
func (r *reading) rosterLayout() (*layout, *column, error) {
	known := r.sampleIDs()
	separator, header := "", r.given.NodeHeader
	if text := r.nodeSheet.text; text != nil && strings.HasPrefix(text.Head, "node\n") {
		separator, header = None, cmp.Or(header, 1)
	} else if text != nil && strings.HasPrefix(text.Head, "node,") {
		separator, header = ",", cmp.Or(header, 1)
	}
	l, err := newLayout(r.nodeSheet, separator)
	if err == nil && l.text != nil && separator == "" {
		// A single column of names is not to be cut at their spaces, hyphens or commas.
		whole, _ := newLayout(r.nodeSheet, None)
		matches := func(l *layout) (n int) {
			for _, row := range l.sample {
				if slices.ContainsFunc(row.Cells, known.has) {
					n++
				}
			}
			return n
		}
		if len(whole.sample) > 0 && (matches(whole) > matches(l) || matches(l) == 0 && l.separator == " " && len(l.sample[0].Cells) == 1) {
			l = whole
		}
	}
	if err == nil {
		l.known, l.exact = known, r.plain != nil
		err = l.findHeader(header)
	}
	if err == nil && !l.exact && (r.any(Prefix) || !slices.ContainsFunc(l.sample, func(row table.Row) bool { return slices.ContainsFunc(row.Cells, known.has) })) {
		l.joinNames()
	}
	for _, c := range l.columns {
		r.preview.NodeColumns = append(r.preview.NodeColumns, c.title())
	}
	if r.o.NodeHeader = l.header; err != nil {
		return nil, nil, err
	}
	if r.given.NodeColumn != "" {
		id, err := l.column(r.given.NodeColumn)
		return l, id, err
	}
	var id *column
	best := -1
	for _, c := range l.columns {
		score := 0
		for cell := range c.distinct {
			if known[cell] {
				score += 4
			}
		}
		switch {
		case c.whole == "node" && c.index == 0:
			score += 1 << 30
		case c.name == "" && l.header != NoHeader && c.countsRows():
			score /= 2
		case c.in(idWords) || c.in(memberWords):
			score += 2
		}
		if !c.unique() {
			score -= score / 4
		}
		if score > best && !c.empty() {
			id, best = c, score
		}
	}
	if id == nil {
		return nil, nil, problemf(l.place, "the node list has no nodes")
	}
	return l, id, nil
}

func (r *reading) readRoster() error {
	l, id, err := r.rosterLayout()
	if err != nil {
		return err
	}
	r.doubt(l)
	if r.o.NodeColumn = id.title(); id.in(memberWords) {
		r.nodes.noun = id.word
	}
	var columns []*column
	for _, c := range l.columns {
		if c != id && (c.name != "" || !c.empty() && l.header == NoHeader) {
			name := clean(c.title())
			for n := 2; r.nodes.attribute(name) < len(columns); n++ {
				name = c.title() + " " + strconv.Itoa(n)
			}
			columns = append(columns, c)
		}
	}
	responded, err := r.respondedColumn(l, id)
	if err != nil {
		return err
	}
	var within *column
	if at := r.layouts[0].one(Within); at >= 0 {
		within, _ = l.column(r.layouts[0].columns[at].name) // Without it, the list has whole ids.
	}
	var account Report
	var twice []string
	texts := make([]ids, len(columns))
	err = r.eachRow(l, &account, func(row *table.Row) (string, error) {
		name := row.Cell(id.index)
		switch {
		case name == "":
			return "no id", nil
		case r.isExcluded(name):
			return excluded, nil
		case describesMargin(name) && !l.exact && !l.known[name] && !slices.Contains(r.o.Keep, name):
			return remarkRow, nil
		case within != nil:
			name = row.Cell(within.index) + " " + name
		}
		facts := nodeFacts(0)
		if responded != nil {
			if facts, err = r.answer(l, row, responded); err != nil {
				return "", err
			}
		}
		before := len(r.nodes.names)
		node, err := r.node(name, facts)
		if err != nil {
			return "", err
		}
		if int(node) < before {
			twice = append(twice, r.nodes.names[node])
		}
		for i, c := range columns {
			text := texts[i].number(row.Cell(c.index))
			r.describe(i, node, texts[i].names[text])
		}
		return "", nil
	})
	if len(twice) > 0 {
		r.report.warn(problemf(l.place, "%s an id that is already listed, and the earlier row was kept: %s", counted(len(twice), "row")+" with", some(twice)).try(nameNodeColumn))
	}
	for _, c := range account.SetAside {
		if c.Reason != excluded {
			r.report.warn(problemf(l.place, "set aside %s, such as %s", c, quote(c.Examples[0].Text)))
		}
	}
	r.report.notef("The node list, %s, names %s.", l.place, counted(len(r.nodes.names), "node"))
	return err
}

func (r *reading) respondedColumn(l *layout, id *column) (*column, error) {
	switch r.given.Responded {
	case None:
		return nil, nil
	case "":
		for _, c := range l.columns {
			if c != id && (c.whole == "responded" || c.in(respondedWords) && c.texts == 0 && len(c.distinct) <= 4) {
				r.o.Responded = c.title()
				return c, nil
			}
		}
		return nil, nil
	}
	return l.column(r.given.Responded)
}

// answer reads whether the node list says that a node answered.
func (r *reading) answer(l *layout, row *table.Row, c *column) (nodeFacts, error) {
	cell := row.Cell(c.index)
	v, ok := value.Truth(cell)
	if !ok {
		v, ok = new(value.Numbers).Read(cell)
	}
	switch {
	case r.isNobody(cell) || value.Missing(cell):
		return 0, nil
	case !ok:
		return 0, problemf(l.at(row.Line), "%s in the column %s is neither yes nor no", quote(cell), quote(c.title())).try(
			Remedy{Text: "Write 1 or 0"}, Remedy{"Leave that column out", "--responded none", func(o *Options) { o.Responded = None }})
	case v == 0:
		return saidNo, nil
	}
	return saidYes, nil
}
