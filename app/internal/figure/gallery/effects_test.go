package gallery

import (
	"math"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/figure/chart"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/runtest"
	"edgewise/app/internal/wording"
	"edgewise/engine"
	"edgewise/sdk"
)

func TestFiguresOfEffectsFitTheirPages(t *testing.T) {
	run := runtest.WithEffects(t)
	for kind, wanted := range map[string][]string{
		"effects":   {"Same roost", "Difference in =age, per 5", "no effect", wording.Effects(run.Data, run.Result)[0].FactorWithin()},
		"predicted": {"different", "same", "Difference in =age", "raw data, not adjusted"},
	} {
		for _, size := range [][2]float64{{252, 0}, {519, 0}, {385, 300}} {
			r := request(run, kind)
			r.Width, r.Height = size[0], size[1]
			s, words := draw(t, r)
			if len(s.Warnings) > 0 || s.Caption == "" {
				t.Errorf("%s at %v has the warnings %q and the caption %q", kind, size, s.Warnings, s.Caption)
			}
			for _, want := range wanted {
				if !strings.Contains(strings.Join(words, " "), want) {
					t.Errorf("%s at %v lacks %q in %q", kind, size, want, words)
				}
			}
		}
		if k, _ := Find(kind); k.Applies(runtest.Example(t, "sightings").Result) || !k.Applies(run.Result) {
			t.Errorf("%s is not offered for just the runs with effects", kind)
		}
		own := *run.Result
		own.Data.Tie = sdk.TieWords{Name: "alliance", Plural: "alliances", Meaning: "It is for life."}
		if s, _ := draw(t, request(runtest.Run{Data: run.Data, Result: &own}, kind)); !strings.Contains(s.Title, "alliances") {
			t.Errorf("a figure of alliances is called %q", s.Title)
		}
	}
	r := request(run, "predicted")
	r.Parameter = "same(roost)"
	if _, words := draw(t, r); !slices.Contains(words, "Roost") || slices.Contains(words, "Difference in =age") {
		t.Errorf("the figure of one covariate says %q", words)
	}
}

func TestTheForestPlotsEachFactorWhereItsAxisSays(t *testing.T) {
	run := runtest.WithEffects(t)
	s, _ := draw(t, request(run, "effects"))
	ticks := map[string]float64{}
	for _, text := range s.Texts() {
		ticks[text.Text] = text.At.X
	}
	var dots scene.Dots
	for _, mark := range s.Marks {
		if more, ok := mark.(scene.Dots); ok {
			dots = append(dots, more...)
		}
	}
	for i, e := range wording.Effects(run.Data, run.Result) {
		factor, _, _ := e.Factor()
		if read := math.Pow(10, (dots[i].At.X-ticks["1"])/(ticks["10"]-ticks["1"])); !(math.Abs(read/factor-1) < 0.03) {
			t.Errorf("%s is drawn at %g, and is %g", e.Name, read, factor)
		}
	}
}

// Of six nodes, the first three are alike and so are the next two; the last is not known.
// That gives 4 pairs that are alike and 6 that are not, of which two were seen.
func TestRawMeansPoolThePairsWithAKnownValue(t *testing.T) {
	d := &sdk.Data{
		Shape: sdk.Shape{Nodes: 6}, Modes: []string{""}, Unlisted: [][]int32{{0}},
		Records: []sdk.Record{{{Trials: 4}}, {{Trials: 8, Seen: 3}}},
		Pairs:   []sdk.Pair{{Source: 0, Target: 1, Record: 1}, {Source: 0, Target: 3, Record: 1}, {Source: 1, Target: 4, Record: 1}, {Source: 2, Target: 5, Record: 1}},
	}
	c := sdk.Covariate{Form: sdk.Same, Nodes: []float64{0, 0, 0, 1, 1, math.NaN()}, Unknown: 0.4}
	e := wording.Effect{Effect: engine.Effect{Curve: []engine.Prediction{{At: 0}, {At: 1}}}}
	for graded, want := range map[bool]float64{true: 6.0 / (16 + 16), false: 2.0 / 6} {
		if got := rawMeans(d, graded, c, e, 2); !slices.Equal(got, []chart.XY{{Y: want}}) { // the alike are too few for a dot
			t.Errorf("graded %v: got %v, want %v at 0", graded, got, want)
		}
	}
}
