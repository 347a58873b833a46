package raster

import (
	"image"
	"math"

	"golang.org/x/image/vector"

	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/figure/typeset"
)

// lettering is what decides the look of a text, with its size in pixels.
type lettering struct {
	text         string
	bold, italic bool
	size, angle  float64
}

// text starts each text on a whole pixel, which keeps its baseline sharp and
// lets one mask serve wherever it moves.
func (p *Painter) text(c canvas, t scene.Text) {
	key := lettering{t.Text, t.Bold, t.Italic, t.Size * c.scale, t.Angle}
	mask, ok := p.letters[key]
	if !ok {
		if p.letters == nil || len(p.letters) > 4000 {
			p.letters = map[lettering]*image.Alpha{}
		}
		mask = key.mask()
		p.letters[key] = mask
	}
	start := c.scaled(t.Place(0, 0))
	c.stamp(mask, image.Pt(round(start.X), round(start.Y)), t.Colour)
}

func (l lettering) mask() *image.Alpha {
	t := scene.Text{Text: l.text, Bold: l.bold, Italic: l.italic, Size: l.size, Angle: l.angle}
	r := canvas{scale: 1}.pixels(t.Bounds().Inset(-l.size/2 - 1))
	z := vector.NewRasterizer(r.Dx(), r.Dy())
	sin, cos := math.Sincos(l.angle)
	for _, g := range t.Line().Glyphs {
		place := func(p typeset.Point) (float32, float32) {
			x, y := (g.X+p.X)*l.size, (g.Y+p.Y)*l.size
			return float32(x*cos - y*sin - float64(r.Min.X)), float32(-x*sin - y*cos - float64(r.Min.Y))
		}
		for _, s := range g.Font.Outline(g.ID) {
			x, y := place(s.To)
			switch {
			case s.Move:
				z.ClosePath()
				z.MoveTo(x, y)
			case s.Curved:
				cx, cy := place(s.Control)
				z.QuadTo(cx, cy, x, y)
			default:
				z.LineTo(x, y)
			}
		}
	}
	z.ClosePath()
	mask := maskOf(z)
	mask.Rect = r
	return mask
}
