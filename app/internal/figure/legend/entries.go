package legend

import (
	"image/color"

	"edgewise/app/internal/figure/scene"
)

// Dot returns an entry for a node or a point, which is given so many ems of room.
func Dot(label string, d scene.Dot, width float64) Entry {
	return Entry{Label: label, Width: width, Height: width, Sample: func(in scene.Rect) []scene.Mark {
		placed := d
		placed.At = in.Centre()
		return []scene.Mark{scene.Dots{placed}}
	}}
}

// Line returns an entry for a tie or a curve.
func Line(label string, l scene.Line) Entry {
	return Entry{Label: label, Width: 1.8, Sample: func(in scene.Rect) []scene.Mark {
		placed, y := l, in.Centre().Y
		placed.From, placed.To = scene.Point{X: in.X, Y: y}, scene.Point{X: in.Right(), Y: y}
		return []scene.Mark{scene.NewLines(placed)}
	}}
}

// Patch returns an entry for a filled area.
func Patch(label string, fill color.NRGBA) Entry {
	return Entry{Label: label, Width: 1, Sample: func(in scene.Rect) []scene.Mark {
		return []scene.Mark{scene.Boxes{{Rect: band(in, 0.8*in.W), Fill: fill}}}
	}}
}

// Ramp returns an entry for a scale of colours, with the values at its ends.
func Ramp(low, high string, colour func(t float64) color.NRGBA) Entry {
	return Entry{Before: low, Label: high, Width: 6, Sample: func(in scene.Rect) []scene.Mark {
		const steps = 32
		in = band(in, 0.8*in.W/6)
		boxes := make(scene.Boxes, steps)
		for i := range boxes { // each reaches the far end, so that no viewer shows seams
			skip := in.W * float64(i) / steps
			boxes[i] = scene.Box{Rect: scene.Rect{X: in.X + skip, Y: in.Y, W: in.W - skip, H: in.H}, Fill: colour(float64(i) / (steps - 1))}
		}
		return []scene.Mark{boxes}
	}}
}

func band(in scene.Rect, height float64) scene.Rect {
	return scene.Rect{X: in.X, Y: in.Centre().Y - height/2, W: in.W, H: height}
}
