// Package resultview is the panel at the right of the workbench: what the run
// found, and what is known of the selected node or pair.
package resultview

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/workspace"
	"edgewise/app/internal/workspace/task"
)

// View is the panel.
type View struct {
	content *fyne.Container
	canvas  fyne.Canvas
	work    *workspace.Workspace

	findings, selected *fyne.Container
	selectedBar        fyne.CanvasObject
	export             *kit.Button
	lookup             *task.Slot
	statistics         func()
	// dismissed holds the warnings that the user has put away, until the window closes.
	dismissed map[string]bool
}

// New returns the panel, whose Export button calls export. It calls statistics to have more of them chosen.
func New(w fyne.Window, work *workspace.Workspace, export, statistics func()) *View {
	v := &View{canvas: w.Canvas(), work: work, findings: kit.Column(12), selected: kit.Column(3), lookup: work.Tasks.Slot(), statistics: statistics, dismissed: map[string]bool{}}
	v.export = kit.NewButton("Export…", theme.UploadIcon(), export)
	v.selectedBar = kit.Capped(300, kit.Inset(14, 6, v.selected))
	v.content = kit.Frame(nil, kit.Inset(14, 8, v.export), nil, nil,
		kit.Frame(nil, v.selectedBar, nil, nil, container.NewVScroll(kit.Inset(8, 15, v.findings))))
	return v
}

// Content returns the panel's widgets.
func (v *View) Content() fyne.CanvasObject { return v.content }

// Update shows what has changed.
func (v *View) Update(c workspace.Change) {
	if c.Has(workspace.Result | workspace.Runs) {
		kit.SetEnabled(v.export, v.work.Result() != nil || v.work.Parts() != nil)
	}
	if c.Has(workspace.Result) {
		v.findings.Objects = v.describeResult()
	}
	if c.Has(workspace.Result | workspace.Selected) {
		v.lookup.Cancel()
		v.selected.Objects = v.describeSelection()
		kit.SetVisible(v.selectedBar, len(v.selected.Objects) > 0)
		v.content.Refresh()
	}
}

// line sets a name at the left and its value at the right.
// What the value has in brackets, its interval, is set in lighter type.
func line(name fyne.CanvasObject, value string) fyne.CanvasObject {
	figure := container.NewHBox()
	if best, interval, ok := strings.Cut(value, " ("); ok {
		figure.Add(kit.Label(best).Bold())
		note := kit.Note("(" + interval).Limit(0)
		figure.Add(kit.Wide(max(56, note.MinSize().Width), note)) // so that most values line up
	} else {
		figure.Add(kit.Label(value).Bold())
	}
	return kit.Sides(name, kit.Top(figure))
}
