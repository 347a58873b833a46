package raster

import (
	"image"
	"image/color"
	"math"

	"golang.org/x/image/vector"

	"edgewise/app/internal/figure/scene"
)

func (c canvas) path(p scene.Path) {
	if len(p.Points) < 2 {
		return
	}
	points := make([]scene.Point, len(p.Points))
	for i, point := range p.Points {
		points[i] = c.scaled(point)
	}
	if p.Fill.A > 0 {
		c.polygons(c.around(points, 1), [][]scene.Point{points}, p.Fill)
	}
	if p.Stroke.A > 0 && p.Width > 0 {
		var outlines [][]scene.Point
		for _, run := range dashed(points, p.Dashes, c.scale) {
			outlines = appendStroke(outlines, run, p.Width*c.scale/2)
		}
		c.polygons(c.around(points, p.Width*c.scale+1), outlines, p.Stroke)
	}
}

// polygons fills the union of outlines that all turn the same way.
func (c canvas) polygons(r image.Rectangle, outlines [][]scene.Point, colour color.NRGBA) {
	if r.Empty() {
		return
	}
	z := vector.NewRasterizer(r.Dx(), r.Dy())
	for _, outline := range outlines {
		to := z.MoveTo
		for _, p := range outline {
			to(float32(p.X-float64(r.Min.X)), float32(p.Y-float64(r.Min.Y)))
			to = z.LineTo
		}
		z.ClosePath()
	}
	c.stamp(maskOf(z), r.Min, colour)
}

func maskOf(z *vector.Rasterizer) *image.Alpha {
	mask := image.NewAlpha(z.Bounds())
	z.Draw(mask, mask.Rect, image.Opaque, image.Point{})
	return mask
}

// stamp paints a colour through a mask that is moved by an offset.
func (c canvas) stamp(mask *image.Alpha, by image.Point, colour color.NRGBA) {
	r, k := mask.Rect.Add(by).Intersect(c.clip), inkOf(colour)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row, covers := c.row(y, r.Min.X, r.Max.X), mask.Pix[mask.PixOffset(r.Min.X-by.X, y-by.Y):]
		for x := range row {
			if a := uint64(covers[x]); a > 0 {
				k.over(&row[x], a+a>>7)
			}
		}
	}
}

// appendStroke adds a rectangle for each leg of a run and a disc at each bend.
func appendStroke(outlines [][]scene.Point, run []scene.Point, half float64) [][]scene.Point {
	for i := 1; i < len(run); i++ {
		p, q := run[i-1], run[i]
		length := math.Hypot(q.X-p.X, q.Y-p.Y)
		if length == 0 {
			continue
		}
		x, y := (q.Y-p.Y)/length*half, (p.X-q.X)/length*half
		outlines = append(outlines, []scene.Point{{X: p.X + x, Y: p.Y + y}, {X: q.X + x, Y: q.Y + y}, {X: q.X - x, Y: q.Y - y}, {X: p.X - x, Y: p.Y - y}})
		if i > 1 {
			join := make([]scene.Point, 12)
			for k := range join {
				sin, cos := math.Sincos(float64(k) * math.Pi / 6)
				join[k] = scene.Point{X: p.X + half*cos, Y: p.Y + half*sin}
			}
			outlines = append(outlines, join)
		}
	}
	return outlines
}

// dashed cuts a run of points into its dashes.
func dashed(points []scene.Point, pattern []float64, scale float64) [][]scene.Point {
	if len(pattern) == 0 {
		return [][]scene.Point{points}
	}
	var runs [][]scene.Point
	run, piece, left := []scene.Point{points[0]}, 0, pattern[0]*scale
	for _, to := range points[1:] {
		for {
			from := run[len(run)-1]
			length := math.Hypot(to.X-from.X, to.Y-from.Y)
			if !(length > left) {
				run, left = append(run, to), left-length
				break
			}
			cut := scene.Point{X: from.X + (to.X-from.X)*left/length, Y: from.Y + (to.Y-from.Y)*left/length}
			if piece%2 == 0 {
				runs = append(runs, append(run, cut))
			}
			piece++
			run, left = []scene.Point{cut}, max(0.1, pattern[piece%len(pattern)]*scale)
		}
	}
	if piece%2 == 0 {
		runs = append(runs, run)
	}
	return runs
}
