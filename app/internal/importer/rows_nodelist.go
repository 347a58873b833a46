package importer

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
	"edgewise/app/internal/prose"
)

// readNodeList numbers the nodes of the node list, and then those that network files declare.
func (s *nodeSet) readNodeList() error {
	if file := s.nodeSheet; file != nil && file.format == "dl" && file.network.FirstSide > 0 && !s.holdsSecondSide(file) {
		s.nodeSheet = attributeTable(file)
		defer func() { s.nodeSheet = file }()
	}
	if s.nodeSheet != nil && s.nodeSheet.network != nil {
		if err := s.declare(s.nodeSheet); err != nil {
			return err
		}
	} else if s.nodeSheet != nil {
		if err := s.readNodeTable(); err != nil {
			return err
		}
	}
	s.listed = len(s.names)
	for i, l := range s.layouts {
		if l.network != nil && (i == 0 || l.network != s.layouts[i-1].network) {
			if err := s.declare(l.sheet); err != nil {
				return err
			}
		}
	}
	return nil
}

// holdsSecondSide reports whether the data name a column of a two-mode file.
func (s *nodeSet) holdsSecondSide(file *sheet) bool {
	return s.o.Shape == TwoMode && slices.ContainsFunc(file.network.Nodes[file.network.FirstSide:], s.sampleIDs().has) && !file.network.Numbered
}

// attributeTable gives as a table a DL file that has a row for each node and a column for each attribute.
func attributeTable(s *sheet) *sheet {
	nodes, first := s.network.Nodes, s.network.FirstSide
	rows, at := []table.Row{{Line: 1, Cells: append([]string{"node"}, nodes[first:]...)}}, map[string]int{}
	for i, name := range nodes {
		if at[guard(name)] = i; i < first {
			rows = append(rows, table.Row{Line: i + 2, Cells: append([]string{guard(name)}, slices.Repeat([]string{"0"}, len(nodes)-first)...)})
		}
	}
	_ = s.cells(func(row *table.Row) error { // They are held in memory, and cannot fail.
		rows[1+at[row.Cells[0]]].Cells[1+at[row.Cells[1]]-first] = row.Cells[2]
		return nil
	})
	return &sheet{name: s.name, place: s.place, cells: table.Stored(rows)}
}

// declare adds the nodes of a network file.
func (s *nodeSet) declare(file *sheet) error {
	n := file.network
	if n.Numbered {
		n.Nodes = s.numberedNodes(len(n.Nodes))
	}
	for i, name := range n.Nodes {
		facts := inData
		switch {
		case s.o.Shape == Sightings && n.FirstSide > 0 && (i >= n.FirstSide) == (s.layouts[0].one(Member) == 0):
			continue // a group
		case s.o.Shape == TwoMode && n.FirstSide > 0 && (i < n.FirstSide) == (s.layouts[0].one(Source) == 0):
			facts |= firstSide
		case s.o.Shape == TwoMode && n.FirstSide > 0:
			facts |= secondSide
		}
		node, err := s.node(guard(name), facts)
		if err != nil {
			return err
		}
		for _, a := range n.Attributes {
			s.describe(s.attribute(a.Name), node, a.Values[i])
		}
	}
	return nil
}

// numberedNodes names the nodes of a file that has no labels: 1, 2, 3…, or by a
// node list of the same length that has other ids.
func (s *nodeSet) numberedNodes(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = strconv.Itoa(i + 1)
	}
	if s.listed == n && slices.ContainsFunc(names, func(name string) bool { return !s.has(name) }) {
		s.report.notef("The data have no labels, so the nodes were named in the order of the node list.")
		return s.names[:n:n]
	}
	return names
}

// sampleIDs returns the ids at the top of the data.
func (s *nodeSet) sampleIDs() wordSet {
	known := wordSet{}
	for _, c := range s.layouts[0].columns {
		switch c.role {
		case Source, Target, Member, Label:
			for cell := range c.distinct {
				known[cell], known[withoutDecimals(cell)] = true, true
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

// nodeTableLayout lays out the node list, and finds its column of ids.
func (s *nodeSet) nodeTableLayout() (*layout, *column, error) {
	known := s.sampleIDs()
	separator, header := "", s.given.NodeHeader
	if text := s.nodeSheet.text; text != nil && strings.HasPrefix(text.Head, "node\n") {
		separator, header = None, cmp.Or(header, 1)
	} else if text != nil && strings.HasPrefix(text.Head, "node,") {
		separator, header = ",", cmp.Or(header, 1)
	}
	l, err := newLayout(s.nodeSheet, separator)
	if err == nil && l.text != nil && separator == "" {
		// A single column of names is not to be cut at their spaces, hyphens or commas.
		whole, _ := newLayout(s.nodeSheet, None)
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
		l.known, l.exact = known, s.plain != nil
		err = l.findHeader(header)
	}
	if err == nil && !l.exact && (s.any(Prefix) || !slices.ContainsFunc(l.sample, func(row table.Row) bool { return slices.ContainsFunc(row.Cells, known.has) })) {
		l.joinNames()
	}
	for _, c := range l.columns {
		s.preview.NodeColumns = append(s.preview.NodeColumns, c.title())
	}
	if s.o.NodeHeader = l.header; err != nil {
		return nil, nil, err
	}
	if s.given.NodeColumn != "" {
		id, err := l.column(s.given.NodeColumn)
		return l, id, err
	}
	var id *column
	best := -1
	for _, c := range l.columns {
		score := 0
		for cell := range c.distinct {
			if known[cell] || known[withoutDecimals(cell)] {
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

func (s *nodeSet) readNodeTable() error {
	l, id, err := s.nodeTableLayout()
	if err != nil {
		return err
	}
	s.raise(l)
	if s.o.NodeColumn = id.title(); id.in(memberWords) {
		s.noun = id.word
	}
	var columns []*column
	for _, c := range l.columns {
		if c != id && (c.name != "" || !c.empty() && l.header == NoHeader) {
			title := c.title()
			if given := s.given.AttributeNames; len(columns) < len(given) {
				title = cmp.Or(clean(given[len(columns)]), title)
			}
			name := clean(title)
			for n := 2; s.attribute(name) < len(columns); n++ {
				name = title + " " + strconv.Itoa(n)
			}
			columns = append(columns, c)
		}
	}
	if given := s.given.AttributeNames; len(given) > len(columns) {
		s.report.warn(problemf(l.place, "the node list has %s besides its ids, so these names were not used: %s", prose.Of(len(columns), "column"), some(given[len(columns):])))
	}
	responded, err := s.respondedColumn(l, id)
	if err != nil {
		return err
	}
	var within *column
	if at := s.layouts[0].one(Within); at >= 0 {
		within, _ = l.column(s.layouts[0].columns[at].name) // Without it, the list has whole ids.
	}
	var account Report
	var twice []string
	texts := make([]ids, len(columns))
	err = s.eachRow(l, &account, func(row *table.Row) (string, error) {
		name := row.Cell(id.index)
		switch {
		case name == "":
			return "no id", nil
		case describesMargin(name) && s.o.excludesAtOnce(name):
			s.margins[name] = true
			return excluded, nil
		case describesMargin(name) && !l.exact && !l.known[name] && !slices.Contains(s.o.Keep, name):
			return remarkRow, nil
		case within != nil:
			name = row.Cell(within.index) + " " + name
		}
		facts := nodeFacts(0)
		if responded != nil {
			if facts, err = s.answer(l, row, responded); err != nil {
				return "", err
			}
		}
		before := len(s.names)
		node, err := s.node(name, facts)
		if err != nil {
			return "", err
		}
		if int(node) < before {
			twice = append(twice, s.names[node])
		}
		for i, c := range columns {
			text := texts[i].number(row.Cell(c.index))
			s.describe(i, node, texts[i].names[text])
		}
		return "", nil
	})
	if len(twice) > 0 {
		s.report.warn(problemf(l.place, "%s an id that is already listed, and the earlier row was kept: %s", prose.Of(len(twice), "row")+" with", some(twice)).try(nameNodeColumn))
	}
	for _, c := range account.SetAside {
		if c.Reason != excluded {
			s.report.warn(problemf(l.place, "set aside %s, such as %s", c, quote(c.Examples[0].Text)))
		}
	}
	s.report.notef("The node list, %s, names %s.", l.place, prose.Of(len(s.names), "node"))
	return err
}

func (s *nodeSet) respondedColumn(l *layout, id *column) (*column, error) {
	switch s.given.Responded {
	case None:
		return nil, nil
	case "":
		for _, c := range l.columns {
			if c != id && (c.whole == "responded" || c.in(respondedWords) && c.texts == 0 && len(c.distinct) <= 4) {
				s.o.Responded = c.title()
				return c, nil
			}
		}
		return nil, nil
	}
	return l.column(s.given.Responded)
}

// answer reads whether the node list says that a node answered.
func (s *nodeSet) answer(l *layout, row *table.Row, c *column) (nodeFacts, error) {
	cell := row.Cell(c.index)
	v, ok := value.Truth(cell)
	if !ok {
		v, ok = new(value.Numbers).Read(cell)
	}
	switch {
	case s.isNobody(cell) || value.Missing(cell):
		return 0, nil
	case !ok:
		return 0, problemf(l.at(row.Line), "%s in the column %s is neither yes nor no", quote(cell), quote(c.title())).try(
			Remedy{Text: "Write 1 or 0"}, Remedy{"Leave that column out", "--responded none", func(o *Options) { o.Responded = None }})
	case v == 0:
		return saidNo, nil
	}
	return saidYes, nil
}
