package workspace

import (
	"regexp"
	"slices"
	"strings"

	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
	"edgewise/sdk"
)

// scriptName matches a name with the label that may follow it, and the word
// before it if that says what it names.
var scriptName = regexp.MustCompile(`(model |option )?(\w+(?:-\w+)*)(?:\[([^\]]*)\])?`)

// Remedies name the window's controls.
var Remedies = wording.Remedies{
	result.NeedsCategories: reading + "choose the column of categories, or “Sheets of negative ties”, or set “Values are” to categories or signs",
	result.NeedsTrials:     reading + "fill in “Trials” or change “Values are”, or else choose a model for counts with no upper limit",
	result.NeedsReports:    reading + "set “Direction” to “Each end reports on one tie”",
	result.NeedsGroups:     "choose a column of the node list under “Groups”",
	result.NeedsStatistics: "compute it in the Indices tab",
	result.NeedsCheck:      "press “Check the fit” in the Fit tab",
	result.NeedsEffects:    "set the models to “Choose for me”, or remove the effects",
	result.NeedsPairs:      "add a file of values for pairs, or remove that effect",
}

const reading = "in “How the Data Are Read”, "

// Warnings words those of the run that is shown. What the command line stored of
// the importer's is taken from the importer's own report, which keeps the flags apart.
func (w *Workspace) Warnings() (all []sdk.Warning) {
	imported := false
	for _, warning := range w.Result().Warnings {
		if warning.Code == "import" {
			imported = true
		} else {
			all = append(all, sdk.Warning{Code: warning.Code, Message: w.InWords(warning.Message)})
		}
	}
	if read := w.now.project.Import; imported && read != nil {
		for _, problem := range read.Report.Warnings {
			all = append(all, sdk.Warning{Code: "import", Message: problem.Text() + ". See “How the Data Are Read”, in the Analysis menu"})
		}
	}
	return all
}

var greek = strings.Fields("alpha beta gamma delta epsilon eta theta kappa lambda mu nu pi rho sigma tau phi chi psi omega")

// InWords calls the models, options and parameters in a message what the window
// calls them. It leaves a name that may be an ordinary word.
func (w *Workspace) InWords(message string) string {
	models := w.descriptions()
	var parameters []sdk.Parameter
	var states []sdk.State
	if res := w.Result(); res != nil {
		models, states = slices.Insert(models, 0, res.Network, res.Data), res.States
		for _, q := range slices.Concat(res.Parameters(), res.NodeValues()) {
			parameters = append(parameters, q.Parameter)
		}
	}
	titles := map[string]string{}
	for _, d := range slices.Backward(models) {
		titles[d.Name] = d.Title
		for _, o := range d.Options {
			titles[o.Name] = o.Title
		}
	}
	return scriptName.ReplaceAllStringFunc(message, func(match string) string {
		parts := scriptName.FindStringSubmatch(match)
		before, name, label := parts[1], parts[2], parts[3]
		if title := titles[name]; title != "" && label == "" && (before != "" || strings.Contains(name, "-")) {
			return before + "“" + title + "”"
		}
		for _, p := range parameters {
			switch {
			case p.Name != name || p.Title == "":
			case label != "":
				return before + "“" + p.Title + "” (" + wording.ValueName(p, label, states) + ")"
			case strings.Contains(name, "_") || slices.Contains(greek, name):
				return before + "“" + p.Title + "”"
			}
		}
		return match
	})
}
