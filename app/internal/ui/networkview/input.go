package networkview

import (
	"math"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/workspace"
)

func (c *Canvas) hit(at fyne.Position) figure.Target {
	if f := c.Frame(); f != nil {
		return f.Hit(float64(at.X), float64(at.Y))
	}
	return figure.Target{}
}

// Zoom magnifies the picture about its middle.
func (c *Canvas) Zoom(by float64) {
	c.move(func(f *figure.Frame, v figure.Viewport) figure.Viewport {
		return f.Zoom(v, f.Area.Centre().X, f.Area.Centre().Y, by)
	})
}

// Fit brings the whole picture into view.
func (c *Canvas) Fit() {
	if c.port = (figure.Viewport{}); !c.matrix {
		c.work.Fit()
	}
	c.surface.Redraw()
}

func (c *Canvas) pan(dx, dy float32) {
	c.move(func(f *figure.Frame, v figure.Viewport) figure.Viewport { return f.Pan(v, float64(dx), float64(dy)) })
}

func (c *Canvas) zoomAt(at fyne.Position, by float64) {
	c.move(func(f *figure.Frame, v figure.Viewport) figure.Viewport {
		return f.Zoom(v, float64(at.X), float64(at.Y), by)
	})
}

// Scrolled implements [fyne.Scrollable]: the wheel zooms about the pointer.
func (c *Canvas) Scrolled(e *fyne.ScrollEvent) {
	c.zoomAt(e.Position, math.Exp(0.008*float64(min(max(e.Scrolled.DY, -75), 75))))
}

// Tapped implements [fyne.Tappable]. A second tap on the background zooms in.
func (c *Canvas) Tapped(e *fyne.PointEvent) {
	kit.Focus(c)
	c.outline.Hide()
	target := c.hit(e.Position)
	if target == (figure.Target{}) && time.Since(c.lastTap) < 350*time.Millisecond {
		c.zoomAt(e.Position, zoomStep*zoomStep)
	}
	c.lastTap = time.Now()
	c.work.Select(selectionOf(target))
	c.reveal = false
}

// Dragged implements [fyne.Draggable]: it moves the node under the pointer, or else the picture.
func (c *Canvas) Dragged(e *fyne.DragEvent) {
	if !c.dragging {
		c.dragging = true
		start := c.hit(e.Position.Subtract(e.Dragged))
		if _, node := start.Node(); node && !c.matrix && !c.pending() {
			c.held = start
		}
		c.tip.hide()
	}
	if f := c.Frame(); c.held != (figure.Target{}) && f != nil {
		c.heldAt = f.LayoutPoint(min(max(float64(e.Position.X), 0), f.Area.W), min(max(float64(e.Position.Y), f.Area.Y), f.Area.Bottom()))
		c.surface.Redraw()
	} else {
		c.pan(e.Dragged.DX, e.Dragged.DY)
	}
}

// DragEnd implements [fyne.Draggable].
func (c *Canvas) DragEnd() {
	node, moved := c.held.Node()
	if c.dragging, c.held = false, (figure.Target{}); moved {
		c.work.MoveNode(node, c.heldAt)
	}
}

// MouseIn implements [desktop.Hoverable].
func (c *Canvas) MouseIn(e *desktop.MouseEvent) { c.MouseMoved(e) }

// MouseMoved implements [desktop.Hoverable].
func (c *Canvas) MouseMoved(e *desktop.MouseEvent) { c.hover(c.hit(e.Position), e.Position) }

// MouseOut implements [desktop.Hoverable].
func (c *Canvas) MouseOut() { c.hover(figure.Target{}, fyne.Position{}) }

func (c *Canvas) hover(target figure.Target, at fyne.Position) {
	if target != c.hovered {
		c.hovered = target
		c.tip.describe(c.work, selectionOf(target))
		c.surface.Redraw()
	}
	c.tip.place(at, c.Size())
}

// Cursor implements [desktop.Cursorable].
func (c *Canvas) Cursor() desktop.Cursor {
	if c.hovered != (figure.Target{}) {
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}

// TypedKey implements [fyne.Focusable]: the arrows pan.
func (c *Canvas) TypedKey(e *fyne.KeyEvent) {
	by, pans := map[fyne.KeyName][2]float32{fyne.KeyLeft: {1, 0}, fyne.KeyRight: {-1, 0}, fyne.KeyUp: {0, 1}, fyne.KeyDown: {0, -1}}[e.Name]
	if pans {
		c.pan(by[0]*panStep, by[1]*panStep)
	}
	kit.PassEscape(c, e)
}

// TypedRune implements [fyne.Focusable]: + and − zoom, and 0 fits.
func (c *Canvas) TypedRune(r rune) {
	switch r {
	case '+', '=':
		c.Zoom(zoomStep)
	case '-':
		c.Zoom(1 / zoomStep)
	case '0':
		c.Fit()
	}
}

// FocusGained implements [fyne.Focusable].
func (c *Canvas) FocusGained() { kit.SetVisible(c.outline, true) }

// FocusLost implements [fyne.Focusable].
func (c *Canvas) FocusLost() { c.outline.Hide() }

func targetOf(s workspace.Selection) figure.Target {
	return []figure.Target{{}, figure.NodeTarget(s.A), figure.PairTarget(s.A, s.B)}[s.Nodes]
}

func selectionOf(t figure.Target) workspace.Selection {
	if node, ok := t.Node(); ok {
		return workspace.Node(node)
	}
	if source, target, ok := t.Pair(); ok {
		return workspace.Pair(source, target)
	}
	return workspace.Selection{}
}
