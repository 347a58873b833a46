package importer

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
	"edgewise/app/internal/prose"
)

// formerNode is a node as the files have it, with its name after the edits, or "" if it was left out.
type formerNode struct {
	name, now string
	facts     nodeFacts
}

// editor makes the edits of nodes and attributes, once every shape of table has become observations.
// A node that is left out takes only its own pairs along: its partners and its occasions stay.
type editor struct {
	*rowReader
	// into gives each node itself, the node that it was merged with, or -1.
	into []int32
	// named finds the nodes that are left.
	named map[string]int32
}

func (r *rowReader) edit() error {
	s := r.nodes
	s.plainSides()
	if at := r.layouts[0].one(Within); at >= 0 {
		s.classes = slices.Clone(s.attributes[s.attribute(r.layouts[0].columns[at].title())].Values)
	}
	if len(r.steps) == 0 {
		return nil
	}
	// 3.0 and 3 are one node before any edit. Other spellings are asked about afterwards, if they remain.
	warnings := r.report.Warnings
	if err := (nameReview{r}).doubtSpellings(); err != nil {
		return err
	}
	r.report.Warnings = warnings
	e := &editor{rowReader: r, named: make(map[string]int32, len(s.names))}
	for node, name := range s.names {
		e.into, e.named[name] = append(e.into, int32(node)), int32(node)
		s.former = append(s.former, formerNode{name: name, facts: s.facts[node]})
	}
	for i := range s.attributes {
		s.attributes[i].Values = append(s.attributes[i].Values, make([]string, len(s.names)-len(s.attributes[i].Values))...)
	}
	s.written, s.names = s.names, slices.Clone(s.names)
	for i := range r.steps {
		if err := inTurn(func() error { return e.take(i) }, r.ctx.Err); err != nil {
			return err
		}
		if later := slices.IndexFunc(r.filters[i:], func(f *filter) bool { return f != nil }); later > 0 && r.steps[i].Miss != "" {
			// What it names may stand only in the rows that a later edit leaves out.
			if ds, err := e.readUpTo(i + later); err == nil {
				r.steps[i] = ds.Edits[i]
			}
		}
		if miss := r.steps[i].Miss; miss != "" {
			r.report.warn(r.editProblem(i, miss))
		}
	}
	return e.finish()
}

// readUpTo reads the study with only its first edits.
func (p *plan) readUpTo(n int) (*dataset.Dataset, error) {
	if ds := p.partly[n]; ds != nil {
		return ds, nil
	}
	outcome, _, err := p.readWith(p.given.Edits[:n])
	p.partly[n] = outcome.Dataset
	return outcome.Dataset, err
}

func (p *plan) readWith(edits []dataset.Edit) (*Outcome, *rowReader, error) {
	in := *p.input
	in.given.Edits, in.pairSheets, in.whole = edits, nil, nil
	return in.read()
}

// wholeStudy is what the rows that were kept show with all their nodes.
type wholeStudy struct {
	found dataset.Findings
	// survey says that they were taken for one, and binary that no pair has more than one trial.
	survey, binary bool
}

// allNodes reads the study without the edits of its nodes. It returns nil if those left every node, or if that fails.
func (r *rowReader) allNodes() *wholeStudy {
	if r.whole == nil && len(r.nodes.former) > len(r.nodes.names) {
		var edits []dataset.Edit
		for i, f := range r.filters {
			if f != nil {
				edits = append(edits, r.given.Edits[i])
			}
		}
		if outcome, rows, err := r.readWith(edits); err == nil {
			data := outcome.Dataset.Data
			r.whole = &wholeStudy{rows.found, rows.revised.survey, !data.Unbounded && mostTrials(data) <= 1}
		}
	}
	return r.whole
}

func (e *editor) take(i int) (err error) {
	step, before := &e.steps[i], len(e.named)
	switch step.Kind {
	case dataset.Where, dataset.WhereNode:
		if f := e.filters[i]; f != nil {
			e.keepClasses(f)
			return nil
		}
		err = e.keepNodes(i)
	case dataset.Exclude:
		for _, node := range e.nodesNamed(step) {
			e.leaveOut(node)
		}
		return nil
	case dataset.MinSeen:
		var ds *dataset.Dataset
		if ds, err = e.readUpTo(i); err != nil {
			return err
		}
		for k, seen := range ds.TimesSeen() {
			if node, ok := e.named[ds.Nodes[k]]; ok && seen < float64(step.Least) {
				e.leaveOut(node)
			}
		}
	case dataset.Rename:
		return e.rename(i)
	default:
		return e.editAttribute(i)
	}
	step.Effect = prose.Of(before-len(e.named), "node") + " left out"
	return err
}

func (e *editor) leaveOut(node int32) {
	e.into[node] = -1
	delete(e.named, e.nodes.names[node])
}

// left returns the nodes that are left, in order.
func (e *editor) left() (nodes []int) {
	for node, into := range e.into {
		if int(into) == node {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// find returns the node of a name, which may be spelled in any way that the files were read as that node.
func (e *editor) find(name string) (int32, bool) {
	if node, ok := e.named[clean(guard(name))]; ok {
		return node, true
	}
	node, ok := e.nodes.find(name)
	return node, ok && e.into[node] == node && e.nodes.names[node] == e.nodes.written[node]
}

// nodesNamed returns the nodes that a step names, and notes the names that are none.
func (e *editor) nodesNamed(step *dataset.Step) (nodes []int32) {
	var missed []string
	for _, name := range step.Values {
		margin := e.margins[name] || slices.ContainsFunc(e.layouts, func(l *layout) bool {
			return l.isGrid() && slices.Contains(titles(l.having(Attribute, Ignore)), name)
		})
		if node, ok := e.find(name); ok && !slices.Contains(nodes, node) {
			nodes = append(nodes, node)
		} else if !ok && (step.Kind != dataset.Exclude || !margin) {
			missed = append(missed, name)
		}
	}
	if missed != nil && e.nodes.has(missed[0]) {
		step.Miss = "there is no node " + some(missed) + " after the earlier edits"
	} else if missed != nil {
		step.Miss = "there is no node " + some(missed) + offer(picked(e.nodes.names, e.left()), missed[0], true)
	}
	return nodes
}

// attributeNamed returns the attribute that a step names.
func (e *editor) attributeNamed(i int) (*dataset.Attribute, error) {
	step, all := e.steps[i], e.nodes.attributes
	var names []string
	for _, a := range all {
		names = append(names, a.Name)
	}
	if at := findName(names, step.Column); at >= 0 {
		return &all[at], nil
	}
	if column := strings.TrimRight(step.Column, "<> "); column != step.Column && step.Filters() {
		return nil, problemf(e.name, "there is no column %s; write a range as %s", quote(step.Column), quote(column+"=FROM..TO")+", where either end may be empty")
	}
	if step.Kind != dataset.Where {
		return nil, e.editProblem(i, "the nodes have no attribute "+quote(step.Column)+offer(names, step.Column, true))
	}
	return nil, e.editProblem(i, "neither the data nor the nodes have a column "+quote(step.Column)+offer(append(e.rowColumns(), names...), step.Column, true))
}

// findName returns the place of a name, in any letter case if none is exact, or -1.
func findName(names []string, name string) int {
	if i := slices.Index(names, name); i >= 0 {
		return i
	}
	return slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}

func (e *editor) keepNodes(i int) error {
	step, texts := &e.steps[i], e.nodes.names
	label := e.layouts[0].one(Label)
	switch a, err := e.attributeNamed(i); {
	case err == nil:
		step.Column, texts = a.Name, a.Values
	case step.Column == dataset.RespondedColumn: // which the rows may show, without a node list
		ds, readErr := e.readUpTo(i)
		if readErr != nil {
			return readErr
		}
		texts = slices.Repeat([]string{"1"}, len(texts))
		for k, silent := range ds.Silent() {
			if node, ok := e.named[ds.Nodes[k]]; ok && silent {
				texts[node] = "0"
			}
		}
	case step.Column == dataset.NameColumn || step.Column == e.o.NodeColumn || label >= 0 && step.Column == e.layouts[0].columns[label].name:
		step.Column = dataset.NameColumn
	default:
		return err
	}
	f := newFilter(step.Edit, "node", scale{numbers: value.NumbersOf(texts[:min(len(texts), sampleRows)]), dates: value.Dates{MonthFirst: e.o.Dates == "mdy"}})
	var dates value.Dates
	for _, text := range texts {
		if len(f.spans) > 0 && e.o.Dates == "" {
			dates.Read(text)
		}
	}
	if f.dates.MonthFirst = f.dates.MonthFirst || dates.Months; dates.Doubts > 0 && dates.Days == dates.Months && !slices.Contains(texts, step.Values[0]) {
		return unclearDate(e.name, "a date in "+quote(step.Column))
	}
	f = newFilter(step.Edit, "node", f.scale)
	for _, node := range e.left() {
		if !f.keeps(texts[node]) {
			e.leaveOut(int32(node))
		}
	}
	if step.Kind, step.Miss = dataset.WhereNode, f.miss(); f.keepsNothing() {
		return e.editProblem(i, step.Miss)
	}
	return nil
}

// keepClasses leaves out the listed nodes of the classes, each with ids of its own, whose rows a filter left out.
func (e *editor) keepClasses(f *filter) {
	if slices.ContainsFunc(e.layouts[0].filters, func(own rowFilter) bool { return own.filter == f && own.column.role == Within }) {
		for _, node := range e.left() {
			if !f.keeps(picked(e.nodes.classes, []int{node})[0]) {
				e.leaveOut(int32(node))
			}
		}
	}
}

func (e *editor) rename(i int) error {
	s, step := e.nodes, &e.steps[i]
	to := clean(guard(table.Trim(step.To)))
	var differ []string
	merged := 1
	for _, node := range e.nodesNamed(step) {
		delete(e.named, s.names[node])
		kept, exists := e.named[to]
		if !exists {
			s.names[node], e.named[to] = to, node
			continue
		}
		switch {
		case (s.facts[node]|s.facts[kept])&(firstSide|secondSide) == firstSide|secondSide:
			return e.editProblem(i, quote(s.names[node])+" and "+quote(to)+" are different kinds of node, so they cannot be merged")
		case e.classed:
			return e.editProblem(i, "the trials differ from node to node, and the plain form does not say on which occasions each was seen, so nodes can be merged only in the original data")
		}
		for _, a := range s.attributes {
			if own := a.Values[node]; dataset.Missing(a.Values[kept]) {
				a.Values[kept] = cmp.Or(own, a.Values[kept])
			} else if !dataset.Missing(own) && own != a.Values[kept] && !slices.Contains(differ, quote(a.Name)) {
				differ = append(differ, quote(a.Name))
			}
		}
		e.into[node], s.facts[kept] = kept, s.facts[kept]|s.facts[node]
		merged++
	}
	if merged > 1 {
		step.Effect, e.merges = prose.Of(merged, "node")+" merged", append(e.merges, i)
	}
	if merged > 1 && e.plain != nil && !e.plain.Unbounded && e.plain.Trials > 1 {
		step.Effect += " by adding their totals"
		e.report.warn(problemf(e.name, "the plain form has only totals, so where both of two merged nodes were seen with a third in one trial, that counts twice"))
	}
	if differ != nil {
		step.Effect += ", which differed in " + prose.List(differ, 3)
		e.report.notef("The nodes merged as %s differed in %s. Its own values were kept.", quote(to), prose.List(differ, 3))
	}
	return nil
}

func (e *editor) editAttribute(i int) error {
	step := &e.steps[i]
	a, err := e.attributeNamed(i)
	to := clean(guard(table.Trim(step.To)))
	switch {
	case step.Column == dataset.RespondedColumn || err == nil && a.Name == e.o.Responded || step.Kind == dataset.RenameAttribute && to == dataset.RespondedColumn:
		return e.editProblem(i, "the column that marks who answered decides the trials, so it can be changed only in the node list")
	case err != nil:
		return err
	case step.Kind == dataset.RenameAttribute && to != a.Name && e.nodes.hasAttribute(to):
		return e.editProblem(i, "the nodes already have an attribute "+quote(to))
	case step.Kind == dataset.RenameAttribute:
		a.Name = to
	case step.Kind == dataset.SetAttribute:
		for _, node := range e.nodesNamed(step) {
			a.Values[node] = to
		}
	default:
		f := newFilter(step.Edit, "node", scale{numbers: value.Numbers{Mark: '.'}})
		clear(f.spans)
		for _, node := range e.left() {
			if f.keeps(a.Values[node]) {
				a.Values[node] = to
				f.dropped++
			}
		}
		step.Miss, step.Effect = f.miss(), prose.Of(f.dropped, "node")+" changed"
	}
	return nil
}

// finish numbers the nodes that are left, and has the observations follow them.
func (e *editor) finish() error {
	s, order := e.nodes, e.left()
	to := slices.Repeat([]int32{-1}, len(e.into))
	for i, node := range order {
		to[node] = int32(i)
	}
	s.present, s.attended = append(s.present, make([][]int32, len(to)-len(s.present))...), append(s.attended, make([][]int32, len(to)-len(s.attended))...)
	listed := make([]bool, len(order))
	for node, kept := range e.into {
		for kept >= 0 && e.into[kept] != kept {
			kept = e.into[kept]
		}
		if kept < 0 {
			continue
		}
		s.former[node].now, listed[to[kept]] = s.names[kept], listed[to[kept]] || node < s.listed
		if int(kept) != node {
			to[node] = to[kept]
			s.present[kept], s.attended[kept] = append(s.present[kept], s.present[node]...), append(s.attended[kept], s.attended[node]...)
		}
	}
	s.pick(order)
	for node, name := range s.names {
		s.remember(name, int32(node))
	}
	s.listed = slices.Index(append(listed, false), false)
	if len(order) == len(to) {
		return nil
	}
	return e.follow(to)
}

// follow gives the observations the nodes' new numbers, and accounts for the rows that had no other pair.
func (e *editor) follow(to []int32) error {
	old, last := e.builder, int32(-1)
	e.builder = dataset.Builder{}
	old.Each(func(o dataset.Observation) {
		switch o.Source, o.Target = to[o.Source], to[o.Target]; {
		case len(e.groups.groups) > 0 && o.Occasion >= 0: // The groups are paired anew.
		case o.Source >= 0 && o.Target >= 0 && (o.Source != o.Target || e.o.SelfPairs):
			e.builder.Add(o)
		case o.Occasion >= 0 && o.Line != last:
			e.noteIdle(&o)
			if l, line := e.lineOf(o.Line); l.hasPairInRow() && (l.shape != Nominations || l.header != NoHeader) {
				count(&e.report.SetAside, edited, l, &table.Row{Line: line})
				e.report.Used, last = e.report.Used-1, o.Line
			}
		}
	})
	for i := range e.groups.groups {
		g := &e.groups.groups[i]
		for k, node := range g.members {
			g.members[k] = to[node]
		}
		slices.Sort(g.members)
		g.members = slices.DeleteFunc(slices.Compact(g.members), func(node int32) bool { return node < 0 })
	}
	return e.addGroups()
}

// mergesTies reports whether nodes were merged in data of 0 and 1, which stay so: the node has a tie if either had.
func (s *study) mergesTies() bool {
	return s.merges != nil && s.given.Repeats == "" && s.o.Repeats == Add && s.values.largest <= 1 && s.allNodes() != nil && s.whole.binary
}

// poolsMerged reports whether an error is that a pair has two numbers of trials only since nodes were merged. It then has them added.
func (s *study) poolsMerged(err error) bool {
	if c, ok := errors.AsType[*dataset.Conflict](err); !ok || c.OtherTrials == 0 || s.merges == nil || s.given.Repeats != "" || s.allNodes() == nil {
		return false
	}
	for _, i := range s.merges {
		s.steps[i].Effect += "; trials were added too"
	}
	s.o.Repeats = Pool
	s.report.warn(problemf(s.name, "merged nodes had different trials with a partner, so wherever a pair is repeated its trials were added, like its counts").try(
		Remedy{"That is right", poolRepeats.Flag, poolRepeats.Apply}, keepLargest))
	return true
}
