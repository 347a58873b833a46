package replicate

import (
	"cmp"
	"math"
	"slices"

	"edgewise/engine/internal/netstat"
	"edgewise/sdk"
)

// seenPair is a pair that was seen at least once.
type seenPair struct {
	source, target int32
	times          float64
	// by has a bit for each end that reported it, in a mode that sees direction.
	by uint8
}

func (p *seenPair) add(d *sdk.Data, mode int, by sdk.End, times float64) {
	if p.times += times; d.SeesDirection(mode) {
		p.by |= 1 << by
	}
}

func seenIn(d *sdk.Data) (pairs []seenPair) {
	for _, p := range d.Pairs {
		seen := seenPair{source: p.Source, target: p.Target}
		for _, t := range d.Records[p.Record] {
			if t.Seen > 0 {
				seen.add(d, t.Mode, t.Reporter, t.Seen)
			}
		}
		if seen.times > 0 {
			pairs = append(pairs, seen)
		}
	}
	return pairs
}

func seenAmong(d *sdk.Data, sightings []sdk.Sighting) (pairs []seenPair) {
	slices.SortFunc(sightings, func(a, b sdk.Sighting) int {
		return cmp.Compare(int64(a.Source)<<32|int64(a.Target), int64(b.Source)<<32|int64(b.Target))
	})
	pairs = make([]seenPair, 0, len(sightings))
	for _, s := range sightings {
		if last := len(pairs) - 1; last < 0 || pairs[last].source != s.Source || pairs[last].target != s.Target {
			pairs = append(pairs, seenPair{source: s.Source, target: s.Target})
		}
		pairs[len(pairs)-1].add(d, int(s.Mode), s.Reporter, s.Count)
	}
	return pairs
}

// statistic turns the pairs that were seen into the counts of one feature.
type statistic struct {
	name string
	// starts holds the lowest value of each bin of a histogram, and then the
	// value past the highest that was observed. It is nil for a single number.
	starts  []float64
	compute func([]seenPair) []float64
}

// maxTriangleWork bounds the pairs seen times their mean degree.
const maxTriangleWork = 2e8

// statistics returns those that apply to the data.
func statistics(d *sdk.Data, observed []seenPair, measured float64) []statistic {
	most := 1.0
	for _, p := range observed {
		most = max(most, p.times)
	}
	partners := degreesOf(d.Shape, observed)
	times, degrees := binsUpTo(most), evenBinsUpTo(max(1, slices.Max(partners)))
	// Many tables name only the nodes that were seen, so none can have degree 0.
	if slices.Min(partners) > 0 && len(degrees) > 3 && degrees[1] == 1 {
		degrees = slices.Delete(degrees, 1, 2)
	}
	all := []statistic{{"sightings", times, func(pairs []seenPair) []float64 {
		counts := make([]float64, len(times)-1)
		counts[0] = measured - float64(len(pairs))
		for _, p := range pairs {
			counts[binOf(times, math.Ceil(p.times))]++
		}
		return counts
	}}, {"degrees", degrees, func(pairs []seenPair) []float64 {
		counts := make([]float64, len(degrees)-1)
		for _, degree := range degreesOf(d.Shape, pairs) {
			counts[binOf(degrees, degree)]++
		}
		return counts
	}}}
	if n := float64(len(observed)); !d.TwoMode() && n*n/float64(d.Nodes) <= maxTriangleWork {
		all = append(all, statistic{name: "triangles", compute: func(pairs []seenPair) []float64 { return []float64{triangles(d.Shape, pairs)} }})
	}
	if d.Directed || d.Reported {
		all = append(all, statistic{name: "reciprocity", compute: func(pairs []seenPair) []float64 { return []float64{reciprocity(d.Directed, pairs)} }})
	}
	return all
}

// binsUpTo returns the starts of at most 16 bins, which widen from a width of 1.
func binsUpTo(top float64) (starts []float64) {
	const most = 16
	for growth := 0.05; len(starts) == 0 || starts[len(starts)-1] <= top; growth *= 1.1 {
		starts = []float64{0, 1}
		for x := 1.0; x <= top && len(starts) <= most; starts = append(starts, x) {
			x += max(1, math.Round(x*growth))
		}
	}
	starts[len(starts)-1] = math.Floor(top) + 1
	return starts
}

// evenBinsUpTo keeps the bins to one width, unless that would hide too much.
func evenBinsUpTo(top float64) (starts []float64) {
	width := math.Ceil((top + 1) / 20)
	if width > 4 {
		return binsUpTo(top)
	}
	for x := 0.0; x <= top; x += width {
		starts = append(starts, x)
	}
	return append(starts, top+1)
}

func binOf(starts []float64, x float64) int {
	i, found := slices.BinarySearch(starts, x)
	if !found {
		i--
	}
	return min(i, len(starts)-2)
}

// degreesOf counts the pairs seen that each node is in, at either end.
func degreesOf(shape sdk.Shape, pairs []seenPair) []float64 {
	degrees := make([]float64, shape.Nodes)
	for _, p := range pairs {
		degrees[p.source]++
		degrees[p.target]++
	}
	return degrees
}

func triangles(shape sdk.Shape, pairs []seenPair) float64 {
	ties := make([]sdk.Tie, len(pairs))
	for i, p := range pairs {
		ties[i] = sdk.Tie{Source: p.source, Target: p.target, State: 1}
	}
	return netstat.NewGraph(shape, ties, nil, nil).Triangles()
}

// reciprocity returns the share of the pairs seen that were also seen the other
// way round or, without direction, that both ends reported. It leaves out what could not be seen in one way alone.
func reciprocity(directed bool, pairs []seenPair) float64 {
	pairs = slices.DeleteFunc(slices.Clone(pairs), func(p seenPair) bool { return p.by == 0 || p.source == p.target })
	returned := 0.0
	for _, p := range pairs {
		found := p.by == 1<<sdk.SourceEnd|1<<sdk.TargetEnd
		if directed {
			_, found = slices.BinarySearchFunc(pairs, p, func(q, p seenPair) int { return cmp.Or(int(q.source-p.target), int(q.target-p.source)) })
		}
		if found {
			returned++
		}
	}
	return sdk.Ratio(returned, float64(len(pairs)), 0)
}
