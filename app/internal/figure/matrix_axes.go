package figure

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"edgewise/app/internal/figure/palette"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/prose"
)

// axes is the room beside a matrix for group bands and names.
type axes struct {
	band float64
	// names is the length of the longest name on each axis, at the type size,
	// or 0 where nodes are not named.
	names [2]float64
	size  float64
}

// smallestOnScreen is the least size of a matrix's names on a screen, as a share
// of the font size. Print is sharper, and allows [smallestType].
const smallestOnScreen = 0.82

// fit makes the cells as large as the room allows. Names get room if at that
// zoom they can all be written legibly, or if the style insists. The two sides
// of a two-mode network have different names, so one may be named alone.
func (m *sheet) fit(room scene.Rect, v View) axes {
	a := axes{size: 0.92 * m.em}
	if m.group != nil {
		a.band = 0.8 * m.em
	}
	zoom, least := v.Viewport.zoom(), smallestType*m.em
	if v.PixelScale > 0 {
		least = smallestOnScreen * m.em
	}
	columns, rows := float64(len(m.nodes[across])), float64(len(m.nodes[down]))
	var left, top float64
	settle := func() {
		left, top = a.band+a.names[down], a.band+a.names[across]
		m.cell = max(1e-9, min((room.W-left)/columns, (room.H-top)/rows, 4*m.em))
	}
	name := func(named ...int) (fits bool) {
		a.names = [2]float64{}
		settle()
		for range 3 { // the type follows the cells, and the cells the room that type leaves
			a.size = clamp(m.cell*zoom/1.05, least, 0.92*m.em)
			for _, axis := range named {
				longest, nodes := 0.0, m.nodes[axis]
				for at := 0; at < len(nodes); at += 1 + len(nodes)/1000 {
					longest = max(longest, m.look.style.nameType().Shape(m.look.name(nodes[at])).Width)
				}
				a.names[axis] = min(longest*a.size, 0.33*[2]float64{room.H, room.W}[axis]) + 0.4*m.em
			}
			settle()
		}
		return m.cell*zoom >= a.size
	}
	switch labels := m.look.style.Labels; {
	case labels == LabelsNone:
		name()
	case name(across, down) || labels == LabelsAll:
	case m.look.g.Data.Data.TwoMode() && v.PixelScale > 0 && (name(down) || name(across)):
	default:
		name()
	}
	m.area = scene.Rect{X: room.X + left, Y: room.Y + top, W: m.cell * columns, H: m.cell * rows}
	m.area.X += max(0, room.Right()-m.area.Right()) / 2
	if v.Height > 0 {
		m.area.Y += max(0, room.Bottom()-m.area.Bottom()) / 2
	}
	return a
}

// strip returns the box over a run of positions on an axis, cut to the area.
func (m *sheet) strip(axis, from, to int) scene.Rect {
	r := m.area
	if axis == across {
		r.X = max(r.X, m.origin.X+float64(from)*m.cell)
		r.W = min(m.area.Right(), m.origin.X+float64(to)*m.cell) - r.X
	} else {
		r.Y = max(r.Y, m.origin.Y+float64(from)*m.cell)
		r.H = min(m.area.Bottom(), m.origin.Y+float64(to)*m.cell) - r.Y
	}
	return r
}

// blocks calls visit with each group's run of positions in view.
func (m *sheet) blocks(axis int, visit func(class, from, to int)) {
	nodes := m.nodes[axis]
	for from, end := m.visible(axis); from < end && m.group != nil; {
		class := m.groups[nodes[from]]
		length, _ := slices.BinarySearchFunc(nodes[from:end], class+1, func(node, class int) int { return m.groups[node] - class })
		visit(class, from, from+length)
		from += length
	}
}

func (m *sheet) groupColour(class int) color.NRGBA {
	pal := m.look.pal
	switch unknown := class >= len(m.group.categories); {
	case unknown && pal.Monochrome: // where the palette's colour is that of the paper
		return pal.Rule
	case unknown:
		return pal.Unknown
	case pal.Monochrome: // in the order of the legend, from dark to light
		return palette.Mix(pal.Ink, pal.Paper, 0.1+0.65*float64(class)/float64(max(1, len(m.group.categories)-1)))
	}
	fill, _, own := m.look.mark(m.group, class)
	if own {
		return fill
	}
	_, shape := pal.Category(class)
	return palette.Mix(fill, pal.Paper, 0.55*float64(min(shape, 1)))
}

// rules returns the lines between groups and, where cells are large, between cells.
func (m *sheet) rules() scene.Lines {
	var lines []scene.Line
	rule := func(axis, at int, colour color.NRGBA) {
		r := m.strip(axis, at, at)
		if r.W >= 0 && r.H >= 0 {
			lines = append(lines, scene.Line{From: scene.Point{X: r.X, Y: r.Y}, To: scene.Point{X: r.Right(), Y: r.Bottom()}, Width: float32(0.06 * m.em), Colour: colour})
		}
	}
	for axis := range m.nodes {
		for at, end := m.visible(axis); at < end && m.cell >= 0.7*m.em; at++ {
			rule(axis, at, m.look.pal.Paper)
		}
	}
	for axis := range m.nodes {
		m.blocks(axis, func(_, _, to int) { rule(axis, to, scene.Faded(m.look.pal.Muted, 0.7)) })
	}
	if side := m.cell * float64(len(m.nodes[down])); !m.look.g.Data.Data.TwoMode() && !m.look.g.Data.Data.SelfPairs { // no node pairs with itself
		lines = append(lines, scene.Line{From: m.origin, To: moved(m.origin, scene.Point{X: side, Y: side}), Width: float32(0.06 * m.em), Colour: m.look.pal.Rule})
	}
	return scene.NewLines(lines...)
}

// highlight tints the row and column of what is selected, hovered or found.
func (m *sheet) highlight(s *scene.Scene, v View) {
	targets := []Target{v.Hovered, v.Selected}
	for _, node := range v.Found[:min(len(v.Found), 50)] {
		targets = append(targets, NodeTarget(node))
	}
	for i, t := range targets {
		column, row, _ := m.cellOf(t)
		tint := scene.Faded(m.look.pal.Accent, 0.08+0.08*float64(min(i, 1)))
		for axis, at := range [2]int{column, row} {
			if r := m.strip(axis, at, at+1); at >= 0 && r.W > 0 && r.H > 0 {
				s.Add(scene.Boxes{{Rect: r, Fill: tint}})
			}
		}
		if _, _, pair := t.Pair(); pair && column >= 0 && row >= 0 {
			r := scene.Rect{X: m.origin.X + float64(column)*m.cell, Y: m.origin.Y + float64(row)*m.cell, W: m.cell, H: m.cell}
			if r.Meets(m.area) {
				s.Add(outline(r.Inset(-0.08*m.em), m.look.pal.Accent, 0.16*m.em))
			}
		}
	}
}

func (a axes) draw(s *scene.Scene, m *sheet, v View) {
	var bands scene.Boxes
	var shortened []string
	every := int(math.Ceil(a.size / m.cell))
	for axis, nodes := range m.nodes {
		m.blocks(axis, func(class, from, to int) {
			r := m.strip(axis, from, to)
			if axis == across {
				r.Y, r.H = r.Y-a.band, 0.7*a.band
			} else {
				r.X, r.W = r.X-a.band, 0.7*a.band
			}
			bands = append(bands, scene.Box{Rect: r, Fill: m.groupColour(class)})
		})
		from, to := m.visible(axis)
		for at := (from + every - 1) / every * every; at < to && a.names[axis] > 0; at += every {
			r, name := m.strip(axis, at, at+1), m.look.name(nodes[at])
			t := scene.Text{Text: m.look.style.nameType().Shorten(name, (a.names[axis]-0.4*m.em)/a.size), Size: a.size, Italic: m.look.style.Italic, Colour: m.look.pal.Ink}
			if t.At, t.Anchor = (scene.Point{X: r.X - a.band - 0.3*m.em, Y: r.Centre().Y}), scene.End; axis == across {
				t.At, t.Anchor, t.Angle = scene.Point{X: r.Centre().X, Y: r.Y - a.band - 0.3*m.em}, scene.Start, math.Pi/2
			}
			if slices.Contains(v.Selected.nodes(len(m.rank[axis])), nodes[at]) {
				t.Colour = m.look.pal.Accent
			}
			if t = t.Centred(); min(r.W, r.H) > 0.9*m.cell && (scene.Rect{W: s.Width, H: s.Height}).Holds(t.Bounds()) {
				s.Add(t)
				if t.Text != name && !slices.Contains(shortened, name) {
					shortened = append(shortened, name)
				}
			}
		}
	}
	s.Add(bands)
	s.WarnShortened(shortened)
	if every > 1 && a.names[down] > 0 {
		s.Warn(fmt.Sprintf("There is room to name only one node in %s; make the figure larger or the type smaller.", prose.Count(every)))
	} else if a.names == [2]float64{} && v.PixelScale == 0 && m.look.style.Labels != LabelsNone && m.look.g.Data.Data.TwoMode() {
		s.Warn("There is no room for the names; make the figure wider, or draw the web.")
	}
}

func outline(r scene.Rect, colour color.NRGBA, width float64) scene.Lines {
	edge := func(x0, y0, x1, y1 float64) scene.Line {
		return scene.Line{From: scene.Point{X: x0, Y: y0}, To: scene.Point{X: x1, Y: y1}, Width: float32(width), Colour: colour}
	}
	left, right := r.X-width/2, r.Right()+width/2
	return scene.NewLines(edge(left, r.Y, right, r.Y), edge(left, r.Bottom(), right, r.Bottom()),
		edge(r.X, r.Y, r.X, r.Bottom()), edge(r.Right(), r.Y, r.Right(), r.Bottom()))
}
