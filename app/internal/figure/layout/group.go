package layout

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// NewByGroup gathers each group in a disc, within which nodes lie by the ties
// among them, and puts the discs on a ring. Groups index names.
func NewByGroup(ctx context.Context, g Graph, groups []int, names []string, seed uint64) (*Layout, error) {
	parts := make([]component, len(names))
	local := make([]int32, g.Nodes)
	for i, k := range groups {
		local[i] = int32(parts[k].Nodes)
		parts[k].members = append(parts[k].members, i)
		parts[k].Nodes++
	}
	for _, e := range g.Edges {
		if k := groups[e.A]; k == groups[e.B] {
			parts[k].Edges = append(parts[k].Edges, Edge{local[e.A], local[e.B], e.Weight})
		}
	}
	radii := make([]float64, len(parts))
	for k, part := range parts {
		radii[k] = discSpacing * math.Sqrt(float64(part.Nodes))
	}
	l := &Layout{Kind: ByGroup, Points: make([]Point, g.Nodes)}
	for k, centre := range ringOfDiscs(radii) {
		if parts[k].Nodes == 0 {
			continue
		}
		inner, err := newForce(ctx, parts[k].Graph, seed, stepsFor(g))
		if err != nil {
			return nil, err
		}
		fillDisc(inner.Points)
		shift(inner.Points, centre.X, centre.Y)
		for j, node := range parts[k].members {
			l.Points[node] = inner.Points[j]
		}
		top, bottom := Bounds(inner.Points)
		caption := Caption{names[k], Point{centre.X, top.Y}, centre.Y > 1}
		if caption.Below { // on the outside of the ring, clear of the ties between groups
			caption.At.Y = bottom.Y
		}
		l.Captions = append(l.Captions, caption)
	}
	return l, nil
}

// discSpacing times the root of the number of nodes is the radius of their disc.
const discSpacing = 0.85

// ringOfDiscs returns centres on the least ring at which no two discs meet.
func ringOfDiscs(radii []float64) []Point {
	room := func(k int) float64 { return 1.15*radii[k%len(radii)] + 1 }
	angles, around := make([]float64, len(radii)), 0.0
	for k := range radii {
		angles[k] = around
		around += room(k) + room(k+1)
	}
	ring := 0.0
	for k := range radii {
		for j := range k {
			ring = max(ring, (room(j)+room(k))/(2*math.Sin(math.Pi*(angles[k]-angles[j])/around)))
		}
	}
	centres := make([]Point, len(radii))
	for k := range centres {
		centres[k] = onCircle(ring, 2*math.Pi*(angles[k]-angles[min(1, len(angles)-1)]/2)/around)
	}
	return centres
}

// fillDisc moves points to evenly spread places in a disc, keeping them in about
// the same arrangement.
func fillDisc(points []Point) {
	const goldenAngle = 2.399963229728653
	places := make([]Point, len(points))
	for i := range places {
		places[i] = onCircle(discSpacing*math.Sqrt(float64(i)+0.4*min(1, float64(len(points)-1))), goldenAngle*float64(i))
	}
	match(points, Indices(len(points)), places, true)
}

// match gives each node a place, by halving both across and then down in turn.
func match(points []Point, nodes []int, places []Point, across bool) {
	if len(nodes) == 1 {
		points[nodes[0]] = places[0]
		return
	}
	compare := func(a, b Point) int {
		if across {
			return cmp.Compare(a.X, b.X)
		}
		return cmp.Compare(a.Y, b.Y)
	}
	slices.SortStableFunc(nodes, func(a, b int) int { return compare(points[a], points[b]) })
	slices.SortStableFunc(places, compare)
	half := len(nodes) / 2
	match(points, nodes[:half], places[:half], !across)
	match(points, nodes[half:], places[half:], !across)
}
