package workspace

import (
	"context"
	"slices"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/project"
	"edgewise/app/internal/workspace/task"
)

// keptGraphs is how many runs stay ready to draw, so that switching is instant.
const keptGraphs = 4

// picture is what is worked out in the background for drawing.
type picture struct {
	graphs               []*figure.Graph
	preparing, arranging *task.Slot
	viewport             figure.Viewport
}

// Graph returns the run that is shown, or before any run the pairs seen, ready
// to draw. It is nil while that is being prepared.
func (w *Workspace) Graph() *figure.Graph {
	for _, g := range w.picture.graphs {
		if g.Data == w.Data() && g.Result == w.Result() {
			return g
		}
	}
	return nil
}

// AwaitsRun reports whether the nodes are left unarranged until the first run,
// which arranging so many would only hold up.
func (w *Workspace) AwaitsRun() bool {
	const mostPairs, mostNodes = 50_000, 20_000
	return w.Result() == nil && w.Layout() == nil && (len(w.Data().Data.Pairs) > mostPairs || len(w.Data().Nodes) > mostNodes)
}

// Layout returns the places of the nodes. It is nil while they are being worked out.
func (w *Workspace) Layout() *layout.Layout { return w.now.project.View.Layout }

// Style returns how the network is drawn.
func (w *Workspace) Style() figure.Style { return w.now.project.View.Style }

// Viewport returns the part of the network that is in view.
func (w *Workspace) Viewport() figure.Viewport { return w.picture.viewport }

// SetViewport pans or zooms. This is no edit, and no watcher is told.
func (w *Workspace) SetViewport(v figure.Viewport) { w.picture.viewport = v }

// SetStyle changes how the network is drawn. Like changes in a row are one step for Undo.
func (w *Workspace) SetStyle(label string, change func(*figure.Style)) {
	w.adjust(label, func(p *project.Project) {
		groups := p.View.Style.GroupBy
		if change(&p.View.Style); p.View.Style.GroupBy != groups && p.View.Layout != nil && !p.View.Layout.Kind.Free() {
			p.View.Layout = nil
		}
	})
}

// Arrange lays the network out anew, by the ties of the run that is shown. The
// kind that it already has gives another arrangement.
func (w *Workspace) Arrange(kind layout.Kind) {
	w.edit("Arrange nodes", func(p *project.Project) {
		if l := p.View.Layout; l != nil && l.Kind == kind {
			p.View.Seed++
		}
		p.View.Kind, p.View.Layout = kind, nil
	})
}

// MoveNode gives a node another place.
func (w *Workspace) MoveNode(node int, to layout.Point) {
	if w.Layout() != nil {
		w.edit("Move node", func(p *project.Project) { p.View.Layout = p.View.Layout.Moved(node, to) })
	}
}

// Fit brings the whole network into view.
func (w *Workspace) Fit() {
	w.picture.viewport = figure.Viewport{}
	w.amend(func(p *project.Project) { p.View.Layout = p.View.Layout.Refitted() })
}

// prepare starts whatever the picture still lacks after a change.
func (w *Workspace) prepare(c Change) {
	pic, ds, res, view := &w.picture, w.Data(), w.Result(), w.now.project.View
	if c.Has(Data) {
		pic.graphs = nil
	}
	if c.Has(Picture) {
		pic.arranging.Cancel()
	}
	if c.Has(Result) {
		pic.preparing.Cancel()
	}
	switch g := w.Graph(); {
	case ds == nil || pic.preparing.Busy() || pic.arranging.Busy():
	case g == nil:
		task.Replace(pic.preparing, func(context.Context) (*figure.Graph, error) { return figure.NewGraph(ds, res), nil },
			orReport(w, func(g *figure.Graph) {
				pic.graphs = append(slices.Delete(pic.graphs, 0, max(0, len(pic.graphs)+1-keptGraphs)), g)
				w.prepare(0)
				w.notify(Picture)
			}))
	case view.Layout == nil && !w.AwaitsRun():
		task.Replace(pic.arranging, func(ctx context.Context) (*layout.Layout, error) {
			return view.Arrange(ctx, g)
		}, orReport(w, func(l *layout.Layout) {
			pic.viewport = figure.Viewport{}
			w.amend(func(p *project.Project) { p.View.Layout = l })
		}))
	}
}

func orReport[T any](w *Workspace, use func(T)) func(T, error) {
	return func(value T, err error) {
		if err != nil {
			w.OnError("The network could not be drawn", err)
		} else {
			use(value)
		}
	}
}
