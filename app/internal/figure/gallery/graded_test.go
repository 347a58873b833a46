package gallery

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/chart"
	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/runtest"
)

func TestFiguresOfAGradedRunSayWhatTheyShow(t *testing.T) {
	for _, name := range []string{"sightings", "flowers", "foodweb"} {
		run := runtest.Example(t, name).Refitted(t, "graded", "strength")
		for kind, phrase := range map[string]string{
			"network": "Strength (", "matrix": "Strength (", "compare": "Strength (", "association": "Raw index (",
			"evidence": "Chance of being stronger than", "degrees": "a tie is a pair stronger than", "traces": "each draw", "spread": "median",
		} {
			s, words := draw(t, request(run, kind))
			text := strings.Join(words, " ")
			if !strings.Contains(text, phrase) || strings.Contains(text, "Probability of a tie") || strings.Contains(text, "Hidden place") || len(s.Overflowing()) > 0 {
				t.Errorf("%s of %s should say %q, and cuts off %v: %s", kind, name, phrase, s.Overflowing(), text)
			}
		}
	}
}

func TestStrengthIsPlottedAgainstSightingsOverTrials(t *testing.T) {
	plain := runtest.Example(t, "sightings")
	if kind, _ := Find("association"); kind.Applies(plain.Result) || kind.Unavailable(request(plain, "")) == "" {
		t.Error("the figure is offered for a run without strengths")
	}
	run := plain.Refitted(t, "graded", "strength")
	r := request(run, "association")
	r.Graph = &figure.Graph{Data: run.Data, Result: run.Result} // as the window's charts have it
	s, _ := draw(t, r)
	at := slices.IndexFunc(s.Marks, func(m scene.Mark) bool { _, ok := m.(scene.Dots); return ok })
	dots, bars, ties := s.Marks[at].(scene.Dots), s.Marks[at-1].(scene.Lines).Set.Lines, &run.Result.Ties
	if len(dots) != ties.Len() {
		t.Fatalf("%d dots show %d pairs", len(dots), ties.Len())
	}
	// Each coordinate, in order, must lie on a line with the value that it shows.
	var shown, values [4][]float64
	for row, record := range ties.Record {
		for k, pair := range [4][2]float64{
			{dots[row].At.X, run.Data.Data.Records[record][0].Seen / 8}, {-dots[row].At.Y, ties.Strength[row]},
			{-bars[row].From.Y, ties.StrengthLow[row]}, {-bars[row].To.Y, ties.StrengthHigh[row]},
		} {
			shown[k], values[k] = append(shown[k], pair[0]), append(values[k], pair[1])
		}
	}
	for k := range shown {
		slices.Sort(shown[k])
		slices.Sort(values[k])
		if c := stat.Correlation(shown[k], values[k], nil); !(math.Abs(c-1) < 1e-9) {
			t.Errorf("coordinate %d has the correlation %v with its values", k, c)
		}
	}
}

func TestOnlyARunWithPlacesOffersThemAsALayout(t *testing.T) {
	plain := runtest.Example(t, "sightings")
	if slices.Contains(request(plain, "").Graph.Layouts(figure.Style{}), layout.Places) {
		t.Error("places are offered for a run that has none")
	}
	run := plain.Refitted(t, "regression", "independent")
	l, err := request(run, "").Arrange(t.Context(), layout.Places, 1)
	if err != nil || l.Kind != layout.Places {
		t.Fatalf("the layout is %v: %v", l, err)
	}
	across, up := make([]float64, len(l.Points)), make([]float64, len(l.Points))
	for i, p := range l.Points {
		across[i], up[i] = p.X, -p.Y
	}
	checked := 0
	for _, q := range run.Result.NodeValues() {
		if drawn := map[string][]float64{"place_1": across, "place_2": up}[q.Name]; drawn != nil {
			if checked++; !(stat.Correlation(drawn, q.Values, nil) > 0.95) {
				t.Errorf("the layout has the correlation %v with %s", stat.Correlation(drawn, q.Values, nil), q.Name)
			}
		}
	}
	if checked != 2 {
		t.Errorf("the run has %d of the first two dimensions", checked)
	}
}

func TestTheAxisHoldsTheDipsOfATraceThatWanders(t *testing.T) {
	var trace []chart.XY
	for i, y := range []float64{-900, -110, -101, -100, -140, -103, -135, -104, -102} {
		trace = append(trace, chart.XY{X: float64(i + 1), Y: y})
	}
	if low, high := traceRange([][]chart.XY{trace}, true); low > -140 || low < -300 || high != -100 {
		t.Errorf("the axis runs from %v to %v", low, high)
	}
}
