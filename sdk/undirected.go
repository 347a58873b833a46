package sdk

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// SeesDirection reports whether a mode is not among the [Data.UndirectedModes].
func (d *Data) SeesDirection(mode int) bool { return !slices.Contains(d.UndirectedModes, mode) }

// TakesDyads reports whether the term can be used with [Data.UndirectedModes].
func (t Term) TakesDyads() bool {
	return len(t.Listed) == 0 && t.By != ByPair && t.By != ByCommunityPair && t.By != ByPredictor
}

// part returns the tallies of a record whose modes see direction, or those whose modes do not.
func (d *Data) part(record int32, directed bool) Record {
	return slices.DeleteFunc(slices.Clone(d.Records[record]), func(t Tally) bool { return d.SeesDirection(t.Mode) != directed })
}

func (d *Data) validateUndirectedModes() error {
	if len(d.UndirectedModes) == 0 {
		return nil
	}
	if !d.Directed || d.Reported || len(d.Categories) > 0 || slices.Min(d.UndirectedModes) < 0 || slices.Max(d.UndirectedModes) >= len(d.Modes) {
		return errors.New("undirected modes must be among those of a directed network with yes-or-no answers or counts")
	}
	// kinds numbers the records' undirected parts.
	kinds, numbers := make([]int, len(d.Records)), map[string]int{}
	for r := range kinds {
		key := fmt.Sprint(d.part(int32(r), false))
		numbers[key] = cmp.Or(numbers[key], len(numbers)+1)
		kinds[r] = numbers[key]
	}
	for _, p := range d.Pairs {
		if kinds[p.Record] != kinds[d.recordNumber(int(p.Target), int(p.Source))] {
			return fmt.Errorf("the pair (%d, %d) and its reverse differ in an undirected mode", p.Source, p.Target)
		}
	}
	for r, row := range d.Unlisted {
		for s, record := range row {
			if kinds[record] != kinds[d.Unlisted[s][r]] {
				return fmt.Errorf("classes %d and %d differ by their order in an undirected mode", r, s)
			}
		}
	}
	return nil
}

// splitRecords gives the problem the records that a model weighs: first the directed part of each, and then the undirected
// part of each. A pair and its reverse share one of those, which is weighed by whether either has a tie.
func (p *Problem) splitRecords() {
	d, n := *p.Data, int32(len(p.Records))
	d.Records, d.UndirectedModes = make([]Record, 2*n), nil
	for r := range n {
		d.Records[r], d.Records[n+r] = p.part(r, true), p.part(r, false)
		p.Frequency = append(p.Frequency, p.Frequency[r]/2)
	}
	for node := 0; d.SelfPairs && node < d.Nodes; node++ {
		p.Frequency[n+d.recordNumber(node, node)] += 0.5
	}
	p.Data = &d
}

// measureDyads has the model measure the true network for the directed modes, and that network with every tie returned for the others.
func (d *Data) measureDyads(truth []Tie, measure func(part uint64, truth []Tie) ([]Sighting, error)) ([]Sighting, error) {
	either := slices.Clone(truth)
	for _, tie := range truth {
		if !tied(truth, int(tie.Target), int(tie.Source)) {
			either = append(either, Tie{Source: tie.Target, Target: tie.Source, State: tie.State})
		}
	}
	slices.SortFunc(either, func(a, b Tie) int { return cmp.Or(int(a.Source-b.Source), int(a.Target-b.Target)) })
	sightings, err := measure(0, truth)
	if err != nil {
		return nil, err
	}
	sightings = slices.DeleteFunc(sightings, func(s Sighting) bool { return !d.SeesDirection(int(s.Mode)) })
	undirected, err := measure(1, either)
	for _, s := range undirected {
		if d.SeesDirection(int(s.Mode)) || s.Source > s.Target {
			continue
		}
		if sightings = append(sightings, s); s.Source != s.Target {
			s.Source, s.Target = s.Target, s.Source
			sightings = append(sightings, s)
		}
	}
	return sightings, err
}
