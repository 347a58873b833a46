package task

import (
	"sync"
	"time"
)

// Queue stands in for a window's event loop where there is none: it keeps what
// is posted until its owner asks for it.
type Queue struct {
	mu     sync.Mutex
	posted []func()
}

// Post adds f to the queue. Any goroutine may call it.
func (q *Queue) Post(f func()) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.posted = append(q.posted, f)
}

// Until calls what is posted until the condition holds. It reports false if
// that took longer than the limit.
func (q *Queue) Until(limit time.Duration, condition func() bool) bool {
	for deadline := time.Now().Add(limit); !condition(); {
		if time.Now().After(deadline) {
			return false
		}
		if f := q.next(); f != nil {
			f()
		} else {
			time.Sleep(200 * time.Microsecond)
		}
	}
	return true
}

func (q *Queue) next() func() {
	q.mu.Lock()
	defer q.mu.Unlock()
	if len(q.posted) == 0 {
		return nil
	}
	f := q.posted[0]
	q.posted = q.posted[1:]
	return f
}
