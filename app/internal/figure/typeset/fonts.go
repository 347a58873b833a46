package typeset

import (
	"bytes"
	"io"
	"log"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansbolditalic"
	"codeberg.org/go-fonts/liberation/liberationsansitalic"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/fontscan"
)

// Family is the bundled typeface. It has the metrics of Arial, which journals
// ask for, and covers Latin, Greek, Cyrillic and Hebrew.
const Family = "Liberation Sans"

// Style picks one of the bundled faces. The system's fonts, which stand in for
// other scripts, are always regular.
type Style struct{ Bold, Italic bool }

// Font is one face, bundled or found on the system.
type Font struct {
	// Family is the face's family name, as far as it is known.
	Family string
	Style
	face *font.Face
}

// library holds the fonts. The shaper and the faces are not safe for concurrent
// use, so one lock guards them all.
var library struct {
	sync.Mutex
	system *fontscan.FontMap
	fonts  map[*font.Face]*Font
}

var bundled = sync.OnceValue(func() map[Style]*font.Face {
	faces := map[Style]*font.Face{}
	for style, file := range map[Style][]byte{
		{}: liberationsansregular.TTF, {Bold: true}: liberationsansbold.TTF,
		{Italic: true}: liberationsansitalic.TTF, {Bold: true, Italic: true}: liberationsansbolditalic.TTF,
	} {
		face, err := font.ParseTTF(bytes.NewReader(file))
		if err != nil {
			panic("typeset: the bundled font is damaged: " + err.Error())
		}
		faces[style] = face
	}
	return faces
})

// chooser picks the bundled face where it has the character, and otherwise a
// face of the system that has an outline for it.
type chooser struct{ style Style }

func (c chooser) ResolveFace(r rune) *font.Face {
	own := bundled()[c.style]
	if _, ok := own.NominalGlyph(r); ok || !unicode.IsGraphic(r) {
		return own
	}
	if library.system == nil {
		library.system = fontscan.NewFontMap(log.New(io.Discard, "", 0))
		_ = library.system.UseSystemFonts("") // without them, the character is reported as missing
		library.system.SetQuery(fontscan.Query{Families: []string{fontscan.SansSerif}})
	}
	if face := library.system.ResolveFace(r); face != nil {
		if id, ok := face.NominalGlyph(r); ok {
			if _, drawable := face.GlyphData(id).(font.GlyphOutline); drawable {
				return face
			}
		}
	}
	return own
}

func fontOf(face *font.Face) *Font {
	if f, ok := library.fonts[face]; ok {
		return f
	}
	f := &Font{face: face}
	for style, own := range bundled() {
		if face == own {
			f.Family, f.Style = Family, style
		}
	}
	if f.Family == "" {
		f.Family, _ = library.system.FontMetadata(face.Font)
	}
	if library.fonts == nil {
		library.fonts = map[*font.Face]*Font{}
	}
	library.fonts[face] = f
	return f
}

// Point is a place in ems from a glyph's origin, with Y upward.
type Point struct{ X, Y float64 }

// Segment is a piece of an outline. With Move it starts a contour at To;
// otherwise it is a line or, with Curved, a quadratic curve through Control.
type Segment struct {
	Move, Curved bool
	Control, To  Point
}

// Outline returns the contours of a glyph.
func (f *Font) Outline(id uint32) []Segment {
	library.Lock()
	defer library.Unlock()
	outline, _ := f.face.GlyphData(font.GID(id)).(font.GlyphOutline)
	em := float64(f.face.Upem())
	var segments []Segment
	for _, s := range outline.Segments {
		var p [3]Point
		for i, arg := range s.Args {
			p[i] = Point{float64(arg.X) / em, float64(arg.Y) / em}
		}
		switch s.Op {
		case opentype.SegmentOpMoveTo, opentype.SegmentOpLineTo:
			segments = append(segments, Segment{Move: s.Op == opentype.SegmentOpMoveTo, To: p[0]})
		case opentype.SegmentOpQuadTo:
			segments = append(segments, Segment{Curved: true, Control: p[0], To: p[1]})
		case opentype.SegmentOpCubeTo:
			if len(segments) > 0 {
				segments = appendCubic(segments, segments[len(segments)-1].To, p[0], p[1], p[2])
			}
		}
	}
	return segments
}

// appendCubic stands two quadratic curves in for a cubic one, with the same
// ends, end tangents and midpoint.
func appendCubic(segments []Segment, a, b, c, d Point) []Segment {
	toward := func(p, q Point, t float64) Point { return Point{p.X + t*(q.X-p.X), p.Y + t*(q.Y-p.Y)} }
	first, second := toward(a, b, 0.75), toward(d, c, 0.75)
	return append(segments,
		Segment{Curved: true, Control: first, To: toward(first, second, 0.5)},
		Segment{Curved: true, Control: second, To: d})
}

// Advance returns the width of a glyph in ems, before any kerning.
func (f *Font) Advance(id uint32) float64 {
	library.Lock()
	defer library.Unlock()
	return float64(f.face.HorizontalAdvance(font.GID(id))) / float64(f.face.Upem())
}
