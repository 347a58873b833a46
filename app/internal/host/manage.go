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
	"edgewise/sdk"
	"edgewise/sdk/sdktest"
)

// Named returns the plugin that has a model or a file of that name, and prefers
// any other to a bundled one. It runs nothing.
func Named(name string) (Plugin, error) {
	all := scan()
	own := slices.DeleteFunc(slices.Clone(all), func(p Plugin) bool { return p.Origin == Bundled })
	for _, p := range slices.Concat(own, all) {
		if p.Holds(name) || p.Name == name {
			return p, nil
		}
	}
	var names []string
	for _, p := range own {
		if filepath.Base(p.Path) == name || p.Path == name {
			return p, nil
		}
		names = append(names, p.Names())
	}
	if len(names) == 0 {
		return Plugin{}, fmt.Errorf("there is no plugin %q; none is installed", name)
	}
	return Plugin{}, fmt.Errorf("there is no plugin %q; there are %s", name, strings.Join(names, ", "))
}

func (p Plugin) refuseBundled(verb string) error {
	if p.Origin == Bundled {
		return fmt.Errorf("%s comes with Edgewise, and cannot be %s", p.Name, verb)
	}
	return nil
}

// Remove deletes the plugin from the plugin folder.
func (p Plugin) Remove() error {
	var err error
	switch p.Origin {
	case Bundled:
		return p.refuseBundled("removed")
	case OnPath:
		return fmt.Errorf("%s is not installed but found through %s; disable it, or take %s off that path", p.Name, PathVariable, p.Path)
	case InFolder:
		err = os.Remove(p.Path)
		_ = os.Remove(p.recordPath) // it may never have had one
	default:
		// The record goes last, so that what Windows keeps of a running plugin stays listed.
		if err = os.RemoveAll(p.contents); err == nil {
			err = os.RemoveAll(filepath.Dir(p.recordPath))
		}
	}
	if err != nil {
		return fmt.Errorf("%s cannot be removed: %w; end any run that uses it, and try again", p.Name, err)
	}
	return nil
}

// Disable takes the plugin's models off the lists, and keeps its files.
func (p Plugin) Disable() error {
	if err := p.refuseBundled("disabled"); err != nil {
		return err
	}
	if p.contents == "" {
		return fmt.Errorf("%s cannot be disabled: %s", p.Name, p.Problem)
	}
	p.Off = true
	return p.write(p.recordPath)
}

// Examine returns the plugin with the checksum that its files have now. Unless
// that is the Approved one, [Plugin.Enable] needs the user's consent.
func (p Plugin) Examine(ctx context.Context) (Plugin, error) {
	if err := p.refuseBundled("disabled or enabled"); err != nil {
		return p, err
	}
	err := errors.New(p.Problem)
	if p.contents != "" {
		err = p.fingerprint(ctx)
	}
	if err != nil {
		return p, fmt.Errorf("%s cannot be enabled: %w", p.Name, err)
	}
	return p, nil
}

// Enable approves the files that [Plugin.Examine] found, runs them to learn
// their models, and returns the plugin with those.
func (p Plugin) Enable(ctx context.Context) (Plugin, error) {
	p.Approved, p.Off = p.Checksum, false
	if p.Origin != Installed {
		p.Source = p.Path
	}
	err := p.verify(ctx)
	if err == nil {
		err = p.queryModels(ctx)
	}
	if err == nil {
		err = clash(p, slices.DeleteFunc(scan(), func(other Plugin) bool { return other.Path == p.Path }))
	}
	if err == nil {
		err = p.write(p.recordPath)
	}
	if err != nil {
		return p, fmt.Errorf("%s cannot be enabled: %w", p.Name, err)
	}
	p.mark(Ready, "")
	return p, nil
}

// Report is the outcome of the checks on one model.
type Report struct {
	Model   sdk.Description
	Results []sdktest.Result
}

// Passed reports whether no check failed.
func (r Report) Passed() bool {
	return !slices.ContainsFunc(r.Results, func(result sdktest.Result) bool { return result.Verdict == sdktest.Failed })
}

// Check verifies a model that is ready to run.
func (c *Catalog) Check(ctx context.Context, model sdk.Description) (Report, error) {
	client, stop, err := c.Start(ctx, model)
	if err != nil {
		return Report{}, err
	}
	defer stop()
	return Report{client.Description, sdktest.Check(ctx, client)}, ctx.Err()
}

// CheckFile runs the plugin in a file or a zip without installing it, and
// reports on each of its models in turn.
func CheckFile(ctx context.Context, file string, report func(Report)) error {
	failed := func(err error) error { return fmt.Errorf("%s cannot be checked: %w", filepath.Base(file), err) }
	path, err := filepath.Abs(file)
	if err != nil {
		return failed(err)
	}
	// A script stays beside the files that it may need.
	if kind, _ := bundle.Identify(path); !kind.Python && (kind.Interpreter == "" || !executable(path)) {
		s, err := stage(ctx, file, "")
		if err != nil {
			return failed(err)
		}
		defer s.Discard()
		path = s.Path
	}
	if path, err = filepath.Abs(path); err != nil {
		return failed(err)
	}
	plugin, err := run(ctx, path)
	if err != nil {
		return failed(err)
	}
	defer plugin.Close()
	for _, client := range plugin.Models() {
		results := sdktest.Check(ctx, client)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		report(Report{client.Description, results})
	}
	return nil
}

// Reserved reports whether a bundled model has the name.
func Reserved(name string) bool {
	return slices.ContainsFunc(bundled(), func(p Plugin) bool { return p.Name == name })
}

func executable(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode()&0o100 != 0
}
