package figure

import (
	"encoding/json"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"edgewise/app/internal/examples"
	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/figure/raster"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/runtest"
	"edgewise/sdk"
)

func viewOf(t testing.TB, run runtest.Run, kind layout.Kind) View {
	t.Helper()
	v := View{Graph: NewGraph(run.Data, run.Result), Style: DefaultStyle(), Width: 900, Height: 640, PixelScale: 1}
	var err error
	if v.Layout, err = v.Graph.Arrange(t.Context(), kind, v.Style, 1); err != nil {
		t.Fatal(err)
	}
	return v
}

func small(t testing.TB) View {
	return viewOf(t, runtest.Random(sdk.Shape{Nodes: 40}, 70, 1), layout.Force)
}

func words(s *scene.Scene) (texts []string) {
	for _, t := range s.Texts() {
		texts = append(texts, t.Text)
	}
	return texts
}

// tieLines returns the lowest lines of a network, which are its ties.
func tieLines(s *scene.Scene) []scene.Line { return s.Marks[1].(scene.Lines).Set.Lines }

func TestTiesShowProbabilityAndWhetherSeen(t *testing.T) {
	v := small(t)
	f := new(Drawer).Network(v)
	lines, ties := tieLines(f.Scene), v.Graph.ties
	type shown struct {
		p    float64
		line scene.Line
	}
	var all []shown
	for row, p := range ties.Probability {
		from, to := f.Place(int(ties.Source[row])), f.Place(int(ties.Target[row]))
		at := slices.IndexFunc(lines, func(l scene.Line) bool { return distance(l.From, from)+distance(l.To, to) < 1e-6 })
		if (at >= 0) != (p >= 0.5) {
			t.Fatalf("a tie of probability %.2f: drawn is %v", p, at >= 0)
		}
		if at >= 0 {
			if all = append(all, shown{p, lines[at]}); (lines[at].Dash > 0) != (ties.Record[row] == 0) {
				t.Errorf("row %d has record %d and dashes of %v", row, ties.Record[row], lines[at].Dash)
			}
		}
	}
	for _, a := range all {
		for _, b := range all {
			if a.p > b.p+0.05 && (a.line.Width <= b.line.Width || a.line.Colour.A <= b.line.Colour.A) {
				t.Fatalf("%+v is no stronger than %+v", a, b)
			}
		}
	}
	if f.Ties != len(all) || !slices.Contains(words(f.Scene), "never seen") {
		t.Errorf("it counts %d of %d ties, and says %q", f.Ties, len(all), words(f.Scene))
	}
}

func TestSignsHaveColoursOrDashesAndDirectionHasArrows(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 30, Directed: true}, 60, 2).Signed(func(row int) float64 { return float64(row % 2) })
	for i := range run.Result.Ties.Record {
		run.Result.Ties.Record[i] = 1
	}
	v := viewOf(t, run, layout.Circle)
	for _, v.Style.Theme = range []Theme{Light, Dark, Greyscale} {
		s := new(Drawer).Network(v).Scene
		looks := map[[2]bool]bool{}
		for _, l := range tieLines(s) {
			if looks[[2]bool{l.Colour.R > l.Colour.B, l.Dash > 0}] = true; l.Arrow <= 0 {
				t.Fatal("a directed tie has no arrow")
			}
		}
		if len(looks) != 2 || !slices.Contains(words(s), "negative") {
			t.Errorf("%q: the ties look like %v, and it says %q", v.Style.Theme, looks, words(s))
		}
	}
}

func TestPointingFindsWhatIsDrawn(t *testing.T) {
	v := small(t)
	var d Drawer
	v.Viewport = d.Network(v).Zoom(v.Viewport, 300, 200, 1.3)
	v.Viewport = d.Network(v).Pan(v.Viewport, -40, 25)
	f, pairs := d.Network(v), 0
	for node, point := range v.Layout.Points {
		at := f.Place(node)
		if got := f.Hit(at.X, at.Y); f.Area.Has(at) && got != NodeTarget(node) {
			t.Errorf("node %d: hit %v", node, got)
		}
		if back := f.LayoutPoint(at.X, at.Y); math.Abs(back.X-point.X)+math.Abs(back.Y-point.Y) > 1e-9 {
			t.Errorf("node %d: %v came back as %v", node, point, back)
		}
	}
	rows, _ := v.Graph.above(0.5)
	for _, row := range rows {
		a, b := int(v.Graph.ties.Source[row]), int(v.Graph.ties.Target[row])
		if f.Hit((f.Place(a).X+f.Place(b).X)/2, (f.Place(a).Y+f.Place(b).Y)/2) == PairTarget(a, b) {
			pairs++
		}
	}
	if pairs < len(rows)*3/4 || f.Hit(5, v.Height-2) != (Target{}) { // the rest are out of view or under a node
		t.Errorf("%d of %d ties were hit at their middles, and the legend gave %v", pairs, len(rows), f.Hit(5, v.Height-2))
	}
}

func TestZoomHoldsThePointerAndRevealFindsANode(t *testing.T) {
	v := small(t)
	for name, draw := range map[string]func(*Drawer, View) *Frame{"network": (*Drawer).Network, "matrix": (*Drawer).Matrix} {
		v.Viewport, v.Style.Labels = Viewport{}, LabelsNone
		f := draw(new(Drawer), v)
		at := f.Place(3)
		v.Viewport = f.Zoom(v.Viewport, at.X, at.Y, 2.5)
		if f = draw(new(Drawer), v); distance(f.Place(3), at) > 1 {
			t.Errorf("%s: zooming moved the node from %v to %v", name, at, f.Place(3))
		}
		for node := range v.Layout.Points {
			v.Viewport = f.Reveal(v.Viewport, NodeTarget(node))
			if f = draw(new(Drawer), v); !f.Area.Inset(-1).Has(f.Place(node)) {
				t.Errorf("%s: node %d is at %v, outside %v", name, node, f.Place(node), f.Area)
			}
		}
	}
}

func TestSelectionNamesANodeAndItsPartners(t *testing.T) {
	v := small(t)
	hub := v.Graph.prominent[0]
	v.Style.Labels, v.Style.HideLegend, v.Selected = LabelsNone, true, NodeTarget(hub)
	want := []string{v.Graph.Data.Nodes[hub]}
	for row, p := range v.Graph.ties.Probability {
		if a, b := int(v.Graph.ties.Source[row]), int(v.Graph.ties.Target[row]); p >= 0.5 && (a == hub || b == hub) {
			want = append(want, v.Graph.Data.Nodes[a+b-hub])
		}
	}
	got := words(new(Drawer).Network(v).Scene)
	if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// A frame that is built on kept parts must be the one that is drawn afresh.
func TestKeptFramesMatchFreshOnes(t *testing.T) {
	v := viewOf(t, runtest.Random(sdk.Shape{Nodes: 300, Directed: true}, 1500, 3), layout.Force)
	v.Width, v.Height, v.PixelScale = 400, 320, 1.25
	var d Drawer
	var p raster.Painter
	var img *image.RGBA
	for step, change := range []func(*Frame){
		func(f *Frame) { v.Viewport = f.Zoom(v.Viewport, 100, 100, 2) },
		func(f *Frame) { v.Viewport = f.Pan(v.Viewport, 13.3, -7.1) },
		func(f *Frame) { v.Viewport = f.Pan(v.Viewport, -60, 31) },
		func(*Frame) { v.Selected = NodeTarget(5) },
		func(*Frame) { v.Style.Threshold, v.Selected = 0.8, Target{} },
		func(*Frame) { v.Layout = v.Layout.Moved(v.Graph.prominent[0], layout.Point{}) },
		func(*Frame) { v.Style.Theme = Dark },
	} {
		change(d.Network(v))
		img = p.Paint(img, d.Network(v).Scene, v.PixelScale)
		fresh, wrong := raster.Image(new(Drawer).Network(v).Scene, v.PixelScale), 0
		for i := range img.Pix {
			if max(img.Pix[i], fresh.Pix[i])-min(img.Pix[i], fresh.Pix[i]) > 8 {
				wrong++
			}
		}
		if wrong > len(img.Pix)/5000 {
			t.Errorf("step %d: %d of %d bytes differ", step, wrong, len(img.Pix))
		}
	}
}

func TestLabelsNeverOverlapOrLeaveThePicture(t *testing.T) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 9))
		shape := sdk.Shape{Nodes: 2 + rng.IntN(130), Directed: seed%3 == 1}
		if seed%3 == 2 {
			shape.FirstSide = 1 + rng.IntN(shape.Nodes-1)
		}
		run := runtest.Random(shape, rng.IntN(3*shape.Nodes), seed).Renamed(strings.Repeat("long name ", rng.IntN(20)), "Łódź")
		kinds := NewGraph(run.Data, run.Result).Layouts(Style{GroupBy: "attribute:team"})
		v := viewOf(t, run, kinds[rng.IntN(len(kinds))])
		v.Width, v.Height, v.FontSize, v.PixelScale = 250+600*rng.Float64(), float64(rng.IntN(2))*(250+400*rng.Float64()), 8, 0
		v.Style.Labels = []Labels{LabelsAuto, LabelsAll}[rng.IntN(2)]
		for _, s := range []*scene.Scene{new(Drawer).Network(v).Scene, new(Drawer).Matrix(v).Scene} {
			if out := s.Overflowing(); len(out) > 0 {
				t.Errorf("seed %d, %s: %q is cut off", seed, s.Title, out[0].Text)
			}
			texts := slices.DeleteFunc(s.Texts(), func(t scene.Text) bool { return math.Abs(math.Sin(2*t.Angle)) > 1e-9 })
			for i, a := range texts {
				for _, b := range texts[:i] {
					if a.Bounds().Inset(0.1 * a.Size).Meets(b.Bounds().Inset(0.1 * b.Size)) {
						t.Fatalf("seed %d, %s, %s: %q overlaps %q", seed, s.Title, v.Layout.Kind, a.Text, b.Text)
					}
				}
			}
			missing := slices.ContainsFunc(run.Data.Nodes, func(name string) bool { return !slices.Contains(words(s), name) })
			if v.Style.Labels == LabelsAll && missing && len(s.Warnings) == 0 {
				t.Errorf("seed %d, %s: a label is missing without a warning", seed, s.Title)
			}
		}
	}
}

func TestALargeResultShowsItsMostProbablePartAndSaysSo(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 6000}, MostTies+5000, 4)
	v := viewOf(t, run, layout.Circle)
	v.Style.Threshold, v.Style.Ties = 0, TiesAll
	f := new(Drawer).Network(v)
	if note := "Showing the 200,000 most probable of 205,000 ties."; f.Ties != MostTies || !slices.Contains(words(f.Scene), note) {
		t.Errorf("it shows %d ties, and does not say %q", f.Ties, note)
	}
	p := run.Result.Ties.Probability
	if got, want := p[v.Graph.ranked[MostTies-1]], slices.Sorted(slices.Values(p))[5000]; got != want {
		t.Errorf("the least probable tie shown has %v, want %v", got, want)
	}
}

func TestOddStylesAndSizesStillDraw(t *testing.T) {
	v := small(t)
	if err := json.Unmarshal([]byte(`{"threshold":7,"size_by":"gone","colour_by":"attribute:gone","group_by":"expected_degree",
		"labels":"?","label_by":"gone","theme":"?","node_scale":-3,"tie_scale":1e300,"hide_lone":true,
		"ties":"?","tie_width_by":"gone","tie_colour_by":"gone","only":"component","around":"gone","palette":"?",
		"custom":{"labelled":["gone"],"marks":[{"of":"attribute:team","group":"gone","colour":"?","shape":"?"}]}}`), &v.Style); err != nil {
		t.Fatal(err)
	}
	if said := words(new(Drawer).Network(v).Scene); !slices.Contains(said, "Expected degree") || !slices.Contains(said, "Not drawn: 40 nodes with no tie shown.") {
		t.Errorf("it says %q", said)
	}
	v.Style.Threshold, v.Selected, v.Hovered, v.Found = 0, NodeTarget(999), PairTarget(1, 999), []int{-1, 2, 999}
	for _, v.Graph = range []*Graph{v.Graph, NewGraph(v.Graph.Data, nil)} {
		for _, v.Viewport = range []Viewport{{}, {Zoom: 1e300, X: -1e300}, {Zoom: math.NaN(), Y: math.NaN()}} {
			for _, size := range [][2]float64{{1, 1}, {30, 900}, {900, 30}, {300, 300}} {
				v.Width, v.Height = size[0], size[1]
				for _, f := range []*Frame{new(Drawer).Network(v), new(Drawer).Matrix(v)} {
					if f.Hit(v.Width/2, v.Height/2); raster.Image(f.Scene, 1).Rect.Dx() != int(v.Width) {
						t.Errorf("at %v the image has another size", size)
					}
				}
			}
		}
	}
}

// Each frame is a scene and its image, at 1280 × 720. The targets for a pan are
// 30 frames a second at 20,000 edges and 10 at 200,000.
func BenchmarkFrames(b *testing.B) {
	for _, edges := range []int{20_000, 200_000} {
		fitted := viewOf(b, runtest.Random(sdk.Shape{Nodes: 5000}, edges, 1), layout.Force)
		fitted.Width, fitted.Height, fitted.Style.Threshold, fitted.Style.Ties = 1280, 720, 0, TiesAll
		for _, c := range []struct {
			name        string
			scale, zoom float64
		}{{"pan", 1, 1}, {"pan-at-200%", 2, 1}, {"zoom", 1, 1.01}} {
			b.Run(c.name+"/edges="+strconv.Itoa(edges), func(b *testing.B) {
				var d Drawer
				var p raster.Painter
				v := fitted
				v.PixelScale, v.Viewport.Zoom = c.scale, 1.5
				f := d.Network(v)
				img, turn := p.Paint(nil, f.Scene, c.scale), 0.0
				for b.Loop() {
					sin, cos := math.Sincos(turn)
					v.Viewport, turn = f.Zoom(f.Pan(v.Viewport, 12*cos, 12*sin), 640, 300, math.Pow(c.zoom, cos)), turn+0.2
					f = d.Network(v)
					img = p.Paint(img, f.Scene, c.scale)
				}
				b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "frames/s")
			})
		}
	}
}

func TestALoopIsDrawnAndCanBePointedAt(t *testing.T) {
	example, _ := examples.Find("cannibals")
	ds, err := example.Load()
	if err != nil {
		t.Fatal(err)
	}
	v := viewOf(t, runtest.Run{Data: ds}, layout.Circle)
	f, loops := new(Drawer).Network(v), 0
	for _, mark := range f.Scene.Marks {
		if ring, ok := mark.(scene.Path); ok && len(ring.Points) > 20 {
			far := ring.Points[len(ring.Points)/2]
			if source, target, ok := f.Hit(far.X, far.Y).Pair(); ok && source == target && f.Area.Has(far) {
				loops++
			}
		}
	}
	rows, _ := v.Graph.above(0.5)
	if want := len(slices.DeleteFunc(slices.Clone(rows), func(row int32) bool { return v.Graph.ties.Source[row] != v.Graph.ties.Target[row] })); loops != want || want == 0 {
		t.Errorf("%d of %d loops were found", loops, want)
	}
}
