package table

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// File is a file or a member of an archive, unpacked as it is read.
type File struct {
	// Name has no folder and no ".gz".
	Name string
	// Member is the path within an archive, or "".
	Member string
	// Workbook says that it is an xlsx file.
	Workbook bool
	ctx      context.Context
	open     func() (io.ReadCloser, error)
}

// Pasted returns text as a file.
func Pasted(ctx context.Context, name, text string) File {
	return File{Name: name, ctx: ctx, open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }}
}

// Open returns the file at a path or, for an archive, its members.
func Open(ctx context.Context, name string) ([]File, error) {
	info, err := os.Stat(name)
	if err != nil {
		return nil, plainly(err)
	}
	if info.IsDir() {
		return nil, Errorf(0, "this is a folder; choose the files in it")
	}
	if info.Size() > MaxBytes {
		return nil, tooLarge(MaxBytes)
	}
	f := File{Name: filepath.Base(name), ctx: ctx, open: func() (io.ReadCloser, error) { return os.Open(name) }}
	if !info.Mode().IsRegular() { // A pipe can be read only once.
		content, err := f.Bytes()
		if err != nil {
			return nil, err
		}
		f = Pasted(ctx, f.Name, string(content))
	}
	return Unpack(ctx, f.Name, f.open)
}

// Unpack is [Open] for a file that need not be on the disk.
func Unpack(ctx context.Context, name string, open func() (io.ReadCloser, error)) ([]File, error) {
	return File{Name: name, ctx: ctx, open: open}.unpack(0, &allowance{bytes: MaxBytes, members: MaxMembers})
}

// allowance is what archives, nested ones included, may still hold.
type allowance struct {
	bytes   uint64
	members int
}

func (f File) unpack(depth int, left *allowance) ([]File, error) {
	head, err := f.head(8)
	if err != nil {
		return nil, err
	}
	zipped, gzipped := strings.HasPrefix(head, "PK\x03\x04") || strings.HasPrefix(head, "PK\x05\x06"), strings.HasPrefix(head, "\x1f\x8b")
	switch {
	case !zipped && !gzipped:
		return []File{f}, foreign(head)
	case depth >= MaxNesting:
		return nil, Errorf(0, "archives lie more than %d deep in one another; unpack the file first", MaxNesting)
	case zipped:
		return f.members(depth, left)
	}
	inner := f
	inner.Name = strings.TrimSuffix(strings.TrimSuffix(f.Name, ".gz"), ".GZ")
	inner.open = func() (io.ReadCloser, error) {
		packed, err := f.open()
		if err != nil {
			return nil, err
		}
		r, err := gzip.NewReader(packed)
		if err != nil {
			return nil, errors.Join(err, packed.Close())
		}
		return readCloser{r, packed}, nil
	}
	return inner.unpack(depth+1, left)
}

func (f File) members(depth int, left *allowance) ([]File, error) {
	content, err := f.Bytes()
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, Errorf(0, "the archive or workbook is damaged or cut short; save or fetch it again")
	}
	if left.members -= len(archive.File); left.members < 0 {
		return nil, Errorf(0, "the archive holds more than %d files", MaxMembers)
	}
	before := left.bytes
	for _, m := range archive.File {
		if m.UncompressedSize64 > left.bytes {
			return nil, tooLarge(MaxBytes)
		}
		left.bytes -= m.UncompressedSize64
	}
	has := func(name string) bool {
		return slices.ContainsFunc(archive.File, func(m *zip.File) bool { return m.Name == name })
	}
	switch {
	case has("xl/workbook.xml") && before-left.bytes > MaxDocumentBytes:
		return nil, tooLarge(MaxDocumentBytes)
	case has("xl/workbook.xml"):
		f.Workbook = true
		return []File{f}, nil
	case has("[Content_Types].xml") || has("mimetype") || has("Index/Document.iwa"):
		return nil, Errorf(0, "this kind of document cannot be read; save its table as .xlsx or .csv")
	}
	var files []File
	for _, m := range archive.File {
		base := path.Base(m.Name)
		if m.FileInfo().IsDir() || strings.HasPrefix(base, ".") || strings.HasPrefix(m.Name, "__MACOSX/") {
			continue
		}
		if m.Flags&1 != 0 {
			return nil, Errorf(0, "the archive has a password; unpack it first")
		}
		member := File{Name: base, Member: path.Join(f.Member, m.Name), ctx: f.ctx, open: m.Open}
		inner, err := member.unpack(depth+1, left)
		if err != nil && len(inner) == 0 { // A member of a foreign kind fails only if it is read.
			return nil, err
		}
		files = append(files, inner...)
	}
	if len(files) == 0 {
		return nil, Errorf(0, "the archive is empty")
	}
	return files, nil
}

// foreign names the remedy for a well-known format that cannot be read.
func foreign(head string) error {
	for magic, message := range map[string]string{
		"\xd0\xcf\x11\xe0": "this is an old Excel file, or one with a password; save it as .xlsx or .csv, without a password",
		"%PDF-":            "this is a PDF file; copy its table into a spreadsheet",
		"7z\xbc\xaf":       "this is a 7-Zip archive; unpack it first",
		"Rar!\x1a":         "this is a RAR archive; unpack it first",
		"\xfd7zXZ":         "this is an xz archive; unpack it first",
		"BZh91AY":          "this is a bzip2 archive; unpack it first",
		"$FL2@":            "this is an SPSS file; save it as .xlsx or .csv",
		"<stata_d":         "this is a Stata file; export it as .csv",
	} {
		if strings.HasPrefix(head, magic) {
			return Errorf(0, "%s", message)
		}
	}
	return nil
}
