package prose

import (
	"cmp"
	"math"
	"strconv"
	"strings"
)

// Compare is the natural sort order: numbers first, by value, and then words
// whatever their case, with "wave 2" before "wave 10".
func Compare(a, b string) int { return CompareBy(decimal, a, b) }

// CompareBy is [Compare] with another way to read a number. Modes and categories
// stand in this order in result files, so it may not change.
func CompareBy(read func(string) (float64, bool), a, b string) int {
	x, isX := read(a)
	y, isY := read(b)
	switch {
	case isX && isY:
		return cmp.Compare(x, y)
	case isX:
		return -1
	case isY:
		return 1
	}
	stem := func(s string) string { return strings.ToLower(strings.TrimRightFunc(s, isDigit)) }
	return cmp.Or(strings.Compare(stem(a), stem(b)), cmp.Compare(len(a), len(b)), strings.Compare(a, b))
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

// decimal reads a finite number. It passes over words first, which is much quicker than failing on them.
func decimal(s string) (float64, bool) {
	if s == "" || s[0] > '9' {
		return 0, false
	}
	x, err := strconv.ParseFloat(s, 64)
	return x, err == nil && !math.IsInf(x, 0)
}
