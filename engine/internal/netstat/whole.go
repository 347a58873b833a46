package netstat

import (
	"context"
	"math"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/stat"
)

// Triangles counts the sets of three nodes that are all tied, in any direction.
func (g *Graph) Triangles() (triangles float64) {
	// Each is found once, from its corner of lowest degree.
	later := make([][]int32, g.Nodes)
	for i, list := range g.neighbours {
		for _, j := range list {
			if d := len(g.neighbours[j]) - len(list); d > 0 || d == 0 && int(j) > i {
				later[i] = append(later[i], j)
			}
		}
	}
	mark := make([]int, g.Nodes)
	for i, list := range later {
		for _, j := range list {
			mark[j] = i + 1
		}
		for _, j := range list {
			for _, k := range later[j] {
				if mark[k] == i+1 {
					triangles++
				}
			}
		}
	}
	return triangles
}

func clustering(g *Graph) float64 {
	if g.TwoMode() {
		return math.NaN()
	}
	triples := 0.0
	for _, list := range g.neighbours {
		triples += float64(len(list)) * float64(len(list)-1) / 2
	}
	return sdk.Ratio(3*g.Triangles(), triples, math.NaN())
}

func (g *Graph) componentSizes() (sizes []float64) {
	search, done := newBFS(g.Nodes), make([]bool, g.Nodes)
	for node := range int32(g.Nodes) {
		if !done[node] {
			search.from(node, g.neighbours)
			for _, member := range search.reached {
				done[member] = true
			}
			sizes = append(sizes, float64(len(search.reached)))
		}
	}
	return sizes
}

// maxSources is the most nodes from which path lengths are measured. A larger
// network has that many drawn at random.
const maxSources = 1000

func pathLength(ctx context.Context, g *Graph) []float64 {
	var steps, paths float64
	search := newBFS(g.Nodes)
	for _, source := range g.rng.Perm(g.Nodes)[:min(g.Nodes, maxSources)] {
		if ctx.Err() != nil {
			break
		}
		search.from(int32(source), g.out)
		for _, node := range search.reached[1:] {
			steps, paths = steps+float64(search.distance[node]), paths+1
		}
	}
	return []float64{sdk.Ratio(steps, paths, math.NaN())}
}

func assortativity(g *Graph) float64 {
	in := make([]float64, g.Nodes)
	for _, list := range g.out {
		for _, j := range list {
			in[j]++
		}
	}
	var x, y []float64
	for i, list := range g.out {
		if g.TwoMode() && i >= g.FirstSide {
			break
		}
		for _, j := range list {
			x, y = append(x, float64(len(list))), append(y, in[j])
		}
	}
	if len(x) < 2 {
		return math.NaN()
	}
	return stat.Correlation(x, y, nil)
}

func reciprocity(g *Graph) float64 {
	if !g.Directed {
		return math.NaN()
	}
	returned := 0.0
	for _, t := range g.Ties {
		if _, found := slices.BinarySearch(g.out[t.Target], t.Source); found {
			returned++
		}
	}
	return sdk.Ratio(returned, float64(len(g.Ties)), math.NaN())
}

// modularity is that of the network among the nodes whose group is known.
func modularity(g *Graph) float64 {
	if len(g.Ties) == 0 {
		return math.NaN()
	}
	group := g.group
	if group == nil {
		group = g.louvain()
	}
	var within, ends, byChance float64
	degrees := make([]float64, slices.Max(group)+1)
	for i, list := range g.neighbours {
		for _, j := range list {
			if group[i] < 0 || group[j] < 0 {
				continue
			}
			if degrees[group[i]], ends = degrees[group[i]]+1, ends+1; group[i] == group[j] {
				within++
			}
		}
	}
	for _, degree := range degrees {
		byChance += degree * degree / ends
	}
	return sdk.Ratio(within-byChance, ends, math.NaN())
}

// louvain divides the network as it is without direction.
func (g *Graph) louvain() []int32 {
	plain := Graph{Shape: g.Shape, rng: g.rng}
	for i, list := range g.neighbours {
		for _, j := range list {
			if int32(i) < j {
				plain.Ties = append(plain.Ties, sdk.Tie{Source: int32(i), Target: j})
			}
		}
	}
	group, _ := plain.modules(context.Background(), false, 1)
	return group
}
