package scene

import (
	"image/color"
	"math"
	"slices"

	"edgewise/app/internal/figure/typeset"
	"edgewise/app/internal/prose"
)

// Anchor is the share of a text's width that lies before its point.
type Anchor float64

// The anchors.
const (
	Start  Anchor = 0
	Centre Anchor = 0.5
	End    Anchor = 1
)

// Text is one line of text, with At on its baseline.
type Text struct {
	At     Point
	Text   string
	Size   float64
	Bold   bool
	Italic bool
	Anchor Anchor
	// Angle turns the text anticlockwise about At, in radians.
	Angle  float64
	Colour color.NRGBA
}

// Line returns the text's glyphs.
func (t Text) Line() *typeset.Line {
	return typeset.Style{Bold: t.Bold, Italic: t.Italic}.Shape(t.Text)
}

// Width returns the length of the baseline.
func (t Text) Width() float64 { return t.Line().Width * t.Size }

// Place returns the point so many ems along the baseline from the text's start,
// and so many above it.
func (t Text) Place(along, above float64) Point {
	sin, cos := math.Sincos(t.Angle)
	x, y := along*t.Size-float64(t.Anchor)*t.Width(), above*t.Size
	return Point{t.At.X + x*cos - y*sin, t.At.Y - x*sin - y*cos}
}

// Bounds returns the upright box around the text.
func (t Text) Bounds() Rect {
	width := t.Line().Width
	low := t.Place(0, -typeset.Descent)
	high := low
	for _, p := range [3]Point{t.Place(0, typeset.Ascent), t.Place(width, typeset.Ascent), t.Place(width, -typeset.Descent)} {
		low, high = Point{min(low.X, p.X), min(low.Y, p.Y)}, Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	return Rect{low.X, low.Y, high.X - low.X, high.Y - low.Y}
}

// Centred returns the text moved so that its visual middle, rather than its
// baseline, passes through At.
func (t Text) Centred() Text {
	sin, cos := math.Sincos(t.Angle)
	t.At = Point{t.At.X + typeset.Middle*t.Size*sin, t.At.Y + typeset.Middle*t.Size*cos}
	return t
}

// Texts returns the scene's texts in the order of drawing.
func (s *Scene) Texts() []Text {
	var texts []Text
	for _, m := range s.Marks {
		if t, ok := m.(Text); ok {
			texts = append(texts, t)
		}
	}
	return texts
}

// FontWarning names the texts with a character that no font on this computer
// has. It is empty if there are none.
func (s *Scene) FontWarning() string {
	var texts []string
	for _, t := range s.Texts() {
		if t.Line().Missing && !slices.Contains(texts, t.Text) {
			texts = append(texts, t.Text)
		}
	}
	if texts == nil {
		return ""
	}
	return "No font on this computer has all the characters of these labels, so boxes stand in for them: " +
		prose.List(texts, 20) + ". Install a font for that script, such as one of the Noto family."
}

// WarnShortened records a warning that names the labels that were cut, if any were.
func (s *Scene) WarnShortened(names []string) {
	if len(names) > 0 {
		s.Warn("Labels were shortened to fit: " + prose.List(names, 5) + ". Make the figure larger or the type smaller.")
	}
}

// Overflowing returns the texts that reach past the edge of the scene.
func (s *Scene) Overflowing() []Text {
	page := Rect{W: s.Width, H: s.Height}.Inset(-0.01)
	return slices.DeleteFunc(s.Texts(), func(t Text) bool { return t.Text == "" || page.Holds(t.Bounds()) })
}
