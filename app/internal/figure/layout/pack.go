package layout

import "math"

// pack moves drawings, given largest first, onto centred shelves that together
// are a little wider than tall. Lone nodes end up in rows at the bottom.
func pack(drawings [][]Point) {
	const gap, loneGap = 1.2, 0.8
	sizes := make([]Point, len(drawings))
	var area, width float64
	for i, points := range drawings {
		low, high := Bounds(points)
		shift(points, -low.X, -low.Y)
		sizes[i] = Point{high.X - low.X + gap, high.Y - low.Y + gap}
		if len(points) == 1 && len(drawings[0]) >= 20 {
			sizes[i] = Point{loneGap, loneGap}
		}
		area += sizes[i].X * sizes[i].Y
		width = max(width, sizes[i].X)
	}
	if even := math.Sqrt(1.3 * area); even > 1.25*width {
		width = even
	}
	inset := func(i int) float64 { return min(gap, sizes[i].X) / 2 }
	y := 0.0
	for from := 0; from < len(drawings); {
		to, used, height, room := from, 0.0, 0.0, width
		if len(drawings[from]) == 1 { // the rows are made about equal
			left := float64(len(drawings) - from)
			room = (math.Ceil(left/math.Ceil(left/max(1, math.Floor(width/sizes[from].X)))) + 0.5) * sizes[from].X
		}
		for to < len(drawings) && used+sizes[to].X <= room && (len(drawings[to]) == 1) == (len(drawings[from]) == 1) {
			used, height = used+sizes[to].X, max(height, sizes[to].Y)
			to++
		}
		to = max(to, from+1) // even if a size is not a number
		x := (width - used) / 2
		for i := from; i < to; i++ {
			shift(drawings[i], x+inset(i), y+inset(i)+(height-sizes[i].Y)/2)
			x += sizes[i].X
		}
		from, y = to, y+height
	}
}

func shift(points []Point, dx, dy float64) {
	for i, p := range points {
		points[i] = Point{p.X + dx, p.Y + dy}
	}
}
