package ui

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2/test"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/host"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/uitest"
	"edgewise/app/internal/workspace/task"
	"edgewise/docs"
)

func TestMain(m *testing.M) {
	host.ServeIfPlugin()
	os.Exit(m.Run())
}

// patience is how long a test waits on a machine that is busy with other things.
const patience = 2 * time.Minute

// session is a user at a window whose background work ends on the test's goroutine.
type session struct {
	uitest.User
	w     *Window
	queue *task.Queue
	// dir holds the test's files.
	dir string
	// longest is the most time that the window has spent on one outcome.
	longest time.Duration
}

func newSession(t testing.TB) *session { return sessionIn(t, t.TempDir()) }

func sessionIn(t testing.TB, dir string) *session {
	t.Setenv("EDGEWISE_HOME", dir)
	s := &session{queue: &task.Queue{}, dir: dir}
	post := func(f func()) {
		s.queue.Post(func() {
			start := time.Now()
			f()
			s.longest = max(s.longest, time.Since(start))
		})
	}
	s.w = New(test.NewTempApp(t), post, filepath.Join(dir, "recovery"), docs.Pages)
	s.User = uitest.User{T: t, Window: s.w.window, Settle: func() { s.until("the work to end", s.w.work.Tasks.Idle) }}
	t.Cleanup(func() {
		s.w.work.Shutdown()
		s.w.work.Tasks.Wait()
	})
	s.Settle()
	return s
}

func (s *session) until(what string, condition func() bool) {
	s.T.Helper()
	if !s.queue.Until(patience, condition) {
		s.T.Fatalf("waited in vain for %s; the screen says:\n%s", what, s.Text())
	}
}

func (s *session) path(name string) string { return filepath.Join(s.dir, name) }

func (s *session) write(name, text string) string {
	s.T.Helper()
	if err := os.WriteFile(s.path(name), []byte(text), 0o666); err != nil {
		s.T.Fatal(err)
	}
	return s.path(name)
}

// open opens a file through the menu and the picker.
func (s *session) open(path string) {
	s.T.Helper()
	s.Menu("File", "Open…")
	s.Enter(path)
}

// ring returns six days of sightings of 20 birds. Each is truly tied to the next,
// and such a pair is seen on the first four days; a few others are seen once.
func ring() string {
	var b strings.Builder
	b.WriteString("bird,other,day\n")
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 20 {
		for day := range 4 {
			fmt.Fprintf(&b, "B%d,B%d,2024-05-0%d\n", i+1, (i+1)%20+1, day+1)
		}
		if i%2 == 0 {
			fmt.Fprintf(&b, "B%d,B%d,2024-05-0%d\n", i+1, (i+3+rng.IntN(6))%20+1, 5+i%4/2)
		}
	}
	return b.String()
}

// ringNodes lists the ring's birds with their roosts, and one that was never seen.
func ringNodes() string {
	text := "bird,roost\n"
	for i := range 21 {
		text += fmt.Sprintf("B%d,%s\n", i+1, []string{"north", "south"}[min(1, i/10)])
	}
	return text
}

// fitted returns a session with the ring open and fitted once.
func fitted(t *testing.T) *session {
	s := newSession(t)
	s.w.Open([]string{s.write("ring.csv", ring())}, s.write("birds.csv", ringNodes()))
	s.Settle()
	s.Press("Use these data")
	s.suggest()
	s.Press("Run")
	return s
}

// suggest puts the usual models for the design of the data in the place of an automatic choice.
func (s *session) suggest() {
	work := s.w.work
	work.SetNext("Choose", func(next *result.Settings) { *next = analysis.Suggest(work.Data(), work.Catalog().Models(), "") })
}
