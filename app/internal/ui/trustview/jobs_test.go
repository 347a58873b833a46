package trustview

import (
	"testing"
	"time"
)

func TestTheTimeLeftFollowsThePaceSoFar(t *testing.T) {
	for _, c := range []struct {
		spent time.Duration
		done  float64
		want  string
	}{
		{time.Second, 0.5, ""},
		{time.Minute, 0, ""},
		{time.Minute, 0.25, ", roughly 3 min left"},
		{time.Minute, 0.9, ", under a minute left"},
		{time.Hour, 0.2, ", roughly 4 hours left"},
	} {
		if got := timeLeft(c.spent, c.done); got != c.want {
			t.Errorf("%v for %v gives %q, want %q", c.spent, c.done, got, c.want)
		}
	}
}
