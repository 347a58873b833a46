// Package pluginview is the Plugins window, and the questions that come before
// a plugin first runs.
package pluginview

import (
	"context"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/host"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/workspace/task"
	"edgewise/sdk"
)

// View manages the plugins on behalf of a main window.
type View struct {
	main    fyne.Window
	tasks   *task.Runner
	changed func(message string)
	listing *task.Slot
	// stop abandons the step that is under way, if there is one.
	stop func()

	// window is nil while the Plugins window is closed.
	window        fyne.Window
	list, details *fyne.Container
	status        *kit.Text
	entries       []*entry
	chosen        key
	// reports holds the outcome of the checks that were run since the last change.
	reports map[key]host.Report
}

// entry is a line of the list: a model, or a plugin whose models are not known.
type entry struct {
	plugin host.Plugin
	model  sdk.Description
	tile   *kit.Tile
}

// key tells entries apart from one listing to the next.
type key struct{ path, name string }

func (e *entry) key() key { return key{e.plugin.Path, e.model.Name} }

// New returns a view that calls changed whenever the models on offer may have.
func New(main fyne.Window, tasks *task.Runner, changed func(message string)) *View {
	return &View{main: main, tasks: tasks, changed: changed, listing: tasks.Slot(), reports: map[key]host.Report{}}
}

// Show opens the Plugins window, or brings it to the front.
func (v *View) Show() {
	if v.window == nil {
		v.build()
		v.window.Show()
	} else {
		v.window.RequestFocus()
	}
	v.reload()
}

// Close abandons what is under way, and closes the Plugins window.
func (v *View) Close() {
	v.abandon()
	if v.window != nil {
		v.window.Close()
	}
}

func (v *View) build() {
	w := fyne.CurrentApp().NewWindow("Plugins – Edgewise")
	v.window, v.list, v.details = w, kit.Column(2), kit.Column(12)
	v.status = kit.Note("To install a plugin, you can also drop its file here.").Limit(2)
	install := kit.NewButton("Install…", theme.ContentAddIcon(), func() { v.choose(w) }).Primary()
	w.SetPadded(false)
	w.SetContent(kit.Frame(nil,
		kit.Panel(kit.Inset(14, 8, kit.Sides(v.status, install, kit.NewButton("Close", nil, w.Close)))),
		kit.Panel(kit.Wide(290, container.NewVScroll(kit.Inset(8, 8, v.list)))),
		nil, kit.Page(620, v.details)))
	w.SetOnDropped(func(_ fyne.Position, uris []fyne.URI) {
		var paths []string
		for _, uri := range uris {
			paths = append(paths, filepath.FromSlash(uri.Path()))
		}
		if w.Canvas().Overlays().Top() == nil {
			v.install(w, paths)
		}
	})
	w.Canvas().SetOnTypedKey(func(e *fyne.KeyEvent) {
		if e.Name == fyne.KeyEscape && !kit.Escape(w.Canvas()) {
			w.Close()
		}
	})
	w.SetOnClosed(func() {
		if w.Canvas().Overlays().Top() != nil {
			v.abandon()
		}
		v.listing.Cancel()
		v.window, v.entries = nil, nil
	})
	w.Resize(fyne.NewSize(940, 600))
	w.Canvas().Focus(install)
}

// announce passes on that the plugins have changed.
func (v *View) announce(message string) {
	clear(v.reports)
	v.changed(message)
	if v.window != nil {
		v.status.SetText(message)
		v.reload()
	}
}

func (v *View) reload() {
	task.Replace(v.listing, func(ctx context.Context) ([]host.Plugin, error) {
		return host.Discover().Plugins(ctx), nil
	}, func(plugins []host.Plugin, err error) {
		if err != nil {
			v.status.SetText(kit.Sentence(err.Error()))
			return
		}
		v.fill(plugins)
	})
}

// fill lists the user's plugins and then the bundled models.
func (v *View) fill(plugins []host.Plugin) {
	var own, bundled []fyne.CanvasObject
	var first *entry
	v.entries = nil
	for _, p := range plugins {
		models := p.Models
		if len(models) == 0 {
			models = []sdk.Description{{Name: p.Name, Title: p.Name}}
		}
		for _, model := range models {
			e := &entry{plugin: p, model: model}
			e.tile = kit.NewTile(summary(e), func() { v.open(e) })
			if v.entries = append(v.entries, e); p.Origin == host.Bundled {
				bundled = append(bundled, e.tile)
			} else if own = append(own, e.tile); first == nil || p.Waiting() && !first.plugin.Waiting() {
				first = e
			}
		}
	}
	if len(own) == 0 {
		own, first = append(own, kit.Inset(8, 2, kit.Note("None yet. A plugin adds models that others have written."))), v.entries[0]
	}
	heading := func(text string) []fyne.CanvasObject { return []fyne.CanvasObject{kit.Inset(8, 6, kit.Heading(text))} }
	kit.Fill(v.list, slices.Concat(heading("Your plugins"), own, heading("Come with Edgewise"), bundled)...)
	if i := slices.IndexFunc(v.entries, func(e *entry) bool { return e.key() == v.chosen }); i >= 0 {
		first = v.entries[i]
	}
	v.open(first)
}

// open shows all about an entry.
func (v *View) open(e *entry) {
	v.chosen = e.key()
	for _, other := range v.entries {
		other.tile.Marked(other == e)
	}
	kit.Fill(v.details, v.describe(e)...)
	v.window.Content().Refresh()
}
