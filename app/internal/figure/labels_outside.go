package figure

import (
	"math"
	"slices"

	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/figure/typeset"
)

// labelOutside names the nodes of a ring or of two columns on their outer sides.
func (p *placed) labelOutside(job labelling) (out placedLabels) {
	size := clamp(p.labelSize*p.camera.zoom, p.labelSize, 0.92*p.em)
	first, gap := p.look.g.Data.Data.FirstSide, p.pen.radius+0.3*p.em
	centre := moved(p.camera.centre, job.offset)
	side := func(node int) int {
		if p.layout.Kind == layout.TwoMode && node >= first {
			return 1
		}
		return 0
	}
	width := func(node int) float64 {
		if room := p.labelRoom[side(node)]; room > 0 {
			return room * size / p.labelSize
		}
		return 14 * size
	}
	// Labels that point outward cannot meet unless their starts are close.
	var starts []scene.Point
	p.each(job, &out, size, width, func(node int, t scene.Text) bool {
		at := moved(p.dots[node].At, job.offset)
		angle := math.Pi * float64(1-side(node))
		if p.layout.Kind == layout.Circle {
			angle = math.Atan2(centre.Y-at.Y, at.X-centre.X)
		}
		sin, cos := math.Sincos(angle)
		t.At, t.Angle = scene.Point{X: at.X + gap*cos, Y: at.Y - gap*sin}, angle
		if cos < -1e-9 {
			t.Angle, t.Anchor = angle-math.Pi, scene.End
		}
		start := t.At
		t = t.Centred()
		if t.Bold && !p.area.Holds(t.Bounds()) { // inward, where there is room
			t.At, t.Anchor = scene.Point{X: t.At.X - 2*gap*cos, Y: t.At.Y + 2*gap*sin}, scene.End-t.Anchor
		}
		if !p.area.Holds(t.Bounds()) || slices.ContainsFunc(starts, func(s scene.Point) bool { return distance(s, start) < size }) {
			return false
		}
		starts, out.texts = append(starts, start), append(out.texts, t)
		return true
	})
	if p.layout.Kind == layout.TwoMode {
		out.texts = append(out.texts, p.headings(job.offset)...)
	}
	return out
}

// headings names the two sides above their columns.
func (p *placed) headings(offset scene.Point) (texts []scene.Text) {
	low, high := p.layout.Box()
	for side, name := range p.look.g.Sides() {
		at := moved(p.camera.zoomed(p.fitted(layout.Point{X: [2]float64{low.X, high.X}[side], Y: low.Y})), offset)
		t := scene.Text{Text: typeset.Shorten(name, 0.3*p.area.W/p.em), Size: p.em, Bold: true, Anchor: scene.Centre, Colour: p.look.pal.Ink}
		t.At = scene.Point{X: clamp(at.X, p.area.X+t.Width()/2+1, p.area.Right()-t.Width()/2-1), Y: at.Y - p.pen.radius - 0.6*p.em}
		if p.area.Has(at) && p.area.Holds(t.Bounds()) {
			texts = append(texts, t)
		}
	}
	return texts
}
