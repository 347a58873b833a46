// Package typeset turns text into placed glyphs, once, for the screen and for
// every file format. It joins Arabic letters, orders right-to-left text, and
// falls back on the system's fonts for scripts that the bundled one lacks.
package typeset

import (
	"slices"
	"strings"
	"unicode"

	"github.com/go-text/typesetting/di"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/math/fixed"
)

// The room that a line takes above and below its baseline, and the height of
// its visual middle, in ems.
const (
	Ascent  = 0.9
	Descent = 0.24
	Middle  = 0.35
)

// Line is shaped text. Lengths are in ems. It must not be changed.
type Line struct {
	Width float64
	// Glyphs run from left to right.
	Glyphs []Glyph
	// Missing says that no font has some character, which is drawn as a box.
	Missing bool
}

// Glyph is one shape of a font, placed in its line.
type Glyph struct {
	Font    *Font
	ID      uint32
	X, Y    float64
	Advance float64
	// Text is what the glyph stands for; it is empty in all but the widest glyph
	// of a cluster.
	Text        string
	RightToLeft bool
}

type request struct {
	text  string
	style Style
}

var (
	shaper    shaping.HarfbuzzShaper
	segmenter shaping.Segmenter
	shaped    = map[request]*Line{}
)

// Shape sets one line of upright text.
func Shape(text string, bold bool) *Line { return Style{Bold: bold}.Shape(text) }

// Shape sets one line of text. It is safe for concurrent use.
func (s Style) Shape(text string) *Line {
	library.Lock()
	defer library.Unlock()
	line, ok := shaped[request{text, s}]
	if !ok {
		if len(shaped) > 20_000 {
			clear(shaped)
		}
		line = shape(Clean(text), s)
		shaped[request{text, s}] = line
	}
	return line
}

// Clean makes spaces of the characters that a line, or an XML file, cannot hold.
func Clean(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == '\u2028' || r == '\u2029' || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, text)
}

func shape(text string, style Style) *Line {
	const size = 1000
	ems := func(v fixed.Int26_6) float64 { return float64(v) / 64 / size }
	line, runes := &Line{}, []rune(text)
	if len(runes) == 0 {
		return line
	}
	runs := segmenter.Split(shaping.Input{Text: runes, RunEnd: len(runes), Size: fixed.I(size)}, chooser{style})
	reorder(runs)
	for _, run := range runs {
		out, cluster, bearer := shaper.Shape(run), -1, 0
		for _, g := range out.Glyphs {
			glyph := Glyph{
				Font: fontOf(run.Face), ID: uint32(g.GlyphID), RightToLeft: backward(run),
				X: line.Width + ems(g.XOffset), Y: ems(g.YOffset), Advance: ems(g.XAdvance),
			}
			if g.ClusterIndex != cluster {
				cluster, bearer = g.ClusterIndex, len(line.Glyphs)
				glyph.Text = string(runes[cluster:min(len(runes), cluster+g.RuneCount)])
			} else if held := &line.Glyphs[bearer]; glyph.Advance > held.Advance {
				glyph.Text, held.Text, bearer = held.Text, "", len(line.Glyphs)
			}
			line.Missing = line.Missing || g.GlyphID == 0
			line.Width += glyph.Advance
			line.Glyphs = append(line.Glyphs, glyph)
		}
	}
	return line
}

func backward(run shaping.Input) bool { return run.Direction.Progression() == di.TowardTopLeft }

// reorder puts runs in the order in which they stand in a left-to-right line.
// A number that follows right-to-left text belongs with it.
func reorder(runs []shaping.Input) {
	for from := 0; from < len(runs); from++ {
		if !backward(runs[from]) {
			continue
		}
		to := from + 1
		for to < len(runs) && (backward(runs[to]) || !slices.ContainsFunc(runs[to].Text[runs[to].RunStart:runs[to].RunEnd], unicode.IsLetter)) {
			to++
		}
		slices.Reverse(runs[from:to])
		from = to - 1
	}
}

// Width returns the width of regular text in ems.
func Width(text string) float64 { return Shape(text, false).Width }

// Wrap breaks text into lines no wider than so many ems: at spaces where it
// can, and inside a word that is too long by itself.
func Wrap(text string, bold bool, width float64) []string {
	fits := func(s string) bool { return Shape(s, bold).Width <= width }
	if fits(text) {
		return []string{text}
	}
	var lines []string
	line := ""
	for _, word := range strings.Fields(text) {
		if line != "" && fits(line+" "+word) {
			line += " " + word
			continue
		}
		if line != "" {
			lines = append(lines, line)
		}
		line = ""
		if fits(word) {
			line = word
			continue
		}
		for _, r := range word {
			if line != "" && !unicode.IsMark(r) && !fits(line+string(r)) {
				lines, line = append(lines, line), ""
			}
			line += string(r)
		}
	}
	return append(lines, line)
}

// Shorten is [Style.Shorten] for regular text.
func Shorten(text string, width float64) string { return Style{}.Shorten(text, width) }

// Shorten replaces the middle of text that is wider than so many ems with an
// ellipsis, since names tend to differ at their ends.
func (s Style) Shorten(text string, width float64) string {
	whole := s.Shape(text).Width
	if whole <= width+1e-6 {
		return text
	}
	runes := []rune(text)
	for keep := min(len(runes)-1, int(float64(len(runes))*width/whole)); keep > 0; keep-- {
		if short := string(runes[:keep-keep/3]) + "…" + string(runes[len(runes)-keep/3:]); s.Shape(short).Width <= width {
			return short
		}
	}
	return "…"
}
