package pageview

import (
	"fyne.io/fyne/v2"

	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/workspace"
)

// toolbar shows a view's buttons or, during a job, its progress and Cancel.
type toolbar struct {
	content, column *fyne.Container
	work            *workspace.Workspace
	buttons         []*kit.Button
	cancel          *kit.Button
	idle, busy      fyne.CanvasObject
	status          *kit.Text
	bar             *kit.Bar
}

func newToolbar(work *workspace.Workspace, buttons ...*kit.Button) *toolbar {
	t := &toolbar{work: work, buttons: buttons, status: kit.Note("").Limit(1), bar: kit.NewBar(0), cancel: kit.NewButton("Cancel", nil, work.Cancel)}
	row := kit.Flow(8)
	for _, button := range buttons {
		row.Add(button)
	}
	t.idle, t.busy = row, kit.Sides(kit.Inset(4, 0, kit.Middle(kit.Column(3, t.status, t.bar))), t.cancel)
	t.column = kit.Column(4, t.idle, t.busy)
	t.content = kit.Inset(10, 6, t.column)
	return t
}

func (t *toolbar) update(c workspace.Change) {
	if !c.Has(workspace.Jobs | workspace.Progress | workspace.Models) {
		return
	}
	title, status := t.work.Job()
	canvas, focused := kit.CanvasOf(t.content), false
	for _, button := range append([]*kit.Button{t.cancel}, t.buttons...) {
		focused = focused || canvas != nil && canvas.Focused() == button
	}
	for _, button := range t.buttons {
		kit.SetEnabled(button, t.work.Ready())
	}
	kit.SetVisible(t.idle, title == "")
	kit.SetVisible(t.busy, title != "")
	t.status.SetText(title + "… " + status.Detail)
	t.bar.Set(status.Done)
	if !c.Has(workspace.Jobs) {
		return
	}
	if t.content.Refresh(); focused {
		canvas.Focus(map[bool]fyne.Focusable{false: t.buttons[0], true: t.cancel}[title != ""])
	}
}
