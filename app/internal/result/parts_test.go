package result

import (
	"math"
	"testing"

	"edgewise/app/internal/dataset"
)

func TestADifferenceCombinesTheErrorsAndAllowsForRareNodes(t *testing.T) {
	part := func(mean, reach float64) *Part {
		ends := &Interval{mean - reach, mean + reach}
		return &Part{Data: &dataset.Dataset{Nodes: make([]string, 100)}, Result: &Result{Metrics: []Metric{
			{Name: "edges", Mean: 200}, {Name: "mean_degree", Mean: mean, Interval: ends}, {Name: "clustering", Mean: mean, Interval: ends},
		}}}
	}
	for _, c := range []struct {
		Contrast
		name string
		want Interval
	}{
		{Contrast{}, "mean_degree", Interval{-4, 6}}, // √(3² + 4²) = 5
		{Contrast{Correlation: 1}, "mean_degree", Interval{0, 2}},
		{Contrast{Correlation: 1}, "clustering", Interval{-4, 6}},
		// Without 20 of its nodes and a tenth of its ties, the second part's mean degree is 8 × 0.9 / 0.8 = 9.
		{Contrast{Missed: [2]float64{0, 20}, MissedTies: [2]float64{0, 20}}, "mean_degree", Interval{-4, 7}},
	} {
		c.Second = 1
		p := Parts{All: []*Part{part(7, 3), part(8, 4)}, Contrasts: []*Contrast{&c.Contrast}}
		if d := p.Differences(c.name)[0]; d.Value != 1 || math.Abs(d.Interval[0]-c.want[0])+math.Abs(d.Interval[1]-c.want[1]) > 1e-9 {
			t.Errorf("%+v: %g in %v", c, d.Value, *d.Interval)
		}
	}
}
