package field

import (
	"context"
	"math"

	"edgewise/engine/internal/shard"

	"gonum.org/v1/gonum/floats"
)

// tally is one shard's expected ties, by pattern and by end.
type tally struct{ patterns, ends []float64 }

// logProduct adds up logarithms by multiplying, and takes few of them.
type logProduct struct{ log, product float64 }

// times takes a factor from 1e-100 to 1e100.
func (l *logProduct) times(factor float64) {
	if l.product *= factor; l.product > 1e150 || l.product < 1e-150 {
		l.log, l.product = l.total(), 1
	}
}

func (l *logProduct) total() float64 { return l.log + math.Log(l.product) }

// base is the log weight that the odds of a pattern or an end are relative to:
// that of no tie, unless the odds are infinite.
func (s *lookupTable) base(i int) float64 {
	if s.odds[i] > math.MaxFloat64 {
		return s.weights.Values[2*i+1]
	}
	return s.weights.Values[2*i]
}

// findOdds sets the odds, and returns the sum of the bases over all look-ups.
func (s *lookupTable) findOdds(uses []float64) float64 {
	if s.odds == nil {
		s.odds = make([]float64, len(uses))
	}
	return shard.Sum(shard.Count(len(uses), 1<<14), len(uses), func(_, from, to int) (sum float64) {
		for i := from; i < to; i++ {
			switch logOdds := s.weights.Values[2*i+1] - s.weights.Values[2*i]; {
			case uses[i] == 0:
				s.odds[i] = 0
				continue
			case logOdds < maxLogOdds:
				s.odds[i] = math.Exp(logOdds)
			default:
				s.odds[i] = math.Inf(1)
			}
			sum += uses[i] * s.base(i)
		}
		return sum
	})
}

// setCounts completes the counts from the expected ties.
func (s *lookupTable) setCounts(ties, uses []float64) {
	for i, n := range uses {
		tied := ties[i]
		switch {
		case tied < 0:
			tied = 0
		case tied > n:
			tied = n
		}
		s.counts.Values[2*i], s.counts.Values[2*i+1] = n-tied, tied
	}
}

// expectTwoStates sums as if no pair were listed, and then corrects for each
// listed pair and for the pairs of a node with itself.
func (f *Field) expectTwoStates(ctx context.Context) (float64, error) {
	logWeight := f.patternTable.findOdds(f.patternUses) + f.endTable.findOdds(f.endUses)
	if math.IsInf(logWeight, -1) {
		return logWeight, nil
	}
	if !f.blockSum.prepare(f.Plan, f.patternTable.odds, f.endTable.odds) {
		return f.expectEveryPair(ctx)
	}
	if f.shards == nil {
		f.shards = make([]tally, shard.Count(len(f.pairs), max(1<<14, 2*f.data.Nodes)))
		for s := range f.shards {
			// The spare room keeps the shards' few patterns on separate cache lines.
			f.shards[s] = tally{make([]float64, f.patterns.count, f.patterns.count+16), make([]float64, f.ends.count)}
		}
	}
	logWeight += shard.Sum(len(f.shards), len(f.pairs), f.sumListed)
	all := f.shards[0]
	for _, t := range f.shards[1:] {
		floats.Add(all.patterns, t.patterns)
		floats.Add(all.ends, t.ends)
	}
	logWeight += f.sumAsUnlisted(all)
	f.patternTable.setCounts(all.patterns, f.patternUses)
	f.endTable.setCounts(all.ends, f.endUses)
	return logWeight, ctx.Err()
}

// sumListed tallies some listed pairs, less what they would give unlisted.
func (f *Field) sumListed(s, from, to int) float64 {
	t, patternOdds, endOdds := f.shards[s], f.patternTable.odds, f.endTable.odds
	clear(t.patterns)
	clear(t.ends)
	weight := logProduct{product: 1}
	var states [2]float64
	for i := from; i < to; i++ {
		pair, pattern := f.pairs[i], f.pattern[i]
		source, target := f.endsAt(i)
		block, baseline := f.blockSum.unlistedOdds(pair.Source, pair.Target)
		scale := 1 / (1 + baseline)
		var q float64
		if odds := patternOdds[pattern] * endOdds[source] * endOdds[target]; odds <= math.MaxFloat64 {
			q = chance(odds)
			weight.times((1 + odds) * scale)
		} else {
			bases := f.patternTable.base(int(pattern)) + f.endTable.base(int(source)) + f.endTable.base(int(target))
			weight.log += f.posterior(pattern, source, target, states[:]) - bases
			q = states[1]
			weight.times(scale)
		}
		baseline *= scale
		t.patterns[pattern] += q
		t.patterns[f.blocks[block].pattern] -= baseline
		if f.endsOf != nil {
			t.ends[pair.Source] -= baseline
			t.ends[f.targetBase+pair.Target] -= baseline
		} else {
			q -= baseline
		}
		t.ends[source] += q
		t.ends[target] += q
	}
	return weight.total()
}

// sumAsUnlisted tallies all pairs as if none were listed.
func (f *Field) sumAsUnlisted(t tally) (logWeight float64) {
	b := &f.blockSum
	if !f.countOnly {
		b.sum(math.Log1p, func(_ block, sum float64) { logWeight += sum })
	}
	b.sum(chance, func(block block, sum float64) { t.patterns[block.pattern] += sum })
	b.addByNode(t.ends, t.ends[f.targetBase:])
	weight, share := logProduct{product: 1}, 0.0
	b.eachSelfPair(func(node, pattern int32, odds, times float64) {
		q := times * chance(odds)
		t.patterns[pattern] -= q
		t.ends[node] -= q
		t.ends[f.targetBase+node] -= q
		weight.times(1 + odds)
		share = times
	})
	return logWeight - share*weight.total()
}
