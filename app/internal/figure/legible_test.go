package figure

import (
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/runtest"
	"edgewise/sdk"
)

func TestALabelCoversNoLoopAndNoNodeThatIsNamed(t *testing.T) {
	looped := runtest.Random(sdk.Shape{Nodes: 40}, 120, 1)
	ties := looped.Result.Ties
	for row, source := range ties.Source {
		if row == 0 || source != ties.Source[row-1] {
			ties.Target[row], ties.Probability[row] = source, 1
		}
	}
	for _, run := range []runtest.Run{looped, runtest.Random(sdk.Shape{Nodes: 900}, 2500, 5)} {
		v := viewOf(t, run, layout.Force)
		v.Height, v.FontSize, v.PixelScale, v.Style.HideLegend, v.Style.Labels = 0, 8, 0, true, "40"
		for v.Width = 400; v.Width < 600; v.Width += 25 {
			f := new(Drawer).Network(v)
			var spared []scene.Point
			for _, mark := range f.Scene.Marks {
				if ring, ok := mark.(scene.Path); ok {
					spared = append(spared, ring.Points...)
				} else if text, ok := mark.(scene.Text); ok && slices.Contains(run.Data.Nodes, text.Text) {
					spared = append(spared, f.Place(slices.Index(run.Data.Nodes, text.Text)))
				}
			}
			if len(spared) < 20 {
				t.Fatalf("at %v only %q are named", v.Width, words(f.Scene))
			}
			for _, text := range f.Scene.Texts() {
				if slices.ContainsFunc(spared, inkBounds(text).Has) {
					t.Errorf("at %v the label %s covers one", v.Width, text.Text)
				}
			}
		}
	}
}

func TestTheBackboneOfANeighbourhoodJoinsEachNeighbourToItsCentre(t *testing.T) {
	v := dense(t)
	v.Style.Ties, v.Style.Only, v.Style.Around = TiesBackbone, Neighbours, v.Graph.Data.Nodes[7]
	f, ties := new(Drawer).Network(v), v.Graph.ties
	lines := drawn(v, f)
	for row := range ties.Source {
		if _, ok := lines[row]; !ok && (ties.Source[row] == 7 || ties.Target[row] == 7) {
			t.Fatalf("the tie of %d and %d is not drawn", ties.Source[row], ties.Target[row])
		}
	}
	if !f.Backbone || !strings.Contains(prosed(f.Scene), "with all those of "+v.Style.Around) {
		t.Errorf("the legend says %s", prosed(f.Scene))
	}
}

func TestBandsAreNoWiderInAllThanTheShorterSideOfAWeb(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 78, FirstSide: 17}, 300, 1)
	style := DefaultStyle()
	style.SizeBy, style.Only, style.Around = degreeKey, Neighbours, run.Data.Nodes[0]
	s := Web(View{Graph: NewGraph(run.Data, run.Result), Style: style, Width: 519, FontSize: 8})
	var bands float64
	var bars []float64
	for _, mark := range s.Marks {
		path, _ := mark.(scene.Path)
		if n := len(path.Points); n > 5 {
			bands += distance(path.Points[n/4], path.Points[n-1-n/4])
		} else if n == 5 {
			bars = append(bars, distance(path.Points[0], path.Points[1]))
		}
	}
	if len(bars) < 10 || bands < 0.9*bars[0] || bands > 1.1*bars[0] {
		t.Errorf("bands of %v in all meet the first of the bars %v", bands, bars)
	}
}
