package safefile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

// InputError refuses to replace a file that the work was made from. Nothing overrides it.
type InputError struct{ Path, Input string }

func (e InputError) Error() string {
	if e.Path == filepath.Clean(e.Input) {
		return "that would overwrite " + e.Path + ", which is an input"
	}
	return "that would overwrite " + e.Path + ", which is the input " + e.Input
}

// ForeignError refuses to replace a file that is not the output's own, unless the user insists.
type ForeignError struct{ Path, Why string }

func (e ForeignError) Error() string { return "that would overwrite " + e.Path + ", which " + e.Why }

// Member is a file of a folder that Edgewise writes.
type Member struct {
	Name string
	// Ours tells from its contents whether a file of that name is as Edgewise writes it.
	Ours func(path string) bool
	// Common says that a user's own file may look the same, so that this one
	// counts only beside a member that is not common.
	Common bool
	// Optional says that a folder is whole without it.
	Optional bool
}

// Begins returns a [Member.Ours] for files whose first MiB matches a regular expression.
func Begins(pattern string) func(path string) bool {
	expression := regexp.MustCompile(`^(?:` + pattern + `)`)
	return func(path string) bool {
		f, err := os.Open(path)
		if err != nil {
			return false
		}
		defer func() { _ = f.Close() }() // only read
		head, err := io.ReadAll(io.LimitReader(f, 1<<20))
		return err == nil && expression.Match(head)
	}
}

// Folder is a kind of folder that Edgewise writes.
type Folder []Member

// Under returns the folder as a subfolder of another.
func (f Folder) Under(name string) Folder {
	f = slices.Clone(f)
	for i := range f {
		f[i].Name = filepath.Join(name, f[i].Name)
	}
	return f
}

// Paths returns the paths that the members have in dir.
func (f Folder) Paths(dir string) (paths []string) {
	for _, m := range f {
		paths = append(paths, filepath.Join(dir, m.Name))
	}
	return paths
}

// Check says why the folder should not be written to dir: it cannot be, it
// would replace one of the inputs or, unless forced, it would replace a file
// that is no earlier output of its kind. Other files in dir do not matter.
func (f Folder) Check(dir string, inputs []string, force bool) error {
	if err := Recover(dir); err != nil {
		return err
	}
	paths := f.Paths(dir)
	for _, path := range paths {
		if err := Spare(path, inputs); err != nil {
			return err
		}
	}
	for _, path := range paths {
		if err := writable(path, true); err != nil {
			return err
		}
	}
	if force {
		return nil
	}
	vouched := map[string]bool{}
	for _, common := range []bool{false, true} {
		for i, path := range paths {
			if info, err := os.Stat(path); err != nil || info.Size() == 0 || f[i].Common != common {
				continue
			}
			// A file that has just gone is in another's swap.
			if folder := filepath.Dir(path); f[i].Ours(path) && (!common || vouched[folder]) || !exists(path) {
				vouched[folder] = true
			} else {
				return ForeignError{path, "is not an earlier output of this command, or has been changed since"}
			}
		}
	}
	return nil
}

// Remove takes the folder's files from dir, and dir too if that empties it. It takes none unless all may be replaced.
func (f Folder) Remove(dir string, inputs []string) error {
	if err := f.Check(dir, inputs, false); err != nil {
		return err
	}
	for _, path := range f.Paths(dir) {
		if err := os.Remove(path); err != nil && exists(path) {
			return err
		}
	}
	_ = os.Remove(dir) // other files keep it
	return nil
}

// CheckFile says why one file should not be written: it cannot be, it is one of
// the inputs, or it is part of a whole folder of one of those kinds.
func CheckFile(path string, inputs []string, kinds ...Folder) error {
	path = filepath.Clean(path)
	if err := cmp.Or(Spare(path, inputs), writable(path, false)); err != nil {
		return err
	}
	for _, kind := range kinds {
		dir := filepath.Dir(follow(path))
		if Spare(path, kind.Paths(dir)) != nil && !slices.ContainsFunc(kind, func(m Member) bool { return !m.Optional && !exists(filepath.Join(dir, m.Name)) }) {
			return ForeignError{path, "belongs with the files beside it"}
		}
	}
	return nil
}

// Spare returns an [InputError] if the path is one of the inputs, under any name or through any link.
func Spare(path string, inputs []string) error {
	path = filepath.Clean(path) // as it is when it is written
	if info, err := os.Stat(path); err == nil {
		for _, input := range inputs {
			if is(info, input) {
				return InputError{path, input}
			}
		}
	}
	return nil
}

func is(file fs.FileInfo, path string) bool {
	other, err := os.Stat(path)
	return err == nil && os.SameFile(file, other)
}

// writable tries the folder of a file, or the nearest one if the rest will be created.
func writable(path string, create bool) error {
	dir := filepath.Dir(path)
	if create {
		dir, _ = nearest(dir)
	}
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return fmt.Errorf("cannot write into %s: it is a file, not a folder; choose another place", dir)
	}
	switch info, err := os.Stat(path); {
	case err == nil && !info.Mode().IsRegular():
		return failure(path, errNoFile)
	case err == nil:
		dir = filepath.Dir(follow(path))
	case !errors.Is(err, fs.ErrNotExist):
		return failure(path, err)
	}
	b, err := begin(dir, nil)
	if err != nil {
		return failure(path, err)
	}
	b.end()
	return nil
}
