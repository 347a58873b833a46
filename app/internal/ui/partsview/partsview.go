// Package partsview is the view that compares a study's seasons, sites or classes, and the dialog that asks for that.
package partsview

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/gallery"
	"edgewise/app/internal/project"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/pageview"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
)

// mostChanges is how many of the ties that formed, and of those that ended, the page lists. A longer table than mostRows opens in a dialog.
const mostChanges, mostRows = 6, 30

// View gives the comparison of the project's parts.
type View struct {
	pageview.Page
	canvas fyne.Canvas
	work   *workspace.Workspace
	export func(kind, parameter string)
	open   *kit.Select[int]
	opener fyne.CanvasObject
	// first is the first part of the comparison on the page, which stands for all of it.
	first        *result.Part
	style        figure.Style
	stale, ready bool
}

// New returns the view. It calls opened when a part has been put in the ordinary views, and export to have a figure saved.
func New(c fyne.Canvas, work *workspace.Workspace, opened func(), export func(kind, parameter string)) *View {
	v := &View{canvas: c, work: work, export: export}
	v.Page = pageview.New(work, kit.NewButton("Compare seasons, sites or classes…", nil, func() { Choose(c, work) }))
	v.open = kit.NewSelect(func(number int) {
		if !work.ShowPart(number) {
			v.offer(work.Parts())
		} else if number > 0 {
			opened()
		}
	})
	v.opener = kit.Row(kit.Middle(kit.Label("The other tabs show")), v.open, nil)
	v.AddToToolbar(v.opener)
	return v
}

func (v *View) offer(parts *project.Parts) {
	if kit.SetVisible(v.opener, parts != nil); parts == nil {
		return
	}
	choices := []kit.Choice[int]{{Label: "The whole study"}}
	for i, part := range parts.All {
		if part.Result != nil {
			choices = append(choices, kit.Choice[int]{Value: i + 1, Label: parts.Title(part)})
		}
	}
	v.open.Offer(parts.Shown, choices...)
}

// Update shows what has changed.
func (v *View) Update(c workspace.Change) {
	if v.UpdateToolbar(c); !c.Has(workspace.Data | workspace.Runs | workspace.Style) {
		return
	}
	p := v.work.Project()
	var first *result.Part
	if v.offer(p.Parts); p.Parts != nil {
		first = p.Parts.All[0]
	}
	stale := first != nil && p.PartsAreStale()
	if v.ready && first == v.first && stale == v.stale && p.View.Style == v.style {
		return
	}
	if v.first, v.stale, v.style, v.ready = first, stale, p.View.Style, true; first != nil {
		v.Fill(v.sections(p.Compared())...)
	} else {
		v.Fill(pageview.Section(wording.Section{Title: wording.PartsTitle, Verdict: "The study has not been split into parts yet.", Notes: []string{
			"The button above fits each season, site, class or week by itself. It tells how their networks differ, and which ties formed or ended, " +
				"allowing for errors of measurement and for unequal effort.",
		}}))
	}
	v.ScrollToTop()
}

func (v *View) sections(p *result.Parts) []fyne.CanvasObject {
	var answer []fyne.CanvasObject
	for _, caution := range wording.PartCautions(p, v.stale) {
		answer = append(answer, kit.Caution(kit.Body(caution)))
	}
	answer = append(answer, v.figure("parts", p))
	for _, t := range wording.PartTables(p) {
		answer = append(answer, v.table("Each part", t))
	}
	differences, similarity := wording.PartDifferences(p), wording.Similarity(p)
	res := p.Fitted()[0].Result
	models := "Every part was fitted with “" + res.Network.Title + "” and “" + res.Data.Title + "”."
	for _, note := range append(wording.PartNotes(p), models) {
		answer = append(answer, kit.Note(note))
	}
	if warnings := wording.PartWarnings(p); warnings != nil {
		list := kit.Column(6)
		for _, warning := range warnings {
			list.Add(kit.Note(warning))
		}
		answer = append(answer, kit.Disclosure(prose.Of(len(warnings), "warning")+" about single parts", list))
	}
	answer = append(answer, v.figure("across", p))
	sections := []fyne.CanvasObject{pageview.Section(wording.Section{Title: wording.PartsTitle, Verdict: wording.PartsVerdict(p)}, answer...)}
	for _, s := range []wording.Section{differences, similarity, wording.Changes(p, mostChanges)} {
		if s.Verdict != "" {
			sections = append(sections, pageview.Section(s, v.table(s.Title, s.Table)))
		}
	}
	return sections
}

func (v *View) table(title string, t wording.Table) fyne.CanvasObject {
	switch {
	case len(t.Rows) == 0:
		return kit.Gap(0)
	case len(t.Rows) <= mostRows:
		return pageview.Table(t, nil)
	}
	return pageview.Link("Show all "+prose.Of(len(t.Rows), "row")+"…", func() {
		pageview.ShowRows(v.canvas, title, t, len(t.Rows), func(i int) []string { return t.Rows[i] }, nil)
	})
}

func (v *View) figure(kind string, p *result.Parts) fyne.CanvasObject {
	return kit.Column(0, v.Picture(gallery.Request{Kind: kind, Parts: p, Style: v.style}, nil), pageview.Link("Export this figure…", func() { v.export(kind, "") }))
}

// Copy puts the tables on the clipboard.
func (v *View) Copy() {
	p := v.work.Project().Compared()
	if p == nil {
		return
	}
	var tables []string
	for _, t := range slices.Concat(wording.PartTables(p), []wording.Table{wording.PartDifferences(p).Table, wording.Similarity(p).Table, wording.Changes(p, mostChanges).Table}) {
		if len(t.Rows) > 0 {
			tables = append(tables, pageview.AsText(t.Header, len(t.Rows), func(i int) []string { return t.Rows[i] }))
		}
	}
	fyne.CurrentApp().Clipboard().SetContent(strings.Join(tables, "\n"))
	v.work.Say("Copied " + prose.Of(len(tables), "table") + ".")
}
