// Package ui is the desktop program's window: a start screen, an import screen
// and the workbench, over one workspace.
package ui

import (
	"io/fs"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"edgewise/app/internal/project/recovery"
	"edgewise/app/internal/ui/exportview"
	"edgewise/app/internal/ui/importview"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
	"edgewise/app/internal/ui/manual"
	"edgewise/app/internal/ui/pluginview"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
	"edgewise/app/internal/workspace/importing"
	"edgewise/app/internal/workspace/task"
)

// Name is the name of the program.
const Name = "Edgewise"

// The keys of the preferences.
const (
	appearanceKey = "appearance"
	recentKey     = "recent"
	sizeKey       = "size"
)

// Window is the program's main window.
type Window struct {
	app    fyne.App
	window fyne.Window
	work   *workspace.Workspace
	pages  fs.FS

	screen    *fyne.Container
	start     *start
	workbench *workbench
	// importing and importView are set while the import screen is shown.
	importing  *importing.Import
	importView *importview.View
	status     *kit.Text
	menu       *menu
	// asking is the last question about unsaved work.
	asking *kit.Dialog

	manual       *manual.Manual
	manualWindow fyne.Window
	plugins      *pluginview.View
	exports      exportview.Choices
}

// New returns the window, not yet shown. Background work reaches it through
// post, unsaved work is kept under the folder, and pages holds the manual.
func New(app fyne.App, post func(func()), folder string, pages fs.FS) *Window {
	app.Settings().SetTheme(look.Theme(look.Appearance(app.Preferences().String(appearanceKey))))
	w := &Window{app: app, window: app.NewWindow(Name), pages: pages, screen: container.NewStack(), status: kit.Note("").Limit(1)}
	w.work = workspace.New(task.NewRunner(post), recovery.NewStore(folder))
	w.work.OnError = w.tell
	w.plugins = newPlugins(w)
	w.start, w.workbench, w.menu = newStart(w), newWorkbench(w), newMenu(w)
	w.work.Watch(w.update)

	w.window.SetPadded(false)
	w.window.SetContent(kit.Frame(nil, kit.Panel(kit.Inset(14, 3, w.status)), nil, nil, w.screen))
	w.window.SetMaster()
	w.window.SetCloseIntercept(w.quit)
	w.window.SetOnDropped(w.dropped)
	w.window.Canvas().SetOnTypedKey(w.typedKey)
	w.window.Canvas().AddShortcut(control(fyne.KeyZ, fyne.KeyModifierShift), func(fyne.Shortcut) {
		if w.onWorkbench() && w.canvas().Overlays().Top() == nil {
			w.work.Redo()
		}
	})
	size := fyne.NewSize(1280, 720)
	if kept := app.Preferences().FloatList(sizeKey); len(kept) == 2 && kept[0] >= 640 && kept[1] >= 400 && kept[0]+kept[1] < 20000 {
		size = fyne.NewSize(float32(kept[0]), float32(kept[1]))
	}
	w.window.Resize(size)
	w.showScreen()
	return w
}

func (w *Window) canvas() fyne.Canvas { return w.window.Canvas() }

// showScreen shows the screen that suits the state of things.
func (w *Window) showScreen() {
	content, focus := w.start.content, w.start.focus
	switch {
	case w.importView != nil:
		content, focus = w.importView.Content, w.importView.Focus
	case w.work.Data() != nil:
		content, focus = w.workbench.content, w.workbench.setup.Focus
	default:
		w.start.update()
	}
	if len(w.screen.Objects) == 0 || w.screen.Objects[0] != content {
		w.canvas().Unfocus()
		if kit.Fill(w.screen, content); w.canvas().Overlays().Top() == nil {
			focus()
		}
	}
	w.showState()
}

func (w *Window) update(c workspace.Change) {
	if w.work.Data() != nil {
		w.workbench.update(c)
	}
	if c.Has(workspace.Data) {
		w.showScreen()
	} else if c != workspace.Progress {
		w.showState()
	}
}

// showState brings the title, the status line and the menus up to date.
func (w *Window) showState() {
	title, status := Name, w.work.Said()
	switch p := w.work.Project(); {
	case w.importView != nil:
		title = "Import – " + Name
	case p.Data != nil:
		if title = w.work.Name(); w.work.Unsaved() {
			title += "*"
		}
		if res := p.Result(); res != nil {
			if title += " – " + p.Runs[p.Current].Name; status == "" {
				status = wording.SearchVerdict(res)
			}
		}
		title = kit.OneLine(title) + " – " + Name
	}
	if title != w.window.Title() {
		w.window.SetTitle(title)
	}
	w.status.SetText(status)
	w.menu.update()
}

func (w *Window) typedKey(e *fyne.KeyEvent) {
	switch {
	case e.Name == fyne.KeyF1:
		w.showManual(manual.First)
	case e.Name != fyne.KeyEscape || kit.Escape(w.canvas()):
	case w.importView != nil:
		w.endImport()
	default:
		w.work.Select(workspace.Selection{})
	}
}

func (w *Window) tell(title string, err error) {
	message := kit.Sentence(workspace.Remedies.Explain(err))
	if w.work.Data() != nil {
		message += "\n\nYour open data and runs are as they were."
	}
	kit.Tell(w.canvas(), title, message)
}

func (w *Window) setAppearance(a look.Appearance) {
	w.app.Preferences().SetString(appearanceKey, string(a))
	w.app.Settings().SetTheme(look.Theme(a))
	w.menu.update()
}

func (w *Window) quit() {
	w.whenSaved(func() {
		size := w.canvas().Size()
		w.app.Preferences().SetFloatList(sizeKey, []float64{float64(size.Width), float64(size.Height)})
		w.endImport()
		w.plugins.Close()
		w.work.Shutdown()
		w.window.Close()
	})
}
