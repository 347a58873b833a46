package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Tile is a button with any content, such as an entry of a list.
type Tile struct {
	widget.BaseWidget
	// OnTapped is nil in a tile that cannot be chosen.
	OnTapped func()
	// OnKey, if set, receives the keys that the tile does not use.
	OnKey func(*fyne.KeyEvent)

	content          fyne.CanvasObject
	ground, glow     *Box
	hovered, focused bool
}

// NewTile returns a tile with no background of its own.
func NewTile(content fyne.CanvasObject, tapped func()) *Tile {
	t := &Tile{OnTapped: tapped, content: content, ground: NewBox("", "", 6), glow: NewBox("", "", 6)}
	t.ExtendBaseWidget(t)
	return t
}

// On gives the tile a background and an outline, and returns it.
func (t *Tile) On(fill, outline fyne.ThemeColorName) *Tile {
	t.ground.Fill, t.ground.Outline = fill, outline
	t.ground.Refresh()
	return t
}

// Marked shows whether the tile is the chosen one of its list, and returns it.
func (t *Tile) Marked(chosen bool) *Tile {
	if chosen {
		return t.On(theme.ColorNameSelection, "")
	}
	return t.On("", "")
}

// CreateRenderer implements [fyne.Widget].
func (t *Tile) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(t.ground, t.glow, t.content))
}

func (t *Tile) light(hovered, focused bool) {
	t.hovered, t.focused = hovered, focused
	t.glow.Fill, t.glow.Outline = "", ""
	if hovered && !t.Disabled() {
		t.glow.Fill = theme.ColorNameHover
	}
	if focused {
		t.glow.Outline = theme.ColorNamePrimary
	}
	t.glow.Refresh()
}

// Tapped implements [fyne.Tappable].
func (t *Tile) Tapped(*fyne.PointEvent) {
	if t.OnTapped != nil {
		t.OnTapped()
	}
}

// TypedKey implements [fyne.Focusable]. The arrows move along a list of tiles.
func (t *Tile) TypedKey(e *fyne.KeyEvent) {
	switch c := CanvasOf(t); {
	case Activates(e):
		t.Tapped(nil)
	case e.Name == fyne.KeyDown && c != nil:
		c.FocusNext()
	case e.Name == fyne.KeyUp && c != nil:
		c.FocusPrevious()
	case t.OnKey != nil:
		t.OnKey(e)
	default:
		PassEscape(t, e)
	}
}

// Disabled keeps the Tab key from stopping at a tile that cannot be chosen.
func (t *Tile) Disabled() bool { return t.OnTapped == nil }

// Disable implements [fyne.Disableable].
func (t *Tile) Disable() { t.OnTapped = nil }

// Enable implements [fyne.Disableable]; a tile is enabled by setting OnTapped.
func (t *Tile) Enable() {}

// TypedRune implements [fyne.Focusable].
func (t *Tile) TypedRune(rune) {}

// FocusGained implements [fyne.Focusable].
func (t *Tile) FocusGained() { t.light(t.hovered, true); reveal(t) }

// FocusLost implements [fyne.Focusable].
func (t *Tile) FocusLost() { t.light(t.hovered, false) }

// MouseIn implements [desktop.Hoverable].
func (t *Tile) MouseIn(*desktop.MouseEvent) { t.light(true, t.focused) }

// MouseMoved implements [desktop.Hoverable].
func (t *Tile) MouseMoved(*desktop.MouseEvent) {}

// MouseOut implements [desktop.Hoverable].
func (t *Tile) MouseOut() { t.light(false, t.focused) }

// CanvasOf returns the canvas that shows an object. Fyne knows that only once
// the object has been painted, and until then it is taken to be the main window's.
func CanvasOf(o fyne.CanvasObject) fyne.Canvas {
	driver := fyne.CurrentApp().Driver()
	c := driver.CanvasForObject(o)
	if windows := driver.AllWindows(); c == nil && len(windows) > 0 {
		return windows[0].Canvas()
	}
	return c
}

// Focus gives a widget the keyboard, if it is on a canvas.
func Focus(w interface {
	fyne.CanvasObject
	fyne.Focusable
}) {
	if c := CanvasOf(w); c != nil {
		c.Focus(w)
	}
}
