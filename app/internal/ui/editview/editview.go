// Package editview lists the edits of the data, and asks for new ones.
package editview

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"edgewise/app/internal/prose"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/workspace"
)

// Editor asks for edits over a canvas.
type Editor struct {
	Canvas fyne.Canvas
	Work   *workspace.Workspace
}

// Action is an entry of the menu of edits. Run is nil if it cannot be chosen.
type Action struct {
	Label string
	Run   func()
}

// Actions returns the ways to edit the data. newer asks for a newer version of their file.
func (e Editor) Actions(newer func()) []Action {
	all := []Action{
		{"Keep or Leave Out Rows…", func() { e.filter(false) }},
		{"Keep or Leave Out Nodes…", func() { e.filter(true) }},
		{"Leave Out Nodes Seldom Seen…", e.seldom},
		{"Merge Misspelt Names…", e.misspellings},
		{"Rename or Correct an Attribute…", func() { e.Attribute(0) }},
		{"Read a Newer Version of the File…", newer},
	}
	if ds := e.Work.Data(); ds == nil || len(ds.Attributes) == 0 {
		all[4].Run = nil
	}
	if e.Work.Project().Import == nil {
		all[5].Run = nil
	}
	return all
}

// Menu shows some actions at a place on the canvas. One without a label is a dividing line.
func (e Editor) Menu(at fyne.Position, actions ...Action) {
	menu := fyne.NewMenu("")
	for _, a := range actions {
		menu.Items = append(menu.Items, &fyne.MenuItem{Label: kit.OneLine(a.Label), Action: a.Run, Disabled: a.Run == nil && a.Label != "", IsSeparator: a.Label == ""})
	}
	widget.ShowPopUpMenuAtPosition(menu, e.Canvas, at)
}

// List shows the edits in the Data panel.
type List struct {
	Content fyne.CanvasObject
	editor  Editor
	steps   *fyne.Container
	undo    *kit.Button
	more    *kit.Button
	// open shows all of a long list.
	open bool
}

// NewList returns the list, with the button that adds to it.
func NewList(e Editor, newer func()) *List {
	l := &List{editor: e, steps: kit.Column(2)}
	var add *kit.Button
	add = kit.NewButton("Edit the data", theme.DocumentCreateIcon(), func() {
		e.Menu(fyne.CurrentApp().Driver().AbsolutePositionForObject(add).AddXY(0, add.Size().Height), e.Actions(newer)...)
	}).Quiet()
	l.undo = kit.NewButton("Undo", theme.ContentUndoIcon(), e.Work.Undo).Quiet()
	l.more = kit.NewButton("", nil, func() { l.open = !l.open; l.Update() }).Quiet()
	l.more.Alignment = widget.ButtonAlignLeading
	l.Content = kit.Column(2, l.more, l.steps, kit.Row(add, nil, l.undo))
	return l
}

// UpdateUndo offers Undo for as long as it would take back an edit of the data.
func (l *List) UpdateUndo() {
	label := l.editor.Work.UndoLabel()
	kit.SetVisible(l.undo, label == workspace.AddedEdit || label == workspace.RemovedEdit)
}

// Update shows the edits as they are now. A long list shows its end, and any edit that names what the data lack.
func (l *List) Update() {
	const most, mostOpen = 3, 300
	steps, hidden := l.editor.Work.Data().Edits, 0
	l.steps.Objects = nil
	for i, step := range steps {
		if i < len(steps)-mostOpen || !l.open && i < len(steps)-most && step.Miss == "" {
			hidden++
			continue
		}
		lines := kit.Column(0, kit.Body(step.Describe(3)).Limit(3))
		if step.Miss != "" {
			lines.Add(kit.Note(kit.Sentence(step.Miss)).In(theme.ColorNameError).Limit(4))
		} else if step.Effect != "" {
			lines.Add(kit.Note(step.Effect).Limit(2))
		}
		remove := kit.NewButton("", theme.CancelIcon(), func() { l.editor.Work.RemoveEdit(i) }).Quiet()
		l.steps.Add(kit.Row(kit.Top(kit.Inset(0, 4, kit.Note(prose.Count(i+1)+". ").Limit(0))), kit.Inset(0, 2, lines), kit.Top(remove)))
	}
	if l.more.SetText("Show " + strings.Replace(prose.Of(hidden, "edit"), " ", " earlier ", 1)); l.open {
		l.more.SetText("Show only the last edits")
	}
	kit.SetVisible(l.more, hidden > 0 || l.open && len(steps) > most)
	l.Content.Refresh()
}
