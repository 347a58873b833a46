package importer

import (
	"slices"

	"edgewise/app/internal/prose"
)

// square completes a matrix that lacks some labels, or its diagonal.
func (p *plan) square(g *grid, triangle, upper bool) error {
	if g.labels[0] != nil && g.labels[1] != nil {
		return nil
	}
	hollow := triangle && g.size[0] != g.size[1] && (g.size[0]-g.size[1] == 1 || g.size[1]-g.size[0] == 1)
	if triangle && g.labels[0] == nil && g.labels[1] == nil && !hollow {
		switch p.o.Diagonal {
		case "":
			if slices.ContainsFunc(g.cells, func(c cell) bool { return c.row == c.column && c.count > 0 }) {
				choose := func(text, choice string) Remedy {
					return Remedy{text, "--diagonal " + choice, func(o *Options) { o.Diagonal = choice }}
				}
				return problemf(g.place, "this triangle has no labels, so it could be of %d nodes or of %d", g.size[0], g.size[0]+1).try(
					choose("Say that it includes the diagonal", "present"), choose("Say that it leaves the diagonal out", "absent"))
			}
			p.o.Diagonal = "present"
			p.report.warn(problemf(g.place, "the zeros along the triangle's edge were taken as its diagonal").try(
				Remedy{"Say that it leaves the diagonal out", "--diagonal absent", func(o *Options) { o.Diagonal = "absent" }}))
		case "absent":
			hollow = true
		}
	}
	n := max(g.size[0], g.size[1])
	if hollow {
		// A lower triangle lacks its first row, and an upper one its first column.
		if g.size[0] == g.size[1] {
			n++
		}
		for i := range g.cells {
			if c := &g.cells[i]; upper {
				c.column += int32(n - g.size[1])
			} else {
				c.row += int32(n - g.size[0])
			}
		}
	} else if g.size[0] != g.size[1] {
		return problemf(g.place, "the table has %s and %s, so it is not a square matrix", prose.Of(g.size[0], "row"), prose.Of(g.size[1], "column")).try(
			asShape(TwoMode), asShape(Sightings), nameHeader)
	}
	labels := g.labels[0]
	if labels == nil {
		labels = g.labels[1]
	}
	if labels != nil && len(labels) != n {
		return problemf(g.place, "the triangle has %d labels for %d nodes", len(labels), n).try(correctIt)
	}
	g.size, g.labels = [2]int{n, n}, [2][]string{labels, labels}
	return nil
}
