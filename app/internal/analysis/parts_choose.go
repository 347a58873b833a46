package analysis

import (
	"context"
	"slices"

	"edgewise/app/internal/host"
	"edgewise/app/internal/result"
	"edgewise/engine"

	"gonum.org/v1/gonum/floats"
)

// A race for all parts is run on the richest few, which have at least a share of the pairs seen in the very richest.
// The others would add little to the scores, and one that is too thin for a model would bar it for all.
const mostRaced, leastRacedShare = 8, 0.25

// chooseForAll is [Choose] for several parts at once: a fold's score is the sum over them. It only returns the settings.
func chooseForAll(ctx context.Context, catalog *host.Catalog, parts []*result.Part, s result.Settings, share bool, progress func(CompareProgress)) (result.Settings, *result.Comparison, error) {
	slices.SortStableFunc(parts, func(a, b *result.Part) int { return b.Data.PairsSeen() - a.Data.PairsSeen() })
	c := newComparison(ctx, catalog, parts[0].Data, progress)
	for _, p := range parts[:min(len(parts), mostRaced)] {
		if float64(p.Data.PairsSeen()) >= leastRacedShare*float64(c.ds.PairsSeen()) {
			c.parts = append(c.parts, newComparison(ctx, catalog, p.Data, nil))
		}
	}
	if c.choosing = true; share && len(s.Effects) == 0 {
		c.models = slices.DeleteFunc(slices.Clone(c.models), hasPlaces)
	}
	s, _ = c.holdExact(s)
	defer c.close()
	if err := CheckEffects(c.ds, s.Effects); err != nil {
		return s, nil, err
	}
	if err := c.run(ctx, s); err != nil {
		return s, nil, err
	}
	c.Choice.HedgeWeight = 0 // No part's forecast is an average.
	return c.entries[c.Choice.Rank-1].settings, c.Comparison, nil
}

// extendParts is [comparison.extend] for each part, with the scores added up. The entry takes the fit of the first.
func (c *comparison) extendParts(ctx context.Context, e *entry, folds int) (*engine.Score, error) {
	var sum engine.Score
	for i, part := range c.parts {
		if i == len(e.parts) {
			e.parts = append(e.parts, &entry{Pair: e.Pair, settings: e.settings})
		}
		score, err := part.extend(ctx, e.parts[i], folds)
		if err != nil {
			return nil, err
		}
		if e.parts[i].score = score; i == 0 {
			e.Fitted, sum = e.parts[0].Fitted, engine.Score{Folds: make([]float64, len(score.Folds)), Share: score.Share, Sampled: score.Sampled}
		}
		sum.Folds = sum.Folds[:min(len(sum.Folds), len(score.Folds))]
		floats.Add(sum.Folds, score.Folds[:len(sum.Folds)])
		sum.LogLikelihood, sum.BIC, sum.Parameters = sum.LogLikelihood+score.LogLikelihood, sum.BIC+score.BIC, sum.Parameters+score.Parameters
	}
	return &sum, nil
}
