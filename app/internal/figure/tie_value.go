package figure

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// TieValue is something known of each tie, which its width or colour can follow.
type TieValue struct {
	// Key is its column in the table of ties, or "pair:" and the name of a column of values for pairs.
	Key, Title string
	// of returns NaN where nothing is known.
	of func(row int) float64
}

const (
	// PairPrefix begins the key of a value for pairs that came with the data.
	PairPrefix = "pair:"
	// ByGroup, as [Style.TieColourBy], gives a tie within a group the colour of its nodes.
	ByGroup = "group"
	seenKey = "seen"
)

// TieValues lists what is known of the ties.
func (g *Graph) TieValues() []*TieValue { return g.tieValues }

func (g *Graph) tieValue(key string) *TieValue {
	if at := slices.IndexFunc(g.tieValues, func(v *TieValue) bool { return v.Key == key }); at >= 0 {
		return g.tieValues[at]
	}
	return nil
}

func (g *Graph) findTieValues() []*TieValue {
	record := func(row int) sdk.Record { return g.Data.Data.Records[g.ties.Record[row]] }
	all := []*TieValue{
		{seenKey, "Times seen", func(row int) float64 { seen, _ := record(row).Total(); return seen }},
		{"raw_index", "Raw index", func(row int) float64 { return result.RawIndex(record(row)) }},
	}
	if g.Result != nil {
		titles := map[string]string{
			"probability": ProbabilityTitle(g.Result), "probability_either": "Probability in either direction",
			"expected": "Expected in one more trial", "expected_back": "Expected by the target’s report",
		}
		for _, c := range slices.Insert(g.Result.TieColumns(g.Data.Data), 0, result.Column{Name: "probability", Values: g.ties.Probability}) {
			if title := strings.NewReplacer("_", ", ", "[", ": ", "]", "").Replace(c.Name); c.Name != all[1].Key {
				all = append(all, &TieValue{c.Name, cmp.Or(titles[c.Name], strings.ToUpper(title[:1])+title[1:]), func(row int) float64 { return c.Values[row] }})
			}
		}
	}
	for _, c := range g.Data.PairColumns {
		if c.Unusable == "" && slices.ContainsFunc(c.Pairs, func(p sdk.PairValue) bool { return !math.IsNaN(p.Value) }) {
			all = append(all, &TieValue{PairPrefix + c.Name, c.Name, func(row int) float64 {
				if at, listed := slices.BinarySearchFunc(c.Pairs, sdk.PairValue{Source: g.ties.Source[row], Target: g.ties.Target[row]}, dataset.ComparePairs); listed {
					return c.Pairs[at].Value
				}
				return 0
			}})
		}
	}
	return all
}

// tieScale is a value of the ties, with its range over those that are drawn. The zero value has none.
type tieScale struct {
	*TieValue
	span
	// gaps says that some tie that is drawn lacks the value.
	gaps bool
}

func newTieScale(v *TieValue, rows []int32) tieScale {
	s := tieScale{TieValue: v, span: spanOf(nil)}
	for at := 0; v != nil && at < len(rows); at++ {
		if x := v.of(int(rows[at])); Finite(x) {
			s.span = s.with(span{x, x})
		} else {
			s.gaps = true
		}
	}
	return s
}

func (s tieScale) on() bool { return s.TieValue != nil }

func (s tieScale) at(row int) float64 {
	if !s.on() {
		return 0
	}
	return s.of(row)
}

// fromZero returns a value's share of the greatest, counted from 0 or from the least if that is below.
func (s tieScale) fromZero(v float64) float64 {
	if !Finite(v) {
		return 0
	}
	return clamp(span{min(0, s.low), s.high}.share(v), 0, 1)
}

// samples returns values for a legend.
func (s tieScale) samples() []float64 {
	if s.high > s.low {
		return samples(s.span)
	} else if s.high == s.low {
		return []float64{s.low}
	}
	return nil
}
