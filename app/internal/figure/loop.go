package figure

import (
	"math"

	"edgewise/app/internal/figure/scene"
)

// loopRadius is that of a node's tie with itself, in ems.
const loopRadius = 0.6

// looped is a node's tie with itself, with the line that says how it looks.
type looped struct {
	scene.Line
	node int
}

// outward returns the direction of a node's loop: up or down, away from the middle, since labels are mostly beside their nodes.
func (p *placed) outward(node int) scene.Point {
	return scene.Point{Y: math.Copysign(1, p.layout.Points[node].Y-p.middle.Y)}
}

// loopCentre lies so that the loop just enters its node.
func (p *placed) loopCentre(node int) scene.Point {
	away, reach := p.outward(node), p.dots[node].Radius+0.6*loopRadius*p.em
	return moved(p.dots[node].At, scene.Point{X: reach * away.X, Y: reach * away.Y})
}

// loop returns a ring that starts and ends under its node. It needs no arrow.
func (p *placed) loop(l looped, offset scene.Point) scene.Path {
	const sides = 24
	centre, ring := moved(p.loopCentre(l.node), offset), scene.Path{Stroke: l.Colour, Width: float64(l.Width)}
	for k := range sides + 1 {
		x, y := math.Sincos(2 * math.Pi * float64(k) / sides)
		ring.Points = append(ring.Points, moved(centre, scene.Point{X: loopRadius * p.em * x, Y: -loopRadius * p.em * y * p.outward(l.node).Y}))
	}
	if l.Dash > 0 {
		ring.Dashes = []float64{float64(l.Dash), float64(l.Gap)}
	}
	return ring
}
