package raster

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image/png"
	"io"
	"math"

	"edgewise/app/internal/figure/scene"
)

// MostPixels bounds the size of a PNG file's image.
const MostPixels = 150_000_000

// WritePNG writes a scene, whose unit is the point, at so many dots per inch.
// The file records the resolution, so that it is placed at its true size.
func WritePNG(w io.Writer, s *scene.Scene, dpi float64) error {
	scale := dpi / 72
	if pixels := s.Width * s.Height * scale * scale; !(pixels <= MostPixels) {
		return fmt.Errorf("the image would have %.0f million pixels, and the most is %d million; lower the resolution or the size, or use SVG or PDF",
			pixels/1e6, MostPixels/1_000_000)
	}
	var file bytes.Buffer
	if err := png.Encode(&file, Image(s, scale)); err != nil {
		return err
	}
	perMetre := uint32(math.Round(dpi / 0.0254))
	body := append(binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32([]byte("pHYs"), perMetre), perMetre), 1)
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(body)-4)), body...)
	chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(body))

	const signatureAndHeader = 8 + 25
	_, err := io.Copy(w, io.MultiReader(bytes.NewReader(file.Next(signatureAndHeader)), bytes.NewReader(chunk), &file))
	return err
}
