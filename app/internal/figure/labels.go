package figure

import (
	"fmt"
	"slices"

	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/prose"
)

const (
	// smallestType is the least size of a label, as a share of the font size: 6 points of the usual 8.
	smallestType = 0.75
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

// placedLabels is the outcome of one try at placing labels.
type placedLabels struct {
	texts   []scene.Text
	leaders []scene.Line
	// led holds the nodes that leaders point at.
	led       []int
	missed    int
	shortened []string
}

func (p *placed) label(s *scene.Scene, job labelling) {
	all := p.look.style.Labels == LabelsAll
	inView := func(nodes []int) []int {
		return slices.DeleteFunc(slices.Clone(nodes), func(i int) bool { return !p.area.Has(moved(p.dots[i].At, job.offset)) })
	}
	outside, labels := p.layout.Kind == layout.TwoMode || p.layout.Kind == layout.Circle, p.look.style.Labels
	if job.wanted = inView(job.wanted); !job.generous {
		most := labels.most(len(job.wanted))
		if labels == LabelsAuto && !outside {
			most = p.labelBudget(most)
		}
		if job.wanted = union(inView(p.look.chosen), job.wanted[:most], len(p.dots)); labels == LabelsNone {
			job.wanted = nil
		}
	}
	var out placedLabels
	switch {
	case outside:
		out = p.labelOutside(job)
	default:
		sizes := []float64{0.92}
		if all && len(job.wanted) > 400 {
			sizes = []float64{smallestType}
		} else if all {
			sizes = []float64{0.92, 0.83, smallestType}
		}
		for _, size := range sizes {
			if out = p.labelAmong(job, size*p.em); out.missed == 0 && len(out.leaders) <= len(job.wanted)/4 {
				break
			}
		}
		halos := make(scene.Boxes, len(out.texts))
		for i, t := range out.texts {
			halos[i] = scene.Box{Rect: inkBounds(t), Fill: scene.Faded(p.look.pal.Paper, 0.72)}
		}
		// A casing sets the leaders apart from the ties, and a ring marks the node that each one means.
		casings, ends := slices.Clone(out.leaders), p.nodes(out.led, job.offset)
		for i := range casings {
			casings[i].Width, casings[i].Colour = 3*casings[i].Width, scene.Faded(p.look.pal.Paper, 0.85)
			ends[i].Rim, ends[i].Edge = 0.08*p.em, p.look.pal.Ink
		}
		s.Add(scene.NewLines(casings...), halos, scene.NewLines(out.leaders...), ends)
	}
	for _, t := range out.texts {
		s.Add(t)
	}
	if labels != LabelsAuto || p.layout.Kind == layout.TwoMode {
		warnUnnamed(s, out.missed, len(job.wanted))
	}
	s.WarnShortened(out.shortened)
}

func warnUnnamed(s *scene.Scene, missed, wanted int) {
	if missed > 0 {
		s.Warn(fmt.Sprintf("There is no room for %s of the %s; make the figure larger or the type smaller.", prose.Count(missed), prose.Of(wanted, "label")))
	}
}

// inkBounds returns the part of a text's box that its letters mostly fill.
func inkBounds(t scene.Text) scene.Rect {
	r := t.Bounds()
	return scene.Rect{X: r.X - 0.08*t.Size, Y: r.Y + 0.1*t.Size, W: r.W + 0.16*t.Size, H: r.H - 0.14*t.Size}
}

// each calls try for the urgent nodes and then the wanted, once each, with the
// node's text cut to a width.
func (p *placed) each(job labelling, out *placedLabels, size float64, width func(node int) float64, try func(node int, t scene.Text) bool) {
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
		t := scene.Text{Text: p.look.style.nameType().Shorten(name, width(node)/size), Size: size, Colour: p.look.pal.Ink, Bold: at < len(job.urgent), Italic: p.look.style.Italic}
		if !try(node, t) {
			out.missed++
		} else if t.Text != name {
			out.shortened = append(out.shortened, name)
		}
	}
}
