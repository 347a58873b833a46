package em

import (
	"testing"

	"edgewise/plugins/configuration"
	"edgewise/plugins/independent"
	"edgewise/plugins/randomgraph"
	"edgewise/sdk"
)

// ring returns a study in which each of 20 nodes was seen with the next in 4 of 5
// trials, and with the one after it in 1.
func ring(t *testing.T, network sdk.Model) *Runner {
	d := &sdk.Data{Shape: sdk.Shape{Nodes: 22}, Modes: []string{""}, Unlisted: [][]int32{{0}},
		Records: []sdk.Record{{{Trials: 5}}, {{Trials: 5, Seen: 4}}, {{Trials: 5, Seen: 1}}}}
	for i := range int32(20) {
		d.Pairs = append(d.Pairs, sdk.Pair{Source: i, Target: i + 1, Record: 1}, sdk.Pair{Source: i, Target: i + 2, Record: 2})
	}
	s, err := Open(t.Context(), sdk.InProcess(network), sdk.InProcess(independent.New()), sdk.Problem{Data: d})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	r, _, err := s.Borrow(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func climbFrom(t *testing.T, r *Runner, theta [2]sdk.Values) *Path {
	state, err := r.At(t.Context(), theta)
	if err != nil {
		t.Fatal(err)
	}
	p := NewPath(state)
	if err := r.Climb(t.Context(), p, 1e-8, 1000, nil); err != nil || p.Stop != Converged {
		t.Fatalf("the climb ended as %s: %v", p.Stop, err)
	}
	return p
}

func TestSwappedLabelsArePutInOrder(t *testing.T) {
	theta := climbFrom(t, ring(t, randomgraph.New()), [2]sdk.Values{{{0.9}}, {{0.02}, {0.8}}}).Theta()
	if omega, alpha, beta := theta[Network][0][0], theta[Data][0][0], theta[Data][1][0]; alpha < 0.7 || beta > 0.03 || omega > 0.1 {
		t.Errorf("ω = %g, α = %g, β = %g", omega, alpha, beta)
	}
}

func TestANodeTrappedAtZeroGetsItsTiesBack(t *testing.T) {
	phi := make([]float64, 22)
	for node := range phi {
		phi[node] = 1
	}
	phi[7] = 0
	theta := climbFrom(t, ring(t, configuration.New()), [2]sdk.Values{{{0.08}, phi}, {{0.8}, {0.02}}}).Theta()
	if got := theta[Network][1][7]; got < 0.5 {
		t.Errorf("φ = %g", got)
	}
}
