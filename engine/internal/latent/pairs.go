package latent

import (
	"context"
	"math"

	"edgewise/engine/internal/field"
	"edgewise/engine/internal/shard"
)

// visitor takes in a pair, or so many that are alike. The two ends number nodes or, from the number of nodes on, bins.
type visitor func(source, target int32, at field.Lookup, eta, pairs float64)

// bin is the nodes of one group whose sociabilities round to the same value.
type bin struct {
	value float64
	nodes []int32
}

// binning holds the bins of the nodes as sources and as targets, and each node's.
type binning struct {
	bins []bin
	of   [2][]int32
	// The sources' bins end at sources, and the targets' begin at targets.
	sources, targets int
}

// binWidth is no simple fraction of the grid's step, or the sums of two bins would all be rounded the same way.
func (m *Model) binWidth() float64 { return m.Step / (1 + math.Phi) }

func (m *Model) binNodes(x Draw) *binning {
	b := &binning{}
	for side := range m.sides {
		b.of[side], b.targets = make([]int32, m.Data.Nodes), len(b.bins)
		for _, nodes := range m.plan.Groups() {
			index := map[float64]int32{}
			for _, node := range nodes {
				value := math.Round(m.values(x, node)[side]/m.binWidth()) * m.binWidth()
				i, known := index[value]
				if !known {
					i = int32(len(b.bins))
					index[value], b.bins = i, append(b.bins, bin{value: value})
				}
				b.of[side][node], b.bins[i].nodes = i, append(b.bins[i].nodes, node)
			}
		}
		if side == 0 {
			b.sources = len(b.bins)
		}
	}
	b.of[1] = b.of[m.sides-1]
	return b
}

// eachBinPair visits the pairs of bins between which there are pairs of nodes.
// Without direction it takes each in both orders, at half the weight.
func (m *Model) eachBinPair(b *binning, x Draw, visit func(source, target int, at field.Lookup, eta, share float64)) {
	share := 1.0
	if !m.Data.Directed && !m.Data.TwoMode() {
		share = 0.5
	}
	for s, source := range b.bins[:b.sources] {
		for t := b.targets; t < len(b.bins); t++ {
			if i, j := source.nodes[0], b.bins[t].nodes[0]; !m.Data.TwoMode() || m.Data.Has(int(i), int(j)) {
				visit(s, t, m.plan.Unlisted(i, j), x[0]+source.value+b.bins[t].value, share)
			}
		}
	}
}

// visit passes over all pairs, with a visitor for each shard, which is told how many
// ends there are. Binned, it takes every pair as unlisted, and then corrects the listed
// ones and takes out each node's pair with itself. It returns the bins, or nil.
func (m *Model) visit(ctx context.Context, x Draw, start func(shard, ends int) visitor) *binning {
	n, shards := int32(m.Data.Nodes), m.shards()
	if !m.binned {
		m.eachRow(ctx, func(s int) func(int32, []field.Lookup) {
			visit, rows, etas := start(s, m.Data.Nodes), m.newRows(), make([]float64, n)
			return func(source int32, row []field.Lookup) {
				m.predictRow(x, source, rows, etas)
				for target, to := m.plan.Partners(source); target < to; target++ {
					if target != source {
						visit(source, target, row[target], etas[target], 1)
					}
				}
			}
		})
		return nil
	}
	b := m.binNodes(x)
	pairs, lookup := m.plan.Listed()
	shard.Run(shards, len(pairs), func(s, from, to int) {
		visit := start(s, m.Data.Nodes+len(b.bins))
		takeOut := func(source, target int32, share float64) {
			visit(source, target, m.plan.Unlisted(source, target), x[0]+b.bins[b.of[0][source]].value+b.bins[b.of[1][target]].value, -share)
		}
		for i := from; i < to; i++ {
			p := pairs[i]
			visit(p.Source, p.Target, lookup(i), m.predict(x, p.Source, p.Target), 1)
			takeOut(p.Source, p.Target, 1)
		}
		if s > 0 {
			return
		}
		m.eachBinPair(b, x, func(source, target int, at field.Lookup, eta, share float64) {
			visit(n+int32(source), n+int32(target), at, eta, share*float64(len(b.bins[source].nodes))*float64(len(b.bins[target].nodes)))
		})
		for node := int32(0); node < n && !m.Data.TwoMode(); node++ {
			takeOut(node, node, float64(m.sides)/2)
		}
	})
	return b
}

// eachRow deals the sources out to the shards in turn, because the lengths of their rows differ.
func (m *Model) eachRow(ctx context.Context, start func(shard int) func(source int32, row []field.Lookup)) {
	shards := m.shards()
	shard.Run(shards, shards, func(s, _, _ int) {
		visit, row := start(s), make([]field.Lookup, m.Data.Nodes)
		for source := int32(s); int(source) < m.Data.Nodes && ctx.Err() == nil; source += int32(shards) {
			m.plan.Row(source, row)
			visit(source, row)
		}
	})
}

// sumByNode sums two functions of a pair over each node's pairs. Value k of
// the node's side s, as a source or as a directed network's target, is at [2*(node*sides+s)+k].
func (f *Field) sumByNode(ctx context.Context, x Draw, of func(at field.Lookup, eta float64, scratch []float64) (float64, float64)) []float64 {
	parts, sides := make([][]float64, f.shards()), f.sides
	b := f.visit(ctx, x, func(s, ends int) visitor {
		sums, scratch := make([]float64, 2*sides*ends), make([]float64, f.states)
		parts[s] = sums
		return func(source, target int32, at field.Lookup, eta, pairs float64) {
			first, second := of(at, eta, scratch)
			i, j := 2*sides*int(source), 2*(sides*int(target)+sides-1)
			sums[i], sums[i+1] = sums[i]+pairs*first, sums[i+1]+pairs*second
			sums[j], sums[j+1] = sums[j]+pairs*first, sums[j+1]+pairs*second
		}
	})
	sums := total(parts)
	for node := 0; b != nil && node < f.Data.Nodes; node++ {
		for side := range sides {
			own := int(b.of[side][node])
			for k := range 2 {
				sums[2*(node*sides+side)+k] += sums[2*((f.Data.Nodes+own)*sides+side)+k] / float64(len(b.bins[own].nodes))
			}
		}
	}
	return sums[:2*sides*f.Data.Nodes]
}

// total adds the shards' parts into the first.
func total(parts [][]float64) []float64 {
	for _, part := range parts[1:] {
		for i, x := range part {
			parts[0][i] += x
		}
	}
	return parts[0]
}
