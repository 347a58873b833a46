package layout

import (
	"context"
	"math"
)

// straighten centres the points and turns their longest axis level.
func straighten(points []Point) {
	var mean Point
	for _, p := range points {
		mean.X += p.X / float64(len(points))
		mean.Y += p.Y / float64(len(points))
	}
	var xx, xy, yy float64
	for _, p := range points {
		x, y := p.X-mean.X, p.Y-mean.Y
		xx, xy, yy = xx+x*x, xy+x*y, yy+y*y
	}
	sin, cos := math.Sincos(math.Atan2(2*xy, xx-yy) / 2)
	for i, p := range points {
		x, y := p.X-mean.X, p.Y-mean.Y
		points[i] = Point{x*cos + y*sin, y*cos - x*sin}
	}
}

// spread scales a centred component so that each node has a few square units,
// and then eases apart the nodes that are less than a unit from each other.
func spread(ctx context.Context, points []Point, edges []Edge) {
	n := float64(len(points))
	var gyration, length float64
	for _, p := range points {
		gyration += (p.X*p.X + p.Y*p.Y) / n
	}
	for _, e := range edges {
		length += distance(points[e.A], points[e.B]) / float64(len(edges))
	}
	// The second bound keeps chains and rings, which fill no area, from cramping.
	scale := max(math.Sqrt(0.5*(n-1)/max(gyration, 1e-12)), 1.2/max(length, 1e-6))
	for i, p := range points {
		points[i] = Point{p.X * scale, p.Y * scale}
	}
	next := make([]int32, len(points))
	first := map[[2]int32]int32{} // one more than the last node put in each unit square
	for range min(60, max(3, 100_000/len(points))) {
		clear(first)
		crowded := false
		for i := range points {
			x, y := int32(math.Floor(points[i].X)), int32(math.Floor(points[i].Y))
			for k := range int32(9) {
				for j := first[[2]int32{x + k%3 - 1, y + k/3 - 1}]; j > 0; j = next[j-1] {
					crowded = separate(&points[i], &points[j-1], i) || crowded
				}
			}
			next[i], first[[2]int32{x, y}] = first[[2]int32{x, y}], int32(i+1)
		}
		if !crowded || ctx.Err() != nil {
			return
		}
	}
}

// separate moves two points to a unit apart, and reports whether they were closer.
func separate(a, b *Point, turn int) bool {
	d := distance(*a, *b)
	if d > 0.98 {
		return false
	}
	away := onCircle(1, float64(turn))
	if d > 1e-9 {
		away = Point{(a.X - b.X) / d, (a.Y - b.Y) / d}
	}
	by := (1 - d) / 2
	*a = Point{a.X + by*away.X, a.Y + by*away.Y}
	*b = Point{b.X - by*away.X, b.Y - by*away.Y}
	return true
}

// pack moves drawings, given largest first, onto centred shelves that together
// are a little wider than tall. Lone nodes end up in rows at the bottom.
func pack(drawings [][]Point) {
	const gap = 1.3
	sizes := make([]Point, len(drawings))
	var area, width float64
	for i, points := range drawings {
		low, high := Bounds(points)
		shift(points, -low.X, -low.Y)
		sizes[i] = Point{high.X - low.X + gap, high.Y - low.Y + gap}
		area += sizes[i].X * sizes[i].Y
		width = max(width, sizes[i].X)
	}
	if even := math.Sqrt(1.3 * area); even > 1.25*width {
		width = even
	}
	y := 0.0
	for from := 0; from < len(drawings); {
		to, used, height := from, 0.0, 0.0
		for to < len(drawings) && used+sizes[to].X <= width && (len(drawings[to]) == 1) == (len(drawings[from]) == 1) {
			used, height = used+sizes[to].X, max(height, sizes[to].Y)
			to++
		}
		to = max(to, from+1) // even if a size is not a number
		x := (width - used) / 2
		for i := from; i < to; i++ {
			shift(drawings[i], x, y+(height-sizes[i].Y)/2)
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
