// Package safefile writes files so that a failure, a full disk or a kill never
// leaves one half-written or mixes two outputs, and says which files an output
// may replace.
package safefile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
)

// File is the name of a file and the function that writes its contents.
type File struct {
	Name string
	Fill func(io.Writer) error
}

// Write fills a file beside path and then puts it in the place of path.
func Write(path string, fill func(io.Writer) error) error {
	return WriteAll(filepath.Dir(path), File{filepath.Base(path), fill})
}

// WriteAll replaces no file in dir until all are complete on the disk, and then
// each in one step, so that none is ever missing. It suits files that make sense apart.
func WriteAll(dir string, files ...File) error {
	return write(dir, files, func(b *batch) error {
		for _, s := range b.slots {
			if err := move(s.draft, s.target); err != nil {
				return refusal(s.path, err)
			}
		}
		b.sync()
		return nil
	})
}

// WriteFolder writes files that belong together, so that old and new ones never
// stand side by side. A name may lead into a subfolder. After an error all is as
// it was. After a kill some files may be missing until [Recover] is called, and
// then the first of them always is.
func WriteFolder(dir string, files ...File) (err error) {
	var created []string
	defer func() {
		for _, folder := range slices.Backward(created) {
			if err != nil {
				_ = os.Remove(folder) // only an empty folder goes
			} else {
				syncFolder(filepath.Dir(folder))
			}
		}
	}()
	for _, file := range files {
		folder := filepath.Dir(filepath.Join(dir, file.Name))
		_, missing := nearest(folder)
		created = append(created, missing...)
		if err := os.MkdirAll(folder, 0o777); err != nil {
			return fmt.Errorf("cannot create the folder %s: %w; choose another place", folder, cause(err))
		}
	}
	return write(dir, files, (*batch).swap)
}

// nearest returns the closest of a path and its parents that exists, and those
// below it, from the outermost.
func nearest(path string) (existing string, missing []string) {
	for ; path != filepath.Dir(path); path = filepath.Dir(path) {
		if _, err := os.Lstat(path); err == nil {
			break
		}
		missing = slices.Insert(missing, 0, path)
	}
	return path, missing
}

// write fills the drafts concurrently, and has commit put them in place.
func write(dir string, files []File, commit func(*batch) error) error {
	_ = Recover(dir) // a swap tries again, and to other writes it is only tidying
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = file.Name
	}
	b, err := begin(dir, names)
	if err != nil {
		return failure(filepath.Join(dir, names[0]), err)
	}
	defer b.end()
	faults := make([]error, len(files))
	var wg sync.WaitGroup
	for i, s := range b.slots {
		wg.Go(func() { faults[i] = s.fill(files[i].Fill) })
	}
	wg.Wait()
	for i, err := range faults {
		if err != nil {
			return failure(b.slots[i].path, err)
		}
	}
	return commit(b)
}

var errNoFile = errors.New("a folder or a device has that name; choose another")

func (s slot) fill(fill func(io.Writer) error) (err error) {
	old, statErr := os.Stat(s.target)
	if statErr == nil && !old.Mode().IsRegular() {
		return errNoFile
	}
	f, err := os.OpenFile(s.draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer func() {
		if closeErr := f.Close(); err == nil {
			err = closeErr
		}
	}()
	if statErr == nil {
		_ = f.Chmod(old.Mode().Perm()) // some file systems have no modes to keep
	}
	w := bufio.NewWriterSize(f, 1<<18)
	if err := fill(w); err != nil {
		return err
	}
	if err := w.Flush(); err != nil {
		return err
	}
	return f.Sync()
}

// failure words an error of the file system for users; others pass as they are.
func failure(path string, err error) error {
	if why := cause(err); !errors.Is(why, err) {
		return fmt.Errorf("cannot write %s: %w; check that the folder exists, may be written to and has room", path, why)
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// refusal words a rename that failed.
func refusal(path string, err error) error {
	return fmt.Errorf("cannot replace %s: %w; if it is open in another program, close it there, and try again", path, cause(err))
}

// cause drops the operation and the path, which would name the draft.
func cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}
