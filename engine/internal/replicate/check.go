package replicate

import (
	"context"
	"math"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/engine/internal/interval"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// Feature sets something about the data beside studies simulated from the fit.
// Package engine exports it.
type Feature struct {
	// Name is "sightings" for the number of pairs seen 0, 1, 2… times. The others
	// are of the network of pairs seen: "degrees", "triangles" and "reciprocity".
	Name string
	// Starts holds the lowest value of each bin of a histogram, and then the value
	// past the highest observed. It is nil for a feature that is a single number.
	Starts []float64
	// Observed and Predicted have a count for each bin, and Range holds 95% of the
	// simulated counts.
	Observed, Predicted []float64
	Range               [][2]float64
	// P is the share of the simulations that stray as far as the data. Gap is the
	// share of a histogram in the wrong bins, or a number's relative difference.
	P, Gap float64
	// Fits is false if the misfit is both beyond chance and large enough to matter.
	Fits bool
}

// A feature fails only by a misfit that is both beyond chance and large enough
// to matter: with enough data, no model is within chance.
const (
	significance            = 0.02
	histogramGap, numberGap = 0.02, 0.1
)

// Check compares the data with the replicates.
func (j Job) Check(ctx context.Context) ([]Feature, error) {
	d := j.Problem.Data
	observed := seenIn(d)
	all := statistics(d, observed, em.Measured(d))
	simulated := make([][][]float64, len(all))
	for g := range simulated {
		simulated[g] = make([][]float64, j.Count)
	}
	err := j.each(ctx, func(_ context.Context, r replicate) error {
		pairs := seenAmong(d, r.sightings)
		for g, statistic := range all {
			simulated[g][r.number] = statistic.compute(pairs)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	features := make([]Feature, len(all))
	for g, statistic := range all {
		features[g] = compare(statistic, statistic.compute(observed), simulated[g])
	}
	return features, nil
}

func compare(g statistic, observed []float64, simulated [][]float64) Feature {
	f := Feature{Name: g.name, Starts: g.starts, Observed: observed}
	studies := float64(len(simulated))
	// The data count toward the centre as much as any replicate, so under the
	// models their distance from it is one like the others.
	centre := make([]float64, len(observed))
	for bin, count := range observed {
		column := make([]float64, len(simulated))
		for r, counts := range simulated {
			column[r] = counts[bin]
		}
		slices.Sort(column)
		centre[bin] = (floats.Sum(column) + count) / (studies + 1)
		f.Predicted = append(f.Predicted, floats.Sum(column)/studies)
		f.Range = append(f.Range, [2]float64{interval.Quantile(column, 0.025), interval.Quantile(column, 0.975)})
	}
	asFar, far := 1.0, distance(observed, centre)
	for _, counts := range simulated {
		if distance(counts, centre) >= far*(1-1e-12) {
			asFar++
		}
	}
	f.P = asFar / (studies + 1)
	matters := numberGap
	if g.starts == nil {
		f.Gap = sdk.Ratio(math.Abs(observed[0]-f.Predicted[0]), max(observed[0], f.Predicted[0]), 0)
	} else {
		// Nearly all pairs are never seen, so they would drown any misfit.
		counted := observed
		if g.name == "sightings" {
			counted = observed[1:]
		}
		f.Gap, matters = min(1, sdk.Ratio(floats.Distance(observed, f.Predicted, 1)/2, floats.Sum(counted), 1)), histogramGap
	}
	f.Fits = f.P > significance || f.Gap < matters
	return f
}

// distance is that of Freeman and Tukey, in which a bin's noise does not depend on its count.
func distance(counts, centre []float64) (sum float64) {
	for bin, count := range counts {
		d := math.Sqrt(count) - math.Sqrt(centre[bin])
		sum += d * d
	}
	return sum
}
