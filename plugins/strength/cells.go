package strength

import (
	"fmt"
	"slices"

	"edgewise/sdk"
)

// source is a mode, with its reporter or −1, and all that it contributes to the table.
type source struct {
	mode, reporter int
	tallies        []tally
	// seen is its sightings over all pairs.
	seen float64
}

type tally struct {
	cell         int
	seen, trials float64
}

// cells lays out the table. It has a cell for each record or, where reporters have factors,
// for each thing that a node said about a partner, beginning with its answer about those it did not name.
type cells struct {
	term    sdk.Term
	sources []source
	index   map[[2]int]int
}

func (c *cells) byReporter() bool { return c.term.By != sdk.ByRecord }

func newCells(p *sdk.Problem) *cells {
	c := &cells{term: sdk.Term{By: sdk.ByRecord}, index: map[[2]int]int{}}
	usual := usualAnswers(p.Data)
	if usual == nil {
		for r, record := range p.Records {
			c.add(r, -1, record, p.Frequency[r])
		}
		return c
	}
	c.term = sdk.Term{By: sdk.ByEnds, Listed: make([]int32, 0, 2*len(p.Pairs))}
	type answer struct {
		node int32
		text string
	}
	numbers := map[answer]int32{}
	for node := range int32(p.Nodes) {
		record := usual[p.ClassOf(int(node))]
		numbers[answer{node, fmt.Sprint(record)}] = node
		c.add(int(node), int(node), record, 0)
	}
	said, texts := make([][2]sdk.Record, len(p.Records)), make([][2]string, len(p.Records))
	for r, record := range p.Records {
		for end := range said[r] {
			said[r][end] = saidBy(record, sdk.End(end))
			texts[r][end] = fmt.Sprint(said[r][end])
		}
	}
	for _, pair := range p.Pairs {
		for end, node := range [2]int32{pair.Source, pair.Target} {
			key := answer{node, texts[pair.Record][end]}
			if _, known := numbers[key]; !known {
				c.add(len(numbers), int(node), said[pair.Record][end], 0)
				numbers[key] = int32(len(numbers))
			}
			c.term.Listed = append(c.term.Listed, numbers[key])
			for _, t := range said[pair.Record][end] {
				c.sources[c.index[[2]int{t.Mode, int(node)}]].seen += t.Seen
			}
		}
	}
	return c
}

// add puts a record, which so many pairs have, into a cell.
func (c *cells) add(cell, reporter int, record sdk.Record, pairs float64) {
	for _, t := range record {
		i, known := c.index[[2]int{t.Mode, reporter}]
		if !known {
			i = len(c.sources)
			c.index[[2]int{t.Mode, reporter}], c.sources = i, append(c.sources, source{mode: t.Mode, reporter: reporter})
		}
		s := &c.sources[i]
		s.tallies, s.seen = append(s.tallies, tally{cell, t.Seen, t.Trials}), s.seen+pairs*t.Seen
	}
}

// saidBy returns one end's part of a record, without the categories or the end.
func saidBy(record sdk.Record, end sdk.End) (said sdk.Record) {
	for _, t := range record {
		if t.Reporter == end {
			said = append(said, sdk.Tally{Mode: t.Mode, Trials: t.Trials, Seen: t.Seen})
		}
	}
	return said
}

// usualAnswers returns what each class of nodes said about its unlisted partners. It is
// nil if that depends on the partner, or if the data are no survey or too large for reporters' factors.
func usualAnswers(d *sdk.Data) []sdk.Record {
	if !d.Reported || d.PairCount() > sdk.MaxPlacedPairs {
		return nil
	}
	usual, same := make([]sdk.Record, len(d.Unlisted)), func(a, b sdk.Tally) bool { return a.Mode == b.Mode && a.Trials == b.Trials }
	for r, row := range d.Unlisted {
		usual[r] = saidBy(d.Records[row[0]], sdk.SourceEnd)
		for s, record := range row {
			if !slices.EqualFunc(usual[r], saidBy(d.Records[record], sdk.SourceEnd), same) || !slices.EqualFunc(usual[r], saidBy(d.Records[d.Unlisted[s][r]], sdk.TargetEnd), same) {
				return nil
			}
		}
	}
	return usual
}
