package field

import (
	"cmp"
	"container/heap"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"sync"

	"edgewise/engine/internal/shard"
	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// find returns the position of a pair among the plan's, and whether it is there.
func (p *Plan) find(source, target int32) (int, bool) {
	row := p.pairs[p.row[source]:p.row[source+1]]
	i, found := sort.Find(len(row), func(i int) int { return int(target - row[i].Target) })
	return int(p.row[source]) + i, found
}

// States writes the probability of each state of a pair into q.
func (f *Field) States(source, target int32, q []float64) {
	if f.Dyadic() {
		d, _ := f.dyadAt(source, target)
		q[0], q[1] = d.q[0]+d.q[2], min(d.forward(), 1)
		return
	}
	at := f.Find(source, target)
	f.posterior(at.Pattern, at.Source, at.Target, q)
}

// listedChances returns the probability of a tie for each of the plan's pairs.
func (f *Field) listedChances() []float64 {
	chances := make([]float64, len(f.pairs))
	patternOdds, endOdds := f.tieOdds()
	factors := (f.states == 2 || !f.HasEnds()) && !f.Dyadic()
	shard.Run(shard.Count(len(chances), 1<<15), len(chances), func(_, from, to int) {
		q := make([]float64, f.states)
		for i := from; i < to; i++ {
			at := f.listedLookup(i)
			if odds := patternOdds[at.Pattern] * endOdds[at.Source] * endOdds[at.Target]; factors && odds <= math.MaxFloat64 {
				chances[i] = chance(odds)
				continue
			}
			f.States(f.pairs[i].Source, f.pairs[i].Target, q)
			chances[i] = tieChance(q)
		}
	})
	return chances
}

// Search finds probable pairs and draws networks. It ranks each group's nodes
// by their odds, so that it can skip the improbable pairs. Its field must keep
// its weights. It is safe for concurrent use.
type Search struct {
	*Field
	// Chances holds the probability of a tie for each of the data's pairs.
	Chances []float64

	listed               []float64
	patternOdds, endOdds []float64
	// ranked holds each group's nodes, by falling odds as a target.
	ranked func() [][]int32
}

// NewSearch prepares to search the field.
func (f *Field) NewSearch() *Search {
	s := &Search{Field: f, listed: f.listedChances()}
	s.patternOdds, s.endOdds = f.tieOdds()
	// The reverse of a pair multiplies its odds by a factor between 1 and the dyad's odds.
	for pattern, odds := range f.eitherTable.tieOdds(floats.Max) {
		s.patternOdds[pattern] *= max(1, odds)
	}
	s.Chances = s.listed
	if len(f.pairs) != len(f.data.Pairs) {
		s.Chances = make([]float64, len(f.data.Pairs))
		for k, pair := range f.data.Pairs {
			i, _ := f.find(pair.Source, pair.Target)
			s.Chances[k] = s.listed[i]
		}
	}
	s.ranked = sync.OnceValue(func() [][]int32 {
		odds := s.endOdds[f.targetBase:]
		ranked := make([][]int32, len(f.members))
		for g, members := range f.members {
			ranked[g] = slices.Clone(members)
			slices.SortFunc(ranked[g], func(a, b int32) int { return cmp.Or(cmp.Compare(odds[b], odds[a]), int(a-b)) })
		}
		return ranked
	})
	return s
}

// eachRow visits each source with the ranked targets of each block that has
// unlisted pairs. bound is at least the probability of a tie to a target, and
// falls along the row.
func (s *Search) eachRow(ctx context.Context, visit func(source int32, targets []int32, bound func(target int32) float64)) {
	ranked := s.ranked()
	var rowOdds float64
	bound := func(target int32) float64 {
		if odds := rowOdds * s.endOdds[s.targetBase+target]; odds <= math.MaxFloat64 {
			return min(1, chance(odds)*(1+1e-12))
		}
		return 1
	}
	for source := range int32(s.data.Nodes) {
		if source%1024 == 0 && ctx.Err() != nil {
			return
		}
		for g, targets := range ranked {
			if b := s.blocks[int(s.group[source])*len(ranked)+g]; b.pairs > 0 {
				rowOdds = s.patternOdds[b.pattern] * s.endOdds[source]
				visit(source, targets, bound)
			}
		}
	}
}

// unlistedStates is States for a pair that may be listed or may not exist, in
// which cases it returns false.
func (s *Search) unlistedStates(source, target int32, q []float64) bool {
	if !s.data.Has(int(source), int(target)) {
		return false
	}
	if _, listed := s.find(source, target); listed {
		return false
	}
	s.States(source, target, q)
	return true
}

// Candidate is a pair with its probability of a tie.
type Candidate struct {
	Source, Target int32
	Chance         float64
}

// Probable returns, in order, the pairs that the data do not list and that have
// a probability of at least the threshold. If there are more than limit, it
// keeps the most probable and reports the cut.
func (s *Search) Probable(ctx context.Context, threshold float64, limit int) (pairs []Candidate, cut bool, err error) {
	var kept candidates
	offer := func(c Candidate) {
		if c.Chance < threshold {
			return
		}
		heap.Push(&kept, c)
		if len(kept) > limit {
			// Only a pair that is clearly more probable can get in from now on.
			cut, threshold = true, heap.Pop(&kept).(Candidate).Chance*(1+1e-9)
		}
	}
	if len(s.pairs) != len(s.data.Pairs) {
		for i, pair := range s.pairs {
			if _, listed := s.data.Find(int(pair.Source), int(pair.Target)); !listed {
				offer(Candidate{pair.Source, pair.Target, s.listed[i]})
			}
		}
	}
	q := make([]float64, s.states)
	s.eachRow(ctx, func(source int32, targets []int32, bound func(int32) float64) {
		for _, target := range targets {
			if bound(target) < threshold {
				break
			}
			if s.unlistedStates(source, target, q) {
				offer(Candidate{source, target, tieChance(q)})
			}
		}
	})
	slices.SortFunc(kept, func(a, b Candidate) int { return cmp.Or(int(a.Source-b.Source), int(a.Target-b.Target)) })
	return kept, cut, ctx.Err()
}

// candidates is a heap with the least probable on top.
type candidates []Candidate

func (c candidates) Len() int           { return len(c) }
func (c candidates) Less(i, j int) bool { return c[i].Chance < c[j].Chance }
func (c candidates) Swap(i, j int)      { c[i], c[j] = c[j], c[i] }
func (c *candidates) Push(x any)        { *c = append(*c, x.(Candidate)) }

func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}

// Sample draws a network. Among unlisted pairs it skips from one proposal to
// the next, after Miller and Hagberg (2011), and then thins the proposals.
func (s *Search) Sample(rng *rand.Rand) []sdk.Tie {
	var ties []sdk.Tie
	q := make([]float64, s.states)
	// In a dyad the direction from the lower node is drawn first, and the other given that.
	first := map[[2]int32]bool{}
	// draw takes u uniform below some bound on the probability of a tie.
	draw := func(source, target int32, u float64) {
		if s.Dyadic() && source > target {
			d, _ := s.dyadAt(source, target)
			given := d.q[:2]
			if first[[2]int32{target, source}] {
				given = d.q[2:]
			}
			q[1] = sdk.Ratio(given[1], given[0]+given[1], 0)
		}
		for state := 1; state < len(q); state++ {
			if u -= q[state]; u < 0 {
				if ties = append(ties, sdk.Tie{Source: source, Target: target, State: int32(state)}); s.Dyadic() {
					first[[2]int32{source, target}] = true
				}
				return
			}
		}
	}
	for i, pair := range s.pairs {
		u := rng.Float64()
		if u >= s.listed[i] && (!s.Dyadic() || pair.Source <= pair.Target) {
			continue
		}
		q[1] = 1
		if at := s.listedLookup(i); s.states > 2 {
			s.posterior(at.Pattern, at.Source, at.Target, q)
		}
		draw(pair.Source, pair.Target, u)
	}
	s.eachRow(context.Background(), func(source int32, targets []int32, bound func(int32) float64) {
		for len(targets) > 0 {
			p := bound(targets[0])
			skip := math.Floor(-rng.ExpFloat64() / math.Log1p(-p))
			if !(p > 0 && skip < float64(len(targets))) {
				return
			}
			if target := targets[int(skip)]; s.unlistedStates(source, target, q) {
				draw(source, target, p*rng.Float64())
			}
			targets = targets[int(skip)+1:]
		}
	})
	slices.SortFunc(ties, func(a, b sdk.Tie) int { return cmp.Or(int(a.Source-b.Source), int(a.Target-b.Target)) })
	return ties
}
