package gallery

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/host"
	"edgewise/app/internal/runtest"
)

// withTrait relates the degrees in the example of sightings to a column that is a function of the node's number.
func withTrait(t *testing.T, column string, value func(node int) string) runtest.Run {
	t.Helper()
	run, a := runtest.Example(t, "sightings"), dataset.Attribute{Name: column}
	ds, catalog := *run.Data, host.Discover()
	defer catalog.Close()
	for node := range ds.Nodes {
		a.Values = append(a.Values, value(node))
	}
	ds.Attributes = []dataset.Attribute{a}
	res, err := analysis.AddTrait(t.Context(), catalog, &ds, run.Result, "degree", column, 20, nil)
	if err != nil {
		t.Fatal(err)
	}
	return runtest.Run{Data: &ds, Result: res}
}

func TestEveryLevelOfATraitCanBeTold(t *testing.T) {
	run := withTrait(t, "troop", func(node int) string { return fmt.Sprintf("The troop of ridge %c", 'A'+node%12) })
	for _, size := range [][2]float64{{252, 0}, {519, 0}, {385, 300}} {
		r := request(run, "trait")
		r.Width, r.Height = size[0], size[1]
		s, words := draw(t, r)
		if text := strings.Join(words, " "); !slices.Contains(words, "11") || !strings.Contains(text, "11 = The troop of ridge K;") || len(s.Overflowing()) > 0 {
			t.Errorf("at %v it says %q, and cuts off %v", size, text, s.Overflowing())
		}
	}
}

func TestANarrowAxisHasTwoTicks(t *testing.T) {
	r := request(withTrait(t, "mass", func(node int) string { return fmt.Sprint(22_000 + node%7*11_000) }), "trait")
	r.Width = 150
	if _, words := draw(t, r); len(slices.DeleteFunc(slices.Clone(words), func(word string) bool { return !strings.HasSuffix(word, ",000") })) < 2 {
		t.Errorf("it says %q", words)
	}
}

func TestAnIntervalThatIsCutOffIsNoted(t *testing.T) {
	run := withTrait(t, "sex", func(node int) string { return []string{"F", "M"}[node%2] })
	for _, cut := range []bool{false, true} {
		if cut {
			run.Result.Traits[0].Levels[1].Interval[1] = 1000
		}
		if _, words := draw(t, request(run, "trait")); strings.Contains(strings.Join(words, " "), "goes beyond") != cut || !slices.Contains(words, "M") {
			t.Errorf("cut off: %v, and it says %q", cut, words)
		}
	}
}
