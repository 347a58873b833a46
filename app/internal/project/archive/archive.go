// Package archive stores any plain Go data in a zip file: one JSON document
// for the structure, and binary columns for the long lists in it. A field that
// is added to the data is stored with no change here. docs/project-format.md
// describes the bytes.
package archive

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"
	"slices"
	"strings"
)

const (
	documentName = "project.json"
	columnFolder = "columns/"
	// maxDocument is the most bytes of JSON in an archive.
	maxDocument = 64 << 20
	// longList is the length from which a list is stored in columns.
	longList = 64
)

var (
	// ErrForeign means that a file is not an archive of the wanted kind.
	ErrForeign = errors.New("it is another kind of file")
	// ErrNewer means that an archive has a later format, or a field that the
	// reader has no place for and so would lose.
	ErrNewer = errors.New("it was written by a newer version")
)

// Header says what an archive holds.
type Header struct {
	Kind   string `json:"kind"`
	Format int    `json:"format"`
}

type document[T any] struct {
	Header
	Content T `json:"content"`
}

// Write stores the value that content points to.
func Write(w io.Writer, header Header, content any) error {
	e := encoder{zip: zip.NewWriter(w)}
	tree := e.value(reflect.ValueOf(content))
	if e.err != nil {
		return e.err
	}
	text, err := json.MarshalIndent(document[any]{header, tree}, "", " ")
	if err != nil {
		return err
	}
	if len(text) > maxDocument {
		return fmt.Errorf("its description takes more than %d MB", maxDocument>>20)
	}
	entry, err := e.zip.Create(documentName)
	if err != nil {
		return err
	}
	if _, err := entry.Write(text); err != nil {
		return err
	}
	return e.zip.Close()
}

// Read fills the value that content points to. It takes formats up to the
// header's, and allocates memory only in proportion to size.
func Read(r io.ReaderAt, size int64, header Header, content any) error {
	z, err := zip.NewReader(r, size)
	if err != nil {
		magic := make([]byte, 2)
		if _, readErr := r.ReadAt(magic, 0); readErr != nil || string(magic) != "PK" {
			return ErrForeign
		}
		return errors.New("its end is missing or garbled")
	}
	d := decoder{entries: map[string]*zip.File{}, budget: 64<<20 + 32*size}
	for _, f := range z.File {
		d.entries[f.Name] = f
	}
	if d.entries[documentName] == nil {
		return ErrForeign
	}
	text, err := d.entry(documentName, maxDocument)
	if err != nil {
		return err
	}
	var doc document[any]
	parser := json.NewDecoder(bytes.NewReader(text))
	parser.UseNumber()
	switch err := parser.Decode(&doc); {
	case err != nil:
		return fmt.Errorf("%s: %w", documentName, err)
	case doc.Kind != header.Kind || doc.Format < 1:
		return ErrForeign
	case doc.Format > header.Format:
		return ErrNewer
	}
	return d.value(doc.Content, reflect.ValueOf(content).Elem())
}

// Is reports whether a file looks like an archive, whatever it is called.
func Is(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	z, err := zip.OpenReader(path)
	if err != nil {
		return false
	}
	defer func() { _ = z.Close() }() // only read
	return slices.ContainsFunc(z.File, func(f *zip.File) bool { return f.Name == documentName })
}

// field is a stored field of a struct.
type field struct {
	key   string
	index []int
}

// fieldsOf lists a struct's exported fields under their JSON names, or else
// their own. An embedded struct is a field like any other unless it is tagged
// ",inline". Its own fields then stand in its place, except where an outer field
// has the same name.
func fieldsOf(t reflect.Type) []field {
	var fields []field
	add := func(key string, index ...int) {
		if at := slices.IndexFunc(fields, func(f field) bool { return f.key == key }); at < 0 {
			fields = append(fields, field{key, index})
		} else if len(index) < len(fields[at].index) {
			fields[at].index = index
		}
	}
	for i := range t.NumField() {
		f := t.Field(i)
		switch key, options, _ := strings.Cut(f.Tag.Get("json"), ","); {
		case !f.IsExported() || key == "-":
		case options == "inline":
			for _, inner := range fieldsOf(f.Type) {
				add(inner.key, append([]int{i}, inner.index...)...)
			}
		default:
			add(cmp.Or(key, f.Name), i)
		}
	}
	return fields
}
