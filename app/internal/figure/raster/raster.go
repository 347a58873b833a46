// Package raster draws scenes into images, for the screen and for PNG files.
package raster

import (
	"image"
	"image/color"
	"math"

	"edgewise/app/internal/figure/scene"
)

// Image draws a scene once, at so many pixels to its unit.
func Image(s *scene.Scene, scale float64) *image.RGBA {
	return (&Painter{once: true}).Paint(nil, s, scale)
}

// Painter draws one frame after another. It keeps what frames share: lettering,
// and the lowest set of lines, of which a pan draws only the part that comes
// into view. The zero value is ready; it is not for concurrent use.
type Painter struct {
	once    bool
	lowest  layer
	letters map[lettering]*image.Alpha
}

// Paint draws a scene at so many pixels to its unit. It returns into, or a new
// image if into is nil or has the wrong size.
func (p *Painter) Paint(into *image.RGBA, s *scene.Scene, scale float64) *image.RGBA {
	size := image.Rect(0, 0, max(1, round(s.Width*scale)), max(1, round(s.Height*scale)))
	if into == nil || into.Rect != size {
		into = image.NewRGBA(size)
	}
	c := newCanvas(into, scale)
	c.clear(s.Background)
	blank := true
	for _, mark := range s.Marks {
		switch m := mark.(type) {
		case scene.Clip:
			c.clip = size
			if m != (scene.Clip{}) {
				c.clip = c.pixels(scene.Rect(m)).Intersect(size)
			}
			continue
		case scene.Lines:
			if blank && !p.once {
				p.lowest.draw(c, m, s.Background)
			} else {
				c.lines(m)
			}
		case scene.Dots:
			c.inBands(len(m), func(band canvas) {
				for i := range m {
					band.dot(&m[i])
				}
			})
		case scene.Boxes:
			for _, b := range m {
				c.box(b)
			}
		case scene.Path:
			c.path(m)
		case scene.Text:
			p.text(c, m)
		}
		blank = false
	}
	return into
}

// layer is a kept drawing of lines on a plain background.
type layer struct {
	canvas
	mark       scene.Lines
	background color.NRGBA
}

func (l *layer) draw(onto canvas, m scene.Lines, background color.NRGBA) {
	x, y := (m.Offset.X-l.mark.Offset.X)*onto.scale, (m.Offset.Y-l.mark.Offset.Y)*onto.scale
	by := image.Pt(round(x), round(y))
	var kept image.Rectangle
	if m.Set == l.mark.Set && l.clip == onto.clip && l.scale == onto.scale && l.background == background &&
		len(l.pix) == len(onto.pix) && l.stride == onto.stride && math.Abs(x-float64(by.X))+math.Abs(y-float64(by.Y)) < 1e-3 {
		kept = l.clip.Add(by).Intersect(l.clip)
	}
	all := onto.clip
	if kept.Empty() {
		onto.lines(m)
	} else {
		for y := kept.Min.Y; y < kept.Max.Y; y++ {
			copy(onto.row(y, kept.Min.X, kept.Max.X), l.row(y-by.Y, kept.Min.X-by.X, kept.Max.X-by.X))
		}
		for _, strip := range [4]image.Rectangle{
			image.Rect(all.Min.X, all.Min.Y, all.Max.X, kept.Min.Y), image.Rect(all.Min.X, kept.Max.Y, all.Max.X, all.Max.Y),
			image.Rect(all.Min.X, kept.Min.Y, kept.Min.X, kept.Max.Y), image.Rect(kept.Max.X, kept.Min.Y, all.Max.X, kept.Max.Y),
		} {
			if onto.clip = strip; !strip.Empty() {
				onto.lines(m)
			}
		}
	}
	onto.clip, onto.pix = all, append(l.pix[:0], onto.pix...)
	*l = layer{onto, m, background}
}

// round also tames values that are far off the page or not numbers.
func round(v float64) int { return floor(v + 0.5) }

func floor(v float64) int {
	switch {
	case v > 1e9:
		return 1e9
	case v > -1e9:
		return int(math.Floor(v))
	default:
		return -1e9
	}
}
