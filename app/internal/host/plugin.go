package host

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"edgewise/app/internal/host/bundle"
	"edgewise/plugins"
	"edgewise/sdk"
)

// The origins of a plugin.
const (
	// Bundled models come with Edgewise.
	Bundled = "bundled"
	// Installed plugins were copied into the plugin folder by [Staged.Install].
	Installed = "installed"
	// InFolder is a file that was put into the plugin folder by hand.
	InFolder = "folder"
	// OnPath is a file found through [PathVariable].
	OnPath = "path"
)

// Health says whether a plugin's models can be run.
type Health string

// The states of health.
const (
	Ready    Health = "ready"
	Disabled Health = "disabled"
	// Unapproved and Changed plugins wait for the user's consent.
	Unapproved Health = "unapproved"
	Changed    Health = "changed"
	Broken     Health = "broken"
)

// Plugin is a program that holds models, as it was when it was last looked at.
type Plugin struct {
	// Name is that of its first model or, until that is known, of its file.
	Name   string
	Origin string
	// Path is that of its program. It is empty for a bundled model.
	Path   string
	Health Health
	// Problem says why a plugin is not ready.
	Problem string
	Record

	// recordPath is where the record is kept, and contents what the checksum covers.
	recordPath, contents string
}

// Waiting reports whether the plugin waits for the user's consent.
func (p Plugin) Waiting() bool { return p.Health == Unapproved || p.Health == Changed }

// Holds reports whether the plugin has a model of that name.
func (p Plugin) Holds(name string) bool {
	return slices.ContainsFunc(p.Models, func(d sdk.Description) bool { return d.Name == name })
}

// Names returns the names of its models, for a message.
func (p Plugin) Names() string {
	if len(p.Models) == 0 {
		return p.Name
	}
	var names []string
	for _, d := range p.Models {
		names = append(names, d.Name)
	}
	return strings.Join(names, ", ")
}

func (p *Plugin) mark(health Health, problem string) { p.Health, p.Problem = health, problem }

func (p *Plugin) markChanged() {
	p.mark(Changed, errChanged.Error())
}

func bundled() (all []Plugin) {
	for _, model := range plugins.All() {
		d := model.Describe()
		all = append(all, Plugin{Name: d.Name, Origin: Bundled, Health: Ready, Record: Record{Models: []sdk.Description{d}}})
	}
	return all
}

// scan lists all plugins in the order of their claims to a name. It reads
// records and sizes, and neither runs a file nor computes a checksum.
func scan() []Plugin {
	all := bundled()
	var loose []Plugin
	seen := map[string]bool{}
	consider := func(path, origin string) {
		if !seen[path] && isProgram(path) {
			seen[path], loose = true, append(loose, readLoose(path, origin))
		}
	}
	folder, err := Folder()
	if err != nil {
		folder = ""
	}
	for _, place := range filepath.SplitList(os.Getenv(PathVariable)) {
		if path, err := filepath.Abs(place); err == nil && place != "" {
			consider(path, OnPath)
			for _, entry := range list(path) {
				consider(filepath.Join(path, entry.Name()), OnPath)
			}
		}
	}
	for _, entry := range list(folder) {
		if path := filepath.Join(folder, entry.Name()); !entry.IsDir() {
			consider(path, InFolder)
		} else if p, ok := readInstalled(path); ok {
			all = append(all, p)
		}
	}
	return append(all, loose...)
}

// list returns what a folder holds. A missing folder holds nothing.
func list(folder string) []os.DirEntry {
	entries, _ := os.ReadDir(folder)
	return slices.DeleteFunc(entries, func(e os.DirEntry) bool { return strings.HasPrefix(e.Name(), ".") })
}

// isProgram tells the plugins in a folder from the documents beside them.
func isProgram(path string) bool {
	if bundle.Auxiliary(filepath.Base(path)) {
		return false
	}
	kind, _ := bundle.Identify(path) // what cannot be read is no program
	return kind.Program()
}

func readInstalled(folder string) (p Plugin, ok bool) {
	p = Plugin{Name: filepath.Base(folder), Origin: Installed, Path: folder, Health: Ready, recordPath: filepath.Join(folder, recordName)}
	err := p.read(p.recordPath)
	if errors.Is(err, os.ErrNotExist) {
		return p, false
	}
	if err == nil && (len(p.Models) == 0 || !filepath.IsLocal(p.Folder) || !filepath.IsLocal(p.Entry)) {
		p.Record, err = Record{}, errDamaged
	}
	if err != nil {
		p.mark(Broken, err.Error())
		return p, true
	}
	p.Name, p.contents = p.Models[0].Name, filepath.Join(folder, p.Folder)
	p.Path = filepath.Join(p.contents, p.Entry)
	switch info, err := os.Stat(p.Path); {
	case p.Off:
		p.mark(Disabled, "")
	case err != nil:
		p.mark(Broken, "its program is gone; install it again")
	case info.Size() != p.Size:
		p.markChanged()
	}
	return p, true
}

func readLoose(path, origin string) Plugin {
	p := Plugin{Name: filepath.Base(path), Origin: origin, Path: path, Health: Ready, contents: path, recordPath: looseRecordPath(path)}
	_ = p.read(p.recordPath) // without a record it is new
	if len(p.Models) > 0 {
		p.Name = p.Models[0].Name
	}
	switch info, err := os.Stat(path); {
	case p.Off:
		p.mark(Disabled, "")
	case p.Approved == "":
		p.mark(Unapproved, "it has not been allowed to run yet")
	case err != nil || p.Approved != p.Checksum || info.Size() != p.Size:
		p.markChanged()
	case p.Failure != "":
		p.mark(Broken, p.Failure)
	}
	return p
}

// errChanged refuses to run a plugin that is not what the user agreed to.
var errChanged = errors.New("its files have changed since they were allowed to run")

// verify compares the plugin's files with the checksum that was approved.
func (p Plugin) verify(ctx context.Context) error {
	sum, err := bundle.Checksum(ctx, p.contents)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, os.ErrNotExist):
		return errors.New("its plugin has been removed or updated; look at the list of plugins, and run again")
	case err != nil:
		return fmt.Errorf("its files cannot be read: %w", err)
	case sum != p.Approved:
		return errChanged
	}
	return nil
}
