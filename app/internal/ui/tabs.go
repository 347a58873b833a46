package ui

import (
	"slices"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/ui/networkview"
	"edgewise/app/internal/ui/tableview"
	"edgewise/app/internal/ui/trustview"
	"edgewise/app/internal/workspace"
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
	make     func(fyne.Window, *workspace.Workspace) view
}

// tabs are the views of the workbench, in order. The network is the first.
var tabs = []tab{
	{"Network", false, func(_ fyne.Window, work *workspace.Workspace) view { return networkview.Network(work) }},
	{"Matrix", false, func(_ fyne.Window, work *workspace.Workspace) view { return networkview.Matrix(work) }},
	{"Ties", true, func(_ fyne.Window, work *workspace.Workspace) view { return tableview.Ties(work) }},
	{"Nodes", false, func(_ fyne.Window, work *workspace.Workspace) view { return tableview.Nodes(work) }},
	{"Fit", true, func(win fyne.Window, work *workspace.Workspace) view { return trustview.NewFit(win, work) }},
	{"Compare", false, func(_ fyne.Window, work *workspace.Workspace) view { return trustview.NewCompare(work) }},
}

// inTab returns a command that starts a job, and shows the tab where its outcome will be.
func (w *Window) inTab(title string, start func(*workspace.Workspace)) func() {
	return func() {
		w.workbench.showTab(slices.IndexFunc(tabs, func(t tab) bool { return t.title == title }))
		start(w.work)
	}
}
