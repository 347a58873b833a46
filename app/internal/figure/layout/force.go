package layout

import (
	"context"
	"math"
	"math/rand/v2"
)

// NewForce draws probable ties short. It is the multilevel spring-electrical
// method of Hu (The Mathematica Journal 10, 37, 2005), run on each component,
// after which crowded nodes are eased apart and the components are packed.
func NewForce(ctx context.Context, g Graph, seed uint64) (*Layout, error) {
	return newForce(ctx, g, seed, stepsFor(g))
}

// stepsFor gives large networks fewer steps, so that time grows more slowly than size.
func stepsFor(g Graph) int {
	return min(400, max(12, 400_000/(g.Nodes+min(len(g.Edges), mostEdges)/40+1)))
}

func newForce(ctx context.Context, g Graph, seed uint64, steps int) (*Layout, error) {
	rng := rand.New(rand.NewPCG(seed, 0x6c61796f7574))
	parts := components(g)
	drawn := make([][]Point, len(parts))
	for i, part := range parts {
		if part.Nodes == 1 {
			drawn[i] = []Point{{}}
			continue
		}
		points := multilevel(ctx, normaliseWeights(part.Graph), steps, rng)
		alignPrincipalAxis(points)
		compressOutliers(points)
		removeOverlaps(ctx, points, part.Edges)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		drawn[i] = points
	}
	pack(drawn)
	l := &Layout{Kind: Force, Points: make([]Point, g.Nodes)}
	for i, part := range parts {
		for j, node := range part.members {
			l.Points[node] = drawn[i][j]
		}
	}
	return l, ctx.Err()
}

// normaliseWeights weakens the edges between nodes that have many. Otherwise a dense core
// shrinks to a knot, and the nodes with one tie fly far out around it.
func normaliseWeights(g Graph) Graph {
	strength := strengths(g)
	edges := make([]Edge, len(g.Edges))
	for i, e := range g.Edges {
		edges[i] = Edge{e.A, e.B, 6 * e.Weight / min(strength[e.A], strength[e.B])}
	}
	return Graph{g.Nodes, edges}
}

// multilevel lays out a coarser version of a connected graph, and refines that.
func multilevel(ctx context.Context, g Graph, steps int, rng *rand.Rand) []Point {
	points := make([]Point, g.Nodes)
	if g.Nodes <= 8 || ctx.Err() != nil {
		for i := range points {
			points[i] = Point{3 * rng.Float64(), 3 * rng.Float64()}
		}
		relax(ctx, g, points, 60, 1)
		return points
	}
	coarse, parent := coarsen(g, rng)
	rough := multilevel(ctx, coarse, min(400, steps*3/2), rng)
	for i, p := range parent {
		points[i] = Point{rough[p].X + 0.2*(rng.Float64()-0.5), rough[p].Y + 0.2*(rng.Float64()-0.5)}
	}
	scaleToEquilibrium(g, points)
	low, high := Bounds(points)
	relax(ctx, g, points, steps, 1.5*math.Hypot(high.X-low.X, high.Y-low.Y)/math.Pow(float64(g.Nodes), 0.4)/2)
	return points
}

// gravity draws trailing chains toward the middle, where they waste less room.
const gravity = 0.6

// scaleToEquilibrium scales the points to the size at which attraction and repulsion cancel overall.
func scaleToEquilibrium(g Graph, points []Point) {
	attraction := 0.0
	for _, e := range g.Edges {
		d := distance(points[e.A], points[e.B])
		attraction += e.Weight * d * d * d
	}
	n := float64(g.Nodes)
	magnify(points, math.Cbrt(n*(n-1)/2/max(attraction, 1e-9)))
}

// relax moves each node along its force, by a step that cools. An edge pulls
// with weight × d², and every pair of nodes pushes with 1/d.
func relax(ctx context.Context, g Graph, points []Point, steps int, step float64) {
	var tree quadtree
	force := make([]Point, len(points))
	cooling := math.Pow(0.015, 1/float64(steps))
	for range steps {
		if ctx.Err() != nil {
			return
		}
		tree.build(points)
		tree.repel(points, force)
		for _, e := range g.Edges {
			dx, dy := points[e.B].X-points[e.A].X, points[e.B].Y-points[e.A].Y
			attraction := e.Weight * math.Sqrt(dx*dx+dy*dy)
			force[e.A].X += attraction * dx
			force[e.A].Y += attraction * dy
			force[e.B].X -= attraction * dx
			force[e.B].Y -= attraction * dy
		}
		middle := tree.cells[0].centre
		for i, f := range force {
			f.X -= gravity * (points[i].X - middle.X)
			f.Y -= gravity * (points[i].Y - middle.Y)
			if size := math.Sqrt(f.X*f.X + f.Y*f.Y); size > 0 {
				points[i].X += step * f.X / size
				points[i].Y += step * f.Y / size
			}
		}
		step *= cooling
	}
}

// coarsen merges each node of a connected graph with a close neighbour, so that
// at most half as many remain. It returns the coarse node of each node.
func coarsen(g Graph, rng *rand.Rand) (Graph, []int32) {
	around := neighbours(g)
	parent := make([]int32, g.Nodes)
	for i := range parent {
		parent[i] = -1
	}
	closest := func(i int, free bool) int32 {
		best, score := int32(-1), 0.0
		for _, e := range around[i] {
			if s := e.Weight / math.Sqrt(float64(len(around[e.B]))); s > score && (parent[e.B] < 0) == free {
				best, score = e.B, s
			}
		}
		return best
	}
	var coarse Graph
	for _, i := range rng.Perm(g.Nodes) {
		if parent[i] >= 0 {
			continue
		}
		if j := closest(i, true); j >= 0 {
			parent[i], parent[j] = int32(coarse.Nodes), int32(coarse.Nodes)
			coarse.Nodes++
		} else {
			parent[i] = parent[closest(i, false)]
		}
	}
	index := map[[2]int32]int{}
	for _, e := range g.Edges {
		key := [2]int32{min(parent[e.A], parent[e.B]), max(parent[e.A], parent[e.B])}
		if at, ok := index[key]; ok {
			coarse.Edges[at].Weight += e.Weight
		} else if key[0] != key[1] {
			index[key] = len(coarse.Edges)
			coarse.Edges = append(coarse.Edges, Edge{key[0], key[1], e.Weight})
		}
	}
	return coarse, parent
}

// neighbours lists each node's edges, with that node as A.
func neighbours(g Graph) [][]Edge {
	around := make([][]Edge, g.Nodes)
	for _, e := range g.Edges {
		around[e.A] = append(around[e.A], e)
		around[e.B] = append(around[e.B], Edge{e.B, e.A, e.Weight})
	}
	return around
}

func distance(a, b Point) float64 {
	return math.Sqrt((a.X-b.X)*(a.X-b.X) + (a.Y-b.Y)*(a.Y-b.Y))
}
