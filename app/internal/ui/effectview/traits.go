package effectview

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/pageview"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
	"edgewise/engine"
)

// CompareNodes asks which statistic of the nodes to relate to which column, in the run that is shown.
// reimport shows how the data are read, for a node list to be added.
func CompareNodes(c fyne.Canvas, work *workspace.Workspace, reimport func()) {
	const title = "Compare nodes"
	ds, res := work.Data(), work.Result()
	if res == nil {
		kit.Tell(c, title, "Press Run first. Nodes are compared in the network that a run finds.")
		return
	}
	if len(ds.Attributes) == 0 {
		d := kit.NewDialog(c, title, fyne.NewSize(480, 0), kit.Body("The nodes have no attributes to compare them by. Add a node list with columns such as sex or age."))
		if work.Project().Import != nil {
			d.AddButton("A node list…", reimport)
		}
		d.Open(d.AddButton("Close", nil).Primary())
		return
	}
	statistics, columns := analysis.TraitChoices(ds)
	statistic, column := statistics[0], append(columns, ds.Attributes[0].Name)[0]
	if i := slices.IndexFunc(statistics, func(s engine.Statistic) bool { return s.Name == "strength" }); i >= 0 && res.Network.Graded {
		statistic = statistics[i]
	}
	var compare *kit.Button
	meaning, complaint, body := kit.Note(""), kit.Complaint(), kit.Column(8)
	check := func() {
		err := analysis.CheckTrait(ds, statistic.Name, column)
		if complaint.Say(""); err != nil {
			complaint.Say(kit.Sentence(err.Error()))
		}
		meaning.SetText(statistic.Meaning)
		kit.SetEnabled(compare, err == nil)
		body.Refresh()
	}
	var measures []kit.Choice[engine.Statistic]
	for _, s := range statistics {
		measures = append(measures, kit.Choice[engine.Statistic]{Value: s, Label: s.Title})
	}
	var attributes []kit.Choice[string]
	for _, a := range ds.Attributes {
		attributes = append(attributes, kit.Choice[string]{Value: a.Name, Label: a.Name})
	}
	first := kit.NewSelect(func(s engine.Statistic) { statistic = s; check() }).Offer(statistic, measures...)
	second := kit.NewSelect(func(name string) { column = name; check() }).Offer(column, attributes...)
	body.Objects = []fyne.CanvasObject{
		kit.Body("Does a node’s place in the network differ by sex, or rise with age? The answer allows for doubt about the ties, and for nodes not being independent."),
		container.NewGridWithColumns(2, kit.Field("Statistic", first), kit.Field("By the column", second)), meaning, complaint,
	}
	d := kit.NewDialog(c, title, fyne.NewSize(560, 0), kit.Inset(4, 0, body))
	d.AddButton("Cancel", nil)
	compare = d.AddButton("Compare", func() { work.AddTrait(statistic.Name, column) }).Primary()
	check()
	d.Open(first)
}

// traits answers the run's questions about nodes, the latest first. With open, the latest shows its figure at once.
func (v *View) traits(open bool) (sections []fyne.CanvasObject) {
	for i, t := range slices.Backward(v.res.Traits) {
		sections = append(sections, v.trait(&t, open && i == len(v.res.Traits)-1))
	}
	return sections
}

func (v *View) trait(t *result.Trait, open bool) fyne.CanvasObject {
	s, cautions := wording.Trait(v.res, t), wording.TraitCautions(t)
	var parts []fyne.CanvasObject
	for _, caution := range cautions {
		parts = append(parts, kit.Caution(kit.Body(caution)))
	}
	s.Notes = slices.DeleteFunc(s.Notes, func(note string) bool { return slices.Contains(cautions, note) })
	figure := v.figure(s.Figure, t.Name())
	if !open {
		figure = kit.Disclosure("The figure", figure)
	}
	return pageview.Section(wording.Section{Title: s.Title, Verdict: s.Verdict}, append(parts, kit.Column(0, figure, numbers(s)))...)
}
