// Package numtext writes numbers for readers of figures and reports.
package numtext

import (
	"math"
	"strconv"
	"strings"
)

// Count writes a whole number with commas between the thousands.
func Count(n int) string {
	s := strconv.Itoa(n)
	for at := len(s) - 3; at > 0 && s[at-1] != '-'; at -= 3 {
		s = s[:at] + "," + s[at:]
	}
	return minus(s)
}

// Of writes a count with its noun, such as "1 tie" or "2,000 ties".
func Of(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Count(n) + " " + noun
}

// Digits writes a number to so many significant digits, without trailing zeros.
// It never rounds the digits before the decimal point.
func Digits(v float64, digits int) string {
	size := math.Abs(v)
	switch {
	case math.IsNaN(v):
		return "not defined"
	case math.IsInf(v, 0):
		return minus(strings.TrimPrefix(strings.Replace(strconv.FormatFloat(v, 'g', 1, 64), "Inf", "∞", 1), "+"))
	case v == 0:
		return "0"
	case size < 1e-5 || size >= 1e12:
		return minus(strings.NewReplacer("e-0", "e-", "e+", "e").Replace(strconv.FormatFloat(v, 'g', digits, 64)))
	}
	s := Fixed(v, max(0, digits-1-int(math.Floor(math.Log10(size)))))
	if strings.Contains(s, ".") {
		s = strings.TrimSuffix(strings.TrimRight(s, "0"), ".")
	}
	return s
}

// Fixed writes a number with so many decimals.
func Fixed(v float64, decimals int) string {
	if !(math.Abs(v) < 1e15) {
		return Digits(v, 4)
	}
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(math.Abs(v), 'f', decimals, 64), ".")
	n, _ := strconv.Atoi(whole)
	s := Count(n)
	if decimals > 0 {
		s += "." + fraction
	}
	if v < 0 && strings.Trim(s, "0.") != "" {
		s = "−" + s
	}
	return s
}

func minus(s string) string { return strings.ReplaceAll(s, "-", "−") }

// Step returns the least of 1, 2 and 5 times a power of ten that is at least v.
func Step(v float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(v)))
	for _, m := range [...]float64{1, 2, 5} {
		if m*power >= v*(1-1e-9) {
			return m * power
		}
	}
	return 10 * power
}

// List joins words as "a, b and c". Past most of them it says how many more there are.
func List(words []string, most int) string {
	switch {
	case len(words) > most:
		return strings.Join(words[:most], ", ") + " and " + Count(len(words)-most) + " more"
	case len(words) < 2:
		return strings.Join(words, "")
	default:
		return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
	}
}
