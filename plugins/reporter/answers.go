package reporter

import (
	"fmt"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// answer is a cell of the table: what one node said about one partner. The first
// cells are each node's answer about a partner that the data do not list.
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

// answerTable holds the distinct answers, and says which pairs have them.
type answerTable struct {
	answers []answer
	// next chains the answers of one node together.
	next []int32
	// listed holds the answers of the two ends of each listed pair.
	listed []int32
	// everyPair is empty unless how often a node was asked depends on the partner,
	// as where effort follows presence. The term then has a cell for each pair.
	everyPair []pairAnswers
	// asked lists the nodes that had any trial.
	asked []int32
}

type pairAnswers struct{ cell, source, target int32 }

func newAnswerTable(d *sdk.Data) (*answerTable, error) {
	answers, alike := unlistedAnswers(d)
	if !alike && d.Nodes > sdk.MaxPairNodes {
		return nil, fmt.Errorf("with more than %d people it needs each to have been asked equally often about everyone whom they did not name; "+
			"count all occasions as trials, or choose the model reports", sdk.MaxPairNodes)
	}
	t := &answerTable{answers: answers, next: make([]int32, d.Nodes), listed: make([]int32, 0, 2*len(d.Pairs))}
	for _, pair := range d.Pairs {
		record := d.Records[pair.Record]
		t.listed = append(t.listed, t.find(pair.Source, record, sdk.SourceEnd), t.find(pair.Target, record, sdk.TargetEnd))
	}
	for i := 0; !alike && i < d.Nodes; i++ {
		for j := i + 1; j < d.Nodes; j++ {
			if d.Has(i, j) {
				record := d.RecordOf(i, j)
				t.everyPair = append(t.everyPair, pairAnswers{int32(d.PairCell(i, j)), t.find(int32(i), record, sdk.SourceEnd), t.find(int32(j), record, sdk.TargetEnd)})
			}
		}
	}
	for node := range int32(d.Nodes) {
		// Any further answer differs from a first one without trials.
		if t.answers[node].trials > 0 || t.next[node] != 0 {
			t.asked = append(t.asked, node)
		}
	}
	return t, nil
}

// find returns the cell of what a node said in a record, which it adds if it is new.
func (t *answerTable) find(node int32, record sdk.Record, end sdk.End) int32 {
	a := answer{node: node}
	a.seen, a.trials = said(record, end)
	cell := node
	for t.answers[cell] != a {
		if t.next[cell] == 0 {
			t.next[cell] = int32(len(t.answers))
			t.answers, t.next = append(t.answers, a), append(t.next, 0)
		}
		cell = t.next[cell]
	}
	return cell
}

func (t *answerTable) term() sdk.Term {
	if len(t.everyPair) > 0 {
		return sdk.Term{By: sdk.ByPair}
	}
	return sdk.Term{By: sdk.ByEnds, Listed: t.listed}
}

// weighPairs adds up the weights of each pair's two answers, if the term has a cell for each pair.
func (t *answerTable) weighPairs(table, weights sdk.Table) {
	for _, pair := range t.everyPair {
		floats.AddTo(weights.Cell(int(pair.cell)), table.Cell(int(pair.source)), table.Cell(int(pair.target)))
	}
}

// countAnswers returns the expected number of pairs with each answer, by state.
func (t *answerTable) countAnswers(counts sdk.Table) sdk.Table {
	table := t.byAnswer(counts)
	for _, pair := range t.everyPair {
		floats.Add(table.Cell(int(pair.source)), counts.Cell(int(pair.cell)))
		floats.Add(table.Cell(int(pair.target)), counts.Cell(int(pair.cell)))
	}
	return table
}

// byAnswer returns the term's own table or, where that has a cell for each pair,
// zeros with a cell for each answer.
func (t *answerTable) byAnswer(table sdk.Table) sdk.Table {
	if len(t.everyPair) > 0 {
		return sdk.Table{States: 2, Values: make([]float64, 2*len(t.answers))}
	}
	return table
}

// unlistedAnswers returns each node's answer about an unlisted partner, if that is alike
// for all its partners. Otherwise the answers have no trials.
func unlistedAnswers(d *sdk.Data) (answers []answer, alike bool) {
	answers = make([]answer, d.Nodes)
	for node := range answers {
		answers[node].node = int32(node)
	}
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
				return answers, false
			}
			asked[own] = trials
		}
	}
	for node := range answers {
		answers[node].trials = asked[kind{d.ClassOf(node), side(node)}]
	}
	return answers, true
}
