// Package project keeps a whole analysis in one file, which reopens without the
// source files and without the plugins. docs/project-format.md describes it.
package project

import (
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/figure"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/result"
)

// Extension ends the name of a project file.
const Extension = ".edgewise"

// FileName is the name of the project in a results folder.
const FileName = "project" + Extension

// Project is a study's data and all that was done with them. Every exported
// field that can be reached from it is stored, so a new field needs no code
// here unless it holds node or pair numbers, which [Project.Validate] must check.
type Project struct {
	Data *dataset.Dataset `json:"data"`
	// Import is nil for data that were not read from a file, such as an example.
	Import *Import `json:"import"`
	// Source holds the files that were read. It is nil in an example, and in a project of an earlier version, until its first edit.
	Source *importer.Originals `json:"source"`
	Runs   []Run               `json:"runs"`
	// Current indexes the run that is shown. It is 0 when there are none.
	Current int `json:"current"`
	// Next holds the choices for the next run.
	Next result.Settings `json:"next"`
	View View            `json:"view"`
	// Parts is nil unless the study's parts have been compared.
	Parts *Parts `json:"parts"`
	// Earlier holds the runs that were made before the data were last edited or read, each group with its own data. These have no Earlier.
	Earlier []Project `json:"earlier"`
}

// Import records how the data were read.
type Import struct {
	// Chosen holds the user's own choices, and Used also the guesses.
	Chosen importer.Options `json:"chosen"`
	Used   importer.Options `json:"used"`
	Report importer.Report  `json:"report"`
}

// Run is a result with the name that the user knows it by.
type Run struct {
	Name   string         `json:"name"`
	Result *result.Result `json:"result"`
}

// New returns a project of the data and any results, named after their models.
func New(data *dataset.Dataset, results ...*result.Result) *Project {
	p := &Project{Data: data, View: View{Style: figure.DefaultStyle()}}
	for _, res := range results {
		p.Runs = append(p.Runs, Run{Name: NameRun(p.Runs, res), Result: res})
	}
	if len(results) > 0 {
		p.Next = results[0].Settings
	}
	return p
}

// Result returns the result that is shown, or nil if there are no runs.
func (p *Project) Result() *result.Result {
	if len(p.Runs) == 0 {
		return nil
	}
	return p.Runs[p.Current].Result
}
