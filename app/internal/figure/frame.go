package figure

import (
	"math"

	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/figure/scene"
)

// View is all that decides a picture.
type View struct {
	Graph    *Graph
	Layout   *layout.Layout
	Style    Style
	Viewport Viewport
	// Width, Height and FontSize are in the scene's units. A Height of 0 takes
	// what suits the picture. The marks grow with the type, which is 12 if 0.
	Width, Height, FontSize float64
	// PixelScale is the screen's pixels to a unit, or 0 in a file. Panning
	// moves by whole pixels, so that most of the last frame can be kept.
	PixelScale        float64
	Selected, Hovered Target
	// Found holds nodes to ring and name.
	Found []int
	// MarkSeen puts a dot on each pair of a two-mode matrix that was seen.
	MarkSeen bool
}

func (v View) em() float64 {
	if v.FontSize > 0 {
		return v.FontSize
	}
	return 12
}

// margin is the blank border of a picture; a file's is slight, as a page adds its own.
func (v View) margin() float64 {
	if v.PixelScale > 0 {
		return v.em()
	}
	return 0.3 * v.em()
}

// Viewport is the part of a picture that is in view. The zero value fits it all.
type Viewport struct {
	// Zoom is the magnification; 0 means 1.
	Zoom float64 `json:"zoom,omitempty"`
	// X and Y move the picture by shares of its fitted width and height.
	X float64 `json:"x,omitempty"`
	Y float64 `json:"y,omitempty"`
}

func (v Viewport) zoom() float64 {
	if !(v.Zoom > 0) {
		return 1
	}
	return v.Zoom
}

// Target is a node, a pair of nodes or, as the zero value, nothing.
type Target struct{ first, second int }

// NodeTarget returns the target for a node.
func NodeTarget(node int) Target { return Target{first: node + 1} }

// PairTarget returns the target for a pair.
func PairTarget(source, target int) Target { return Target{source + 1, target + 1} }

// Node returns the node, if the target is one.
func (t Target) Node() (int, bool) { return t.first - 1, t.first > 0 && t.second == 0 }

// Pair returns the two ends, if the target is a pair.
func (t Target) Pair() (source, target int, ok bool) { return t.first - 1, t.second - 1, t.second > 0 }

// nodes returns the target's nodes, or none if it is not in a network of that many.
func (t Target) nodes(count int) []int {
	switch {
	case t.first <= 0 || t.first > count || t.second < 0 || t.second > count:
		return nil
	case t.second == 0:
		return []int{t.first - 1}
	default:
		return []int{t.first - 1, t.second - 1}
	}
}

// Drawer draws one frame after another, and keeps what a pan or a change of
// selection leaves alone. The zero value is ready; it is not for concurrent use.
type Drawer struct {
	look   *look
	placed *placed
	grid   *grid
}

// Frame is a drawn picture and the means to point at it. It does not change.
type Frame struct {
	Scene *scene.Scene
	// Area is the part of the scene that pans and zooms.
	Area scene.Rect
	// Ties is how many ties the picture holds, in view or not.
	Ties int
	// Backbone says that those are only the backbone of the ties that pass the cut.
	Backbone bool

	camera camera
	hit    func(scene.Point) Target
	// spot returns where a target lies before the viewport acts.
	spot     func(Target) (scene.Point, bool)
	toLayout func(scene.Point) layout.Point
	offset   scene.Point
}

// Hit returns what lies at a point of the scene.
func (f *Frame) Hit(x, y float64) Target {
	if p := (scene.Point{X: x, Y: y}); f.hit != nil && f.Area.Has(p) {
		return f.hit(p)
	}
	return Target{}
}

// Pan returns the viewport with the picture moved.
func (f *Frame) Pan(v Viewport, dx, dy float64) Viewport {
	v.X += dx / f.camera.size.X
	v.Y += dy / f.camera.size.Y
	return f.camera.limit(v)
}

// Zoom returns the viewport magnified by a factor about a point of the scene.
func (f *Frame) Zoom(v Viewport, x, y, by float64) Viewport {
	c := f.camera
	zoom := clamp(v.zoom()*by, c.least, c.most)
	by = zoom / v.zoom()
	x, y = (x-c.centre.X)/c.size.X, (y-c.centre.Y)/c.size.Y
	return c.limit(Viewport{Zoom: zoom, X: x - (x-v.X)*by, Y: y - (y-v.Y)*by})
}

// Reveal returns the viewport moved so that a target is in the middle, unless
// it is in view already.
func (f *Frame) Reveal(v Viewport, t Target) Viewport {
	if f.spot == nil {
		return v
	}
	c := f.camera
	p, ok := f.spot(t)
	x, y := (p.X-c.centre.X)*v.zoom()/c.size.X, (p.Y-c.centre.Y)*v.zoom()/c.size.Y
	if !ok || f.Area.Has(scene.Point{X: c.centre.X + (x+v.X)*c.size.X, Y: c.centre.Y + (y+v.Y)*c.size.Y}) {
		return v
	}
	return c.limit(Viewport{Zoom: v.Zoom, X: -x, Y: -y})
}

// Place returns where a node is drawn.
func (f *Frame) Place(node int) scene.Point {
	if f.spot == nil {
		return scene.Point{}
	}
	p, _ := f.spot(NodeTarget(node))
	return moved(f.camera.zoomed(p), f.offset)
}

// LayoutPoint returns the place in the layout under a point of a network's scene.
func (f *Frame) LayoutPoint(x, y float64) layout.Point {
	if f.toLayout == nil {
		return layout.Point{}
	}
	return f.toLayout(scene.Point{X: x - f.offset.X, Y: y - f.offset.Y})
}

// camera applies viewports to a picture that was fitted to a size about a centre.
type camera struct {
	centre, size      scene.Point
	zoom, least, most float64
	// tight keeps the picture's sides from coming into the area, as in a matrix.
	tight bool
}

func newCamera(fitted scene.Rect, v Viewport, least, most float64) camera {
	return camera{
		centre: fitted.Centre(), size: scene.Point{X: max(1, fitted.W), Y: max(1, fitted.H)},
		zoom: clamp(v.zoom(), least, most), least: least, most: most,
	}
}

// limit keeps the picture from being lost off the side.
func (c camera) limit(v Viewport) Viewport {
	reach := v.zoom()/2 + 0.5
	if c.tight {
		reach = max(0, v.zoom()/2-0.5)
	}
	v.X, v.Y = clamp(v.X, -reach, reach), clamp(v.Y, -reach, reach)
	return v
}

func (c camera) zoomed(p scene.Point) scene.Point {
	return scene.Point{X: c.centre.X + (p.X-c.centre.X)*c.zoom, Y: c.centre.Y + (p.Y-c.centre.Y)*c.zoom}
}

func (c camera) offset(v View) scene.Point {
	port := c.limit(v.Viewport)
	p := scene.Point{X: port.X * c.size.X, Y: port.Y * c.size.Y}
	if s := v.PixelScale; s > 0 {
		p = scene.Point{X: math.Round(p.X*s) / s, Y: math.Round(p.Y*s) / s}
	}
	return p
}

func moved(p, by scene.Point) scene.Point { return scene.Point{X: p.X + by.X, Y: p.Y + by.Y} }

func distance(a, b scene.Point) float64 {
	return math.Sqrt((a.X-b.X)*(a.X-b.X) + (a.Y-b.Y)*(a.Y-b.Y))
}
