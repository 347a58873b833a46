package recall

import (
	"math"
	"math/rand/v2"
	"testing"

	"edgewise/sdk"
)

// Those who are named are named for the first two questions or for the last two. Ruling a question out of role 1 says which role is which.
func TestARateFixedAtZeroNumbersTheRoles(t *testing.T) {
	d := &sdk.Data{Shape: sdk.Shape{Nodes: 100}, Modes: []string{"a", "b", "c", "d"}, Reported: true}
	for _, seen := range [][]float64{{0, 0, 0, 0}, {1, 1, 0, 0}, {0, 0, 1, 1}} {
		var record sdk.Record
		for mode, n := range seen {
			record = append(record, sdk.Tally{Mode: mode, Trials: 1, Seen: n})
		}
		d.Records = append(d.Records, record)
	}
	for seed, c := range []struct {
		key        string
		place, yes int
	}{{"gamma[a,1]", 0, 2}, {"gamma[c,1]", 2, 0}} {
		fit, err := New().Bind(&sdk.Problem{
			Data: d, Frequency: []float64{4750, 100, 100}, States: make([]sdk.State, 2), Pooled: true,
			Options: sdk.Options{roles.Name: "2"}, Fixed: map[string]float64{c.key: 0},
		})
		if err != nil {
			t.Fatal(err)
		}
		theta := sdk.Values{make([]float64, 8), {0}, {0}, {0, 0}}
		fit.Start(rand.New(rand.NewPCG(uint64(seed), 0)), theta)
		if theta[0][c.place] != 0 || theta[0][c.yes] < 0.9 || theta[0][4+c.place] < 0.9 {
			t.Errorf("with %s at 0, the rates start at %.2f", c.key, theta[0])
		}
		if prior := fit.Weigh(theta, sdk.NewTables(fit.Layout().Terms, d, 2)).LogPrior; math.IsInf(prior, 0) || math.IsNaN(prior) {
			t.Errorf("with %s at 0, the log prior is %g", c.key, prior)
		}
	}
}
