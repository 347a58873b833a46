package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"edgewise/app/internal/ui/look"
)

// Box is a rectangle in the theme's colours. An empty name is no colour.
type Box struct {
	widget.BaseWidget
	Fill, Outline fyne.ThemeColorName
	shape         *canvas.Rectangle
}

// NewBox returns a rectangle with corners of that radius.
func NewBox(fill, outline fyne.ThemeColorName, radius float32) *Box {
	b := &Box{Fill: fill, Outline: outline, shape: &canvas.Rectangle{CornerRadius: radius}}
	b.ExtendBaseWidget(b)
	return b
}

// CreateRenderer implements [fyne.Widget].
func (b *Box) CreateRenderer() fyne.WidgetRenderer {
	r := boxRenderer{widget.NewSimpleRenderer(b.shape), b}
	r.Refresh()
	return r
}

type boxRenderer struct {
	fyne.WidgetRenderer
	box *Box
}

func (r boxRenderer) Refresh() {
	b := r.box
	b.shape.FillColor, b.shape.StrokeColor, b.shape.StrokeWidth = nil, nil, 0
	if b.Fill != "" {
		b.shape.FillColor = theme.Color(b.Fill)
	}
	if b.Outline != "" {
		b.shape.StrokeColor, b.shape.StrokeWidth = theme.Color(b.Outline), 1
	}
	b.shape.Refresh()
}

// Panel puts the side panels' colour behind an object.
func Panel(o fyne.CanvasObject) *fyne.Container {
	return container.NewStack(NewBox(look.Panel, "", 0), o)
}

// Card puts an object in a rounded frame.
func Card(o fyne.CanvasObject) *fyne.Container {
	return container.NewStack(NewBox(look.Panel, theme.ColorNameSeparator, 6), Inset(10, 8, o))
}

// Caution puts an object on the colour of a warning, beside its sign.
func Caution(o fyne.CanvasObject) *fyne.Container {
	sign := Top(widget.NewIcon(theme.NewWarningThemedResource(theme.WarningIcon())))
	return container.NewStack(NewBox(look.Caution, "", 6), Inset(8, 6, container.NewBorder(nil, nil, sign, nil, o)))
}

// Empty returns what a view shows when it has nothing: why, and what to do.
func Empty(title, advice string) *fyne.Container {
	return Inset(16, 8, Centre(380, Column(6, Title(title).Centred(), Body(advice).In(look.Muted).Centred())))
}

// Frame sets bars around a centre with a thin line between, and no other gap.
// Any bar may be nil. The Tab key visits them in reading order.
func Frame(top, bottom, left, right, centre fyne.CanvasObject) *fyne.Container {
	f := &frame{centre: centre, bars: [4]fyne.CanvasObject{top, bottom, left, right}}
	c := container.New(f)
	for _, o := range []fyne.CanvasObject{top, left, centre, right, bottom} {
		if o != nil {
			c.Objects = append(c.Objects, o)
		}
	}
	for i, bar := range f.bars {
		if bar != nil {
			f.lines[i] = NewBox(theme.ColorNameSeparator, "", 0)
			c.Objects = append(c.Objects, f.lines[i])
		}
	}
	return c
}

// frame holds its bars and their lines in the order top, bottom, left, right.
type frame struct {
	centre      fyne.CanvasObject
	bars, lines [4]fyne.CanvasObject
}

func (f *frame) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	// Index 0 is across and 1 is down.
	low, high := [2]float32{}, [2]float32{size.Width, size.Height}
	put := func(o fyne.CanvasObject, low, high [2]float32) {
		o.Move(fyne.NewPos(low[0], low[1]))
		o.Resize(fyne.NewSize(high[0]-low[0], high[1]-low[1]))
	}
	cut := func(o fyne.CanvasObject, axis int, far bool, depth float32) {
		from, to := low, high
		if far {
			high[axis] -= depth
			from[axis] = high[axis]
		} else {
			low[axis] += depth
			to[axis] = low[axis]
		}
		put(o, from, to)
	}
	for i, bar := range f.bars {
		if bar == nil {
			continue
		}
		if SetVisible(f.lines[i], bar.Visible()); !bar.Visible() {
			continue
		}
		axis, depth := 0, bar.MinSize().Width
		if i < 2 {
			axis, depth = 1, FitHeight(bar, size.Width)
		}
		cut(bar, axis, i%2 == 1, whole(depth))
		cut(f.lines[i], axis, i%2 == 1, 1)
	}
	put(f.centre, low, high)
}

func (f *frame) MinSize([]fyne.CanvasObject) fyne.Size {
	size := f.centre.MinSize()
	for i := 3; i >= 0; i-- {
		if bar := f.bars[i]; bar != nil && bar.Visible() {
			if m := bar.MinSize(); i < 2 {
				size = fyne.NewSize(max(size.Width, m.Width), size.Height+m.Height+1)
			} else {
				size = fyne.NewSize(size.Width+m.Width+1, max(size.Height, m.Height))
			}
		}
	}
	return size
}
