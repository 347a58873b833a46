package figure

import (
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/figure/palette"
	"edgewise/app/internal/figure/raster"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/runtest"
	"edgewise/sdk"
)

// withStrengths makes a run graded. The strengths have nothing to do with its probabilities.
func withStrengths(run runtest.Run, strength func(row int) float64) runtest.Run {
	res := *run.Result
	res.Network.Graded, res.Grading.TieAbove, res.Grading.Unbounded = true, 0.05, run.Data.Data.Unbounded
	for row := range res.Ties.Len() {
		res.Ties.Strength = append(res.Ties.Strength, strength(row))
	}
	return runtest.Run{Data: run.Data, Result: &res}
}

// shares gives the strengths 1%, 2% and so on to 60%, again and again.
func shares(row int) float64 { return float64(1+row%60) / 100 }

func said(s *scene.Scene) string { return strings.Join(words(s), "\n") }

func TestWidthIsStrengthAndTheLegendShowsTheSameLines(t *testing.T) {
	v := viewOf(t, withStrengths(runtest.Random(sdk.Shape{Nodes: 40}, 120, 1), shares), layout.Force)
	v.Style.LeastStrength = 0.2
	f := new(Drawer).Network(v)
	lines, ties, widths := tieLines(f.Scene), v.Graph.ties, map[float64]float64{}
	for row, strength := range ties.Strength {
		from, to := f.Place(int(ties.Source[row])), f.Place(int(ties.Target[row]))
		at := slices.IndexFunc(lines, func(l scene.Line) bool { return distance(l.From, from)+distance(l.To, to) < 1e-6 })
		if (at >= 0) != (strength >= 0.2) {
			t.Fatalf("a tie of strength %v: drawn is %v", strength, at >= 0)
		} else if at >= 0 {
			widths[strength] = float64(lines[at].Width)
		}
	}
	if low, middle, high := widths[0.2], widths[0.4], widths[0.6]; high < 2*low || math.Abs(low+high-2*middle) > 1e-5 {
		t.Errorf("ties of 20%%, 40%% and 60%% have the widths %v, %v and %v", low, middle, high)
	}
	var samples []float64
	for _, mark := range f.Scene.Marks[2:] {
		if l, ok := mark.(scene.Lines); ok && len(l.Set.Lines) == 1 && l.Set.Lines[0].Dash == 0 {
			samples = append(samples, float64(l.Set.Lines[0].Width))
		}
	}
	if want := []float64{widths[0.2], widths[0.4], widths[0.6]}; !slices.Equal(samples, want) {
		t.Errorf("the legend's lines have the widths %v, and the picture's %v", samples, want)
	}
	for _, phrase := range []string{"Strength (share of trials)\n20%\n40%\n60%\n", "Drawn: 82 ties with a strength of at least 20% of trials."} {
		if !strings.Contains(said(f.Scene), phrase) {
			t.Errorf("the legend lacks %q:\n%s", phrase, said(f.Scene))
		}
	}
}

func TestADenseNetworkIsCutAtARoundStrength(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 60}, 1500, 1)
	run.Data.Data.Unbounded = true
	run = withStrengths(run, func(row int) float64 { return 1e-4 * math.Exp(float64(row)/100) })
	v := viewOf(t, run, layout.Force)
	v.Style.Ties = TiesAll
	f := new(Drawer).Network(v)
	_, rest, _ := strings.Cut(f.Scene.Caption, "at least ")
	cut, err := strconv.ParseFloat(strings.Fields(rest)[0], 64)
	reach := len(slices.DeleteFunc(slices.Clone(run.Result.Ties.Strength), func(s float64) bool { return s < cut }))
	// Rounding down to two digits takes off at most a tenth, which here is ten ties.
	if err != nil || f.Ties != reach || f.Ties < 8*60 || f.Ties > 8*60+10 || !strings.Contains(said(f.Scene), "Strength (count per unit of effort)") {
		t.Errorf("%d ties are drawn, and %d reach the cut of: %s", f.Ties, reach, f.Scene.Caption)
	}
	steps := v.Graph.StrengthSteps()
	all, _ := v.Graph.above(steps[0])
	few, _ := v.Graph.above(steps[len(steps)-1])
	if !slices.Contains(steps, cut) || len(all) != 1500 || len(few) < 1 || len(few) > 11 {
		t.Errorf("the steps keep from %d to %d ties, and should hold %v: %v", len(all), len(few), cut, steps)
	}
}

func TestStrongTiesAreDrawnShort(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 30}, 435, 1)
	ties := &run.Result.Ties
	together := func(row int) bool { return ties.Source[row]%3 == ties.Target[row]%3 }
	l := viewOf(t, withStrengths(run, func(row int) float64 { return map[bool]float64{true: 0.5, false: 0.03}[together(row)] }), layout.Force).Layout
	length, count := map[bool]float64{}, map[bool]float64{}
	for row := range ties.Len() {
		length[together(row)] += distance(scene.Point(l.Points[ties.Source[row]]), scene.Point(l.Points[ties.Target[row]]))
		count[together(row)]++
	}
	if strong, weak := length[true]/count[true], length[false]/count[false]; strong > weak/2 {
		t.Errorf("strong ties are %.2f long, and weak ones %.2f", strong, weak)
	}
}

func TestTheMatrixIsShadedByStrength(t *testing.T) {
	v := viewOf(t, withStrengths(runtest.Random(sdk.Shape{Nodes: 14}, 60, 1), shares), layout.Circle)
	f := new(Drawer).Matrix(v)
	img, cell, met := raster.Image(f.Scene, 1), f.Area.W/14, 0
	for x := f.Area.X + cell/2; x < f.Area.Right(); x += cell {
		for y := f.Area.Y + cell/2; y < f.Area.Bottom(); y += cell {
			if a, b, ok := f.Hit(x, y).Pair(); ok {
				if row, listed := v.Graph.find(a, b); listed {
					if met++; img.At(int(x), int(y)) != color.RGBA(palette.Light.Heat(shares(row)/0.6)) {
						t.Fatalf("a pair of strength %v has the colour %v", shares(row), img.At(int(x), int(y)))
					}
				}
			}
		}
	}
	if text := said(f.Scene); met != 120 || !strings.Contains(text, "Strength (share of trials)\n0\n60%") || !strings.Contains(text, "Shaded as 0") {
		t.Errorf("%d cells have a tie, and the matrix says:\n%s", met, text)
	}
}

func TestRunsSideBySideShareAScaleOnlyIfBothHaveStrengths(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 40}, 120, 1)
	v := viewOf(t, withStrengths(run, shares), layout.Force)
	v.Style.LeastStrength = 0.2
	stronger := withStrengths(run, func(row int) float64 { return shares(row) + 0.2 })
	for other, want := range map[runtest.Run][]string{
		run:      {"(a) Strength (share of trials)\n20%\n40%\n60%", "(b) Probability of a tie\n0.5"},
		stronger: {"\nStrength (share of trials)\n20%\n50%\n80%", "(a) Drawn: 82 ties", "(b) Drawn: 120 ties"},
	} {
		text := said(SideBySide(v, NewGraph(other.Data, other.Result), [2]string{"One", "Two"}))
		if slices.ContainsFunc(want, func(phrase string) bool { return !strings.Contains(text, phrase) }) {
			t.Errorf("the legend should have %q:\n%s", want, text)
		}
	}
}
