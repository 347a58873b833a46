package netstat

import (
	"cmp"
	"math"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// Top is the number of first ranks whose chance is given.
const Top = 5

// Standing gathers, over sampled networks, the 95% intervals of each node's value and rank, and its chance
// of a rank in the [Top]. Rank 1 is the highest, and each side of a two-mode network is ranked by itself.
// Nodes with equal values each get all the ranks that they span, and equal shares of those in the top.
type Standing struct {
	sides [][]int32
	// ends has the least values, the greatest, the best ranks and the worst. The second and fourth are negated.
	ends [4]tails
	top  []float64
	// taken counts the networks, of which the first most are used for the ends.
	taken, most int
}

// mostKept bounds the values in one tail of all nodes together, unless that leaves fewer than 200 networks need.
const mostKept = 1 << 20

// NewStanding prepares for so many networks. It keeps only the outer 2.5% of each node's values.
func NewStanding(shape sdk.Shape, samples int) *Standing {
	// A further draw falls below the k-th least of n with the chance k/(n+1).
	k := max(1, min((samples+1)/40, max(5, mostKept/shape.Nodes)))
	s, nodes := &Standing{top: make([]float64, shape.Nodes), most: 40*k + 38}, make([]int32, shape.Nodes)
	for i := range nodes {
		nodes[i] = int32(i)
	}
	s.sides = [][]int32{nodes[:shape.FirstSide], nodes[shape.FirstSide:]}
	for i := range s.ends {
		s.ends[i] = tails{k, slices.Repeat([]float64{math.Inf(1)}, k*shape.Nodes)}
	}
	return s
}

// Add takes in one network's values.
func (s *Standing) Add(values []float64) {
	s.taken++
	equal := 1e-9 * floats.Max(values) // as near as iterating and rounding leave equal values
	for _, order := range s.sides {
		slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(values[b], values[a]) })
		for above, through := 0, 1; above < len(order); above, through = through, through+1 {
			for through < len(order) && values[order[above]]-values[order[through]] <= equal {
				through++
			}
			for _, node := range order[above:through] {
				s.top[node] += min(1, max(0, float64(Top-above)/float64(through-above)))
				for i, x := range [4]float64{values[node], -values[node], float64(above + 1), -float64(through)} {
					if s.taken <= s.most {
						s.ends[i].add(int(node), x)
					}
				}
			}
		}
	}
}

// Values returns the ends of the values' intervals, stretched if need be to hold their means.
func (s *Standing) Values(mean []float64) (low, high []float64) {
	low, high = s.ends[0].inner(1), s.ends[1].inner(-1)
	for i, m := range mean {
		low[i], high[i] = min(low[i], m), max(high[i], m)
	}
	return low, high
}

// Ranks returns the ends of the ranks' intervals, and the chances of the top.
func (s *Standing) Ranks() (low, high, top []float64) {
	for _, sum := range s.top {
		top = append(top, sum/float64(s.taken))
	}
	return s.ends[2].inner(1), s.ends[3].inner(-1), top
}

// tails holds the k least values of each node, in order.
type tails struct {
	k    int
	kept []float64
}

func (t tails) add(node int, x float64) {
	if kept := t.kept[node*t.k:][:t.k]; x < kept[t.k-1] {
		at, _ := slices.BinarySearch(kept, x)
		copy(kept[at+1:], kept[at:])
		kept[at] = x
	}
}

func (t tails) inner(sign float64) (values []float64) {
	for kept := range slices.Chunk(t.kept, t.k) {
		values = append(values, sign*kept[t.k-1])
	}
	return values
}
