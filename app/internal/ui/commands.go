package ui

import (
	"path/filepath"
	"strconv"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/examples"
	"edgewise/app/internal/ui/editview"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
	"edgewise/app/internal/ui/manual"
	"edgewise/app/internal/ui/setupview"
	"edgewise/app/internal/ui/trustview"
	"edgewise/sdk"
)

// commands returns the menus as they are now.
func (w *Window) commands() []command {
	return []command{
		{label: "File", below: w.fileMenu()},
		{label: "Edit", below: w.editMenu()},
		{label: "Analysis", below: w.analysisMenu()},
		{label: "View", below: w.viewMenu()},
		{label: "Plugins", below: w.pluginsMenu()},
		{label: "Help", below: w.helpMenu()},
	}
}

// onWorkbench reports whether the workbench is on the screen, and hasRun whether it shows a result.
func (w *Window) onWorkbench() bool { return w.importView == nil && w.work.Data() != nil }
func (w *Window) hasRun() bool      { return w.onWorkbench() && w.work.Result() != nil }

func (w *Window) fileMenu() []command {
	recent, samples := command{label: "Open Recent"}, command{label: "Open Example"}
	for _, path := range w.recent() {
		label := filepath.Join(filepath.Base(filepath.Dir(path)), filepath.Base(path))
		recent.below = append(recent.below, command{label: kit.OneLine(label), run: func() { w.Open([]string{path}, "") }})
	}
	for _, e := range examples.All() {
		samples.below = append(samples.below, command{label: e.Title, run: func() { w.OpenExample(e) }})
	}
	return []command{
		{label: "Open…", shortcut: control(fyne.KeyO), run: w.askToOpen},
		recent,
		samples,
		{},
		command{label: "Save", shortcut: control(fyne.KeyS), run: func() { w.save(func() {}) }}.when(w.onWorkbench()),
		command{label: "Save As…", shortcut: control(fyne.KeyS, fyne.KeyModifierShift), run: func() { w.saveAs(func() {}) }}.when(w.onWorkbench()),
		command{label: "Save Picture as PNG…", shortcut: control(fyne.KeyP), run: w.savePicture}.when(w.onWorkbench()),
		command{label: "Export…", shortcut: control(fyne.KeyE), run: w.export}.when(w.hasRun() || w.onWorkbench() && w.work.Parts() != nil),
		{},
		command{label: "Close Project", shortcut: control(fyne.KeyW), run: func() { w.whenSaved(w.work.Close) }}.when(w.onWorkbench()),
		{label: "Quit", shortcut: control(fyne.KeyQ), run: w.quit, quits: true},
	}
}

func (w *Window) editMenu() []command {
	undo := command{label: "Undo", shortcut: &fyne.ShortcutUndo{}}
	redo := command{label: "Redo", shortcut: &fyne.ShortcutRedo{}}
	copying := command{label: "Copy Table", shortcut: &fyne.ShortcutCopy{Clipboard: w.app.Clipboard()}}
	find := command{label: "Find", shortcut: control(fyne.KeyF)}
	if w.importing != nil && w.importing.CanUndo() {
		undo.run = w.importing.Undo
	}
	if w.onWorkbench() {
		if label := w.work.UndoLabel(); label != "" {
			undo.label, undo.run = "Undo "+label, w.work.Undo
		}
		if label := w.work.RedoLabel(); label != "" {
			redo.label, redo.run = "Redo "+label, w.work.Redo
		}
		if v, ok := w.workbench.shown().(interface{ Copy() }); ok {
			copying.run = v.Copy
		}
		if v, ok := w.workbench.shown().(interface{ Find() }); ok {
			find.run = v.Find
		}
	}
	paste := command{label: "Paste Table as New Data", shortcut: &fyne.ShortcutPaste{Clipboard: w.app.Clipboard()}, run: w.pasteTable}
	all := []command{undo, redo, {}, copying, paste, {}, find, {}}
	for _, a := range (editview.Editor{Canvas: w.canvas(), Work: w.work}).Actions(w.readNewer) {
		all = append(all, command{label: a.Label, run: a.Run}.when(w.onWorkbench()))
	}
	return all
}

func (w *Window) analysisMenu() []command {
	c, p := w.canvas(), w.work.Project()
	return []command{
		command{label: "Run", shortcut: control(fyne.KeyR), run: w.work.Run}.when(w.onWorkbench() && !w.work.Busy() && w.work.Obstacle() == ""),
		command{label: "Cancel", shortcut: control(fyne.KeyPeriod), run: w.work.Cancel}.when(w.work.Busy()),
		{},
		command{label: "How the Data Are Read…", shortcut: control(fyne.KeyI), run: w.changeReading}.when(w.onWorkbench() && p.Import != nil),
		command{label: "How Ties Form…", run: func() { setupview.ChooseModel(c, w.work, sdk.NetworkModel, w.reimport) }}.when(w.onWorkbench()),
		command{label: "How They Were Seen…", run: func() { setupview.ChooseModel(c, w.work, sdk.DataModel, w.reimport) }}.when(w.onWorkbench()),
		command{label: "Effects…", run: w.chooseEffects}.when(w.onWorkbench()),
		command{label: "Options…", shortcut: control(fyne.KeyComma), run: func() { setupview.ShowOptions(c, w.work) }}.when(w.onWorkbench()),
		{},
		command{label: "Network Statistics…", run: w.chooseStatistics}.when(w.hasRun()),
		command{label: "Compare Nodes…", run: w.compareNodes}.when(w.hasRun() && w.work.Ready()),
		command{label: "Compare Seasons, Sites or Classes…", run: w.compareParts}.when(w.onWorkbench() && w.work.Ready()),
		command{label: "Check the Fit", run: w.inTab("Fit", trustview.CheckFit)}.when(w.hasRun() && w.work.Ready()),
		command{label: "Bootstrap the Intervals", run: w.inTab("Fit", trustview.Bootstrap)}.when(w.hasRun() && trustview.CanBootstrap(w.work)),
		command{label: "Compare All Models", run: w.inTab("Compare", trustview.CompareModels)}.when(w.onWorkbench() && w.work.Ready()),
		{},
		command{label: "Previous Run", shortcut: control(fyne.KeyUp), run: func() { w.work.ShowRun(p.Current - 1) }}.when(w.hasRun() && p.Current > 0),
		command{label: "Next Run", shortcut: control(fyne.KeyDown), run: func() { w.work.ShowRun(p.Current + 1) }}.when(w.hasRun() && p.Current+1 < len(p.Runs)),
		command{label: "Rename Run…", run: func() { setupview.RenameRun(c, w.work, p.Current) }}.when(w.hasRun()),
		command{label: "Remove Run", run: func() { w.work.RemoveRun(p.Current) }}.when(w.hasRun()),
	}
}

func (w *Window) viewMenu() (all []command) {
	for i, t := range tabs {
		all = append(all, command{
			label: w.work.Result().Reword(t.title), shortcut: control(fyne.KeyName(strconv.Itoa(i + 1))), checked: w.onWorkbench() && i == w.workbench.current,
			run: func() { w.workbench.showTab(i) },
		}.when(w.onWorkbench()))
	}
	picture, zooms := w.workbench.shown().(interface{ Zoom(steps int) })
	zoom := func(label string, key fyne.KeyName, steps int) command {
		return command{label: label, shortcut: control(key), run: func() { picture.Zoom(steps) }}.when(zooms && w.onWorkbench())
	}
	all = append(all, command{}, zoom("Zoom In", fyne.KeyEqual, 1), zoom("Zoom Out", fyne.KeyMinus, -1), zoom("Show All", fyne.Key0, 0), command{})
	for side, key := range []fyne.KeyName{fyne.KeyLeftBracket, fyne.KeyRightBracket} {
		all = append(all, command{
			label: []string{"Set-up Panel", "Result Panel"}[side], shortcut: control(key), checked: w.workbench.panels.shows(side),
			run: func() { w.workbench.panels.toggle(side) },
		}.when(w.onWorkbench()))
	}
	all = append(all, command{})
	for _, a := range []look.Appearance{look.Light, look.Dark, look.System} {
		label := map[look.Appearance]string{look.Light: "Light", look.Dark: "Dark", look.System: "As the System"}[a]
		all = append(all, command{label: label, checked: string(a) == w.app.Preferences().String(appearanceKey), run: func() { w.setAppearance(a) }})
	}
	return all
}

// helpPages are the places in the manual that the Help menu leads to.
var helpPages = []struct{ label, page string }{
	{"Manual", manual.First},
	{"Preparing Your Data", "data.md"},
	{"Choosing Models", "models.md"},
	{"What Drives the Ties", "effects.md"},
	{"Seasons, Sites and Classes", "parts.md"},
	{"Keyboard Shortcuts", manual.First + "#keyboard"},
}

func (w *Window) helpMenu() (all []command) {
	for _, link := range helpPages {
		all = append(all, command{label: link.label, run: func() { w.showManual(link.page) }})
	}
	return append(all, command{}, command{label: "About " + Name, run: w.showAbout})
}
