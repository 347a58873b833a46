package figure

import (
	"cmp"
	"math"
	"slices"

	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/figure/typeset"
)

// placer finds places for labels among the nodes.
type placer struct {
	*placed
	placedLabels
	offset        scene.Point
	labels, nodes *occupancyGrid
	// reaches are the distances from its node at which a label may lie, in its ems.
	reaches []float64
}

// labelAmong puts each label in the first free place around its node. When all
// are asked for it looks further out too, and joins the two with a thin line.
func (p *placed) labelAmong(job labelling, size float64) placedLabels {
	l := &placer{placed: p, offset: job.offset, labels: newOccupancyGrid(p.area, 2*size), nodes: newOccupancyGrid(p.area, 2*size), reaches: []float64{0}}
	l.captions()
	if len(job.urgent)+len(job.wanted) == 0 {
		return l.placedLabels
	}
	for _, i := range job.obstacles[:min(len(job.obstacles), 20_000)] {
		at, r := moved(p.dots[i].At, job.offset), 0.85*p.dots[i].Radius
		l.nodes.take(scene.Rect{X: at.X - r, Y: at.Y - r, W: 2 * r, H: 2 * r})
	}
	all, widest := p.look.style.Labels == LabelsAll, 14*size
	if all {
		l.reaches, widest = []float64{0, 0.8, 1.6, 2.6, 4, 6, 9, 13}, 0.8*p.area.W
	} else if !job.generous {
		job.wanted = job.wanted[:p.labelBudget(len(job.wanted))]
	}
	p.each(job, &l.placedLabels, size, func(int) float64 { return widest }, func(node int, t scene.Text) bool {
		return l.try(node, t, false) || (all || t.Bold) && l.try(node, t, true)
	})
	return l.placedLabels
}

// captions names the groups of a layout by group.
func (l *placer) captions() {
	for _, c := range l.layout.Captions {
		at := moved(l.camera.zoomed(l.fitted(c.At)), l.offset)
		t := scene.Text{Text: typeset.Shorten(c.Text, 0.4*l.area.W/l.em), Size: l.em, Bold: true, Anchor: scene.Centre, Colour: l.look.pal.Ink}
		if t.At = (scene.Point{X: at.X, Y: at.Y - l.pen.radius - 0.45*l.em}); c.Below {
			t.At.Y = at.Y + l.pen.radius + 1.1*l.em
		}
		if l.area.Has(at) {
			t.At.X = clamp(t.At.X, l.area.X+t.Width()/2+1, l.area.Right()-t.Width()/2-1)
		}
		if l.labels.free(t.Bounds()) {
			l.labels.take(t.Bounds())
			l.texts = append(l.texts, t)
		}
	}
}

// try places a label where it covers no other and, unless it may, no node.
func (l *placer) try(node int, t scene.Text, overNodes bool) bool {
	dot := l.dots[node]
	at, clearance := moved(dot.At, l.offset), dot.Radius+0.2*t.Size
	if t.Bold { // outside the ring of what is singled out
		clearance += 0.3 * l.em
	}
	out := func(direction scene.Point, by float64) scene.Point {
		return scene.Point{X: at.X + direction.X*by, Y: at.Y + direction.Y*by}
	}
	t.Anchor = scene.Centre
	box, order := inkBounds(t), directions
	slices.SortStableFunc(order[:], func(a, b scene.Point) int { return cmp.Compare(l.tieDensity(node, a), l.tieDensity(node, b)) })
	for _, reach := range l.reaches {
		for _, direction := range order {
			tip := out(direction, clearance+reach*t.Size)
			here := scene.Rect{X: tip.X + (sign(direction.X)-1)*box.W/2, Y: tip.Y + (sign(direction.Y)-1)*box.H/2, W: box.W, H: box.H}
			if direction.X == 0 { // it slides along rather than leave the picture
				here.X = clamp(here.X, l.area.X+0.1, l.area.Right()-box.W-0.1)
			}
			t.At = scene.Point{X: here.X - box.X, Y: here.Y - box.Y}
			if !l.labels.free(here) || !overNodes && !l.nodes.free(here) || !l.area.Holds(t.Bounds()) {
				continue
			}
			l.labels.take(here.Inset(-0.15 * t.Size))
			l.texts = append(l.texts, l.anchored(t, direction))
			if reach > 0 {
				l.leaders = append(l.leaders, scene.Line{From: out(direction, dot.Radius), To: tip, Width: float32(0.05 * l.em), Colour: l.look.pal.Accent})
			}
			return true
		}
	}
	return false
}

// tieDensity rates a side of a node, lower where fewer of its ties run. Labels
// read best level with their nodes, so those sides have a start.
func (p *placed) tieDensity(node int, direction scene.Point) float64 {
	toward := p.toward[node]
	return (toward.X*direction.X+toward.Y*direction.Y)/max(1, math.Hypot(toward.X, toward.Y)) + 0.6*math.Abs(direction.Y)
}

// anchored fixes a centred label by the end that faces its node, or the edge that it
// touches, so that it stays clear if an editor sets it in a wider font.
func (p *placed) anchored(t scene.Text, direction scene.Point) scene.Text {
	switch box := t.Bounds(); {
	case direction.X > 0 || box.X < p.area.X+t.Size:
		t.At.X, t.Anchor = box.X, scene.Start
	case direction.X < 0 || box.Right() > p.area.Right()-t.Size:
		t.At.X, t.Anchor = box.Right(), scene.End
	}
	return t
}

// directions are the directions in which a label may lie from its node.
var directions = [...]scene.Point{{X: 1}, {X: -1}, {Y: -1}, {Y: 1}, {X: 0.71, Y: -0.71}, {X: 0.71, Y: 0.71}, {X: -0.71, Y: -0.71}, {X: -0.71, Y: 0.71}}

func sign(v float64) float64 {
	if v == 0 {
		return 0
	}
	return math.Copysign(1, v)
}

// labelBudget returns how many automatic labels to try: all where nodes are
// few for the area, and otherwise only the most prominent.
func (p *placed) labelBudget(nodes int) int {
	squareEms := p.area.W * p.area.H / (p.em * p.em)
	if float64(nodes) <= squareEms/24 {
		return nodes
	}
	return min(nodes, int(squareEms/110))
}
