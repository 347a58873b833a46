// Package setupview is the panel at the left of the workbench: the data, the
// two models, the Run button and the runs.
package setupview

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"edgewise/app/internal/prose"
	"edgewise/app/internal/ui/editview"
	"edgewise/app/internal/ui/importview"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
	"edgewise/app/internal/workspace"
	"edgewise/sdk"
)

// View is the panel.
type View struct {
	content fyne.CanvasObject
	work    *workspace.Workspace

	name, summary   *kit.Text
	change, account *kit.Button
	sides           *kit.Button
	edits           *editview.List
	models          *models
	progress        *progress
	runs            *runs
}

// New returns the panel. It calls reimport when the user wants the data read in another way,
// with the model that needs it, if any, and chooseEffects to have those chosen. newer asks for a newer version of the file.
func New(w fyne.Window, work *workspace.Workspace, reimport func(sdk.Description), chooseEffects, newer func()) *View {
	v := &View{work: work, name: kit.Body("").Bold().Limit(2), summary: kit.Body("").In(look.Muted).Limit(3)}
	v.change = kit.NewButton("Change…", nil, func() { reimport(sdk.Description{}) }).Quiet()
	v.account = kit.NewButton("Details", nil, func() { importview.ShowAccount(w.Canvas(), work.Project().Import.Report) }).Quiet()
	v.sides = kit.NewButton("Name the two sides…", nil, func() { NameSides(w.Canvas(), work) }).Quiet()
	v.models, v.progress, v.runs = newModels(w.Canvas(), work, reimport, chooseEffects), newProgress(work), newRuns(w.Canvas(), work)
	v.edits = editview.NewList(editview.Editor{Canvas: w.Canvas(), Work: work}, newer)
	v.content = container.NewVScroll(kit.Inset(14, 8, kit.Column(14,
		kit.Column(2, kit.Sides(kit.Column(0, kit.Gap(7), kit.Heading("Data"), kit.Gap(7)), v.account, v.change), v.name, v.summary, v.sides, v.edits.Content),
		kit.Column(8, v.models.content, v.progress.content),
		v.runs.content)))
	return v
}

// Content returns the panel's widgets.
func (v *View) Content() fyne.CanvasObject { return v.content }

// Focus puts the keyboard on the Run button.
func (v *View) Focus() { kit.Focus(v.progress.run) }

// Update shows what has changed.
func (v *View) Update(c workspace.Change) {
	if c.Has(workspace.Data) {
		v.showData()
		v.edits.Update()
	}
	if c.Has(workspace.File) {
		v.edits.UpdateUndo()
	}
	if c.Has(workspace.Next | workspace.Models) {
		v.models.update()
	}
	if c.Has(workspace.Next | workspace.Models | workspace.Jobs | workspace.Progress) {
		v.progress.update()
	}
	if c.Has(workspace.Runs) {
		v.runs.update()
	}
	if c.Has(workspace.Data | workspace.Next | workspace.Models | workspace.Jobs | workspace.Runs) {
		v.content.Refresh()
	}
}

func (v *View) showData() {
	p := v.work.Project()
	v.name.SetText(p.Data.Name)
	kit.SetVisible(v.sides, p.Data.Data.TwoMode())
	kit.SetVisible(v.change, p.Import != nil)
	kit.SetVisible(v.account, p.Import != nil)
	if p.Import != nil {
		v.summary.SetText(p.Import.Report.Summary)
	} else {
		v.summary.SetText(fmt.Sprintf("%s, %s seen", prose.Of(len(p.Data.Nodes), "node"), prose.Of(p.Data.PairsSeen(), "pair")))
	}
}
