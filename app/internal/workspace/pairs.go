package workspace

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strconv"

	"edgewise/app/internal/csvtext"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/project"
	"edgewise/app/internal/prose"
)

// AddPairs gives the data the values for pairs in a file, as a step that Undo takes back. The runs stay.
// The file is a list or a matrix, or another study's project or results folder, whose shown run gives its strengths
// or probabilities. This project's own runs are of the same measurements, so they would only explain themselves.
// If it can be read, then gets the names of the new columns, and the notes and warnings to show.
func (w *Workspace) AddPairs(path string, then func(columns []string, report importer.Report)) {
	ds, read, source := w.Data(), w.Project().Import, w.Project().Source
	w.Start("Reading "+filepath.Base(path), func(ctx context.Context, _ func(Status)) (func(), error) {
		options := importer.Options{Files: []string{path}}.Absolute()
		if read != nil {
			options.Missing, options.Decimal = read.Chosen.Missing, read.Chosen.Decimal
		}
		file, ofRun := project.At(path)
		if ofRun {
			text, err := networkAt(file)
			if options = (importer.Options{Text: text}); err != nil {
				return nil, err
			}
		}
		options.Edits = dataset.EditsOf(ds.Edits)
		columns, report, err := importer.ReadPairs(ctx, ds, options, filepath.Base(path))
		if err != nil {
			return nil, err
		}
		for i := range columns {
			columns[i].OfRun = ofRun
		}
		with := ds.WithPairColumns(columns...)
		var names []string
		for _, c := range with.PairColumns[len(with.PairColumns)-len(columns):] {
			names = append(names, c.Name)
		}
		if source != nil && !ofRun {
			source = source.With(options.Files[0])
		}
		return func() {
			w.edit("Add values for pairs", func(p *project.Project) {
				if p.Data, p.Source = with, source; read != nil && !ofRun {
					p.Import = withPairFile(*read, options.Files[0], report)
				}
			})
			w.Say("Added " + prose.List(names, mostNamedColumns) + " from " + filepath.Base(path) + ".")
			then(names, report)
		}, nil
	})
}

const mostNamedColumns = 6

// withPairFile records a file among those of an import, so that reading the data again reads it too.
func withPairFile(read project.Import, path string, report importer.Report) *project.Import {
	read.Chosen.Pairs, read.Used.Pairs = append(slices.Clip(read.Chosen.Pairs), path), append(slices.Clip(read.Used.Pairs), path)
	read.Report.Notes, read.Report.Warnings = slices.Concat(read.Report.Notes, report.Notes), slices.Concat(read.Report.Warnings, report.Warnings)
	return &read
}

// networkAt returns the ties of a project's shown run as a list, whose values are named after its data.
func networkAt(path string) (string, error) {
	p, err := project.Load(path)
	if err != nil {
		return "", err
	}
	res := p.Result()
	if res == nil {
		return "", errors.New(path + " has no run; open it, press Run and save it")
	}
	name := "probability"
	if res.Network.Graded {
		name = "strength"
	}
	list := csvtext.AppendField([]byte("source,target,"), name+" in "+p.Data.Name)
	for row, x := range res.Ties.Ranking() {
		list = csvtext.AppendField(append(list, '\n'), p.Data.Nodes[res.Ties.Source[row]])
		list = csvtext.AppendField(append(list, ','), p.Data.Nodes[res.Ties.Target[row]])
		list = strconv.AppendFloat(append(list, ','), x, 'g', -1, 64)
	}
	return string(list), nil
}

func networksOf(ds *dataset.Dataset) []dataset.PairColumn {
	return slices.DeleteFunc(slices.Clone(ds.PairColumns), func(c dataset.PairColumn) bool { return !c.OfRun })
}

// withNetworksOf gives data that were read again the other runs' networks that they had, if their pairs are the same.
func withNetworksOf(old, ds *dataset.Dataset) *dataset.Dataset {
	networks := networksOf(old)
	if len(networks) == 0 || old.Data.Shape != ds.Data.Shape || !slices.Equal(old.Nodes, ds.Nodes) && old.Data != ds.Data {
		return ds
	}
	return ds.WithPairColumns(networks...)
}
