package table

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// ranks returns the place of each text in the order that people expect: numbers
// by value, then words with "n2" before "n10" and whatever the case. An empty
// text has no place.
func ranks(texts []string) []float64 {
	type item struct {
		lower  string
		number float64
		index  int
	}
	items := make([]item, len(texts))
	for i, s := range texts {
		items[i] = item{strings.ToLower(s), math.Inf(1), i}
		if s != "" && (isDigit(s[0]) || s[0] == '-' || s[0] == '.') {
			if x, err := strconv.ParseFloat(s, 64); err == nil {
				items[i].number = x
			}
		}
	}
	compare := func(a, b item) int {
		if a.number != b.number {
			return cmp.Compare(a.number, b.number)
		}
		return natural(a.lower, b.lower)
	}
	slices.SortFunc(items, compare)
	places, place := make([]float64, len(texts)), 0
	for i, it := range items {
		if i > 0 && compare(items[i-1], it) != 0 {
			place++
		}
		if places[it.index] = float64(place); it.lower == "" {
			places[it.index] = math.NaN()
		}
	}
	return places
}

// natural compares runs of digits by their length first.
func natural(a, b string) int {
	for a != "" && b != "" {
		i, j := digits(a), digits(b)
		if i == 0 || j == 0 {
			i, j = 1, 1
		}
		if c := cmp.Or(i-j, strings.Compare(a[:i], b[:j])); c != 0 {
			return c
		}
		a, b = a[i:], b[j:]
	}
	return len(a) - len(b)
}

func digits(s string) (n int) {
	for n < len(s) && isDigit(s[n]) {
		n++
	}
	return n
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

// mentions marks the nodes whose text, in any of the columns, holds a lower-case word.
func mentions(word string, columns ...[]string) []bool {
	found := make([]bool, len(columns[0]))
	for _, column := range columns {
		for i, s := range column {
			found[i] = found[i] || strings.Contains(strings.ToLower(s), word)
		}
	}
	return found
}

// Find returns the nodes whose names hold a text, in any case: first those
// that are the text, then those that start with it, then the others.
func Find(names []string, text string) []int {
	text = strings.ToLower(strings.TrimSpace(text))
	if text == "" {
		return nil
	}
	var same, starting, others []int
	for i, name := range names {
		switch at := strings.Index(strings.ToLower(name), text); {
		case at == 0 && len(name) == len(text):
			same = append(same, i)
		case at == 0:
			starting = append(starting, i)
		case at > 0:
			others = append(others, i)
		}
	}
	return slices.Concat(same, starting, others)
}
