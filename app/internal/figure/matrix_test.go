package figure

import (
	"image/color"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/figure/palette"
	"edgewise/app/internal/figure/raster"
	"edgewise/app/internal/runtest"
	"edgewise/sdk"
)

func TestEachCellHasTheColourOfThePairUnderIt(t *testing.T) {
	for _, shape := range []sdk.Shape{{Nodes: 14}, {Nodes: 14, Directed: true}, {Nodes: 14, FirstSide: 5}} {
		v := viewOf(t, runtest.Random(shape, 30, 1), layout.Circle)
		var d Drawer
		f := d.Matrix(v)
		img, met := raster.Image(f.Scene, 1), map[Target]bool{}
		cell := f.Area.W / float64(len(d.grid.nodes[across]))
		for x := f.Area.X + cell/2; x < f.Area.Right(); x += cell {
			for y := f.Area.Y + cell/2; y < f.Area.Bottom(); y += cell {
				a, b, ok := f.Hit(x, y).Pair()
				if !ok {
					continue
				}
				p := 0.0
				if row, listed := v.Graph.find(a, b); listed {
					p = v.Graph.ties.Probability[row]
				}
				if met[PairTarget(a, b)] = shape.Has(a, b); img.At(int(x), int(y)) != color.RGBA(palette.Light.Heat(p)) {
					t.Fatalf("%+v: the pair %d, %d has probability %.2f and colour %v", shape, a, b, p, img.At(int(x), int(y)))
				}
			}
		}
		if len(met) != int(shape.PairCount()) {
			t.Errorf("%+v: %d of %v pairs have a cell", shape, len(met), shape.PairCount())
		}
	}
}

func TestMatrixIsOrderedByGroupAndMergesCellsThatAreTooSmall(t *testing.T) {
	v := viewOf(t, runtest.Random(sdk.Shape{Nodes: 2000}, 6000, 1), layout.Circle)
	var d Drawer
	said := strings.Join(words(d.Matrix(v).Scene), "\n")
	teams := v.Graph.Data.Attributes[0].Values
	if !slices.IsSortedFunc(d.grid.nodes[down], func(a, b int) int { return strings.Compare(teams[a], teams[b]) }) {
		t.Error("the rows are not ordered by team")
	}
	if !strings.Contains(said, "covers several pairs") || !strings.Contains(said, "Team 4") {
		t.Errorf("it says %s", said)
	}
	v.Viewport.Zoom = 60
	if said := strings.Join(words(d.Matrix(v).Scene), "\n"); strings.Contains(said, "covers several pairs") || !strings.Contains(said, "Node ") {
		t.Errorf("close up it says %s", said)
	}
}

func TestAMatrixOnTheScreenHasLegibleNamesOrNone(t *testing.T) {
	v := viewOf(t, runtest.Random(sdk.Shape{Nodes: 78, FirstSide: 17}, 140, 1), layout.Circle)
	counts := map[int]bool{}
	for v.Width = 400; v.Width <= 1000; v.Width += 10 {
		named := 0
		for _, text := range new(Drawer).Matrix(v).Scene.Texts() {
			if slices.Contains(v.Graph.Data.Nodes, text.Text) {
				if named++; text.Size < 9.5 {
					t.Fatalf("at a width of %v, %q is %.1f high", v.Width, text.Text, text.Size)
				}
			}
		}
		counts[named] = true
	}
	if len(counts) != 3 || !counts[0] || !counts[61] || !counts[78] {
		t.Errorf("the numbers of names are %v; want none, the columns' and all", counts)
	}
}

func TestAPrintedWebThatLosesItsNamesSaysSo(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 78, FirstSide: 17}, 150, 1)
	for width, warnings := range map[float64]int{252: 1, 900: 0} {
		if s := new(Drawer).Matrix(View{Graph: NewGraph(run.Data, run.Result), Style: DefaultStyle(), Width: width, FontSize: 8}).Scene; len(s.Warnings) != warnings {
			t.Errorf("at %v it warns %q", width, s.Warnings)
		}
	}
}
