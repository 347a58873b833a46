// Package pdf writes scenes as one-page vector PDF files (ISO 32000-1), with the
// fonts embedded and text that can be selected and searched.
//
// The PDF libraries for Go take characters rather than shaped glyphs, and only
// TrueType files, so they can neither join Arabic letters nor embed the usual
// CJK fonts. This package embeds whatever glyphs package typeset chose.
package pdf

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"io"
	"strings"
	"unicode/utf16"

	"edgewise/app/internal/figure/scene"
)

// Write writes a scene whose unit is the point.
func Write(w io.Writer, s *scene.Scene) error {
	c := draw(s)
	var d document
	d.WriteString("%PDF-1.4\n%\xe2\xe3\xcf\xd3\n")
	var fonts, opacities strings.Builder
	for i, f := range c.fonts {
		fmt.Fprintf(&fonts, "/F%d %d 0 R ", i, f.embed(&d))
	}
	for alpha, used := range c.opacities {
		if used {
			fmt.Fprintf(&opacities, "/S%[1]d << /CA %[2]s >> /N%[1]d << /ca %[2]s >> ", alpha, scene.Number(float64(alpha)/255))
		}
	}
	contents := d.stream("", c.Bytes())
	pages := len(d.offsets) + 2
	page := d.object("<< /Type /Page /Parent %d 0 R /MediaBox [0 0 %s] /Contents %d 0 R /Resources << /Font << %s>> /ExtGState << %s>> >> "+
		"/Group << /S /Transparency /CS /DeviceRGB >> >>", pages, scene.Numbers(s.Width, s.Height), contents, &fonts, &opacities)
	d.object("<< /Type /Pages /Kids [%d 0 R] /Count 1 >>", page)
	root := d.object("<< /Type /Catalog /Pages %d 0 R >>", pages)
	info := d.object("<< /Title <FEFF%s> /Producer (Edgewise) >>", wide(s.Title))
	d.finish(root, info)
	_, err := d.WriteTo(w)
	return err
}

// document is a file in the making, with the offset of each object.
type document struct {
	bytes.Buffer
	offsets []int
}

// object adds an object and returns its number.
func (d *document) object(format string, args ...any) int {
	d.offsets = append(d.offsets, d.Len())
	fmt.Fprintf(&d.Buffer, "%d 0 obj\n%s\nendobj\n", len(d.offsets), fmt.Sprintf(format, args...))
	return len(d.offsets)
}

func (d *document) stream(entries string, data []byte) int {
	var packed bytes.Buffer
	z := zlib.NewWriter(&packed)
	_, _ = z.Write(data) // a buffer does not fail
	_ = z.Close()
	return d.object("<< /Filter /FlateDecode /Length %d %s>>\nstream\n%s\nendstream", packed.Len(), entries, packed.Bytes())
}

func (d *document) finish(root, info int) {
	start := d.Len()
	fmt.Fprintf(&d.Buffer, "xref\n0 %d\n0000000000 65535 f \n", len(d.offsets)+1)
	for _, offset := range d.offsets {
		fmt.Fprintf(&d.Buffer, "%010d 00000 n \n", offset)
	}
	fmt.Fprintf(&d.Buffer, "trailer\n<< /Size %d /Root %d 0 R /Info %d 0 R >>\nstartxref\n%d\n%%%%EOF\n", len(d.offsets)+1, root, info, start)
}

// wide returns text as the hexadecimal digits of its UTF-16.
func wide(text string) string {
	var b strings.Builder
	for _, unit := range utf16.Encode([]rune(text)) {
		fmt.Fprintf(&b, "%04X", unit)
	}
	return b.String()
}
