package gallery

import (
	"cmp"
	"context"
	"errors"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"edgewise/app/internal/examples"
	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/raster"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/host"
	"edgewise/app/internal/result"
	"edgewise/app/internal/runtest"
	"edgewise/engine"
	"edgewise/sdk"
)

func TestMain(m *testing.M) {
	host.ServeIfPlugin()
	os.Exit(m.Run())
}

func request(run runtest.Run, kind string) Request {
	g := figure.NewGraph(run.Data, run.Result)
	return Request{Kind: kind, Graph: g, Other: g, Name: "First", OtherName: "Second", Style: figure.DefaultStyle(), Width: 519, FontSize: 8}
}

func draw(t *testing.T, r Request) (s *scene.Scene, words []string) {
	t.Helper()
	s, err := Draw(t.Context(), r)
	if err != nil {
		t.Fatalf("%s: %v", r.Kind, err)
	}
	for _, text := range s.Texts() {
		words = append(words, text.Text)
	}
	return s, words
}

func TestEveryKindFitsItsPageAndHasALegend(t *testing.T) {
	drawn := map[string]bool{}
	for _, example := range examples.All() {
		r := request(runtest.Example(t, example.Name), "")
		r.Layout, _ = r.Arrange(t.Context(), "", 1)
		for _, kind := range Kinds {
			for _, size := range [][2]float64{{252, 0}, {519, 0}, {385, 300}} {
				if r.Kind, r.Width, r.Height, r.Style = kind.Name, size[0], size[1], figure.DefaultStyle(); kind.Unavailable(r) != "" {
					continue
				}
				drawn[kind.Name] = true
				s, words := draw(t, r)
				if out := s.Overflowing(); len(out) > 0 || s.Caption == "" || size[1] > 0 && s.Height != size[1] {
					t.Errorf("%s of %s at %v: height %v, caption %q, cut off %v", kind.Name, example.Name, size, s.Height, s.Caption, out)
				}
				if size[0] != 519 {
					continue
				}
				r.Style.HideLegend, r.Style.Theme = true, figure.Greyscale
				bare, fewer := draw(t, r)
				if !slices.ContainsFunc(words, func(w string) bool { return !slices.Contains(fewer, w) }) {
					t.Errorf("%s of %s has no legend", kind.Name, example.Name)
				}
				for pixel := range slices.Chunk(raster.Image(bare, 1).Pix, 4) {
					if pixel[0] != pixel[1] || pixel[1] != pixel[2] {
						t.Fatalf("%s of %s has the colour %v in greyscale", kind.Name, example.Name, pixel)
					}
				}
			}
		}
	}
	for _, name := range []string{"network", "matrix", "rates", "spread", "ranked", "evidence", "degrees", "traces", "compare"} {
		if !drawn[name] {
			t.Errorf("no example has the figure %s", name)
		}
	}
}

func TestBarsAreInProportionToAnyPerModeParameter(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 5}, 4, 1)
	values := []float64{12, 3, 7.5}
	run.Result.Estimates = []engine.Estimate{{Estimate: sdk.Estimate{Parameter: sdk.Parameter{Name: "z", Title: "Zeal", Symbol: "ζ"}.Over("mode", []string{"a", "b", "c"}), Values: values}}}
	s, words := draw(t, request(run, "rates"))
	var perUnit []float64
	for _, mark := range s.Marks {
		if p, ok := mark.(scene.Path); ok && p.Fill.A > 0 {
			xs := make([]float64, len(p.Points))
			for i, point := range p.Points {
				xs[i] = point.X
			}
			perUnit = append(perUnit, (slices.Max(xs)-slices.Min(xs))/values[len(perUnit)])
		}
	}
	if len(perUnit) != 3 || slices.Max(perUnit)-slices.Min(perUnit) > 1e-9 || !slices.Contains(words, "Zeal, ζ") || !slices.Contains(words, "7.5") {
		t.Errorf("the bars have %v points to the unit, and it says %q", perUnit, words)
	}
}

func TestTheDegreesSayWhetherTheParametersWereHeld(t *testing.T) {
	run := runtest.Example(t, "sightings")
	held := *run.Result
	held.Mixed = nil
	for says, res := range map[string]*result.Result{"a draw of the parameters": run.Result, "held at their estimates": &held} {
		run.Result = res
		if s, _ := draw(t, request(run, "degrees")); !strings.Contains(s.Caption, says) {
			t.Errorf("%q lacks %q", s.Caption, says)
		}
	}
}

func TestEachSideIsRankedFromTheTop(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 40, FirstSide: 3}, 100, 1)
	q := &run.Result.NodeStatistics[0]
	for node := range q.Values {
		q.Values[node] = float64(node)
	}
	q.SetEnds(q.Values, q.Values)
	_, words := draw(t, request(run, "ranked"))
	names := strings.Join(slices.DeleteFunc(slices.Clone(words), func(w string) bool { return !strings.HasPrefix(w, "Node ") }), "")
	if !strings.HasPrefix(names, "Node 2Node 1Node 0Node 39Node 38") || !strings.HasSuffix(names, "Node 18") || !strings.Contains(strings.Join(words, " "), "the highest 22 of 37 nodes") {
		t.Errorf("it says %q", words)
	}
}

func TestOddValuesStillDraw(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 3}, 2, 1)
	for _, values := range [][]float64{
		{0, 0, 0}, {1, 1, 1}, {-5, -5, -5}, {-2, 0, 3}, {1e-300, 2e-300, 0}, {1e15, 1, 1e-3}, {math.NaN(), math.Inf(1), 2}, {1, 1 + 1e-15, 1}, {1e9, 1e9 + 1, 1e9 + 2},
	} {
		run.Result.Estimates = []engine.Estimate{{Estimate: sdk.Estimate{Parameter: sdk.Parameter{Name: "p"}.Over("mode", []string{"a", "b", "c"}), Values: values}}}
		run.Result.NodeStatistics = []result.Quantity{result.PerNode(sdk.Parameter{Name: "expected_degree"}, values, nil)}
		run.Result.NodeStatistics[0].Model = sdk.DataModel
		run.Result.NodeStatistics[0].SetEnds(values, values)
		run.Result.Traces = [][]float64{values, nil}
		for _, kind := range []string{"rates", "spread", "ranked", "traces", "evidence", "network"} {
			r := request(run, kind)
			r.Style.ColourBy = "expected_degree"
			s, words := draw(t, r)
			if raster.Image(s, 1); len(s.Overflowing()) > 0 || strings.Contains(strings.Join(words, " "), "NaN") || !(s.Height > 20) {
				t.Errorf("%s of %v is %v tall, says %q and warns %q", kind, values, s.Height, words, s.Warnings)
			}
		}
	}
}

func TestHistogramsCountEveryNodeOnce(t *testing.T) {
	values := []float64{0, 0.1, 0.1, 0.3, 0.55, 0.6, 1, 1, 1}
	edges, _ := binEdges(values, sdk.Probability)
	if got, want := binCounts(values, edges), []float64{1, 2, 0, 1, 0, 1, 1, 0, 0, 3}; !slices.Equal(got, want) {
		t.Errorf("between %v got %v, want %v", edges, got, want)
	}
}

func TestEvidenceAccountsForEveryPairAndTie(t *testing.T) {
	for _, example := range examples.All() {
		run := runtest.Example(t, example.Name)
		var all tally
		seen := 0.0
		for _, c := range columnsOf(figure.NewGraph(run.Data, run.Result)) {
			if all.add(c.total()); c.seen > 0 {
				seen += c.total().pairs
			}
		}
		edges := run.Result.Metrics[slices.IndexFunc(run.Result.Metrics, func(m result.Metric) bool { return m.Name == "edges" })].Mean
		if all.pairs != run.Data.Data.PairCount() || int(seen) != run.Data.PairsSeen() || math.Abs(all.sum-edges) > 1e-6*edges {
			t.Errorf("%s: %+v, %v seen; want %v pairs, %v ties, %d seen", example.Name, all, seen, run.Data.Data.PairCount(), edges, run.Data.PairsSeen())
		}
	}
}

// The sampled distribution must have the mean that the engine found in closed form.
func TestDegreeDistributionHasTheExpectedMean(t *testing.T) {
	for _, name := range []string{"sightings", "foodweb"} {
		run := runtest.Example(t, name)
		sorts, err := sampleDegrees(t.Context(), figure.NewGraph(run.Data, run.Result))
		if err != nil {
			t.Fatal(err)
		}
		want := run.Result.Metrics[slices.IndexFunc(run.Result.Metrics, func(m result.Metric) bool { return m.Name == "mean_degree" })]
		for _, s := range sorts {
			mean, _, _ := band(s.sampled, s.limit())
			got := floats.Sum(atLeast(mean)[1:]) / float64(len(run.Data.Nodes))
			if math.Abs(got-want.Mean) > 4*want.SD/math.Sqrt(float64(len(s.sampled))) {
				t.Errorf("%s, %s: mean %v, want %v ± %v", name, s.axis, got, want.Mean, want.SD)
			}
		}
	}
}

func TestTwoRunsShareTheirPlaces(t *testing.T) {
	r := request(runtest.Random(sdk.Shape{Nodes: 30}, 40, 1), "compare")
	other := runtest.Random(sdk.Shape{Nodes: 30}, 90, 2)
	r.Other, r.Style.HideLegend = figure.NewGraph(other.Data, other.Result), true
	s, words := draw(t, r)
	var panels []scene.Dots
	for _, mark := range s.Marks {
		if dots, ok := mark.(scene.Dots); ok && len(dots) == 30 {
			slices.SortFunc(dots, func(a, b scene.Dot) int { return cmp.Or(cmp.Compare(a.At.Y, b.At.Y), cmp.Compare(a.At.X, b.At.X)) })
			panels = append(panels, dots)
		}
	}
	if len(panels) != 2 || !slices.Contains(words, "(b) Second") {
		t.Fatalf("it has %d panels, and says %q", len(panels), words)
	}
	apart := panels[1][0].At.X - panels[0][0].At.X
	for i, left := range panels[0] {
		if right := panels[1][i].At; math.Abs(right.X-apart-left.At.X)+math.Abs(right.Y-left.At.Y) > 1e-6 || apart < r.Width/3 {
			t.Errorf("a node lies at %v and at %v", left.At, right)
		}
	}
}

func TestRefusalsSayWhatIsWrong(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 9}, 9, 1)
	for want, change := range map[string]func(*Request){
		"there are network, matrix":   func(r *Request) { r.Kind = "pie" },
		"no rates per mode":           func(r *Request) { r.Kind = "rates" },
		"it can show expected_degree": func(r *Request) { r.Kind, r.Parameter = "spread", "phi" },
		"needs a second run":          func(r *Request) { r.Kind, r.Other = "compare", nil },
		"the same nodes":              func(r *Request) { r.Kind, r.Other = "compare", request(run.Renamed("x"), "").Graph },
		"needs a run":                 func(r *Request) { r.Kind, r.Graph = "degrees", figure.NewGraph(run.Data, nil) },
	} {
		r := request(run, "")
		change(&r)
		if _, err := Draw(t.Context(), r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Draw(ctx, request(run, "network")); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled drawing gave %v", err)
	}
}

func TestALabelThatNoFontHasIsNamed(t *testing.T) {
	s, _ := draw(t, request(runtest.Random(sdk.Shape{Nodes: 5}, 5, 1).Renamed("rune \U000F1234", "Łódź"), "network"))
	if len(s.Warnings) != 1 || !strings.Contains(s.Warnings[0], "rune \U000F1234") || strings.Contains(s.Warnings[0], "Łódź") {
		t.Errorf("it warns %q", s.Warnings)
	}
}
