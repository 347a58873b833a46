package workspace

import (
	"cmp"
	"context"
	"sync"
	"time"

	"edgewise/app/internal/workspace/task"
)

// progressInterval is the least time between two reports to the window, whose
// queue of calls has no bound.
const progressInterval = 100 * time.Millisecond

// Status is how far a job has come.
type Status struct {
	// Done is the share of the work that is done, from 0 to 1.
	Done float64
	// Detail says in a few words what is being done.
	Detail string
	// Trace holds the objective so far, of the start that is furthest along.
	Trace []float64
}

// Work is the slow part of a job, which runs in the background. Any goroutine
// may call report as often as it likes. Work returns what to do with its outcome
// on the workspace's goroutine.
type Work func(ctx context.Context, report func(Status)) (then func(), err error)

type job struct {
	slot   *task.Slot
	title  string
	status Status
	// kept says what the job has already added to the project, if anything.
	kept string
}

func (j *job) stop() {
	j.slot.Cancel()
	j.title, j.status, j.kept = "", Status{}, ""
}

// Job returns the title and the status of the job under way. The title is empty
// if there is none.
func (w *Workspace) Job() (string, Status) { return w.job.title, w.job.status }

// Busy reports whether a job is under way.
func (w *Workspace) Busy() bool { return w.job.slot.Busy() }

// Ready reports whether a job can start.
func (w *Workspace) Ready() bool { return w.Catalog() != nil && !w.Busy() }

// Start begins a job, such as "Fitting", with progress and Cancel, unless one is
// under way. The job is dropped if the data change before it ends.
func (w *Workspace) Start(title string, work Work) {
	if w.Busy() {
		w.Say(w.job.title + " is still under way. Wait for it, or cancel it.")
		return
	}
	w.job.title = title
	task.Replace(w.job.slot, func(ctx context.Context) (func(), error) {
		return work(ctx, w.throttled(ctx))
	}, func(then func(), err error) {
		if err != nil && w.job.kept != "" {
			w.Say(w.job.kept)
		}
		w.job.stop()
		w.notify(Jobs)
		if err != nil {
			w.OnError(title+" did not finish", err)
		} else if then != nil {
			then()
		}
	})
	w.notice = ""
	w.notify(Jobs | Notice)
}

// Cancel drops the job under way at once, and tells its work to stop.
func (w *Workspace) Cancel() {
	if w.Busy() {
		w.notice = "Cancelled. " + cmp.Or(w.job.kept, "Nothing has changed.")
		w.job.stop()
		w.notify(Jobs | Notice)
	}
}

// throttled returns a report function that has at most one call waiting for the
// window, and that call with the latest status.
func (w *Workspace) throttled(ctx context.Context) func(Status) {
	var mu sync.Mutex
	var latest Status
	waiting := false
	deliver := func() {
		mu.Lock()
		status := latest
		waiting = false
		mu.Unlock()
		if ctx.Err() == nil {
			w.job.status = status
			w.notify(Progress)
		}
	}
	return func(s Status) {
		mu.Lock()
		defer mu.Unlock()
		if latest = s; !waiting {
			waiting = true
			time.AfterFunc(progressInterval, func() { w.Tasks.Post(deliver) })
		}
	}
}
