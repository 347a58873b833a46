package chart

import (
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/figure/typeset"
)

// canvas turns what gonum/plot draws into marks. It takes what axes and the
// line and polygon plotters use: straight paths and text, with no transforms.
// gonum's Y grows upward, so a scene's Y is its negative.
type canvas struct {
	vg.Canvas
	scene  *scene.Scene
	colour color.NRGBA
	width  float64
	dashes []float64
}

func toScene(p vg.Point) scene.Point { return scene.Point{X: float64(p.X), Y: -float64(p.Y)} }

func (c *canvas) SetLineWidth(w vg.Length) { c.width = float64(w) }

func (c *canvas) SetColor(v color.Color) {
	if c.colour = (color.NRGBA{}); v != nil {
		c.colour = color.NRGBAModel.Convert(v).(color.NRGBA)
	}
}

func (c *canvas) SetLineDash(pattern []vg.Length, _ vg.Length) {
	c.dashes = nil
	for _, length := range pattern {
		c.dashes = append(c.dashes, float64(length))
	}
}

func (c *canvas) Stroke(p vg.Path) {
	c.add(p, scene.Path{Stroke: c.colour, Width: c.width, Dashes: c.dashes})
}

func (c *canvas) Fill(p vg.Path) { c.add(p, scene.Path{Fill: c.colour}) }

func (c *canvas) add(p vg.Path, mark scene.Path) {
	flush := func() {
		if len(mark.Points) > 1 && c.colour.A > 0 {
			c.scene.Add(mark)
		}
		mark.Points = nil
	}
	for _, part := range p {
		if part.Type == vg.MoveComp {
			flush()
		}
		if part.Type != vg.CloseComp {
			mark.Points = append(mark.Points, toScene(part.Pos))
		} else if len(mark.Points) > 0 {
			mark.Points = append(mark.Points, mark.Points[0])
		}
	}
	flush()
}

// lettering measures and draws gonum's text with package typeset. A line is
// reported as all ascent, which spares it gonum's adjustments for descent.
type lettering struct{ scene *scene.Scene }

const lineHeight = 1.2

func (lettering) Cache() *font.Cache { return font.DefaultCache }

func (lettering) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: lineHeight * f.Size, Height: lineHeight * f.Size}
}

func (lettering) Lines(txt string) []string { return strings.Split(txt, "\n") }

func (lettering) Box(txt string, f font.Font) (width, height, depth vg.Length) {
	return vg.Length(typeset.Width(txt)) * f.Size, lineHeight * f.Size, 0
}

func (l lettering) Draw(_ vg.Canvas, txt string, style text.Style, at vg.Point) {
	lines, size := l.Lines(txt), float64(style.Font.Size)
	sin, cos := math.Sincos(style.Rotation)
	for i, line := range lines {
		up := (float64(len(lines))*(1+float64(style.YAlign)) - float64(i) - 0.5) * lineHeight * size
		p := toScene(at)
		l.scene.Add(scene.Text{
			At: scene.Point{X: p.X - up*sin, Y: p.Y - up*cos}, Text: line, Size: size, Angle: style.Rotation,
			Anchor: scene.Anchor(-style.XAlign), Colour: color.NRGBAModel.Convert(style.Color).(color.NRGBA),
		}.Centred())
	}
}
