package figure

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/figure/palette"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/runtest"
	"edgewise/sdk"
)

// dense has 1,800 ties among 90 nodes, all seen, with the probabilities 0.5, 0.75 and 1 in turn.
func dense(t *testing.T) View {
	run := runtest.Random(sdk.Shape{Nodes: 90}, 1800, 1)
	for row := range run.Result.Ties.Probability {
		run.Result.Ties.Probability[row], run.Result.Ties.Record[row] = 0.5+0.25*float64(row%3), max(1, run.Result.Ties.Record[row])
	}
	v := viewOf(t, run, layout.Force)
	v.Width, v.Height, v.FontSize, v.PixelScale = 252, 0, 8, 0
	return v
}

// keyLines returns the legend's sample lines, by the words that follow them. Of equal words the last counts.
func keyLines(s *scene.Scene) map[string]scene.Line {
	lines := map[string]scene.Line{}
	for i, mark := range s.Marks[:len(s.Marks)-1] {
		l, _ := mark.(scene.Lines)
		if text, ok := s.Marks[i+1].(scene.Text); ok && l.Set != nil && len(l.Set.Lines) == 1 {
			lines[text.Text] = l.Set.Lines[0]
		}
	}
	return lines
}

// drawn returns the line of each tie in the picture, by its row.
func drawn(v View, f *Frame) map[int]scene.Line {
	nodes, lines := map[scene.Point]int{}, map[int]scene.Line{}
	for node := range v.Layout.Points {
		nodes[f.Place(node)] = node
	}
	for _, l := range tieLines(f.Scene) {
		row, _ := v.Graph.find(nodes[l.From], nodes[l.To])
		lines[row] = l
	}
	return lines
}

func prosed(s *scene.Scene) string { return strings.Join(words(s), " ") }

func TestTheLegendsLinesAreThoseDrawnAndNeverFog(t *testing.T) {
	v := dense(t)
	for _, v.Style.Ties = range []Ties{TiesAll, TiesAuto} {
		for _, v.Width = range []float64{252, 519} {
			f := new(Drawer).Network(v)
			key := keyLines(f.Scene)
			for row, l := range drawn(v, f) {
				p := v.Graph.values[row]
				if sample := key[fmt.Sprint(p)]; l.Width != sample.Width || l.Colour != sample.Colour || float64(l.Colour.A)/255 < 0.45*p {
					t.Fatalf("%q at %v: a tie of probability %v is %+v, and its key %+v", v.Style.Ties, v.Width, p, l, sample)
				}
			}
			covered := 0.0
			for _, d := range f.Scene.Marks[2].(scene.Dots) {
				covered += math.Pi * d.Radius * d.Radius / (f.Area.W * f.Area.H)
			}
			if covered > 0.07 {
				t.Errorf("nodes cover %.2f of the picture", covered)
			}
		}
	}
}

func TestPanelsAreDrawnWithThePenOfTheirLegend(t *testing.T) {
	v, sparse := dense(t), runtest.Random(sdk.Shape{Nodes: 90}, 60, 2)
	v.Style.Ties, v.Style.Labels, v.Width, sparse.Result.Ties.Probability[0], sparse.Result.Ties.Record[0] = TiesAll, LabelsNone, 519, 1, 1
	s, panels := SideBySide(v, NewGraph(sparse.Data, sparse.Result), [2]string{"Dense", "Sparse"}), 0
	for _, mark := range s.Marks {
		if l, ok := mark.(scene.Lines); ok && len(l.Set.Lines) > 1 {
			panels++
			if top, key := l.Set.Lines[len(l.Set.Lines)-1], keyLines(s)["1"]; top.Width != key.Width || top.Colour != key.Colour {
				t.Errorf("a certain tie is %+v, and its key %+v", top, key)
			}
		}
	}
	if panels != 2 {
		t.Errorf("%d panels were found", panels)
	}
}

func TestABackboneIsEachNodesStrongestTiesAndSaysSo(t *testing.T) {
	run := withStrengths(runtest.Random(sdk.Shape{Nodes: 90}, 1800, 1), func(row int) float64 { return 0.1 + float64(row*977%1800)/2000 })
	v := viewOf(t, run, layout.Force)
	f, ties := new(Drawer).Network(v), run.Result.Ties
	_, note, _ := strings.Cut(prosed(f.Scene), "Backbone only: each node’s ")
	var each, shown int
	if _, err := fmt.Sscanf(note, "%d strongest ties, %d of the", &each, &shown); err != nil || !f.Backbone || !strings.Contains(f.Scene.Caption, "Backbone only") {
		t.Fatalf("%v: %s", err, prosed(f.Scene))
	}
	want := map[int]bool{}
	for node := range int32(90) {
		rows := slices.DeleteFunc(layout.Indices(1800), func(row int) bool { return ties.Source[row] != node && ties.Target[row] != node })
		slices.SortFunc(rows, func(a, b int) int { return cmp.Compare(ties.Strength[b], ties.Strength[a]) })
		for _, row := range rows[:each] {
			want[row] = true
		}
	}
	got := drawn(v, f)
	for row := range got {
		if !want[row] {
			t.Errorf("row %d is among no node's strongest %d", row, each)
		}
	}
	if len(got) != len(want) || shown != len(got) || shown > 3*90 || shown < 2*90 {
		t.Errorf("%d ties are drawn, the legend says %d, and the backbone has %d", len(got), shown, len(want))
	}
}

func TestABackboneKeepsTheWeakTieThatJoinsTwoCliques(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 60}, 1770, 1)
	ties := &run.Result.Ties
	for row := range ties.Probability {
		ties.Probability[row] = map[bool]float64{true: 1}[ties.Source[row]/30 == ties.Target[row]/30]
	}
	bridge := slices.Index(ties.Probability, 0)
	ties.Probability[bridge] = 0.6
	v := viewOf(t, run, layout.Force)
	f := new(Drawer).Network(v)
	if _, kept := drawn(v, f)[bridge]; !kept || !strings.Contains(prosed(f.Scene), "and 1 bridge between parts") {
		t.Errorf("the bridge is drawn: %v; %s", kept, prosed(f.Scene))
	}
}

func TestTheLargestNodesAreNamedAndEachLabelIsPlainlyItsNodes(t *testing.T) {
	v := viewOf(t, runtest.Random(sdk.Shape{Nodes: 400}, 1200, 5), layout.Force)
	v.Width, v.Height, v.FontSize, v.PixelScale, v.Style.HideLegend, v.Style.Labels = 252, 0, 8, 0, true, "8"
	names, least := v.Graph.Data.Nodes, v.Graph.prominent[399]
	v.Style.Customise(func(c *Custom) { c.Labelled = []string{names[least]} })
	f := new(Drawer).Network(v)
	dots, byDegree := f.Scene.Marks[2].(scene.Dots), layout.Indices(400)
	slices.SortFunc(byDegree, func(a, b int) int {
		return cmp.Compare(v.Graph.sizing(v.Style).values[b], v.Graph.sizing(v.Style).values[a])
	})
	var leaders []scene.Line
	for _, mark := range f.Scene.Marks[2:] {
		if l, ok := mark.(scene.Lines); ok {
			leaders = l.Set.Lines
		}
	}
	texts := f.Scene.Texts()
	for _, node := range append(byDegree[:8:8], least) {
		at := slices.IndexFunc(texts, func(t scene.Text) bool { return t.Text == names[node] })
		if at < 0 {
			t.Fatalf("%s is not among %q", names[node], words(f.Scene))
		}
		box := texts[at].Bounds()
		gap := func(p scene.Point) float64 {
			return math.Hypot(max(0, box.X-p.X, p.X-box.Right()), max(0, box.Y-p.Y, p.Y-box.Bottom()))
		}
		nearest := slices.MinFunc(dots, func(a, b scene.Dot) int { return cmp.Compare(gap(a.At)-a.Radius, gap(b.At)-b.Radius) })
		if nearest.At != f.Place(node) && !slices.ContainsFunc(leaders, func(l scene.Line) bool { return gap(l.To) < 1 && distance(l.From, f.Place(node)) < 5 }) {
			t.Errorf("%s lies nearer to another node, and has no leader", names[node])
		}
	}
	if len(texts) != 9 || len(leaders) == 0 {
		t.Errorf("there are %d labels and %d leaders", len(texts), len(leaders))
	}
}

func TestAScopeDrawsOnlyItsNodes(t *testing.T) {
	// A path of five nodes, a pair, and a node alone.
	run := runtest.Random(sdk.Shape{Nodes: 8}, 5, 1)
	ties := &run.Result.Ties
	run.Data.Attributes[0].Values = strings.Fields("a a a a b b b b")
	ties.Source, ties.Target, ties.Probability = []int32{0, 1, 2, 3, 5}, []int32{1, 2, 3, 4, 6}, []float64{1, 1, 1, 1, 1}
	v := viewOf(t, run, layout.Force)
	v.Style.Labels = LabelsAll
	for _, c := range []struct {
		only         Scope
		around, ties int
		nodes        []int
	}{{Neighbours, 1, 2, []int{0, 1, 2}}, {TwoSteps, 1, 3, []int{0, 1, 2, 3}}, {Component, 6, 1, []int{5, 6}}, {Largest, 6, 4, []int{0, 1, 2, 3, 4}}, {Component, 7, 0, []int{7}}} {
		v.Style.Only, v.Style.Around = c.only, run.Data.Nodes[c.around]
		f := new(Drawer).Network(v)
		got := slices.DeleteFunc(layout.Indices(8), func(i int) bool { return !slices.Contains(words(f.Scene), run.Data.Nodes[i]) })
		if !slices.Equal(got, c.nodes) || f.Ties != c.ties || !strings.Contains(prosed(f.Scene), strconv.Itoa(len(got))+" of the 8 nodes") {
			t.Errorf("%+v: %d ties, and %s", c, f.Ties, prosed(f.Scene))
		}
	}
	v.Style.ColourBy = "attribute:team"
	if k := newLook(v.Graph, v.Style); len(k.colour.categories) < 2 || len(k.colourKey(patch).Entries) != 1 {
		t.Errorf("the key to one node has %d of the groups %q", len(k.colourKey(patch).Entries), k.colour.categories)
	}
}

func TestOwnMarksTitlesAndTieValuesReachThePictureAndItsLegend(t *testing.T) {
	v := dense(t)
	v.Style.Ties, v.Style.ColourBy, v.Style.Palette, v.Style.Title = TiesAll, "attribute:team", "deep", "Our study"
	v.Style.TieWidthBy, v.Style.TieColourBy = "probability", "probability"
	of, groups := v.Graph.Groups(v.Style)
	before := v.Style
	v.Style.SetMark(Mark{of, groups[0], "#123456", "diamond"})
	v.Style.Customise(func(c *Custom) { c.Titles["team"] = "Crew" })
	f, diamonds := new(Drawer).Network(v), 0
	for _, mark := range f.Scene.Marks {
		dots, _ := mark.(scene.Dots)
		for _, d := range dots {
			if own := d.Fill == (color.NRGBA{0x12, 0x34, 0x56, 255}); own != (d.Shape == scene.Diamond) {
				t.Fatalf("a node is %+v", d)
			} else if own && (len(dots) == 90 || !f.Area.Has(d.At)) {
				diamonds++
			}
		}
	}
	members := len(slices.DeleteFunc(slices.Clone(v.Graph.Variable(of).classes), func(class int) bool { return class != 0 }))
	if diamonds != members+1 || before.Custom != nil {
		t.Errorf("there are %d diamonds for %d members and their key; the earlier style has %+v", diamonds, members, before.Custom)
	}
	key, deep := keyLines(f.Scene), palette.Light.With("deep")
	for row, l := range drawn(v, f) {
		p := v.Graph.values[row]
		if sample, ok := key[fmt.Sprint(p)]; ok && l.Width != sample.Width || (p == 1) != (l.Colour == scene.Faded(deep.Scale(1), 0.8)) {
			t.Fatalf("a tie of probability %v is %+v, and its key %+v", p, l, sample)
		}
	}
	if key["1"].Width <= key["0.5"].Width || key["0.5"].Width == 0 {
		t.Errorf("the key of widths is %+v", key)
	}
	for _, s := range []*scene.Scene{f.Scene, new(Drawer).Matrix(v).Scene} {
		if said := words(s); !slices.Contains(said, "Our study") || !slices.Contains(said, "Crew") || slices.Contains(said, "team") {
			t.Errorf("%s says %q", s.Title, said)
		}
	}
}

func TestAWebsBarsAndBandsHaveTheScalesOfItsLegend(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 78, FirstSide: 17}, 150, 1)
	g, totals := NewGraph(run.Data, run.Result), map[string]float64{}
	var counts []float64
	for row, a := range g.ties.Source {
		if seen, _ := run.Data.Data.Records[g.ties.Record[row]].Total(); seen > 0 {
			counts = append(counts, seen)
			totals[run.Data.Nodes[a]] += seen
			totals[run.Data.Nodes[g.ties.Target[row]]] += seen
		}
	}
	slices.Sort(counts)
	for _, width := range []float64{252, 519} {
		s := Web(View{Graph: g, Style: DefaultStyle(), Width: width, FontSize: 8})
		var per float64 // by the widest sample
		for text, l := range keyLines(s) {
			if v, _ := strconv.ParseFloat(text, 64); per == 0 || float64(l.Width)/v < per {
				per = float64(l.Width) / v
			}
		}
		var bands []float64
		named := 0
		for i, mark := range s.Marks {
			path, _ := mark.(scene.Path)
			if n := len(path.Points); n > 5 {
				bands = append(bands, distance(path.Points[n/4], path.Points[n-1-n/4]))
			} else if n == 5 {
				name := s.Marks[i+1].(scene.Text)
				if named++; name.Size < 6 || math.Abs(distance(path.Points[0], path.Points[1])-max(8*leastBar, per*totals[name.Text])) > 1e-3 {
					t.Errorf("at %v, %+v was seen %v times and has the bar %v", width, name, totals[name.Text], path.Points)
				}
			}
		}
		if slices.Sort(bands); len(bands) != len(counts) || named != 78 || s.Height > 230*72/25.4 || s.Warnings != nil || len(s.Overflowing()) > 0 {
			t.Fatalf("at %v: %d of %d bands, %d names, a height of %v, and %q", width, len(bands), len(counts), named, s.Height, s.Warnings)
		}
		for i, band := range bands {
			if band < per*counts[i]-1e-3 || band > max(per*counts[i], 1.5)+1e-3 { // the thinnest are drawn wide enough to print
				t.Fatalf("at %v a band of %v sightings is %v wide, on a scale of %v", width, counts[i], band, per)
			}
		}
	}
}

func TestAWebOfAnyShapeStaysInItsPage(t *testing.T) {
	for _, c := range []struct{ nodes, first, pairs int }{{2, 1, 0}, {2, 1, 1}, {30, 1, 20}, {1200, 200, 2500}, {300, 150, mostBands + 3000}} {
		run := runtest.Random(sdk.Shape{Nodes: c.nodes, FirstSide: c.first}, c.pairs, 1).Renamed(strings.Repeat("long name ", 12))
		for _, height := range []float64{0, 250} {
			s := Web(View{Graph: NewGraph(run.Data, run.Result), Style: Style{Threshold: 0.5, Title: "A web"}, Width: 252, Height: height, FontSize: 8})
			page := scene.Rect{W: s.Width, H: s.Height}
			for _, mark := range s.Marks {
				if path, ok := mark.(scene.Path); ok && slices.ContainsFunc(path.Points, func(p scene.Point) bool { return !page.Has(p) }) {
					t.Fatalf("%+v: %v leaves %v", c, path.Points, page)
				}
			}
			if crowded := strings.Contains(strings.Join(s.Warnings, ""), "no room"); len(s.Overflowing()) > 0 || s.Height > 230*72/25.4 || c.nodes > 100 && !crowded {
				t.Errorf("%+v: the height is %v, %v is cut off, and it warns %q", c, s.Height, s.Overflowing(), s.Warnings)
			}
		}
	}
}
