package figure

import (
	"slices"

	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/wording"
)

// Network draws nodes and ties, with the legend below. Without a layout that
// suits the graph it draws only the background.
func (d *Drawer) Network(v View) *Frame {
	s := &scene.Scene{Width: v.Width, Height: v.Height, Title: "The network", Background: v.Style.Theme.Palette().Paper}
	if v.Graph == nil || !v.Layout.Suits(len(v.Graph.degree)) {
		return &Frame{Scene: s, camera: newCamera(scene.Rect{}, v.Viewport, 1, 1)}
	}
	k, em, margin := d.lookOf(v), v.em(), v.margin()
	width := v.Width - 2*margin
	below := k.legend(pen{em: em}).Height(width)
	if below > 0 {
		below += 0.5*em + 0.6*margin
	}
	heading, top := v.heading()
	if s.Height <= 0 {
		s.Height = top + naturalHeight(setting{look: k, layout: v.Layout, em: em}, v.Width) + below
	}
	wanted := setting{k, v.Layout, scene.Rect{Y: top, W: v.Width, H: max(1, s.Height-top-below)}, em, v.Viewport.zoom()}
	if d.placed == nil || d.placed.setting != wanted {
		d.placed = place(wanted)
		d.placed.mark(d.placed.pen)
	}
	p := d.placed
	s.Caption = "The network of " + prose.Of(len(v.Graph.degree), "node") + ", with " + wording.CountOf(v.Graph.Result, len(k.rows), "") + " drawn. " + k.tieCaption() + k.caption(v.Layout) + k.selection()
	offset := p.camera.offset(v)
	p.draw(s, v, offset)
	s.Add(heading...)
	if below > 0 && v.PixelScale > 0 {
		s.Add(scene.Boxes{{Rect: scene.Rect{Y: p.area.Bottom(), W: v.Width, H: 1 / v.PixelScale}, Fill: k.pal.Rule}})
	}
	k.legend(p.pen).Draw(s, scene.Point{X: margin, Y: p.area.Bottom() + 0.5*em}, width)
	return &Frame{Scene: s, Area: p.area, Ties: len(k.rows), Backbone: k.perNode > 0, camera: p.camera, hit: func(at scene.Point) Target {
		return p.hit(scene.Point{X: at.X - offset.X, Y: at.Y - offset.Y})
	}, spot: p.spot, toLayout: p.toLayout, offset: offset}
}

func (d *Drawer) lookOf(v View) *look {
	if d.look == nil || d.look.g != v.Graph || d.look.style != v.Style {
		d.look = newLook(v.Graph, v.Style)
	}
	return d.look
}

// naturalHeight returns the height at which a layout fills a width.
func naturalHeight(s setting, width float64) float64 {
	low, high := s.box()
	if s.layout.Kind == layout.TwoMode {
		rows := high.Y - low.Y + 1
		return clamp((1.5*rows+4)*s.em, 0.55*width, max(0.9*width, min(0.85*rows+4, 66)*s.em))
	}
	s.area, s.zoom = scene.Rect{W: width, H: 1.05 * width}, 1
	p := placed{setting: s}
	p.fit()
	return max(0.3*width, s.area.H-p.camera.size.Y+p.unit.Y*(high.Y-low.Y))
}

// draw adds the ties, the nodes, what is singled out, and the labels.
func (p *placed) draw(s *scene.Scene, v View, offset scene.Point) {
	s.Add(scene.Clip(p.area), scene.Lines{Set: p.lines, Offset: offset})
	for _, l := range p.loops {
		s.Add(p.loop(l, offset))
	}
	visible := make([]int, 0, len(p.look.nodes))
	for _, i := range p.look.nodes {
		if p.area.Inset(-2 * p.dots[i].Radius).Has(moved(p.dots[i].At, offset)) {
			visible = append(visible, i)
		}
	}
	s.Add(p.nodes(visible, offset))

	selected, hovered := v.Selected.nodes(len(p.dots)), v.Hovered.nodes(len(p.dots))
	found := slices.DeleteFunc(slices.Clone(v.Found), func(i int) bool { return i < 0 || i >= len(p.dots) })
	ringed := slices.Concat(selected, hovered, found)
	named := visible
	if selected != nil {
		s.Add(scene.Boxes{{Rect: p.area, Fill: scene.Faded(p.look.pal.Paper, 0.72)}})
		named = p.highlight(s, selected, offset)
	}
	if hovered != nil && v.Hovered != v.Selected {
		p.highlight(s, hovered, offset)
	}
	rings := p.nodes(ringed, offset)
	s.Add(slices.Clone(rings))
	for i, d := range rings {
		rings[i] = scene.Dot{At: d.At, Shape: d.Shape, Radius: d.Radius + 0.22*p.em, Rim: 0.17 * p.em, Edge: p.look.pal.Accent}
	}
	s.Add(rings)
	p.label(s, labelling{offset: offset, urgent: ringed, wanted: named, obstacles: named, generous: selected != nil})
	s.Add(scene.Clip{})
}

// nodes returns the dots of nodes, with the first of them on top.
func (p *placed) nodes(nodes []int, offset scene.Point) scene.Dots {
	dots := make(scene.Dots, len(nodes))
	for at, i := range nodes {
		d := p.dots[i]
		d.At = moved(d.At, offset)
		dots[len(nodes)-1-at] = d
	}
	return dots
}

// highlight draws a node's ties, or a pair's, at full strength, and returns the
// nodes at their ends. A pair is drawn even if it is below the threshold.
func (p *placed) highlight(s *scene.Scene, target []int, offset scene.Point) []int {
	g, bold := p.look.g, p.pen
	bold.strength, bold.width = 1, max(1.25*bold.width, 0.16*p.em)
	ends := slices.Clone(target)
	var lines []scene.Line
	if len(target) == 2 {
		row, listed := g.find(target[0], target[1])
		t := p.look.sample(p.look.gauge.top)
		width, _ := p.look.ink(t)
		bold.width, t.seen = 0.23*p.em/width, listed && g.seen[g.ties.Record[row]]
		l := p.look.stroke(bold, t)
		l.Colour = p.look.pal.Accent
		if lines = append(lines, p.between(l, target[0], target[1])); target[0] == target[1] {
			s.Add(p.loop(looped{l, target[0]}, offset))
		}
	} else {
		rows := p.look.rows
		if p.look.perNode > 0 && p.look.scope == "" { // also those that the backbone leaves out
			rows, _ = g.above(p.look.gauge.least)
		}
		for _, row := range rows {
			if a, b := int(g.ties.Source[row]), int(g.ties.Target[row]); a == target[0] || b == target[0] {
				if lines, ends = append(lines, p.tie(int(row), bold)), append(ends, a+b-target[0]); a == b {
					s.Add(p.loop(looped{lines[len(lines)-1], a}, offset))
				}
			}
		}
		slices.Reverse(lines)
	}
	s.Add(scene.Lines{Set: &scene.LineSet{Lines: lines}, Offset: offset}, p.nodes(ends, offset))
	return ends
}
