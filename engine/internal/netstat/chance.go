package netstat

import (
	"context"
	"math/rand/v2"
	"slices"

	"edgewise/sdk"
)

// Baseline is a statistic of the raw data, and what it comes to when a null model rearranges them.
type Baseline struct {
	// Observed is nil if the raw data have no such statistic, and Model is empty if it has no null model.
	Observed []float64
	Model    string
	Summary
	// OfEstimate is what the null model makes of the sampled networks, if it keeps their degrees or their ties.
	OfEstimate Summary
}

// OwnTotal is [sdk.Record.Total] without the modes that may have seen the pair's reverse, unless there are no others.
func OwnTotal(d *sdk.Data, r sdk.Record) (seen, trials float64) {
	for _, t := range r {
		if d.SeesDirection(t.Mode) || len(d.UndirectedModes) == len(d.Modes) {
			seen, trials = seen+t.Seen, trials+t.Trials
		}
	}
	return seen, trials
}

// Seen returns the network in which every pair that was ever seen is tied.
func (j Job) Seen(d *sdk.Data) *Graph {
	var ties []sdk.Tie
	for _, pair := range d.Pairs {
		if seen, _ := OwnTotal(d, d.Records[pair.Record]); seen > 0 {
			ties = append(ties, sdk.Tie{Source: pair.Source, Target: pair.Target, State: 1})
		}
	}
	return NewGraph(d.Shape, ties, j.Group, rand.New(rand.NewPCG(j.Seed, 1<<41)))
}

// Baselines measures the job's statistics on the raw data and on as many draws of their null models.
func (j Job) Baselines(ctx context.Context, d *sdk.Data) ([]Baseline, error) {
	type input struct {
		weighted bool
		null     string
	}
	raw := map[bool]*Graph{false: j.Seen(d)}
	if raw[true] = raw[false]; j.Table != nil {
		raw[true] = j.Table.raw(j.Table.seen, raw[false].rng)
	}
	all, draws, chance, places := make([]Baseline, len(j.Statistics)), map[input]func(*rand.Rand) *Graph{}, j, []int(nil)
	names := map[string]string{ByDegrees: ByDegrees, ByLabels: ByLabels}
	chance.Statistics, chance.Seed = nil, ^j.Seed
	for i, s := range j.Statistics {
		g, in := raw[s.Weighted], input{s.Weighted, s.null}
		if s.OfEffort {
			continue
		} else if all[i].Observed = s.Of(ctx, g); s.null == "" {
			continue
		}
		switch {
		case draws[in] != nil:
		case s.null == ByDegrees:
			draws[in] = g.rewired
		case s.null == ByTotals:
			draws[in], names[ByTotals] = g.countsByChance()
		default:
			draws[in] = g.relabelled
		}
		all[i].Model, chance.Statistics, places = names[s.null], append(chance.Statistics, s), append(places, i)
	}
	measure := func(job Job, draw func(number int, in input) *Graph) ([]Summary, error) {
		return job.run(ctx, func(number int) func(Statistic) *Graph {
			graphs := map[input]*Graph{}
			return func(s Statistic) *Graph {
				in := input{s.Weighted, s.null}
				if graphs[in] == nil {
					graphs[in] = draw(number, in)
				}
				return graphs[in]
			}
		})
	}
	summaries, err := measure(chance, func(number int, in input) *Graph { return draws[in](chance.source(number)) })
	if err != nil {
		return nil, err
	}
	for k, i := range places {
		all[i].Summary = summaries[k]
	}
	places = slices.DeleteFunc(places, func(i int) bool { return j.Statistics[i].PerNode || j.Statistics[i].null == ByTotals })
	chance.Statistics, chance.Samples, chance.Progress = nil, min(j.Samples, rearranged), nil
	for _, i := range places {
		chance.Statistics = append(chance.Statistics, j.Statistics[i])
	}
	summaries, err = measure(chance, func(number int, in input) *Graph {
		g := j.Graph(number, in.weighted)
		if in.null == ByLabels {
			return g.relabelled(g.rng)
		}
		return g.rewired(g.rng)
	})
	for k, i := range places {
		all[i].OfEstimate = summaries[k]
	}
	return all, err
}

// rearranged is how many of the sampled networks a null model rearranges.
const rearranged = 50
