package analysis

import (
	"context"
	"slices"

	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

// Held-out pairs share their occasions with the rest, so the race also rewards a model for learning
// who happened to be about, and with whom, on those occasions. That says nothing of the next one.
// So a choice averages its forecast with that of models that judge each pair by its own record.

// hedge names the best such pair of models, if the chosen pair is not one. It is weighed as one
// more occasion beside those on which the typical node was seen with its commonest partner.
// If no pair was measured twice, such models can only guess whether a sighting recurs, and the study's mean rate takes their place.
// A survey has no shared occasions, but places that rest on a few namings each are one arrangement among many that
// fit as well, so these are averaged with any other network model. A forecast with effects is that of the model that has them.
func (c *comparison) hedge() {
	d, chosen := c.ds.Data, c.entries[c.Choice.Rank-1]
	plain := func(e *entry) bool {
		if d.Reported {
			return !chosen.score.Sampled || e.Network.Name != chosen.Network.Name
		}
		return !slices.ContainsFunc(e.allows(d), func(trait string) bool { return trait == clusters || trait == unevenNodes })
	}
	if at := slices.IndexFunc(c.entries, plain); at >= 0 && len(chosen.settings.Effects) == 0 && !plain(chosen) {
		most := slices.DeleteFunc(mostWithOnePartner(d), func(seen float64) bool { return seen == 0 })
		slices.Sort(most)
		c.Choice.HedgeWeight = 1 / (1 + max(1, most[len(most)/2]))
		if d.Reported {
			c.Choice.HedgeWeight = 0.5
		}
		if repeated(d) {
			c.Choice.HedgeRank = at + 1
		}
	}
}

// repeated reports whether some pair could have been seen twice.
func repeated(d *sdk.Data) bool {
	return d.Unbounded || slices.ContainsFunc(d.Records, func(r sdk.Record) bool {
		_, trials := r.Total()
		return trials > 1
	})
}

func meanRate(d *sdk.Data) float64 {
	var all [2]float64
	for r, pairs := range d.Frequencies() {
		seen, trials := d.Records[r].Total()
		all[0], all[1] = all[0]+pairs*seen, all[1]+pairs*trials
	}
	return all[0] / all[1]
}

// mostWithOnePartner returns each node's most sightings in one pair.
func mostWithOnePartner(d *sdk.Data) []float64 {
	most := make([]float64, d.Nodes)
	for _, p := range d.Pairs {
		seen, _ := d.Records[p.Record].Total()
		most[p.Source], most[p.Target] = max(most[p.Source], seen), max(most[p.Target], seen)
	}
	return most
}

// hedgeForecast does the averaging in the ties of a result, which must be newly listed.
func hedgeForecast(ctx context.Context, d *sdk.Data, res *result.Result, fit func(rank int) (engine.Fitted, error)) error {
	c := res.Trust.Comparison
	if c == nil || c.Choice == nil || c.Choice.HedgeWeight == 0 || res.Ties.Expected == nil {
		return nil
	}
	var plain engine.Predictions
	if c.Choice.HedgeRank == 0 {
		plain.Expected = slices.Repeat([]float64{meanRate(d)}, res.Ties.Len())
		plain.ExpectedBack = plain.Expected
	} else if f, err := fit(c.Choice.HedgeRank - 1); err != nil {
		return err
	} else if plain, err = f.Predict(ctx, pairsOf(&res.Ties)); err != nil {
		c.Choice.HedgeRank, c.Choice.HedgeWeight = 0, 0
		return unlessRefused(err)
	}
	for _, forecasts := range [][2][]float64{{res.Ties.Expected, plain.Expected}, {res.Ties.ExpectedBack, plain.ExpectedBack}} {
		for row, own := range forecasts[0] {
			forecasts[0][row] += c.Choice.HedgeWeight * (forecasts[1][row] - own)
		}
	}
	return nil
}

func pairsOf(t *result.Ties) []sdk.Pair {
	pairs := make([]sdk.Pair, t.Len())
	for i := range pairs {
		pairs[i] = sdk.Pair{Source: t.Source[i], Target: t.Target[i]}
	}
	return pairs
}
