// Package importview is the screen on which a file becomes data: a preview of
// the table, every guess about it, and what was understood.
package importview

import (
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/importer"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/picker"
	"edgewise/app/internal/workspace/importing"
)

// View is the import screen.
type View struct {
	Content fyne.CanvasObject

	window  fyne.Window
	im      *importing.Import
	title   *kit.Text
	form    *form
	preview *preview
	report  *report
	use     *kit.Button
	// waiting says that the data are to be used as soon as they are read.
	waiting bool
	accept  func()
}

// New returns the screen of an import. It calls accept once the data are ready
// and the user wants them.
func New(w fyne.Window, im *importing.Import, accept, cancel func()) *View {
	v := &View{window: w, im: im, accept: accept, title: kit.Title("").Limit(1)}
	v.form, v.preview, v.report = newForm(w, im), newPreview(w.Canvas(), im), newReport(w.Canvas(), im)
	v.use = kit.NewButton("Use these data", theme.ConfirmIcon(), v.Use).Primary()
	top := kit.Sides(v.title,
		kit.NewButton("Add a file…", theme.ContentAddIcon(), func() { v.pick("Add files of the same study", true) }).Quiet(),
		kit.NewButton("Choose another file…", theme.FolderOpenIcon(), func() { v.pick("Choose the data", false) }).Quiet())
	buttons := container.NewHBox(kit.Wide(84, kit.NewButton("Cancel", nil, cancel)), v.use)
	bottom := kit.Column(8, v.report.details, kit.Wrap(320, v.report.summary, buttons))
	v.Content = kit.Frame(kit.Panel(kit.Inset(14, 6, top)), nil,
		kit.Panel(kit.Wide(304, container.NewVScroll(kit.Inset(14, 12, v.form.content)))), nil,
		kit.Frame(nil, kit.Panel(kit.Inset(14, 10, bottom)), nil, nil, v.preview.content))
	im.OnChange = v.update
	v.update()
	return v
}

// Focus puts the keyboard on the likely next step.
func (v *View) Focus() { kit.Focus(v.use) }

// Use accepts the data, now or when the reading that is under way has ended.
func (v *View) Use() {
	if v.waiting = v.im.Busy(); v.im.Ready() {
		v.accept()
	}
}

func (v *View) update() {
	names := []string{"Pasted table"}
	if files := v.im.Chosen.Files; len(files) > 0 {
		names = nil
		for _, path := range files {
			names = append(names, filepath.Base(path))
		}
	}
	v.title.SetText(strings.Join(names, ", "))
	v.report.update()
	kit.SetEnabled(v.use, v.im.Busy() || v.im.Ready())
	if !v.im.Busy() {
		v.preview.update()
	}
	v.form.update()
	v.Content.Refresh()
	if v.waiting && !v.im.Busy() {
		v.Use()
	}
}

func (v *View) pick(title string, add bool) {
	picker.OpenMany(v.window, picker.Request{Title: title, Extensions: importer.Extensions}, func(paths []string) {
		v.im.Change(func(o *importer.Options) {
			if !add {
				o.Files = nil
			}
			o.Files, o.Text = append(o.Files, paths...), ""
		})
	})
}
