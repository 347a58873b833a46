package prose

import (
	"slices"
	"strings"
)

// Near returns the names nearest to a misspelt one, if they are near enough to be what was meant.
func Near(names []string, name string, most int) []string {
	distance := map[string]int{}
	var near []string
	for _, other := range names {
		allowed := min(max(2, len(other)/3), len(other)-1)
		if len(name) > len(other)+4*allowed { // too long, even in letters of four bytes
			continue
		}
		if d := Distance(strings.ToLower(name), strings.ToLower(other)); d <= allowed {
			near, distance[other] = append(near, other), d
		}
	}
	slices.SortStableFunc(near, func(a, b string) int { return distance[a] - distance[b] })
	n := 0
	for n < min(len(near), most) && distance[near[n]] == distance[near[0]] {
		n++
	}
	return near[:n]
}

// Distance is the optimal string alignment distance: the fewest letters to add, drop, change or exchange with the next.
func Distance(a, b string) int {
	x, y := []rune(a), []rune(b)
	earlier, last, row := make([]int, len(y)+1), make([]int, len(y)+1), make([]int, len(y)+1)
	for j := range row {
		row[j] = j
	}
	for i := range x {
		earlier, last, row = last, row, earlier
		row[0] = i + 1
		for j := range y {
			if row[j+1] = min(last[j], last[j+1], row[j]) + 1; x[i] == y[j] {
				row[j+1] = last[j]
			} else if i > 0 && j > 0 && x[i] == y[j-1] && x[i-1] == y[j] {
				row[j+1] = min(row[j+1], earlier[j-1]+1)
			}
		}
	}
	return row[len(y)]
}
