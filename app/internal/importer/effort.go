package importer

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/sdk"
)

// designTrials says how often each pair was measured.
func (r *reading) designTrials(d *dataset.Design) error {
	o, usual := &r.o, 1.0
	switch {
	case o.Trials != nil:
		usual = *o.Trials
	case r.effortSheet != nil:
		usual = 0
	case r.byOccasion():
		usual = float64(r.occasions.count)
	}
	d.Trials = dataset.Uniform(usual)
	if r.classed {
		d.Class, d.Trials = r.plain.Design(r.nodes.names)
		return nil
	}
	if o.Effort == EitherSeen || o.Effort == BothPresent || o.Effort == Asked {
		if err := r.settlePresence(); err != nil {
			return err
		}
	}
	switch {
	case o.Effort == BothPresent && !r.byOccasion():
		r.report.notef("A mode measured only the pairs whose two nodes it has.")
		class, patterns := classify(r.present, func(own []int32) []int32 { return own })
		d.Class, d.Trials = class, func(a, b int32, mode int, _ sdk.End) float64 {
			if slices.Contains(patterns[a], int32(mode)) && slices.Contains(patterns[b], int32(mode)) {
				return usual
			}
			return 0
		}
	case o.Effort == BothPresent:
		r.report.notef("A pair's trials are the %s on which both were present.", plural(r.occasionNoun()))
		return r.followPresence(d, func(_, _, both int) float64 { return float64(both) })
	case o.Effort == EitherSeen:
		r.report.notef("A pair's trials are the %s with at least one of the two.", plural(r.occasionNoun()))
		return r.followPresence(d, func(a, b, both int) float64 { return float64(a + b - both) })
	case r.byOccasion() && len(d.Modes) > 1 && o.Trials == nil && r.effortSheet == nil:
		r.followModes(d)
	}
	if o.Effort == Asked {
		return r.followAnswers(d)
	}
	return nil
}

// keepWithin leaves unmeasured the pairs across the classes in which the ids start again, since no row could name one.
func (r *reading) keepWithin(d *dataset.Design) {
	at := r.layouts[0].one(Within)
	if at < 0 || d.TwoMode() {
		return
	}
	var levels ids
	keys, texts := make([][]int32, d.Nodes), r.nodes.attributes[r.nodes.attribute(r.layouts[0].columns[at].title())].Values
	for node := range keys {
		keys[node] = []int32{levels.number(picked(texts, []int{node})[0]), 0}
		if d.Class != nil {
			keys[node][1] = d.Class[node]
		}
	}
	class, kinds := classify(keys, func(key []int32) []int32 { return key })
	trials := d.Trials
	d.Class, d.Trials = class, func(a, b int32, mode int, end sdk.End) float64 {
		if kinds[a][0] != kinds[b][0] {
			return 0
		}
		return trials(kinds[a][1], kinds[b][1], mode, end)
	}
	r.report.notef("Only pairs within one %s count as measured.", quote(r.layouts[0].columns[at].title()))
}

// followModes gives each mode the occasions on which it has a record, or warns that they differ.
func (r *reading) followModes(d *dataset.Design) {
	used, trials := map[[2]int32]bool{}, make([]float64, len(d.Modes))
	use := func(key [2]int32) {
		if key[1] >= 0 && !used[key] {
			used[key] = true
			trials[key[0]]++
		}
	}
	r.builder.Each(func(o dataset.Observation) { use([2]int32{o.Mode, o.Occasion}) })
	for _, key := range r.idle {
		use(key)
	}
	if r.o.Effort == ModeInUse {
		r.report.notef("A mode's trials are the %s on which it has a record.", plural(r.occasionNoun()))
		d.Trials = func(_, _ int32, mode int, _ sdk.End) float64 { return trials[mode] }
	} else if least := slices.Min(trials); int(least) < r.occasions.count && r.given.Effort == "" {
		r.report.warn(problemf(r.name, "the mode %s has records on only %g of the %s, and the rest count as trials that saw nothing",
			quote(d.Modes[slices.Index(trials, least)]), least, counted(r.occasions.count, r.occasionNoun())).try(
			withEffort("Count only a mode's own occasions", ModeInUse)))
	}
}

// classify sorts nodes into classes by a key, and returns one node's occasions for each class.
func classify(present [][]int32, keyOf func([]int32) []int32) (class []int32, patterns [][]int32) {
	index := map[string]int32{}
	var key []byte
	for _, own := range present {
		key = key[:0]
		for _, slot := range keyOf(own) {
			key = binary.AppendUvarint(key, uint64(slot))
		}
		c, ok := index[string(key)]
		if !ok {
			c, patterns = int32(len(patterns)), append(patterns, own)
			index[string(key)] = c
		}
		class = append(class, c)
	}
	return class, patterns
}

// followPresence makes a pair's trials a function of how many occasions had
// each of its nodes, and how many had both.
//
// Nodes with the same occasions share a class. Where that takes too many classes,
// or where all who share an occasion are listed anyway, nodes are classed by their
// number of occasions alone, and each pair that shares an occasion is listed.
func (r *reading) followPresence(d *dataset.Design, trials func(a, b, both int) float64) error {
	class, patterns := classify(r.present, func(own []int32) []int32 { return own })
	n, words := len(patterns), r.occasions.count/64+1
	most := dataset.MaxClasses
	if d.Silent != nil {
		most /= 2
	}
	if !r.groupsAreOccasions() && n <= most && n*n*(words+30)*max(1, len(d.Modes)) < 2e9 {
		sets := make([]uint64, n*words)
		for c, own := range patterns {
			for _, occasion := range own {
				sets[c*words+int(occasion)/64] |= 1 << (occasion % 64)
			}
		}
		d.Class, d.Trials = class, func(a, b int32, _ int, _ sdk.End) float64 {
			both, other := 0, sets[int(b)*words:]
			for i, set := range sets[int(a)*words:][:words] {
				both += bits.OnesCount64(set & other[i])
			}
			return trials(len(patterns[a]), len(patterns[b]), both)
		}
		return nil
	}
	d.Class, patterns = classify(r.present, func(own []int32) []int32 { return []int32{int32(trials(len(own), 0, 0))} })
	d.Trials = func(a, b int32, _ int, _ sdk.End) float64 { return trials(len(patterns[a]), len(patterns[b]), 0) }
	d.PairTrials = func(a, b int32) float64 {
		return trials(len(r.present[a]), len(r.present[b]), common(r.present[a], r.present[b]))
	}
	if r.groupsAreOccasions() {
		return nil
	}
	return r.listCompany(d.Shape)
}

// common counts the items that two sorted lists share.
func common(a, b []int32) (n int) {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			a = a[1:]
		case a[0] > b[0]:
			b = b[1:]
		default:
			a, b, n = a[1:], b[1:], n+1
		}
	}
	return n
}

// listCompany lists every pair that shares an occasion.
func (r *reading) listCompany(shape sdk.Shape) error {
	company, work := make([][]int32, r.occasions.count), 0
	for node, own := range r.present {
		for _, occasion := range own {
			work += len(company[occasion])
			company[occasion] = append(company[occasion], int32(node))
		}
	}
	tooMany := problemf(r.name, "the nodes were present in more than %s different patterns, and too many pairs share an occasion to list each",
		grouped(dataset.MaxClasses)).try(Remedy{Text: "Use fewer, longer occasions", Flag: "--window"}, withEffort("Count all occasions", AllOccasions))
	if work > 40*MaxObservations {
		return tooMany
	}
	listedFor := make([]int32, shape.Nodes)
	for source, own := range r.present {
		for _, occasion := range own {
			for _, target := range company[occasion] {
				if listedFor[target] != int32(source)+1 && shape.Has(source, int(target)) {
					listedFor[target] = int32(source) + 1
					r.builder.Add(dataset.Observation{Source: int32(source), Target: target, Occasion: -1})
				}
			}
		}
		if r.builder.Len() > MaxObservations {
			return tooMany
		}
		if err := r.ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}
