package table

import (
	"math"
	"slices"
	"strings"

	"edgewise/app/internal/prose"
)

// ranks returns the place of each text in natural order, whatever its case.
// An empty text has no place.
func ranks(texts []string) []float64 {
	keys, order := make([][]prose.Key, len(texts)), make([]int, len(texts))
	for i, s := range texts {
		keys[i], order[i] = prose.Keys(strings.ToLower(s)), i
	}
	compare := func(a, b int) int { return slices.CompareFunc(keys[a], keys[b], prose.Key.Compare) }
	slices.SortFunc(order, compare)
	places, place := make([]float64, len(texts)), 0
	for at, i := range order {
		if at > 0 && compare(order[at-1], i) != 0 {
			place++
		}
		if places[i] = float64(place); texts[i] == "" {
			places[i] = math.NaN()
		}
	}
	return places
}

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
