package wording

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"edgewise/app/internal/result"
	"edgewise/sdk"
)

func TestIntervalsGetTheDigitsThatTheirEndsNeed(t *testing.T) {
	share := Usual(sdk.Probability)
	for want, got := range map[string]string{
		"15.5% to 15.9%": share.Between([2]float64{0.1553, 0.1594}), "16.4% to 16.7%": share.Between([2]float64{0.164, 0.167}),
		"39% to 46%": share.Between([2]float64{0.388, 0.462}), "99.95% to 100%": share.Between([2]float64{0.9995, 1}),
		"3 to 4": Places(0).Between([2]float64{3, 4}), "149.7 to 150.2": Places(0).Between([2]float64{149.7, 150.2}), "150": Places(0).Between([2]float64{150, 150 + 1e-9}),
		"0.2514 to 0.2519": Usual(sdk.Real).Between([2]float64{0.25141, 0.25188}),
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestWrittenEndsKeepAnIntervalsWidth(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		low := 0.9 * math.Pow(10, -8*rng.Float64())
		width := low * math.Pow(10, -1-3*rng.Float64())
		for scale, f := range map[float64]Format{100: Usual(sdk.Probability), 1: Usual(sdk.Positive)} {
			text := f.Between([2]float64{low, low + width})
			from, to, _ := strings.Cut(strings.NewReplacer("%", "", "−", "-").Replace(text), " to ")
			a, _ := strconv.ParseFloat(from, 64)
			b, _ := strconv.ParseFloat(to, 64)
			if ratio := (b - a) / scale / width; !(ratio > 0.499 && ratio < 2.001) {
				t.Fatalf("%g and %g more are written as %s", low, width, text)
			}
		}
	}
}

func TestNodeValuesComeWithIntervals(t *testing.T) {
	for want, q := range map[string][3][]float64{
		"3.4 (2–5), 3.1 (3), 5.0 (5)":       {{3.4, 3.07, 5.0001}, {2, 3, 5}, {5, 3.07, 5.0001}},
		"2 (0–17), 0.42 (0.31–0.58), –, 12": {{2, 0.42, math.NaN(), 12}, {0, 0.31, 1, math.NaN()}, {17.3, 0.58, 2, math.NaN()}},
	} {
		quantity, got := result.PerNode(sdk.Parameter{Domain: sdk.Positive}, q[0], q[0]), []string{}
		quantity.SetEnds(q[1], q[2])
		for node := range q[0] {
			got = append(got, NodeValue(quantity)(node))
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("got %q, want %s", got, want)
		}
	}
}
