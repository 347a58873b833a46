package importer

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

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
	if in.follow(d); d.PairValues {
		sheets, err := in.sheetsAt(filepath.Join(dir, dataset.PairValuesFile), "")
		if err != nil {
			return err
		}
		in.plainPairs = sheets[0]
	}
	return nil
}

// openPlainArchive does the same if the sheets are the members of a zip of the plain form, and keeps only its observations and nodes.
func (in *input) openPlainArchive() error {
	members := map[string]*sheet{}
	for _, s := range in.all {
		if members[filepath.Base(s.name)] != nil {
			return nil
		}
		members[filepath.Base(s.name)] = s
	}
	design := members[dataset.DescriptionFile]
	if design == nil || design.text == nil || members[dataset.ObservationsFile] == nil {
		return nil
	}
	content, err := design.text.All()
	if err != nil {
		return design.fault(err)
	}
	d, err := dataset.ReadDescription([]byte(content))
	if in.plainPairs = members[dataset.PairValuesFile]; err == nil && d.PairValues && in.plainPairs == nil {
		err = errors.New("the " + dataset.PairValuesFile + " that it names is missing")
	}
	if err != nil {
		return problemf(design.place, "%v", err).try(Remedy{Text: "Export the data again"}, Remedy{Text: "Remove this file"})
	}
	in.follow(d)
	in.all = slices.DeleteFunc([]*sheet{members[dataset.ObservationsFile], members[dataset.NodesFile]}, func(s *sheet) bool { return s == nil })
	return nil
}

// follow gives the options that were not given the values of a description.
func (in *input) follow(d *dataset.Description) {
	o := &in.given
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
