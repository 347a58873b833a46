package netstat

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// searches is how often modules are sought in each network. Every network gets the same, so that their modularities compare.
// In a dense web that ends some percent short of the best, so the raw data's, which papers report, gets longSearch as well.
const searches, longSearch = 10, 1000

// cluster is a node, or a module that stands for its nodes, with its share of the links of each side.
type cluster struct {
	partners []int32
	weights  []float64
	degree   [2]float64
}

func barber(ctx context.Context, g *Graph) []float64 {
	_, q := g.modules(ctx, true, searches)
	return []float64{q}
}

// Modules numbers the modules of a two-mode network from 1, the largest first, and returns their modularity. A node with no link has NaN.
// chances, if not nil, weighs each tie; without them the search is the long one.
func (g *Graph) Modules(ctx context.Context, chances []float64) (numbers []float64, modularity float64) {
	weighed, tries := *g, searches
	if weighed.rates = chances; chances == nil {
		tries = longSearch
	}
	module, modularity := weighed.modules(ctx, true, tries)
	sizes, numbers := make([]int, g.Nodes), make([]float64, g.Nodes)
	var order []int32
	for node, m := range module {
		if len(g.neighbours[node]) > 0 {
			if sizes[m]++; sizes[m] == 1 {
				order = append(order, m)
			}
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(sizes[b], sizes[a]) })
	for node := range numbers {
		if numbers[node] = math.NaN(); len(g.neighbours[node]) > 0 {
			numbers[node] = float64(1 + slices.Index(order, module[node]))
		}
	}
	return numbers, modularity
}

// modules maximises Barber's (2007) modularity or, without sides, Newman's, by the Louvain method (Blondel et al. 2008), with the moves of
// each level taken up again on the way back. Each later search starts from the best so far, with a third of its
// nodes set loose and a few links made modules of their own.
func (g *Graph) modules(ctx context.Context, sides bool, searches int) (best []int32, top float64) {
	if len(g.Ties) == 0 {
		return nil, math.NaN()
	}
	nodes, all := make([]cluster, g.Nodes), 0.0
	for p := range g.Ties {
		all += g.rate(p)
	}
	for p, t := range g.Ties {
		for side, ends := range [2][2]int32{{t.Source, t.Target}, {t.Target, t.Source}} {
			c, w := &nodes[ends[0]], g.rate(p)/all
			c.partners, c.weights, c.degree[side] = append(c.partners, ends[1]), append(c.weights, w), c.degree[side]+w
		}
	}
	for node, c := range nodes {
		if half := (c.degree[0] + c.degree[1]) / 2; !sides {
			nodes[node].degree = [2]float64{half, half}
		}
	}
	top = math.Inf(-1)
	for search := 0; search < searches && ctx.Err() == nil; search++ {
		module := make([]int32, g.Nodes)
		for node := range module {
			module[node] = int32(node)
		}
		for node, m := range best {
			if g.rng.IntN(3) > 0 {
				module[node] = int32(g.Nodes) + m
			}
		}
		for k := 0; best != nil && k < len(g.Ties) && k <= g.Nodes/8; k++ {
			t := g.Ties[g.rng.IntN(len(g.Ties))]
			module[t.Source], module[t.Target] = int32(2*g.Nodes+k), int32(2*g.Nodes+k)
		}
		g.climb(nodes, module)
		q, degrees := 0.0, make([][2]float64, renumber(module))
		for node, c := range nodes {
			degrees[module[node]][0] += c.degree[0]
			degrees[module[node]][1] += c.degree[1]
			for k, partner := range c.partners {
				if module[partner] == module[node] {
					q += c.weights[k] / 2
				}
			}
		}
		for _, d := range degrees {
			q -= d[0] * d[1]
		}
		if q > top {
			best, top = module, q
		}
	}
	return best, top
}

// renumber numbers the modules from 0, and returns how many there are.
func renumber(module []int32) (count int32) {
	numbers := make([]int32, slices.Max(module)+1)
	for node, m := range module {
		if numbers[m] == 0 {
			count++
			numbers[m] = count
		}
		module[node] = numbers[m] - 1
	}
	return count
}

// climb improves a division by moving nodes, then whole modules, and then nodes again.
func (g *Graph) climb(nodes []cluster, module []int32) {
	g.move(nodes, module)
	count := renumber(module)
	if int(count) == len(nodes) {
		return
	}
	merged, above := make([]cluster, count), make([]int32, count)
	for node, c := range nodes {
		m := &merged[module[node]]
		m.degree[0], m.degree[1], above[module[node]] = m.degree[0]+c.degree[0], m.degree[1]+c.degree[1], module[node]
		for k, partner := range c.partners {
			if module[partner] != module[node] {
				m.partners, m.weights = append(m.partners, module[partner]), append(m.weights, c.weights[k])
			}
		}
	}
	g.climb(merged, above)
	for node, m := range module {
		module[node] = above[m]
	}
	g.move(nodes, module)
}

// move puts each node into the module of a partner where it adds most, until none moves.
func (g *Graph) move(nodes []cluster, module []int32) {
	count := renumber(module)
	degrees, shared := make([][2]float64, count), make([]float64, count)
	join := func(node int, sign float64) {
		degrees[module[node]][0] += sign * nodes[node].degree[0]
		degrees[module[node]][1] += sign * nodes[node].degree[1]
	}
	for node := range nodes {
		join(node, 1)
	}
	for order, moved := g.rng.Perm(len(nodes)), true; moved; {
		moved = false
		for _, node := range order {
			c := &nodes[node]
			for k, partner := range c.partners {
				shared[module[partner]] += c.weights[k]
			}
			join(node, -1)
			gain := func(m int32) float64 { return shared[m] - c.degree[0]*degrees[m][1] - c.degree[1]*degrees[m][0] }
			most := gain(module[node])
			for _, partner := range c.partners {
				if m := module[partner]; gain(m) > most+1e-12 {
					module[node], most, moved = m, gain(m), true
				}
			}
			join(node, 1)
			for _, partner := range c.partners {
				shared[module[partner]] = 0
			}
		}
	}
}
