package pdf

import (
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"strings"
	"unicode"

	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/figure/typeset"
)

// text shows a line's glyphs. One that stands for no character of its own, such
// as the dots of an Arabic letter, is drawn as a shape so that it adds nothing
// to the text that readers copy.
func (c *content) text(t scene.Text) {
	c.filling(t.Colour)
	sin, cos := math.Sincos(t.Angle)
	glyphs := t.Line().Glyphs
	c.op("BT")
	var font *subset
	var pen typeset.Point
	for _, g := range glyphs {
		if g.Text == "" {
			continue
		}
		if at := c.subsetOf(g.Font); c.fonts[at] != font || g.Y != pen.Y {
			if font != nil {
				c.op("] TJ")
			}
			start := t.Place(g.X, g.Y)
			font, pen = c.fonts[at], typeset.Point{X: g.X, Y: g.Y}
			fmt.Fprintf(&c.Buffer, "/F%d %s Tf %s Tm [", at, scene.Number(t.Size), scene.Numbers(cos, -sin, -sin, -cos, start.X, start.Y))
		}
		if back := math.Round(unitsPerEm * (pen.X - g.X)); back != 0 {
			c.WriteString(scene.Number(back * 1000 / unitsPerEm))
			pen.X -= back / unitsPerEm
		}
		code := font.code(g)
		fmt.Fprintf(&c.Buffer, "<%04X>", code)
		pen.X += float64(font.glyphs[code].width) / unitsPerEm
	}
	if font != nil {
		c.op("] TJ")
	}
	c.op("ET")
	for _, g := range glyphs {
		if g.Text == "" {
			c.shape(t, g)
		}
	}
}

func (c *content) shape(t scene.Text, g typeset.Glyph) {
	var last scene.Point
	outline := g.Font.Outline(g.ID)
	for _, s := range outline {
		to, by := t.Place(g.X+s.To.X, g.Y+s.To.Y), t.Place(g.X+s.Control.X, g.Y+s.Control.Y)
		switch {
		case s.Move:
			c.op("m", to.X, to.Y)
		case s.Curved:
			c.op("c", (last.X+2*by.X)/3, (last.Y+2*by.Y)/3, (to.X+2*by.X)/3, (to.Y+2*by.Y)/3, to.X, to.Y)
		default:
			c.op("l", to.X, to.Y)
		}
		last = to
	}
	if len(outline) > 0 {
		c.op("f")
	}
}

// subset is the glyphs of a font that the page uses. A glyph's code is its
// position, and a glyph that stands for two texts is held twice.
type subset struct {
	font   *typeset.Font
	glyphs []glyph
	codes  map[glyph]int
}

type glyph struct {
	id    uint32
	text  string
	width int
}

func (c *content) subsetOf(font *typeset.Font) int {
	at := slices.IndexFunc(c.fonts, func(f *subset) bool { return f.font == font })
	if at < 0 {
		at = len(c.fonts)
		c.fonts = append(c.fonts, &subset{font: font, glyphs: make([]glyph, 1), codes: map[glyph]int{}})
	}
	return at
}

func (f *subset) code(g typeset.Glyph) int {
	key := glyph{g.ID, g.Text, int(math.Round(g.Font.Advance(g.ID) * unitsPerEm))}
	if g.RightToLeft { // readers reverse such a run character by character
		runes := []rune(g.Text)
		slices.Reverse(runes)
		key.text = string(runes)
	}
	code, ok := f.codes[key]
	if !ok {
		code = len(f.glyphs)
		f.glyphs, f.codes[key] = append(f.glyphs, key), code
	}
	return code
}

// embed adds the font's objects, and returns the number of the one that pages name.
func (f *subset) embed(d *document) int {
	file := trueType(f)
	name := f.name(crc32.ChecksumIEEE(file))
	program := d.stream(fmt.Sprintf("/Length1 %d ", len(file)), file)
	flags, angle := 4, 0
	if f.font.Italic {
		flags, angle = 4|64, -12
	}
	descriptor := d.object("<< /Type /FontDescriptor /FontName /%s /Flags %d /FontBBox [-600 -400 2000 1200] /ItalicAngle %d "+
		"/Ascent 905 /Descent -212 /CapHeight 716 /StemV 80 /FontFile2 %d 0 R >>", name, flags, angle, program)
	widths := make([]float64, len(f.glyphs))
	for code, g := range f.glyphs {
		widths[code] = float64(g.width) * 1000 / unitsPerEm
	}
	descendant := d.object("<< /Type /Font /Subtype /CIDFontType2 /BaseFont /%s /FontDescriptor %d 0 R /CIDToGIDMap /Identity "+
		"/CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >> /W [0 [%s]] >>", name, descriptor, scene.Numbers(widths...))
	characters := d.stream("", f.toUnicode())
	return d.object("<< /Type /Font /Subtype /Type0 /BaseFont /%s /Encoding /Identity-H /DescendantFonts [%d 0 R] /ToUnicode %d 0 R >>",
		name, descendant, characters)
}

// name begins with the six capitals that mark a font as a subset.
func (f *subset) name(hash uint32) string {
	tag := make([]byte, 6)
	for i := range tag {
		tag[i], hash = byte('A'+hash%26), hash/26
	}
	name := string(tag) + "+" + strings.Map(func(r rune) rune {
		if r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
			return r
		}
		return -1
	}, f.font.Family)
	if f.font.Bold {
		name += "-Bold"
	}
	if f.font.Italic {
		name += "-Italic"
	}
	return name
}

// toUnicode returns the map from codes back to characters.
func (f *subset) toUnicode() []byte {
	b := []byte("/CIDInit /ProcSet findresource begin\n12 dict begin\nbegincmap\n" +
		"/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n" +
		"/CMapName /Adobe-Identity-UCS def\n/CMapType 2 def\n1 begincodespacerange\n<0000> <FFFF>\nendcodespacerange\n")
	code := 1
	for block := range slices.Chunk(f.glyphs[1:], 100) {
		b = fmt.Appendf(b, "%d beginbfchar\n", len(block))
		for _, g := range block {
			b = fmt.Appendf(b, "<%04X> <%s>\n", code, wide(g.text))
			code++
		}
		b = append(b, "endbfchar\n"...)
	}
	return append(b, "endcmap\nCMapName currentdict /CMap defineresource pop\nend\nend\n"...)
}
