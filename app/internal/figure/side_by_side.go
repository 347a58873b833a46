package figure

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/figure/typeset"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/wording"
)

// SideBySide draws two runs on the same data in the view's layout, with the same
// scales and one legend. The view's graph is the first.
func SideBySide(v View, other *Graph, names [2]string) *scene.Scene {
	return panels(v, []*Graph{v.Graph, other}, names[:], "Two runs on the same data, with each node in the same place", true)
}

func letter(i int) string { return "(" + string(rune('a'+i)) + ") " }

// panels draws graphs of one node list in a grid. Unless they are aligned, each panel is fitted to the nodes that it has.
func panels(v View, graphs []*Graph, names []string, intro string, aligned bool) *scene.Scene {
	looks := sharedLooks(graphs, v.Style)
	em, margin, pal := v.em(), v.margin(), looks[0].pal
	s := &scene.Scene{Width: v.Width, Height: v.Height, Title: prose.List(names, len(names)), Background: pal.Paper}
	title, top := v.heading()
	const narrowest = 13 // ems
	most := min(max(2, int(v.Width/em/narrowest)), max(3, int(math.Ceil(math.Sqrt(2*float64(len(graphs)))))))
	rows := (len(graphs) + most - 1) / most
	columns := (len(graphs) + rows - 1) / rows
	width := (v.Width - 2*margin - em*float64(columns-1)) / float64(columns)

	// The legend is that of the run with the most kinds of tie, and covers all.
	all := *slices.MaxFunc(looks, func(a, b *look) int { return len(a.states) - len(b.states) })
	all.perNode, all.unseen = 0, slices.ContainsFunc(looks, func(k *look) bool { return k.unseen })
	all.states = slices.Repeat([]bool{true}, len(all.states))
	// Strength and probability cannot share a scale, so each gets its key.
	mixed, lines := slices.ContainsFunc(graphs, func(g *Graph) bool { return g.Graded() != graphs[0].Graded() }), []string{all.tieCaption()}
	headings, heading, drawn := make([][]string, len(names)), 0.0, []string{}
	for i, k := range looks {
		headings[i] = typeset.Wrap(letter(i)+names[i], true, width/em)
		heading = max(heading, 1.25*em*float64(len(headings[i])))
		if drawn = append(drawn, fmt.Sprintf("%s%s, with %s drawn", letter(i), names[i], wording.CountOf(k.g.Result, len(k.rows), ""))); mixed {
			lines = append(lines[:i], letter(i)+k.tieCaption())
		}
	}
	s.Caption = intro + ": " + strings.Join(drawn, "; ") + ". " + strings.Join(lines, " ") + all.caption(v.Layout)
	speck := scene.Dot{Radius: 0.12 * em, Fill: scene.Faded(pal.Muted, 0.4)}
	keys := func(p pen) legend.Legend {
		l := all.legend(p)
		if l.Notes = nil; mixed && len(l.Keys) > 0 {
			l.Keys = l.Keys[1:]
		}
		for i, k := range looks {
			own := k.legend(p)
			if mixed && len(own.Keys) > 0 {
				own.Keys[0].Title = letter(i) + own.Keys[0].Title
				l.Keys = slices.Insert(l.Keys, i, own.Keys[0])
			}
			for _, note := range own.Notes {
				if k.g.absent == nil || len(k.rows) == 0 || len(k.rows) < k.all || k.scope != "" { // The caption has the rest.
					l.Notes = append(l.Notes, letter(i)+note)
				}
			}
		}
		if aligned && !v.Style.HideLegend && slices.ContainsFunc(graphs, func(g *Graph) bool { return slices.Contains(g.absent, true) }) {
			l.Keys = append(l.Keys, legend.Key{Title: "Not measured", Entries: []legend.Entry{legend.Dot("absent node", speck, 1)}})
		}
		return l
	}
	below := keys(pen{em: em}).Height(v.Width-2*margin) + 0.5*em + margin
	if s.Height <= 0 {
		s.Height = top + margin + float64(rows)*(heading+naturalHeight(setting{look: looks[0], layout: v.Layout, em: em}, width)) + below
	}
	tall, shared := (s.Height-top-margin-below)/float64(rows), pen{math.Inf(1), math.Inf(1), 1, em}
	var placements []*placed
	for i, k := range looks {
		x, y := margin+float64(i%columns)*(width+em), top+margin+float64(i/columns)*tall
		for j, line := range headings[i] {
			s.Add(scene.Text{At: scene.Point{X: x, Y: y + (1.25*float64(j)+0.95)*em}, Text: line, Size: em, Bold: true, Colour: pal.Ink})
		}
		own := *k
		if k.g.absent != nil {
			absent := func(node int) bool { return k.g.absent[node] }
			own.nodes, own.chosen = slices.DeleteFunc(slices.Clone(k.nodes), absent), slices.DeleteFunc(slices.Clone(k.chosen), absent)
		}
		p := place(setting{map[bool]*look{true: k, false: &own}[aligned], v.Layout, scene.Rect{X: x, Y: y + heading, W: width, H: max(1, tall-heading)}, em, 1})
		p.look, placements = &own, append(placements, p)
		shared = pen{min(shared.radius, p.pen.radius), min(shared.width, p.pen.width), min(shared.strength, p.pen.strength), em}
	}
	for _, p := range placements {
		p.mark(shared)
		var specks scene.Dots
		for node, absent := range p.look.g.absent {
			if dot := speck; absent && aligned && p.area.Has(p.dots[node].At) {
				dot.At, dot.Radius = p.dots[node].At, min(dot.Radius, 0.25*p.pen.radius)
				specks = append(specks, dot)
			}
		}
		if specks != nil {
			s.Add(specks)
		}
		p.draw(s, v, scene.Point{})
	}
	s.Add(title...)
	keys(shared).Draw(s, scene.Point{X: margin, Y: s.Height - below + 0.5*em}, v.Width-2*margin)
	return s
}

// sharedLooks styles runs alike, by what all of them have.
func sharedLooks(graphs []*Graph, style Style) (looks []*look) {
	shared := func(v *Variable, otherwise string) string {
		if v == nil {
			return None
		}
		if slices.ContainsFunc(graphs[1:], func(g *Graph) bool {
			w := g.Variable(v.Key)
			return w == nil || !slices.Equal(w.categories, v.categories)
		}) {
			return otherwise
		}
		return v.Key
	}
	first, graded := graphs[0], !slices.ContainsFunc(graphs, func(g *Graph) bool { return !g.Graded() })
	style.SizeBy, style.ColourBy = shared(first.sizing(style), degreeKey), shared(first.colouring(style), None)
	for _, key := range []*string{&style.TieWidthBy, &style.TieColourBy} {
		if slices.ContainsFunc(graphs, func(g *Graph) bool { return (g.tieValue(*key) == nil) != (first.tieValue(*key) == nil) }) {
			*key = Auto
		}
	}
	if graded {
		style.LeastStrength = first.LeastStrength(style)
	}
	for _, g := range graphs {
		looks = append(looks, newLook(g, style))
	}
	all := *looks[0]
	for _, k := range looks[1:] {
		all.gauge.top, all.nodes = max(all.gauge.top, k.gauge.top), union(all.nodes, k.nodes, len(first.degree))
		all.sizeSpan, all.colourSpan = all.sizeSpan.with(k.sizeSpan), all.colourSpan.with(k.colourSpan)
		all.width.span, all.tint.span = all.width.with(k.width.span), all.tint.with(k.tint.span)
	}
	for _, k := range looks {
		k.width.span, k.tint.span = all.width.span, all.tint.span
		if k.sizeSpan, k.colourSpan = all.sizeSpan, all.colourSpan; graded {
			k.gauge = all.gauge
		}
		if style.HideLone || k.scope != "" || len(first.degree) > mostIsolates { // each node stays in all panels or in none
			k.nodes = all.nodes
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
