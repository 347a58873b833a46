// Package table turns files, as people save them, into rows of cells. It unpacks,
// decodes and splits; what the cells mean is for the importer to say.
package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// The limits on input.
const (
	// MaxBytes is the largest file, and the most that an archive may unpack to.
	MaxBytes = 2 << 30
	// MaxDocumentBytes is the same for a workbook or a network file, which is held in memory.
	MaxDocumentBytes = 512 << 20
	// MaxNesting is how deep archives may lie in one another.
	MaxNesting = 3
	// MaxMembers is the most files in an archive.
	MaxMembers = 10_000
	// MaxLine is the longest line, in bytes.
	MaxLine = 16 << 20
	// MaxLines is the most lines in a file.
	MaxLines = 100_000_000
	// MaxColumns is the most cells in a row.
	MaxColumns = 200_000
)

// Row is a row of cells, with the blanks around each removed. An empty row may have none.
type Row struct {
	// Line counts from 1.
	Line  int
	Cells []string
	// Marked says that the row starts, outside quotes, with a sign that often starts a comment.
	Marked bool
}

// Cell returns a cell, which is empty if the row has none there.
func (r *Row) Cell(i int) string {
	if uint(i) < uint(len(r.Cells)) {
		return r.Cells[i]
	}
	return ""
}

// Clone returns a row that outlasts the visit.
func (r *Row) Clone() Row { return Row{Line: r.Line, Cells: slices.Clone(r.Cells), Marked: r.Marked} }

// Extent returns the number of cells up to the last one that is filled.
func (r *Row) Extent() int {
	n := len(r.Cells)
	for n > 0 && r.Cells[n-1] == "" {
		n--
	}
	return n
}

// Filled returns the number of cells that are not empty.
func (r *Row) Filled() int {
	n := 0
	for _, c := range r.Cells {
		if c != "" {
			n++
		}
	}
	return n
}

// Rows visits rows in order, and can do so again. A row holds only during the
// visit, and its cells share memory with many others: clone those that are kept.
type Rows func(visit func(*Row) error) error

// Stored gives rows that are held in memory.
func Stored(rows []Row) Rows {
	return func(visit func(*Row) error) error {
		for _, row := range rows {
			if err := visit(&row); err != nil {
				return err
			}
		}
		return nil
	}
}

// Error is a fault in a file.
type Error struct {
	// Line is 0 where the fault has no line.
	Line    int
	Message string
	// Option names the option that may settle it: "encoding" or "".
	Option string
	// TooLarge says that the file is past a limit on its size.
	TooLarge bool
}

func (e *Error) Error() string { return e.Message }

// Errorf returns an [*Error].
func Errorf(line int, format string, args ...any) error {
	return &Error{Line: line, Message: fmt.Sprintf(format, args...)}
}

// Trim removes blanks, and marks of no width, from both ends.
func Trim(s string) string {
	if s == "" || s[0]-'!' < 0x5e && s[len(s)-1]-'!' < 0x5e {
		return s
	}
	return strings.TrimFunc(s, func(r rune) bool {
		return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\u200e' || r == '\u200f' || r == '\x1a'
	})
}

func marked(s string) bool {
	return s != "" && (s[0] == '#' || s[0] == '%' || strings.HasPrefix(s, "//"))
}

func size(bytes int64) string {
	if bytes >= 1<<30 {
		return fmt.Sprintf("%d GB", bytes>>30)
	}
	return fmt.Sprintf("%d MB", bytes>>20)
}
