package layout

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"testing"
)

// planted has groups of that size, with nine edges in ten inside them. Node i
// is in group i modulo their number, so that numbering gives nothing away.
func planted(groups, size, edges int, seed uint64) (g Graph, group []int) {
	rng := rand.New(rand.NewPCG(seed, 7))
	g.Nodes = groups * size
	for i := range g.Nodes {
		group = append(group, i%groups)
	}
	for range edges {
		a, b := rng.IntN(g.Nodes), rng.IntN(g.Nodes)
		if rng.IntN(10) > 0 {
			b = rng.IntN(size)*groups + a%groups
		}
		g.Edges = append(g.Edges, Edge{int32(a), int32(b), 0.5 + rng.Float64()/2})
	}
	return g, group
}

func force(t testing.TB, g Graph, seed uint64) *Layout {
	t.Helper()
	l, err := NewForce(t.Context(), g, seed)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func nearest(points []Point, i int) (other int, gap float64) {
	gap = math.Inf(1)
	for j, p := range points {
		if d := distance(points[i], p); j != i && d < gap {
			other, gap = j, d
		}
	}
	return other, gap
}

func TestEveryLayoutKeepsNodesApart(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 3))
		groups, size := 1+rng.IntN(5), 1+rng.IntN(25)
		g, group := planted(groups, size, rng.IntN(3*groups*size+1), seed)
		byGroup, err := NewByGroup(t.Context(), g, group, make([]string, groups), seed)
		if err != nil {
			t.Fatal(err)
		}
		for _, l := range []*Layout{force(t, g, seed), NewCircle(g, group), NewCircle(g, nil), byGroup, NewTwoMode(g, g.Nodes/2)} {
			if !l.Suits(g.Nodes) {
				t.Fatalf("seed %d, %s: a node has no proper place", seed, l.Kind)
			}
			for i := range l.Points {
				if j, gap := nearest(l.Points, i); gap < 0.49 {
					t.Fatalf("seed %d, %s: nodes %d and %d are %.2f apart", seed, l.Kind, i, j, gap)
				}
			}
		}
	}
}

func TestForceDependsOnlyOnTheSeed(t *testing.T) {
	g, _ := planted(4, 300, 4000, 1)
	want := force(t, g, 5)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(7))
	if !reflect.DeepEqual(force(t, g, 5), want) {
		t.Error("another number of cores gave another layout")
	}
	if reflect.DeepEqual(force(t, g, 6), want) {
		t.Error("another seed gave the same layout")
	}
}

func TestForceAndOrderShowPlantedGroups(t *testing.T) {
	g, group := planted(4, 60, 1200, 2)
	points, order := force(t, g, 1).Points, Order(g, nil)
	alike, changes := 0, 0
	for i := range points {
		if j, _ := nearest(points, i); group[j] == group[i] {
			alike++
		}
		if i > 0 && group[order[i]] != group[order[i-1]] {
			changes++
		}
	}
	// By chance 60 would lie nearest to their own group, and the order would change group 180 times.
	if alike < 220 || changes > 60 {
		t.Errorf("%d of 240 nodes lie nearest to their own group, and the order changes group %d times", alike, changes)
	}
}

func TestProbableEdgesAreShorter(t *testing.T) {
	g := Graph{Nodes: 60}
	for i := range int32(60) {
		g.Edges = append(g.Edges, Edge{i, (i + 1) % 60, 1}, Edge{i, (i + 2) % 60, 1}, Edge{i, (i + 17) % 60, 0.06})
	}
	ratio := func() float64 {
		points := force(t, g, 1).Points
		var sums [3]float64
		for k, e := range g.Edges {
			sums[k%3] += distance(points[e.A], points[e.B])
		}
		return sums[2] / sums[0]
	}
	weighted := ratio()
	for k := range g.Edges {
		g.Edges[k].Weight = 1
	}
	if equal := ratio(); weighted < 2*equal {
		t.Errorf("doubtful edges are %.1f times as long as sure ones, and %.1f times when all are sure", weighted, equal)
	}
}

func TestComponentsArePackedWithoutOverlap(t *testing.T) {
	var g Graph
	var parts [][2]int
	for _, size := range []int{40, 3, 25, 2, 2, 9, 1, 1, 1, 5} {
		for i := 1; i < size; i++ {
			g.Edges = append(g.Edges, Edge{int32(g.Nodes + i), int32(g.Nodes + i/3), 1})
		}
		parts, g.Nodes = append(parts, [2]int{g.Nodes, g.Nodes + size}), g.Nodes+size
	}
	points := force(t, g, 1).Points
	for i, a := range parts {
		lowA, highA := Bounds(points[a[0]:a[1]])
		for _, b := range parts[:i] {
			if lowB, highB := Bounds(points[b[0]:b[1]]); lowA.X <= highB.X && lowB.X <= highA.X && lowA.Y <= highB.Y && lowB.Y <= highA.Y {
				t.Errorf("the components %v and %v overlap", a, b)
			}
		}
	}
	if low, high := Bounds(points); (high.X-low.X)*(high.Y-low.Y) > 8*float64(g.Nodes) {
		t.Errorf("%d nodes take up %v to %v", g.Nodes, low, high)
	}
}

func TestTwoModeUncrossesAChain(t *testing.T) {
	const side = 12
	left, right := rand.New(rand.NewPCG(1, 1)).Perm(side), rand.New(rand.NewPCG(2, 2)).Perm(side)
	g := Graph{Nodes: 2 * side}
	for k := range 2*side - 1 {
		g.Edges = append(g.Edges, Edge{int32(left[(k+1)/2]), int32(side + right[k/2]), 1})
	}
	p := NewTwoMode(g, side).Points
	for _, e := range g.Edges {
		if slices.ContainsFunc(g.Edges, func(f Edge) bool { return (p[e.A].Y-p[f.A].Y)*(p[e.B].Y-p[f.B].Y) < 0 }) {
			t.Fatalf("the edge %v is crossed", e)
		}
	}
}

func TestMovingANodeKeepsTheBoxUntilRefitted(t *testing.T) {
	l := &Layout{Points: []Point{{0, 0}, {1, 1}}}
	moved := l.Moved(1, Point{5, 5})
	_, held := moved.Box()
	_, refitted := moved.Refitted().Box()
	if l.Points[1] != (Point{1, 1}) || held != (Point{1, 1}) || refitted != (Point{5, 5}) {
		t.Errorf("the original has %v, the box ends at %v and then at %v", l.Points[1], held, refitted)
	}
}

func TestForceStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	g, _ := planted(2, 50, 300, 1)
	if _, err := NewForce(ctx, g, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// The target is 2 s for 5,000 nodes.
func BenchmarkForce(b *testing.B) {
	for _, size := range [][2]int{{500, 2_000}, {5_000, 20_000}, {5_000, 200_000}, {100_000, 200_000}} {
		b.Run("nodes="+strconv.Itoa(size[0])+"/edges="+strconv.Itoa(size[1]), func(b *testing.B) {
			g, _ := planted(10, size[0]/10, size[1], 1)
			for b.Loop() {
				force(b, g, 1)
			}
		})
	}
}
