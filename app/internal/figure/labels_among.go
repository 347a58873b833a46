package figure

import (
	"math"
	"slices"

	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/figure/typeset"
)

// placer finds places for labels among the nodes.
type placer struct {
	*placed
	placedLabels
	offset scene.Point
	// labels holds the labels, and lines points along the lines that lead to them.
	// spared holds the loops and the foremost nodes that are named, which a label covers only as a last resort.
	labels, lines, nodes, spared *occupancyGrid
}

// reaches are the lengths of leader lines, in the ems of their labels.
var reaches = []float64{0.9, 1.6, 2.5, 3.6, 5, 7, 9.5, 13}

// mostSought is how many labels get a search for the best of all places. The rest take the nearest.
const mostSought = 80

// labelAmong places labels in the order of their importance: beside their nodes
// where no other node is as near, and otherwise at the end of a leader line.
func (p *placed) labelAmong(job labelling, size float64) placedLabels {
	grid := func() *occupancyGrid { return newOccupancyGrid(p.area, 2*size) }
	l := &placer{placed: p, offset: job.offset, labels: grid(), lines: grid(), nodes: grid(), spared: grid()}
	l.captions()
	if len(job.urgent)+len(job.wanted) == 0 {
		return l.placedLabels
	}
	for _, i := range job.obstacles[:min(len(job.obstacles), 20_000)] {
		l.nodes.take(l.square(i))
	}
	for _, i := range job.wanted[:min(len(job.wanted), mostSought)] {
		l.spared.take(l.square(i))
	}
	for _, loop := range p.loops {
		if ring := around(moved(p.loopCentre(loop.node), job.offset), loopRadius*p.em); ring.Meets(p.area) {
			l.spared.take(ring)
		}
	}
	widest := 14 * size
	if p.look.style.Labels != LabelsAuto {
		widest = 0.8 * p.area.W
	}
	p.each(job, &l.placedLabels, size, func(int) float64 { return widest }, l.try)
	return l.placedLabels
}

func (l *placer) square(node int) scene.Rect {
	return around(moved(l.dots[node].At, l.offset), 0.9*l.dots[node].Radius)
}

func around(p scene.Point, reach float64) scene.Rect {
	return scene.Rect{X: p.X, Y: p.Y}.Inset(-reach)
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

// spot is a place for a label.
type spot struct {
	box            scene.Rect
	direction, tip scene.Point
	reach          float64
}

// try places a label where it meets no other label and no leader. Of such places it takes the one that
// is clearest of other nodes, and whose leader is short and passes over few.
func (l *placer) try(node int, t scene.Text) bool {
	at, clearance := moved(l.dots[node].At, l.offset), l.dots[node].Radius+0.2*t.Size
	if t.Bold { // outside the ring of what is singled out
		clearance += 0.3 * l.em
	}
	out := func(direction scene.Point, by float64) scene.Point {
		return scene.Point{X: at.X + direction.X*by, Y: at.Y + direction.Y*by}
	}
	along := func(s spot, visit func(scene.Rect)) {
		for by := clearance; s.reach > 0 && by < clearance+s.reach*t.Size; by += 0.3 * t.Size {
			visit(around(out(s.direction, by), 0.15*t.Size))
		}
	}
	t.Anchor = scene.Centre
	box, own, best, least := inkBounds(t), l.square(node), spot{}, math.Inf(1)
	for _, reach := range slices.Concat([]float64{0}, reaches) {
		if reach >= least || len(l.texts) > mostSought && (least < math.Inf(1) || reach > 4) {
			break
		}
		for turn, direction := range directions {
			s := spot{direction: direction, tip: out(direction, clearance+reach*t.Size), reach: reach}
			s.box = scene.Rect{X: s.tip.X + (lean(direction.X)-1)*box.W/2, Y: s.tip.Y + (lean(direction.Y)-1)*box.H/2, W: box.W, H: box.H}
			if lean(direction.X) == 0 { // it slides along rather than leave the picture
				s.box.X = clamp(s.box.X, l.area.X+0.1, l.area.Right()-box.W-0.1)
			}
			if reach == 0 && turn%2 == 1 || !l.area.Holds(s.box.Inset(-0.1*t.Size)) || !l.labels.free(s.box) || !l.lines.free(s.box) {
				continue
			}
			near := l.nodes.count(s.box.Inset(-plainGap*t.Size), own)
			cost := reach + 0.3*(1+l.tieDensity(node, direction)) + 3*float64(near) + 9*float64(l.nodes.count(s.box, own)) + 100*float64(l.spared.count(s.box, own))
			if cost >= least || reach == 0 && near > 0 {
				continue
			}
			along(s, func(step scene.Rect) {
				if cost += 0.4*float64(l.nodes.count(step, own)) + 3*float64(l.lines.count(step, own)+l.spared.count(step, own)); l.labels.count(step.Inset(0.1*t.Size), own) > 0 {
					cost = math.Inf(1)
				}
			})
			if cost < least {
				best, least = s, cost
			}
		}
	}
	if math.IsInf(least, 1) {
		return false
	}
	t.At = scene.Point{X: best.box.X - box.X, Y: best.box.Y - box.Y}
	l.labels.take(best.box.Inset(-0.15 * t.Size))
	l.texts = append(l.texts, l.anchored(t, scene.Point{X: lean(best.direction.X)}))
	if along(best, l.lines.take); best.reach > 0 {
		l.leaders = append(l.leaders, scene.Line{From: out(best.direction, l.dots[node].Radius), To: best.tip, Width: float32(0.075 * l.em), Colour: l.look.pal.Ink})
		l.led = append(l.led, node)
	}
	return true
}

// plainGap is how far, in its ems, a label without a leader keeps from other nodes. Its own lies 0.2 away.
const plainGap = 0.55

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
var directions = func() (all [16]scene.Point) {
	for i := range all {
		all[i].Y, all[i].X = math.Sincos(2 * math.Pi * float64(i) / float64(len(all)))
	}
	return all
}()

// lean returns the side, −1, 0 or 1, on which a label lies of a tip in some direction.
func lean(v float64) float64 { return math.Round(v * 1.2) }

// labelBudget returns how many automatic labels to try: all where nodes are
// few for the area, and otherwise only the most prominent.
func (p *placed) labelBudget(nodes int) int {
	squareEms := p.area.W * p.area.H / (p.em * p.em)
	if float64(nodes) <= squareEms/40 {
		return nodes
	}
	return min(nodes, max(3, int(math.Sqrt(squareEms)/4)))
}
