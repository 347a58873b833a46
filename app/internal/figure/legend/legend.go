// Package legend sets the keys of a figure in a strip below it, where they
// cover nothing.
package legend

import (
	"image/color"

	"edgewise/app/internal/figure/palette"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/figure/typeset"
)

// Key explains one way in which a figure shows something.
type Key struct {
	Title   string
	Entries []Entry
}

// Entry is a sample of a mark, with words on either side.
type Entry struct {
	Before, Label string
	// Width and Height are those of the sample, in ems. A row has room for text in any case.
	Width, Height float64
	Sample        func(in scene.Rect) []scene.Mark
}

// Legend is keys, and notes that follow them.
type Legend struct {
	Keys     []Key
	Notes    []string
	FontSize float64
	Palette  *palette.Palette
}

// Distances in ems.
const (
	titleHeight = 1.3
	entryGap    = 1.1
	keyGap      = 2.2
	labelGap    = 0.35
)

// Height returns the height that the legend takes at a width.
func (l Legend) Height(width float64) float64 { return l.Draw(&scene.Scene{}, scene.Point{}, width) }

// Draw adds the legend below and to the right of a corner, and returns its height.
func (l Legend) Draw(s *scene.Scene, corner scene.Point, width float64) float64 {
	em := l.FontSize
	width = max(width, 6*em)
	var x, y, tallest float64
	for _, key := range l.Keys {
		wide, tall := l.key(&scene.Scene{}, key, corner, width)
		if x > 0 && x+wide > width {
			x, y, tallest = 0, y+tallest+0.3*em, 0
		}
		l.key(s, key, scene.Point{X: corner.X + x, Y: corner.Y + y}, width)
		x, tallest = x+wide+keyGap*em, max(tallest, tall)
	}
	y += tallest
	for _, note := range l.Notes {
		for _, line := range typeset.Wrap(note, false, width/em) {
			s.Add(l.text(line, corner.X, corner.Y+y+titleHeight*em/2, l.Palette.Muted))
			y += titleHeight * em
		}
	}
	return y
}

// key draws a key's title and under it the entries, in as many rows as they need.
func (l Legend) key(s *scene.Scene, key Key, corner scene.Point, width float64) (wide, tall float64) {
	em := l.FontSize
	if key.Title != "" {
		for _, line := range typeset.Wrap(key.Title, true, width/em) {
			title := l.text(line, corner.X, corner.Y+tall+titleHeight*em/2, l.Palette.Ink)
			title.Bold = true
			s.Add(title)
			wide, tall = max(wide, title.Width()), tall+titleHeight*em
		}
	}
	x, row := 0.0, l.rowHeight()*em
	for _, e := range key.Entries {
		before := 0.0
		if e.Before != "" {
			before = (typeset.Width(e.Before) + labelGap) * em
		}
		lead := before + (e.Width+labelGap)*em
		label := typeset.Shorten(e.Label, (width-lead)/em)
		size := lead + typeset.Width(label)*em
		if x > 0 && x+size > width {
			x, tall = 0, tall+row
		}
		left, top := corner.X+x, corner.Y+tall
		if e.Before != "" {
			s.Add(l.text(e.Before, left, top+row/2, l.Palette.Ink))
		}
		s.Add(e.Sample(scene.Rect{X: left + before, Y: top, W: e.Width * em, H: row})...)
		s.Add(l.text(label, left+lead, top+row/2, l.Palette.Ink))
		wide, x = max(wide, x+size), x+size+entryGap*em
	}
	return wide, tall + row
}

// rowHeight is the same for all keys, so that their rows line up.
func (l Legend) rowHeight() float64 {
	height := 1.5
	for _, key := range l.Keys {
		for _, e := range key.Entries {
			height = max(height, e.Height+0.1)
		}
	}
	return height
}

func (l Legend) text(text string, x, middle float64, colour color.NRGBA) scene.Text {
	return scene.Text{At: scene.Point{X: x, Y: middle}, Text: text, Size: l.FontSize, Colour: colour}.Centred()
}
