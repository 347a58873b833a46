package setupview

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/project"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/ui/editview"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
)

// runs lists the runs, of which one is shown.
type runs struct {
	content fyne.CanvasObject
	canvas  fyne.Canvas
	work    *workspace.Workspace
	list    *fyne.Container
	tiles   []*kit.Tile
}

func newRuns(c fyne.Canvas, work *workspace.Workspace) *runs {
	r := &runs{canvas: c, work: work, list: kit.Column(2)}
	r.content = kit.Column(6, kit.Heading("Runs"), r.list)
	return r
}

func (r *runs) update() {
	p, focused := r.work.Project(), false
	for _, tile := range r.tiles {
		focused = focused || r.canvas.Focused() == tile
	}
	r.tiles, r.list.Objects = nil, nil
	for i, run := range p.Runs {
		rename := editview.Action{Label: "Rename…", Run: func() { RenameRun(r.canvas, r.work, i) }}
		r.add(run, func() { r.work.ShowRun(i) }, rename, func() { r.work.RemoveRun(i) }).Marked(i == p.Current)
	}
	if len(p.Runs)+len(p.Earlier) == 0 {
		r.list.Add(kit.Note("Each run is kept here, so that you can try other models and compare."))
	} else if len(p.Runs) == 0 {
		r.list.Add(kit.Note("None yet of the data as they are now."))
	} else if len(p.Data.Edits) > 0 {
		r.list.Objects = slices.Insert(r.list.Objects, 0, fyne.CanvasObject(kit.Note(describe(p.Data.Edits, p.Data.Edits))))
	}
	if len(p.Earlier) > 0 {
		r.list.Add(kit.Column(0, kit.Gap(10), kit.Heading("Earlier runs")))
	}
	for k, state := range slices.Backward(p.Earlier) {
		size := prose.Of(len(state.Data.Nodes), "node") + ", " + prose.Of(state.Data.PairsSeen(), "pair") + " seen. "
		r.list.Add(kit.Inset(0, 2, kit.Note(size+describe(state.Data.Edits, p.Data.Edits)).Limit(6)))
		for i, run := range state.Runs {
			r.add(run, func() { r.work.ShowEarlier(k, i) }, editview.Action{Label: "Rename…"}, func() { r.work.RemoveEarlier(k, i) })
		}
	}
	if r.list.Refresh(); focused && len(r.tiles) > 0 {
		r.canvas.Focus(r.tiles[p.Current])
	}
}

// describe says which edits some runs were made with, by their numbers as far as they are the present ones.
func describe(steps, present []dataset.Step) string {
	shared := 0
	for shared < min(len(steps), len(present)) && steps[shared].Equal(present[shared].Edit) {
		shared++
	}
	text := []string{"", "With edit 1. ", "With edits 1 and 2. ", "With edits 1 to " + prose.Count(shared) + ". "}[min(shared, 3)]
	for _, step := range steps[shared:] {
		text += step.Describe(3) + ". "
	}
	return cmp.Or(strings.TrimSpace(text), "With no edits.")
}

func (r *runs) add(run project.Run, show func(), rename editview.Action, remove func()) *kit.Tile {
	var more *kit.Button
	more = kit.NewButton("", theme.MoreVerticalIcon(), func() {
		below := fyne.CurrentApp().Driver().AbsolutePositionForObject(more).AddXY(0, more.Size().Height)
		editview.Editor{Canvas: r.canvas}.Menu(below, rename, editview.Action{Label: "Remove", Run: remove})
	}).Quiet()
	lines := kit.Inset(8, 4, kit.Column(0, kit.Body(run.Name).Limit(2), kit.Note(wording.Headline(run.Result)).Limit(1)))
	tile := kit.NewTile(kit.Sides(lines, kit.Middle(more)), show)
	tile.OnKey = func(e *fyne.KeyEvent) {
		switch {
		case e.Name == fyne.KeyF2 && rename.Run != nil:
			rename.Run()
		case e.Name == fyne.KeyDelete:
			remove()
		default:
			kit.PassEscape(tile, e)
		}
	}
	r.tiles, r.list.Objects = append(r.tiles, tile), append(r.list.Objects, tile)
	return tile
}

// RenameRun asks for a run's new name.
func RenameRun(c fyne.Canvas, work *workspace.Workspace, i int) {
	kit.Ask(c, "Rename the run", work.Project().Runs[i].Name, "Rename", func(name string) { work.RenameRun(i, name) })
}
