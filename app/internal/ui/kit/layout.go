package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
)

// SetVisible shows or hides an object.
func SetVisible(o fyne.CanvasObject, visible bool) {
	switch {
	case visible && !o.Visible():
		o.Show()
		o.Refresh() // showing a container does not repaint it
	case !visible && o.Visible():
		o.Hide()
	}
}

// SetEnabled enables or disables a widget.
func SetEnabled(w fyne.Disableable, enabled bool) {
	switch {
	case enabled && w.Disabled():
		w.Enable()
	case !enabled && !w.Disabled():
		w.Disable()
	}
}

// Fill replaces the contents of a container.
func Fill(c *fyne.Container, objects ...fyne.CanvasObject) {
	c.Objects = objects
	c.Refresh()
}

// Inset pads an object at its sides and at its top and bottom.
func Inset(sides, ends float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(ends, ends, sides, sides), o)
}

// Column stacks objects with a gap between them. Unlike a VBox it gives each
// its width before asking for its height, which wrapped text needs.
func Column(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(column{gap}, objects...)
}

type column struct{ gap float32 }

func (c column) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	y := float32(0)
	for _, o := range objects {
		if o.Visible() {
			o.Move(fyne.NewPos(0, y))
			y += FitHeight(o, size.Width) + c.gap
		}
	}
}

func (c column) MinSize(objects []fyne.CanvasObject) fyne.Size {
	size := fyne.NewSize(0, -c.gap)
	for _, o := range objects {
		if o.Visible() {
			m := o.MinSize()
			size = fyne.NewSize(max(size.Width, m.Width), size.Height+whole(m.Height)+c.gap)
		}
	}
	return size.Max(fyne.Size{})
}

// FitHeight gives an object a width and the height it then needs, which it returns.
func FitHeight(o fyne.CanvasObject, width float32) float32 {
	if o.Size().Width != width {
		o.Resize(fyne.NewSize(width, o.MinSize().Height))
	}
	height := whole(o.MinSize().Height)
	o.Resize(fyne.NewSize(width, height))
	return height
}

// Wide gives an object a width, whatever it asks for.
func Wide(width float32, o fyne.CanvasObject) *fyne.Container { return container.New(wide{width}, o) }

type wide struct{ width float32 }

func (w wide) Layout(objects []fyne.CanvasObject, size fyne.Size) { objects[0].Resize(size) }

func (w wide) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(w.width, objects[0].MinSize().Height)
}

// Page centres a column of at most that width, which scrolls if it is too tall.
func Page(width float32, content fyne.CanvasObject) *container.Scroll {
	return container.NewVScroll(Inset(16, 14, container.New(page{width: width}, content)))
}

// Centre puts a column of at most that width in the middle of its room.
func Centre(width float32, content fyne.CanvasObject) *fyne.Container {
	return container.New(page{width, 0.45}, content)
}

// page leaves the share above of any spare height above its object.
type page struct{ width, above float32 }

func (p page) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	width := min(p.width, size.Width)
	height := FitHeight(objects[0], width)
	objects[0].Move(fyne.NewPos(float32(int((size.Width-width)/2)), float32(int(max(0, size.Height-height)*p.above))))
}

func (p page) MinSize(objects []fyne.CanvasObject) fyne.Size { return objects[0].MinSize() }

// Sides puts one object at the left, taking the room, and others at the right.
func Sides(left fyne.CanvasObject, right ...fyne.CanvasObject) *fyne.Container {
	return container.NewBorder(nil, nil, nil, container.NewHBox(right...), left)
}

// Labelled puts a few words before a control.
func Labelled(label string, control fyne.CanvasObject) *fyne.Container {
	return Row(Note(label).Limit(0), control, nil)
}

// Field puts a few words above a control.
func Field(label string, control ...fyne.CanvasObject) *fyne.Container {
	return Column(2, append([]fyne.CanvasObject{Note(label)}, control...)...)
}

// Top keeps an object at the top of its room.
func Top(o fyne.CanvasObject) *fyne.Container { return Column(0, o) }

// Gap returns an empty space of that height.
func Gap(height float32) fyne.CanvasObject {
	return container.NewGridWrap(fyne.NewSize(1, height), Column(0))
}

// Capped gives an object the height that it needs up to a limit, which is less in
// a low window. Past that it scrolls.
func Capped(height float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(capped{height, o}, container.NewVScroll(o))
}

type capped struct {
	height  float32
	content fyne.CanvasObject
}

func (c capped) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	if c.content.Size().Width != size.Width {
		FitHeight(c.content, size.Width)
	}
	objects[0].Resize(size)
}

func (c capped) MinSize([]fyne.CanvasObject) fyne.Size {
	size := c.content.MinSize()
	if canvas := CanvasOf(c.content); canvas != nil {
		size.Height = min(size.Height, max(60, 0.7*(canvas.Size().Height-240)))
	}
	return fyne.NewSize(size.Width, min(size.Height, c.height))
}

// Middle keeps an object at its own height, halfway down its room.
func Middle(o fyne.CanvasObject) *fyne.Container { return container.New(page{1e6, 0.5}, o) }

// Row sets an object between two others that take only the width they need.
// Either may be nil. The Tab key visits them from left to right.
func Row(left, centre, right fyne.CanvasObject) *fyne.Container {
	c := container.New(layout.NewBorderLayout(nil, nil, left, right))
	for _, o := range []fyne.CanvasObject{left, centre, right} {
		if o != nil {
			c.Objects = append(c.Objects, o)
		}
	}
	return c
}
