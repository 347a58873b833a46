package figure

import (
	"fmt"
	"slices"

	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/figure/typeset"
	"edgewise/app/internal/prose"
)

// SideBySide draws two runs on the same data in the view's layout, with the same
// scales and one legend. The view's graph is the first.
func SideBySide(v View, other *Graph, names [2]string) *scene.Scene {
	looks := sharedLooks(v.Graph, other, v.Style)
	em, margin, pal := v.em(), v.margin(), looks[0].pal
	s := &scene.Scene{Width: v.Width, Height: v.Height, Title: names[0] + " and " + names[1], Background: pal.Paper}
	width := (v.Width - 2*margin - em) / 2

	top := 0.0
	for i, name := range names {
		y := margin
		for _, line := range typeset.Wrap("("+string(rune('a'+i))+") "+name, true, width/em) {
			y += 1.25 * em
			s.Add(scene.Text{At: scene.Point{X: margin + float64(i)*(width+em), Y: y - 0.3*em}, Text: line, Size: em, Bold: true, Colour: pal.Ink})
		}
		top = max(top, y)
	}

	// The legend is that of the run with more kinds of tie, and covers both.
	both := *looks[0]
	if len(looks[1].states) > len(both.states) {
		both = *looks[1]
	}
	both.unseen = looks[0].unseen || looks[1].unseen
	both.states = slices.Repeat([]bool{true}, len(both.states))
	// Strength and probability cannot share a scale, so each gets its key.
	mixed, lines := looks[0].g.Graded() != looks[1].g.Graded(), both.tieCaption()
	if mixed {
		lines = "(a) " + looks[0].tieCaption() + " (b) " + looks[1].tieCaption()
	}
	s.Caption = fmt.Sprintf("Two runs on the same data, with each node in the same place: (a) %s, with %s drawn; (b) %s, with %s drawn. %s",
		names[0], prose.Of(len(looks[0].rows), "tie"), names[1], prose.Of(len(looks[1].rows), "tie"), lines+both.caption(v.Layout))
	keys := func(p pen) legend.Legend {
		l := both.legend(p)
		l.Notes = nil
		if mixed && len(l.Keys) > 0 {
			l.Keys = l.Keys[1:]
		}
		for i, k := range looks {
			own, letter := k.legend(p), "("+string(rune('a'+i))+") "
			if mixed && len(own.Keys) > 0 {
				own.Keys[0].Title = letter + own.Keys[0].Title
				l.Keys = slices.Insert(l.Keys, i, own.Keys[0])
			}
			for _, note := range own.Notes {
				l.Notes = append(l.Notes, letter+note)
			}
		}
		return l
	}
	below := keys(pen{em: em}).Height(v.Width-2*margin) + 0.5*em + margin
	if s.Height <= 0 {
		s.Height = top + naturalHeight(setting{look: looks[0], layout: v.Layout, em: em}, width) + below
	}
	var panels [2]*placed
	for i, k := range looks {
		area := scene.Rect{X: margin + float64(i)*(width+em), Y: top, W: width, H: max(1, s.Height-top-below)}
		panels[i] = place(setting{k, v.Layout, area, em, 1})
	}
	strength := min(panels[0].pen.strength, panels[1].pen.strength)
	for _, p := range panels {
		p.pen.strength = strength
		p.drawTies()
		p.draw(s, v, scene.Point{})
	}
	keys(panels[0].pen).Draw(s, scene.Point{X: margin, Y: s.Height - below + 0.5*em}, v.Width-2*margin)
	return s
}

// sharedLooks styles two runs alike, by what both of them have.
func sharedLooks(a, b *Graph, style Style) [2]*look {
	shared := func(v *Variable, otherwise string) string {
		if v == nil {
			return None
		}
		if w := b.Variable(v.Key); w == nil || !slices.Equal(w.categories, v.categories) {
			return otherwise
		}
		return v.Key
	}
	style.SizeBy, style.ColourBy = shared(a.sizing(style), degreeKey), shared(a.colouring(style), None)
	if a.Graded() && b.Graded() {
		style.LeastStrength = a.LeastStrength(style)
	}
	looks := [2]*look{newLook(a, style), newLook(b, style)}
	if a.Graded() && b.Graded() {
		looks[0].gauge.top = max(looks[0].gauge.top, looks[1].gauge.top)
		looks[1].gauge = looks[0].gauge
	}
	size, colour := looks[0].sizeSpan.with(looks[1].sizeSpan), looks[0].colourSpan.with(looks[1].colourSpan)
	for _, k := range looks {
		k.sizeSpan, k.colourSpan = size, colour
		if style.HideLone { // each node stays in both panels or in neither
			k.nodes = union(looks[0].nodes, looks[1].nodes, len(a.degree))
		}
	}
	return looks
}

func union(a, b []int, count int) []int {
	held := make([]bool, count)
	return slices.DeleteFunc(slices.Concat(a, b), func(i int) bool {
		was := held[i]
		held[i] = true
		return was
	})
}
