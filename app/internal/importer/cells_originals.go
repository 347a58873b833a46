package importer

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
)

// MaxKept is the most bytes of files, before compression, that [Originals] hold.
const MaxKept = 32 << 20

// Originals are the files of a study as they were read, so that it can be read again without them. They are not changed once made.
type Originals struct {
	Files []KeptFile `json:"files"`
	// Plain says that the original files are not there, and that the first of these is a folder with the plain form of the data.
	Plain bool `json:"plain,omitempty"`
}

// KeptFile is what was found at a path.
type KeptFile struct {
	Path   string `json:"path"`
	Absent bool   `json:"absent,omitempty"`
	Folder bool   `json:"folder,omitempty"`
	// Packed is the content, in gzip. A file past the limit has none, and is read
	// from its Place for as long as it has that Size and that time of change.
	Packed   []byte `json:"packed,omitempty"`
	Place    string `json:"place,omitempty"`
	Size     int64  `json:"size,omitempty"`
	Modified int64  `json:"modified,omitempty"`
}

// Keep returns the files that the options name, from those that they hold or else from the disk.
func Keep(o Options) *Originals {
	s, room := &Originals{}, int64(MaxKept)
	for _, path := range slices.Backward(o.Inputs()) { // the small companions first
		if held := o.Kept.at(path); held != nil || s.at(path) != nil {
			continue
		}
		f := KeptFile{Path: path}
		switch info, err := os.Stat(path); {
		case err != nil:
			f.Absent = true
		case info.IsDir():
			f.Folder = true
		default:
			if f.Size = info.Size(); info.Mode().IsRegular() && f.Size <= room {
				room, f.Packed = room-f.Size, pack(func(w io.Writer) error {
					content, err := os.ReadFile(path)
					_, _ = w.Write(content) // Memory takes it all.
					return err
				})
			}
			if f.Packed == nil {
				f.Place, f.Modified = Options{Files: []string{path}}.Absolute().Files[0], info.ModTime().UnixNano()
			}
		}
		s.Files = append(s.Files, f)
	}
	if o.Kept != nil {
		s.Files = append(slices.DeleteFunc(slices.Clone(o.Kept.Files), func(f KeptFile) bool {
			return !slices.ContainsFunc(o.paths(), func(path *string) bool {
				return *path == f.Path || *path == filepath.Dir(f.Path) || filepath.Base(*path) == dataset.ObservationsFile && filepath.Dir(*path) == filepath.Dir(f.Path)
			})
		}), s.Files...)
	}
	return s
}

// With returns the originals with a file of values for pairs too, as it is now.
func (s *Originals) With(path string) *Originals {
	others := slices.DeleteFunc(slices.Clone(s.Files), func(f KeptFile) bool { return f.Path == path })
	return &Originals{Plain: s.Plain, Files: append(others, Keep(Options{Pairs: []string{path}}).Files...)}
}

// pack returns in gzip what fill writes, or nil if that fails.
func pack(fill func(io.Writer) error) []byte {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed) // The level exists.
	if errors.Join(fill(w), w.Close()) != nil {
		return nil
	}
	return packed.Bytes()
}

// plainFolder is where originals have the plain form. No file of the user's has such a path.
const plainFolder = "\x00"

// KeepPlain stands in for the files of a dataset that has none.
func KeepPlain(ds *dataset.Dataset) *Originals {
	s := &Originals{Plain: true, Files: []KeptFile{{Path: plainFolder, Folder: true}}}
	for _, f := range dataset.PlainFiles(ds) {
		s.Files = append(s.Files, KeptFile{Path: filepath.Join(plainFolder, f.Name), Packed: pack(f.Fill)})
	}
	return s
}

// Reading returns the options that read the originals, given those that they were first read with.
func (s *Originals) Reading(o Options) Options {
	if s.Plain {
		o = Options{Files: []string{plainFolder}}
		for _, f := range s.Files {
			if f.Path != plainFolder && filepath.Dir(f.Path) != plainFolder && !f.Folder {
				o.Pairs = append(o.Pairs, f.Path) // Only such files can have been added.
			}
		}
	}
	o.Kept = s
	return o
}

// Lost returns the files that are no longer on the disk, or nil.
func (s *Originals) Lost() *Originals {
	if s == nil || s.Plain {
		return nil
	}
	lost := slices.DeleteFunc(slices.Clone(s.Files), func(f KeptFile) bool { _, err := os.Stat(f.Path); return err == nil || f.Absent })
	if len(lost) == 0 {
		return nil
	}
	return &Originals{Files: lost}
}

func (s *Originals) at(path string) *KeptFile {
	for i := 0; s != nil && i < len(s.Files); i++ {
		if s.Files[i].Path == path {
			return &s.Files[i]
		}
	}
	return nil
}

// exists reports whether there is a file or a folder at a path. What the originals lack is looked for on the disk.
func (s *Originals) exists(path string) bool {
	if f := s.at(path); f != nil {
		return !f.Absent
	}
	_, err := os.Stat(path)
	return err == nil
}

// open is [table.Open] for a file that may be among the originals.
func (s *Originals) open(ctx context.Context, path string) ([]table.File, error) {
	f := s.at(path)
	switch {
	case f == nil || f.Absent || f.Folder:
		return table.Open(ctx, path)
	case f.Packed != nil:
		return table.Unpack(ctx, filepath.Base(path), func() (io.ReadCloser, error) { return gzip.NewReader(bytes.NewReader(f.Packed)) })
	}
	if f.gone() {
		return nil, table.Errorf(0, "the project holds no copy of this file, as it keeps %d MB at most, and the file has been moved or changed; read it again first", MaxKept>>20)
	}
	return table.Open(ctx, f.Place)
}

// gone reports whether a file of which there is no copy is no longer as it was.
func (f KeptFile) gone() bool {
	info, err := os.Stat(f.Place)
	return f.Place != "" && (err != nil || !info.Mode().IsRegular() || info.Size() != f.Size || info.ModTime().UnixNano() != f.Modified)
}

// Whole reports whether all the files can be had.
func (s *Originals) Whole() bool { return s != nil && !slices.ContainsFunc(s.Files, KeptFile.gone) }
