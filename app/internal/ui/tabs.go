package ui

import (
	"slices"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/ui/effectview"
	"edgewise/app/internal/ui/indexview"
	"edgewise/app/internal/ui/networkview"
	"edgewise/app/internal/ui/partsview"
	"edgewise/app/internal/ui/tableview"
	"edgewise/app/internal/ui/trustview"
	"edgewise/app/internal/workspace"
	"edgewise/sdk"
)

// view is the contents of a tab. It may also have the methods Find(), Copy()
// and Zoom(steps int), which the menus then call.
type view interface {
	Content() fyne.CanvasObject
	// Update is given all that has changed since its last call: at first
	// everything. It is called only while the view is shown and data are open.
	Update(workspace.Change)
}

type tab struct {
	title string
	// needsRun shows advice in place of the view until there is a result.
	needsRun bool
	make     func(*Window) view
}

// tabs are the views of the workbench, in order. The network is the first.
var tabs []tab

func init() { // as a view leads back to the tabs
	tabs = []tab{
		{"Network", false, func(w *Window) view { return networkview.Network(w.work, func() { w.workbench.showTab(1) }) }},
		{"Matrix", false, func(w *Window) view { return networkview.Matrix(w.work) }},
		{"Ties", true, func(w *Window) view { return tableview.Ties(w.work) }},
		{"Nodes", false, func(w *Window) view { return tableview.Nodes(w.work, w.exportChart) }},
		{"Fit", true, func(w *Window) view { return trustview.NewFit(w.window, w.work) }},
		{"Compare", false, func(w *Window) view { return trustview.NewCompare(w.work) }},
		{"Effects", false, func(w *Window) view { return effectview.New(w.work, w.chooseEffects, w.compareNodes, w.exportChart) }},
		{"Indices", true, func(w *Window) view { return indexview.New(w.canvas(), w.work, w.exportChart) }},
		{"Parts", false, func(w *Window) view {
			return partsview.New(w.canvas(), w.work, func() { w.workbench.showTab(0) }, w.exportChart)
		}},
	}
}

// inTab returns a command that starts a job, and shows the tab where its outcome will be.
func (w *Window) inTab(title string, start func(*workspace.Workspace)) func() {
	return func() {
		w.workbench.showTab(slices.IndexFunc(tabs, func(t tab) bool { return t.title == title }))
		start(w.work)
	}
}

// chooseEffects and compareNodes ask their questions over the tab where the answers will be.
func (w *Window) chooseEffects() {
	w.inTab("Effects", func(work *workspace.Workspace) { effectview.Choose(w.window, work, w.changeReading) })()
}

func (w *Window) compareNodes() {
	w.inTab("Effects", func(work *workspace.Workspace) { effectview.CompareNodes(w.canvas(), work, w.changeReading) })()
}

func (w *Window) chooseStatistics() {
	w.inTab("Indices", func(work *workspace.Workspace) { indexview.Choose(w.canvas(), work) })()
}

func (w *Window) compareParts() {
	w.inTab("Parts", func(work *workspace.Workspace) { partsview.Choose(w.canvas(), work) })()
}

// showLoneParts goes to the comparison of parts, if that is all that the project has to show.
func (w *Window) showLoneParts() {
	if w.work.Parts() != nil && w.work.Result() == nil {
		w.inTab("Parts", func(*workspace.Workspace) {})()
	}
}

func (w *Window) changeReading() { w.reimport(sdk.Description{}) }
