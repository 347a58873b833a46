package indexview

import (
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
)

// Choose asks which of the statistics that suit the data to estimate.
func Choose(c fyne.Canvas, work *workspace.Workspace) {
	var names []string
	var compute *kit.Button
	var first fyne.Focusable
	ds, samples, complaint := work.Data(), analysis.DefaultSamples, kit.Complaint()
	meaning := kit.Note("Each is measured in the raw data, in many networks drawn from the result, and by chance. Tick one to read what it means.")
	check := func() { kit.SetEnabled(compute, len(names) > 0 && !complaint.Visible()) }
	body := kit.Column(8)
	offer := func(column *fyne.Container, name, title, means string) {
		box := kit.NewCheck(title, false, func(on bool) {
			if names = slices.DeleteFunc(names, func(other string) bool { return other == name }); on {
				names = append(names, name)
				meaning.SetText(title + ". " + means)
				body.Refresh()
			}
			check()
		})
		if column.Add(box); first == nil {
			first = box
		}
	}
	whole, each, by := kit.Column(-2, kit.Heading("Of the whole network")), kit.Column(-2, kit.Heading("Of each node")), kit.Column(-2, kit.Heading("Do like nodes keep together?"))
	for _, s := range analysis.SuitableStatistics(ds) {
		offer(map[bool]*fyne.Container{false: whole, true: each}[s.PerNode], s.Name, s.Title, s.Meaning)
	}
	for _, a := range ds.Attributes {
		if analysis.CheckAttribute(ds, a.Name) == nil {
			offer(by, result.ByAttribute(a.Name), "By "+kit.Shorten(a.Name, 200, 14, fyne.TextStyle{}), "The assortativity by this column and, if it makes groups, the ratio of ties within them to ties between.")
		}
	}
	if len(by.Objects) == 1 {
		by.Add(kit.Inset(0, 8, kit.Note("This needs a node list with a column such as sex or age.")))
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
	each.Add(kit.Column(4, kit.Gap(14), kit.Field("Networks to draw", kit.Wide(120, count)), complaint))
	body.Objects = []fyne.CanvasObject{container.NewStack(kit.Gap(34), meaning), container.NewGridWithColumns(3, whole, each, by)}
	d := kit.NewDialog(c, "Network statistics", fyne.NewSize(860, 0), kit.Inset(4, 0, body))
	d.AddButton("Cancel", nil)
	compute = d.AddButton("Compute", func() { work.AddStatistics(names, samples) }).Primary()
	check()
	d.Open(first)
}
