// Package report writes the account of a run as one HTML file that needs
// nothing else: no script, no font and no network.
package report

import (
	"context"
	_ "embed"
	"errors"
	"html/template"
	"io"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/gallery"
	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/project"
	"edgewise/app/internal/result"
	"edgewise/app/internal/safefile"
	"edgewise/app/internal/version"
	"edgewise/app/internal/wording"
)

// Formats lists the endings of the names of reports.
var Formats = []string{".html", ".htm"}

// Source is a project, whose current run is reported, and the look of its network.
type Source struct {
	Project *project.Project
	Style   figure.Style
	// Layout may be nil, for the default.
	Layout *layout.Layout
}

// parts write the report's sections, in order. One with nothing to say returns none.
var parts = []func(*writer) []section{summary, warnings, effects, traits, indices, data, models, estimates, figures, reliability, methods, reproduce}

// section is a heading and what stands under it.
type section struct {
	Title  string
	Blocks []block
}

// block is one of the things that the page can show; only one field is set.
// Everything but a figure is plain text.
type block struct {
	Lead, Heading, Text, Note, Caution, Quote, Code string
	List, References                                []string
	Table                                           *wording.Table
	Figure                                          *picture
}

// writer holds what the sections are written from, and what went wrong meanwhile.
type writer struct {
	Source
	ctx context.Context
	ds  *dataset.Dataset
	res *result.Result
	// request draws any kind of figure of the run.
	request  gallery.Request
	pictures int
	warnings []string
	err      error
}

//go:embed report.html
var pageText string

var page = template.Must(template.New("report").Parse(pageText))

// Save writes the report to a file. The warnings tell what its figures could not show.
func Save(ctx context.Context, path string, from Source) (warnings []string, err error) {
	err = safefile.Write(path, func(w io.Writer) error {
		warnings, err = Write(ctx, w, from)
		return err
	})
	return warnings, err
}

// Write writes the report.
func Write(ctx context.Context, to io.Writer, from Source) (warnings []string, err error) {
	w := &writer{Source: from, ctx: ctx, ds: from.Project.Data, res: from.Project.Result()}
	written, run := slices.Concat([]func(*writer) []section{comparedParts}, parts), ""
	if w.res != nil {
		run = from.Project.Runs[from.Project.Current].Name
	} else if p := from.Project.Compared(); p != nil {
		written, run = written[:1], "its parts, split "+wording.Split(p)
	} else {
		return nil, errors.New("there is no result to report; run an analysis first")
	}
	if err := w.prepareFigures(); err != nil {
		return nil, err
	}
	var sections []section
	for _, part := range written {
		sections = append(sections, part(w)...)
		if err := errors.Join(w.err, ctx.Err()); err != nil {
			return nil, err
		}
	}
	for i := range sections {
		sections[i].Blocks = slices.DeleteFunc(sections[i].Blocks, func(b block) bool { return b.Table != nil && len(b.Table.Rows) == 0 })
	}
	return w.warnings, page.Execute(to, map[string]any{
		"Data": w.ds.Name, "Run": run, "Version": version.Number, "Sections": sections,
	})
}
