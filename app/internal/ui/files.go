package ui

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/examples"
	"edgewise/app/internal/export/resultdir"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/project"
	"edgewise/app/internal/project/recovery"
	"edgewise/app/internal/ui/importview"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/picker"
	"edgewise/app/internal/workspace/importing"
	"edgewise/sdk"
)

const mostRecent = 8

func (w *Window) askToOpen() {
	request := picker.Request{Title: "Open data or a project", Extensions: append([]string{project.Extension}, importer.Extensions...)}
	picker.OpenMany(w.window, request, func(paths []string) { w.Open(paths, "") })
}

func (w *Window) dropped(_ fyne.Position, uris []fyne.URI) {
	var paths []string
	for _, uri := range uris {
		paths = append(paths, filepath.FromSlash(uri.Path()))
	}
	if len(paths) > 0 && w.canvas().Overlays().Top() == nil {
		w.Open(paths, "")
	}
}

// Open opens a project or a results folder, or else shows how the files would
// be read as data, with a node list unless nodes is empty.
func (w *Window) Open(paths []string, nodes string) {
	paths = slices.Clone(paths)
	for i := range paths {
		paths[i] = absolute(paths[i])
	}
	picker.Remember(paths[0])
	if err := resultdir.Recover(paths[0]); err != nil {
		w.tell(filepath.Base(paths[0])+" could not be opened", err)
		return
	}
	if path, ok := project.At(paths[0]); ok {
		w.whenSaved(func() { w.work.Open(path, func() { w.remember(path); w.endImport(); w.showLoneParts() }) })
		return
	}
	if w.offerToInstall(paths) {
		return
	}
	if _, err := os.Stat(nodes); err == nil { // else it may name a sheet
		nodes = absolute(nodes)
	}
	w.importAnew(importer.Options{Files: paths, Nodes: nodes})
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

// OpenExample opens an example and fits it.
func (w *Window) OpenExample(e examples.Example) {
	w.whenSaved(func() { w.work.OpenExample(e, w.endImport) })
}

func (w *Window) recover(left recovery.Left) {
	w.whenSaved(func() { w.work.Recover(left, w.endImport) })
}

func (w *Window) pasteTable() {
	const mostBytes = 10 << 20 // the project keeps the text
	if text := w.app.Clipboard().Content(); len(text) > mostBytes {
		kit.Tell(w.canvas(), "The table is too large to paste", "A pasted table can take 10 MB. Save it as a file, and open that.")
	} else if strings.Contains(strings.TrimSpace(text), "\n") {
		w.importAnew(importer.Options{Text: text})
	} else {
		kit.Tell(w.canvas(), "There is no table to paste", "Select the cells in your spreadsheet, with their column names, and copy them. Then try again.")
	}
}

func (w *Window) importAnew(options importer.Options) {
	w.beginImport(options, func(im *importing.Import) {
		w.whenSaved(func() { w.work.OpenData(im.Chosen, im.Outcome, w.endImport) })
	})
}

// reimport shows how the project's data were read, for the user to change. Given a
// model, it starts from the reading which that needs, and ends by choosing it.
func (w *Window) reimport(model sdk.Description) {
	w.beginImport(analysis.Reading(w.work.Rereading(), model), func(im *importing.Import) {
		w.work.ChangeData(im.Chosen, im.Outcome, model.Name, w.endImport)
	})
}

// readNewer asks for a newer version of the data, and shows how it is read with the same choices and edits.
func (w *Window) readNewer() {
	options := w.work.Rereading()
	request := picker.Request{Title: "Choose the newer version of the data", Extensions: importer.Extensions}
	if len(options.Files) > 0 {
		request.Folder = filepath.Dir(options.Files[0])
	}
	picker.OpenMany(w.window, request, func(paths []string) {
		options.Files, options.Text = paths, ""
		w.beginImport(options, func(im *importing.Import) { w.work.ChangeData(im.Chosen, im.Outcome, "", w.endImport) })
	})
}

func (w *Window) beginImport(options importer.Options, accept func(*importing.Import)) {
	if w.importing != nil {
		w.importing.Cancel()
	}
	im := importing.Start(w.work.Tasks, options)
	w.importing, w.importView = im, importview.New(w.window, im, func() { accept(im) }, w.endImport)
	shown := im.OnChange
	im.OnChange = func() { shown(); w.menu.update() }
	w.showScreen()
}

func (w *Window) endImport() {
	if w.importing != nil {
		w.importing.Cancel()
	}
	w.importing, w.importView = nil, nil
	w.showScreen()
}

// remember puts a project first among the recent ones.
func (w *Window) remember(path string) {
	recent := slices.DeleteFunc(slices.Clone(w.recent()), func(other string) bool { return other == path })
	w.app.Preferences().SetStringList(recentKey, append([]string{path}, recent[:min(len(recent), mostRecent-1)]...))
	w.menu.update()
}

func (w *Window) recent() []string { return w.app.Preferences().StringList(recentKey) }

// whenSaved calls then once the user has saved any unsaved work or given it up.
func (w *Window) whenSaved(then func()) {
	if w.work.Saving() {
		w.work.AfterSaving(func() { w.whenSaved(then) })
		return
	}
	if !w.work.Unsaved() {
		then()
		return
	}
	if w.asking != nil {
		w.asking.Close()
	}
	message := fmt.Sprintf("%s has work that is not saved.", w.work.Name())
	w.asking = kit.NewDialog(w.canvas(), "Save the project?", fyne.NewSize(440, 0), kit.Body(message))
	w.asking.AddButton("Don't save", then)
	w.asking.AddButton("Cancel", nil)
	w.asking.Open(w.asking.AddButton("Save", func() { w.save(then) }).Primary())
}

func (w *Window) save(then func()) {
	if path := w.work.Path(); path != "" {
		w.saveTo(path, then)
	} else {
		w.saveAs(then)
	}
}

func (w *Window) saveAs(then func()) {
	request := picker.Request{Title: "Save the project", Name: w.work.Stem() + project.Extension, Extensions: []string{project.Extension}, Inputs: w.work.Sources()}
	if path := w.work.Path(); path != "" {
		request.Folder, request.Name = filepath.Split(path)
	}
	picker.Save(w.window, request, func(path string) { w.saveTo(path, then) })
}

func (w *Window) saveTo(path string, then func()) {
	w.work.Save(path, func() {
		w.remember(path)
		then()
	})
}
