package networkview

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
	"edgewise/app/internal/ui/surface"
	"edgewise/app/internal/workspace"
)

const (
	zoomStep = 1.4
	panStep  = 60
)

// Canvas is the picture itself, which pans, zooms and selects.
type Canvas struct {
	widget.BaseWidget
	work   *workspace.Workspace
	matrix bool
	// port is the matrix's viewport; the network's is kept with the project.
	port figure.Viewport

	surface *surface.Surface
	tip     *tip
	// outline shows that Tab has brought the keyboard here.
	outline *kit.Box
	// drawer and drawing belong to the background while a frame is drawn.
	drawer  figure.Drawer
	drawing drawn
	shown   drawn
	failed  bool
	// onFrame is called with each frame that comes on the screen.
	onFrame func(*figure.Frame)

	hovered figure.Target
	found   []int
	// reveal brings the selection into view with the next frame.
	reveal bool
	// dragging says that the button is down, and held which node it holds, if any.
	dragging bool
	held     figure.Target
	heldAt   layout.Point
	lastTap  time.Time
}

// drawn is a frame and what it shows.
type drawn struct {
	frame *figure.Frame
	graph *figure.Graph
}

func newCanvas(work *workspace.Workspace, matrix bool) *Canvas {
	c := &Canvas{work: work, matrix: matrix, tip: newTip(), outline: kit.NewBox("", theme.ColorNamePrimary, 0)}
	c.outline.Hide()
	c.ExtendBaseWidget(c)
	c.surface = surface.New(work.Tasks, fyne.NewSize(200, 100), c.plan)
	c.surface.OnFrame = c.arrived
	return c
}

// CreateRenderer implements [fyne.Widget].
func (c *Canvas) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(c.surface, kit.Inset(1, 1, c.outline), c.tip.layer))
}

// Frame returns the frame on the screen, or nil if none shows the present data.
func (c *Canvas) Frame() *figure.Frame {
	if c.shown.graph == nil || c.shown.graph.Data != c.work.Data() {
		return nil
	}
	return c.shown.frame
}

// pending reports whether what is to be drawn is still being worked out.
func (c *Canvas) pending() bool { return c.work.Graph() == nil || !c.matrix && c.work.Layout() == nil }

func (c *Canvas) viewport() figure.Viewport {
	if c.matrix {
		return c.port
	}
	return c.work.Viewport()
}

// move changes the viewport by the frame on the screen.
func (c *Canvas) move(to func(*figure.Frame, figure.Viewport) figure.Viewport) {
	if f := c.Frame(); f != nil {
		if c.matrix {
			c.port = to(f, c.port)
		} else {
			c.work.SetViewport(to(f, c.work.Viewport()))
		}
		c.hovered = figure.Target{}
		c.tip.hide()
		c.surface.Redraw()
	}
}

// view returns what the picture shows, without the marks of the pointer.
func (c *Canvas) view() figure.View {
	size := c.Size()
	return figure.View{
		Graph: c.work.Graph(), Layout: c.work.Layout(), Style: c.work.Style(), Viewport: c.viewport(),
		Width: float64(size.Width), Height: float64(size.Height),
	}
}

func (c *Canvas) plan(width, height float64) surface.Plan {
	v := c.view()
	v.Width, v.Height, v.PixelScale = width, height, c.surface.Scale()
	v.Selected, v.Hovered, v.Found = targetOf(c.work.Selection()), c.hovered, c.found
	if v.Style.Theme = figure.Light; look.IsDark() {
		v.Style.Theme = figure.Dark
	}
	if c.pending() && c.Frame() != nil {
		return nil // the last picture of these data is better than none
	} else if c.pending() {
		v.Graph = nil
	}
	held, at := c.held, c.heldAt
	return func() *scene.Scene {
		if node, ok := held.Node(); ok && v.Graph != nil {
			v.Layout = v.Layout.Moved(node, at)
		}
		if c.matrix && v.Graph != nil {
			c.drawing = drawn{c.drawer.Matrix(v), v.Graph}
		} else {
			c.drawing = drawn{c.drawer.Network(v), v.Graph}
		}
		return c.drawing.frame.Scene
	}
}

func (c *Canvas) arrived(_ *scene.Scene, err error) {
	if err != nil {
		if !c.failed {
			c.work.OnError("The picture could not be drawn", err)
		}
		c.failed = true
		return
	}
	c.shown, c.failed = c.drawing, false
	c.onFrame(c.shown.frame)
	if f, port := c.Frame(), c.viewport(); c.reveal && f != nil {
		c.reveal = false
		if to := f.Reveal(port, targetOf(c.work.Selection())); to != port {
			c.move(func(*figure.Frame, figure.Viewport) figure.Viewport { return to })
		}
	}
}

func (c *Canvas) update(change workspace.Change) {
	if change.Has(workspace.Data) {
		c.port, c.hovered, c.held, c.found = figure.Viewport{}, figure.Target{}, figure.Target{}, nil
	}
	if change.Has(workspace.Picture | workspace.Style | workspace.Selected) {
		c.reveal = c.reveal || change.Has(workspace.Selected)
		c.surface.Redraw()
	}
}
