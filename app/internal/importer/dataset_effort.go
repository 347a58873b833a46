package importer

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
	"edgewise/sdk"
)

// designTrials says how often each pair was measured.
func (s *study) designTrials(d *dataset.Design) error {
	o, usual := &s.o, 1.0
	switch {
	case o.Trials != nil:
		usual = *o.Trials
	case s.effortSheet != nil:
		usual = 0
	case s.byOccasion():
		usual = float64(s.occasions.count)
	}
	d.Trials = dataset.Uniform(usual)
	if s.classed {
		names := s.nodes.written
		if names == nil {
			names = s.nodes.names
		}
		d.Class, d.Trials = s.plain.Design(names, d.Modes)
		return nil
	}
	if o.Effort == EitherSeen || o.Effort == BothPresent || o.Effort == Asked {
		if err := s.settlePresence(); err != nil {
			return err
		}
	}
	switch {
	case o.Effort == BothPresent && !s.byOccasion():
		s.report.notef("A mode measured only the pairs whose two nodes it has.")
		class, patterns := classify(s.nodes.present, func(own []int32) []int32 { return own })
		d.Class, d.Trials = class, func(a, b int32, mode int, _ sdk.End) float64 {
			if slices.Contains(patterns[a], int32(mode)) && slices.Contains(patterns[b], int32(mode)) {
				return usual
			}
			return 0
		}
	case o.Effort == BothPresent:
		s.report.notef("A pair's trials are the %s on which both were present.", prose.Plural(s.occasions.noun()))
		return s.followPresence(d, func(_, _, both int) float64 { return float64(both) })
	case o.Effort == EitherSeen:
		s.report.notef("A pair's trials are the %s with at least one of the two.", prose.Plural(s.occasions.noun()))
		return s.followPresence(d, func(a, b, both int) float64 { return float64(a + b - both) })
	case s.byOccasion() && len(d.Modes) > 1 && o.Trials == nil && s.effortSheet == nil:
		s.followModes(d)
	}
	if o.Effort == Asked {
		return s.followAnswers(d)
	}
	return nil
}

// trial says what one was.
func (s *study) trial() string {
	var occasion, own string
	if l := s.layouts[0]; l.has(Trials) {
		own = "the column " + quote(l.columns[l.one(Trials)].title())
	} else if s.ownTrials() {
		own = "a table of effort"
	}
	if s.byOccasion() {
		switch occasion = s.occasions.noun(); occasion {
		case "window":
			occasion += " of " + s.o.Window
		case "group":
			occasion = "sighted group"
		}
		occasion += map[Effort]string{
			EitherSeen: " with at least one of the two nodes", BothPresent: " with both nodes present",
			ModeInUse: " with a record of the mode", Asked: " in which the respondent took part",
		}[s.o.Effort]
	}
	return s.dataset.Trial(occasion, own)
}

// keepWithin leaves unmeasured the pairs across the classes in which the ids start again, since no row could name one.
func (s *study) keepWithin(d *dataset.Design) {
	at := s.layouts[0].one(Within)
	if at < 0 || d.TwoMode() {
		return
	}
	var levels ids
	keys, texts := make([][]int32, d.Nodes), s.nodes.classes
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
	s.report.notef("Only pairs within one %s count as measured.", quote(s.layouts[0].columns[at].title()))
}

// followModes gives each mode the occasions on which it has a record, or warns that they differ.
func (s *study) followModes(d *dataset.Design) {
	used, trials := map[[2]int32]bool{}, make([]float64, len(d.Modes))
	use := func(key [2]int32) {
		if key[1] >= 0 && !used[key] {
			used[key] = true
			trials[key[0]]++
		}
	}
	s.builder.Each(func(o dataset.Observation) { use([2]int32{o.Mode, o.Occasion}) })
	for _, key := range s.idle {
		use(key)
	}
	if s.o.Effort == ModeInUse {
		s.report.notef("A mode's trials are the %s on which it has a record.", prose.Plural(s.occasions.noun()))
		d.Trials = func(_, _ int32, mode int, _ sdk.End) float64 { return trials[mode] }
	} else if least := slices.Min(trials); int(least) < s.occasions.count && s.given.Effort == "" {
		s.report.warn(problemf(s.name, "the mode %s has records on only %g of the %s, and the rest count as trials that saw nothing",
			quote(d.Modes[slices.Index(trials, least)]), least, prose.Of(s.occasions.count, s.occasions.noun())).try(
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
func (s *study) followPresence(d *dataset.Design, trials func(a, b, both int) float64) error {
	class, patterns := classify(s.nodes.present, func(own []int32) []int32 { return own })
	n, words := len(patterns), s.occasions.count/64+1
	most := dataset.MaxClasses
	if d.Silent != nil {
		most /= 2
	}
	if !s.groupsAreOccasions() && n <= most && n*n*(words+30)*max(1, len(d.Modes)) < 2e9 {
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
	d.Class, patterns = classify(s.nodes.present, func(own []int32) []int32 { return []int32{int32(trials(len(own), 0, 0))} })
	d.Trials = func(a, b int32, _ int, _ sdk.End) float64 { return trials(len(patterns[a]), len(patterns[b]), 0) }
	d.PairTrials = func(a, b int32) float64 {
		return trials(len(s.nodes.present[a]), len(s.nodes.present[b]), common(s.nodes.present[a], s.nodes.present[b]))
	}
	if s.groupsAreOccasions() {
		return nil
	}
	return s.listCompany(d.Shape)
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
func (s *study) listCompany(shape sdk.Shape) error {
	company, work := make([][]int32, s.occasions.count), 0
	for node, own := range s.nodes.present {
		for _, occasion := range own {
			work += len(company[occasion])
			company[occasion] = append(company[occasion], int32(node))
		}
	}
	tooMany := problemf(s.name, "the nodes were present in more than %s different patterns, and too many pairs share an occasion to list each",
		prose.Count(dataset.MaxClasses)).try(Remedy{Text: "Use fewer, longer occasions", Flag: "--window"}, withEffort("Count all occasions", AllOccasions))
	if work > 40*MaxObservations {
		return tooMany
	}
	listedFor := make([]int32, shape.Nodes)
	for source, own := range s.nodes.present {
		for _, occasion := range own {
			for _, target := range company[occasion] {
				if listedFor[target] != int32(source)+1 && shape.Has(source, int(target)) {
					listedFor[target] = int32(source) + 1
					s.builder.Add(dataset.Observation{Source: int32(source), Target: target, Occasion: -1})
				}
			}
		}
		if s.builder.Len() > MaxObservations {
			return tooMany
		}
		if err := s.ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// settlePresence sorts each node's occasions. Whoever was seen was present,
// whatever the attendance says.
func (s *study) settlePresence() error {
	var unexpected []string
	agreed := false
	for node := range s.nodes.names {
		if node >= len(s.nodes.present) {
			s.nodes.present = append(s.nodes.present, nil)
		}
		seen := slices.Compact(slices.Sorted(slices.Values(s.nodes.present[node])))
		var said []int32
		if node < len(s.nodes.attended) {
			said = slices.Compact(slices.Sorted(slices.Values(s.nodes.attended[node])))
		}
		s.nodes.present[node] = slices.Compact(slices.Sorted(slices.Values(slices.Concat(seen, said))))
		if len(s.nodes.present[node]) > len(said) {
			unexpected = append(unexpected, s.nodes.names[node])
		}
		agreed = agreed || len(s.nodes.present[node]) < len(seen)+len(said)
	}
	switch {
	case s.attendanceSheet == nil || len(unexpected) == 0:
	case !agreed:
		return problemf(s.attendanceSheet.place, "nobody is listed for an occasion on which they were seen").try(
			Remedy{Text: "Spell the nodes and the occasions as the data do"})
	default:
		s.report.warn(problemf(s.attendanceSheet.place, "%s seen when not listed as present, and counted as present then: %s", prose.Of(len(unexpected), "node"), some(unexpected)))
	}
	return nil
}
