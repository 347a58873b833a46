// Package safefile writes files so that a failure, a full disk or a kill never
// leaves one half-written.
package safefile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/natefinch/atomic"
)

// Write fills a file beside path and then puts it in the place of path.
func Write(path string, fill func(io.Writer) error) error {
	return WriteAll(filepath.Dir(path), File{filepath.Base(path), fill})
}

// File is the name of a file and the function that writes its contents.
type File struct {
	Name string
	Fill func(io.Writer) error
}

// WriteFolder is [WriteAll] into a folder that it creates if need be, and
// removes again if it fails.
func WriteFolder(dir string, files ...File) error {
	_, err := os.Stat(dir)
	created := errors.Is(err, fs.ErrNotExist)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("cannot create the folder %s: %w; choose another place", dir, cause(err))
	}
	err = WriteAll(dir, files...)
	if err != nil && created {
		_ = os.Remove(dir) // only an empty folder goes
	}
	return err
}

// WriteAll fills the files concurrently, and replaces none of them in dir until
// all are complete on the disk.
func WriteAll(dir string, files ...File) error {
	drafts := make([]draft, len(files))
	defer func() {
		for _, d := range drafts {
			if d.path != "" {
				_ = os.Remove(d.path) // already gone if it took its place
			}
		}
	}()
	var wg sync.WaitGroup
	for i, file := range files {
		wg.Go(func() { drafts[i].err = drafts[i].write(filepath.Join(dir, file.Name), file.Fill) })
	}
	wg.Wait()
	for i, d := range drafts {
		if d.err != nil {
			return failure(filepath.Join(dir, files[i].Name), d.err)
		}
	}
	for _, d := range drafts {
		if err := atomic.ReplaceFile(d.path, d.target); err != nil {
			return failure(d.target, err)
		}
	}
	return nil
}

// draft is a hidden file that will take the place of its target.
type draft struct {
	path, target string
	err          error
}

func (d *draft) write(target string, fill func(io.Writer) error) (err error) {
	if linked, err := filepath.EvalSymlinks(target); err == nil {
		target = linked
	}
	old, statErr := os.Stat(target)
	if statErr == nil && !old.Mode().IsRegular() {
		return errors.New("a folder or a device has that name")
	}
	path := filepath.Join(filepath.Dir(target), ".edgewise-"+rand.Text()[:10]+".tmp")
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	d.path, d.target = path, target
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
