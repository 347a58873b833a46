// Package effectview is the view of what drives the ties, and the dialogs that ask for it.
package effectview

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
	"edgewise/app/internal/ui/pageview"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
)

// View gives the effects and the traits of the run that is shown.
type View struct {
	pageview.Page
	work    *workspace.Workspace
	export  func(kind, parameter string)
	pending *kit.Text
	ds      *dataset.Dataset
	res     *result.Result
}

// New returns the view. It calls choose to have effects chosen, compare to have nodes compared, and export to have a figure saved.
func New(work *workspace.Workspace, choose, compare func(), export func(kind, parameter string)) *View {
	v := &View{work: work, export: export, pending: kit.Note("")}
	v.Page = pageview.New(work, kit.NewButton("Choose effects…", nil, choose), kit.NewButton("Compare nodes…", nil, compare))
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
	if v.ds == v.work.Data() && v.res == v.work.Result() {
		return
	}
	before := v.res
	v.ds, v.res = v.work.Data(), v.work.Result()
	var sections []fyne.CanvasObject
	effects := wording.Effects(v.ds, v.res)
	if v.res != nil {
		// A figure of nodes pushes the effects out of sight only when it has just been asked for.
		sections = v.traits(effects == nil || before != nil && before.Effects == v.res.Effects)
	}
	switch {
	case effects != nil:
		sections = slices.Concat(sections, []fyne.CanvasObject{v.effects(effects)}, v.variation())
	case sections == nil:
		sections = append(sections, pageview.Section(wording.Section{
			Title: wording.EffectsTitle, Verdict: "No effects have been estimated here yet.",
			Notes: []string{
				"“Choose effects…”, above, asks whether kin, or those who are alike in sex, age or rank, are more often tied.",
				"“Compare nodes…” asks whether a node’s strength or centrality differs by sex, or rises with age. Both allow for errors of measurement.",
			},
		}))
	}
	v.Fill(sections...)
	v.ScrollToTop()
}

func (v *View) effects(effects []wording.Effect) fyne.CanvasObject {
	answer := kit.Column(8, kit.Title(v.res.Reword(wording.EffectsTitle)))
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
	answer.Add(kit.Column(0, kit.Disclosure("Predicted ties against each covariate", v.figure("predicted", "")), numbers(wording.EffectTable(v.ds, v.res))))
	return answer
}

// numbers is a section's table and notes, one press away.
func numbers(s wording.Section) fyne.CanvasObject {
	column := kit.Column(8, pageview.Table(s.Table, nil))
	for _, note := range s.Notes {
		column.Add(kit.Note(note))
	}
	return kit.Disclosure("The same in numbers", column)
}

// figure is a chart with the way to save it.
func (v *View) figure(kind, parameter string) fyne.CanvasObject {
	return kit.Column(0, v.Chart(kind, parameter, v.res), pageview.Link("Export this figure…", func() { v.export(kind, parameter) }))
}

func (v *View) variation() (sections []fyne.CanvasObject) {
	for _, s := range [][2]string{{"Where does the variation lie?", wording.Shares(v.ds, v.res)}, {"Are ties returned?", wording.Reciprocity(v.res)}} {
		if s[1] != "" {
			sections = append(sections, kit.Column(8, kit.Title(s[0]), kit.Body(s[1])))
		}
	}
	return sections
}

// Copy puts the tables on the clipboard.
func (v *View) Copy() {
	if v.res == nil {
		return
	}
	var tables []string
	add := func(t wording.Table) {
		if len(t.Rows) > 0 {
			tables = append(tables, pageview.AsText(t.Header, len(t.Rows), func(i int) []string { return t.Rows[i] }))
		}
	}
	add(wording.EffectTable(v.ds, v.res).Table)
	for _, t := range v.res.Traits {
		add(wording.Trait(v.res, &t).Table)
	}
	if tables != nil {
		fyne.CurrentApp().Clipboard().SetContent(strings.Join(tables, "\n"))
		v.work.Say("Copied " + prose.Of(len(tables), "table") + ".")
	}
}
