package gallery

import (
	"math"

	"edgewise/app/internal/figure/chart"
	"edgewise/app/internal/wording"
	"edgewise/sdk"
)

const (
	// mostRawPairs is the size of network past which the raw data are left out, since they take a visit to every pair.
	mostRawPairs = 1_000_000
	// rawBins is how many equal stretches the range of a curve is cut into, and fewestRaw the pairs that one needs for a dot.
	rawBins, fewestRaw = 8, 5
)

// rawMeans returns what was seen of the measured pairs, at each named value of a covariate or else in each stretch of
// its range: their sightings over their trials if ties are graded, and otherwise the share of them that were ever seen.
func rawMeans(d *sdk.Data, graded bool, c sdk.Covariate, e wording.Effect, named int) (means []chart.XY) {
	if d.PairCount() > mostRawPairs {
		return nil
	}
	low, high := e.Curve[0].At, e.Curve[len(e.Curve)-1].At
	bins := make([]struct{ pairs, x, seen, of float64 }, max(named, rawBins))
	c.Unknown = math.NaN()
	for source := range d.Nodes {
		for target := range d.Nodes {
			if !d.Has(source, target) {
				continue
			}
			x := c.At(source, target)
			along := (x - low) / (high - low)
			seen, of := d.RecordOf(source, target).Total()
			place := min(math.Floor(along*rawBins), rawBins-1)
			if named > 0 {
				// A pair between two named values has a mean in the place of an unknown one.
				if place = math.Round(along * float64(named-1)); math.Abs(place-along*float64(named-1)) > 1e-9 {
					continue
				}
			}
			if !(along >= 0 && along <= 1 && of > 0) {
				continue
			}
			if !graded {
				seen, of = min(seen, 1), 1
			}
			b := &bins[int(place)]
			b.pairs, b.x, b.seen, b.of = b.pairs+1, b.x+x, b.seen+seen, b.of+of
		}
	}
	for _, b := range bins {
		if b.pairs >= fewestRaw {
			means = append(means, chart.XY{X: b.x / b.pairs, Y: b.seen / b.of})
		}
	}
	return means
}
