// Package scene describes a picture as a list of marks. Every figure is built
// as a scene, and the screen and each file format only draw it, so they match.
//
// Lengths are points in a file and logical pixels on the screen. The origin is
// at the top left, and Y grows downward.
package scene

import (
	"image/color"
	"slices"
)

// Scene is a picture, drawn from its first mark to its last.
type Scene struct {
	Width, Height float64
	// Title says in a few words what the picture shows, and Caption in a few
	// sentences. Neither is drawn.
	Title, Caption string
	Background     color.NRGBA
	Marks          []Mark
	// Warnings tell what the picture could not show as asked.
	Warnings []string
}

// Add puts marks on top.
func (s *Scene) Add(marks ...Mark) { s.Marks = append(s.Marks, marks...) }

// Size returns how many lines, dots, boxes, paths and texts the scene holds.
func (s *Scene) Size() (count int) {
	for _, mark := range s.Marks {
		switch m := mark.(type) {
		case Lines:
			count += len(m.Set.Lines)
		case Dots:
			count += len(m)
		case Boxes:
			count += len(m)
		default:
			count++
		}
	}
	return count
}

// Warn records a warning, once.
func (s *Scene) Warn(message string) {
	if !slices.Contains(s.Warnings, message) {
		s.Warnings = append(s.Warnings, message)
	}
}

// Mark is one of [Clip], [Lines], [Dots], [Boxes], [Path] and [Text].
type Mark interface{ mark() }

func (Clip) mark()  {}
func (Lines) mark() {}
func (Dots) mark()  {}
func (Boxes) mark() {}
func (Path) mark()  {}
func (Text) mark()  {}

// Point is a place in a scene.
type Point struct{ X, Y float64 }

// Rect is an upright rectangle.
type Rect struct{ X, Y, W, H float64 }

// Right returns the X of the right side.
func (r Rect) Right() float64 { return r.X + r.W }

// Bottom returns the Y of the lower side.
func (r Rect) Bottom() float64 { return r.Y + r.H }

// Centre returns the middle.
func (r Rect) Centre() Point { return Point{r.X + r.W/2, r.Y + r.H/2} }

// Inset moves every side inward, or outward if by is negative.
func (r Rect) Inset(by float64) Rect { return Rect{r.X + by, r.Y + by, r.W - 2*by, r.H - 2*by} }

// Has reports whether the point is inside.
func (r Rect) Has(p Point) bool {
	return p.X >= r.X && p.X <= r.Right() && p.Y >= r.Y && p.Y <= r.Bottom()
}

// Holds reports whether all of o is inside.
func (r Rect) Holds(o Rect) bool {
	return r.Has(Point{o.X, o.Y}) && r.Has(Point{o.Right(), o.Bottom()})
}

// Meets reports whether the two overlap.
func (r Rect) Meets(o Rect) bool {
	return r.X < o.Right() && o.X < r.Right() && r.Y < o.Bottom() && o.Y < r.Bottom()
}

// Clip confines the marks after it, until the next Clip. The zero Clip frees them.
type Clip Rect

// Box is a filled rectangle.
type Box struct {
	Rect
	Fill color.NRGBA
}

// Boxes are drawn with crisp sides, so that neighbours leave no seam.
type Boxes []Box

// Path is a run of straight lines. Filling it closes it.
type Path struct {
	Points       []Point
	Fill, Stroke color.NRGBA
	Width        float64
	// Dashes alternates the lengths of dashes and gaps.
	Dashes []float64
}

// Faded returns the colour with its opacity multiplied by a number from 0 to 1.
func Faded(c color.NRGBA, by float64) color.NRGBA {
	c.A = uint8(float64(c.A)*by + 0.5)
	return c
}
