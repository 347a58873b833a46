package editview

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/ui/grid"
	"edgewise/app/internal/ui/kit"
)

// filterDialog asks which rows, or which nodes, to keep.
type filterDialog struct {
	Editor
	noun   string
	draft  dataset.Edit
	column importer.Column
	// byRange takes the two ends in place of the ticks.
	byRange bool

	list          *checklist
	verb, how     *kit.Select[bool]
	from, to      *kit.Entry
	ends, outcome *kit.Text
	body, span    *fyne.Container
	ok            *kit.Button
}

func (e Editor) filter(ofNodes bool) {
	const title = "Keep or leave out "
	f := &filterDialog{Editor: e, noun: "row", draft: dataset.Edit{Kind: dataset.Where}}
	if ofNodes {
		f.noun, f.draft.Kind = "node", dataset.WhereNode
	} else if p := e.Work.Project(); !p.HasRows() && len(p.Data.Data.Modes) < 2 {
		why := "An example has only the total for each pair, and no rows."
		if p.Import != nil {
			why = "This project holds only the total for each pair, and not the rows of its file. Choose “Read a Newer Version of the File”, and open the file once more."
		}
		kit.Tell(e.Canvas, title+"rows", why+" Nodes can be edited as they are.")
		return
	}
	e.Work.ListColumns(e.Work.Edits(), func(columns []importer.Column) {
		columns = slices.DeleteFunc(columns, func(c importer.Column) bool {
			return c.OfNodes != ofNodes || !ofNodes && !e.Work.Project().HasRows() && c.Name != string(importer.Mode)
		})
		if ofNodes {
			columns = slices.Insert(columns, 0, e.names())
		}
		if len(columns) == 0 {
			kit.Tell(e.Canvas, title+"rows", "Each row of this table is a node. Choose “Keep or Leave Out Nodes”.")
			return
		}
		f.open(title+f.noun+"s", columns)
	})
}

// names returns the nodes' names as a column, with how often each was seen.
func (e Editor) names() importer.Column {
	ds, c := e.Work.Data(), importer.Column{Name: dataset.NameColumn, OfNodes: true}
	seen, keys, order := ds.TimesSeen(), make([][]prose.Key, len(ds.Nodes)), make([]int, len(ds.Nodes))
	for node, name := range ds.Nodes {
		keys[node], order[node] = prose.Keys(name), node
	}
	slices.SortFunc(order, func(a, b int) int { return slices.CompareFunc(keys[a], keys[b], prose.Key.Compare) })
	for _, node := range order {
		c.Values, c.Counts = append(c.Values, ds.Nodes[node]), append(c.Counts, int(seen[node]))
	}
	return c
}

func (f *filterDialog) byName() bool { return f.column.OfNodes && f.column.Name == dataset.NameColumn }

func (f *filterDialog) open(title string, columns []importer.Column) {
	var choices []kit.Choice[int]
	for i, c := range columns {
		choices = append(choices, kit.Choice[int]{Value: i, Label: c.Name})
	}
	// The likeliest choice is the time, or else the column with the fewest values.
	first := slices.IndexFunc(columns, func(c importer.Column) bool { return c.Time })
	for i, c := range columns {
		if n := len(c.Values); n > 1 && (first < 0 || !columns[first].Time && n < len(columns[first].Values)) {
			first = i
		}
	}
	if first = max(first, 0); columns[0].OfNodes {
		choices[0].Label = "name"
	}
	f.list, f.ends, f.outcome = newChecklist(f.check), kit.Note(""), kit.Note("").Limit(2)
	f.verb = kit.NewSelect(func(not bool) { f.draft.Not = not; f.check() })
	f.how = kit.NewSelect(func(byRange bool) { f.byRange = byRange; f.check() })
	f.from, f.to = kit.NewEntry("", "", func(string) { f.check() }), kit.NewEntry("", "", func(string) { f.check() })
	f.span = kit.Column(8, container.NewGridWithColumns(2, kit.Field("From", f.from), kit.Field("Up to and including", f.to)), f.ends)
	which := kit.NewSelect(func(i int) { f.choose(columns[i]) }).Offer(first, choices...)
	sentence := kit.Row(container.NewHBox(kit.Wide(112, f.verb), kit.Label(" the "+f.noun+"s whose ")), which, kit.Wide(124, f.how))
	f.body = container.NewBorder(kit.Inset(0, 4, sentence), kit.Inset(0, 2, f.outcome), nil, nil, container.NewStack(f.list.content, f.span))
	d := kit.NewDialog(f.Canvas, title, fyne.NewSize(620, 500), f.body)
	d.AddButton("Cancel", nil)
	f.ok = d.AddButton("Apply", func() {
		if f.byName() && f.draft.Not {
			f.Work.AddEdits(nil, dataset.Edit{Kind: dataset.Exclude, Values: f.draft.Values})
		} else {
			f.Work.SetFilter(f.draft)
		}
	}).Primary()
	f.from.OnSubmitted, f.to.OnSubmitted = func(string) { kit.Focus(f.to) }, func(string) { f.ok.Tapped(nil) }
	f.choose(columns[first])
	d.Open(which)
}

// choose shows a column. If an edit already keeps some of its values, it shows them all, since the new edit will replace that.
func (f *filterDialog) choose(c importer.Column) {
	f.draft.Column = c.Name
	f.show(c, nil)
	if others, old := f.Work.WithoutFilter(f.draft); old != nil && !f.byName() {
		f.Work.ListColumns(others, func(columns []importer.Column) {
			if at := slices.IndexFunc(columns, func(own importer.Column) bool { return own.Name == c.Name && own.OfNodes == c.OfNodes }); at >= 0 && f.draft.Column == c.Name {
				f.show(columns[at], old)
			}
		})
	}
}

func (f *filterDialog) show(c importer.Column, old *dataset.Edit) {
	const fewValues = 12
	f.column, f.byRange = c, c.Values == nil || c.Least != "" && len(c.Values) > fewValues
	ticked, from, to := make([]bool, len(c.Values)), "", ""
	if old != nil {
		f.draft.Not = old.Not
		if from, to, _, f.byRange = dataset.CutRange(old.Values[0]); !f.byRange {
			from, to, f.byRange = "", "", c.Values == nil
		}
		for i, v := range c.Values {
			ticked[i] = slices.Contains(old.Values, v)
		}
	}
	var ways []kit.Choice[bool]
	if c.Values != nil {
		ways = append(ways, kit.Choice[bool]{Value: false, Label: "is one of"})
	}
	if c.Least != "" {
		ways = append(ways, kit.Choice[bool]{Value: true, Label: "is between"})
		f.ends.SetText("It runs from " + c.Least + " to " + c.Most + ". Leave a field empty for no limit. " + c.Hint())
	} else if c.Values == nil {
		ways = append(ways, kit.Choice[bool]{Value: true, Label: "is"})
		f.ends.SetText("It has too many values to list. Type one of them in the first field.")
	}
	f.how.Offer(f.byRange, ways...)
	f.verb.Offer(f.draft.Not, kit.Choice[bool]{Value: false, Label: "Keep"}, kit.Choice[bool]{Value: true, Label: "Leave out"})
	f.from.SetPlaceHolder(c.Least)
	f.to.SetPlaceHolder(c.Most)
	f.from.Display(from)
	f.to.Display(to)
	counted := map[string]string{"row": "Rows", "node": "Nodes"}[f.noun]
	if f.byName() {
		counted = "Times seen"
	}
	f.list.set([]grid.Column{{Title: "Value", Width: 300, Grow: 1000}, {Title: counted, Width: 100, Number: true}}, ticked, func(item, column int) string {
		return []string{cmp.Or(c.Values[item], "(blank)"), prose.Count(c.Counts[item])}[column]
	})
	f.check()
}

// check puts the choices into the draft, and says what it would keep.
func (f *filterDialog) check() {
	c, from, to := f.column, strings.TrimSpace(f.from.Text), strings.TrimSpace(f.to.Text)
	f.draft.Values = nil
	switch {
	case !f.byRange:
		for _, item := range f.list.chosen() {
			f.draft.Values = append(f.draft.Values, c.Values[item])
		}
	case c.Least == "" && from != "":
		f.draft.Values = []string{from}
	case from+to != "":
		f.draft.Values = []string{from + ".." + to}
	}
	if f.byName() {
		c.Counts = slices.Repeat([]int{1}, len(c.Values))
	}
	kept, all, err := c.Keeps(f.draft)
	switch {
	case f.draft.Values == nil:
		f.outcome.SetText(map[bool]string{false: "Tick one or more.", true: " "}[f.byRange])
	case err != nil:
		f.outcome.SetText(kit.Sentence(err.Error()))
	case all == 0:
		f.outcome.SetText(" ")
	default:
		f.outcome.SetText("This keeps " + prose.Count(kept) + " of " + prose.Of(all, f.noun) + ". The file itself is not changed.")
	}
	kit.SetEnabled(f.ok, f.draft.Values != nil && err == nil && (kept > 0 || all == 0))
	kit.SetVisible(f.list.content, !f.byRange)
	kit.SetVisible(f.span, f.byRange)
	f.body.Refresh()
}
