package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Bar is a thin bar that is filled to a share from 0 to 1.
type Bar struct {
	widget.BaseWidget
	share float64
	parts *fyne.Container
}

// NewBar returns a bar.
func NewBar(share float64) *Bar {
	b := &Bar{share: share}
	b.ExtendBaseWidget(b)
	b.parts = container.New(barLayout{b}, NewBox(theme.ColorNameButton, "", 2), NewBox(theme.ColorNamePrimary, "", 2))
	return b
}

// Set fills the bar to another share.
func (b *Bar) Set(share float64) {
	if share != b.share {
		b.share = share
		b.Refresh()
	}
}

// CreateRenderer implements [fyne.Widget].
func (b *Bar) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(b.parts) }

type barLayout struct{ bar *Bar }

func (l barLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(16, 4) }

func (l barLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	objects[0].Resize(size)
	share := float32(0)
	if l.bar.share > 0 {
		share = float32(min(l.bar.share, 1))
	}
	objects[1].Resize(fyne.NewSize(size.Width*share, size.Height))
}
