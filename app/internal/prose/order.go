package prose

import (
	"cmp"
	"math"
	"strconv"
	"strings"
)

// Compare is the natural sort order: numbers first, by value, and then words, with "wave 2"
// before "wave 10". Case comes before the value of such a number: "Wave 9", "wave 8".
func Compare(a, b string) int { return CompareBy(decimal, a, b) }

// CompareBy is [Compare] with another way to read a number. Modes and categories
// stand in this order in result files, so it may not change.
func CompareBy(read func(string) (float64, bool), a, b string) int {
	return keyOf(read, a).Compare(keyOf(read, b))
}

// Key is a text made ready for many comparisons.
type Key struct {
	number     float64 // +Inf for words
	stem, text string
}

func keyOf(read func(string) (float64, bool), s string) Key {
	if x, ok := read(s); ok {
		return Key{number: x}
	}
	return Key{math.Inf(1), strings.ToLower(strings.TrimRightFunc(s, isDigit)), s}
}

// Compare orders two keys as the function [Compare] orders their texts.
func (k Key) Compare(other Key) int {
	if c := cmp.Or(cmp.Compare(k.number, other.number), strings.Compare(k.stem, other.stem), cmp.Compare(len(k.text), len(other.text))); c != 0 {
		return c
	}
	return strings.Compare(k.text, other.text)
}

// Keys cuts a name after each number in it. Compared in turn, the pieces put "plot2b" before "plot10a".
func Keys(s string) (keys []Key) {
	if x, ok := decimal(s); ok {
		return []Key{{number: x}}
	}
	// Within a name, "-" and "." only divide: "a1-2" comes before "a1-10".
	whole := func(piece string) (float64, bool) {
		x, ok := decimal(piece)
		return x, ok && isDigit(rune(piece[0]))
	}
	from := 0
	for i := 1; i <= len(s); i++ {
		if i == len(s) || isDigit(rune(s[i-1])) && !isDigit(rune(s[i])) {
			keys, from = append(keys, keyOf(whole, s[from:i])), i
		}
	}
	return keys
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
