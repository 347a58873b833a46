// Package layout gives the nodes of a network their places on a plane. The same
// graph and seed always give the same places.
package layout

import (
	"math"
	"slices"
)

// Kind is a way of arranging nodes.
type Kind string

// The kinds of layout.
const (
	Force   Kind = "force"
	Circle  Kind = "circle"
	ByGroup Kind = "group"
	TwoMode Kind = "two-mode"
	Places  Kind = "places"
)

// Title names the kind in a menu.
func (k Kind) Title() string {
	switch k {
	case Circle:
		return "Circle"
	case ByGroup:
		return "By group"
	case TwoMode:
		return "Two sides"
	case Places:
		return "Hidden places"
	default:
		return "Force"
	}
}

// Free reports whether the kind gives nodes their places whatever their groups or sides.
func (k Kind) Free() bool { return k == Force || k == Places }

// Point is a place. Neighbouring nodes lie about one unit apart, and Y grows downward.
type Point struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
}

// Layout holds a place for every node. It is not changed once made, so that
// drawings can be kept for as long as the pointer is the same.
type Layout struct {
	Kind   Kind    `json:"kind"`
	Points []Point `json:"points"`
	// Captions name the groups of a layout by group.
	Captions []Caption `json:"captions,omitempty"`
	// Held is the two corners of the box that the picture is fitted to after
	// nodes were moved, so that dragging one does not move the rest.
	Held []Point `json:"held,omitempty"`
}

// Caption is the name of a group, to be written just above a place or below it.
type Caption struct {
	Text  string `json:"text"`
	At    Point  `json:"at"`
	Below bool   `json:"below,omitempty"`
}

// Moved returns a copy of the layout with one node in a new place.
func (l *Layout) Moved(node int, to Point) *Layout {
	low, high := l.Box()
	moved := &Layout{Kind: l.Kind, Points: slices.Clone(l.Points), Captions: l.Captions, Held: []Point{low, high}}
	moved.Points[node] = to
	return moved
}

// Refitted returns the layout with its box around the nodes as they now lie.
func (l *Layout) Refitted() *Layout {
	if l == nil || l.Held == nil {
		return l
	}
	return &Layout{Kind: l.Kind, Points: l.Points, Captions: l.Captions}
}

// Box returns the corners of the box that a picture is fitted to.
func (l *Layout) Box() (low, high Point) {
	if len(l.Held) == 2 {
		return l.Held[0], l.Held[1]
	}
	return Bounds(l.Points)
}

// Suits reports whether the layout has a proper place for each of so many nodes.
func (l *Layout) Suits(nodes int) bool {
	lost := func(p Point) bool { return !(math.Abs(p.X)+math.Abs(p.Y) < 1e12) }
	return l != nil && len(l.Points) == nodes && !slices.ContainsFunc(l.Points, lost) && !slices.ContainsFunc(l.Held, lost)
}

// Graph is what a layout is made from. Direction plays no part.
type Graph struct {
	Nodes int
	Edges []Edge
}

// Edge pulls two nodes together with a weight from 0 to 1, by its probability or its strength.
type Edge struct {
	A, B   int32
	Weight float64
}

// Bounds returns the corners of the smallest box around the points.
func Bounds(points []Point) (low, high Point) {
	if len(points) == 0 {
		return low, high
	}
	low, high = points[0], points[0]
	for _, p := range points {
		low = Point{min(low.X, p.X), min(low.Y, p.Y)}
		high = Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	return low, high
}

func onCircle(radius, angle float64) Point {
	sin, cos := math.Sincos(angle)
	return Point{radius * sin, -radius * cos}
}

// Indices returns the numbers from 0 to n−1.
func Indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}
