// Package recovery keeps a copy of unsaved work where the next start finds it.
// Each window has a folder that it holds locked, so a folder that can be locked
// was left by a crash.
package recovery

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"edgewise/app/internal/project"
	"edgewise/app/internal/safefile"
)

const (
	lockName = "lock"
	noteName = "note.json"
)

// Note tells the user what a copy is of.
type Note struct {
	Name string `json:"name"`
	// Path is where the project was last saved, if it ever was.
	Path string    `json:"path,omitempty"`
	Time time.Time `json:"time"`
}

// Store is one window's place for its copy. It is safe for concurrent use, and
// touches the disk only once there is something to keep.
type Store struct {
	root string

	mu     sync.Mutex
	dir    string
	lock   *flock.Flock
	closed bool
}

// NewStore returns a store in a folder that all windows share.
func NewStore(root string) *Store { return &Store{root: root} }

// Keep replaces the copy.
func (s *Store) Keep(p *project.Project, note Note) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return nil
	}
	if err := s.claim(); err != nil {
		return fmt.Errorf("cannot use the folder %s: %w", s.root, err)
	}
	return safefile.WriteAll(s.dir,
		safefile.File{Name: project.FileName, Fill: p.Write},
		safefile.File{Name: noteName, Fill: func(w io.Writer) error { return json.NewEncoder(w).Encode(note) }})
}

func (s *Store) claim() error {
	if _, err := os.Stat(s.dir); err == nil {
		return nil
	}
	s.release()
	if err := os.MkdirAll(s.root, 0o700); err != nil {
		return err
	}
	dir, err := os.MkdirTemp(s.root, "window-")
	if err != nil {
		return err
	}
	s.dir, s.lock = dir, flock.New(filepath.Join(dir, lockName))
	_ = s.lock.Lock() // on a file system without locks the copy is still worth having
	return nil
}

// Drop removes the copy.
func (s *Store) Drop() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.release()
}

// Close removes the copy, and keeps no more.
func (s *Store) Close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = true
	s.release()
}

func (s *Store) release() {
	if s.lock != nil {
		// The copy goes first, so that no other window finds it unlocked.
		_ = os.Remove(filepath.Join(s.dir, project.FileName))
		_ = s.lock.Unlock()
		_ = os.RemoveAll(s.dir) // what stays is cleared at a later start
		s.dir, s.lock = "", nil
	}
}

// Left is a copy whose window did not close in good order.
type Left struct {
	Note
	dir string
}

// Left returns the copies that no open window holds, the latest first.
func (s *Store) Left() []Left {
	folders, _ := os.ReadDir(s.root) // there may be none yet
	var all []Left
	for _, f := range folders {
		left := Left{Note{Name: "Untitled"}, filepath.Join(s.root, f.Name())}
		if !f.IsDir() || left.held() {
			continue
		}
		info, err := os.Stat(left.File())
		if err != nil {
			// A young folder may be one that another window is about to lock.
			if made, statErr := f.Info(); statErr == nil && errors.Is(err, fs.ErrNotExist) && time.Since(made.ModTime()) > time.Hour {
				left.Discard()
			}
			continue
		}
		left.Time = info.ModTime()
		if text, err := os.ReadFile(filepath.Join(left.dir, noteName)); err == nil {
			_ = json.Unmarshal(text, &left.Note) // the copy is of use without its note
		}
		all = append(all, left)
	}
	slices.SortFunc(all, func(a, b Left) int { return b.Time.Compare(a.Time) })
	return all
}

func (l Left) held() bool {
	lock := flock.New(filepath.Join(l.dir, lockName))
	free, err := lock.TryLock()
	_ = lock.Unlock() // it was only a test
	return err == nil && !free
}

// File returns the path of the copy, which is an ordinary project file.
func (l Left) File() string { return filepath.Join(l.dir, project.FileName) }

// Discard removes the copy for good.
func (l Left) Discard() { _ = os.RemoveAll(l.dir) } // what stays is offered again
