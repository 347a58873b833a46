// Package trait regresses a statistic of the nodes on their attributes, over networks drawn from a posterior.
package trait

import (
	"context"
	"math"
	"slices"

	"edgewise/engine/internal/netstat"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is a contrast of the coefficients.
type Estimate struct {
	Value    float64
	Interval [2]float64
	// P is the two-sided p-value of the hypothesis that the contrast is 0.
	P float64
	// Missing is the share of the variance that comes from not knowing the network.
	Missing float64
}

// Fit has an estimate for each contrast, and each node's statistic with its 95% interval.
type Fit struct {
	Estimates       []Estimate
	Mean, Low, High []float64
}

const (
	// The jackknife deals the nodes into mostGroups groups, afresh in each network, and takes out a sample of deleted groups.
	// The mean over the networks makes up for that.
	mostGroups, deleted = 20, 4
	// kept is how many networks give the nodes' intervals.
	kept = 400
)

// measured is what one network gives: each node's statistic, and each contrast with its
// jackknife variance and the part of the true variance that comes from pairs of nodes.
type measured struct{ values, estimates, variances, ofPairs []float64 }

// Regress fits the job's one statistic, at the given nodes, on x, which has a row for each of them.
// The fits are pooled by Rubin's rules for multiple imputation.
func Regress(ctx context.Context, job netstat.Job, nodes []int, x *mat.Dense, contrasts [][]float64) (*Fit, error) {
	d, err := newDesign(nodes, x, contrasts)
	if err != nil {
		return nil, err
	}
	var values, estimates, variances, ofPairs netstat.Sums
	var draws [][]float64
	err = netstat.Each(ctx, job, func(number int) measured {
		return d.jackknife(ctx, job.Statistics[0], job.Graph(number, job.Statistics[0].Weighted))
	}, func(m measured) {
		estimates.Add(m.estimates)
		variances.Add(m.variances)
		ofPairs.Add(m.ofPairs)
		if values.Add(m.values); len(draws) < kept {
			draws = append(draws, m.values)
		}
	})
	if err != nil {
		return nil, err
	}
	fit, samples := &Fit{}, float64(job.Samples)
	fit.Mean, _ = values.MeanSD()
	fit.Low, fit.High = intervals(draws, fit.Mean)
	mean, between := estimates.MeanSD()
	within, _ := variances.MeanSD()
	twice, _ := ofPairs.MeanSD()
	for k, value := range mean {
		if math.IsNaN(within[k]) {
			return nil, ErrSingular
		}
		if math.Abs(value) < tiny*floats.Norm(d.contrasts[k], 2)*floats.Max(fit.Mean) { // A statistic that is constant has no trend.
			value = 0
		}
		// The jackknife counts what two nodes do together once for each (Efron and Stein 1981). That is at most half of it.
		// The correction is for a smooth statistic. An abrupt one needs all of the variance.
		if !math.IsNaN(twice[k]) && !job.Statistics[0].Abrupt {
			within[k] -= min(twice[k], within[k]/2)
		}
		missing := between[k] * between[k] * (1 + 1/samples)
		se, t := math.Sqrt(within[k]+missing), distuv.StudentsT{Sigma: 1, Nu: min(d.freedom(k), samples-1)}
		half := t.Quantile(0.975) * se
		fit.Estimates = append(fit.Estimates, Estimate{
			Value: value, Interval: [2]float64{value - half, value + half},
			P: 2 * t.Survival(sdk.Ratio(math.Abs(value), se, 0)), Missing: sdk.Ratio(missing, se*se, 0),
		})
	}
	return fit, nil
}

// jackknife fits one network. For the variances it takes groups of nodes out in turn, with their
// ties, and computes everyone else's statistic anew (Snijders and Borgatti 1999). So a node counts both
// for its own value and for what it adds to the values of others. Taking out two groups at once shows their interaction.
func (d *design) jackknife(ctx context.Context, statistic netstat.Statistic, g *netstat.Graph) measured {
	order, gone, groups := g.Shuffle(g.Nodes), make([]bool, g.Nodes), min(g.Nodes, mostGroups)
	m := measured{values: statistic.Of(ctx, g)}
	m.estimates = d.fit(m.values, gone)
	without := func(some ...int) []float64 {
		for place, node := range order {
			gone[node] = slices.Contains(some, place%groups)
		}
		return d.fit(statistic.Of(ctx, g.Without(gone)), gone)
	}
	var replicates, interactions netstat.Sums
	for pair := range slices.Chunk(g.Shuffle(groups)[:min(groups, deleted)/2*2], 2) {
		first, second, interaction := without(pair[0]), without(pair[1]), without(pair...)
		replicates.Add(first)
		replicates.Add(second)
		for k := range interaction {
			interaction[k] += m.estimates[k] - first[k] - second[k]
		}
		interactions.Add(interaction)
	}
	variance := func(s netstat.Sums, times int) []float64 {
		_, v := s.MeanSD()
		floats.Mul(v, v)
		floats.Scale(float64(times)*float64(groups-1)/float64(groups), v)
		return v
	}
	m.variances, m.ofPairs = variance(replicates, groups-1), variance(interactions, (groups-1)*(groups-2)/2)
	return m
}

// intervals returns the middle 95% of each node's draws, stretched to hold its mean.
func intervals(draws [][]float64, means []float64) (low, high []float64) {
	own := make([]float64, len(draws))
	for node, mean := range means {
		for i, values := range draws {
			own[i] = values[node]
		}
		slices.Sort(own)
		low, high = append(low, min(mean, stat.Quantile(0.025, stat.Empirical, own, nil))), append(high, max(mean, stat.Quantile(0.975, stat.Empirical, own, nil)))
	}
	return low, high
}
