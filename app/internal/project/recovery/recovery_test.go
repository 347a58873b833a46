package recovery

import (
	"os"
	"testing"
	"time"

	"edgewise/app/internal/project"
)

func keeping(t *testing.T, root, name string, when time.Time) *Store {
	p, err := project.Load("../testdata/format-1.edgewise")
	s := NewStore(root)
	if err == nil {
		err = s.Keep(p, Note{Name: name, Path: "/studies/" + name, Time: when})
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestOnlyTheCopiesOfCrashedWindowsAreOffered(t *testing.T) {
	root, now := t.TempDir(), time.Now()
	open, closed := keeping(t, root, "open", now), keeping(t, root, "closed", now)
	defer open.Close()
	closed.Close()
	for name, age := range map[string]time.Duration{"earlier": time.Hour, "later": time.Minute} {
		if err := keeping(t, root, name, now.Add(-age)).lock.Unlock(); err != nil { // as the end of a process does
			t.Fatal(err)
		}
	}
	left := NewStore(root).Left()
	if len(left) != 2 || left[0].Name != "later" || left[1].Path != "/studies/earlier" {
		t.Fatalf("got %+v", left)
	}
	if _, err := project.Load(left[0].File()); err != nil {
		t.Error(err)
	}
	if left[0].Discard(); len(open.Left()) != 1 {
		t.Error("a discarded copy is still offered")
	}
}

func TestALateCopyDoesNotOutliveItsWindow(t *testing.T) {
	root := t.TempDir()
	s := keeping(t, root, "study", time.Now())
	s.Close()
	err := s.Keep(&project.Project{}, Note{})
	if entries, _ := os.ReadDir(root); err != nil || len(entries) > 0 {
		t.Errorf("got %v, and the folder holds %v", err, entries)
	}
}
