package pdf

import (
	"encoding/binary"
	"maps"
	"math"
	"math/bits"
	"slices"

	"edgewise/app/internal/figure/typeset"
)

const unitsPerEm = 2048

// table is part of a font file, which is made of big-endian 16-bit words.
type table []byte

func (t table) words(values ...int) table {
	for _, v := range values {
		t = binary.BigEndian.AppendUint16(t, uint16(v))
	}
	return t
}

func (t table) long(v int) table { return t.words(v>>16, v) }

func (t table) padded() table { return append(t, make([]byte, -len(t)&3)...) }

func (t table) checksum() int {
	var sum uint32
	for word := range slices.Chunk(t.padded(), 4) {
		sum += binary.BigEndian.Uint32(word)
	}
	return int(sum)
}

// trueType builds a font file from the outlines of a subset's glyphs, with the
// tables that a PDF reader needs.
func trueType(f *subset) []byte {
	var glyf, loca, hmtx table
	var box [4]int
	var mostPoints, mostContours, widest int
	for code, g := range f.glyphs {
		loca = loca.long(len(glyf))
		var o outline
		if code > 0 {
			o = newOutline(f.font.Outline(g.id))
		}
		glyf = append(glyf, o.encode()...)
		hmtx = hmtx.words(g.width, o.box[0])
		box = [4]int{min(box[0], o.box[0]), min(box[1], o.box[1]), max(box[2], o.box[2]), max(box[3], o.box[3])}
		mostPoints, mostContours, widest = max(mostPoints, len(o.points)), max(mostContours, len(o.ends)), max(widest, g.width)
	}
	count := len(f.glyphs)
	return assemble(map[string]table{
		"glyf": glyf, "hmtx": hmtx, "loca": loca.long(len(glyf)),
		// Version, revision, checksum, magic number, flags, em, two dates, box, style, least size, direction, long offsets.
		"head": table{}.words(1, 0, 1, 0, 0, 0, 0x5F0F, 0x3CF5, 3, unitsPerEm, 0, 0, 0, 0, 0, 0, 0, 0).words(box[:]...).words(0, 6, 2, 1, 0),
		// Version, ascent, descent, gap, extremes, an upright caret, reserved words, and the number of widths.
		"hhea": table{}.words(1, 0, 1854, -434, 0, widest, box[0], 0, box[2], 1, 0, 0, 0, 0, 0, 0, 0, count),
		"maxp": table{}.words(1, 0, count, mostPoints, mostContours, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0),
		// A map of no characters, and no glyph names, for readers that insist on these tables.
		"cmap": table{}.words(0, 1, 3, 1, 0, 12, 4, 24, 0, 2, 2, 0, 0, 0xFFFF, 0, 0xFFFF, 1, 0),
		"post": append(table{}.words(3, 0), make([]byte, 28)...),
	})
}

func assemble(tables map[string]table) table {
	level := bits.Len(uint(len(tables))) - 1
	file := table{}.words(1, 0, len(tables), 16<<level, level, 16*len(tables)-16<<level)
	var body table
	start, head := 12+16*len(tables), 0
	for _, tag := range slices.Sorted(maps.Keys(tables)) {
		t := tables[tag]
		if tag == "head" {
			head = start + len(body)
		}
		file = append(file, tag...).long(t.checksum()).long(start + len(body)).long(len(t))
		body = append(body, t.padded()...)
	}
	file = append(file, body...)
	binary.BigEndian.PutUint32(file[head+8:], 0xB1B0AFBA-uint32(file.checksum()))
	return file
}

// outline is a glyph as TrueType holds it.
type outline struct {
	points []point
	// ends indexes the last point of each contour.
	ends []int
	box  [4]int
}

type point struct {
	x, y    int
	onCurve byte
}

func newOutline(segments []typeset.Segment) outline {
	var o outline
	add := func(p typeset.Point, onCurve byte) {
		x, y := int(math.Round(p.X*unitsPerEm)), int(math.Round(p.Y*unitsPerEm))
		if len(o.points) == 0 {
			o.box = [4]int{x, y, x, y}
		}
		o.box = [4]int{min(o.box[0], x), min(o.box[1], y), max(o.box[2], x), max(o.box[3], y)}
		o.points = append(o.points, point{x, y, onCurve})
	}
	for i, s := range segments {
		if s.Curved {
			add(s.Control, 0)
		}
		add(s.To, 1)
		if i+1 == len(segments) || segments[i+1].Move {
			o.ends = append(o.ends, len(o.points)-1)
		}
	}
	return o
}

func (o outline) encode() table {
	if len(o.points) == 0 {
		return nil
	}
	t := table{}.words(len(o.ends)).words(o.box[:]...).words(o.ends...).words(0) // no hints
	var xs, ys table
	var last point
	for _, p := range o.points {
		t, xs, ys, last = append(t, p.onCurve), xs.words(p.x-last.x), ys.words(p.y-last.y), p
	}
	return slices.Concat(t, xs, ys).padded()
}
