// Package picker lets the user choose a path, and touches no file. Fyne's own
// save dialog empties the chosen file before the program can write the new one.
package picker

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/safefile"
	"edgewise/app/internal/ui/kit"
)

// Request says what to ask for.
type Request struct {
	Title string
	// Name is the name to suggest.
	Name string
	// Extensions are the endings, such as ".csv", of the files to list. [Save]
	// adds the first to a name that has none of them.
	Extensions []string
	// Folder is where to start; without it, where the last choice was made.
	Folder string
	// Inputs are the files that [Save] refuses to replace.
	Inputs []string
}

type purpose int

const (
	openOne purpose = iota
	openMany
	save
)

// Open asks for a file that exists. Like the others, it calls chosen only if
// the user does not cancel.
func Open(w fyne.Window, r Request, chosen func(path string)) { show(w, r, openOne, first(chosen)) }

// OpenMany asks for one or more files that exist.
func OpenMany(w fyne.Window, r Request, chosen func(paths []string)) { show(w, r, openMany, chosen) }

// Save asks where to write a file, and whether to replace one that is there.
func Save(w fyne.Window, r Request, chosen func(path string)) { show(w, r, save, first(chosen)) }

func first(chosen func(string)) func([]string) { return func(paths []string) { chosen(paths[0]) } }

const lastFolderKey = "folder"

// Remember has the next request start in the folder of that file.
func Remember(path string) {
	fyne.CurrentApp().Preferences().SetString(lastFolderKey, filepath.Dir(path))
}

// submit acts on the name that was typed or picked.
func (p *picker) submit() {
	name := strings.TrimSpace(p.name.Text)
	if paths := p.selectedFiles(); p.purpose == openMany && len(paths) > 1 && name == several(len(paths)) {
		p.finish(paths...)
		return
	}
	path := resolve(p.dir, name)
	info, err := os.Stat(path)
	switch {
	case name == "":
		p.complain("Choose a file, or type its name.")
	case err == nil && info.IsDir():
		p.enter(path)
		p.name.SetText(p.Name)
	case p.purpose == save:
		p.submitSave(path)
	case err != nil:
		p.complain(fmt.Sprintf("Cannot find %s. Check the name, or choose from the list.", path))
	default:
		p.finish(path)
	}
}

func (p *picker) submitSave(path string) {
	if len(p.Extensions) > 0 && !hasExtension(path, p.Extensions) {
		path += p.Extensions[0]
	}
	if dir := filepath.Dir(path); !isFolder(dir) {
		p.complain(fmt.Sprintf("There is no folder %s. Choose another, or make it with New folder.", dir))
	} else if safefile.Spare(path, p.Inputs) != nil {
		p.complain(fmt.Sprintf("This work was read from %s, so that file cannot be replaced. Choose another name.", filepath.Base(path)))
	} else if _, err := os.Stat(path); err == nil {
		message := fmt.Sprintf("There is already a file called %s in this folder.", filepath.Base(path))
		kit.Confirm(p.canvas, "Replace the file?", message, "Replace", func() { p.finish(path) })
	} else {
		p.finish(path)
	}
}

func (p *picker) finish(paths ...string) {
	Remember(paths[0])
	p.dialog.Close()
	p.chosen(paths)
}

func (p *picker) makeFolder() {
	kit.Ask(p.canvas, "New folder", "", "Create", func(name string) {
		path := resolve(p.dir, name)
		if err := os.Mkdir(path, 0o777); err != nil {
			p.complain(fmt.Sprintf("Cannot create the folder %s: %v.", name, errors.Unwrap(err)))
			return
		}
		p.enter(path)
	})
}

func several(n int) string { return fmt.Sprintf("%d files", n) }

// resolve returns the path that a typed name stands for in a folder. It takes
// "~" for the home folder, and drops the quotes that Windows copies with a path.
func resolve(dir, name string) string {
	if len(name) > 2 && name[0] == '"' && name[len(name)-1] == '"' {
		name = name[1 : len(name)-1]
	}
	if rest, ok := strings.CutPrefix(name, "~"); ok && (rest == "" || os.IsPathSeparator(rest[0])) {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(dir, name)
}
