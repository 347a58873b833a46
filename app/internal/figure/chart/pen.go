package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"edgewise/app/internal/figure/scene"
)

// Pen plots in a panel, in the units of its axes. Widths are in ems.
type Pen struct {
	Sheet
	scene *scene.Scene
	plot  *plot.Plot
	area  draw.Canvas
	x, y  Scale
}

// XY is a point in the units of the axes.
type XY = plotter.XY

// At returns the place of a point in the scene.
func (p *Pen) At(x, y float64) scene.Point {
	across, up := p.plot.Transforms(&p.area)
	return toScene(vg.Point{X: across(p.x.of(x)), Y: up(p.y.of(y))})
}

func (p *Pen) scaled(points []XY) plotter.XYs {
	scaled := make(plotter.XYs, len(points))
	for i, point := range points {
		scaled[i] = XY{X: p.x.of(point.X), Y: p.y.of(point.Y)}
	}
	return scaled
}

// Area returns the part of the scene that the axes span.
func (p *Pen) Area() scene.Rect {
	corner, size := toScene(vg.Point{X: p.area.Min.X, Y: p.area.Max.Y}), p.area.Size()
	return scene.Rect{X: corner.X, Y: corner.Y, W: float64(size.X), H: float64(size.Y)}
}

// RowHeight returns the distance between two named rows.
func (p *Pen) RowHeight() float64 { return math.Abs(p.At(0, 1).Y - p.At(0, 0).Y) }

// Add puts marks on top.
func (p *Pen) Add(marks ...scene.Mark) { p.scene.Add(marks...) }

// Line joins points, as far as they lie within the axes.
func (p *Pen) Line(points []XY, colour color.NRGBA, width float64, dashes ...float64) {
	style := draw.LineStyle{Color: colour, Width: vg.Length(width * p.FontSize)}
	for _, length := range dashes {
		style.Dashes = append(style.Dashes, vg.Length(length*p.FontSize))
	}
	(&plotter.Line{XYs: p.scaled(points), LineStyle: style}).Plot(p.area, p.plot)
}

// Fill colours a polygon, as far as it lies within the axes.
func (p *Pen) Fill(points []XY, colour color.NRGBA) {
	(&plotter.Polygon{XYs: []plotter.XYs{p.scaled(points)}, Color: colour}).Plot(p.area, p.plot)
}

// Bar fills the rectangle between two corners.
func (p *Pen) Bar(x0, y0, x1, y1 float64, colour color.NRGBA) {
	p.Fill([]XY{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}}, colour)
}

// Dots puts a copy of a dot at each point.
func (p *Pen) Dots(points []XY, dot scene.Dot) {
	dots := make(scene.Dots, len(points))
	for i, point := range points {
		dots[i] = dot
		dots[i].At = p.At(point.X, point.Y)
	}
	p.Add(dots)
}
