// Package field adds up the models' tables into the posterior of every pair,
// and sums that posterior, without storing or visiting the unlisted pairs.
//
// However many terms the models have, a pair's log weight comes down to three
// look-ups: its pattern, which combines the terms that are not per node, and its
// two ends, which combine those that are. Nodes that are alike in every class
// form a group, and all unlisted pairs between two groups share one pattern.
package field

import (
	"fmt"

	"edgewise/sdk"
)

// maxGroups holds the table of blocks, at 16 bytes for each two groups, to a gigabyte.
const maxGroups = 8192

// maxCommunityPairs is the most pairs that are all listed for the sake of a [Mixed].
const maxCommunityPairs = 2e6

// Plan says where each pair looks up its weight. It does not change once made,
// so concurrent starts share it.
type Plan struct {
	data   *sdk.Data
	terms  []sdk.Term
	states int

	// patterns and ends hold the distinct combinations of cells.
	patterns, ends combinations
	// An unlisted pair (i, j) has the ends i and targetBase + j. Without
	// per-node terms there are no ends.
	targetBase int32

	group   []int32
	members [][]int32
	// blocks holds the groups r and s at r×len(members) + s. In an undirected
	// network the two orders are copies of each other.
	blocks []block

	// pairs are the listed pairs or, where that is cheaper, all pairs.
	pairs []sdk.Pair
	// pattern holds each pair's pattern. endsOf holds its two ends, and is nil
	// if they are always those that it would have unlisted.
	pattern []int32
	endsOf  [][2]int32
	// row holds the position in pairs of each node's first pair as a source.
	row []int32

	// patternUses and endUses count the look-ups.
	patternUses, endUses []float64
	unlisted             float64
}

// block is the unlisted pairs between two groups.
type block struct {
	pattern int32
	pairs   float64
}

// NewPlan compiles valid terms for the data.
func NewPlan(data *sdk.Data, terms []sdk.Term, states int) (*Plan, error) {
	p := &Plan{data: data, terms: terms, states: states, pairs: data.Pairs}
	everyPair := false
	for i, t := range terms {
		switch t.By {
		case sdk.ByEnds, sdk.BySource, sdk.ByTarget:
			p.ends.add(i)
		default:
			p.patterns.add(i)
		}
		if t.By == sdk.BySource || t.By == sdk.ByTarget {
			p.targetBase = int32(data.Nodes)
		}
		everyPair = everyPair || t.By == sdk.ByPair
	}
	if err := p.sortIntoGroups(); err != nil {
		return nil, err
	}
	origin := func(i int) int { return i }
	inferred := terms[0].By == sdk.ByCommunityPair
	if inferred && states > 2 && data.PairCount() > maxCommunityPairs {
		return nil, fmt.Errorf("communities with more than two states need work for every pair, which allows %.0f million pairs, "+
			"and these data have %.0f million; choose two states, or known groups", maxCommunityPairs/1e6, data.PairCount()/1e6)
	}
	if everyPair || inferred && states > 2 || p.HasEnds() && 2*float64(len(data.Pairs)) > data.PairCount() {
		origin = p.listAll()
	}
	p.findPatterns(origin, everyPair)
	p.findEnds(origin)
	p.countUses()
	if p.HasEnds() && states > 2 && p.unlisted > maxVisited {
		return nil, fmt.Errorf("per-node parameters with more than two states need work for every pair, which allows %.0f million pairs, "+
			"and these data have %.0f million; choose two states, or models without per-node parameters", maxVisited/1e6, p.unlisted/1e6)
	}
	return p, nil
}

// HasEnds reports whether any term is per node. Otherwise the cost of an
// iteration does not depend on the size of the network.
func (p *Plan) HasEnds() bool { return len(p.ends.terms) > 0 }

func (p *Plan) symmetric() bool { return !p.data.Directed && !p.data.TwoMode() }

func (p *Plan) blockOf(source, target int32) *block {
	return &p.blocks[int(p.group[source])*len(p.members)+int(p.group[target])]
}

// endsAt returns the two ends of the pair at a position.
func (p *Plan) endsAt(i int) (source, target int32) {
	if p.endsOf != nil {
		return p.endsOf[i][0], p.endsOf[i][1]
	}
	return p.pairs[i].Source, p.targetBase + p.pairs[i].Target
}

// sortIntoGroups gives nodes the same group if they are on the same side and in
// the same class of the data and of every term.
func (p *Plan) sortIntoGroups() error {
	var classes [][]int32
	for _, t := range p.terms {
		if t.By == sdk.ByClassPair {
			classes = append(classes, t.Class)
		} else if t.By == sdk.ByRecord && p.data.Class != nil {
			classes = append(classes, p.data.Class)
		}
	}
	groups := combinations{cells: make([][]int32, len(classes)+1)}
	key := make([]int32, len(classes)+1)
	p.group = make([]int32, p.data.Nodes)
	for node := range p.group {
		for c, class := range classes {
			key[c] = class[node]
		}
		if node >= p.data.FirstSide {
			key[len(classes)] = 1
		}
		g := groups.find(key)
		if int(g) == len(p.members) {
			p.members = append(p.members, nil)
		}
		p.group[node], p.members[g] = g, append(p.members[g], int32(node))
	}
	if len(p.members) > maxGroups {
		return fmt.Errorf("the groups and the ways in which nodes were measured make %d kinds of node, and the limit is %d; use fewer groups", len(p.members), maxGroups)
	}
	return nil
}

// listAll lists every pair, and returns a function that gives each one's
// position among the data's pairs, or −1.
func (p *Plan) listAll() func(int) int {
	d := p.data
	p.pairs = make([]sdk.Pair, 0, int(d.PairCount()))
	origin := make([]int32, 0, cap(p.pairs))
	next := 0
	for source := range int32(d.Nodes) {
		from, to := p.Partners(source)
		for target := from; target < to; target++ {
			switch {
			case source == target:
			case next < len(d.Pairs) && d.Pairs[next].Source == source && d.Pairs[next].Target == target:
				p.pairs, origin = append(p.pairs, d.Pairs[next]), append(origin, int32(next))
				next++
			default:
				p.pairs, origin = append(p.pairs, sdk.Pair{Source: source, Target: target}), append(origin, -1)
			}
		}
	}
	return func(i int) int { return int(origin[i]) }
}

// Partners returns the range of a source's targets, which may hold the source.
func (p *Plan) Partners(source int32) (from, to int32) {
	d := p.data
	switch {
	case d.Directed:
		return 0, int32(d.Nodes)
	case !d.TwoMode():
		return source + 1, int32(d.Nodes)
	case int(source) < d.FirstSide:
		return int32(d.FirstSide), int32(d.Nodes)
	}
	return 0, 0
}
