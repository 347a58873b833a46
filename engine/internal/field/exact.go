package field

import (
	"context"
	"errors"

	"edgewise/engine/internal/shard"

	"gonum.org/v1/gonum/floats"
)

// maxVisited is the most unlisted pairs that are summed one by one.
const maxVisited = 2e8

// ErrTooExtreme says that weights rule out the fast sum in a network that is too
// large for the exact one.
var ErrTooExtreme = errors.New("the parameters make a tie all but certain between nodes that were never seen together, which a network of this size does not allow")

// visitAll calls a visitor for every pair, listed or not. Each of the shards
// has a visitor of its own.
func (f *Field) visitAll(ctx context.Context, shards int, visitor func(shard int) func(source, target int32, at Lookup)) error {
	if f.unlisted > maxVisited {
		return ErrTooExtreme
	}
	shard.Run(shards, shards, func(s, _, _ int) {
		visit := visitor(s)
		// Rows are dealt out in turn, because their lengths differ.
		for source := int32(s); int(source) < f.data.Nodes && ctx.Err() == nil; source += int32(shards) {
			next := int(f.row[source])
			from, to := f.Partners(source)
			for target := from; target < to; target++ {
				if next < int(f.row[source+1]) && f.pairs[next].Target == target {
					visit(source, target, f.listedLookup(next))
					next++
				} else if source != target {
					visit(source, target, f.Unlisted(source, target))
				}
			}
		}
	})
	return ctx.Err()
}

func (p *Plan) listedLookup(i int) Lookup {
	source, target := p.endsAt(i)
	return Lookup{p.pattern[i], source, target}
}

// Unlisted returns the look-up that a pair has if it is not listed.
func (p *Plan) Unlisted(source, target int32) Lookup {
	return Lookup{p.blockOf(source, target).pattern, source, p.targetBase + target}
}

func (f *Field) visitShards() int { return shard.Count(int(f.data.PairCount()), 1<<14) }

// expectEveryPair is the E-step that takes no short cut.
func (f *Field) expectEveryPair(ctx context.Context) (float64, error) {
	type sums struct {
		patterns, ends []float64
		logWeight      float64
	}
	parts := make([]*sums, f.visitShards())
	err := f.visitAll(ctx, len(parts), func(s int) func(_, _ int32, at Lookup) {
		part := &sums{patterns: make([]float64, f.patterns.count*f.states), ends: make([]float64, f.ends.count*f.states)}
		parts[s] = part
		q := make([]float64, f.states)
		return func(_, _ int32, at Lookup) {
			part.logWeight += f.posterior(at.Pattern, at.Source, at.Target, q)
			for state, p := range q {
				part.patterns[int(at.Pattern)*f.states+state] += p
				part.ends[int(at.Source)*f.states+state] += p
				part.ends[int(at.Target)*f.states+state] += p
			}
		}
	})
	if err != nil {
		return 0, err
	}
	clear(f.patternTable.counts.Values)
	clear(f.endTable.counts.Values)
	logWeight := 0.0
	for _, part := range parts {
		floats.Add(f.patternTable.counts.Values, part.patterns)
		floats.Add(f.endTable.counts.Values, part.ends)
		logWeight += part.logWeight
	}
	return logWeight, nil
}
