package wording

import (
	"math"
	"strconv"
	"strings"

	"edgewise/sdk"
)

// Undefined stands for a value that is not a number.
const Undefined = "–"

// Number writes three significant digits, or the whole part if that has more.
// It keeps the zeros that make the digits of a column line up.
func Number(x float64) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return Undefined
	case size < 1e-4 || x == math.Trunc(x):
		return Digits(x, 2)
	}
	return Fixed(x, decimals(x, 3))
}

// decimals returns how many places show that many significant digits of x.
func decimals(x float64, digits int) int {
	_, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', digits-1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return max(0, digits-1-power)
}

// Percent writes a probability so that a small one, and one near certainty,
// still show how near they are. Only 0 and 1 themselves are "0%" and "100%".
func Percent(p float64) string {
	switch {
	case math.IsNaN(p):
		return Undefined
	case p <= 0:
		return "0%"
	case p >= 1:
		return "100%"
	case p < 1e-6:
		return "≈0%"
	case p > 0.999:
		return ">99.9%"
	case p > 0.99:
		return Fixed(100*p, 1) + "%"
	}
	return Fixed(100*p, decimals(100*p, 2)) + "%"
}

// Chance writes the probability of a tie, which is never called certain.
func Chance(p float64) string {
	if p < 0.001 {
		return "<0.1%"
	}
	return Percent(min(p, 0.9999))
}

// Value writes a value of a parameter: a percentage if it is a probability.
func Value(domain sdk.Domain, x float64) string {
	if isShare(domain) {
		return Percent(x)
	}
	return Number(Cleared(x))
}

func isShare(domain sdk.Domain) bool { return domain == sdk.Probability || domain == sdk.Simplex }

// Cleared returns 0 for an estimate that is 0 for all purposes, and any other as it is.
func Cleared(x float64) float64 {
	if math.Abs(x) < 1e-10 {
		return 0
	}
	return x
}

// Spread writes a mean with its standard deviation, to the places that this justifies.
func Spread(mean, sd float64) string {
	if !(sd > 1e-6 && sd < 1e15) || math.IsNaN(mean) || math.IsInf(mean, 0) {
		return Number(Cleared(mean))
	}
	places := decimals(sd, 2)
	if sd*math.Pow(10, float64(places)) >= 35 { // a second digit would say little
		places = max(0, places-1)
	}
	return Fixed(mean, places) + " ± " + Fixed(sd, places)
}
