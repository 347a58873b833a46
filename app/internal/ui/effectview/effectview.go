// Package effectview is the view of what drives the ties, and the dialogs that ask for it.
package effectview

import (
	"fyne.io/fyne/v2"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
	"edgewise/app/internal/ui/pageview"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
)

// View gives the effects of the run that is shown.
type View struct {
	pageview.Page
	work    *workspace.Workspace
	export  func(kind, parameter string)
	pending *kit.Text
	ds      *dataset.Dataset
	res     *result.Result
}

// New returns the view. It calls choose to have effects chosen, and export to have a figure saved.
func New(work *workspace.Workspace, choose func(), export func(kind, parameter string)) *View {
	v := &View{work: work, export: export, pending: kit.Note("")}
	v.Page = pageview.New(work, kit.NewButton("Choose effects…", nil, choose))
	v.AddToToolbar(v.pending)
	return v
}

// Update shows what has changed.
func (v *View) Update(c workspace.Change) {
	v.UpdateToolbar(c)
	pending := ""
	if v.work.EffectsAwaitRun() && !v.work.Busy() {
		pending = "Press Run to estimate the effects that you have chosen."
	}
	if pending != v.pending.Text || v.ds == nil {
		v.pending.Say(pending)
		v.Content().Refresh()
	}
	if v.ds != v.work.Data() || v.res != v.work.Result() {
		v.ds, v.res = v.work.Data(), v.work.Result()
		v.Fill(v.effects()...)
	}
}

func (v *View) effects() []fyne.CanvasObject {
	effects := wording.Effects(v.ds, v.res)
	if len(effects) == 0 {
		return append([]fyne.CanvasObject{pageview.Section(wording.Section{
			Title: wording.EffectsTitle, Verdict: "No effects have been estimated here yet.",
			Notes: []string{"“Choose effects…”, above, asks whether kin, or those who are alike in sex, age or rank, are more often tied. It allows for errors of measurement."},
		})}, v.variation()...)
	}
	answer := kit.Column(8, kit.Title(wording.EffectsTitle))
	for _, e := range effects {
		sentence, chances := kit.Body(e.Sentence), kit.Body("").In(look.Muted)
		chances.Say(e.Chances)
		sentence.Style.Bold = e.Clear()
		answer.Add(kit.Column(1, sentence, chances))
	}
	answer.Add(v.figure("effects", ""))
	for _, note := range wording.EffectNotes(v.ds, v.res) {
		answer.Add(kit.Note(note))
	}
	table := wording.EffectTable(v.ds, v.res)
	numbers := kit.Column(8, pageview.Table(table.Table, nil))
	for _, note := range table.Notes {
		numbers.Add(kit.Note(note))
	}
	answer.Add(kit.Column(0, kit.Disclosure("Predicted ties against each covariate", v.figure("predicted", "")), kit.Disclosure("The same in numbers", numbers)))
	return append([]fyne.CanvasObject{answer}, v.variation()...)
}

// figure is a chart with the way to save it.
func (v *View) figure(kind, parameter string) fyne.CanvasObject {
	return kit.Column(0, v.Chart(kind, parameter, v.res), kit.Flow(0, pageview.Link("Export this figure…", func() { v.export(kind, parameter) })))
}

func (v *View) variation() (sections []fyne.CanvasObject) {
	if v.res == nil {
		return nil
	}
	for _, s := range [][2]string{{"Where does the variation lie?", wording.Shares(v.ds, v.res)}, {"Are ties returned?", wording.Reciprocity(v.res)}} {
		if s[1] != "" {
			sections = append(sections, kit.Column(8, kit.Title(s[0]), kit.Body(s[1])))
		}
	}
	return sections
}

// Copy puts the table of effects on the clipboard.
func (v *View) Copy() {
	if v.res != nil && v.res.Effects != nil {
		t := wording.EffectTable(v.ds, v.res).Table
		fyne.CurrentApp().Clipboard().SetContent(pageview.AsText(t.Header, len(t.Rows), func(i int) []string { return t.Rows[i] }))
		v.work.Say("Copied the table of effects.")
	}
}
