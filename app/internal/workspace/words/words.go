// Package words writes numbers with as many digits as a reader can use.
package words

import (
	"math"
	"strconv"
	"strings"

	"edgewise/sdk"
)

// Undefined stands for a value that is not a number.
const Undefined = "–"

// Number writes three significant digits, or the whole part if that has more.
func Number(x float64) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return Undefined
	case math.IsInf(x, 0):
		return strings.NewReplacer("+Inf", "∞", "-Inf", "−∞").Replace(strconv.FormatFloat(x, 'g', -1, 64))
	case size != 0 && (size < 1e-4 || size >= 1e15):
		return strings.ReplaceAll(strconv.FormatFloat(x, 'e', 1, 64), "-", "−")
	case x == math.Trunc(x):
		return Fixed(x, 0)
	}
	return Fixed(x, decimals(x, 3))
}

// decimals returns how many places show that many significant digits of x.
func decimals(x float64, digits int) int {
	_, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', digits-1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return max(0, digits-1-power)
}

// Fixed writes a number to so many places, with commas between the thousands.
func Fixed(x float64, places int) string {
	s := strconv.FormatFloat(math.Abs(x), 'f', places, 64)
	whole, _, _ := strings.Cut(s, ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	if x < 0 && strings.Trim(s, "0.") != "" {
		return "−" + s
	}
	return s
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
		return "<0.0001%"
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
	if domain == sdk.Probability || domain == sdk.Simplex {
		return Percent(x)
	}
	return Number(x)
}

// Spread writes a mean with its standard deviation, to the places that this justifies.
func Spread(mean, sd float64) string {
	if !(sd > 1e-6 && sd < 1e15) || math.IsNaN(mean) || math.IsInf(mean, 0) {
		return Number(mean)
	}
	places := decimals(sd, 2)
	return Fixed(mean, places) + " ± " + Fixed(sd, places)
}

// Count writes a number of things, given the word for one: "1 tie", "1,200 ties".
func Count(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return Fixed(float64(n), 0) + " " + thing
}

// Title names a parameter in words and then by its symbol.
func Title(p sdk.Parameter) string {
	if p.Title == "" {
		p.Title = p.Name
	}
	return strings.TrimSpace(p.Title + " " + p.Symbol)
}
