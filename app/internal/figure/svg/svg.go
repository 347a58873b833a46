// Package svg writes scenes as SVG, with text that stays text.
package svg

import (
	"bufio"
	"fmt"
	"html"
	"image/color"
	"io"
	"math"
	"strings"

	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/figure/typeset"
)

// Write writes a scene, whose unit is the point, as a file.
func Write(w io.Writer, s *scene.Scene) error {
	const mm = 25.4 / 72
	return (&writer{Writer: bufio.NewWriter(w), id: "clip"}).write(s, fmt.Sprintf(`<?xml version="1.0" encoding="UTF-8"?>`+"\n"+
		`<svg xmlns="http://www.w3.org/2000/svg" version="1.1" width="%smm" height="%smm"`, number(s.Width*mm), number(s.Height*mm)))
}

// WriteInline writes a scene as an element of a web page. The ids in it begin with id.
// Its texts are held to their lengths, which would hinder editing a file.
func WriteInline(w io.Writer, s *scene.Scene, id string) error {
	return (&writer{Writer: bufio.NewWriter(w), id: id, held: true}).write(s, `<svg role="img"`)
}

var number = scene.Number

type writer struct {
	*bufio.Writer
	id    string
	held  bool
	clips int
	// clip is the part of the scene that can be seen, and clipped says that a group confines marks to it.
	clip    scene.Rect
	clipped bool
}

func (w *writer) printf(format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) } // Flush reports any error

func (w *writer) write(s *scene.Scene, opening string) error {
	page := scene.Rect{W: s.Width, H: s.Height}
	w.clip = page
	w.printf(`%s viewBox="0 0 %s %s" font-family="%s" xml:space="preserve">`+"\n<title>%s</title>\n",
		opening, number(s.Width), number(s.Height), families, escape(s.Title))
	if s.Caption != "" {
		w.printf("<desc>%s</desc>\n", escape(s.Caption))
	}
	w.boxes(scene.Boxes{{Rect: page, Fill: s.Background}})
	for _, mark := range s.Marks {
		switch m := mark.(type) {
		case scene.Clip:
			w.setClip(m, page)
		case scene.Lines:
			w.lines(m)
		case scene.Dots:
			w.dots(m)
		case scene.Boxes:
			w.boxes(m)
		case scene.Path:
			w.path(m)
		case scene.Text:
			w.text(m)
		}
	}
	w.setClip(scene.Clip{}, page)
	w.printf("</svg>\n")
	return w.Flush()
}

// families have the same widths, or for the last named nearly so, so that text
// fits wherever the file is opened.
const families = "Arial, '" + typeset.Family + "', Arimo, Helvetica, 'Nimbus Sans', FreeSans, 'DejaVu Sans Condensed', sans-serif"

func (w *writer) setClip(c scene.Clip, page scene.Rect) {
	if w.clipped {
		w.printf("</g>\n")
	}
	if w.clip, w.clipped = page, c != (scene.Clip{}); w.clipped {
		w.clip = scene.Rect(c)
		w.clips++
		w.printf(`<clipPath id="%[1]s%[2]d"><rect %[3]s/></clipPath>`+"\n"+`<g clip-path="url(#%[1]s%[2]d)">`+"\n", w.id, w.clips, rect(w.clip))
	}
}

func (w *writer) lines(m scene.Lines) {
	if len(m.Set.Lines) == 0 {
		return
	}
	w.printf("<g>\n")
	m.Within(w.clip, func(l scene.Line) {
		end := l.To
		if l.Arrow > 0 {
			var head [3]scene.Point
			head, end = l.Head()
			w.printf(`<polygon points="%s"%s/>`+"\n", points(head[:]), paint("fill", l.Colour))
		}
		var pattern []float64
		if l.Dash > 0 {
			pattern = []float64{float64(l.Dash), float64(l.Gap)}
		}
		w.printf(`<line x1="%s" y1="%s" x2="%s" y2="%s"%s/>`+"\n",
			number(l.From.X), number(l.From.Y), number(end.X), number(end.Y), stroke(l.Colour, float64(l.Width), pattern))
	})
	w.printf("</g>\n")
}

func (w *writer) dots(dots scene.Dots) {
	if len(dots) == 0 {
		return
	}
	w.printf("<g>\n")
	for _, d := range dots {
		look := paint("fill", d.Fill) + stroke(d.Edge, d.Rim, nil)
		if d.Shape == scene.Disc {
			w.printf(`<circle cx="%s" cy="%s" r="%s"%s/>`+"\n", number(d.At.X), number(d.At.Y), number(d.Radius), look)
		} else {
			w.printf(`<polygon points="%s"%s/>`+"\n", points(d.Corners()), look)
		}
	}
	w.printf("</g>\n")
}

func (w *writer) boxes(boxes scene.Boxes) {
	if len(boxes) == 0 {
		return
	}
	w.printf(`<g shape-rendering="crispEdges">` + "\n")
	for _, b := range boxes {
		w.printf("<rect %s%s/>\n", rect(b.Rect), paint("fill", b.Fill))
	}
	w.printf("</g>\n")
}

func (w *writer) path(p scene.Path) {
	w.printf(`<polyline points="%s"%s%s stroke-linejoin="round"/>`+"\n", points(p.Points), paint("fill", p.Fill), stroke(p.Stroke, p.Width, p.Dashes))
}

func (w *writer) text(t scene.Text) {
	if t.Text == "" {
		return
	}
	x, y := number(t.At.X), number(t.At.Y)
	w.printf(`<text x="%s" y="%s" font-size="%s"%s`, x, y, number(t.Size), paint("fill", t.Colour))
	if anchor := map[scene.Anchor]string{scene.Centre: "middle", scene.End: "end"}[t.Anchor]; anchor != "" {
		w.printf(` text-anchor="%s"`, anchor)
	}
	if w.held {
		w.printf(` textLength="%s" lengthAdjust="spacingAndGlyphs"`, number(t.Width()))
	}
	if t.Bold {
		w.printf(` font-weight="bold"`)
	}
	if t.Italic {
		w.printf(` font-style="italic"`)
	}
	if t.Angle != 0 {
		w.printf(` transform="rotate(%s %s %s)"`, number(-t.Angle*180/math.Pi), x, y)
	}
	w.printf(">%s</text>\n", escape(t.Text))
}

func escape(text string) string { return html.EscapeString(typeset.Clean(text)) }

func rect(r scene.Rect) string {
	return fmt.Sprintf(`x="%s" y="%s" width="%s" height="%s"`, number(r.X), number(r.Y), number(max(0, r.W)), number(max(0, r.H)))
}

func points(all []scene.Point) string {
	words := make([]string, len(all))
	for i, p := range all {
		words[i] = number(p.X) + "," + number(p.Y)
	}
	return strings.Join(words, " ")
}

func paint(property string, c color.NRGBA) string {
	if c.A == 0 {
		return " " + property + `="none"`
	}
	s := fmt.Sprintf(` %s="#%02x%02x%02x"`, property, c.R, c.G, c.B)
	if c.A < 255 {
		s += fmt.Sprintf(` %s-opacity="%s"`, property, number(float64(c.A)/255))
	}
	return s
}

func stroke(c color.NRGBA, width float64, dashes []float64) string {
	if c.A == 0 || !(width > 0) {
		return ""
	}
	s := paint("stroke", c) + ` stroke-width="` + number(width) + `"`
	if len(dashes) > 0 {
		s += ` stroke-dasharray="` + scene.Numbers(dashes...) + `"`
	}
	return s
}
