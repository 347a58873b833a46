package workspace

import (
	"slices"
	"time"

	"edgewise/app/internal/project"
)

const (
	// undoLimit is how many steps can be taken back.
	undoLimit = 200
	// pause is the time after which a like edit counts as a step of its own.
	pause = 1500 * time.Millisecond
)

// step is a state of the project. Steps share all that they have in common.
type step struct {
	project project.Project
	// label names the edit that led to the step, such as "Remove run".
	label string
	// serial tells the step from every other.
	serial int
}

type history struct {
	past, future []step
	serials      int
	// adjusted is when the present step was made, if a like edit may join it.
	adjusted time.Time
}

// edit changes a copy of the project as one step that Undo takes back. The
// change must replace, and not alter, whatever the project points to.
func (w *Workspace) edit(label string, change func(*project.Project)) { w.step(label, false, change) }

// adjust is edit for things like a slider: like edits in a row are one step.
func (w *Workspace) adjust(label string, change func(*project.Project)) { w.step(label, true, change) }

func (w *Workspace) step(label string, join bool, change func(*project.Project)) {
	h, next := &w.history, step{project: w.now.project, label: label}
	next.project.Runs = slices.Clone(next.project.Runs)
	if change(&next.project); difference(&w.now.project, &next.project) == 0 {
		return
	}
	if !join || label != w.now.label || time.Since(h.adjusted) > pause {
		h.past = append(slices.Delete(h.past, 0, max(0, len(h.past)+1-undoLimit)), w.now)
	}
	if h.future, h.adjusted = nil, (time.Time{}); join {
		h.adjusted = time.Now()
	}
	next.serial = h.serial()
	w.setPresent(next)
}

func (h *history) serial() int {
	h.serials++
	return h.serials
}

// amend changes the present step in a way that is neither worth undoing nor
// worth asking the user to save.
func (w *Workspace) amend(change func(*project.Project)) {
	s := w.now
	change(&s.project)
	w.setPresent(s)
}

// UndoLabel names the edit that Undo would take back. It is empty if there is none.
func (w *Workspace) UndoLabel() string {
	if len(w.history.past) == 0 {
		return ""
	}
	return w.now.label
}

// RedoLabel names the edit that Redo would make again. It is empty if there is none.
func (w *Workspace) RedoLabel() string {
	if future := w.history.future; len(future) > 0 {
		return future[len(future)-1].label
	}
	return ""
}

// Undo takes back the last edit.
func (w *Workspace) Undo() {
	w.moveInHistory(&w.history.past, &w.history.future, "Undone: "+w.UndoLabel())
}

// Redo makes again the edit that was last taken back.
func (w *Workspace) Redo() {
	w.moveInHistory(&w.history.future, &w.history.past, "Redone: "+w.RedoLabel())
}

func (w *Workspace) moveInHistory(from, to *[]step, notice string) {
	last := len(*from) - 1
	if last < 0 {
		return
	}
	s := (*from)[last]
	*from, *to, w.history.adjusted = slices.Delete(*from, last, last+1), append(*to, w.now), time.Time{}
	w.setPresent(s)
	w.Say(notice)
}
