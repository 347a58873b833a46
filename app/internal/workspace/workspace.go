// Package workspace holds all that the window knows about an analysis: the
// project, its history, the selection and the work under way. It has no widgets.
// Everything here is called on the one goroutine that the task runner posts to.
package workspace

import (
	"reflect"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/project"
	"edgewise/app/internal/project/recovery"
	"edgewise/app/internal/result"
	"edgewise/app/internal/workspace/task"
)

// Change says which parts of a workspace have changed.
type Change uint

// The parts of a workspace.
const (
	// Data is the dataset, and so whether a project is open.
	Data Change = 1 << iota
	// Runs is the list of runs, their names, and which one is shown.
	Runs
	// Result is the result that is shown.
	Result
	// Next is the settings for the next run.
	Next
	Style
	// Picture is the graph to draw, and the places of its nodes.
	Picture
	Selected
	// Jobs is whether a job is under way, and Progress how far it has come.
	Jobs
	Progress
	// Models is the list of models.
	Models
	// File is the project's path, whether it is saved, and what Undo would do.
	File
	// Notice is the line that says what has just happened.
	Notice

	Everything = ^Change(0)
)

// Has reports whether any of the parts has changed.
func (c Change) Has(parts Change) bool { return c&parts != 0 }

// Workspace is the state of one window.
type Workspace struct {
	Tasks *task.Runner
	// OnError tells the user of a failure in the background.
	OnError func(title string, err error)

	now       step
	history   history
	selection Selection
	notice    string
	watchers  []func(Change)
	// own is nil until it is asked for.
	own *result.Own

	models  models
	job     job
	picture picture
	file    file
	backup  backup
}

// New returns an empty workspace, and starts to look for models. It keeps
// unsaved work in the store.
func New(tasks *task.Runner, store *recovery.Store) *Workspace {
	w := &Workspace{Tasks: tasks, OnError: func(string, error) {}}
	w.picture.preparing, w.picture.arranging = tasks.Slot(), tasks.Slot()
	w.job.slot, w.file.opening, w.backup.store = tasks.Slot(), tasks.Slot(), store
	w.Rediscover()
	return w
}

// Watch has f called after each change.
func (w *Workspace) Watch(f func(Change)) { w.watchers = append(w.watchers, f) }

func (w *Workspace) notify(c Change) {
	if c.Has(Data | Result) {
		w.own = nil
	}
	for _, f := range w.watchers {
		f(c)
	}
}

// Project returns the project as it is now. Nothing that can be reached from it
// ever changes, so it may be handed to another goroutine.
func (w *Workspace) Project() *project.Project {
	p := w.now.project
	p.View.Viewport = w.picture.viewport
	return &p
}

// Data returns the dataset, or nil if no project is open.
func (w *Workspace) Data() *dataset.Dataset { return w.now.project.Data }

// Result returns the result that is shown, or nil if there are no runs.
func (w *Workspace) Result() *result.Result { return w.now.project.Result() }

// Own returns the nodes' own values in the result that is shown, which must exist.
func (w *Workspace) Own() *result.Own {
	if w.own == nil {
		own := result.OwnValues(w.Data(), w.Result())
		w.own = &own
	}
	return w.own
}

// Say tells the user, without interrupting, what has just happened.
func (w *Workspace) Say(notice string) {
	w.notice = notice
	w.notify(Notice)
}

// Said returns what [Workspace.Say] was last given, until the next edit.
func (w *Workspace) Said() string { return w.notice }

// setPresent makes a step the present one, and drops what no longer fits it.
func (w *Workspace) setPresent(s step) {
	before := w.now.project
	w.now = s
	c := File | difference(&before, &s.project)
	if c.Has(Data) {
		w.job.stop()
		w.selection = Selection{}
		c |= Jobs | Selected
	}
	if c.Has(Data | Runs | Next | Style) {
		w.notice = ""
		c |= Notice
	}
	w.prepare(c)
	w.backup.schedule(w)
	w.notify(c)
}

func difference(a, b *project.Project) (c Change) {
	for part, changed := range map[Change]bool{
		Data | Result | Runs | Next | Style | Picture: a.Data != b.Data,

		Runs:             a.Current != b.Current || a.Parts != b.Parts || !slices.Equal(a.Runs, b.Runs) || !slices.EqualFunc(a.Earlier, b.Earlier, sameRuns),
		Result | Picture: a.Result() != b.Result(),
		Next:             !reflect.DeepEqual(a.Next, b.Next),
		Style:            a.View.Style != b.View.Style,
		Picture:          a.View.Layout != b.View.Layout || a.View.Kind != b.View.Kind,
	} {
		if changed {
			c |= part
		}
	}
	return c
}

func sameRuns(a, b project.Project) bool { return slices.Equal(a.Runs, b.Runs) }

// Shutdown stops all work, removes the copy of unsaved work and ends the plugins.
func (w *Workspace) Shutdown() {
	w.Tasks.Stop()
	w.job.stop()
	w.picture.arranging.Cancel()
	w.picture.preparing.Cancel()
	w.file.opening.Cancel()
	w.backup.close()
	w.models.close()
}
