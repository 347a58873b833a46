package resultview

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/wording"
	"edgewise/sdk"
)

// showRun shows all that it takes to repeat and to cite a run.
func showRun(c fyne.Canvas, res *result.Result, edits []dataset.Step) {
	body := kit.Column(4)
	var text []string
	heading := func(title string) { body.Add(kit.Column(4, kit.Gap(0), kit.Heading(title))) }
	add := func(format string, values ...any) {
		text = append(text, fmt.Sprintf(format, values...))
		body.Add(kit.Body(text[len(text)-1]))
	}
	for _, d := range []sdk.Description{res.Network, res.Data} {
		heading(string(d.Kind) + " model")
		add("%s (%s %s). %s", d.Title, d.Name, d.Version, d.Summary)
		if d.Citation != "" {
			add("%s", d.Citation)
		}
	}
	if len(edits) > 0 {
		heading("Edits")
	}
	for _, step := range edits {
		add("%s.", step.Line(20))
	}
	s := res.Settings
	heading("Settings")
	add("Priors: %s. Seed: %d. Tolerance: %g. Most steps: %d.", s.Priors, s.Seed, s.Tolerance, s.MaxIterations)
	for _, setting := range [][2]string{{"Groups", s.Groups}, {"Communities", s.Communities}, {"Effects", strings.Join(s.Effects, ", ")}} {
		if setting[1] != "" {
			add("%s: %s.", setting[0], setting[1])
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.Options)) {
		add("Option %s: %s.", name, s.Options[name])
	}
	for _, key := range slices.Sorted(maps.Keys(s.Fixed)) {
		add("%s was held at %g.", key, s.Fixed[key])
	}
	heading("Search")
	if res.Sampled() {
		add("%s. The fit took %s.", wording.SearchVerdict(res), prose.Of(res.Iterations, "round"))
		add("Log-likelihood given the node values, as a mean over their draws: %s.", wording.Fixed(res.LogLikelihood, 1))
	} else {
		add("%s. The best start took %s.", wording.SearchVerdict(res), prose.Of(res.Iterations, "step"))
		add("Log-likelihood: %s.", wording.Fixed(res.LogLikelihood, 3))
	}
	d := kit.NewDialog(c, "About this run", fyne.NewSize(600, 0), body)
	d.AddButton("Copy", func() { fyne.CurrentApp().Clipboard().SetContent(strings.Join(text, "\n")) })
	d.Open(d.AddButton("Close", nil).Primary())
}
