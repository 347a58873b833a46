// Package networkview shows a run as a network or as a matrix, with the
// controls that change the picture.
package networkview

import (
	"context"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/workspace"
	"edgewise/app/internal/workspace/table"
	"edgewise/app/internal/workspace/task"
)

// mostRinged is how many of the nodes that a search finds are marked.
const mostRinged = 200

// View is a picture with its bars.
type View struct {
	Canvas *Canvas

	content *fyne.Container
	work    *workspace.Workspace
	style   *styleBar

	threshold     *threshold
	hint, waiting *kit.Text
	badge         fyne.CanvasObject

	find    *kit.Entry
	count   *kit.Text
	finding *task.Slot
	matches []int
	// next indexes the match that Enter selects.
	next int
}

// Network returns the view of nodes and ties, which offers the matrix of a dense network.
func Network(work *workspace.Workspace, showMatrix func()) *View { return newView(work, showMatrix) }

// Matrix returns the view with a cell for each pair.
func Matrix(work *workspace.Workspace) *View { return newView(work, nil) }

func newView(work *workspace.Workspace, showMatrix func()) *View {
	matrix := showMatrix == nil
	v := &View{work: work, finding: work.Tasks.Slot(), threshold: newThreshold(work), hint: kit.Note("").Limit(2), waiting: kit.Label(""), count: kit.Note("").Limit(0)}
	v.Canvas, v.style = newCanvas(work, matrix), newStyleBar(work, matrix, func() { v.content.Refresh() })
	dense := kit.Sides(kit.Middle(kit.Note("This network is dense, so only its backbone is drawn.").Limit(1)),
		kit.NewButton("Draw all", nil, func() {
			work.SetStyle("Draw all ties", func(s *style) {
				if g := work.Graph(); g != nil && g.Graded() { // at the cut that the legend counted them by
					s.LeastStrength = g.LeastStrength(*s)
				}
				s.Ties = figure.TiesAll
			})
		}).Quiet(),
		kit.NewButton("See the matrix", nil, showMatrix).Quiet())
	dense.Hide()
	v.Canvas.onFrame = func(f *figure.Frame) {
		if offer := f.Backbone && work.Style().Ties != figure.TiesBackbone; offer != dense.Visible() {
			kit.SetVisible(dense, offer)
			v.content.Refresh()
		}
		noun := "tie"
		if res := work.Result(); res != nil && res.OwnTie().Name != "" {
			noun = "line" // The label beside it has the model's word, for which there is no room here.
		}
		v.threshold.shown.SetText(prose.Of(f.Ties, noun))
	}
	v.find = kit.NewEntry("", "Find a node", v.search)
	v.find.OnSubmitted = func(string) { v.selectNext() }
	v.find.OnKey = func(e *fyne.KeyEvent) bool {
		if e.Name == fyne.KeyEscape {
			v.find.SetText("")
		}
		return false
	}
	tools := container.NewHBox(v.count, kit.Wide(124, v.find),
		kit.NewButton("", theme.ZoomOutIcon(), func() { v.Canvas.Zoom(1 / zoomStep) }).Quiet(),
		kit.NewButton("", theme.ZoomInIcon(), func() { v.Canvas.Zoom(zoomStep) }).Quiet(),
		kit.NewButton("Show all", theme.ZoomFitIcon(), v.Canvas.Fit).Quiet())
	bottom := kit.Wrap(300, container.NewStack(v.threshold.content, v.hint), tools)
	v.badge = container.NewCenter(kit.Card(v.waiting))
	v.content = kit.Frame(kit.Inset(10, 5, v.style.content), kit.Inset(10, 4, kit.Column(0, dense, bottom)), nil, nil, container.NewStack(v.Canvas, v.badge))
	return v
}

// Content returns the view's widgets.
func (v *View) Content() fyne.CanvasObject { return v.content }

// Update shows what has changed.
func (v *View) Update(c workspace.Change) {
	if c.Has(workspace.Data) {
		v.find.SetText("")
	}
	if c.Has(workspace.Picture | workspace.Style | workspace.Selected) {
		v.style.update()
	}
	if v.Canvas.update(c); !c.Has(workspace.Picture | workspace.Style) {
		return
	}
	v.threshold.update()
	v.waiting.SetText("Arranging the nodes…")
	switch {
	case v.work.AwaitsRun() && !v.Canvas.matrix:
		v.waiting.SetText("Press Run to see the network.")
		v.hint.Say("Data of this size are drawn once it is known which ties are probable.")
	case v.work.Result() == nil:
		v.hint.Say("These are the pairs as they were seen. Press Run to find which are real ties.")
	case v.Canvas.matrix:
		v.hint.Say("Choose a cell to see its pair. Scroll to zoom, and drag to move.")
	default:
		v.hint.Say("")
	}
	kit.SetVisible(v.threshold.content, !v.hint.Visible())
	kit.SetVisible(v.badge, v.Canvas.pending())
	if c.Has(workspace.Picture) {
		v.content.Refresh()
	}
}

// Picture returns what is in view, for saving. Its graph and its layout are nil
// while they are being worked out.
func (v *View) Picture() (view figure.View, matrix bool) {
	return v.Canvas.view(), v.Canvas.matrix
}

// Zoom magnifies by so many steps, or at 0 brings all into view.
func (v *View) Zoom(steps int) {
	if steps == 0 {
		v.Canvas.Fit()
	} else {
		v.Canvas.Zoom(math.Pow(zoomStep, float64(steps)))
	}
}

// Find puts the keyboard on the search.
func (v *View) Find() {
	kit.Focus(v.find)
	v.find.TypedShortcut(&fyne.ShortcutSelectAll{})
}

// search marks the nodes whose name or label holds the text.
func (v *View) search(text string) { v.searchThen(text, func() {}) }

func (v *View) searchThen(text string, then func()) {
	ds, label := v.work.Data(), v.work.Style().LabelBy
	task.Replace(v.finding, func(context.Context) ([]int, error) {
		for _, a := range ds.Attributes {
			if a.Name == label {
				if found := table.Find(a.Values, text); len(found) > 0 {
					return found, nil
				}
			}
		}
		return table.Find(ds.Nodes, text), nil
	}, func(found []int, _ error) {
		if ds != v.work.Data() {
			return
		}
		v.matches, v.next, v.Canvas.found = found, 0, found[:min(len(found), mostRinged)]
		if v.count.SetText(""); text != "" {
			v.count.SetText(prose.Count(len(found)) + " found")
		}
		v.Canvas.surface.Redraw()
		v.content.Refresh()
		then()
	})
}

// selectNext selects the matches in turn.
func (v *View) selectNext() {
	if v.finding.Busy() {
		v.searchThen(v.find.Text, v.selectNext)
	} else if len(v.matches) > 0 {
		v.work.Select(workspace.Node(v.matches[v.next]))
		v.next = (v.next + 1) % len(v.matches)
	}
}
