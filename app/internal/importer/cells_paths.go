package importer

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
)

// paths returns the options that may name a file. Any but the data's may name a sheet instead.
func (o *Options) paths() []*string {
	paths := []*string{&o.Nodes, &o.EffortMatrix, &o.Attendance, &o.ModeNames}
	for i := range o.Files {
		paths = append(paths, &o.Files[i])
	}
	for i := range o.Pairs {
		paths = append(paths, &o.Pairs[i])
	}
	return slices.DeleteFunc(paths, func(path *string) bool { return *path == "" || *path == None && !slices.Contains(o.Files, None) })
}

// Inputs lists the paths that a reading with these options opens, among them
// those of the plain form that are found by themselves. Some may not exist.
func (o Options) Inputs() (inputs []string) {
	for _, path := range o.paths() {
		inputs = append(inputs, *path)
	}
	for _, path := range o.Pairs {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			inputs = append(inputs, filepath.Join(path, networkFile))
		}
	}
	if len(o.Files) != 1 {
		return inputs
	}
	dir := o.Files[0]
	info, err := os.Stat(dir)
	folder := err == nil && info.IsDir()
	if !folder {
		if filepath.Base(dir) != dataset.ObservationsFile {
			return inputs
		}
		dir = filepath.Dir(dir)
	}
	description := filepath.Join(dir, dataset.DescriptionFile)
	if _, err := os.Stat(description); o.Nodes == "" && (folder || err == nil) {
		inputs = append(inputs, filepath.Join(dir, dataset.NodesFile))
	}
	return append(inputs, filepath.Join(dir, dataset.ObservationsFile), filepath.Join(dir, dataset.PairValuesFile), description)
}

// Absolute returns the options with paths that hold in any working folder.
func (o Options) Absolute() Options {
	o.Files, o.Pairs = slices.Clone(o.Files), slices.Clone(o.Pairs)
	for _, path := range o.paths() {
		if _, err := os.Stat(*path); err != nil {
			continue
		}
		// A ".." leads out of the working folder itself, not out of a link to it.
		if dir, err := os.Getwd(); err == nil && strings.HasPrefix(*path, "..") {
			if dir, err = filepath.EvalSymlinks(dir); err == nil {
				*path = filepath.Join(dir, *path)
			}
		} else if whole, err := filepath.Abs(*path); err == nil {
			*path = whole
		}
	}
	return o
}
