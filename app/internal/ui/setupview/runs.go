package setupview

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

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
		var more *kit.Button
		more = kit.NewButton("", theme.MoreVerticalIcon(), func() {
			widget.ShowPopUpMenuAtRelativePosition(fyne.NewMenu("",
				fyne.NewMenuItem("Rename…", func() { RenameRun(r.canvas, r.work, i) }),
				fyne.NewMenuItem("Remove", func() { r.work.RemoveRun(i) }),
			), r.canvas, fyne.NewPos(0, more.Size().Height), more)
		}).Quiet()
		lines := kit.Inset(8, 4, kit.Column(0, kit.Body(run.Name).Limit(2), kit.Note(wording.Headline(run.Result)).Limit(1)))
		tile := kit.NewTile(kit.Sides(lines, kit.Middle(more)), func() { r.work.ShowRun(i) }).Marked(i == p.Current)
		tile.OnKey = func(e *fyne.KeyEvent) {
			switch e.Name {
			case fyne.KeyF2:
				RenameRun(r.canvas, r.work, i)
			case fyne.KeyDelete:
				r.work.RemoveRun(i)
			default:
				kit.PassEscape(tile, e)
			}
		}
		r.tiles, r.list.Objects = append(r.tiles, tile), append(r.list.Objects, tile)
	}
	if len(p.Runs) == 0 {
		r.list.Add(kit.Note("Each run is kept here, so that you can try other models and compare."))
	}
	if r.list.Refresh(); focused && len(r.tiles) > 0 {
		r.canvas.Focus(r.tiles[p.Current])
	}
}

// RenameRun asks for a run's new name.
func RenameRun(c fyne.Canvas, work *workspace.Workspace, i int) {
	kit.Ask(c, "Rename the run", work.Project().Runs[i].Name, "Rename", func(name string) { work.RenameRun(i, name) })
}
