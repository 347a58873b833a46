package table

import (
	"strings"
)

// Whole is the separator that leaves each line as one cell.
const Whole = "\n"

// maxQuoted is the most lines that one quoted cell may span.
const maxQuoted = 200

// Rows cuts the text at a separator. A space stands for any run of blanks.
func (t *Text) Rows(separator string) Rows {
	return func(visit func(*Row) error) error {
		s := splitter{separator: separator, visit: visit}
		var begun strings.Builder // a line that spans pieces
		err := t.chunks(func(chunk string) error {
			for {
				i := strings.IndexByte(chunk, '\n')
				if i < 0 {
					if begun.WriteString(chunk); begun.Len() > MaxLine {
						return Errorf(s.line+1, "the line is longer than the limit of %s", size(MaxLine))
					}
					return nil
				}
				line := chunk[:i]
				if chunk = chunk[i+1:]; begun.Len() > 0 {
					line = begun.String() + line
					begun.Reset()
				}
				if err := s.take(line); err != nil {
					return err
				}
			}
		})
		if err == nil && begun.Len() > 0 {
			err = s.take(begun.String())
		}
		if err == nil && s.open != "" {
			err = s.unclosed()
		}
		return err
	}
}

type splitter struct {
	separator string
	visit     func(*Row) error
	line      int
	row       Row
	// open is the row so far, when its last cell's quote is still open.
	open string
}

func (s *splitter) take(line string) error {
	s.line++
	if s.open != "" {
		line, s.open = s.open+"\n"+line, ""
	} else {
		s.row.Line = s.line
	}
	var closed bool
	s.row.Cells, closed = split(s.row.Cells[:0], line, s.separator)
	s.row.Marked = marked(Trim(line))
	switch {
	case len(s.row.Cells) > MaxColumns:
		return Errorf(s.line, "the row has more than the limit of %d cells", MaxColumns)
	case closed || s.row.Marked && s.row.Line == s.line && len(Trim(line)) > 1 && Trim(line)[1] == ' ':
		return s.visit(&s.row)
	case s.line-s.row.Line >= maxQuoted || len(line) > 1<<20:
		return s.unclosed()
	}
	s.open = line
	return nil
}

func (s *splitter) unclosed() error {
	return Errorf(s.row.Line, `a quotation mark (") opens a cell and nothing closes it; remove the mark or add its partner`)
}

// Fields cuts a line at blanks, keeping quoted text together.
func Fields(line string) []string {
	cells, _ := split(nil, line, " ")
	return cells
}

// split appends the cells of a line, and reports whether every quote was closed.
func split(cells []string, line, separator string) (_ []string, closed bool) {
	if len(separator) == 1 && separator != " " {
		// The common case needs one look at each byte.
		mark, start, given := separator[0], 0, len(cells)
		for i := 0; len(cells) <= MaxColumns; i++ {
			if i == len(line) {
				return append(cells, Trim(line[start:])), true
			}
			if c := line[i]; c == mark {
				cells, start = append(cells, Trim(line[start:i])), i+1
			} else if c == '"' {
				cells = cells[:given]
				break
			}
		}
	}
	blanks := separator == " "
	for len(cells) <= MaxColumns {
		for line != "" && (line[0] == ' ' || line[0] == '\t' && separator != "\t") {
			line = line[1:]
		}
		if blanks && line == "" {
			break
		}
		if strings.HasPrefix(line, `"`) {
			cell, rest, ok := unquote(line, separator)
			if !ok {
				return append(cells, line), false
			}
			end, width := next(rest, separator)
			if Trim(rest[:end]) == "" {
				if cells = append(cells, Trim(cell)); width == 0 {
					break
				}
				line = rest[end+width:]
				continue
			}
			// Text after the closing mark makes both marks part of the cell, as in "Big" Jim.
			if strings.Contains(cell, "\n") {
				return append(cells, line), false
			}
		}
		end, width := next(line, separator)
		if cell := Trim(line[:end]); cell != "" || !blanks {
			cells = append(cells, cell)
		}
		if width == 0 {
			break
		}
		line = line[end+width:]
	}
	return cells, true
}

// next returns where the next separator is and its width, which is 0 if there is none.
func next(s, separator string) (at, width int) {
	if separator == " " {
		for i := range len(s) {
			if s[i] == ' ' || s[i] == '\t' {
				return i, 1
			}
		}
	} else if i := strings.Index(s, separator); i >= 0 {
		return i, len(separator)
	}
	return len(s), 0
}

// unquote reads a quoted cell, in which a mark is doubled or, as R writes it, follows a backslash.
func unquote(s, separator string) (cell, rest string, ok bool) {
	var joined []byte
	for s = s[1:]; ; {
		i := strings.IndexByte(s, '"')
		if i < 0 {
			return "", "", false
		}
		rest = s[i+1:]
		ends := func(s string) bool { end, _ := next(s, separator); return end == 0 }
		switch {
		case i > 0 && s[i-1] == '\\' && !ends(rest) && (rest[0] != '"' || ends(rest[1:])):
			joined, s = append(append(joined, s[:i-1]...), '"'), rest
		case strings.HasPrefix(rest, `"`):
			joined, s = append(joined, s[:i+1]...), rest[1:]
		case joined == nil:
			return s[:i], rest, true
		default:
			return string(joined) + s[:i], rest, true
		}
	}
}
