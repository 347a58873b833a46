package result

import (
	"errors"
	"math"
	"slices"
	"strconv"

	"edgewise/app/internal/dataset"
	"edgewise/engine"
	"edgewise/sdk"
)

// MaxParts is the most parts that a study can be split into.
const MaxParts = 100

// Parts is a comparison of a study's seasons, sites or classes, each fitted on its own nodes with one pair of models.
type Parts struct {
	// By names the column that split the study. Period is the length of a part, if that is the column of times.
	By, Period string
	// Edits counts those of the whole study, with which the edits of each part begin.
	Edits int
	All   []*Part
	// Settings are those of every part's run, and Choice is the race that chose their models, if there was one.
	Settings Settings
	Choice   *Comparison
	// Share says that the parts were to share their error rates. Shared has the keys of those that they do share, and Unshared why there are none.
	Share    bool
	Shared   []string
	Unshared string
	// Contrasts has one for each two parts that were fitted, in order.
	Contrasts []*Contrast
}

// Part is one season, site or class. It has a Result or else a Failure, and perhaps then no Data.
type Part struct {
	Name    string
	Data    *dataset.Dataset
	Result  *Result
	Failure string
}

// Contrast is what is known of two parts together, besides their runs.
type Contrast struct {
	First, Second int
	// Correlation is that of the errors in their numbers of ties, which shared rates bring about.
	Correlation float64
	// Missed holds how many of each part's nodes would have gone unseen with the other's effort, and MissedTies their ties.
	Missed, MissedTies [2]float64
	// Common counts the nodes that are in both. Turnover is nil if it was not, or could not be, estimated.
	Common   int
	Turnover *engine.Turnover
}

// Title is what to call a part in a sentence: a bare number gets its column in front.
func (p *Parts) Title(part *Part) string {
	if _, err := strconv.ParseFloat(part.Name, 64); err == nil && p.Period == "" {
		return p.By + " " + part.Name
	}
	return part.Name
}

// Fitted returns the parts that have a result.
func (p *Parts) Fitted() []*Part {
	return slices.DeleteFunc(slices.Clone(p.All), func(part *Part) bool { return part.Result == nil })
}

// Statistics returns one part's example of each statistic of the whole network that any part has.
func (p *Parts) Statistics() (all []Metric) {
	for _, part := range p.Fitted() {
		for _, m := range part.Result.Metrics {
			if !slices.ContainsFunc(all, func(other Metric) bool { return other.Name == m.Name }) {
				all = append(all, m)
			}
		}
	}
	return all
}

// Metric returns the part's statistic of that name, or nil.
func (p *Part) Metric(name string) *Metric {
	for i := 0; p.Result != nil && i < len(p.Result.Metrics); i++ {
		if p.Result.Metrics[i].Name == name {
			return &p.Result.Metrics[i]
		}
	}
	return nil
}

// Difference is a statistic of the second part less that of the first. Its Interval is nil unless both have one.
type Difference struct {
	*Contrast
	Value    float64
	Interval *Interval
}

// Clear reports whether the interval leaves out 0, when it is stretched by a factor.
func (d Difference) Clear(stretch float64) bool {
	return d.Interval != nil && (d.Value+stretch*(d.Interval[0]-d.Value) > 0 || d.Value+stretch*(d.Interval[1]-d.Value) < 0)
}

// Differences returns those of a statistic, for each two parts that have it. The intervals combine the parts' own by the method of variance
// estimates recovery (Zou and Donner, Stat. Med. 27, 1693, 2008). They also hold the difference that is left without the nodes that only more effort found.
func (p *Parts) Differences(name string) (all []Difference) {
	for _, c := range p.Contrasts {
		first, second := p.All[c.First], p.All[c.Second]
		a, b := first.Metric(name), second.Metric(name)
		if a == nil || b == nil {
			continue
		}
		d := Difference{Contrast: c, Value: b.Mean - a.Mean}
		if a.Interval != nil && b.Interval != nil {
			r, shift := 0.0, 0.0
			if x, ok := first.without(name, c.Missed[0], c.MissedTies[0]); ok {
				y, _ := second.without(name, c.Missed[1], c.MissedTies[1])
				r, shift = c.Correlation, y-x-d.Value
			}
			reach := func(x, y float64) float64 { return math.Sqrt(max(0, x*x+y*y-2*r*x*y)) }
			d.Interval = &Interval{
				d.Value - reach(b.Mean-b.Interval[0], a.Interval[1]-a.Mean) + min(shift, 0),
				d.Value + reach(b.Interval[1]-b.Mean, a.Mean-a.Interval[0]) + max(shift, 0),
			}
		}
		all = append(all, d)
	}
	return all
}

// without returns a statistic without so many nodes and ties, if it is a multiple of the number of ties.
func (p *Part) without(name string, nodes, ties float64) (value float64, ok bool) {
	power, ok := map[string]float64{"edges": 0, "mean_degree": 1, "density": 2}[name]
	edges := p.Metric("edges")
	if !ok || edges == nil {
		return 0, false
	}
	return p.Metric(name).Mean * max(0, 1-ties/max(edges.Mean, 1)) / math.Pow(1-nodes/float64(len(p.Data.Nodes)), power), true
}

// Nodes puts the fitted parts on one node list, with any first side first. at[k][i] is the place there of node i of the kth fitted part.
func (p *Parts) Nodes() (ids []string, firstSide int, at [][]int32) {
	fitted := p.Fitted()
	at = make([][]int32, len(fitted))
	for side := range 2 {
		firstSide = len(ids)
		places := map[string]int32{}
		for k, part := range fitted {
			cut := part.Data.Data.FirstSide
			for _, id := range [2][]string{part.Data.Nodes[:cut], part.Data.Nodes[cut:]}[side] {
				if _, known := places[id]; !known {
					places[id], ids = int32(len(ids)), append(ids, id)
				}
				at[k] = append(at[k], places[id])
			}
		}
	}
	return ids, firstSide, at
}

// Validate checks what joins the parts. Their data and results must be valid.
func (p *Parts) Validate() error {
	fitted := p.Fitted()
	if len(fitted) == 0 || slices.ContainsFunc(fitted, func(part *Part) bool { return part.Data.Data.TwoMode() != fitted[0].Data.Data.TwoMode() }) {
		return errors.New("none was fitted, or they are not of one kind")
	}
	for _, c := range p.Contrasts {
		if c == nil || c.First < 0 || c.First >= c.Second || c.Second >= len(p.All) || p.All[c.First].Result == nil || p.All[c.Second].Result == nil {
			return errors.New("a contrast is not of two fitted parts")
		}
		if c.Turnover != nil && slices.ContainsFunc(c.Turnover.Changes, func(change engine.Change) bool {
			return !p.All[c.First].Data.Data.Has(int(change.Source), int(change.Target))
		}) {
			return errors.New("a tie that changed is out of range")
		}
	}
	if c := p.Choice; c != nil && (c.Choice == nil || c.Choice.Rank < 1 || c.Choice.Rank > len(c.Ranking)) {
		return errors.New("the chosen models are not in the ranking")
	}
	return nil
}

// RatesDiffer is the code of the warning that a part's own rates lie far from the shared ones.
const RatesDiffer = "rates-differ"

// EffortUnknown reports whether parts hold plain counts, with no record of how long they were watched.
func EffortUnknown(parts []*Part) bool {
	return !slices.ContainsFunc(parts, func(p *Part) bool {
		return !p.Data.Data.Unbounded || slices.ContainsFunc(p.Data.Data.Records, func(r sdk.Record) bool {
			return slices.ContainsFunc(r, func(t sdk.Tally) bool { return t.Trials != 1 })
		})
	})
}

// Records returns what each of a contrast's parts measured of a pair. One that lacks the pair has none.
func (p *Parts) Records(c *Contrast, pair engine.Change) (records [2]sdk.Record) {
	first, second := p.All[c.First].Data, p.All[c.Second].Data
	cut := second.Data.FirstSide
	source, target := slices.Index(second.Nodes, first.Nodes[pair.Source]), cut+slices.Index(second.Nodes[cut:], first.Nodes[pair.Target])
	if !second.Data.Directed && source > target {
		source, target = target, source
	}
	if records[0] = first.Data.RecordOf(int(pair.Source), int(pair.Target)); second.Data.Has(source, target) {
		records[1] = second.Data.RecordOf(source, target)
	}
	return records
}
