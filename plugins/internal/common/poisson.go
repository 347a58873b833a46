package common

import (
	"math/rand/v2"

	"edgewise/sdk"

	"gonum.org/v1/gonum/stat/distuv"
)

// Poisson draws a count with a mean of 0 or more.
func Poisson(rng *rand.Rand, mean float64) float64 {
	if mean <= 0 {
		return 0
	}
	return distuv.Poisson{Lambda: mean, Src: rng}.Rand()
}

// DrawCounts appends the sightings of one pair, at a rate per unit of its effort.
func DrawCounts(rng *rand.Rand, sightings []sdk.Sighting, d *sdk.Data, source, target int, rate float64) []sdk.Sighting {
	for _, t := range d.RecordOf(source, target) {
		if count := Poisson(rng, rate*t.Trials); count > 0 {
			sightings = append(sightings, sdk.Sighting{Source: int32(source), Target: int32(target), Mode: int32(t.Mode), Reporter: t.Reporter, Count: count})
		}
	}
	return sightings
}
