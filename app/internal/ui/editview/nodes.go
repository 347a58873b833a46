package editview

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/ui/grid"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
)

func (e Editor) namesOf(nodes []int) (names []string) {
	for _, node := range nodes {
		names = append(names, e.Work.Data().Nodes[node])
	}
	return names
}

func short(name string) string { return "“" + kit.Shorten(name, 180, 13, fyne.TextStyle{}) + "”" }

// NodeActions returns what can be done to some nodes, and to their attribute of that number unless it is -1.
func (e Editor) NodeActions(nodes []int, attribute int) (all []Action) {
	ds := e.Work.Data()
	if len(nodes) == 1 {
		all = []Action{{"Rename or Merge… (F2)", func() { e.Rename(nodes) }}, {"Leave Out (Delete)", func() { e.LeaveOut(nodes) }}}
	} else if these := " These " + prose.Count(len(nodes)); len(nodes) > 1 {
		all = []Action{{"Merge" + these + "… (F2)", func() { e.Rename(nodes) }}, {"Leave Out" + these + " (Delete)", func() { e.LeaveOut(nodes) }}, {"Keep Only" + these, func() {
			e.Work.SetFilter(dataset.Edit{Kind: dataset.WhereNode, Column: dataset.NameColumn, Values: e.namesOf(nodes)})
		}}}
	}
	if attribute < 0 {
		return all
	}
	a := ds.Attributes[attribute]
	if len(nodes) > 0 {
		all = append(all, Action{}, Action{"Set " + short(a.Name) + "…", func() { e.setValue(nodes, a) }})
	}
	return append(all, Action{"Rename " + short(a.Name) + " or Correct Its Values…", func() { e.Attribute(attribute) }})
}

// LeaveOut leaves some nodes out.
func (e Editor) LeaveOut(nodes []int) {
	e.Work.AddEdits(nil, dataset.Edit{Kind: dataset.Exclude, Values: e.namesOf(nodes)})
}

// ask shows a field with a line below it that explains, and calls apply with its text if explain allows that.
func (e Editor) ask(title, label, text string, explain func(text string) (note string, ok bool), apply func(text string)) {
	var ok *kit.Button
	note := kit.Note("").Limit(3)
	entry := kit.NewEntry(text, "", func(text string) {
		words, allowed := explain(strings.TrimSpace(text))
		note.SetText(words)
		kit.SetEnabled(ok, allowed)
	})
	d := kit.NewDialog(e.Canvas, title, fyne.NewSize(460, 220), kit.Column(8, kit.Field(label, entry), note))
	d.AddButton("Cancel", nil)
	ok = d.AddButton("Apply", func() { apply(strings.TrimSpace(entry.Text)) }).Primary()
	entry.OnSubmitted = func(string) { ok.Tapped(nil) }
	entry.OnChanged(text)
	d.Open(entry)
	entry.TypedShortcut(&fyne.ShortcutSelectAll{})
}

// Rename asks for a new name for one node, or for the name under which several become one.
func (e Editor) Rename(nodes []int) {
	ds, names, title := e.Work.Data(), e.namesOf(nodes), "Merge "+prose.Of(len(nodes), "node")
	seen := ds.TimesSeen()
	if len(nodes) == 1 {
		title = "Rename " + short(names[0])
	}
	others := func(to string) []string {
		return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == to })
	}
	e.ask(title, "New name", ds.Nodes[slices.MaxFunc(nodes, func(a, b int) int { return cmp.Compare(seen[a], seen[b]) })], func(to string) (string, bool) {
		if len(nodes) > 1 || to != names[0] && slices.Contains(ds.Nodes, to) {
			return "The nodes become one, with all their sightings. Where their attributes differ, those of " + short(to) + " stay.", to != ""
		}
		return "The name of another node merges the two.", to != "" && to != names[0]
	}, func(to string) { e.Work.AddEdits(nil, dataset.Edit{Kind: dataset.Rename, Values: others(to), To: to}) })
}

func (e Editor) setValue(nodes []int, a dataset.Attribute) {
	names := e.namesOf(nodes)
	e.ask("Set "+short(a.Name), "For "+prose.List(names, 3), a.Values[nodes[0]], func(to string) (string, bool) {
		return "Leave it empty if it is not known.", slices.ContainsFunc(nodes, func(node int) bool { return a.Values[node] != to })
	}, func(to string) {
		e.Work.AddEdits(nil, dataset.Edit{Kind: dataset.SetAttribute, Column: a.Name, Values: names, To: to})
	})
}

func (e Editor) seldom() {
	seen := slices.Sorted(slices.Values(e.Work.Data().TimesSeen()))
	spread := "The nodes were seen from " + wording.Number(seen[0]) + " to " + wording.Number(seen[len(seen)-1]) + " times, and half of them at least " + prose.Times(seen[len(seen)/2]) + ". "
	e.ask("Leave out nodes seldom seen", "Keep those seen at least this often", "2", func(text string) (string, bool) {
		least, err := strconv.Atoi(text)
		if err != nil || least < 1 {
			return spread + "Type a whole number.", false
		}
		n, _ := slices.BinarySearch(seen, float64(least))
		return spread + "This leaves out " + prose.Count(n) + " of " + prose.Of(len(seen), "node") + ".", len(seen)-n >= 2
	}, func(text string) {
		least, _ := strconv.Atoi(text)
		e.Work.AddEdits(nil, dataset.Edit{Kind: dataset.MinSeen, Least: least})
	})
}

func (e Editor) misspellings() {
	ds := e.Work.Data()
	e.Work.Start("Comparing the names", func(ctx context.Context, _ func(workspace.Status)) (func(), error) {
		found, err := importer.Misspellings(ctx, ds)
		return func() { e.offerMerges(ds, found) }, err
	})
}

func (e Editor) offerMerges(ds *dataset.Dataset, found []importer.Misspelling) {
	const title, byHand = "Merge misspelt names", "To merge others, select them in the Nodes table and press F2."
	if len(found) == 0 {
		kit.Tell(e.Canvas, title, "No two names look like spellings of one. "+strings.Replace(byHand, "others", "some all the same", 1))
		return
	}
	var ok, swap *kit.Button
	var list *checklist
	list = newChecklist(func() { kit.SetEnabled(ok, len(list.chosen()) > 0) })
	seen, ticked := ds.TimesSeen(), make([]bool, len(found))
	for i, m := range found {
		ticked[i] = m.Sure
	}
	list.set([]grid.Column{
		{Title: "Merge", Width: 220, Grow: 500}, {Title: "Seen", Width: 60, Number: true}, {Title: "Into", Width: 200, Grow: 500}, {Title: "Seen", Width: 60, Number: true},
	}, ticked, func(item, column int) string {
		node := []int{found[item].Node, found[item].Keep}[column/2]
		return []string{ds.Nodes[node], wording.Number(seen[node])}[column%2]
	})
	swap = kit.NewButton("Keep the other name", nil, func() {
		if row := list.grid.Row(); row >= 0 {
			m := &found[list.shown[row]]
			m.Node, m.Keep = m.Keep, m.Node
			list.tick(true, list.shown[row])
		}
	})
	swap.Disable()
	list.grid.OnSelect = func(int) { swap.Enable() }
	advice := kit.Body("Tick the names that are one node. Those that differ only in case, accents, spacing or punctuation are ticked already, unless they were seen together.")
	d := kit.NewDialog(e.Canvas, title, fyne.NewSize(680, 500), container.NewBorder(kit.Column(4, advice, kit.Gap(0)), kit.Sides(kit.Note(byHand).Limit(2), swap), nil, nil, list.content))
	d.AddButton("Cancel", nil)
	ok = d.AddButton("Merge", func() {
		var chosen []importer.Misspelling
		for _, item := range list.chosen() {
			chosen = append(chosen, found[item])
		}
		e.Work.AddEdits(nil, importer.Merges(ds, chosen)...)
	}).Primary()
	list.changed()
	d.Open(list.grid)
}

// Attribute asks for a new name for an attribute, and for its values as they should be.
func (e Editor) Attribute(index int) {
	const mostValues = 200
	ds := e.Work.Data()
	var choices []kit.Choice[int]
	for i, a := range ds.Attributes {
		choices = append(choices, kit.Choice[int]{Value: i, Label: a.Name})
	}
	var values []string
	var entries []*kit.Entry
	var ok *kit.Button
	name, rows := kit.NewEntry("", "", nil), kit.Column(2)
	name.OnSubmitted = func(string) { ok.Tapped(nil) }
	show := func(i int) {
		c := importer.AttributeColumn(ds.Attributes[i])
		index, values, entries, rows.Objects = i, c.Values, nil, nil
		if name.SetText(c.Name); values == nil || len(values) > mostValues {
			values = nil
			rows.Add(kit.Body("It has too many values to list. To correct one, right-click it in the Nodes table."))
		}
		for k, v := range values {
			entry := kit.NewEntry(v, "", nil)
			entries, entry.OnSubmitted = append(entries, entry), name.OnSubmitted
			rows.Add(container.NewGridWithColumns(2, kit.Sides(kit.Body(cmp.Or(v, "(blank)")).Limit(1), kit.Note(prose.Of(c.Counts[k], "node")+"  ").Limit(0)), entry))
		}
		rows.Refresh()
	}
	show(index)
	top := kit.Column(10, container.NewGridWithColumns(2, kit.Field("Attribute", kit.NewSelect(show).Offer(index, choices...)), kit.Field("Call it", name)),
		container.NewGridWithColumns(2, kit.Note("Value"), kit.Note("Should be")))
	d := kit.NewDialog(e.Canvas, "Rename or correct an attribute", fyne.NewSize(560, 480), container.NewBorder(top, nil, nil, nil, container.NewVScroll(rows)))
	d.AddButton("Cancel", nil)
	ok = d.AddButton("Apply", func() {
		var to []string
		for _, entry := range entries {
			to = append(to, strings.TrimSpace(entry.Text))
		}
		e.Work.AddEdits(nil, dataset.Corrections(ds.Attributes[index].Name, strings.TrimSpace(name.Text), values, to)...)
	}).Primary()
	d.Open(name)
	name.TypedShortcut(&fyne.ShortcutSelectAll{})
}
