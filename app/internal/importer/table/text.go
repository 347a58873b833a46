package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Text is a file whose encoding is known.
type Text struct {
	Encoding string
	// Example is a word as it reads in a code page that had to be guessed, else "".
	Example string
	// Head is the start of the text, with lines ended by "\n".
	Head string
	// Size is its length in bytes, once decoded.
	Size int64

	file    File
	decoder encoding.Encoding // nil for UTF-8
}

const (
	chunkSize = 256 << 10
	headSize  = 512 << 10
)

// Decode settles the encoding, by the name given or else from the whole file. A
// byte-order mark overrules the name.
func (f File) Decode(name string) (*Text, error) {
	head, err := f.head(4096)
	if err != nil {
		return nil, err
	}
	if err := foreign(head); err != nil {
		return nil, err
	}
	t := &Text{file: f, Encoding: strings.ToLower(name)}
	if own := markedEncoding(head); own != "" {
		t.Encoding = own
	} else if name == "" {
		t.Encoding = declaredEncoding(head)
	}
	if t.Encoding != "" {
		if t.decoder, err = Encoding(t.Encoding); err != nil {
			return nil, err
		}
	}
	found, err := t.survey()
	if err != nil {
		return nil, err
	}
	switch {
	case found.badLine == 0 && t.Encoding == "":
		t.Encoding = "utf-8"
	case found.badLine == 0:
	case t.Encoding != "" || found.good > found.bad:
		return nil, &Error{Line: found.badLine, Option: "encoding",
			Message: fmt.Sprintf("%.40q is not UTF-8, though the file is read as such; retype it, or save the file again as UTF-8", found.words[0])}
	default:
		t.Encoding, t.Example = guessCodePage(found.words)
		if t.decoder, err = Encoding(t.Encoding); err != nil {
			return nil, err
		}
	}
	err = t.chunks(func(chunk string) error {
		if t.Head += chunk; len(t.Head) >= headSize {
			return io.EOF
		}
		return nil
	})
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return t, err
}

// findings are what a pass over a text shows of its encoding.
type findings struct {
	badLine int
	// good and bad count the words beyond ASCII that are UTF-8, and that are not.
	good, bad int
	words     []string
}

// survey reads the whole text, so that limits and faults show before any work is done.
func (t *Text) survey() (f findings, err error) {
	line := 1
	err = t.chunks(func(chunk string) error {
		t.Size += int64(len(chunk))
		if i := strings.IndexByte(chunk, 0); i >= 0 {
			return &Error{Line: line + strings.Count(chunk[:i], "\n"), Option: "encoding",
				Message: "this is not text, a workbook or a network file; save the table as .csv or .xlsx"}
		}
		if len(f.words) < 2000 && !utf8.ValidString(chunk) {
			f.collect(chunk, line)
		}
		if line += strings.Count(chunk, "\n"); line > MaxLines {
			return &Error{TooLarge: true, Message: fmt.Sprintf("the file has more than the limit of %d million lines", MaxLines/1_000_000)}
		}
		return nil
	})
	return f, err
}

func (f *findings) collect(chunk string, line int) {
	for text := range strings.Lines(chunk) {
		for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r < '@' }) {
			switch {
			case !utf8.ValidString(word):
				if f.bad++; f.badLine == 0 {
					f.badLine = line
				}
				if len(f.words) < 2000 {
					f.words = append(f.words, strings.Clone(word[:min(len(word), 200)]))
				}
			case utf8.RuneCountInString(word) < len(word):
				f.good++
			}
		}
		line++
	}
}

// All returns the whole text, up to [MaxDocumentBytes].
func (t *Text) All() (string, error) {
	if t.Size > MaxDocumentBytes {
		return "", tooLarge(MaxDocumentBytes)
	}
	var all strings.Builder
	all.Grow(int(t.Size))
	err := t.chunks(func(chunk string) error {
		all.WriteString(chunk)
		return nil
	})
	return all.String(), err
}

// chunks visits the text in pieces, with every kind of line end made "\n". A
// piece ends with a line, unless that line is longer than a piece.
func (t *Text) chunks(visit func(string) error) error {
	return t.file.stream(MaxBytes, func(r io.Reader) error {
		if t.decoder != nil && t.decoder != unicode.UTF8 {
			r = transform.NewReader(r, t.decoder.NewDecoder())
		}
		buffer, kept := make([]byte, chunkSize/32), 0 // It grows, since most files are small.
		for first := true; ; first = false {
			n, err := io.ReadFull(r, buffer[kept:])
			last := errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
			if err != nil && !last {
				return err
			}
			n += kept
			end := n
			if !last {
				end = cut(buffer[:n])
			}
			chunk := string(unixLines(buffer[:end]))
			if first {
				chunk = strings.TrimLeft(chunk, "\ufeff")
			}
			if err := visit(chunk); err != nil || last {
				return err
			}
			rest := buffer[end:n]
			if len(buffer) < chunkSize {
				buffer = make([]byte, 2*len(buffer))
			}
			kept = copy(buffer, rest)
		}
	})
}

// cut returns where a piece can end without parting a character or a "\r\n".
func cut(b []byte) int {
	if i := bytes.LastIndexByte(b, '\n'); i >= 0 {
		return i + 1
	}
	end := len(b) - 1
	for end > len(b)-utf8.UTFMax && !utf8.RuneStart(b[end]) {
		end--
	}
	return end
}

func unixLines(b []byte) []byte {
	n := bytes.IndexByte(b, '\r')
	if n < 0 {
		return b
	}
	for i := n; i < len(b); i++ {
		c := b[i]
		if c == '\r' {
			if i+1 < len(b) && b[i+1] == '\n' {
				continue
			}
			c = '\n'
		}
		b[n] = c
		n++
	}
	return b[:n]
}
