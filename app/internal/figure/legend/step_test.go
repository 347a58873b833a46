package legend

import "testing"

func TestStepsAreRound(t *testing.T) {
	for v, want := range map[float64]float64{0.3: 0.5, 20: 20, 51: 100} {
		if got := Step(v); got != want {
			t.Errorf("Step(%v) = %v, want %v", v, got, want)
		}
	}
}
