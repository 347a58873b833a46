package export

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/export/resultdir"
	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/result"
	"edgewise/app/internal/safefile"
)

// Job is a run and the choices for exporting its data.
type Job struct {
	Data   *dataset.Dataset
	Result *result.Result
	// Parts is what the contents [Content.OfParts] are written from.
	Parts *result.Parts
	// Layout, if not nil, gives network files the places of the nodes.
	Layout *layout.Layout
	// Threshold leaves the less probable ties out of the network.
	Threshold float64
	// Samples is how many networks to draw, and Seed decides them.
	Samples int
	Seed    uint64
	// Each is the format of each sampled network in a zip file, one of [NetworkFormats].
	Each string
	// Progress, if not nil, hears of each sampled network.
	Progress func(done, total int)
}

// Content is something that can be exported as data.
type Content struct {
	// Name is what the command line calls it.
	Name, Title, Summary string
	// Formats lists the endings that its file can have, the usual one first.
	Formats []string

	write func(ctx context.Context, w io.Writer, job *Job, format string) (warnings []string, err error)
}

// NetworkFormats lists the formats that hold one network.
var NetworkFormats = []string{".graphml", ".gexf", ".net", ".paj", ".csv"}

// Contents lists all that can be exported as data.
var Contents = append([]Content{
	{"workbook", "All tables, as a workbook", "The ties, the nodes, the parameters and the run's settings, each on a sheet.", []string{".xlsx"}, writeWorkbook},
	{"ties", "Ties", "Every pair that was seen or is probable, with its probability, its evidence and any strength.", []string{".csv"}, plain(resultdir.WriteEdges)},
	{"nodes", "Nodes", "Every node, with its estimates and its attributes.", []string{".csv"}, plain(resultdir.WriteNodes)},
	{"parameters", "Parameters", "The models' parameters and the network's statistics, with their uncertainty.", []string{".csv"}, plain(writeParameters)},
	{"effects", "Effects, as a table for a paper", "Each effect with its interval and its factor, and below them the shares of the variation and any reciprocity, all rounded for print.", []string{".xlsx", ".csv"}, writeEffects},
	{"network", "The network, with weights", "For Gephi, Cytoscape, igraph or Pajek. The weight of each tie is its strength, if the run has strengths, or else its probability.", NetworkFormats, writeProbable},
	{"most-probable", "The most probable network", "One plain network, with only the probable ties, each with its likeliest kind or its strength. It hides the uncertainty.", NetworkFormats, writeMostProbable},
	{"samples", "Sampled networks", "Networks drawn by their probabilities. Repeat an analysis on each to carry the uncertainty into it.", []string{".csv", ".zip"}, writeSamples},
	{"data", "The measurements", "The data as they were read, in the plain form, to share or to fit again.", []string{".zip"}, writePlainForm},
}, partsContents()...)

func partsContents() (all []Content) {
	for _, t := range resultdir.PartsTables {
		all = append(all, Content{t.Name, t.Title, t.Summary, []string{".csv"}, func(_ context.Context, w io.Writer, job *Job, _ string) ([]string, error) {
			return nil, t.Write(w, job.Parts)
		}})
	}
	return all
}

// OfParts reports whether the content is a table of a comparison of parts, and not of a run.
func (c Content) OfParts() bool {
	return slices.ContainsFunc(resultdir.PartsTables, func(t resultdir.PartsTable) bool { return t.Name == c.Name })
}

// Applies reports whether a run has the content.
func (c Content) Applies(res *result.Result) bool {
	return res != nil && !c.OfParts() && (c.Name != "effects" || res.Effects != nil)
}

// FindContent returns the content of that name.
func FindContent(name string) (Content, error) {
	var names []string
	for _, c := range Contents {
		if names = append(names, c.Name); c.Name == name {
			return c, nil
		}
	}
	return Content{}, fmt.Errorf("there is no export %q; there are %s", name, strings.Join(names, ", "))
}

// UsualContent returns what a file of that name most likely is to hold.
func UsualContent(path string) (Content, error) {
	var all []string
	for _, c := range Contents {
		if _, err := Format(path, c.Formats); err == nil {
			return c, nil
		}
		all = append(all, c.Formats...)
	}
	slices.Sort(all)
	return Content{}, fmt.Errorf("the name %q must end in %s", filepath.Base(path), either(slices.Compact(all)))
}

// Write writes the content in the format that the path ends with. The warnings
// tell what the format could not hold.
func (c Content) Write(ctx context.Context, path string, job Job) (warnings []string, err error) {
	format, err := Format(path, c.Formats)
	if err != nil {
		return nil, err
	}
	if c.OfParts() && job.Parts == nil {
		return nil, errors.New("there are no parts to export; split the study first")
	} else if job.Result == nil && !c.OfParts() {
		return nil, errors.New("there is no result to export; run an analysis first")
	}
	err = safefile.Write(path, func(w io.Writer) (err error) {
		warnings, err = c.write(ctx, stoppable{ctx, w}, &job, format)
		return cmp.Or(ctx.Err(), err)
	})
	if ctx.Err() != nil && err != nil {
		return nil, ctx.Err()
	}
	return warnings, err
}

// stoppable is a writer that fails once its context is done.
type stoppable struct {
	ctx context.Context
	io.Writer
}

func (s stoppable) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.Writer.Write(p)
}

func plain(write func(io.Writer, *dataset.Dataset, *result.Result) error) func(context.Context, io.Writer, *Job, string) ([]string, error) {
	return func(_ context.Context, w io.Writer, job *Job, _ string) ([]string, error) {
		return nil, write(w, job.Data, job.Result)
	}
}

// FormatTitle names a format in a menu.
func FormatTitle(ending string) string {
	return map[string]string{
		".pdf": "PDF", ".svg": "SVG", ".png": "PNG", ".csv": "CSV", ".xlsx": "Excel workbook", ".zip": "Zip archive",
		".graphml": "GraphML", ".gexf": "GEXF", ".net": "Pajek network", ".paj": "Pajek project, with attributes",
	}[ending]
}
