package raster

import (
	"encoding/binary"
	"image"
	"image/color"
	"math"
	"runtime"
	"sync"
	"unsafe"

	"edgewise/app/internal/figure/scene"
)

// canvas is an opaque image seen as one word for each pixel.
type canvas struct {
	pix    []uint32
	stride int
	clip   image.Rectangle
	scale  float64
}

func newCanvas(img *image.RGBA, scale float64) canvas {
	words := unsafe.Slice((*uint32)(unsafe.Pointer(unsafe.SliceData(img.Pix))), len(img.Pix)/4)
	return canvas{pix: words, stride: img.Stride / 4, clip: img.Rect, scale: scale}
}

// ink is a colour ready to blend: its four bytes spread over 64 bits, so that
// one multiplication serves them all, and its opacity out of 256.
type ink struct {
	lanes uint64
	alpha uint64
}

const laneMask = 0x00ff00ff00ff00ff

func spread(pixel uint32) uint64 { return (uint64(pixel) | uint64(pixel)<<24) & laneMask }

func word(c color.NRGBA) uint32 { return binary.NativeEndian.Uint32([]byte{c.R, c.G, c.B, 255}) }

func inkOf(c color.NRGBA) ink { return ink{spread(word(c)), uint64(c.A) + uint64(c.A>>7)} }

// over blends the ink into a pixel of which it covers so many 256ths.
func (k ink) over(pixel *uint32, cover uint64) {
	a := k.alpha * cover >> 8
	mixed := (spread(*pixel)*(256-a) + k.lanes*a + 0x0080008000800080) >> 8 & laneMask
	*pixel = uint32(mixed | mixed>>24)
}

// cover turns the distance by which a pixel's centre is inside a shape into 256ths.
func cover(inside float64) uint64 {
	switch {
	case inside >= 0.5:
		return 256
	case inside > -0.5:
		return uint64((inside + 0.5) * 256)
	default:
		return 0
	}
}

func (c canvas) row(y, from, to int) []uint32 { return c.pix[y*c.stride+from : y*c.stride+to] }

func (c canvas) clear(background color.NRGBA) {
	c.pix[0] = word(background)
	for done := 1; done < len(c.pix); done *= 2 {
		copy(c.pix[done:], c.pix[:done])
	}
}

func (c canvas) pixels(r scene.Rect) image.Rectangle {
	return image.Rect(round(r.X*c.scale), round(r.Y*c.scale), round(r.Right()*c.scale), round(r.Bottom()*c.scale))
}

func (c canvas) scaled(p scene.Point) scene.Point {
	return scene.Point{X: p.X * c.scale, Y: p.Y * c.scale}
}

// around returns the clipped pixels within pad of the box around the points.
func (c canvas) around(points []scene.Point, pad float64) image.Rectangle {
	low, high := points[0], points[0]
	for _, p := range points[1:] {
		low, high = scene.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, scene.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	return image.Rect(floor(low.X-pad), floor(low.Y-pad), floor(high.X+pad)+1, floor(high.Y+pad)+1).Intersect(c.clip)
}

// inBands shares the drawing of many marks among the cores, a band of rows each.
func (c canvas) inBands(marks int, draw func(canvas)) {
	bands := min(runtime.GOMAXPROCS(0), 1+marks/1000, 1+c.clip.Dy()/64)
	var wg sync.WaitGroup
	for i := range bands {
		band := c
		band.clip.Min.Y = c.clip.Min.Y + i*c.clip.Dy()/bands
		band.clip.Max.Y = c.clip.Min.Y + (i+1)*c.clip.Dy()/bands
		wg.Go(func() { draw(band) })
	}
	wg.Wait()
}

func (c canvas) box(b scene.Box) {
	r, k := c.pixels(b.Rect), inkOf(b.Fill)
	r.Max = image.Pt(max(r.Max.X, r.Min.X+1), max(r.Max.Y, r.Min.Y+1))
	r = r.Intersect(c.clip)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := c.row(y, r.Min.X, r.Max.X)
		for x := range row {
			k.over(&row[x], 256)
		}
	}
}

func (c canvas) dot(d *scene.Dot) {
	rim, fill, edge := d.Rim*c.scale/2, inkOf(d.Fill), inkOf(d.Edge)
	if d.Shape != scene.Disc {
		corners := d.Corners()
		for i, p := range corners {
			corners[i] = c.scaled(p)
		}
		c.convex(corners, fill, edge, rim)
		return
	}
	at, radius := c.scaled(d.At), d.Radius*c.scale
	r := c.around([]scene.Point{at}, radius+rim+0.5)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row, dy := c.row(y, r.Min.X, r.Max.X), float64(y)+0.5-at.Y
		for x := range row {
			dx := float64(r.Min.X+x) + 0.5 - at.X
			shade(&row[x], radius-math.Sqrt(dx*dx+dy*dy), fill, edge, rim)
		}
	}
}

func shade(pixel *uint32, inside float64, fill, edge ink, rim float64) {
	if inside+rim <= -0.5 {
		return
	}
	fill.over(pixel, cover(inside))
	if rim > 0 {
		edge.over(pixel, cover(inside+rim)-cover(inside-rim))
	}
}

// convex draws a small convex shape of three or four corners, given clockwise in pixels.
func (c canvas) convex(corners []scene.Point, fill, edge ink, rim float64) {
	r := c.around(corners, 2*rim+0.5)
	if r.Empty() {
		return
	}
	var sides [4]struct{ x, y, offset float64 }
	for i := range sides {
		p, q := corners[i%len(corners)], corners[(i+1)%len(corners)]
		length := max(1e-9, math.Sqrt((q.X-p.X)*(q.X-p.X)+(q.Y-p.Y)*(q.Y-p.Y)))
		s := &sides[i]
		s.x, s.y = (p.Y-q.Y)/length, (q.X-p.X)/length
		s.offset = s.x*(0.5-p.X) + s.y*(0.5-p.Y)
	}
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := c.row(y, r.Min.X, r.Max.X)
		for x := range row {
			inside := math.MaxFloat64
			for i := range sides {
				if d := sides[i].x*float64(r.Min.X+x) + sides[i].y*float64(y) + sides[i].offset; d < inside {
					inside = d
				}
			}
			shade(&row[x], inside, fill, edge, rim)
		}
	}
}
