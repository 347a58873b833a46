package resultview

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
	"edgewise/sdk"
)

// ShowStatistics asks which statistics of the network to estimate.
func ShowStatistics(c fyne.Canvas, work *workspace.Workspace) {
	var names []string
	var compute *kit.Button
	samples, complaint := analysis.DefaultSamples, kit.Complaint()
	check := func() { kit.SetEnabled(compute, len(names) > 0 && !complaint.Visible()) }
	columns := container.NewGridWithColumns(2)
	var body *fyne.Container
	var first fyne.Focusable
	for _, perNode := range []bool{false, true} {
		body = kit.Column(4, kit.Heading(map[bool]string{false: "Of the whole network", true: "Of each node"}[perNode]))
		columns.Add(body)
		for _, s := range analysis.Statistics {
			if s.PerNode != perNode {
				continue
			}
			box := kit.NewCheck(s.Title, false, func(on bool) {
				if names = slices.DeleteFunc(names, func(name string) bool { return name == s.Name }); on {
					names = append(names, s.Name)
				}
				check()
			})
			if body.Add(kit.Column(-5, box, kit.Inset(26, 0, kit.Note(s.Meaning)))); first == nil {
				first = box
			}
		}
	}
	count := kit.NewEntry(strconv.Itoa(samples), "", func(text string) {
		var err error
		if samples, err = strconv.Atoi(strings.TrimSpace(text)); err != nil || samples < 2 || samples > analysis.MaxSamples {
			complaint.Say("Type a whole number from 2 to " + wording.Number(analysis.MaxSamples) + ".")
		} else {
			complaint.Say("")
		}
		check()
	})
	body.Add(kit.Column(4, kit.Gap(10), kit.Sides(kit.Body("Networks to draw"), kit.Wide(120, count)), complaint,
		kit.Note("Each statistic is measured on many networks drawn from the result, so it comes with its uncertainty. Those of each node can size and colour the picture.")))
	if meaning := wording.TieMeaning(work.Result()); meaning != "" {
		body.Add(kit.Note(meaning))
	}
	d := kit.NewDialog(c, "Network statistics", fyne.NewSize(860, 0), kit.Inset(4, 0, columns))
	d.AddButton("Cancel", nil)
	compute = d.AddButton("Compute", func() { work.AddStatistics(names, samples) }).Primary()
	check()
	d.Open(first)
}

// showRun shows all that it takes to repeat and to cite a run.
func showRun(c fyne.Canvas, res *result.Result) {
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
