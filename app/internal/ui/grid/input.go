package grid

import (
	"math"
	"sort"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"edgewise/app/internal/ui/kit"
)

// Tapped implements [fyne.Tappable]. It tells double taps by their timing,
// because Fyne would delay every single tap to find them.
func (g *Grid) Tapped(e *fyne.PointEvent) {
	kit.Focus(g)
	if scroll := g.barAt(e.Position); scroll != nil {
		scroll(&fyne.DragEvent{PointEvent: *e})
		return
	}
	if e.Position.Y < g.headerHeight() {
		g.pressHeader(g.columnAt(e.Position))
		return
	}
	row := int((g.top + float64(e.Position.Y-g.headerHeight())) / rowHeight)
	if row >= g.rows {
		return
	}
	if row == g.cursor && time.Since(g.lastTap) < 450*time.Millisecond && g.OnActivate != nil {
		g.lastTap = time.Time{}
		g.OnActivate(row)
		return
	}
	g.lastTap = time.Now()
	if g.moveTo(row); g.OnTap != nil {
		g.OnTap(row)
	}
}

// TappedSecondary implements [fyne.SecondaryTappable].
func (g *Grid) TappedSecondary(e *fyne.PointEvent) {
	row := -1
	if y := e.Position.Y - g.headerHeight(); y >= 0 {
		row = int((g.top + float64(y)) / rowHeight)
	}
	if g.OnMenu == nil || row >= g.rows {
		return
	}
	kit.Focus(g)
	if from, to := g.Selection(); row >= 0 && (row < from || row >= to) {
		g.moveTo(row)
	}
	g.OnMenu(row, g.columnAt(e.Position), e.AbsolutePosition)
}

func (g *Grid) columnAt(p fyne.Position) int {
	edges, x := g.edges(), p.X+float32(g.left)
	return sort.Search(len(g.columns), func(i int) bool { return edges[i+1] > x })
}

func (g *Grid) pressHeader(column int) {
	if column >= 0 && column < len(g.columns) && g.OnHeader != nil {
		origin := fyne.CurrentApp().Driver().AbsolutePositionForObject(g)
		g.OnHeader(column, origin.AddXY(max(0, g.edges()[column]-float32(g.left)), g.headerHeight()))
	}
}

// barAt returns what dragging does to the scroll bar at a place, or nil.
func (g *Grid) barAt(p fyne.Position) func(*fyne.DragEvent) {
	across, down := g.maxScroll()
	size, head := g.Size(), g.headerHeight()
	// A handle stays where it was grabbed; elsewhere its middle comes to the pointer.
	follow := func(grabbed float32, offset, spare, track float64) func(float32) float64 {
		start, length := thumb(offset, spare, track)
		grip := float64(grabbed) - start
		if grip < 0 || grip > length {
			grip = length / 2
		}
		return func(at float32) float64 { return (float64(at) - grip) / max(1, track-length) * spare }
	}
	switch {
	case down > 0 && p.X >= size.Width-barWidth && p.Y >= head:
		offset := follow(p.Y-head, g.top, down, g.bodyHeight())
		return func(e *fyne.DragEvent) { g.scrollTo(g.left, math.Round(offset(e.Position.Y-head))) }
	case across > 0 && p.Y >= size.Height-barWidth:
		offset := follow(p.X, g.left, across, float64(size.Width))
		return func(e *fyne.DragEvent) { g.scrollTo(offset(e.Position.X), g.top) }
	}
	return nil
}

// borderAt returns the column whose right border is at a place in the header, or -1.
func (g *Grid) borderAt(p fyne.Position) int {
	if p.Y < g.headerHeight() {
		for i, edge := range g.edges()[1:] {
			if math.Abs(float64(edge-p.X)-g.left) <= 4 {
				return i
			}
		}
	}
	return -1
}

// Dragged implements [fyne.Draggable]: it moves a scroll bar or a column's border.
func (g *Grid) Dragged(e *fyne.DragEvent) {
	if g.drag == nil {
		from := e.Position.Subtract(e.Dragged)
		if column, edges := g.borderAt(from), g.edges(); column >= 0 {
			for i := range g.columns {
				g.columns[i].Width, g.columns[i].Grow = edges[i+1]-edges[i], 0
			}
			g.drag = func(e *fyne.DragEvent) {
				g.columns[column].Width = max(narrowest, edges[column+1]-edges[column]+e.Position.X-from.X)
				g.scrollTo(g.left, g.top)
			}
		} else if g.drag = g.barAt(from); g.drag == nil {
			g.drag = func(*fyne.DragEvent) {}
		}
	}
	g.drag(e)
}

// DragEnd implements [fyne.Draggable].
func (g *Grid) DragEnd() { g.drag = nil }

// Scrolled implements [fyne.Scrollable].
func (g *Grid) Scrolled(e *fyne.ScrollEvent) {
	by := e.Scrolled
	if g.shift {
		by.DX, by.DY = by.DY, by.DX
	}
	g.scrollTo(g.left-2*float64(by.DX), g.top-math.Round(2*float64(by.DY)))
}

// TypedKey implements [fyne.Focusable]. Left and Right move along the header,
// and Space presses it.
func (g *Grid) TypedKey(e *fyne.KeyEvent) {
	page := max(1, int(g.bodyHeight()/rowHeight)-1)
	steps := map[fyne.KeyName]int{
		fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyPageUp: -page, fyne.KeyPageDown: page, fyne.KeyHome: -g.rows, fyne.KeyEnd: g.rows,
	}
	switch step, moves := steps[e.Name]; {
	case moves:
		g.moveTo(g.cursor + step)
	case e.Name == fyne.KeyLeft:
		g.moveAlong(-1)
	case e.Name == fyne.KeyRight:
		g.moveAlong(1)
	case e.Name == fyne.KeySpace && g.OnTap == nil:
		g.pressHeader(g.column)
	case kit.Activates(e) && g.cursor >= 0 && g.OnActivate != nil:
		g.OnActivate(g.cursor)
	case e.Name != fyne.KeyEscape && g.OnKey != nil:
		g.OnKey(e)
	default:
		kit.PassEscape(g, e)
	}
}

func (g *Grid) moveAlong(step int) {
	if len(g.columns) > 0 {
		g.column = min(max(g.column+step, 0), len(g.columns)-1)
		edges := g.edges()
		g.scrollTo(min(max(g.left, float64(edges[g.column+1]+barWidth-g.Size().Width)), float64(edges[g.column])), g.top)
	}
}

// TypedShortcut implements [fyne.Shortcutable].
func (g *Grid) TypedShortcut(s fyne.Shortcut) {
	switch s.(type) {
	case *fyne.ShortcutSelectAll:
		g.anchor, g.cursor = g.rows-1, min(0, g.rows-1)
		g.Refresh()
	case *fyne.ShortcutCopy:
		if g.OnCopy != nil {
			g.OnCopy()
		}
	default:
		if window, ok := kit.CanvasOf(g).(fyne.Shortcutable); ok {
			window.TypedShortcut(s)
		}
	}
}

// TypedRune implements [fyne.Focusable].
func (g *Grid) TypedRune(r rune) {
	if g.OnRune != nil && r != ' ' {
		g.OnRune(r)
	}
}

// FocusGained implements [fyne.Focusable].
func (g *Grid) FocusGained() { g.focused = true; g.Refresh() }

// FocusLost implements [fyne.Focusable].
func (g *Grid) FocusLost() { g.focused, g.shift = false, false; g.Refresh() }

// KeyDown implements [desktop.Keyable].
func (g *Grid) KeyDown(e *fyne.KeyEvent) { g.shift = g.shift || isShift(e) }

// KeyUp implements [desktop.Keyable].
func (g *Grid) KeyUp(e *fyne.KeyEvent) { g.shift = g.shift && !isShift(e) }

func isShift(e *fyne.KeyEvent) bool {
	return e.Name == desktop.KeyShiftLeft || e.Name == desktop.KeyShiftRight
}

// MouseIn implements [desktop.Hoverable].
func (g *Grid) MouseIn(e *desktop.MouseEvent) { g.hover = e.Position }

// MouseMoved implements [desktop.Hoverable].
func (g *Grid) MouseMoved(e *desktop.MouseEvent) { g.hover = e.Position }

// MouseOut implements [desktop.Hoverable].
func (g *Grid) MouseOut() {}

// Cursor implements [desktop.Cursorable].
func (g *Grid) Cursor() desktop.Cursor {
	if g.borderAt(g.hover) >= 0 {
		return desktop.HResizeCursor
	}
	return desktop.DefaultCursor
}
