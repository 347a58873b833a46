// Package bundle reads the files that plugins come in: a program, a script, or a
// zip that holds one. It runs nothing.
package bundle

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// The limits of a plugin, once it is unpacked.
const (
	MaxBytes = 512 << 20
	MaxFiles = 10_000
)

var errTooLarge = fmt.Errorf("it is larger than a plugin may be (%d MiB in %d files)", MaxBytes>>20, MaxFiles)

// Unpack copies a plugin into an empty folder, and returns the path of its
// program within that folder. The error is a reason in users' words.
func Unpack(ctx context.Context, file, folder string) (entry string, err error) {
	kind, err := Identify(file)
	if err != nil {
		return "", err
	}
	root, err := os.OpenRoot(folder)
	if err != nil {
		return "", err
	}
	defer func() { _ = root.Close() }()
	if kind.Zip {
		if entry, kind, err = unzip(ctx, file, root); err != nil {
			return "", err
		}
	} else {
		if err := kind.Runnable(); err != nil {
			return "", err
		}
		source, err := os.Open(file)
		if err != nil {
			return "", err
		}
		defer func() { _ = source.Close() }()
		entry = filepath.Base(file)
		if err := write(ctx, root, entry, 0o600, source); err != nil {
			return "", err
		}
	}
	if kind.System == windows && !strings.EqualFold(filepath.Ext(entry), ".exe") {
		if err := root.Rename(entry, entry+".exe"); err != nil {
			return "", err
		}
		entry += ".exe"
	}
	return entry, root.Chmod(entry, 0o700)
}

func write(ctx context.Context, root *os.Root, name string, mode fs.FileMode, from io.Reader) error {
	if err := root.MkdirAll(filepath.Dir(name), 0o700); err != nil {
		return err
	}
	f, err := root.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	return errors.Join(copyLimited(ctx, f, from), f.Sync(), f.Close())
}

// copyLimited copies up to MaxBytes, and heeds the context as it goes.
func copyLimited(ctx context.Context, to io.Writer, from io.Reader) error {
	const step = 4 << 20
	for done := 0; done <= MaxBytes; done += step {
		if _, err := io.CopyN(to, from, step); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil || ctx.Err() != nil {
			return errors.Join(err, ctx.Err())
		}
	}
	return errTooLarge
}

// Checksum returns the SHA-256 of a file, or of the only file in a folder. For
// several files it is that of their checksums and names, one file a line.
func Checksum(ctx context.Context, path string) (string, error) {
	if info, err := os.Stat(path); err != nil {
		return "", err
	} else if !info.IsDir() {
		return sumFile(ctx, path)
	}
	list, files, last := sha256.New(), 0, ""
	err := filepath.WalkDir(path, func(file string, d fs.DirEntry, err error) error {
		if err != nil || d.IsDir() || d.Name() == ".DS_Store" {
			return err
		}
		if last, err = sumFile(ctx, file); err != nil {
			return err
		}
		files++
		_, err = fmt.Fprintf(list, "%s %q\n", last, filepath.ToSlash(strings.TrimPrefix(file, path)))
		return err
	})
	if files == 1 {
		return last, err
	}
	return hex.EncodeToString(list.Sum(nil)), err
}

func sumFile(ctx context.Context, path string) (string, error) {
	f, err := openRegular(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = f.Close() }()
	sum := sha256.New()
	err = copyLimited(ctx, sum, f)
	return hex.EncodeToString(sum.Sum(nil)), err
}

// openRegular refuses pipes and devices, which could block or never end.
func openRegular(path string) (*os.File, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, errors.New("there is no such file")
	case err != nil:
		return nil, fmt.Errorf("it cannot be read: %w", errors.Unwrap(err))
	case info.IsDir():
		return nil, errors.New("it is a folder; name the plugin's program, or a zip of the folder")
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not an ordinary file")
	case info.Size() > MaxBytes:
		return nil, errTooLarge
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("it cannot be read: %w", errors.Unwrap(err))
	}
	return f, nil
}
