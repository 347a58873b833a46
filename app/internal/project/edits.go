package project

import (
	"errors"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer"
)

// Reading returns the options that read the study again, with its edits, from what the project holds. Where that
// is not its files, as in an example or a project of an earlier version, it is the plain form of the data.
func (p *Project) Reading() (importer.Options, error) {
	var o importer.Options
	if p.Import != nil {
		o = p.Import.Chosen
	}
	source := p.Source
	switch {
	case source.Whole(), source != nil && len(p.Data.Edits) > 0:
	case o.Text != "" && len(o.Inputs()) == 0:
		source = &importer.Originals{}
	case len(p.Data.Edits) > 0:
		return o, errors.New("the project does not hold the data as they were before their edits; read the file again first")
	default:
		own := *p.Data.WithPairColumns()
		own.PairColumns = slices.DeleteFunc(own.PairColumns, func(c dataset.PairColumn) bool { return c.OfRun })
		source = importer.KeepPlain(&own)
	}
	o = source.Reading(o)
	o.Exclude, o.Edits = nil, dataset.EditsOf(p.Data.Edits)
	if len(o.Edits) == 0 && !source.Plain && p.Import != nil {
		o.Exclude = p.Import.Chosen.Exclude // of a project from before there were edits
	}
	return o, nil
}

// HasRows reports whether [Project.Reading] gives the rows of the original files.
func (p *Project) HasRows() bool {
	if p.Source != nil {
		return !p.Source.Plain && p.Source.Whole()
	}
	return p.Import != nil && p.Import.Chosen.Text != "" && len(p.Import.Chosen.Inputs()) == 0
}
