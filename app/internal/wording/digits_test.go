package wording

import (
	"math"
	"testing"
)

func TestNumbers(t *testing.T) {
	for _, c := range [][2]string{
		{Digits(0.004379, 2), "0.0044"}, {Digits(1849.4, 2), "1,849"}, {Digits(0.999, 2), "1"}, {Digits(100, 3), "100"},
		{Digits(-2.5e-7, 2), "−2.5e−7"}, {Digits(math.Inf(-1), 2), "−∞"}, {Digits(math.NaN(), 2), "not defined"},
		{Fixed(-0.001, 2), "0.00"}, {Fixed(-2405.632, 1), "−2,405.6"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}
