package netstat

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// betweenness follows Brandes (2001).
func betweenness(ctx context.Context, g *Graph) []float64 {
	total, paths, dependency := make([]float64, g.Nodes), make([]float64, g.Nodes), make([]float64, g.Nodes)
	search := newBFS(g.Nodes)
	for source := int32(0); int(source) < g.Nodes && ctx.Err() == nil; source++ {
		search.from(source, g.out)
		for _, node := range search.reached {
			paths[node], dependency[node] = 0, 0
		}
		paths[source] = 1
		for _, node := range search.reached {
			for _, next := range g.out[node] {
				if search.distance[next] == search.distance[node]+1 {
					paths[next] += paths[node]
				}
			}
		}
		for _, node := range slices.Backward(search.reached[1:]) {
			for _, next := range g.out[node] {
				if search.distance[next] == search.distance[node]+1 {
					dependency[node] += paths[node] / paths[next] * (1 + dependency[next])
				}
			}
			total[node] += dependency[node]
		}
	}
	if !g.Directed {
		floats.Scale(0.5, total)
	}
	return total
}

func closeness(ctx context.Context, g *Graph) []float64 {
	values, search := make([]float64, g.Nodes), newBFS(g.Nodes)
	for source := int32(0); int(source) < g.Nodes && ctx.Err() == nil; source++ {
		search.from(source, g.out)
		for _, node := range search.reached[1:] {
			values[source] += 1 / float64(search.distance[node]) / float64(g.Nodes-1)
		}
	}
	return values
}

// powerIteration applies a step to a vector until it no longer moves.
func powerIteration(ctx context.Context, x []float64, step func(from, to []float64)) []float64 {
	next := make([]float64, len(x))
	for i := 0; i < 2000 && ctx.Err() == nil; i++ {
		step(x, next)
		if x, next = next, x; floats.Distance(x, next, math.Inf(1)) < 1e-9*floats.Max(x) {
			break
		}
	}
	return x
}

// eigenvector iterates with A + I, which converges on two-mode networks too. It gives 0 for
// what the iteration leaves to the nodes outside the leading component, which would otherwise rank them.
func eigenvector(ctx context.Context, g *Graph) []float64 {
	values := powerIteration(ctx, slices.Repeat([]float64{1}, g.Nodes), func(from, to []float64) {
		for i, list := range g.neighbours {
			to[i] = from[i]
			for _, j := range list {
				to[i] += from[j]
			}
		}
		floats.Scale(1/floats.Max(to), to)
	})
	for i, x := range values {
		if x < 1e-7 {
			values[i] = 0
		}
	}
	return values
}

// pageRank starts from the uniform vector. gonum's starts from an unseeded random
// one, so its last digits would differ from run to run.
func pageRank(ctx context.Context, g *Graph) []float64 {
	const damping = 0.85
	n := float64(g.Nodes)
	return powerIteration(ctx, slices.Repeat([]float64{1 / n}, g.Nodes), func(from, to []float64) {
		clear(to)
		for i, list := range g.out {
			for _, j := range list {
				to[j] += damping * from[i] / float64(len(list))
			}
		}
		floats.AddConst((1-floats.Sum(to))/n, to)
	})
}
