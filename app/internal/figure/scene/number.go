package scene

import (
	"math"
	"strings"

	"edgewise/app/internal/prose"
)

// Number writes a length for a vector file, to a thousandth and without an exponent.
func Number(v float64) string {
	if !(math.Abs(v) < 1e9) {
		return "0"
	}
	return prose.Numeral(math.Round(v*1000)/1000 + 0)
}

// Numbers writes lengths with spaces between them.
func Numbers(values ...float64) string {
	words := make([]string, len(values))
	for i, v := range values {
		words[i] = Number(v)
	}
	return strings.Join(words, " ")
}
