package engine

import (
	"context"
	"fmt"
	"math"
	"slices"

	"edgewise/engine/internal/interval"
	"edgewise/engine/internal/netstat"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// Attribute has a Name and the Values of the nodes, with NaN where one is not known. Numeric says
// that near values are alike, and Groups that equal values make a group.
type Attribute = netstat.Attribute

// The null models. NullDegrees rewires the pairs that were seen, and keeps each node's number of partners.
// NullPatefield deals a web's counts out again, and keeps each node's total. NullTotals draws the counts afresh, and
// keeps each pair's effort and, on average, each node's total. NullLabels shuffles an attribute among the nodes.
const (
	NullDegrees   = netstat.ByDegrees
	NullPatefield = netstat.ByPatefield
	NullTotals    = netstat.ByTotals
	NullLabels    = netstat.ByLabels
)

// Null is what a statistic comes to when a null Model rearranges the raw data. It is to be compared with the
// observed value. Low and High hold 95% of the draws. Each has one value, or one for each node.
type Null struct {
	Model               string
	Mean, SD, Low, High []float64
	// P is, for a statistic of the whole network, twice the share of the draws that lie as far out on the observed value's side.
	P float64
	// OfEstimate, if not nil, holds 95% of what the same model makes of the sampled networks. The estimate is to be compared with this.
	OfEstimate *[2]float64
}

// AtEffort is a statistic's Mean and 95% Interval at some multiple of a study's Effort.
type AtEffort struct {
	Effort, Mean float64
	Interval     [2]float64
}

// Unsuited says why one of [Statistics] does not suit some data. It is empty if it does.
func Unsuited(name string, d *sdk.Data) string {
	if at := slices.IndexFunc(netstat.All, func(s netstat.Statistic) bool { return s.Name == name }); at >= 0 {
		return netstat.All[at].Unsuited(d)
	}
	return ""
}

func (p *Posterior) estimate(ctx context.Context, s Sampling, chosen []netstat.Statistic) ([]Moments, error) {
	for _, a := range s.Attributes {
		if len(a.Values) != p.data.Nodes {
			return nil, fmt.Errorf("the attribute %s needs a value for each of the %d nodes", a.Name, p.data.Nodes)
		}
		chosen = append(chosen, netstat.Mixing(a, s.Strengths != nil && p.data.PairCount() <= netstat.MostRatedPairs)...)
	}
	job, err := p.job(ctx, s, slices.DeleteFunc(slices.Clone(chosen), func(c netstat.Statistic) bool { return c.Unsuited(p.data) != "" }))
	if err != nil {
		return nil, err
	}
	for i, c := range job.Statistics {
		if c.Of == nil {
			job.Statistics[i].Of = job.Correlation(ctx, p.States, p.firstTie())
		}
	}
	// The posterior's networks are half of the work, and those of the null models the rest.
	stage := func(before int) func(int, int) {
		return func(done, total int) {
			if s.Progress != nil && (before+done)%2 == 0 {
				s.Progress((before+done)/2, total)
			}
		}
	}
	job.Progress = stage(0)
	moments, err := p.sampleMoments(ctx, job)
	if err != nil {
		return nil, err
	}
	job.Progress = stage(s.Samples)
	baselines, err := job.Baselines(ctx, p.data)
	if err != nil {
		return nil, err
	}
	for i, b := range baselines {
		moments[i].Observed, moments[i].Null = b.Observed, nullOf(b)
	}
	for i, c := range chosen {
		if c.Unsuited(p.data) != "" {
			moments = slices.Insert(moments, i, Moments{Statistic: describe(c), Mean: []float64{math.NaN()}, SD: []float64{math.NaN()}, Samples: s.Samples})
		}
	}
	if at := slices.IndexFunc(moments, func(m Moments) bool { return m.Name == "barber_modularity" && m.Observed != nil }); at >= 0 {
		// The p-value stays that of the short search, which is all that the null model's webs get.
		modules, observed := p.modules(ctx, job.Seen(p.data))
		moments[at].Observed[0] = max(moments[at].Observed[0], observed)
		return slices.Insert(moments, at+1, modules), ctx.Err()
	}
	return moments, nil
}

func nullOf(b netstat.Baseline) Null {
	null := Null{Model: b.Model}
	if b.Model == "" {
		return null
	}
	if null.Mean, null.SD = b.MeanSD(); b.Standing != nil {
		null.Low, null.High = b.Standing.Values(null.Mean)
		return null
	} else if math.IsNaN(null.Mean[0] + b.Observed[0]) {
		return Null{}
	}
	ends, below, above := span(b.Draws[0], null.Mean[0]), 1.0, 1.0
	for _, x := range b.Draws[0] {
		// Equal values may differ by rounding.
		if gap := x - b.Observed[0]; gap > 1e-9 {
			above++
		} else if below++; gap > -1e-9 {
			above++
		}
	}
	null.Low, null.High, null.P = ends[:1], ends[1:], min(1, 2*min(below, above)/float64(len(b.Draws[0])+1))
	if draws := b.OfEstimate.Draws; draws != nil && len(draws[0]) > 1 {
		null.OfEstimate = new(interval.Range(draws[0]))
	}
	return null
}

// firstTie returns the lowest state that counts as a tie.
func (p *Posterior) firstTie() int {
	if predictor := p.terms[0].Predictor; predictor != nil {
		return predictor.FirstTie
	}
	return 1
}

// modules divides the web in which each pair counts by its probability, and the web that was seen, whose modularity it returns too.
func (p *Posterior) modules(ctx context.Context, seen *netstat.Graph) (Moments, float64) {
	var ties []sdk.Tie
	var chances []float64
	for _, pair := range netstat.NewTable(p.data).Pairs {
		if chance := floats.Sum(p.States(int(pair.Source), int(pair.Target))[p.firstTie():]); chance > 0 {
			ties, chances = append(ties, pair), append(chances, chance)
		}
	}
	estimated, _ := seen.With(ties).Modules(ctx, chances)
	observed, modularity := seen.Modules(ctx, nil)
	return Moments{
		Statistic: Statistic{"module", "Module", "The node’s module in the best division of the web, with each pair counted by its probability. They are numbered from the largest down.", true},
		Mean:      estimated, Observed: observed,
	}, modularity
}
