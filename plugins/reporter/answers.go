package reporter

import (
	"errors"

	"edgewise/sdk"
)

// answer is a cell of the table: what one node said about one partner. The first
// cells are each node's silence about a partner that the data do not list.
type answer struct {
	node         int32
	seen, trials float64
}

// said returns the part of a record that one end reported, over all modes.
func said(record sdk.Record, end sdk.End) (seen, trials float64) {
	for _, t := range record {
		if t.Reporter == end {
			seen, trials = seen+t.Seen, trials+t.Trials
		}
	}
	return seen, trials
}

// sortAnswers returns the distinct answers, and those of the listed pairs' ends.
func sortAnswers(d *sdk.Data) (answers []answer, listed []int32, err error) {
	if answers, err = silences(d); err != nil {
		return nil, nil, err
	}
	// next chains the answers of one node together.
	next := make([]int32, d.Nodes)
	listed = make([]int32, 0, 2*len(d.Pairs))
	for _, pair := range d.Pairs {
		for end, node := range [2]int32{pair.Source, pair.Target} {
			a := answer{node: node}
			a.seen, a.trials = said(d.Records[pair.Record], sdk.End(end))
			cell := node
			for answers[cell] != a {
				if next[cell] == 0 {
					next[cell] = int32(len(answers))
					answers, next = append(answers, a), append(next, 0)
				}
				cell = next[cell]
			}
			listed = append(listed, cell)
		}
	}
	return answers, listed, nil
}

// silences returns each node's answer about an unlisted partner.
func silences(d *sdk.Data) ([]answer, error) {
	side := func(node int) sdk.End {
		if d.TwoMode() && node >= d.FirstSide {
			return sdk.TargetEnd
		}
		return sdk.SourceEnd
	}
	type kind struct {
		class int
		side  sdk.End
	}
	members := map[kind]int{}
	for node := range d.Nodes {
		members[kind{d.ClassOf(node), side(node)}]++
	}
	asked := map[kind]float64{}
	for own, count := range members {
		for other := range members {
			if d.TwoMode() && own.side == other.side || own == other && count == 1 {
				continue
			}
			record := d.Unlisted[own.class][other.class]
			if own.side == sdk.TargetEnd {
				record = d.Unlisted[other.class][own.class]
			}
			_, trials := said(d.Records[record], own.side)
			if known, ok := asked[own]; ok && known != trials {
				return nil, errors.New("it needs each person to have been asked equally often about everyone whom they did not name; " +
					"count all occasions as trials, or choose the model reports")
			}
			asked[own] = trials
		}
	}
	answers := make([]answer, d.Nodes)
	for node := range answers {
		answers[node] = answer{node: int32(node), trials: asked[kind{d.ClassOf(node), side(node)}]}
	}
	return answers, nil
}
