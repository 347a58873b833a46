package process

import (
	"strings"
	"sync"
	"unicode"
)

const (
	// keep is how many bytes of a program's output are kept.
	keep = 4 << 10
	// keepLines is how many lines of them are shown.
	keepLines = 30
	// floodLimit is how many bytes a program may print before it is ended.
	floodLimit = 16 << 20
)

// tail keeps the end of a program's output.
type tail struct {
	onFlood func()

	mu    sync.Mutex
	last  []byte
	total int
}

func (t *tail) Write(p []byte) (int, error) {
	t.mu.Lock()
	before := t.total
	t.total += len(p)
	t.last = append(t.last, p[max(0, len(p)-keep):]...)
	t.last = append(t.last[:0], t.last[max(0, len(t.last)-keep):]...)
	t.mu.Unlock()
	if before <= floodLimit && before+len(p) > floodLimit {
		t.onFlood()
	}
	return len(p), nil
}

func (t *tail) flooded() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.total > floodLimit
}

// String returns the last lines of the output.
func (t *tail) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	lines := strings.Split(Printable(string(t.last)), "\n")
	return strings.Join(lines[max(0, len(lines)-keepLines):], "\n")
}

// Printable returns the start of a plugin's text, without the control
// characters that a terminal obeys.
func Printable(text string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, text[:min(len(text), keep)]))
}
