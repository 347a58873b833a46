// Package task runs slow work in the background and hands its outcome back to
// the one goroutine that owns the program's state. Unless a comment says
// otherwise, everything here is called on that goroutine.
package task

import (
	"context"
	"fmt"
	"log"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Runner starts background work.
type Runner struct {
	post    func(func())
	pending int
	working sync.WaitGroup
	stopped atomic.Bool
}

// NewRunner returns a runner that reaches the owning goroutine through post,
// which must be safe to call from any other and must keep the order of calls.
func NewRunner(post func(func())) *Runner { return &Runner{post: post} }

// Post has f called on the owning goroutine. Any goroutine may call it.
func (r *Runner) Post(f func()) {
	r.post(func() {
		if !r.stopped.Load() {
			f()
		}
	})
}

// Stop drops all that is still to be handed back, since its window is going.
func (r *Runner) Stop() { r.stopped.Store(true) }

// Idle reports whether all work has ended and been handed back, or never will be.
func (r *Runner) Idle() bool { return r.pending == 0 || r.stopped.Load() }

// Wait blocks until all work has ended, though not until it is handed back.
func (r *Runner) Wait() { r.working.Wait() }

// Go calls work in the background and then done with its outcome. A panic in
// work becomes an error, so that one fault does not cost the user's project.
func Go[T any](r *Runner, work func() (T, error), done func(T, error)) {
	r.pending++
	r.working.Go(func() {
		value, err := guarded(work)
		r.Post(func() {
			r.pending--
			done(value, err)
		})
	})
}

func guarded[T any](work func() (T, error)) (value T, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			log.Printf("internal error: %v\n%s", fault, debug.Stack())
			err = fmt.Errorf("a fault in Edgewise itself stopped this step (%v); your data and runs are unharmed", fault)
		}
	}()
	return work()
}

// Slot holds one piece of work, of which only the latest request matters.
type Slot struct {
	runner *Runner
	cancel context.CancelFunc
}

// Slot returns an empty slot.
func (r *Runner) Slot() *Slot { return &Slot{runner: r} }

// Busy reports whether the slot's work is still to be handed back.
func (s *Slot) Busy() bool { return s.cancel != nil }

// Cancel tells the slot's work to stop, and drops its outcome.
func (s *Slot) Cancel() {
	if s.cancel != nil {
		s.cancel()
		s.cancel = nil
	}
}

// Replace is [Go] after cancelling the slot's earlier work.
func Replace[T any](s *Slot, work func(context.Context) (T, error), done func(T, error)) {
	s.Cancel()
	ctx, cancel := context.WithCancel(context.Background())
	s.cancel = cancel
	Go(s.runner, func() (T, error) { return work(ctx) }, func(value T, err error) {
		if ctx.Err() == nil {
			s.Cancel()
			done(value, err)
		}
	})
}
