package effectview

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
	"edgewise/app/internal/workspace/task"
	"edgewise/sdk"
)

// chooser edits a draft of the effects, which OK hands to the workspace.
type chooser struct {
	offer
	window fyne.Window
	work   *workspace.Workspace
	draft  []term

	dialog              *kit.Dialog
	rows, notes, whyNot *fyne.Container
	add, ok, run        *kit.Button
	complaint           *kit.Text
	// lists holds the two lists of each row.
	lists [][2]fyne.Focusable
}

// Choose asks which effects the next run is to estimate. reimport shows how the data are read, for a node list to be added.
func Choose(window fyne.Window, work *workspace.Workspace, reimport func()) {
	c := &chooser{window: window, work: work, rows: kit.Column(10), notes: kit.Column(4), whyNot: kit.Column(0), complaint: kit.Complaint()}
	for _, text := range work.Project().Next.Effects {
		form, column := analysis.ParseTerm(text)
		c.draft = append(c.draft, term{form, column})
	}
	c.add = kit.NewButton("Add an effect", theme.ContentAddIcon(), func() {
		c.addNext()
		c.show()
		window.Canvas().Focus(c.lists[len(c.lists)-1][0])
	})
	buttons := kit.Flow(8, c.add, kit.NewButton("Values for pairs…", theme.FolderOpenIcon(), c.askForPairs))
	switch read := work.Project().Import; {
	case read == nil:
	case len(work.Data().Attributes) == 0:
		buttons.Add(kit.NewButton("A node list…", theme.FolderOpenIcon(), func() { c.dialog.Close(); reimport() }))
	case read.Used.NodeHeader == importer.NoHeader:
		buttons.Add(kit.NewButton("Name the columns…", theme.DocumentCreateIcon(), c.askForNames))
	}
	c.dialog = kit.NewDialog(window.Canvas(), wording.EffectsTitle, fyne.NewSize(640, 0), kit.Inset(4, 0, kit.Column(12,
		kit.Body("Choose what may make a tie more likely. Each effect is estimated with the others held equal."),
		c.rows, c.complaint, buttons,
		kit.Note("Values for pairs come from a list or a matrix, such as one of kinship, or from the saved project of another network of these nodes."),
		c.notes, c.whyNot)))
	cancel := c.dialog.AddButton("Cancel", nil)
	c.ok = c.dialog.AddButton("OK", func() { work.SetEffects(c.terms()) })
	c.run = c.dialog.AddButton("Run", func() { work.SetEffects(c.terms()); work.Run() }).Primary()
	c.load(func() {
		if len(c.draft) == 0 {
			c.addNext()
		}
		if c.show(); len(c.lists) > 0 {
			c.dialog.Open(c.lists[0][0])
		} else {
			c.dialog.Open(cancel)
		}
	})
}

// load finds what the data offer, and calls then unless they have changed meanwhile.
func (c *chooser) load(then func()) {
	ds := c.work.Data()
	task.Go(c.work.Tasks, func() (offer, error) { return offerOf(ds), nil }, func(o offer, err error) {
		if err != nil {
			c.work.OnError("The columns could not be listed", err)
		} else if ds == c.work.Data() {
			c.offer = o
			then()
		}
	})
}

func (c *chooser) terms() (all []string) {
	for _, t := range c.draft {
		all = append(all, analysis.WriteTerm(t.form, t.column))
	}
	return all
}

// next returns the first column that the draft lacks, or else another way for a column to act.
func (c *chooser) next() (term, bool) {
	for _, column := range c.usable {
		if !slices.ContainsFunc(c.draft, func(t term) bool { return t.source() == usual(column).source() }) {
			return usual(column), true
		}
	}
	for _, column := range c.usable {
		if t := c.unused(column); !slices.Contains(c.draft, t) {
			return t, true
		}
	}
	return term{}, false
}

// unused returns the first way for a column to act that the draft lacks, if there is one.
func (c *chooser) unused(column analysis.EffectColumn) term {
	return term{column.Forms[max(0, slices.IndexFunc(column.Forms, func(f sdk.Form) bool { return !slices.Contains(c.draft, term{f, column.Name}) }))], column.Name}
}

func (c *chooser) addNext() {
	if t, ok := c.next(); ok {
		c.draft = append(c.draft, t)
	}
}

func (c *chooser) show() {
	c.rows.Objects, c.lists, c.whyNot.Objects = nil, nil, nil
	fault := ""
	for i, t := range c.draft {
		c.rows.Add(c.row(i))
		switch title := wording.FormTitle(c.work.Data(), t.form); {
		case !slices.Contains(c.column(t.source()).Forms, t.form):
			fault = "The data no longer have a column “" + t.column + "” that can act as “" + title + "”. Change that effect, or remove it."
		case slices.Contains(c.draft[:i], t):
			fault = "“" + t.column + "” is there twice as “" + title + "”. Change one, or remove it."
		}
	}
	if len(c.usable) == 0 {
		c.rows.Add(kit.Caution(kit.Body("These data have no column to use yet. Add a node list with attributes such as sex or age, or a file of values for pairs.")))
	}
	if reasons := kit.Column(4); len(c.reasons) > 0 {
		for _, reason := range c.reasons {
			reasons.Add(kit.Note(reason))
		}
		c.whyNot.Add(kit.Disclosure("Columns that cannot be used in every way", reasons))
	}
	_, more := c.next()
	kit.SetEnabled(c.add, more)
	kit.SetEnabled(c.ok, fault == "")
	kit.SetEnabled(c.run, fault == "" && len(c.draft) > 0 && c.work.Ready())
	c.complaint.Say(fault)
	kit.SetVisible(c.notes, len(c.notes.Objects) > 0)
	kit.SetVisible(c.whyNot, len(c.whyNot.Objects) > 0)
	c.dialog.Refresh()
}

func (c *chooser) row(i int) fyne.CanvasObject {
	t, ds := c.draft[i], c.work.Data()
	column := c.column(t.source())
	change := func(list int, to term) {
		c.draft[i] = to
		c.show()
		c.window.Canvas().Focus(c.lists[i][list])
	}
	var sources []kit.Choice[source]
	for _, other := range c.usable {
		choice := kit.Choice[source]{Value: usual(other).source(), Label: other.Name}
		if choice.Value.ofPairs {
			choice.Label += " (of pairs)"
		}
		sources = append(sources, choice)
	}
	var forms []kit.Choice[sdk.Form]
	for _, form := range column.Forms {
		forms = append(forms, kit.Choice[sdk.Form]{Value: form, Label: wording.FormTitle(ds, form)})
	}
	which := kit.NewSelect(func(s source) {
		if s != t.source() {
			change(0, c.unused(c.column(s)))
		}
	}).Offer(t.source(), sources...)
	how := kit.NewSelect(func(form sdk.Form) { change(1, term{form, t.column}) }).Offer(t.form, forms...)
	c.lists = append(c.lists, [2]fyne.Focusable{which, how})
	remove := kit.NewButton("Remove", nil, func() {
		c.draft = slices.Delete(c.draft, i, i+1)
		c.show()
		kit.Focus(c.add)
	}).Quiet()
	return kit.Column(2,
		kit.Row(nil, container.NewGridWithColumns(2, kit.Labelled("Column", which), kit.Inset(4, 0, kit.Labelled("acts as", how))), remove),
		kit.Note(wording.TermQuestion(ds, t.form, t.column, column.Numeric)))
}
