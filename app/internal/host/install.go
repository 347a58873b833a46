package host

import (
	"context"
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"edgewise/app/internal/host/bundle"
	"edgewise/sdk"
)

const stagePrefix = ".staged-"

// Staged is a private copy of a plugin that has not run. What the user consents
// to is this copy, whatever then happens to the original.
type Staged struct {
	Plugin
	folder string
}

// Stage copies or unpacks a file, and refuses it if it cannot be a plugin for
// this computer. The caller must discard the copy.
func Stage(ctx context.Context, file string) (*Staged, error) {
	folder, err := Folder()
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, fmt.Errorf("cannot create the plugin folder: %w; name another place in %s", err, HomeVariable)
	}
	sweep(folder)
	s, err := stage(ctx, file, folder)
	if err != nil {
		return nil, fmt.Errorf("%s cannot be installed: %w", filepath.Base(file), err)
	}
	return s, nil
}

func stage(ctx context.Context, file, folder string) (s *Staged, err error) {
	s = &Staged{Plugin: Plugin{Name: filepath.Base(file), Origin: Installed}, folder: folder}
	if s.Source, err = filepath.Abs(file); err != nil {
		return nil, err
	}
	if s.contents, err = os.MkdirTemp(folder, stagePrefix); err != nil {
		return nil, err
	}
	if s.Entry, err = bundle.Unpack(ctx, file, s.contents); err == nil {
		s.Path = filepath.Join(s.contents, s.Entry)
		err = s.fingerprint(ctx)
	}
	if err != nil {
		s.Discard()
		return nil, err
	}
	return s, nil
}

// sweep removes the copies that a killed Edgewise left behind.
func sweep(folder string) {
	entries, _ := os.ReadDir(folder) // what cannot be listed cannot be swept
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && strings.HasPrefix(entry.Name(), stagePrefix) && time.Since(info.ModTime()) > 24*time.Hour {
			_ = os.RemoveAll(filepath.Join(folder, entry.Name()))
		}
	}
}

// Discard removes the copy, unless it was installed.
func (s *Staged) Discard() {
	_ = os.RemoveAll(s.contents) // else a later sweep takes it
}

// Install runs the plugin for the first time, so it needs the user's consent.
// It returns the plugin and, if this was an update, the one that it replaced.
// After an error everything is as it was.
func (s *Staged) Install(ctx context.Context) (installed Plugin, replaced *Plugin, err error) {
	p := s.Plugin
	if err = p.queryModels(ctx); err == nil {
		replaced, err = predecessor(p)
	}
	if err == nil {
		installed, err = s.place(p, replaced)
	}
	if err != nil {
		return Plugin{}, nil, fmt.Errorf("%s cannot be installed: %w", s.Name, err)
	}
	return installed, replaced, nil
}

// predecessor returns the installed plugin that p updates, if any: one with a
// model of the same name, kind and author. Any other use of a name is an error.
func predecessor(p Plugin) (old *Plugin, err error) {
	if err := clash(p, bundled()); err != nil {
		return nil, err
	}
	for _, other := range scan() {
		for _, d := range p.Models {
			i := slices.IndexFunc(other.Models, func(o sdk.Description) bool { return o.Name == d.Name })
			switch {
			case i < 0 || other.Origin != Installed:
			case other.Models[i].Author != d.Author || other.Models[i].Kind != d.Kind || old != nil && old.Path != other.Path:
				return nil, fmt.Errorf("the name %s is already taken by another plugin (%q by %q); remove that one first", d.Name, other.Models[i].Title, other.Models[i].Author)
			default:
				old = &other
			}
		}
	}
	return old, nil
}

// place moves the copy beside the files of any older version, and then switches
// to it by replacing the record.
func (s *Staged) place(p Plugin, old *Plugin) (Plugin, error) {
	// The prefix keeps names such as "con" legal on Windows, and apart from loose files.
	folder := filepath.Join(s.folder, "model-"+p.Name)
	if old != nil {
		folder = filepath.Dir(old.recordPath)
	} else if other, ok := readInstalled(folder); ok && len(other.Models) > 0 {
		folder += "-" + rand.Text()[:6] // an update dropped the name from the plugin that lives there
	}
	p.Folder, p.Approved = rand.Text()[:8], p.Checksum
	target := filepath.Join(folder, p.Folder)
	err := os.MkdirAll(folder, 0o700)
	if err == nil {
		err = os.Rename(s.contents, target)
	}
	if err == nil {
		err = p.write(filepath.Join(folder, recordName))
	}
	if err != nil {
		_ = os.RemoveAll(target)
		_ = os.Remove(folder) // only an empty folder goes
		return Plugin{}, err
	}
	if old != nil {
		_ = os.RemoveAll(old.contents) // Windows keeps a program that is running
	}
	if filepath.Dir(p.Source) == s.folder {
		_ = os.Remove(p.Source) // it has only moved within the plugin folder
	}
	installed, _ := readInstalled(folder)
	return installed, nil
}

// Announcement says what an installation did.
func Announcement(installed Plugin, replaced *Plugin) string {
	version := installed.Models[0].Version
	if replaced == nil {
		return fmt.Sprintf("Installed %s, version %s.", installed.Names(), version)
	}
	message := fmt.Sprintf("Updated %s from version %s to %s.", installed.Names(), replaced.Models[0].Version, version)
	for _, d := range replaced.Models {
		if !installed.Holds(d.Name) {
			message += fmt.Sprintf(" It no longer has the model %s.", d.Name)
		}
	}
	return message
}
