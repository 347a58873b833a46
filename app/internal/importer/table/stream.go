package table

import (
	"context"
	"errors"
	"io"
	"io/fs"
)

type readCloser struct {
	io.Reader
	io.Closer
}

// guarded is a reader that stops at a limit, and when it is cancelled.
type guarded struct {
	ctx         context.Context
	r           io.Reader
	read, limit int64
}

func (g *guarded) Read(p []byte) (int, error) {
	if err := g.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := g.r.Read(p)
	if g.read += int64(n); g.read > g.limit {
		return 0, tooLarge(g.limit)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = plainly(err)
	}
	return n, err
}

// stream hands the unpacked bytes, up to a limit, to use.
func (f File) stream(limit int64, use func(io.Reader) error) error {
	r, err := f.open()
	if err != nil {
		return plainly(err)
	}
	defer func() { _ = r.Close() }()
	return use(&guarded{ctx: f.ctx, r: r, limit: limit})
}

// Bytes returns the whole file, up to [MaxDocumentBytes].
func (f File) Bytes() (content []byte, err error) {
	err = f.stream(MaxDocumentBytes, func(r io.Reader) error {
		content, err = io.ReadAll(r)
		return err
	})
	return content, err
}

func (f File) head(n int64) (head string, err error) {
	err = f.stream(MaxBytes, func(r io.Reader) error {
		b, err := io.ReadAll(io.LimitReader(r, n))
		head = string(b)
		return err
	})
	return head, err
}

func tooLarge(limit int64) error {
	return &Error{TooLarge: true, Message: "the contents are larger than the limit of " + size(limit) + "; split the file, or leave out what is not needed"}
}

// plainly puts an error of the system or of an archive into users' words.
func plainly(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return Errorf(0, "there is no such file")
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return Errorf(0, "the file cannot be read: %v", e.Err)
	}
	return Errorf(0, "the archive is damaged or cut short (%v); fetch it again", err)
}
