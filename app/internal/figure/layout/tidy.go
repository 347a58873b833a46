package layout

import (
	"context"
	"math"
)

func centre(points []Point) {
	var mean Point
	for _, p := range points {
		mean.X += p.X / float64(len(points))
		mean.Y += p.Y / float64(len(points))
	}
	for i, p := range points {
		points[i] = Point{p.X - mean.X, p.Y - mean.Y}
	}
}

// alignPrincipalAxis centres the points and turns their longest axis level. It widens a
// round drawing a little, as screens and figures are wider than tall.
func alignPrincipalAxis(points []Point) {
	centre(points)
	var xx, xy, yy float64
	for _, p := range points {
		xx, xy, yy = xx+p.X*p.X, xy+p.X*p.Y, yy+p.Y*p.Y
	}
	sin, cos := math.Sincos(math.Atan2(2*xy, xx-yy) / 2)
	for i, p := range points {
		points[i] = Point{p.X*cos + p.Y*sin, p.Y*cos - p.X*sin}
	}
	if low, high := Bounds(points); len(points) >= 20 {
		by := min(1.35, max(1, 1.45*(high.Y-low.Y)/max(high.X-low.X, 1e-9)))
		for i := range points {
			points[i].X *= by
		}
	}
}

// compressOutliers draws the outliers of a centred, level drawing closer in, so that a few
// of them do not leave most of the picture empty.
func compressOutliers(points []Point) {
	if len(points) < 20 {
		return
	}
	var variance Point
	for _, p := range points {
		variance.X += p.X * p.X / float64(len(points))
		variance.Y += p.Y * p.Y / float64(len(points))
	}
	const free, slack = 1.7, 0.9 // in standard deviations; an evenly filled disc ends at 2
	for i, p := range points {
		if r := math.Sqrt(p.X*p.X/variance.X + p.Y*p.Y/variance.Y); r > free {
			by := (free + slack*math.Tanh((r-free)/slack*0.8)) / r
			points[i] = Point{p.X * by, p.Y * by}
		}
	}
}

// removeOverlaps scales a centred component so that each node has a few square units,
// and then eases apart the nodes that are less than a unit from each other.
func removeOverlaps(ctx context.Context, points []Point, edges []Edge) {
	length := 0.0
	for _, e := range edges {
		length += distance(points[e.A], points[e.B]) / float64(len(edges))
	}
	// The second bound keeps chains and rings, which fill no area, from cramping.
	magnify(points, max(roomyScale(points), 1.2/max(length, 1e-6)))
	easeApart(ctx, points)
}

// roomyScale returns the factor that gives each of some centred points a few square units.
func roomyScale(points []Point) float64 {
	n, gyration := float64(len(points)), 0.0
	for _, p := range points {
		gyration += (p.X*p.X + p.Y*p.Y) / n
	}
	return math.Sqrt(0.36 * (n - 1) / max(gyration, 1e-12))
}

func magnify(points []Point, by float64) {
	for i, p := range points {
		points[i] = Point{p.X * by, p.Y * by}
	}
}

func easeApart(ctx context.Context, points []Point) {
	next := make([]int32, len(points))
	first := map[[2]int32]int32{} // one more than the last node put in each unit square
	for range min(60, max(3, 100_000/len(points))) {
		clear(first)
		overlapping := false
		for i := range points {
			x, y := int32(math.Floor(points[i].X)), int32(math.Floor(points[i].Y))
			for k := range int32(9) {
				for j := first[[2]int32{x + k%3 - 1, y + k/3 - 1}]; j > 0; j = next[j-1] {
					overlapping = separate(&points[i], &points[j-1], i) || overlapping
				}
			}
			next[i], first[[2]int32{x, y}] = first[[2]int32{x, y}], int32(i+1)
		}
		if !overlapping || ctx.Err() != nil {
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
