package bayes

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// density is the posterior, on scales without ends: the log odds of a probability, and the log of any other value.
//
// A global value has the prior Beta(k, k) or Dirichlet(k, …), with its model's shape k. A rate over the highest of
// its kind that was fitted has the prior Beta′(k, k). The nodes' values are normal, with a half-normal spread, around a mean that
// has such a prior times the one that the model gives a single node. The coordinate of a node's value is its standard score.
type density struct {
	*Model
	// x holds a coordinate for each value, and then the mean and the log spread of each population.
	x           []float64
	populations []population
	// globals lists the coordinates that are free and not a node's, and ceilings has each block's for its prior.
	globals  []int
	ceilings []float64

	// links holds each value on its scale, and slopes and information the log-likelihood's derivatives by that.
	links, values, slopes, information []float64
	ties                               float64

	// count makes the E-step at the weights, and returns the expected ties.
	count                        func(context.Context) (float64, error)
	features, sums               [][2]float64
	weights, counts, priorCounts []float64
}

// priorShapes has Jeffreys' for the network model, and the uniform one for the data model. Jeffreys' would favour a rate
// of false alarms so near 0 that the data cannot tell it from 0, at which every sighting is believed.
var priorShapes = [2]float64{em.Network: 0.5, em.Data: 1}

// spreadScale is that of the half-normal prior of a population's spread. At a spread of 1, the middle two thirds of the nodes differ sevenfold.
const spreadScale = 1

// population is the nodes of one side in one block. Its mean is the coordinate at, and stays 0 where the values are scaled.
type population struct{ block, from, to, at int }

// sides returns the range of a block's values on each side of the network, if they are per node.
func (m *Model) sides(b *block) [][2]int {
	switch middle := b.from + m.Data.FirstSide; {
	case !b.perNode():
		return nil
	case m.Data.TwoMode():
		return [][2]int{{b.from, middle}, {middle, b.to}}
	}
	return [][2]int{{b.from, b.to}}
}

func (m *Model) newDensity(fitted [2]sdk.Values) *density {
	n, size := len(m.base), len(m.constant)
	d := &density{
		Model: m, x: make([]float64, n), links: make([]float64, n), values: slices.Clone(m.base), slopes: make([]float64, n), information: make([]float64, n),
		features: make([][2]float64, n), sums: make([][2]float64, n), weights: make([]float64, size), counts: make([]float64, size), priorCounts: make([]float64, size),
	}
	d.counts[size-1] = 1
	start := flatten(fitted)
	for i, b := range m.blocks {
		highest := sdk.Ratio(floats.Max(fitted[b.model][b.parameter]), 1, 1) + 1e-100
		d.ceilings = append(d.ceilings, highest)
		for v := b.from; v < b.to; v++ {
			// A value at an end of its domain starts a little inside.
			theta := max(start[v], min(1e-3*highest, 0.1/m.Data.PairCount()), 1e-12*highest)
			if d.x[v] = math.Log(theta); b.Domain == sdk.Probability {
				d.x[v] = math.Log(max(theta, 0.1/m.Data.PairCount())) - math.Log(max(1-theta, 1e-3))
			}
			if !b.perNode() {
				d.globals = append(d.globals, v)
			}
		}
		for _, side := range m.sides(&b) {
			d.addPopulation(population{i, side[0], side[1], len(d.x)})
		}
	}
	return d
}

func (d *density) addPopulation(p population) {
	mean, variance := stat.PopMeanVariance(d.x[p.from:p.to], nil)
	sd := math.Sqrt(max(variance, 0.25))
	floats.AddConst(-mean, d.x[p.from:p.to])
	floats.Scale(1/sd, d.x[p.from:p.to])
	if d.blocks[p.block].groups == nil {
		d.globals = append(d.globals, p.at)
	} else {
		mean = 0
	}
	d.x, d.globals, d.populations = append(d.x, mean, math.Log(sd)), append(d.globals, p.at+1), append(d.populations, p)
}

// logPrior returns that of a global value or a population's mean, and its slope.
func (d *density) logPrior(block int, link float64) (value, slope float64) {
	b, odds := &d.blocks[block], math.Exp(link)
	shape := priorShapes[b.model]
	power := shape + b.prior[0]
	switch b.Domain {
	case sdk.Simplex: // Shares of Gamma variables are Dirichlet.
		return power*link - odds, power - odds
	case sdk.Positive:
		scaled := odds / d.ceilings[block]
		return power*link + b.prior[1]*odds - 2*shape*math.Log1p(scaled), power + b.prior[1]*odds - 2*shape/(1+1/scaled)
	}
	all := power + shape + b.prior[1]
	return power*link - all*math.Log1p(odds), power - all/(1+1/odds)
}

// useFields has the E-steps sum over all pairs. The network model's prior is normalised over its states.
func (d *density) useFields() *density {
	posterior, prior := d.NewFields()
	own, weights, counts, priorCounts := len(d.Layouts[em.Network].Terms), d.tables(d.weights), d.tables(d.counts), d.tables(d.priorCounts)
	d.count = func(ctx context.Context) (float64, error) {
		posterior.Set(weights)
		prior.Set(weights[:own])
		err := cmp.Or(posterior.Count(ctx, counts), prior.Count(ctx, priorCounts[:own]))
		return posterior.ExpectedTies(), err
	}
	return d
}

// evaluate makes the E-step at the coordinates.
func (d *density) evaluate(ctx context.Context) (err error) {
	const farthest = 100
	copy(d.links, d.x)
	for _, p := range d.populations {
		floats.AddConst(d.x[p.at], floats.ScaleTo(d.links[p.from:p.to], math.Exp(d.x[p.at+1]), d.x[p.from:p.to]))
	}
	for i := range d.blocks {
		b := &d.blocks[i]
		for v := b.from; v < b.to; v++ {
			link := min(max(d.links[v], -farthest), farthest)
			odds := math.Exp(link)
			if d.values[v], d.features[v] = odds, [2]float64{link, odds}; b.Domain == sdk.Probability {
				logNo := -math.Log1p(odds)
				d.values[v], d.features[v] = odds/(1+odds), [2]float64{link + logNo, logNo}
			}
		}
		b.normalise(d.values)
		for v := b.from; b.groups != nil && v < b.to; v++ {
			d.features[v] = b.features(d.values[v])
		}
	}
	d.weigh(d.features, d.weights)
	clear(d.counts[:len(d.counts)-1])
	clear(d.priorCounts)
	d.ties, err = d.count(ctx)
	d.chain(d.slopes, func(w int32) float64 { return d.counts[w] - d.priorCounts[w] }, func(b *block, theta float64, sums [2]float64) float64 {
		if b.Domain == sdk.Probability {
			return sums[0]*(1-theta) - sums[1]*theta
		}
		return sums[0] + sums[1]*theta
	})
	for _, b := range d.blocks {
		for _, group := range b.groups {
			var slope, sum float64
			for _, v := range group {
				slope, sum = slope+d.slopes[v], sum+d.values[v]
			}
			for _, v := range group {
				d.slopes[v] -= slope * d.values[v] / sum
			}
		}
	}
	return err
}

// chain sums each value's coefficients times some counts, and turns the sums into a derivative.
func (d *density) chain(into []float64, count func(weight int32) float64, derivative func(b *block, theta float64, sums [2]float64) float64) {
	clear(d.sums)
	for _, e := range d.entries {
		n, sums := count(e.weight), &d.sums[e.value]
		sums[0], sums[1] = sums[0]+n*e.coefficients[0], sums[1]+n*e.coefficients[1]
	}
	for i := range d.blocks {
		for b, v := &d.blocks[i], d.blocks[i].from; v < b.to; v++ {
			into[v] = derivative(b, d.values[v], d.sums[v])
		}
	}
}

// inform sets the information that each value would have if the ties were known. It needs only to be rough.
func (d *density) inform() {
	d.chain(d.information, func(w int32) float64 { return d.counts[w] }, func(b *block, theta float64, sums [2]float64) float64 {
		if b.Domain == sdk.Probability {
			return max(math.Abs(sums[0]+sums[1])*theta*(1-theta), min(sums[0], sums[1])/2)
		}
		return max(math.Abs(sums[0]), math.Abs(sums[1])*theta)
	})
}

// gradient writes that of the log posterior by the coordinates, at the values of the last E-step.
func (d *density) gradient(g []float64) {
	for i, b := range d.blocks {
		for v := b.from; !b.perNode() && v < b.to; v++ {
			_, slope := d.logPrior(i, d.x[v])
			g[v] = d.slopes[v] + slope
		}
	}
	for _, p := range d.populations {
		sd, scores, slopes := math.Exp(d.x[p.at+1]), d.x[p.from:p.to], d.slopes[p.from:p.to]
		floats.Sub(floats.ScaleTo(g[p.from:p.to], sd, slopes), scores)
		_, slope := d.logPrior(p.block, d.x[p.at])
		g[p.at], g[p.at+1] = floats.Sum(slopes)+slope, sd*floats.Dot(slopes, scores)+1-sd*sd/(spreadScale*spreadScale)
	}
}

// interweave draws each population's mean and spread given its nodes' values, which stay as they are. That mixes well where
// the data fix those values, and the moves with the standard scores held do where they do not (Yu and Meng 2011).
func (d *density) interweave(rng *rand.Rand) {
	for _, p := range d.populations {
		links, n := d.links[p.from:p.to], float64(p.to-p.from)
		mean, variance := stat.PopMeanVariance(links, nil)
		if d.blocks[p.block].groups == nil {
			proposal := mean + math.Exp(d.x[p.at+1])/math.Sqrt(n)*rng.NormFloat64()
			there, _ := d.logPrior(p.block, proposal)
			if here, _ := d.logPrior(p.block, d.x[p.at]); there-here > -rng.ExpFloat64() {
				d.x[p.at] = proposal
			}
		}
		sd := math.Exp(d.x[p.at+1])
		if squares := n * (max(0, variance) + (mean-d.x[p.at])*(mean-d.x[p.at])); n > 1 {
			proposal := math.Sqrt(squares / distuv.ChiSquared{K: n - 1, Src: rng}.Rand())
			if (sd*sd-proposal*proposal)/(2*spreadScale*spreadScale) > -rng.ExpFloat64() && proposal > 0 {
				sd = proposal
			}
		}
		floats.AddConst(-d.x[p.at]/sd, floats.ScaleTo(d.x[p.from:p.to], 1/sd, links))
		d.x[p.at+1] = math.Log(sd)
	}
}
