package wording

import (
	"math"
	"strconv"
	"strings"

	"edgewise/app/internal/prose"
)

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
	s := prose.Count(n)
	if decimals > 0 {
		s += "." + fraction
	}
	if v < 0 && strings.Trim(s, "0.") != "" {
		s = "−" + s
	}
	return s
}

func minus(s string) string { return strings.ReplaceAll(s, "-", "−") }
