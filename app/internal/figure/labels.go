package figure

import (
	"fmt"
	"math"
	"slices"

	"edgewise/app/internal/figure/numtext"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/figure/typeset"
	"edgewise/app/internal/layout"
)

const (
	// smallestType is the least size of a label, as a share of the font size.
	smallestType = 0.65
	// mostLabels bounds how many labels are tried in one picture.
	mostLabels = 3000
)

// labelling says which nodes to name, each list in order of precedence.
type labelling struct {
	offset scene.Point
	// urgent nodes are named in bold, whatever the style.
	urgent, wanted []int
	// obstacles are the nodes that labels keep off.
	obstacles []int
	// generous lifts the limit on the number of automatic labels.
	generous bool
}

// lettered is the outcome of one try at placing labels.
type lettered struct {
	texts     []scene.Text
	leaders   []scene.Line
	missed    int
	shortened []string
}

func (p *placed) label(s *scene.Scene, job labelling) {
	all := p.look.style.Labels == LabelsAll
	if p.look.style.Labels == LabelsNone && !job.generous {
		job.wanted = nil
	}
	job.wanted = slices.DeleteFunc(slices.Clone(job.wanted), func(i int) bool { return !p.area.Has(moved(p.dots[i].At, job.offset)) })
	var out lettered
	switch p.layout.Kind {
	case layout.TwoMode, layout.Circle:
		out = p.labelOutside(job)
	default:
		sizes := []float64{0.92}
		if all && len(job.wanted) > 400 {
			sizes = []float64{smallestType}
		} else if all {
			sizes = []float64{0.92, 0.78, smallestType}
		}
		for _, size := range sizes {
			if out = p.labelAmong(job, size*p.em); out.missed == 0 && len(out.leaders) <= len(job.wanted)/4 {
				break
			}
		}
		halos := make(scene.Boxes, len(out.texts))
		for i, t := range out.texts {
			halos[i] = scene.Box{Rect: inked(t), Fill: scene.Faded(p.look.pal.Paper, 0.72)}
		}
		s.Add(scene.NewLines(out.leaders...), halos)
	}
	for _, t := range out.texts {
		s.Add(t)
	}
	if out.missed > 0 && (all || p.layout.Kind == layout.TwoMode) {
		s.Warn(fmt.Sprintf("There is no room for %s of the %s; make the figure larger or the type smaller.",
			numtext.Count(out.missed), numtext.Of(len(job.wanted), "label")))
	}
	s.WarnShortened(out.shortened)
}

// inked returns the part of a text's box that its letters mostly fill.
func inked(t scene.Text) scene.Rect {
	r := t.Bounds()
	return scene.Rect{X: r.X - 0.08*t.Size, Y: r.Y + 0.1*t.Size, W: r.W + 0.16*t.Size, H: r.H - 0.14*t.Size}
}

// each calls try for the urgent nodes and then the wanted, once each, with the
// node's text cut to a width.
func (p *placed) each(job labelling, out *lettered, size float64, width func(node int) float64, try func(node int, t scene.Text) bool) {
	done := map[int]bool{}
	for at, node := range slices.Concat(job.urgent, job.wanted) {
		if done[node] {
			continue
		}
		if len(done) == mostLabels {
			out.missed++
			continue
		}
		done[node] = true
		name := p.look.name(node)
		t := scene.Text{Text: typeset.Shorten(name, width(node)/size), Size: size, Colour: p.look.pal.Ink, Bold: at < len(job.urgent)}
		if !try(node, t) {
			out.missed++
		} else if t.Text != name {
			out.shortened = append(out.shortened, name)
		}
	}
}

// labelAmong puts each label in the first free place around its node. When all
// are asked for it looks further out too, and joins the two with a thin line.
func (p *placed) labelAmong(job labelling, size float64) (out lettered) {
	labels, nodes := newRoom(p.area, 2*size), newRoom(p.area, 2*size)
	for _, c := range p.layout.Captions {
		at := moved(p.camera.zoomed(p.fitted(c.At)), job.offset)
		t := scene.Text{Text: typeset.Shorten(c.Text, 0.4*p.area.W/p.em), Size: p.em, Bold: true, Anchor: scene.Centre, Colour: p.look.pal.Ink}
		t.At = scene.Point{X: at.X, Y: at.Y - p.pen.radius - 0.45*p.em}
		if c.Below {
			t.At.Y = at.Y + p.pen.radius + 1.1*p.em
		}
		if p.area.Has(at) {
			t.At.X = clamp(t.At.X, p.area.X+t.Width()/2+1, p.area.Right()-t.Width()/2-1)
		}
		if labels.free(t.Bounds()) {
			labels.take(t.Bounds())
			out.texts = append(out.texts, t)
		}
	}
	if len(job.urgent)+len(job.wanted) == 0 {
		return out
	}
	for _, i := range job.obstacles[:min(len(job.obstacles), 20_000)] {
		at, r := moved(p.dots[i].At, job.offset), 0.85*p.dots[i].Radius
		nodes.take(scene.Rect{X: at.X - r, Y: at.Y - r, W: 2 * r, H: 2 * r})
	}
	reaches, widest := []float64{0}, 14*size
	if p.look.style.Labels == LabelsAll {
		reaches, widest = []float64{0, 0.8, 1.6, 2.6, 4, 6, 9, 13}, 0.6*p.area.W
	} else if !job.generous {
		job.wanted = job.wanted[:min(len(job.wanted), p.labelBudget(len(job.wanted)))]
	}
	p.each(job, &out, size, func(int) float64 { return widest }, func(node int, t scene.Text) bool {
		at, radius := moved(p.dots[node].At, job.offset), p.dots[node].Radius+0.2*size
		if t.Bold {
			radius += 0.3 * p.em
		}
		t.Anchor = scene.Centre
		box := inked(t)
		for _, overNodes := range []bool{false, true} {
			if overNodes && !t.Bold && len(reaches) == 1 {
				break
			}
			for _, reach := range reaches {
				for _, way := range ways {
					tip := scene.Point{X: at.X + way.X*(radius+reach*size), Y: at.Y + way.Y*(radius+reach*size)}
					corner := scene.Point{X: tip.X + (sign(way.X)-1)*box.W/2, Y: tip.Y + (sign(way.Y)-1)*box.H/2}
					if way.X == 0 { // slides along rather than leave the picture
						corner.X = clamp(corner.X, p.area.X+0.1, p.area.Right()-box.W-0.1)
					}
					t.At = scene.Point{X: corner.X - box.X, Y: corner.Y - box.Y}
					here := scene.Rect{X: corner.X, Y: corner.Y, W: box.W, H: box.H}
					if !labels.free(here) || !overNodes && !nodes.free(here) || !p.area.Holds(t.Bounds()) {
						continue
					}
					labels.take(here.Inset(-0.1 * size))
					out.texts = append(out.texts, t)
					if reach > 0 {
						rim := scene.Point{X: at.X + way.X*p.dots[node].Radius, Y: at.Y + way.Y*p.dots[node].Radius}
						out.leaders = append(out.leaders, scene.Line{From: rim, To: tip, Width: float32(0.05 * p.em), Colour: p.look.pal.Accent})
					}
					return true
				}
			}
		}
		return false
	})
	return out
}

// ways are the directions in which a label may lie from its node, best first.
var ways = [...]scene.Point{{X: 1}, {X: -1}, {Y: -1}, {Y: 1}, {X: 0.71, Y: -0.71}, {X: 0.71, Y: 0.71}, {X: -0.71, Y: -0.71}, {X: -0.71, Y: 0.71}}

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
	return int(squareEms / 110)
}
