package figure

import (
	"math"
	"slices"

	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/figure/scene"
)

// largestRadius is the most that a node's radius grows to, in ems.
const largestRadius = 0.95

// setting is what, with a look, decides where marks lie before any pan.
type setting struct {
	look   *look
	layout *layout.Layout
	area   scene.Rect
	em     float64
	zoom   float64
}

// placed is a network's marks at one magnification, before any pan.
type placed struct {
	setting
	camera camera
	pen    pen
	// middle is the point of the layout at the camera's centre, and unit the
	// fitted length of a step of the layout across and down.
	middle layout.Point
	unit   scene.Point
	// labelSize and labelRoom are the type size and the widest label, in a ring or columns.
	labelSize float64
	labelRoom [2]float64
	dots      []scene.Dot // by node
	lines     *scene.LineSet
	loops     []looped
	// toward sums the directions of each node's ties, which its label keeps away from.
	toward []scene.Point
}

// Limits on the ink in a crowded picture.
const (
	// nodeCover is the most of a picture that its nodes cover.
	nodeCover = 0.07
	// faintestInk is the least opacity of a certain tie, and finestLine its least width in ems.
	faintestInk, finestLine = 0.45, 0.05
)

// place fits a layout and chooses the pen. The marks are made by [placed.mark].
func place(s setting) *placed {
	p := &placed{setting: s}
	p.fit()
	k, zoom := s.look, p.camera.zoom
	spacing, area, discs := min(p.unit.X, p.unit.Y)*zoom, p.camera.size.X*p.camera.size.Y*zoom*zoom, 1e-9
	for _, i := range k.nodes {
		discs += math.Pi * k.radius(i) * k.radius(i)
	}
	if s.layout.Kind == layout.TwoMode {
		spacing = p.unit.Y * zoom
	}
	least := clamp(20/math.Sqrt(float64(1+len(k.nodes))), 0.07, 0.28) * s.em // crowded nodes may touch, so that their colours show
	radius := min(max(0.35*spacing, least), largestRadius*s.em, s.area.W/52, max(0.07*s.em, math.Sqrt(nodeCover*area/discs)))
	// As ties cover more of the picture they get thinner, and then paler, so that it shows its shape and is not a blot.
	width, ink := clamp(0.11*spacing, 0.06*s.em, 0.16*s.em), 1e-9
	for _, row := range k.rows {
		wide, opacity := k.ink(k.tie(int(row)))
		ink += zoom * distance(p.fitted(s.layout.Points[k.g.ties.Source[row]]), p.fitted(s.layout.Points[k.g.ties.Target[row]])) * wide * opacity
	}
	width = clamp(0.15*area/ink, max(finestLine*s.em, width/2), width)
	p.pen = pen{em: s.em, radius: radius * factor(k.style.NodeScale), width: width * factor(k.style.TieScale), strength: clamp(math.Sqrt(0.05*area/ink/width), faintestInk, 0.78)}
	return p
}

// mark makes the dots and the lines with a pen.
func (p *placed) mark(with pen) {
	p.pen, p.dots = with, make([]scene.Dot, len(p.layout.Points))
	for i, point := range p.layout.Points {
		fill, shape := p.look.paint(i)
		p.dots[i] = p.look.dot(p.pen, p.pen.radius*p.look.radius(i), fill, shape)
		p.dots[i].At = p.camera.zoomed(p.fitted(point))
	}
	rows := p.look.rows
	p.lines = &scene.LineSet{Lines: make([]scene.Line, 0, len(rows))}
	p.toward = make([]scene.Point, len(p.dots))
	for _, row := range slices.Backward(rows) {
		l, a, b := p.tie(int(row), p.pen), p.look.g.ties.Source[row], p.look.g.ties.Target[row]
		if p.lines.Lines = append(p.lines.Lines, l); a == b {
			p.loops, p.toward[a] = append(p.loops, looped{l, int(a)}), moved(p.toward[a], p.outward(int(a)))
			continue
		}
		length := max(1e-9, distance(l.From, l.To))
		dx, dy := (l.To.X-l.From.X)/length, (l.To.Y-l.From.Y)/length
		p.toward[a], p.toward[b] = moved(p.toward[a], scene.Point{X: dx, Y: dy}), moved(p.toward[b], scene.Point{X: -dx, Y: -dy})
	}
}

// box returns the corners of what is to be fitted.
func (s setting) box() (low, high layout.Point) {
	if nodes := s.look.nodes; s.layout.Held == nil && len(nodes) > 0 && len(nodes) < len(s.layout.Points) && s.layout.Kind.Free() {
		shown := make([]layout.Point, len(nodes))
		for i, node := range nodes {
			shown[i] = s.layout.Points[node]
		}
		return layout.Bounds(shown)
	}
	return s.layout.Box()
}

// fit scales the layout to the area, less the room that labels take around it.
func (p *placed) fit() {
	low, high := p.box()
	wide, tall := max(high.X-low.X, 1e-9), max(high.Y-low.Y, 1e-9)
	p.middle = layout.Point{X: (low.X + high.X) / 2, Y: (low.Y + high.Y) / 2}
	edge := (largestRadius*factor(p.look.style.NodeScale) + 0.3) * p.em
	if p.look.g.Data.Data.SelfPairs {
		edge += loopRadius * p.em
	}
	r := p.area.Inset(edge)
	switch p.layout.Kind {
	case layout.TwoMode:
		r.Y, r.H = r.Y+1.5*p.em, r.H-1.5*p.em
		p.labelSize = p.typeFor(r.H / max(1, tall))
		first := p.look.g.Data.Data.FirstSide
		all := len(p.layout.Points)
		if both := p.widest(0, first, r.W) + p.widest(first, all, r.W); both > 0.55*r.W { // smaller type before shorter names
			p.labelSize = max(smallestType*p.em, p.labelSize*0.55*r.W/both)
		}
		p.labelRoom = [2]float64{p.widest(0, first, 0.38*r.W), p.widest(first, all, 0.38*r.W)}
		left, right := p.labelRoom[0]+0.2*p.em, p.labelRoom[1]+0.2*p.em
		r.X, r.W = r.X+left, r.W-left-right
		if spare := r.W - 1.1*r.H; spare > 0 {
			r.X, r.W = r.X+spare/2, r.W-spare
		}
	case layout.Circle:
		p.labelSize = p.typeFor(0.75 * min(r.W, r.H) / max(1, wide))
		p.labelRoom[0] = p.widest(0, len(p.layout.Points), 0.22*min(r.W, r.H))
		r = r.Inset(p.labelRoom[0] + 0.3*p.em)
	case layout.ByGroup:
		r.Y, r.H = r.Y+1.4*p.em, r.H-2.8*p.em
		fallthrough
	default:
		if p.look.style.Labels == LabelsAll || p.look.style.Labels == LabelsAuto && len(p.look.nodes) <= 60 {
			p.labelSize = p.em
			side := p.widest(0, len(p.layout.Points), 0.2*r.W) / 2
			r = scene.Rect{X: r.X + side, Y: r.Y + 0.8*p.em, W: r.W - 2*side, H: r.H - 1.6*p.em}
		}
	}
	r.W, r.H = max(r.W, 1), max(r.H, 1)
	p.unit = scene.Point{X: r.W / wide, Y: r.H / tall}
	if p.layout.Kind == layout.TwoMode {
		p.unit.Y = min(p.unit.Y, 5*p.em)
	} else {
		even := min(p.unit.X, p.unit.Y, 7*p.em)
		p.unit = scene.Point{X: even, Y: even}
	}
	p.camera = newCamera(r, Viewport{Zoom: p.zoom}, 0.25, max(4, 12*p.em/min(p.unit.X, p.unit.Y)))
}

// typeFor returns the size of labels that stand so far apart.
func (p *placed) typeFor(spacing float64) float64 {
	return clamp(spacing/1.08, smallestType*p.em, 0.92*p.em)
}

// widest returns the width of the longest label among a run of nodes, up to a limit.
func (p *placed) widest(from, to int, limit float64) float64 {
	if p.look.style.Labels == LabelsNone {
		return 0
	}
	width := 0.0
	for i := from; i < to; i += 1 + (to-from)/1000 {
		width = max(width, p.look.style.nameType().Shape(p.look.name(i)).Width*p.labelSize)
	}
	return max(0, min(width, limit))
}

func (p *placed) fitted(point layout.Point) scene.Point {
	return scene.Point{X: p.camera.centre.X + (point.X-p.middle.X)*p.unit.X, Y: p.camera.centre.Y + (point.Y-p.middle.Y)*p.unit.Y}
}

func (p *placed) toLayout(at scene.Point) layout.Point {
	c := p.camera
	return layout.Point{X: p.middle.X + (at.X-c.centre.X)/c.zoom/p.unit.X, Y: p.middle.Y + (at.Y-c.centre.Y)/c.zoom/p.unit.Y}
}

// tie returns the line of a row of the ties.
func (p *placed) tie(row int, pen pen) scene.Line {
	g := p.look.g
	l := p.look.stroke(pen, p.look.tie(row))
	return p.between(l, int(g.ties.Source[row]), int(g.ties.Target[row]))
}

// between gives a line its ends. An arrow stops at its node's rim, and keeps to
// one side so that the arrow back can be seen beside it.
func (p *placed) between(l scene.Line, source, target int) scene.Line {
	l.From, l.To = p.dots[source].At, p.dots[target].At
	length := distance(l.From, l.To)
	if source == target { // It has no length, and is drawn as a loop.
		l.Arrow = 0
	}
	if l.Arrow == 0 || length < 1e-9 {
		return l
	}
	dx, dy := (l.To.X-l.From.X)/length, (l.To.Y-l.From.Y)/length
	aside, short := 0.75*max(p.pen.width, float64(l.Width)), min(length/2, p.dots[target].Radius+p.dots[target].Rim)
	l.From = scene.Point{X: l.From.X - dy*aside, Y: l.From.Y + dx*aside}
	l.To = scene.Point{X: l.To.X - dy*aside - dx*short, Y: l.To.Y + dx*aside - dy*short}
	return l
}

// hit returns the node or else the tie nearest to a point, if it is near enough.
func (p *placed) hit(at scene.Point) Target {
	found, nearest := Target{}, 0.25*p.em
	for _, i := range p.look.nodes {
		if d := distance(at, p.dots[i].At) - p.dots[i].Radius; d < nearest {
			found, nearest = NodeTarget(i), d
		}
	}
	if found != (Target{}) {
		return found
	}
	nearest = 0.35 * p.em
	for i, row := range p.look.rows {
		l := &p.lines.Lines[len(p.look.rows)-1-i]
		dx, dy := l.To.X-l.From.X, l.To.Y-l.From.Y
		t := clamp(((at.X-l.From.X)*dx+(at.Y-l.From.Y)*dy)/(dx*dx+dy*dy+1e-12), 0, 1)
		d, source, target := distance(at, scene.Point{X: l.From.X + t*dx, Y: l.From.Y + t*dy}), int(p.look.g.ties.Source[row]), int(p.look.g.ties.Target[row])
		if source == target {
			d = max(0, distance(at, p.loopCentre(source))-loopRadius*p.em)
		}
		if d < nearest {
			found, nearest = PairTarget(source, target), d
		}
	}
	return found
}

// spot returns the fitted place of a node, or the middle of a pair.
func (p *placed) spot(t Target) (scene.Point, bool) {
	nodes := t.nodes(len(p.dots))
	if nodes == nil {
		return scene.Point{}, false
	}
	a, b := p.fitted(p.layout.Points[nodes[0]]), p.fitted(p.layout.Points[nodes[len(nodes)-1]])
	return scene.Point{X: (a.X + b.X) / 2, Y: (a.Y + b.Y) / 2}, true
}
