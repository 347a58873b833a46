// Package indexview is the view of a network's indices, each as observed, as estimated and by chance.
package indexview

import (
	"slices"
	"strings"
	"sync"

	"fyne.io/fyne/v2"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/gallery"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/pageview"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
)

// mostNodes is how many nodes of each side the page lists.
const mostNodes = 5

// View gives the indices of the run that is shown.
type View struct {
	pageview.Page
	work   *workspace.Workspace
	canvas fyne.Canvas
	export func(kind, parameter string)
	ds     *dataset.Dataset
	res    *result.Result
}

// New returns the view, which needs a result. It calls export to have a figure saved.
func New(c fyne.Canvas, work *workspace.Workspace, export func(kind, parameter string)) *View {
	usual := kit.NewButton("Compute the usual indices", nil, func() { work.AddStatistics(analysis.UsualStatistics(work.Data()), analysis.DefaultSamples) })
	return &View{Page: pageview.New(work, usual, kit.NewButton("Choose indices…", nil, func() { Choose(c, work) })), work: work, canvas: c, export: export}
}

// Update shows what has changed.
func (v *View) Update(c workspace.Change) {
	if v.UpdateToolbar(c); v.work.Result() == nil || v.work.Result() == v.res {
		return
	}
	v.ds, v.res = v.work.Data(), v.work.Result()
	s := wording.Indices(v.ds, v.res)
	if !wording.HasIndices(v.res) {
		var titles []string
		for _, statistic := range analysis.Statistics {
			if slices.Contains(analysis.UsualStatistics(v.ds), statistic.Name) {
				titles = append(titles, statistic.Title)
			}
		}
		v.Fill(pageview.Section(wording.Section{Title: s.Title, Verdict: "No indices have been computed here yet.", Notes: []string{
			"Each is given three ways: as observed in the raw data, as estimated, and as expected by chance.",
			"The usual ones for these data are: " + strings.Join(titles, ", ") + ".",
		}}))
		return
	}
	meanings := kit.Column(6)
	for _, sentence := range wording.IndexMeanings(v.res) {
		meanings.Add(kit.Body(sentence))
	}
	more := kit.Column(0, kit.Disclosure("What the indices mean, and what chance is", meanings))
	if tests := wording.ChanceTests(v.res); len(tests.Table.Rows) > 0 {
		more.Add(kit.Disclosure("Tests against chance", kit.Column(8, pageview.Table(tests.Table, nil), kit.Note(tests.Notes[0]))))
	}
	for _, kind := range gallery.Kinds {
		if (kind.Name == "nested" || kind.Name == "modules") && kind.Applies(v.res) {
			more.Add(kit.Disclosure(kind.Title, v.figure(kind.Name)))
		}
	}
	sections := []fyne.CanvasObject{kit.Column(8, pageview.Section(s, pageview.Table(s.Table, nil)), more)}
	if s := wording.Sampling(v.ds, v.res); s.Figure != "" && s.Verdict != "" {
		sections = append(sections, pageview.Section(s, kit.Column(0, v.figure(s.Figure), kit.Disclosure("The same in numbers", pageview.Table(s.Table, nil)))))
	} else if s.Verdict != "" {
		sections = append(sections, pageview.Section(s))
	}
	nodes := kit.Column(0)
	for _, q := range wording.NodeIndices(v.res) {
		nodes.Add(kit.Disclosure(q.Title, v.nodes(q)))
	}
	if len(nodes.Objects) > 0 {
		sections = append(sections, kit.Column(8, kit.Title("Which nodes stand out?"), nodes))
	}
	v.Fill(sections...)
}

// figure is one of the gallery's, with the way to save it.
func (v *View) figure(kind string) fyne.CanvasObject {
	ds, res := v.ds, v.res
	graph := sync.OnceValue(func() *figure.Graph { return figure.NewGraph(ds, res) })
	picture := v.Picture(gallery.Request{Kind: kind}, func(r *gallery.Request) { r.Graph = graph() })
	return kit.Column(0, picture, pageview.Link("Export this figure…", func() { v.export(kind, "") }))
}

func (v *View) nodes(q result.Quantity) fyne.CanvasObject {
	return kit.Column(0, pageview.Table(wording.NodeIndex(v.ds, q, mostNodes), nil), pageview.Link("All "+prose.Of(len(v.ds.Nodes), "node")+"…", func() {
		all := wording.NodeIndex(v.ds, q, len(v.ds.Nodes))
		pageview.ShowRows(v.canvas, q.Title, all, len(all.Rows), func(i int) []string { return all.Rows[i] }, nil)
	}))
}

// Copy puts the table of indices on the clipboard.
func (v *View) Copy() {
	if t := wording.Indices(v.ds, v.res).Table; len(t.Rows) > 0 {
		fyne.CurrentApp().Clipboard().SetContent(pageview.AsText(t.Header, len(t.Rows), func(i int) []string { return t.Rows[i] }))
		v.work.Say("Copied the table of indices.")
	}
}
