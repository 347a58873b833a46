package safefile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/natefinch/atomic"
)

// batch is one writing of some files. Its own files are hidden, and named
// .edgewise-ID.ROLE.tmp. These are in its folder:
//
//	lock  is held while the writer lives; it is made first and removed last
//	list  has the names of the files
//	swap  marks that the folder may lack some of them
//
// Beside the Nth file are newN, its draft, and oldN, the file that it replaces.
type batch struct {
	dir, id string
	slots   []slot
	lock    *lock
}

// slot is the place of one file. Its target is its path with any link followed.
type slot struct{ path, target, draft, old string }

func hidden(dir, id, role string) string {
	return filepath.Join(dir, ".edgewise-"+id+"."+role+".tmp")
}

func (b *batch) file(role string) string { return hidden(b.dir, b.id, role) }

func begin(dir string, names []string) (b *batch, err error) {
	b = &batch{dir: dir, id: rand.Text()[:10]}
	if b.lock, err = acquire(b.file("lock"), patience); err != nil {
		return nil, err
	}
	b.place(names)
	if len(names) > 0 {
		err = record(b.file("list"), strings.Join(names, "\x00"), len(names) > 1)
	}
	if err != nil {
		b.end()
	}
	return b, err
}

// record writes a small file, which if durable outlasts a power cut.
func record(path, text string, durable bool) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	if _, err = f.WriteString(text); err == nil && durable {
		err = f.Sync()
	}
	return errors.Join(err, f.Close())
}

func (b *batch) place(names []string) {
	for i, name := range names {
		path := filepath.Join(b.dir, name)
		target, n := follow(path), strconv.Itoa(i)
		b.slots = append(b.slots, slot{path, target, hidden(filepath.Dir(target), b.id, "new"+n), hidden(filepath.Dir(target), b.id, "old"+n)})
	}
}

// follow returns where a path leads, even while the file at its end is missing.
func follow(path string) string {
	const mostLinks = 40 // as in Linux
	for range mostLinks {
		dir, name := filepath.Split(path)
		if resolved, err := filepath.EvalSymlinks(dir + "."); err == nil {
			path = filepath.Join(resolved, name)
		}
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(next) {
			next = filepath.Dir(path) + string(filepath.Separator) + next // Join would drop a link before ".."
		}
		path = next
	}
	return path
}

// swap moves all the old files aside, and only then the drafts in. The first
// file is the first to go and the last to come.
func (b *batch) swap() error {
	turn, err := takeTurn(b.dir)
	if err != nil {
		return err
	}
	defer turn.remove()
	if err := sweep(b.dir); err != nil {
		return err
	}
	if err := record(b.file("swap"), "", false); err != nil {
		return failure(b.slots[0].path, err)
	}
	b.sync()
	if err = b.exchange(); err != nil && b.rollBack() != nil {
		return fmt.Errorf("%w. Some files of %s stay hidden until Edgewise next reads or writes that folder", err, b.dir)
	}
	return errors.Join(err, b.settled())
}

func (b *batch) exchange() error {
	for _, s := range b.slots {
		if exists(s.target) {
			if err := move(s.target, s.old); err != nil {
				return refusal(s.path, err)
			}
		}
	}
	b.sync()
	for _, s := range slices.Backward(b.slots) {
		if err := move(s.draft, s.target); err != nil {
			return refusal(s.path, err)
		}
	}
	return nil
}

// rollBack takes the steps of exchange backwards, so a kill meanwhile leaves a
// state that exchange passes through too.
func (b *batch) rollBack() error {
	for _, s := range b.slots {
		if !exists(s.draft) && exists(s.target) {
			if err := move(s.target, s.draft); err != nil {
				return err
			}
		}
	}
	return b.refill(func(s slot) string { return s.old })
}

// refill moves a hidden file into each empty place. It replaces nothing, since
// a file that is there may be one that the user has put there since.
func (b *batch) refill(from func(slot) string) error {
	for _, s := range slices.Backward(b.slots) {
		if exists(from(s)) && !exists(s.target) {
			if err := move(from(s), s.target); err != nil {
				return refusal(s.path, err)
			}
		}
	}
	return nil
}

// settled records that the folder is whole, once that is so on the disk.
func (b *batch) settled() error {
	b.sync()
	return os.Remove(b.file("swap"))
}

// end removes the batch's hidden files, unless [Recover] will need them.
func (b *batch) end() {
	var paths []string
	for _, s := range b.slots {
		paths = append(paths, s.draft, s.old)
	}
	if exists(b.file("swap")) || slices.ContainsFunc(append(paths, b.file("list")), stays) {
		b.lock.release()
	} else {
		b.lock.remove()
	}
}

// stays tries to remove a file, and reports whether it is still there.
func stays(path string) bool { return os.Remove(path) != nil && exists(path) }

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// Tests replace these.
var (
	rename     = atomic.ReplaceFile
	firstPause = 10 * time.Millisecond
)

// move tries for over a second, as a virus scanner or an indexer may hold a file briefly.
func move(from, to string) error {
	for try := 0; ; try++ {
		if err := rename(from, to); err == nil || try == 7 || errors.Is(err, fs.ErrNotExist) {
			return err
		}
		time.Sleep(firstPause << try)
	}
}

// sync puts the renames so far on the disk.
func (b *batch) sync() {
	folders := map[string]bool{follow(b.dir): true}
	for _, s := range b.slots {
		folders[filepath.Dir(s.target)] = true
	}
	for folder := range folders {
		syncFolder(folder)
	}
}

// syncFolder does what it can. Windows, whose renames here write through, and
// some file systems cannot sync a folder.
func syncFolder(dir string) {
	if f, err := os.Open(dir); err == nil {
		_, _ = f.Sync(), f.Close()
	}
}
