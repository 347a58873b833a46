package raster

import (
	"bytes"
	"encoding/binary"
	"image/color"
	"image/png"
	"io"
	"math"
	"strings"
	"testing"

	"edgewise/app/internal/figure/scene"
)

var black, white = color.NRGBA{A: 255}, color.NRGBA{255, 255, 255, 255}

// inkArea returns the area that a mark blackens, in the scene's units.
func inkArea(m scene.Mark, scale float64) float64 {
	img, sum := Image(&scene.Scene{Width: 200, Height: 200, Background: white, Marks: []scene.Mark{m}}, scale), 0.0
	for i := 0; i < len(img.Pix); i += 4 {
		sum += 1 - float64(img.Pix[i])/255
	}
	return sum / scale / scale
}

func TestMarksCoverTheirGeometricArea(t *testing.T) {
	line := func(x0, y0, x1, y1 float64, width, dash float32) scene.Mark {
		return scene.NewLines(scene.Line{From: scene.Point{X: x0, Y: y0}, To: scene.Point{X: x1, Y: y1}, Width: width, Dash: dash, Gap: dash, Colour: black})
	}
	middle := scene.Point{X: 100.3, Y: 99.6}
	for name, c := range map[string]struct {
		mark scene.Mark
		area float64
	}{
		"hairline":       {line(10, 20, 130, 110, 0.3, 0), 150 * 0.3},
		"steep line":     {line(100, 170, 10, 50, 4, 0), 150 * 4},
		"dashed line":    {line(10, 20, 130, 110, 3, 5), 150 * 3 / 2},
		"line from afar": {line(-1e7, 50, 1e7, 50, 2, 0), 200 * 2},
		"line of NaN":    {line(math.NaN(), 5, 9, 9, 2, 0), 0},
		"disc":           {scene.Dots{{At: middle, Radius: 20, Fill: black}}, math.Pi * 400},
		"ring":           {scene.Dots{{At: middle, Radius: 20, Rim: 2, Edge: black}}, 2 * math.Pi * 20 * 2},
		"square":         {scene.Dots{{At: middle, Radius: 20, Shape: scene.Square, Fill: black}}, 35.2 * 35.2},
		"faint box":      {scene.Boxes{{Rect: scene.Rect{X: 10, Y: 10, W: 40, H: 30}, Fill: scene.Faded(black, 0.5)}}, 600},
		"triangle":       {scene.Path{Points: []scene.Point{{X: 10, Y: 10}, {X: 90, Y: 10}, {X: 10, Y: 70}}, Fill: black}, 2400},
	} {
		for _, scale := range []float64{1, 2.5} {
			if got := inkArea(c.mark, scale); math.Abs(got-c.area) > 0.03*c.area {
				t.Errorf("%s at scale %v covers %.1f, want %.1f", name, scale, got, c.area)
			}
		}
	}
}

func TestPNGRecordsItsResolution(t *testing.T) {
	var file bytes.Buffer
	if err := WritePNG(&file, &scene.Scene{Width: 144, Height: 72, Background: white}, 300); err != nil {
		t.Fatal(err)
	}
	_, chunk, _ := bytes.Cut(file.Bytes(), []byte("pHYs"))
	if perMetre := binary.BigEndian.Uint32(chunk); perMetre != 11811 {
		t.Errorf("it has %d pixels to the metre", perMetre)
	}
	if img, err := png.Decode(&file); err != nil || img.Bounds().Dx() != 600 || img.Bounds().Dy() != 300 {
		t.Errorf("two inches by one did not decode to 600 × 300: %v", err)
	}
	if err := WritePNG(io.Discard, &scene.Scene{Width: 5000, Height: 5000}, 2400); err == nil || !strings.Contains(err.Error(), "lower the resolution") {
		t.Errorf("a vast image gave %v", err)
	}
}
