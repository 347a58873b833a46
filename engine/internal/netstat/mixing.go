package netstat

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Attribute is a value of each node, by which ties may be sorted. A node with NaN is left out, with its pairs.
type Attribute struct {
	Name   string
	Values []float64
	// Numeric says that near values are alike, and Groups that equal values make a group. Either or both hold.
	Numeric, Groups bool
}

// Mixing returns the assortativity by an attribute and, if it makes groups, the ratio of ties within them to ties between.
// If they are weighted, each pair counts by its strength.
func Mixing(a Attribute, weighted bool) []Statistic {
	ties := "ties"
	if weighted {
		ties = "strength"
	}
	of := func(f func(*Graph, []float64) float64) func(context.Context, *Graph) []float64 {
		return single(func(g *Graph) float64 { return f(g, g.labels(a.Values)) })
	}
	list := []Statistic{{Name: "assortativity(" + a.Name + ")", Title: "Assortativity by " + a.Name, Of: of(byCategory), Weighted: weighted, null: ByLabels,
		Meaning: "1 if all " + ties + " lay within groups of the same " + a.Name + ", 0 if it made no difference, and below 0 if unlike nodes sought each other."}}
	if a.Numeric {
		list[0].Of, list[0].Meaning = of(byNumber), "The correlation in "+a.Name+" between the two nodes of a pair, weighed by "+ties+"."
	}
	if a.Groups {
		list = append(list, Statistic{Name: "within_between(" + a.Name + ")", Title: "Within–between ratio by " + a.Name, Of: of(withinBetween), Weighted: weighted, null: ByLabels,
			Meaning: "The " + ties + " per pair of the same " + a.Name + ", over the " + ties + " per pair that differs in it. It is 1 if it makes no difference."})
	}
	return list
}

// relabelled returns the network with its nodes' attributes shuffled.
func (g *Graph) relabelled(rng *rand.Rand) *Graph {
	same := *g
	same.shuffled = rng.Perm(g.Nodes)
	return &same
}

// labels returns the nodes' values. In a network that is shuffled, those that are known are dealt out again within each side.
func (g *Graph) labels(values []float64) []float64 {
	if g.shuffled == nil {
		return values
	}
	var known [2][]float64
	for _, node := range g.shuffled {
		if x := values[node]; !math.IsNaN(x) {
			known[g.side(node)] = append(known[g.side(node)], x)
		}
	}
	values, dealt := slices.Clone(values), slices.Concat(known[:]...)
	for node, x := range values {
		if !math.IsNaN(x) {
			values[node], dealt = dealt[0], dealt[1:]
		}
	}
	return values
}

// ends lists the values at the two ends of each tie, and its weight. A tie whose ends are alike in role is listed both ways.
func (g *Graph) ends(values []float64) (x, y, weights []float64) {
	for p, t := range g.Ties {
		if a, b := values[t.Source], values[t.Target]; g.rate(p) > 0 && !isLoop(t) && !math.IsNaN(a+b) {
			x, y, weights = append(x, a), append(y, b), append(weights, g.rate(p))
		}
	}
	if !g.Directed && !g.TwoMode() {
		return slices.Concat(x, y), slices.Concat(y, x), slices.Concat(weights, weights)
	}
	return x, y, weights
}

// byNumber and byCategory follow Newman (2003), with the weights of Farine (2014).
func byNumber(g *Graph, values []float64) float64 {
	x, y, weights := g.ends(values)
	if len(x) == 0 || floats.Min(x) == floats.Max(x) || floats.Min(y) == floats.Max(y) {
		return math.NaN()
	}
	return stat.Correlation(x, y, weights)
}

func byCategory(g *Graph, values []float64) float64 {
	x, y, weights := g.ends(values)
	all, targets := floats.Sum(weights), map[float64]float64{}
	var within, byChance float64
	for i, w := range weights {
		if targets[y[i]] += w / all; x[i] == y[i] {
			within += w / all
		}
	}
	for i, w := range weights {
		byChance += w / all * targets[x[i]]
	}
	if all == 0 || byChance > 1-negligible {
		return math.NaN()
	}
	return (within - byChance) / (1 - byChance)
}

func withinBetween(g *Graph, values []float64) float64 {
	// Each of these has the sum between groups, and then that within. Pairs are counted both ways, as ends lists them.
	var ties, pairs [2]float64
	x, y, weights := g.ends(values)
	for i, w := range weights {
		if x[i] == y[i] {
			ties[1] += w
		} else {
			ties[0] += w
		}
	}
	targets, known, self := map[float64]float64{}, 0.0, 1.0
	for _, v := range values[g.FirstSide:] {
		if !math.IsNaN(v) {
			targets[v], known = targets[v]+1, known+1
		}
	}
	if g.TwoMode() {
		values, self = values[:g.FirstSide], 0
	}
	for _, v := range values {
		if !math.IsNaN(v) {
			pairs[0], pairs[1] = pairs[0]+known-targets[v], pairs[1]+targets[v]-self
		}
	}
	return sdk.Ratio(ties[1]*pairs[0], ties[0]*pairs[1], math.NaN())
}
