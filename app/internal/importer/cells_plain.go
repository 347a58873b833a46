package importer

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"edgewise/app/internal/dataset"
)

// plainPath returns the observations of the plain form, if the one file named is
// those or their folder, and else "".
func (in *input) plainPath() string {
	path := in.given.Files[0]
	if filepath.Base(path) == dataset.ObservationsFile {
		return path
	}
	path = filepath.Join(path, dataset.ObservationsFile)
	if !in.given.Kept.exists(path) {
		return ""
	}
	return path
}

// openPlain takes the options that were not given from the description beside the observations.
func (in *input) openPlain(path string) error {
	o, dir := &in.given, filepath.Dir(path)
	hasNodes := o.Kept.exists(filepath.Join(dir, dataset.NodesFile)) && o.Nodes == ""
	d, err := in.readDescription(filepath.Join(dir, dataset.DescriptionFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return problemf(dataset.DescriptionFile, "%v", err).try(Remedy{Text: "Convert the data again"}, Remedy{Text: "Remove this file"})
	}
	if nodes := filepath.Join(dir, dataset.NodesFile); hasNodes && (d != nil || path != o.Files[0]) {
		o.Nodes = nodes
	} else if hasNodes {
		in.warnings = append(in.warnings, problemf(in.name, "the %s beside it was not read, so nodes that were never seen are left out", dataset.NodesFile).try(
			Remedy{"Read it", "--nodes " + nodes, func(o *Options) { o.Nodes = nodes }}))
	}
	if d == nil {
		return nil
	}
	in.plain, in.name = d, cmp.Or(d.Name, in.name)
	in.notes = append(in.notes, "Options that were not given come from "+dataset.DescriptionFile+".")
	o.Direction, o.Values, o.Repeats = cmp.Or(o.Direction, Direction(d.Direction)), cmp.Or(o.Values, Counts), cmp.Or(o.Repeats, Add)
	o.Header, o.Decimal = cmp.Or(o.Header, 1), cmp.Or(o.Decimal, ".")
	if o.SelfPairs = o.SelfPairs || d.SelfPairs; o.UndirectedModes == nil && o.Direction == Directed {
		o.UndirectedModes = d.UndirectedModes
	}
	in.classed = d.Classes != nil && o.Direction == Direction(d.Direction) && (o.Trials == nil || *o.Trials == d.Trials)
	if !d.Responded {
		o.Responded = cmp.Or(o.Responded, None)
	}
	if o.Trials == nil || *o.Trials == d.Trials && d.Trials != 1 {
		o.Unbounded = o.Unbounded || d.Unbounded
	}
	if o.Trials == nil && o.EffortMatrix == "" {
		o.Trials = &d.Trials
	}
	if d.PairValues {
		sheets, err := in.sheetsAt(filepath.Join(dir, dataset.PairValuesFile), "")
		if err != nil {
			return err
		}
		in.plainPairs = sheets[0]
	}
	return nil
}

func (in *input) readDescription(path string) (*dataset.Description, error) {
	if kept := in.given.Kept.at(path); kept == nil || kept.Absent || kept.Folder {
		if info, err := os.Stat(path); kept != nil || err != nil || !info.Mode().IsRegular() {
			return nil, fs.ErrNotExist
		}
	}
	files, err := in.given.Kept.open(in.ctx, path)
	if err != nil {
		return nil, err
	}
	content, err := files[0].Bytes()
	if err != nil {
		return nil, err
	}
	return dataset.ReadDescription(content)
}
