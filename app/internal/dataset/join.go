package dataset

import (
	"cmp"
	"math"
	"slices"

	"edgewise/sdk"
)

// joiner turns the observations of one pair at a time into its record.
type joiner struct {
	builder  *Builder
	design   *Design
	modes    int
	findings Findings
	// conflict is the one that arose first.
	conflict *Conflict

	source, target int32
	entries        []entry
	record         sdk.Record
	byCategory     []float64
}

// entry is an observation, seen from the pair as the data order it.
type entry struct {
	key
	place              int32 // twice the mode, plus the reporting end
	occasion, category int32
	ownTrials          bool
	count, trials      float64
}

func newJoiner(b *Builder, d *Design, modes int) *joiner {
	return &joiner{builder: b, design: d, modes: modes, byCategory: make([]float64, 2*modes*len(d.Categories))}
}

// join returns a record that holds until the next call.
func (j *joiner) join(source, target int32, keys []key) sdk.Record {
	d := j.design
	j.source, j.target = source, target
	entries := j.load(keys)
	r, s := d.classOf(source), d.classOf(target)
	clear(j.byCategory)
	j.record = j.record[:0]
	for mode := range j.modes {
		for end := range ends(d.Reported) {
			place, n := 2*mode+int(end), 0
			for n < len(entries) && int(entries[n].place) == place {
				n++
			}
			own := entries[:n]
			entries = entries[n:]
			trials, heard := d.usualTrials(r, s, mode, end)
			if !heard {
				continue
			}
			t := sdk.Tally{Mode: mode, Reporter: end, Trials: trials}
			if d.PairTrials != nil {
				t.Trials = d.PairTrials(source, target)
			}
			t.ByCategory = j.byCategory[place*len(d.Categories):][:len(d.Categories)]
			if before := j.findings; n > 0 {
				if j.tally(&t, own); source > target && slices.Contains(d.UndirectedModes, mode) { // The reverse has told all this.
					j.findings = before
				}
			}
			if t.Trials > 0 {
				j.record = append(j.record, t)
			}
		}
	}
	return j.record
}

func (j *joiner) load(keys []key) []entry {
	entries := j.entries[:0]
	for _, k := range keys {
		o := j.builder.values(k.row())
		e := entry{key: k, place: 2 * o.Mode, category: o.Category, count: o.Count, trials: o.Trials, ownTrials: o.OwnTrials}
		if j.design.Reported && k.flipped() != (o.Reporter == sdk.TargetEnd) {
			e.place++
		}
		if j.design.Occasions {
			e.occasion = o.Occasion
		}
		entries = append(entries, e)
	}
	j.entries = entries
	if len(entries) > 1 {
		slices.SortFunc(entries, func(a, b entry) int {
			return cmp.Or(int(a.place-b.place), int(a.occasion-b.occasion), int(a.category-b.category), a.row()-b.row())
		})
	}
	return entries
}

// tally adds up the entries of one mode and end. It finds the usual trials in t.
func (j *joiner) tally(t *sdk.Tally, entries []entry) {
	bothOrders := inBothOrders(entries)
	j.countOrders(entries, bothOrders)
	j.adjustTrials(t, entries)
	var excess key
	exceeded := false
	for rest := entries; len(rest) > 0; {
		first, count, n := rest[0], 0.0, 0
		for ; n < len(rest) && rest[n].occasion == first.occasion && rest[n].category == first.category; n++ {
			if c := rest[n].count; c > 0 {
				if count > 0 {
					j.findings.Repeated++
				}
				if j.design.Largest {
					count = max(count, c)
				} else {
					count += c
				}
				if !exceeded && t.Seen+count > t.Trials {
					excess, exceeded = rest[n].key, true
				}
			}
		}
		t.Seen += count
		if len(t.ByCategory) > 0 {
			t.ByCategory[first.category] += count
		}
		rest = rest[n:]
	}
	if !exceeded || j.design.Unbounded && t.Trials > 0 {
		return
	}
	if j.design.Stretch && t.Trials > 0 {
		t.Trials = t.Seen
		j.findings.Stretched++
		return
	}
	earliest := &j.conflict
	if j.design.Open && t.Trials > 0 {
		earliest = &j.findings.Excess
	}
	j.note(earliest, excess, entries[0].key, Conflict{Seen: t.Seen, Trials: t.Trials, BothOrders: bothOrders})
}

// adjustTrials lets the entries' own trials, and those not measured, change the usual trials.
func (j *joiner) adjustTrials(t *sdk.Tally, entries []entry) {
	own, stated, missed, measured := 0.0, false, 0.0, false
	for rest := entries; len(rest) > 0; {
		n, here := 0, false
		for ; n < len(rest) && rest[n].occasion == rest[0].occasion; n++ {
			e := &rest[n]
			if math.IsNaN(e.count) {
				continue
			}
			// An entry that only states trials does not say that the pair was looked at.
			here = here || e.count > 0 || !e.ownTrials
			if !e.ownTrials {
				continue
			}
			switch {
			case j.design.Pool:
				own += e.trials
			case own > 0 && e.trials > 0 && own != e.trials && !j.design.Largest:
				j.note(&j.conflict, e.key, entries[0].key, Conflict{Trials: own, OtherTrials: e.trials, BothOrders: inBothOrders(entries)})
			default:
				own = max(own, e.trials)
			}
			stated = true
		}
		if !here && slices.ContainsFunc(rest[:n], func(e entry) bool { return math.IsNaN(e.count) }) {
			missed++
		}
		measured = measured || here
		rest = rest[n:]
	}
	switch {
	case !j.design.Occasions && missed > 0 && !measured:
		t.Trials = 0
	case stated && j.design.Occasions && !j.design.Pool:
		t.Trials = max(own-missed, 0)
	case stated:
		t.Trials = own
	case j.design.Occasions:
		t.Trials = max(t.Trials-missed, 0)
	}
}

func (j *joiner) note(earliest **Conflict, at, first key, c Conflict) {
	if *earliest == nil || at.row() < (*earliest).row {
		kept := c
		kept.row, kept.Line = at.row(), j.builder.line.get(at.row())
		kept.Source, kept.Target, kept.First = j.source, j.target, j.builder.line.get(first.row())
		*earliest = &kept
	}
}

func (j *joiner) countOrders(entries []entry, bothOrders bool) {
	var sums [2]float64
	for i := range entries {
		if entries[i].count > 0 {
			sums[entries[i].key&1] += entries[i].count
		}
	}
	if bothOrders {
		j.findings.BothOrders++
	}
	if sums[0] != sums[1] && j.source != j.target {
		j.findings.Lopsided++
	}
}

func inBothOrders(entries []entry) bool {
	var seen [2]bool
	for i := range entries {
		if entries[i].count > 0 {
			seen[entries[i].key&1] = true
		}
	}
	return seen[0] && seen[1]
}
