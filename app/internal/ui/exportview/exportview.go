// Package exportview is the dialog that saves figures, data and the report.
package exportview

import (
	"context"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"edgewise/app/internal/export"
	"edgewise/app/internal/figure"
	"edgewise/app/internal/project"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/picker"
	"edgewise/app/internal/workspace/task"
)

// Source is what the window shows when the dialog opens.
type Source struct {
	// Project has the run, the style and the layout. It must have a run, or parts.
	Project *project.Project
	// Kind is the kind of figure to offer first.
	Kind string
	// Chart is a kind to offer in its place, if the project has what that needs, and Parameter what it is to show.
	Chart, Parameter string
	// Viewport is the part of it in view, and Aspect its height over its width there.
	Viewport figure.Viewport
	Aspect   float64
	// Stem begins the names that are suggested for files.
	Stem string
	// Inputs are the files that no export may replace.
	Inputs []string
	Tasks  *task.Runner
	// Done hears what was saved.
	Done func(message string)
}

// Choices are kept from one export to the next, so that a paper's figures
// match. The zero value is ready.
type Choices struct {
	made bool
	tab  int
	// page has a Width of 0 until the user chooses one.
	page                    export.Page
	format                  string
	greyscale               bool
	contentName, dataFormat string
	samples                 int
	threshold               float64
	each                    string
	// sides renames the two sides of the data that are called sidesOf.
	sides   [2]string
	sidesOf string
}

// ShowFigures has the dialog open at the figures next time.
func (c *Choices) ShowFigures() { c.tab = 0 }

// pane is one of the dialog's three parts.
type pane interface {
	content() fyne.CanvasObject
	// file returns the end of the name to suggest and the endings allowed, the chosen one first.
	file() (name string, endings []string)
	// job returns the work of saving, or nil while the choices are not complete.
	job() job
}

// job writes a file in the background, from values that nothing changes meanwhile.
type job func(ctx context.Context, path string, progress func(share float64)) (warnings []string, err error)

type dialog struct {
	Source
	*Choices
	window fyne.Window
	frame  *kit.Dialog

	panes     []pane
	tabs      []*kit.Button
	stage     *fyne.Container
	save      *kit.Button
	saving    *task.Slot
	bar       *kit.Bar
	status    *fyne.Container
	complaint *kit.Text
}

// Show opens the dialog.
func Show(window fyne.Window, from Source, choices *Choices) {
	if !choices.made {
		*choices = Choices{made: true, page: export.DefaultPage(true), format: export.FigureFormats[0],
			contentName: export.Contents[0].Name, samples: export.DefaultSamples, each: export.NetworkFormats[0]}
		choices.page.Width = 0
	}
	if name := from.Project.Data.Name; name != choices.sidesOf {
		choices.sides, choices.sidesOf = [2]string{}, name
	}
	d := &dialog{Source: from, Choices: choices, window: window, stage: container.NewStack(), saving: from.Tasks.Slot(), bar: kit.NewBar(0), complaint: kit.Complaint()}
	strip := container.NewHBox()
	for i, title := range []string{"Figure", "Data", "Report"} {
		d.tabs = append(d.tabs, kit.NewButton(title, nil, func() {
			d.showPane(i)
			kit.Focus(d.tabs[i])
		}))
		strip.Add(kit.Wide(96, d.tabs[i]))
	}
	d.status = kit.Row(kit.Label("Saving…"), kit.Middle(d.bar), nil)
	d.status.Hide()
	body := container.NewBorder(kit.Column(6, strip, kit.Gap(0)), kit.Column(4, d.complaint, d.status), nil, nil, d.stage)
	d.frame = kit.NewDialog(window.Canvas(), "Export", fyne.NewSize(1120, 760), body)
	figures := newFigurePane(d)
	d.panes = []pane{figures, newDataPane(d), newReportPane(d)}

	d.frame.OnEscape = func() {
		if d.saving.Busy() { // stop the saving, and keep the choices in view
			d.saving.Cancel()
			d.update()
			return
		}
		figures.stop()
		d.frame.Close()
	}
	d.frame.AddButton("Cancel", nil).OnTapped = d.frame.OnEscape
	d.save = d.frame.AddButton("Save…", nil).Primary()
	d.save.OnTapped = d.choosePath
	d.showPane(choices.tab)
	d.frame.Open(d.tabs[choices.tab])
	figures.redraw()
}

func (d *dialog) showPane(tab int) {
	d.tab = tab
	for i, button := range d.tabs {
		if button.Importance = widget.MediumImportance; i == tab {
			button.Importance = widget.HighImportance
		}
		button.Refresh()
	}
	kit.Fill(d.stage, d.panes[tab].content())
	d.complaint.Say("")
	d.update()
}

// update allows saving when the choices are complete and nothing is being saved.
func (d *dialog) update() {
	if d.save != nil {
		kit.SetEnabled(d.save, !d.saving.Busy() && d.panes[d.tab].job() != nil)
		kit.SetVisible(d.status, d.saving.Busy())
	}
}

func (d *dialog) choosePath() {
	name, endings := d.panes[d.tab].file()
	work := d.panes[d.tab].job()
	request := picker.Request{Title: "Export", Name: d.Stem + "-" + name + endings[0], Extensions: endings, Inputs: d.Inputs}
	picker.Save(d.window, request, func(path string) { d.write(path, work) })
}

func (d *dialog) write(path string, work job) {
	d.bar.Set(0)
	d.complaint.Say("")
	task.Replace(d.saving, func(ctx context.Context) ([]string, error) {
		shown := 0.0
		return work(ctx, path, func(share float64) {
			if share >= shown+0.02 {
				shown = share
				d.Tasks.Post(func() { d.bar.Set(share) })
			}
		})
	}, func(warnings []string, err error) {
		if d.update(); err != nil {
			d.complaint.Say("Nothing was saved. " + kit.Sentence(err.Error()))
			return
		}
		d.frame.OnEscape()
		d.Done("Saved " + path)
		if len(warnings) > 0 {
			kit.Tell(d.window.Canvas(), "Saved, with a warning", strings.Join(warnings, "\n"))
		}
	})
	d.update()
}
