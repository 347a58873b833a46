package workspace

import (
	"time"

	"edgewise/app/internal/project"
	"edgewise/app/internal/project/recovery"
	"edgewise/app/internal/workspace/task"
)

// A copy of unsaved work is made a second after an edit. A large project waits
// twenty times as long as its last copy took, up to half a minute.
const (
	soonestBackup = time.Second
	latestBackup  = 30 * time.Second
)

type backup struct {
	store *recovery.Store
	// kept is the serial of the step that the store holds, or 0.
	kept int
	// timer is set from when a copy is due until it has been made.
	timer  *time.Timer
	took   time.Duration
	warned bool
	closed bool
	// adopted holds the copies from a crash whose work is now in the workspace.
	adopted []recovery.Left
}

// schedule sees to it that the store comes to hold the unsaved work, if any.
func (b *backup) schedule(w *Workspace) {
	if b.timer != nil || b.closed || b.kept == w.toKeep() && len(b.adopted) == 0 {
		return
	}
	delay := min(max(20*b.took, soonestBackup), latestBackup)
	if w.toKeep() == 0 {
		delay = 0
	}
	b.timer = time.AfterFunc(delay, func() { w.Tasks.Post(func() { b.write(w) }) })
}

func (w *Workspace) toKeep() int {
	if w.Unsaved() {
		return w.now.serial
	}
	return 0
}

func (b *backup) write(w *Workspace) {
	serial, p, adopted, start := w.toKeep(), w.Project(), b.adopted, time.Now()
	note := recovery.Note{Name: w.Name(), Path: w.Path(), Time: start}
	task.Go(w.Tasks, func() (time.Duration, error) {
		if serial == 0 {
			b.store.Drop()
		} else if err := b.store.Keep(p, note); err != nil {
			return latestBackup, err
		}
		for _, left := range adopted {
			left.Discard()
		}
		return time.Since(start), nil
	}, func(took time.Duration, err error) {
		if b.timer, b.took = nil, took; err == nil {
			b.kept, b.adopted = serial, b.adopted[len(adopted):]
		} else if !b.warned {
			b.warned = true
			w.OnError("No safety copy could be made, so save often", err)
		}
		b.schedule(w)
	})
}

func (b *backup) close() {
	if b.closed = true; b.timer != nil {
		b.timer.Stop()
	}
	for _, left := range b.adopted {
		left.Discard()
	}
	b.store.Close()
}

// Left returns the unsaved work that crashes have left behind.
func (w *Workspace) Left() (all []recovery.Left) {
	for _, left := range w.backup.store.Left() {
		if !w.backup.adopts(left) {
			all = append(all, left)
		}
	}
	return all
}

func (b *backup) adopts(left recovery.Left) bool {
	for _, a := range b.adopted {
		if a.File() == left.File() {
			return true
		}
	}
	return false
}

// Recover replaces the project with work that a crash left behind, still
// unsaved. The old copy stays until the workspace has made its own.
func (w *Workspace) Recover(left recovery.Left, then func()) {
	w.open(left.Name, func() (*project.Project, error) { return project.Load(left.File()) }, func(p *project.Project) {
		w.backup.adopted = append(w.backup.adopted, left)
		w.replace(p, left.Path, false)
		then()
		w.Say("Your work is back as it was on " + left.Time.Local().Format("2 January at 15:04") + ". It is not saved yet.")
	})
}
