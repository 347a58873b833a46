package raster

import (
	"math"

	"edgewise/app/internal/figure/scene"
)

func (c canvas) lines(m scene.Lines) {
	c.inBands(len(m.Set.Lines), func(band canvas) {
		r := band.clip
		m.Within(scene.Rect{
			X: float64(r.Min.X) / c.scale, Y: float64(r.Min.Y) / c.scale,
			W: float64(r.Dx()) / c.scale, H: float64(r.Dy()) / c.scale,
		}, func(l scene.Line) { band.line(&l) })
	})
}

func (c *canvas) line(l *scene.Line) {
	k, end := inkOf(l.Colour), l.To
	if l.Arrow > 0 {
		var head [3]scene.Point
		head, end = l.Head()
		for i, p := range head {
			head[i] = c.scaled(p)
		}
		c.convex(head[:], k, ink{}, 0)
	}
	from, to, width := c.scaled(l.From), c.scaled(end), float64(l.Width)*c.scale
	dx, dy := to.X-from.X, to.Y-from.Y
	length := math.Sqrt(dx*dx + dy*dy)
	if !(length > 1e-6) {
		return
	}
	if l.Dash <= 0 && (l.Arrow <= 0 || width < 2.5) {
		c.stroke(from, to, width, length, k)
		return
	}
	dx, dy = dx/length, dy/length
	at := func(along float64) scene.Point { return scene.Point{X: from.X + along*dx, Y: from.Y + along*dy} }
	if l.Dash <= 0 { // a broad shaft meets its head squarely
		c.bar(from, to, width, dx, dy, k)
		return
	}
	dash, period := float64(l.Dash)*c.scale, max(1, float64(l.Dash+l.Gap)*c.scale)
	first, last := c.reach(from, dx, dy, width)
	for along := max(0, math.Floor(first/period)*period); along < min(length, last); along += period {
		size := min(dash, length-along)
		if width < 2 {
			c.stroke(at(along), at(along+size), width, size, k)
		} else {
			c.bar(at(along), at(along+size), width, dx, dy, k)
		}
	}
}

// reach returns how far along a ray the clip begins and ends.
func (c *canvas) reach(from scene.Point, dx, dy, pad float64) (first, last float64) {
	first, last = math.Inf(-1), math.Inf(1)
	narrow := func(start, step float64, low, high int) {
		if math.Abs(step) > 1e-9 {
			a, b := (float64(low)-pad-1-start)/step, (float64(high)+pad+1-start)/step
			first, last = max(first, min(a, b)), min(last, max(a, b))
		}
	}
	narrow(from.X, dx, c.clip.Min.X, c.clip.Max.X)
	narrow(from.Y, dy, c.clip.Min.Y, c.clip.Max.Y)
	return first, last
}

// bar draws a stroke with exactly square ends.
func (c *canvas) bar(from, to scene.Point, width, dx, dy float64, k ink) {
	x, y := dy*width/2, -dx*width/2
	corners := []scene.Point{{X: from.X + x, Y: from.Y + y}, {X: to.X + x, Y: to.Y + y}, {X: to.X - x, Y: to.Y - y}, {X: from.X - x, Y: from.Y - y}}
	whole := c.around(corners, 0.5)
	const rows = 16
	for top := whole.Min.Y; top < whole.Max.Y; top += rows {
		part := *c
		part.clip = whole
		part.clip.Min.Y, part.clip.Max.Y = top, min(top+rows, whole.Max.Y)
		if math.Abs(dy) > 0.01 {
			a := from.X + (float64(top)-from.Y)*dx/dy
			b, pad := a+rows*dx/dy, (width/2+1)/math.Abs(dy)
			part.clip.Min.X, part.clip.Max.X = max(whole.Min.X, floor(min(a, b)-pad)), min(whole.Max.X, floor(max(a, b)+pad)+1)
		}
		part.convex(corners, k, ink{}, 0)
	}
}

// stroke steps along the line's longer axis u and, at each step, covers the
// span of the other axis v that the line's width takes up.
func (c *canvas) stroke(from, to scene.Point, width, length float64, k ink) {
	u0, v0, u1, v1 := from.X, from.Y, to.X, to.Y
	uLow, uHigh, vLow, vHigh := c.clip.Min.X, c.clip.Max.X, c.clip.Min.Y, c.clip.Max.Y
	uStep, vStep := 1, c.stride
	if math.Abs(v1-v0) > math.Abs(u1-u0) {
		u0, v0, u1, v1 = v0, u0, v1, u1
		uLow, uHigh, vLow, vHigh, uStep, vStep = vLow, vHigh, uLow, uHigh, vStep, uStep
	}
	if u1 < u0 {
		u0, v0, u1, v1 = u1, v1, u0, v0
	}
	slope, span := (v1-v0)/(u1-u0), width*length/(u1-u0)
	first, last := max(uLow, round(u0)), min(uHigh, round(u1))
	if math.Abs(slope) > 1e-6 {
		a, b := floor(u0+(float64(vLow)-span-v0)/slope), floor(u0+(float64(vHigh)+span-v0)/slope)
		first, last = max(first, min(a, b)-1), min(last, max(a, b)+2)
	}
	const one = 1 << 32 // v is held in fixed point
	v := int64((v0 + (float64(first)+0.5-u0)*slope - span/2) * one)
	dv, thick := int64(slope*one), int64(span*one)
	low, high, pix := int64(vLow)*one, int64(vHigh)*one, c.pix
	for at := first * uStep; at < last*uStep; at, v = at+uStep, v+dv {
		top, bottom := max(v, low)>>24, min(v+thick, high)>>24 // in 256ths of a pixel
		if top >= bottom {
			continue
		}
		i := at + int(top>>8)*vStep
		for edge := (top | 255) + 1; edge < bottom; top, edge, i = edge, edge+256, i+vStep {
			k.over(&pix[i], uint64(edge-top))
		}
		k.over(&pix[i], uint64(bottom-top))
	}
}
