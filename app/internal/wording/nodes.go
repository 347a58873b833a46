package wording

import (
	"math"

	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// NodeValue returns how to write each node's value of a quantity, with any interval. A count, such as
// a degree, has the whole numbers that its interval holds: "3.4 (2–5)", or "3.1 (3)".
func NodeValue(q result.Quantity) func(node int) string {
	counts := q.Model == ""
	for node, ends := range q.Intervals {
		for _, end := range ends {
			counts = counts && (isWhole(end) || end == q.Values[node])
		}
	}
	return func(node int) string {
		x := q.Values[node]
		ends, ok := q.Interval(node)
		switch {
		case !ok || math.IsNaN(x):
			return Value(q.Domain, x)
		case counts && (isWhole(ends[0]) || isWhole(ends[1])):
			return Fixed(x, 1) + " (" + wholes(ends[0], ends[1], "–") + ")"
		}
		return Within(q.Domain, x, ends)
	}
}

// wholes writes the whole numbers from low to high.
func wholes(low, high float64, between string) string {
	if low, high = math.Ceil(low), math.Floor(high); low == high {
		return Fixed(low, 0)
	}
	return Fixed(low, 0) + between + Fixed(high, 0)
}

// Rank writes the interval of a node's rank in a statistic that has ranks.
func Rank(q result.Quantity, node int) string {
	return wholes(q.RankLow[node], q.RankHigh[node], "–")
}

// TopFive writes its chance of the first five ranks, to the whole percent that sampled networks can show.
func TopFive(q result.Quantity, node int) string {
	switch p := q.TopFive[node]; {
	case p < 0.01:
		return "<1%"
	case p > 0.99:
		return ">99%"
	default:
		return Fixed(100*p, 0) + "%"
	}
}

// RankMeaning says how nodes are ranked.
func RankMeaning(shape sdk.Shape) string {
	meaning := "Rank 1 is the highest, and nodes with equal values each get all the ranks that they span."
	if shape.TwoMode() {
		meaning += " Each side is ranked by itself."
	}
	return meaning
}
