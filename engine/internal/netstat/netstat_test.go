package netstat

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/community"
	"gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
	"gonum.org/v1/gonum/mat"
)

const nodes = 30

// example returns a random network three times: as ours, as gonum's with both
// directions of an undirected tie, and as gonum's without direction.
func example(seed uint64, directed bool) (*Graph, *simple.DirectedGraph, *simple.UndirectedGraph) {
	rng, shape := rand.New(rand.NewPCG(seed, 0)), sdk.Shape{Nodes: nodes, Directed: directed}
	arcs, edges := simple.NewDirectedGraph(), simple.NewUndirectedGraph()
	var ties []sdk.Tie
	var group []int32
	for i := range nodes {
		arcs.AddNode(simple.Node(i))
		edges.AddNode(simple.Node(i))
		group = append(group, int32(i%3))
	}
	for i := range nodes {
		for j := range nodes {
			if shape.Has(i, j) && rng.Float64() < 0.12 {
				edge := simple.Edge{F: simple.Node(i), T: simple.Node(j)}
				ties = append(ties, sdk.Tie{Source: int32(i), Target: int32(j), State: 1})
				edges.SetEdge(edge)
				if arcs.SetEdge(edge); !directed {
					arcs.SetEdge(edge.ReversedEdge())
				}
			}
		}
	}
	return NewGraph(shape, ties, group, rng), arcs, edges
}

func byNode(values map[int64]float64, scale float64) []float64 {
	list := make([]float64, nodes)
	for id, value := range values {
		list[id] = scale * value
	}
	return list
}

func TestStatisticsMatchGonumAndMatrixAlgebra(t *testing.T) {
	for seed := range uint64(10) {
		directed := seed%2 == 1
		g, arcs, edges := example(seed, directed)
		want := map[string][]float64{
			"components":  {float64(len(topo.ConnectedComponents(edges)))},
			"betweenness": byNode(network.Betweenness(arcs), map[bool]float64{true: 1, false: 0.5}[directed]),
			"pagerank":    byNode(network.PageRank(arcs, 0.85, 1e-12), 1),
		}
		a, groups := mat.NewSymDense(nodes, nil), make([][]graph.Node, 3)
		paths, harmonic := path.DijkstraAllPaths(arcs), make([]float64, nodes)
		var steps, reachable, returned float64
		for i := range int64(nodes) {
			groups[i%3] = append(groups[i%3], simple.Node(i))
			for j := range int64(nodes) {
				if edges.HasEdgeBetween(i, j) {
					a.SetSym(int(i), int(j), 1)
				}
				if arcs.HasEdgeFromTo(i, j) && arcs.HasEdgeFromTo(j, i) {
					returned++
				}
				if d := paths.Weight(i, j); i != j && !math.IsInf(d, 1) {
					steps, reachable, harmonic[i] = steps+d, reachable+1, harmonic[i]+1/d/(nodes-1)
				}
			}
		}
		var square, cube mat.Dense
		square.Mul(a, a)
		cube.Mul(&square, a)
		var eigen mat.EigenSym
		var vectors mat.Dense
		eigen.Factorize(a, true)
		eigen.VectorsTo(&vectors)
		leading := mat.Col(nil, nodes-1, &vectors)
		floats.Scale(math.Copysign(1/floats.Norm(leading, math.Inf(1)), floats.Sum(leading)), leading)
		want["clustering"] = []float64{cube.Trace() / (mat.Sum(&square) - square.Trace())}
		want["path_length"], want["harmonic_closeness"], want["eigenvector"] = []float64{steps / reachable}, harmonic, leading
		want["modularity"] = []float64{community.Q(edges, groups, 1)}
		if directed {
			want["reciprocity"] = []float64{returned / float64(len(g.Ties))}
		}
		for _, s := range All {
			if want[s.Name] == nil {
				continue
			} else if got := s.Of(t.Context(), g); !floats.EqualApprox(got, want[s.Name], 1e-6) {
				t.Errorf("seed %d: %s is %v, want %v", seed, s.Name, got, want[s.Name])
			}
		}
	}
}

// A star is perfectly disassortative, and two separate triangles have the
// modularity 1/2 (Newman, Networks, 2018, chapter 7).
func TestKnownNetworks(t *testing.T) {
	build := func(ends ...int32) *Graph {
		var ties []sdk.Tie
		for pair := range slices.Chunk(ends, 2) {
			ties = append(ties, sdk.Tie{Source: pair[0], Target: pair[1], State: 1})
		}
		return NewGraph(sdk.Shape{Nodes: 7}, ties, nil, rand.New(rand.NewPCG(1, 1)))
	}
	if got := assortativity(build(0, 1, 0, 2, 0, 3, 0, 4)); math.Abs(got+1) > 1e-12 {
		t.Errorf("the assortativity of a star is %g", got)
	}
	triangles := build(0, 1, 0, 2, 1, 2, 3, 4, 3, 5, 4, 5)
	if got := modularity(triangles); math.Abs(got-0.5) > 1e-12 {
		t.Errorf("the modularity of two triangles is %g", got)
	}
	// A node of no known group, tied to both, changes nothing.
	bridged := build(0, 1, 0, 2, 0, 6, 1, 2, 3, 4, 3, 5, 3, 6, 4, 5)
	if bridged.group = []int32{0, 0, 0, 1, 1, 1, -1}; math.Abs(modularity(bridged)-0.5) > 1e-12 {
		t.Errorf("the modularity among the known nodes is %g", modularity(bridged))
	}
	if bridged.group = slices.Repeat([]int32{-1}, 7); !math.IsNaN(modularity(bridged)) {
		t.Errorf("the modularity with no group known is %g", modularity(bridged))
	}
	if got := triangles.componentSizes(); !slices.Equal(got, []float64{3, 3, 1}) {
		t.Errorf("the components have the sizes %v", got)
	}
	for _, s := range slices.DeleteFunc(slices.Clone(All), func(s Statistic) bool { return s.needs&(counts|table) != 0 }) {
		if values := s.Of(t.Context(), build()); slices.ContainsFunc(values, func(x float64) bool { return math.IsInf(x, 0) }) {
			t.Errorf("%s of an empty network is %v", s.Name, values)
		}
	}
}
