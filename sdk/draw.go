package sdk

import (
	"math"
	"math/rand/v2"
	"sort"
)

// Rates gives the chance that one trial finds a tie, for each category, or as a
// single number for yes-or-no data. The reporter is the node that answers; in
// data that are not reported it is the source. The slice is only read.
type Rates func(state, mode, reporter int) []float64

// DrawTrials simulates the data's trials on a true network, for a [Measurer].
// It skips from one false alarm to the next, so its cost follows the numbers of
// nodes, ties and sightings, and not the number of pairs.
func (d *Data) DrawTrials(rng *rand.Rand, truth []Tie, rates Rates) []Sighting {
	var sightings []Sighting
	for _, tie := range truth {
		for _, t := range d.RecordOf(int(tie.Source), int(tie.Target)) {
			reporter := [...]int32{tie.Source, tie.Target}[t.Reporter]
			chances := rates(int(tie.State), t.Mode, int(reporter))
			s := Sighting{Source: tie.Source, Target: tie.Target, Mode: int32(t.Mode), Reporter: t.Reporter, Count: 1}
			skip(rng, t.Trials, chances, func(_ float64, category int) {
				s.Category = int32(category)
				sightings = append(sightings, s)
			})
		}
	}
	ends := []End{SourceEnd}
	if d.Reported {
		ends = append(ends, TargetEnd)
	}
	for mode, most := range d.mostTrials() {
		for _, end := range ends {
			for reporter := range d.Nodes {
				first, last := d.partners(reporter, end)
				// Every pair has a slot for the most trials; some slots are not used.
				skip(rng, float64(last-first)*most, rates(0, mode, reporter), func(slot float64, category int) {
					source, target := reporter, first+int(slot/most)
					if end == TargetEnd {
						source, target = target, source
					}
					if d.Has(source, target) && math.Mod(slot, most) < d.RecordOf(source, target).trials(mode, end) && !tied(truth, source, target) {
						sightings = append(sightings, Sighting{int32(source), int32(target), int32(mode), int32(category), end, 1})
					}
				})
			}
		}
	}
	return sightings
}

// skip runs that many trials, and calls found for each one that returns a category.
func skip(rng *rand.Rand, trials float64, chances []float64, found func(trial float64, category int)) {
	total := 0.0
	for _, p := range chances {
		total += p
	}
	if total <= 0 {
		return
	}
	scale := -1 / math.Log1p(-min(total, 1))
	for trial := math.Floor(rng.ExpFloat64() * scale); trial < trials; trial += 1 + math.Floor(rng.ExpFloat64()*scale) {
		category := 0
		for u := rng.Float64() * total; category < len(chances)-1 && u >= chances[category]; category++ {
			u -= chances[category]
		}
		found(trial, category)
	}
}

// partners returns the range of nodes that a node pairs with, from the given
// end. In a directed network the range holds the node itself.
func (s Shape) partners(node int, end End) (first, last int) {
	switch {
	case s.Directed:
		return 0, s.Nodes
	case s.SelfPairs:
		return node, s.Nodes
	case !s.TwoMode() && end == SourceEnd:
		return node + 1, s.Nodes
	case !s.TwoMode():
		return 0, node
	case end == SourceEnd && node < s.FirstSide:
		return s.FirstSide, s.Nodes
	case end == TargetEnd && node >= s.FirstSide:
		return 0, s.FirstSide
	}
	return 0, 0
}

func (d *Data) mostTrials() []float64 {
	most := make([]float64, len(d.Modes))
	for _, record := range d.Records {
		for _, t := range record {
			most[t.Mode] = max(most[t.Mode], t.Trials)
		}
	}
	return most
}

func (r Record) trials(mode int, reporter End) float64 {
	for _, t := range r {
		if t.Mode == mode && t.Reporter == reporter {
			return t.Trials
		}
	}
	return 0
}

func tied(ties []Tie, source, target int) bool {
	_, found := sort.Find(len(ties), func(i int) int {
		if c := source - int(ties[i].Source); c != 0 {
			return c
		}
		return target - int(ties[i].Target)
	})
	return found
}
