package heldout

import (
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/engine/internal/em"
	"edgewise/sdk"
)

// scored is the most folds that are held out in turn.
const scored = 10

// Folds cuts the pairs into folds without listing them. The nodes are split at
// random into as many parts as there are folds, and a pair's fold is the sum of
// its two parts, modulo that number. So every node loses the same share of its
// pairs to each fold, and what was seen has no say in it.
type Folds struct {
	// Count is the number of folds, of which the first Scored are held out.
	Count, Scored int

	data *sdk.Data
	part []int32
	// parts holds the nodes of each part, in order.
	parts [][]int32
}

// NewFolds depends only on the data and the seed, so all models get the same folds.
func NewFolds(d *sdk.Data, seed uint64) *Folds {
	f := &Folds{Count: min(scored, d.Nodes), data: d, part: make([]int32, d.Nodes)}
	if d.TwoMode() {
		f.Count = max(2, min(scored, max(d.FirstSide, d.Nodes-d.FirstSide)))
	}
	// Models of reporters need each held-out pair listed, so the folds of a large
	// survey are kept to a multiple of its size.
	if d.Reported || len(d.Unlisted) > 100 {
		f.Count = max(f.Count, int(math.Ceil(d.PairCount()/(200_000+10*float64(d.Nodes+len(d.Pairs))))))
	}
	f.Scored, f.parts = min(scored, f.Count), make([][]int32, f.Count)
	rng := rand.New(rand.NewPCG(em.Seed(seed, 1<<33), 0))
	for _, side := range [2][2]int{{0, d.FirstSide}, {d.FirstSide, d.Nodes}} {
		for i, place := range rng.Perm(side[1] - side[0]) {
			node, part := side[0]+i, place%f.Count
			f.part[node], f.parts[part] = int32(part), append(f.parts[part], int32(node))
		}
	}
	return f
}

// Of returns the fold of a pair.
func (f *Folds) Of(source, target int32) int { return int(f.part[source]+f.part[target]) % f.Count }

// listingCheaper reports whether listing a fold's pairs takes less work than
// giving each part classes of its own, in a problem with that many groups.
func (f *Folds) listingCheaper(groups int) bool {
	kinds := float64(f.Count * len(f.data.Unlisted) * max(1, groups))
	return f.data.PairCount()/float64(f.Count) < 30*kinds*kinds
}

// without returns the data with no pairs listed, and an empty record last.
func (f *Folds) without() (d *sdk.Data, unmeasured int32) {
	training := *f.data
	training.Pairs, training.Records = nil, append(slices.Clone(training.Records), nil)
	return &training, int32(len(training.Records) - 1)
}

// ByClasses returns the data with one fold's pairs not measured.
func (f *Folds) ByClasses(fold int) *sdk.Data {
	d, unmeasured := f.without()
	d.Class, d.Unlisted = make([]int32, d.Nodes), make([][]int32, len(f.data.Unlisted)*f.Count)
	for node, part := range f.part {
		d.Class[node] = int32(f.data.ClassOf(node)*f.Count) + part
	}
	for r := range d.Unlisted {
		for s := range d.Unlisted {
			record := f.data.Unlisted[r/f.Count][s/f.Count]
			if (r+s)%f.Count == fold {
				record = unmeasured
			}
			d.Unlisted[r] = append(d.Unlisted[r], record)
		}
	}
	for _, p := range f.data.Pairs {
		if f.Of(p.Source, p.Target) != fold {
			d.Pairs = append(d.Pairs, p)
		}
	}
	return d
}

// ByListing returns the same data as ByClasses, with each of the fold's pairs listed.
func (f *Folds) ByListing(fold int) *sdk.Data {
	d, unmeasured := f.without()
	listed := f.data.Pairs
	keepUpTo := func(source, target int32) {
		for ; len(listed) > 0 && (listed[0].Source < source || listed[0].Source == source && listed[0].Target <= target); listed = listed[1:] {
			if f.Of(listed[0].Source, listed[0].Target) != fold {
				d.Pairs = append(d.Pairs, listed[0])
			}
		}
	}
	for source := range int32(d.Nodes) {
		for _, target := range f.parts[(fold+f.Count-int(f.part[source]))%f.Count] {
			if d.Has(int(source), int(target)) {
				keepUpTo(source, target)
				d.Pairs = append(d.Pairs, sdk.Pair{Source: source, Target: target, Record: unmeasured})
			}
		}
	}
	keepUpTo(int32(d.Nodes), 0)
	return d
}

// Orderings returns, for each fold, the log of the number of orders in which
// its pairs' sightings could have come among their trials. A probability of the
// counts, divided by that number, is one of the trials in their order.
func (f *Folds) Orderings() []float64 {
	sums := make([]float64, f.Count)
	if f.data.Unbounded {
		return sums
	}
	// shared is the part of each that a pair and its reverse have once between them.
	byRecord, shared := make([]float64, len(f.data.Records)), make([]float64, len(f.data.Records))
	for r, record := range f.data.Records {
		for _, t := range record {
			orders := sdk.LogFactorial(t.Trials) - sdk.LogFactorial(t.Seen) - sdk.LogFactorial(t.Trials-t.Seen)
			if byRecord[r] += orders; !f.data.SeesDirection(t.Mode) {
				shared[r] += orders
			}
		}
	}
	for _, p := range f.data.Pairs {
		if sums[f.Of(p.Source, p.Target)] += byRecord[p.Record]; p.Source > p.Target {
			sums[f.Of(p.Source, p.Target)] -= shared[p.Record]
		}
	}
	return sums
}
