package spectral

import (
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// Cluster divides the rows by their direction into as many groups as they have
// entries, by the best of several runs of k-means++. Short rows count for less.
// Groups are numbered as they first appear, so equal divisions are equal slices.
func Cluster(rng *rand.Rand, rows sdk.Table, runs int) (best []int32) {
	points, weights := sdk.Table{States: rows.States, Values: slices.Clone(rows.Values)}, make([]float64, rows.Cells())
	for i := range weights {
		weights[i] = floats.Norm(points.Cell(i), 2) + 1e-100
		floats.Scale(1/weights[i], points.Cell(i))
	}
	least := math.Inf(1)
	for range runs {
		if group, cost := kMeans(rng, points, weights); best == nil || cost < least {
			best, least = group, cost
		}
	}
	numbers := map[int32]int32{}
	for i, g := range best {
		if _, known := numbers[g]; !known {
			numbers[g] = int32(len(numbers))
		}
		best[i] = numbers[g]
	}
	return best
}

func kMeans(rng *rand.Rand, points sdk.Table, weights []float64) (group []int32, cost float64) {
	var centres [][]float64
	group, costs := make([]int32, len(weights)), slices.Clone(weights)
	// assign offers the points the centres from first on.
	assign := func(first int) {
		for i, weight := range weights {
			for c := first; c < len(centres); c++ {
				if cost := weight * (1 + 1e-9 - floats.Dot(points.Cell(i), centres[c])); c == 0 || cost < costs[i] {
					group[i], costs[i] = int32(c), cost
				}
			}
		}
	}
	for c := range points.States {
		centres = append(centres, slices.Clone(points.Cell(int(distuv.NewCategorical(costs, rng).Rand()))))
		assign(c)
	}
	for range 12 {
		for _, centre := range centres {
			clear(centre)
		}
		for i, g := range group {
			floats.AddScaled(centres[g], weights[i], points.Cell(i))
		}
		for _, centre := range centres {
			floats.Scale(sdk.Ratio(1, floats.Norm(centre, 2), 0), centre)
		}
		assign(0)
	}
	return group, floats.Sum(costs)
}
