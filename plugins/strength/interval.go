package strength

import (
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// reporterIntervals are those of Gamma posteriors. The M-step takes each pair's strength as known and its trials as Poisson, which overstates
// what the data say of a reporter. So the excess information (Louis 1982) is taken off each one's sightings, and the spread is found anew.
func (f *fit) reporterIntervals(x factors, counts []sdk.Table) []sdk.Estimate {
	named, exposure, missing, expected := f.named(), f.exposed(x, f.exposures(x, counts)), make([]float64, f.Nodes), make([]float64, len(f.States))
	for _, s := range f.sources {
		for k, state := range f.States {
			if expected[k] = x.of(s) * state.Value; !f.Unbounded {
				expected[k] /= 1 + expected[k]
			}
		}
		for _, t := range s.tallies {
			if pairs := floats.Sum(counts[0].Cell(t.cell)); pairs > 0 {
				mean, variance := stat.PopMeanVariance(expected, counts[0].Cell(t.cell))
				if missing[s.reporter] += pairs * t.trials * t.trials * variance; !f.Unbounded {
					missing[s.reporter] += pairs * t.trials * (variance + mean*mean)
				}
			}
		}
	}
	for i, r := range x.reporters {
		less := min(missing[i], named[i], r*exposure[i])
		named[i], exposure[i] = named[i]-less, exposure[i]-less/r
	}
	low, high, shape := make([]float64, f.Nodes), make([]float64, f.Nodes), shapeOf(f.bestSpread(x.spread[0], named, exposure))
	for i, seen := range named {
		posterior := distuv.Gamma{Alpha: seen + shape, Beta: exposure[i] + shape}
		low[i], high[i] = posterior.Quantile(0.025), posterior.Quantile(0.975)
	}
	return reporterFactor.Ends(low, high)
}
