package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/look"
	"edgewise/icons"
)

// The side panels, and their widths.
const (
	setupPanel = iota
	resultPanel
)

var panelWidths = [2]float32{256, 288}

// narrowBelow is the width under which the window has room for one panel only.
const narrowBelow = 940

// panels sets the two side panels around the views. Each can be folded away.
type panels struct {
	content *fyne.Container
	sides   [2]fyne.CanvasObject
	buttons [2]*kit.Button
	centre  fyne.CanvasObject
	narrow  bool
	changed func()
}

func newPanels(setup, result, strip, stage fyne.CanvasObject, changed func()) *panels {
	p := &panels{changed: changed}
	for side, o := range []fyne.CanvasObject{setup, result} {
		p.sides[side] = kit.Panel(kit.Wide(panelWidths[side], o))
		p.buttons[side] = kit.NewButton("", theme.NewColoredResource(icons.Panels()[side], look.Muted), func() { p.toggle(side) }).Quiet()
		p.set(side, true)
	}
	top := kit.Row(kit.Middle(p.buttons[setupPanel]), container.NewHScroll(strip), kit.Middle(p.buttons[resultPanel]))
	p.centre = kit.Frame(kit.Inset(3, 0, top), nil, nil, nil, stage)
	p.content = container.New(p, kit.Frame(nil, nil, p.sides[setupPanel], p.sides[resultPanel], p.centre))
	return p
}

func (p *panels) shows(side int) bool { return p.sides[side].Visible() }

func (p *panels) set(side int, shown bool) {
	kit.SetVisible(p.sides[side], shown)
	b := p.buttons[side]
	if b.Text = ""; !shown {
		b.Text = []string{"Set-up", "Result"}[side]
	}
	b.Refresh()
}

func (p *panels) toggle(side int) {
	if p.set(side, !p.shows(side)); p.narrow && p.shows(side) {
		p.set(1-side, false)
	}
	p.content.Refresh()
	p.changed()
}

// Layout implements [fyne.Layout].
func (p *panels) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	if narrow := size.Width < narrowBelow; narrow != p.narrow && size.Width > 0 {
		p.narrow = narrow
		p.set(setupPanel, true)
		p.set(resultPanel, !narrow)
	}
	objects[0].Resize(size)
}

// MinSize implements [fyne.Layout].
func (p *panels) MinSize([]fyne.CanvasObject) fyne.Size {
	return p.centre.MinSize().AddWidthHeight(panelWidths[resultPanel]+1, 0)
}
