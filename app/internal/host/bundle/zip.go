package bundle

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

func openZip(file string) (*zip.ReadCloser, error) {
	z, err := zip.OpenReader(file)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // checkArchive names the path
		return nil, errors.New("it is a damaged zip; fetch it again")
	}
	for _, f := range z.File {
		f.Name = strings.TrimPrefix(strings.ReplaceAll(f.Name, `\`, "/"), "./")
	}
	z.File = slices.DeleteFunc(z.File, func(f *zip.File) bool {
		return f.Name == "" || strings.HasPrefix(f.Name, "__MACOSX/") || strings.Contains("/"+f.Name, "/__pycache__/")
	})
	return z, nil
}

// checkArchive refuses an archive before any of it is written. Its sizes can be relied
// on, since package zip fails a file that runs past the size that it states.
func checkArchive(files []*zip.File) error {
	if len(files) > MaxFiles {
		return errTooLarge
	}
	var total uint64
	for _, f := range files {
		switch total += f.UncompressedSize64; {
		case f.UncompressedSize64 > MaxBytes || total > MaxBytes:
			return errTooLarge
		case !filepath.IsLocal(f.Name):
			return fmt.Errorf("it would write %.80q outside its own folder, which no plugin may", f.Name)
		case !f.Mode().IsRegular() && !f.Mode().IsDir():
			return fmt.Errorf("it holds the link or device %.80q, which no plugin may", f.Name)
		case f.Flags&1 != 0:
			return errors.New("it is locked with a password; ask for a zip without one")
		}
	}
	return nil
}

func unzip(ctx context.Context, file string, root *os.Root) (entry string, kind Kind, err error) {
	z, err := openZip(file)
	if err != nil {
		return "", kind, err
	}
	defer func() { _ = z.Close() }()
	if err := checkArchive(z.File); err != nil {
		return "", kind, err
	}
	main, err := choose(programs(z.File))
	if err != nil {
		return "", kind, err
	}
	for _, f := range z.File {
		if err := extract(ctx, f, root); errors.Is(err, fs.ErrExist) {
			return "", kind, fmt.Errorf("it holds %.80q twice", f.Name)
		} else if err != nil {
			return "", kind, fmt.Errorf("%.80q cannot be unpacked from it: %w", f.Name, err)
		}
	}
	return filepath.FromSlash(path.Clean(main.name)), main.Kind, nil
}

func extract(ctx context.Context, f *zip.File, root *os.Root) error {
	if f.Mode().IsDir() {
		return nil
	}
	r, err := f.Open()
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }()
	return write(ctx, root, filepath.FromSlash(path.Clean(f.Name)), 0o600|f.Mode()&0o100, r)
}

// program is a file of an archive that might be the plugin itself.
type program struct {
	Kind
	name string
}

// programs returns those of an archive that lie in the fewest folders.
func programs(files []*zip.File) (found []program) {
	depth := 3
	for _, f := range files[:min(len(files), MaxFiles)] {
		d := strings.Count(f.Name, "/")
		if d > depth || !f.Mode().IsRegular() || Auxiliary(path.Base(f.Name)) {
			continue
		}
		r, err := f.Open()
		if err != nil {
			continue
		}
		kind := identify(f.Name, r)
		if _ = r.Close(); !kind.Program() {
			continue
		}
		if d < depth {
			depth, found = d, nil
		}
		found = append(found, program{kind, f.Name})
	}
	return found
}

// Auxiliary reports whether a file of that name only goes along with a plugin:
// it is hidden, a library or a test.
func Auxiliary(name string) bool {
	name = strings.ToLower(name)
	return strings.HasPrefix(name, ".") || strings.HasSuffix(name, "~") || strings.Contains(name, ".so.") ||
		slices.Contains([]string{".so", ".dll", ".dylib", ".pyd"}, path.Ext(name)) ||
		strings.HasPrefix(name, "test_") && path.Ext(name) == ".py" || name == "__init__.py" || name == "setup.py"
}

// choose picks the program for this computer. A zip may hold one for each platform.
func choose(all []program) (program, error) {
	if len(all) == 0 {
		return program{}, errors.New("it is a zip with no program or Python file in it, so it is not an Edgewise plugin")
	}
	left := slices.DeleteFunc(slices.Clone(all), func(p program) bool { return p.Runnable() != nil })
	if len(left) == 0 {
		return program{}, all[0].Runnable()
	}
	for _, unwanted := range []func(program) bool{
		func(p program) bool {
			base := path.Base(p.name)
			return !slices.Contains([]string{"main", "__main__", "model", "plugin"}, strings.TrimSuffix(base, path.Ext(base)))
		},
		func(p program) bool { return p.System == "" },
		func(p program) bool { return p.Processor != runtime.GOARCH },
	} {
		if fewer := slices.DeleteFunc(slices.Clone(left), unwanted); len(fewer) > 0 {
			left = fewer
		}
	}
	if len(left) > 1 {
		return program{}, fmt.Errorf("it holds several programs, such as %.80q and %.80q; its author should name the plugin's own \"main\"", left[0].name, left[1].name)
	}
	return left[0], nil
}
