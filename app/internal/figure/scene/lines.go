package scene

import (
	"image/color"
	"math"
)

// Lines draws a set of lines, moved by an offset. A painter may keep its drawing
// of a set for as long as the pointer is the same, so a set must not change.
type Lines struct {
	Set    *LineSet
	Offset Point
}

// LineSet holds lines, lowest first.
type LineSet struct{ Lines []Line }

// NewLines returns a mark for the lines.
func NewLines(lines ...Line) Lines { return Lines{Set: &LineSet{lines}} }

// Line is a straight stroke with square-cut ends.
type Line struct {
	From, To Point
	Width    float32
	// Dash and Gap are the lengths of its dashes and gaps; 0 makes it solid.
	Dash, Gap float32
	// Arrow is the length of a head with its tip at To, or 0.
	Arrow  float32
	Colour color.NRGBA
}

// Head returns the corners of the arrow's head, and where the shaft ends.
func (l *Line) Head() (corners [3]Point, neck Point) {
	dx, dy := l.To.X-l.From.X, l.To.Y-l.From.Y
	length := max(1e-9, math.Sqrt(dx*dx+dy*dy))
	dx, dy = dx/length, dy/length
	size := min(float64(l.Arrow), length)
	half := max(0.36*size, 0.9*float64(l.Width))
	neck = Point{l.To.X - size*dx, l.To.Y - size*dy}
	return [3]Point{l.To, {neck.X - half*dy, neck.Y + half*dx}, {neck.X + half*dy, neck.Y - half*dx}}, neck
}

// Within calls draw with each line that may show in the rectangle, moved by the offset.
func (m Lines) Within(r Rect, draw func(Line)) {
	r.X, r.Y = r.X-m.Offset.X, r.Y-m.Offset.Y
	right, bottom := r.Right(), r.Bottom()
	for i := range m.Set.Lines {
		l := &m.Set.Lines[i]
		pad := float64(l.Width+l.Arrow) + 2
		if (l.From.X < r.X-pad && l.To.X < r.X-pad) || (l.From.X > right+pad && l.To.X > right+pad) ||
			(l.From.Y < r.Y-pad && l.To.Y < r.Y-pad) || (l.From.Y > bottom+pad && l.To.Y > bottom+pad) {
			continue
		}
		moved := *l
		moved.From = Point{l.From.X + m.Offset.X, l.From.Y + m.Offset.Y}
		moved.To = Point{l.To.X + m.Offset.X, l.To.Y + m.Offset.Y}
		draw(moved)
	}
}

// Shape is the outline of a dot.
type Shape uint8

// The shapes, which have about the same area at the same radius.
const (
	Disc Shape = iota
	Square
	Triangle
	Diamond
	Wedge
	// Shapes is how many there are.
	Shapes = iota
)

var shapeCorners = [Shapes][]Point{
	Square:   {{-0.88, -0.88}, {0.88, -0.88}, {0.88, 0.88}, {-0.88, 0.88}},
	Triangle: {{0, -1.36}, {1.22, 0.8}, {-1.22, 0.8}},
	Diamond:  {{0, -1.22}, {1.22, 0}, {0, 1.22}, {-1.22, 0}},
	Wedge:    {{0, 1.36}, {-1.22, -0.8}, {1.22, -0.8}},
}

// Dot is a node or a plotted point. Its rim is centred on its outline.
type Dot struct {
	At          Point
	Radius, Rim float64
	Shape       Shape
	Fill, Edge  color.NRGBA
}

// Dots are drawn lowest first.
type Dots []Dot

// Corners returns the outline of any shape but a disc.
func (d Dot) Corners() []Point {
	corners := make([]Point, len(shapeCorners[d.Shape]))
	for i, c := range shapeCorners[d.Shape] {
		corners[i] = Point{d.At.X + d.Radius*c.X, d.At.Y + d.Radius*c.Y}
	}
	return corners
}
