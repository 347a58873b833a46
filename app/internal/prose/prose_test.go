package prose

import (
	"cmp"
	"testing"
)

func TestCountsAndLists(t *testing.T) {
	for _, c := range [][2]string{
		{Count(-1234567), "−1,234,567"}, {Count(-123), "−123"}, {Of(1, "tie"), "1 tie"}, {Of(2000, "tie"), "2,000 ties"}, {Of(0, "person"), "0 people"},
		{Numeral(1e21), "1000000000000000000000"}, {Times(1), "once"}, {Times(2.5), "2.5 times"},
		{List([]string{"a", "b", "c"}, 3), "a, b and c"}, {List([]string{"a", "b", "c"}, 1), "a and 2 more"},
		{Sentence(" Done "), "Done."}, {Sentence("Done."), "Done."}, {Sentence(" "), ""},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

// Result files have "day 10 am" before "day 2 am": only a number at the end counts by value.
func TestNaturalOrder(t *testing.T) {
	order := []string{"-3", ".5", "2", "10", "1e2", "-inf", "ann", "Bo", "day 10 am", "day 2 am", "NaN", "Wave 2", "wave 2", "wave 10"}
	for i, a := range order {
		for j, b := range order {
			if got := Compare(a, b); got != cmp.Compare(i, j) {
				t.Errorf("Compare(%q, %q) = %d", a, b, got)
			}
		}
	}
}
