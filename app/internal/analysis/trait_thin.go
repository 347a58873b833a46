package analysis

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

const (
	// evenEffort is the ratio of effort below which nothing is thinned.
	evenEffort = 1.05
	// mostThinned bounds the pairs of thinned data, which lists them all.
	mostThinned = 2_000_000
)

// shares returns how much of each node's effort must be kept, so that the column no longer predicts it.
// The prediction is a level's geometric mean, or a line through the logs.
func (m *traitModel) shares() []float64 {
	x, logs := m.column(func(node int) float64 { return m.X[node] }), m.column(func(node int) float64 { return math.Log(m.effort[node]) })
	if m.BothSides { // The sides have different numbers of pairs.
		center(logs, m.column(func(node int) float64 { return indicator(node < m.firstSide) }))
	}
	fitted := make([]float64, len(x))
	if m.Levels == nil {
		_, slope := stat.LinearRegression(x, logs, nil, false)
		floats.ScaleTo(fitted, slope, x)
	} else {
		floats.SubTo(fitted, logs, center(slices.Clone(logs), x))
	}
	least := floats.Min(fitted)
	shares := slices.Repeat([]float64{math.Exp(least - stat.Mean(fitted, nil))}, len(m.X))
	for row, node := range m.regression.Nodes {
		shares[node] = math.Exp(least - fitted[row])
	}
	return shares
}

// center takes from each value the mean of its group.
func center(values, groups []float64) []float64 {
	sums, counts := map[float64]float64{}, map[float64]float64{}
	for i, group := range groups {
		sums[group], counts[group] = sums[group]+values[i], counts[group]+1
	}
	for i, group := range groups {
		values[i] -= sums[group] / counts[group]
	}
	return values
}

// confirm repeats the fit and the regression on data that are thinned to equal effort, if the run cannot
// be relied on to allow for unequal effort. An effect then keeps only what both analyses agree on.
func (m *traitModel) confirm(ctx context.Context, again refitter, ds *dataset.Dataset, res *result.Result) error {
	shares := m.shares()
	m.Effort.Ratio = 1 / floats.Min(shares)
	// Grades allow for unequal trials, but an eigenvector turns the least bias between two clusters into a large one.
	if m.Effort.Ratio < evenEffort || res.Network.Graded && !m.Effort.TimesSeen && m.Statistic.Name != "eigenvector" {
		return nil
	}
	if m.Effort.TooLarge = ds.Data.PairCount() > mostThinned; m.Effort.TooLarge {
		return nil
	}
	thinned := &dataset.Dataset{Name: ds.Name, Nodes: ds.Nodes, Attributes: ds.Attributes, PairColumns: ds.PairColumns, Sides: ds.Sides, Data: m.thin(ds.Data, shares, res.Settings.Seed)}
	if thinned.PairsSeen() == 0 {
		return fmt.Errorf("the nodes were watched so unequally by %s that no sighting is left at equal effort; mark the least watched as NA in that column", m.Column)
	}
	refit, err := again(thinned)
	if err != nil {
		return fmt.Errorf("the fit at equal effort: %w", err)
	}
	if res.Network.Graded {
		m.regression.Strengths = engine.Strengths(refit.States, ds.Data.Unbounded)
	}
	fit, err := refit.Posterior.Regress(ctx, m.regression)
	if err != nil {
		return err
	}
	// Fewer sightings give weaker ties, so the statistic is brought back to its mean in the run.
	scale := sdk.Ratio(floats.Sum(m.Mean), floats.Sum(fit.Mean), 1)
	for k := range m.Effects {
		e, equal := &m.Effects[k], fit.Estimates[k]
		equal.Value, equal.Interval = scale*equal.Value, [2]float64{scale * equal.Interval[0], scale * equal.Interval[1]}
		e.Readings = []engine.Contrast{e.Contrast, equal}
		e.Interval = [2]float64{min(e.Interval[0], equal.Interval[0]), max(e.Interval[1], equal.Interval[1])}
		if e.P = max(e.P, equal.P); e.Value*equal.Value < 0 {
			e.P = 1
		}
	}
	return nil
}

// thin keeps each trial of a pair with the product of its nodes' shares. Where effort is the times
// seen, it has the outcome of keeping each sighting of a node with that node's share.
func (m *traitModel) thin(d *sdk.Data, shares []float64, seed uint64) *sdk.Data {
	rng, thinned, numbers := rand.New(rand.NewPCG(seed, 0)), *d, map[string]int32{"[]": 0}
	thinned.Records, thinned.Pairs, thinned.Class, thinned.Unlisted = []sdk.Record{{}}, nil, nil, [][]int32{{0}}
	for source := range d.Nodes {
		for target := range d.Nodes {
			if !d.Has(source, target) {
				continue
			}
			var record sdk.Record
			share := shares[source] * shares[target]
			for _, t := range d.RecordOf(source, target) {
				own := rng
				if !d.SeesDirection(t.Mode) { // Both directions must keep the same trials.
					own = rand.New(rand.NewPCG(seed+uint64(t.Mode), uint64(1+min(source, target)*d.Nodes+max(source, target))))
				}
				some := func(of, share float64) float64 { return distuv.Binomial{N: of, P: share, Src: own}.Rand() }
				kept := sdk.Tally{Mode: t.Mode, Reporter: t.Reporter, Seen: some(t.Seen, share)}
				if len(t.ByCategory) > 0 {
					for _, seen := range t.ByCategory {
						kept.ByCategory = append(kept.ByCategory, some(seen, share))
					}
					kept.Seen = floats.Sum(kept.ByCategory)
				}
				switch a, b := m.effort[source], m.effort[target]; {
				case d.Unbounded:
					kept.Trials = share * t.Trials
				case m.Effort.TimesSeen:
					kept.Trials = max(kept.Seen, math.Round((t.Trials+t.Seen)*sdk.Ratio(shares[source]*a+shares[target]*b, a+b, 0))-kept.Seen)
				default:
					kept.Trials = kept.Seen + some(t.Trials-t.Seen, share)
				}
				if kept.Trials > 0 {
					record = append(record, kept)
				}
			}
			key := fmt.Sprint(record)
			if _, known := numbers[key]; !known {
				numbers[key], thinned.Records = int32(len(thinned.Records)), append(thinned.Records, record)
			}
			if record != nil {
				thinned.Pairs = append(thinned.Pairs, sdk.Pair{Source: int32(source), Target: int32(target), Record: numbers[key]})
			}
		}
	}
	return &thinned
}
