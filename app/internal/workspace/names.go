package workspace

import (
	"regexp"
	"slices"
	"strings"

	"edgewise/app/internal/wording"
	"edgewise/sdk"
)

// scriptName matches a name with the label that may follow it, and the word
// before it if that says what it names.
var scriptName = regexp.MustCompile(`(model |option )?(\w+(?:-\w+)*)(?:\[([^\]]*)\])?`)

var flags = regexp.MustCompile(` \(--[a-z][^()]*\)`)

// WithoutFlags drops what a message says in brackets to users of the command line.
func WithoutFlags(message string) string { return flags.ReplaceAllString(message, "") }

var greek = strings.Fields("alpha beta gamma delta epsilon eta theta kappa lambda mu nu pi rho sigma tau phi chi psi omega")

// InWords calls the models, options and parameters in a message what the window
// calls them, and drops advice for the command line. It leaves a name that may
// be an ordinary word.
func (w *Workspace) InWords(message string) string {
	models := slices.Concat(w.descriptions(sdk.NetworkModel), w.descriptions(sdk.DataModel))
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
	return scriptName.ReplaceAllStringFunc(WithoutFlags(message), func(match string) string {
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
