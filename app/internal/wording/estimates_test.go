package wording

import (
	"math"
	"testing"

	"edgewise/sdk"
)

func TestNumbersHaveTheDigitsThatAReaderCanUse(t *testing.T) {
	for want, got := range map[string]string{
		"3.13": Number(3.129), "0.0330": Number(0.03299), "12,346": Number(12345.6), "8": Number(8), "–": Number(math.NaN()), "10.0": Number(9.999),
		"43%": Percent(0.4257), "0.44%": Percent(0.00438), "99.7%": Percent(0.997), ">99.9%": Chance(1), "<0.1%": Chance(0), "100%": Percent(1),
		"3.13 ± 0.08": Spread(3.129, 0.0807), "7.77 ± 0.12": Spread(7.77, 0.122), "1,500 ± 40": Spread(1500.2, 40.3),
		"43% (39–46)": Within(sdk.Probability, 0.4257, [2]float64{0.388, 0.462}), "3.1 (2.6–3.7)": Within(sdk.Real, 3.129, [2]float64{2.6, 3.7}),
		"12.0":                  Within(sdk.Real, 12.028169, [2]float64{12.0281679, 12.0281701}),
		"16.2% (15.9–16.4)":     Within(sdk.Probability, 0.162, [2]float64{0.159, 0.164}),
		"−0.10 (−0.30 to 0.10)": Within(sdk.Real, -0.1, [2]float64{-0.3, 0.1}), "0% (0–0.20)": Within(sdk.Probability, 0, [2]float64{0, 0.002}),
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAnEstimateThatIsZeroForAllPurposesIsWrittenAsZero(t *testing.T) {
	for _, got := range []string{Value(sdk.Positive, 4e-13), Spread(4e-13, 0), Within(sdk.Positive, 4e-13, [2]float64{0, 9e-12})} {
		if got != "0" {
			t.Errorf("got %s", got)
		}
	}
	if got := Value(sdk.Positive, 3e-7); got == "0" {
		t.Error("a rate that a large network can have was written as 0")
	}
}
