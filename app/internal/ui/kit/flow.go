package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// Flow sets objects in a row that continues on the next line when it is full.
func Flow(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(&flow{gap: gap}, objects...)
}

type flow struct{ gap, width float32 }

func (f *flow) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	f.width = size.Width
	f.place(objects, func(o fyne.CanvasObject, at fyne.Position, size fyne.Size) {
		o.Move(at)
		o.Resize(size)
	})
}

func (f *flow) MinSize(objects []fyne.CanvasObject) (all fyne.Size) {
	f.place(objects, func(_ fyne.CanvasObject, at fyne.Position, size fyne.Size) {
		all = all.Max(fyne.NewSize(size.Width, at.Y+size.Height))
	})
	return all
}

func (f *flow) place(objects []fyne.CanvasObject, put func(fyne.CanvasObject, fyne.Position, fyne.Size)) {
	var at fyne.Position
	height := float32(0)
	for _, o := range objects {
		if o.Visible() {
			height = max(height, o.MinSize().Height)
		}
	}
	for _, o := range objects {
		if !o.Visible() {
			continue
		}
		width := o.MinSize().Width
		if at.X > 0 && f.width > 0 && at.X+width > f.width {
			at = fyne.NewPos(0, at.Y+height+4)
		}
		put(o, at, fyne.NewSize(width, height))
		at.X += width + f.gap
	}
}

// Wrap is [Sides] while that leaves the first object so much width. In less
// room the second goes on a line of its own.
func Wrap(least float32, left, right fyne.CanvasObject) *fyne.Container {
	return container.New(&wrapping{least: least}, left, right)
}

type wrapping struct{ least, width float32 }

func (w *wrapping) stacked(right fyne.CanvasObject) bool {
	return w.width > 0 && w.width < w.least+right.MinSize().Width
}

func (w *wrapping) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	left, right := objects[0], objects[1]
	width := right.MinSize().Width
	if w.width = size.Width; w.stacked(right) {
		right.Move(fyne.NewPos(size.Width-width, FitHeight(left, size.Width)+4))
		right.Resize(right.MinSize())
		return
	}
	left.Resize(fyne.NewSize(size.Width-width-4, size.Height))
	right.Move(fyne.NewPos(size.Width-width, 0))
	right.Resize(fyne.NewSize(width, size.Height))
}

func (w *wrapping) MinSize(objects []fyne.CanvasObject) fyne.Size {
	left, right := objects[0].MinSize(), objects[1].MinSize()
	if w.stacked(objects[1]) {
		return fyne.NewSize(max(left.Width, right.Width), whole(left.Height)+4+right.Height)
	}
	return left.Max(right)
}
