package project

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"edgewise/app/internal/project/archive"
	"edgewise/app/internal/safefile"
)

// Format is the version of the file format that is written, and the latest
// that can be read.
const Format = 1

// MaxBytes is the size of the largest project file.
const MaxBytes = 8 << 30

var header = archive.Header{Kind: "edgewise project", Format: Format}

// The reasons for which [Load] refuses a file.
var (
	ErrNewer      = errors.New("was saved by a newer version of Edgewise")
	ErrDamaged    = errors.New("is damaged")
	ErrNotProject = errors.New("is not an Edgewise project")
)

// Save writes the project to path. A file that is already there stays as it is
// until the new one is complete on the disk.
func (p *Project) Save(path string) error { return safefile.Write(path, p.Write) }

// Write writes the bytes of a project file. It refuses a project that [Load]
// would refuse.
func (p *Project) Write(w io.Writer) error {
	if err := p.Validate(); err != nil {
		return err
	}
	return archive.Write(&limitedWriter{w, MaxBytes}, header, store(p))
}

// At returns the project file that a path is or, as a results folder, holds. It
// reports false for any other path.
func At(path string) (string, bool) {
	inside := filepath.Join(path, FileName)
	if _, err := os.Stat(inside); err == nil {
		return inside, true
	}
	return path, strings.EqualFold(filepath.Ext(path), Extension) || archive.Is(path)
}

// Load reads and checks a project file, which it never changes.
func Load(path string) (*Project, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, cannotOpen(path, err)
	}
	if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s %w; choose a file whose name ends in %s", path, ErrNotProject, Extension)
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, cannotOpen(path, err)
	}
	defer func() { _ = f.Close() }() // only read
	return read(f, info.Size(), path)
}

func read(r io.ReaderAt, size int64, name string) (*Project, error) {
	if size > MaxBytes {
		return nil, fmt.Errorf("%s %w: a project takes at most %d GB", name, ErrNotProject, MaxBytes>>30)
	}
	var p *Project
	stored := &storedProject{}
	err := archive.Read(r, size, header, stored)
	if err == nil {
		p, err = stored.project()
	}
	switch {
	case err == nil:
		return p, nil
	case errors.Is(err, archive.ErrNewer):
		return nil, fmt.Errorf("%s %w; update Edgewise to open it. The file has not been changed", name, ErrNewer)
	case errors.Is(err, archive.ErrForeign):
		return nil, fmt.Errorf("%s %w, or its beginning is damaged; choose a file that Edgewise saved", name, ErrNotProject)
	}
	return nil, fmt.Errorf("%s %w (%w); open a backup copy, or import the data again. The file has not been changed", name, ErrDamaged, err)
}

func cannotOpen(path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot open %s: %w; check that it has not been moved and may be read", path, err)
}

// limitedWriter fails once it has been given more bytes than it has room for.
type limitedWriter struct {
	w    io.Writer
	room int64
}

func (l *limitedWriter) Write(b []byte) (int, error) {
	if l.room -= int64(len(b)); l.room < 0 {
		return 0, fmt.Errorf("a project takes at most %d GB; remove some runs", MaxBytes>>30)
	}
	return l.w.Write(b)
}
