package typeset

import (
	"math"
	"strings"
	"testing"
)

func TestWidthsAreThoseOfHelvetica(t *testing.T) {
	// Adobe's metrics give H 722, e 556, l 222 and o 556 thousandths of an em.
	if got := Width("Hello"); math.Abs(got-2.278) > 0.002 {
		t.Errorf("got %v", got)
	}
}

func TestBundledFontHasEuropeanScripts(t *testing.T) {
	for _, g := range Shape("Łódź αβφω Москва Nguyễn −×…", false).Glyphs {
		if g.ID == 0 || g.Font.Family != Family {
			t.Errorf("%q is glyph %d of %s", g.Text, g.ID, g.Font.Family)
		}
	}
	if !Shape("a\U000F1234", false).Missing {
		t.Error("a private character is not reported as missing")
	}
}

func TestRightToLeftTextIsReordered(t *testing.T) {
	var drawn string
	for _, g := range Shape("ab אבג 12", false).Glyphs {
		drawn += g.Text
	}
	if want := "ab12גבא"; strings.ReplaceAll(drawn, " ", "") != want {
		t.Errorf("from the left it draws %q, want %q", drawn, want)
	}
}

func TestWrapAndShortenKeepToTheWidth(t *testing.T) {
	const text = "Bombus terrestris/lucorum and Pneumonoultramicroscopic others 17"
	for width := 2.0; width < 40; width += 1.3 {
		lines := Wrap(text, false, width)
		for _, line := range append(lines, Shorten(text, width)) {
			if Width(line) > width {
				t.Errorf("%q is wider than %.1f", line, width)
			}
		}
		if strings.ReplaceAll(strings.Join(lines, ""), " ", "") != strings.ReplaceAll(text, " ", "") {
			t.Errorf("at %.1f the lines are %q", width, lines)
		}
	}
}
