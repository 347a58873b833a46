package latent

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/engine/internal/field"
	"edgewise/engine/internal/shard"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// Posterior averages a field over draws of the node values. Given a draw, pairs are
// independent. It is safe for concurrent use.
type Posterior struct {
	*Field
	Draws []Draw
}

// NewPosterior takes the weights as [Field.Set] does.
func (m *Model) NewPosterior(weights []sdk.Table, draws []Draw) *Posterior {
	f := m.NewField()
	f.Set(weights)
	f.tabulate(true)
	return &Posterior{f, draws}
}

// predictions writes a pair's predictor at each draw.
func (p *Posterior) predictions(source, target int32, etas []float64) []float64 {
	for i, x := range p.Draws {
		etas[i] = p.byNodes(x, source, target)
	}
	for k := range p.Covariates {
		value := p.Covariates[k].At(int(source), int(target))
		for i, x := range p.Draws {
			etas[i] += value * p.effects(x)[k]
		}
	}
	return etas
}

// States writes the probability of each state of a pair into q.
func (p *Posterior) States(source, target int32, q []float64) {
	at, joint := p.plan.Find(source, target), make([]float64, p.states)
	points := p.predictions(source, target, make([]float64, len(p.Draws)))
	for i, eta := range points {
		points[i] = float64(p.nearest(eta))
	}
	slices.Sort(points)
	clear(q)
	for from, to := 0, 1; from < len(points); from, to = to, to+1 {
		for to < len(points) && points[to] == points[from] {
			to++
		}
		likelihood, first, last := p.joint(at, int(points[from]), joint)
		floats.AddScaled(q[first:last], float64(to-from)/float64(len(points))/likelihood, joint[first:last])
	}
}

// newScratch has room for a pair's states and then for its predictors.
func (p *Posterior) newScratch() []float64 { return make([]float64, p.states+len(p.Draws)) }

func (p *Posterior) meanChance(source, target int32, at field.Lookup, scratch []float64) (sum float64) {
	for _, eta := range p.predictions(source, target, scratch[p.states:]) {
		sum += p.chance(at, eta, scratch[:p.states])
	}
	return min(1, sum/float64(len(p.Draws)))
}

// Chances returns the probability of a tie for each of some pairs.
func (p *Posterior) Chances(pairs []sdk.Pair) []float64 {
	chances := make([]float64, len(pairs))
	shard.Run(shard.Count(len(pairs), 1<<10), len(pairs), func(_, from, to int) {
		scratch := p.newScratch()
		for i, pair := range pairs[from:to] {
			chances[from+i] = p.meanChance(pair.Source, pair.Target, p.plan.Find(pair.Source, pair.Target), scratch)
		}
	})
	return chances
}

// LogPredictive returns the log probability of some pairs' records, each averaged over the draws.
func (p *Posterior) LogPredictive(pairs []sdk.Pair) float64 {
	return shard.Sum(shard.Count(len(pairs), 1<<10), len(pairs), func(_, from, to int) (sum float64) {
		scratch, one := p.newScratch(), make([]float64, 1)
		for _, pair := range pairs[from:to] {
			at, mean := p.plan.Find(pair.Source, pair.Target), 0.0
			for _, eta := range p.predictions(pair.Source, pair.Target, scratch[p.states:]) {
				p.likelihood(at, p.nearest(eta), one, scratch[:p.states])
				mean += one[0] / float64(len(p.Draws))
			}
			sum += math.Log(mean) + p.logScale(at)
		}
		return sum
	})
}

// Degrees returns the moments of the nodes' ties as [field.Field.Degrees] does, and
// the variance of the number of ties. The variances include that between the draws.
func (p *Posterior) Degrees(ctx context.Context) (out, in field.Moments, variance float64, err error) {
	size, share := p.Data.Nodes*p.sides, 1/float64(len(p.Draws))
	mean, square := make([]float64, size+1), make([]float64, size+1)
	for _, x := range p.Draws {
		sums := p.sumByNode(ctx, x, func(at field.Lookup, eta float64, scratch []float64) (float64, float64) {
			q := p.chance(at, eta, scratch)
			return q, q * (1 - q)
		})
		var all [2]float64
		for i, sum := range sums {
			all[i%2] += sum / 2
		}
		sums = append(sums, all[:]...)
		for i := range mean {
			mean[i] += share * sums[2*i]
			square[i] += share * (sums[2*i+1] + sums[2*i]*sums[2*i])
		}
	}
	moments := func(side int) (m field.Moments) {
		for i := side; i < size; i += p.sides {
			m.Mean, m.Variance = append(m.Mean, max(0, mean[i])), append(m.Variance, max(0, square[i]-mean[i]*mean[i]))
		}
		return m
	}
	return moments(0), moments(p.sides - 1), max(0, square[size]-mean[size]*mean[size]), ctx.Err()
}

// Ties returns their expected number at the first draw.
func (p *Posterior) Ties(ctx context.Context) float64 {
	return floats.Sum(p.sumByNode(ctx, p.Draws[0], func(at field.Lookup, eta float64, scratch []float64) (float64, float64) {
		return p.chance(at, eta, scratch), 0
	})) / 2
}

// shortlist keeps the most probable of the candidates that reach a threshold.
type shortlist struct {
	data      *sdk.Data
	kept      []field.Candidate
	threshold float64
	limit     int
	cut       bool
}

// offer reports whether a pair reaches the threshold, and then keeps it unless the data list it.
func (s *shortlist) offer(source, target int32, chance float64) bool {
	if !(chance >= s.threshold) {
		return false
	}
	if _, listed := s.data.Find(int(source), int(target)); !listed {
		if s.kept = append(s.kept, field.Candidate{Source: source, Target: target, Chance: chance}); len(s.kept) > 2*s.limit {
			s.trim()
		}
	}
	return true
}

func (s *shortlist) trim() {
	if len(s.kept) > s.limit {
		slices.SortFunc(s.kept, func(a, b field.Candidate) int { return cmp.Or(cmp.Compare(b.Chance, a.Chance), inOrder(a, b)) })
		s.kept, s.threshold, s.cut = s.kept[:s.limit], s.kept[s.limit].Chance*(1+1e-9), true
	}
}

func inOrder(a, b field.Candidate) int { return cmp.Or(int(a.Source-b.Source), int(a.Target-b.Target)) }

// Probable is as [field.Search.Probable], but a list that is cut may lack a few pairs that barely belong to it.
func (p *Posterior) Probable(ctx context.Context, threshold float64, limit int) (pairs []field.Candidate, cut bool, err error) {
	lists := make([]shortlist, p.shards())
	for s := range lists {
		lists[s] = shortlist{data: p.Data, threshold: threshold, limit: limit}
	}
	if p.binned {
		p.searchRanked(ctx, &lists[0])
	} else {
		p.eachRow(ctx, func(s int) func(int32, []field.Lookup) {
			scratch := p.newScratch()
			return func(source int32, row []field.Lookup) {
				for target, to := p.plan.Partners(source); target < to; target++ {
					if target != source {
						lists[s].offer(source, target, p.meanChance(source, target, row[target], scratch))
					}
				}
			}
		})
	}
	all := &lists[0]
	for _, list := range lists[1:] {
		all.kept, all.cut = append(all.kept, list.kept...), all.cut || list.cut
	}
	all.trim()
	slices.SortFunc(all.kept, inOrder)
	return all.kept, all.cut, ctx.Err()
}

// searchRanked offers each source its targets from the most sociable down, until even the highest
// sociability that the rest have in any draw would leave a tie below the threshold. That bound is loose
// where nodes are alike, so a source also stops after a run of misses once the list has been cut.
func (p *Posterior) searchRanked(ctx context.Context, list *shortlist) {
	const patience = 64
	asSource, sourceSums := p.byNode(func(x Draw, node int32) float64 { return x[0] + p.values(x, node)[0] })
	asTarget, targetSums := p.byNode(func(x Draw, node int32) float64 { return p.values(x, node)[p.sides-1] })
	rank := func(nodes []int32, by []float64) []int32 {
		return slices.SortedStableFunc(slices.Values(nodes), func(a, b int32) int { return cmp.Compare(by[b], by[a]) })
	}
	groups, highest := slices.Clone(p.plan.Groups()), make([]float64, p.Data.Nodes)
	for g, nodes := range groups {
		groups[g] = rank(nodes, targetSums)
		top := math.Inf(-1)
		for _, node := range slices.Backward(groups[g]) {
			top = max(top, floats.Max(asTarget.Cell(int(node))))
			highest[node] = top
		}
	}
	scratch, byPoint := make([]float64, p.states), make([]float64, p.Points)
	for _, source := range rank(slices.Concat(groups...), sourceSums) {
		own := asSource.Cell(int(source))
		for _, targets := range groups {
			if ctx.Err() != nil || p.Data.TwoMode() && !p.Data.Has(int(source), int(targets[0])) {
				continue
			}
			clear(byPoint)
			at := p.plan.Unlisted(source, targets[0])
			mean := func(others []float64, shift float64) (sum float64) {
				for i, value := range own {
					if value += shift; others != nil {
						value += others[i]
					}
					point := p.nearest(value)
					if byPoint[point] == 0 {
						byPoint[point] = p.chance(at, value, scratch)
					}
					sum += byPoint[point]
				}
				return min(1, sum/float64(len(own)))
			}
			for k, misses := 0, 0; k < len(targets) && (!list.cut || misses < patience); k++ {
				target := targets[k]
				if k%16 == 0 && mean(nil, highest[target]) < list.threshold {
					break
				}
				if !p.Data.Has(int(source), int(target)) {
					continue
				}
				if misses++; list.offer(source, target, mean(asTarget.Cell(int(target)), 0)) {
					misses = 0
				}
			}
		}
	}
}

// byNode gathers a value of each node over the draws into one cell, and returns the cells' sums too.
func (p *Posterior) byNode(value func(x Draw, node int32) float64) (t sdk.Table, sums []float64) {
	t = sdk.Table{States: len(p.Draws), Values: make([]float64, 0, p.Data.Nodes*len(p.Draws))}
	for node := range p.Data.Nodes {
		for _, x := range p.Draws {
			t.Values = append(t.Values, value(x, int32(node)))
		}
		sums = append(sums, floats.Sum(t.Cell(node)))
	}
	return t, sums
}

// Sample draws the node values, and then a network.
func (p *Posterior) Sample(rng *rand.Rand) (ties []sdk.Tie) {
	x, scratch, q := p.Draws[rng.IntN(len(p.Draws))], make([]float64, p.states), make([]float64, p.states)
	tie := func(source, target int32, at field.Lookup, eta float64) {
		floats.MulTo(q, p.prior.Cell(p.nearest(eta)), p.evidence(at, scratch))
		state := p.FirstTie
		for u := rng.Float64() * floats.Sum(q[state:]); state < len(q)-1 && u >= q[state]; state++ {
			u -= q[state]
		}
		ties = append(ties, sdk.Tie{Source: source, Target: target, State: int32(state)})
	}
	try := func(source, target int32, at field.Lookup, eta float64) {
		if rng.Float64() < p.chance(at, eta, scratch) {
			tie(source, target, at, eta)
		}
	}
	if !p.binned {
		row, rows, etas := make([]field.Lookup, p.Data.Nodes), p.newRows(), make([]float64, p.Data.Nodes)
		for source := range int32(p.Data.Nodes) {
			p.plan.Row(source, row)
			p.predictRow(x, source, rows, etas)
			for target, to := p.plan.Partners(source); target < to; target++ {
				if target != source {
					try(source, target, row[target], etas[target])
				}
			}
		}
		return ties
	}
	pairs, lookup := p.plan.Listed()
	for i, pair := range pairs {
		try(pair.Source, pair.Target, lookup(i), p.predict(x, pair.Source, pair.Target))
	}
	b := p.binNodes(x)
	p.eachBinPair(b, x, func(s, t int, at field.Lookup, eta, _ float64) {
		sources, targets := b.bins[s].nodes, b.bins[t].nodes
		rate := -math.Log1p(-min(1, p.chance(at, eta, scratch)))
		for k := math.Floor(rng.ExpFloat64() / rate); k >= 0 && k < float64(len(sources))*float64(len(targets)); k += 1 + math.Floor(rng.ExpFloat64()/rate) {
			source, target := sources[int(k)/len(targets)], targets[int(k)%len(targets)]
			if _, listed := p.Data.Find(int(source), int(target)); !listed && p.Data.Has(int(source), int(target)) {
				tie(source, target, at, eta)
			}
		}
	})
	slices.SortFunc(ties, func(a, b sdk.Tie) int { return cmp.Or(int(a.Source-b.Source), int(a.Target-b.Target)) })
	return ties
}
