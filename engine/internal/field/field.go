package field

import (
	"context"
	"math"

	"edgewise/engine/internal/shard"
	"edgewise/sdk"
)

// Field is a plan with weights. It keeps its memory from one set of weights to
// the next. Set and Expect must not be concurrent with any other call.
type Field struct {
	*Plan
	patternTable, endTable, eitherTable lookupTable

	// The rest is working memory of Expect.
	blockSum  blockSum
	shards    []tally
	countOnly bool
}

// lookupTable holds the numbers of the patterns or of the ends, by state.
type lookupTable struct {
	weights, counts sdk.Table
	// odds are those of a tie, in a field with two states. They are +Inf from
	// the log odds maxLogOdds up.
	odds []float64
}

// maxLogOdds keeps any product of three odds far from overflow: e^46 is 1e20.
const maxLogOdds = 46

// New returns a field whose weights are yet to be set.
func (p *Plan) New() *Field {
	newTable := func(n int) lookupTable {
		return lookupTable{weights: sdk.Table{States: p.states, Values: make([]float64, n*p.states)}, counts: sdk.Table{States: p.states}}
	}
	return &Field{Plan: p, patternTable: newTable(p.patterns.count), endTable: newTable(p.ends.count), eitherTable: newTable(p.either.count)}
}

// Set takes the log weights, one table for each term.
func (f *Field) Set(weights []sdk.Table) {
	f.patternTable.gather(&f.patterns, weights)
	f.endTable.gather(&f.ends, weights)
	f.eitherTable.gather(&f.either, weights)
}

func (s *lookupTable) gather(c *combinations, tables []sdk.Table) {
	states := s.weights.States
	shard.Run(shard.Count(c.count, 1<<15), c.count, func(_, from, to int) {
		sums := s.weights.Values[from*states : to*states]
		clear(sums)
		for k, t := range c.terms {
			values := tables[t].Values
			for i, cell := range c.cells[k][from:to] {
				for state := 0; cell >= 0 && state < states; state++ {
					sums[i*states+state] += values[int(cell)*states+state]
				}
			}
		}
	})
}

func (s *lookupTable) scatter(c *combinations, tables []sdk.Table) {
	states := s.counts.States
	for k, t := range c.terms {
		values := tables[t].Values
		for i, cell := range c.cells[k] {
			for state := 0; cell >= 0 && state < states; state++ {
				values[int(cell)*states+state] += s.counts.Values[i*states+state]
			}
		}
	}
}

// Expect is the E-step. It writes the expected counts into one table for each
// term, and returns the sum over all pairs of the log of their total weight.
// That is −Inf, and the counts mean nothing, if some pair can be in no state.
func (f *Field) Expect(ctx context.Context, counts []sdk.Table) (logWeight float64, err error) {
	for _, s := range []*lookupTable{&f.patternTable, &f.endTable, &f.eitherTable} {
		if s.counts.Values == nil {
			s.counts.Values = make([]float64, len(s.weights.Values))
		}
	}
	switch {
	case f.Dyadic():
		logWeight, err = f.expectDyads(ctx)
	case !f.HasEnds():
		logWeight = f.expectPatterns()
	case f.states == 2:
		logWeight, err = f.expectTwoStates(ctx)
	default:
		logWeight, err = f.expectEveryPair(ctx)
	}
	f.Scatter(f.patternTable.counts, f.endTable.counts, counts)
	f.eitherTable.scatter(&f.either, counts)
	return logWeight, err
}

// Count is Expect without its sum, which takes most of the time in a small network.
func (f *Field) Count(ctx context.Context, counts []sdk.Table) error {
	f.countOnly = true
	_, err := f.Expect(ctx, counts)
	f.countOnly = false
	return err
}

// ExpectedTies returns the expected number of ties under the last Expect.
func (f *Field) ExpectedTies() float64 {
	ties := 0.0
	for i, count := range f.patternTable.counts.Values {
		if i%f.states > 0 {
			ties += count
		}
	}
	return ties
}

// expectPatterns is the E-step where pairs of one pattern are all alike.
func (f *Field) expectPatterns() float64 {
	return shard.Sum(shard.Count(f.patterns.count, 1<<13), f.patterns.count, func(_, from, to int) (sum float64) {
		for pattern := from; pattern < to; pattern++ {
			q, uses := f.patternTable.counts.Cell(pattern), f.patternUses[pattern]
			sum += uses * f.posterior(int32(pattern), 0, 0, q)
			for state := range q {
				q[state] *= uses
			}
		}
		return sum
	})
}

// logWeights writes that of each state of a pair into w.
func (f *Field) logWeights(pattern, source, target int32, w []float64) {
	copy(w, f.patternTable.weights.Cell(int(pattern)))
	if f.HasEnds() {
		u, v := f.endTable.weights.Cell(int(source)), f.endTable.weights.Cell(int(target))
		for state := range w {
			w[state] += u[state] + v[state]
		}
	}
}

// posterior writes the probability of each state of a pair into q, and returns
// the log of its total weight. It takes the pair by itself, so not in a dyad.
func (f *Field) posterior(pattern, source, target int32, q []float64) float64 {
	f.logWeights(pattern, source, target, q)
	best := 0
	for state, w := range q {
		if w > q[best] {
			best = state
		}
	}
	top, rest := q[best], 0.0
	if math.IsInf(top, -1) {
		clear(q)
		return top
	}
	for state, w := range q {
		if state != best {
			q[state] = math.Exp(w - top)
			rest += q[state]
		}
	}
	q[best] = 1
	for state := range q {
		q[state] /= 1 + rest
	}
	return top + math.Log1p(rest)
}

// tieChance returns the probability of any state but 0.
func tieChance(q []float64) float64 {
	sum := 0.0
	for _, p := range q[1:] {
		sum += p
	}
	return min(sum, 1)
}
