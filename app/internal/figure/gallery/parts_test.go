package gallery

import (
	"math"
	"slices"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/result"
	"edgewise/app/internal/runtest"
)

func TestNodesLieInTheSamePlacesInEveryPart(t *testing.T) {
	run := runtest.Example(t, "sightings")
	// In the second part the first node has another name, so that each part has one that the other lacks.
	other := &dataset.Dataset{Nodes: slices.Clone(run.Data.Nodes), Data: run.Data.Data}
	other.Nodes[0] = "a newcomer with a long name"
	r := Request{Kind: "parts", Style: figure.DefaultStyle(), Width: 519, FontSize: 8, Parts: &result.Parts{All: []*result.Part{
		{Name: "wet", Data: run.Data, Result: run.Result}, {Name: "lost", Failure: "no rows"}, {Name: "dry", Data: other, Result: run.Result},
	}}}
	s, _ := draw(t, r)
	var panels [][]scene.Point
	var specks []scene.Point
	for _, mark := range s.Marks {
		if dots, _ := mark.(scene.Dots); len(dots) == len(other.Nodes) {
			panels = append(panels, nil)
			for _, dot := range dots {
				panels[len(panels)-1] = append(panels[len(panels)-1], dot.At)
			}
		} else if len(dots) == 1 && len(specks) < 2 {
			specks = append(specks, dots[0].At)
		}
	}
	if len(panels) != 2 || len(specks) != 2 || len(s.Overflowing()) > 0 {
		t.Fatalf("%d panels and %d specks, with %v cut off", len(panels), len(specks), s.Overflowing())
	}
	order := func(a, b scene.Point) int { return int(math.Copysign(1, a.Y-b.Y+(a.X-b.X)*1e-3)) }
	first, second := slices.SortedFunc(slices.Values(append(panels[0], specks[0])), order), slices.SortedFunc(slices.Values(append(panels[1], specks[1])), order)
	for i, at := range first {
		if shift := second[0].X - first[0].X; math.Abs(second[i].X-at.X-shift)+math.Abs(second[i].Y-at.Y) > 1e-6 {
			t.Fatalf("a node lies at %v in one panel, and at %v in the other", at, second[i])
		}
	}
}
