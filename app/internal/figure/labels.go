package figure

import (
	"fmt"
	"slices"

	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/prose"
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

// placedLabels is the outcome of one try at placing labels.
type placedLabels struct {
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
	var out placedLabels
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
			halos[i] = scene.Box{Rect: inkBounds(t), Fill: scene.Faded(p.look.pal.Paper, 0.72)}
		}
		s.Add(scene.NewLines(out.leaders...), halos)
	}
	for _, t := range out.texts {
		s.Add(t)
	}
	if out.missed > 0 && (all || p.layout.Kind == layout.TwoMode) {
		s.Warn(fmt.Sprintf("There is no room for %s of the %s; make the figure larger or the type smaller.",
			prose.Count(out.missed), prose.Of(len(job.wanted), "label")))
	}
	s.WarnShortened(out.shortened)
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
