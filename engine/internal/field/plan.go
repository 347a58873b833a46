// Package field adds up the models' tables into the posterior of every pair,
// and sums that posterior, without storing or visiting the unlisted pairs.
//
// However many terms the models have, a pair's log weight comes down to three
// look-ups: its pattern, which combines the terms that are not per node, and its
// two ends, which combine those that are. Nodes that are alike in every class
// form a group, and all unlisted pairs between two groups share one pattern.
package field

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"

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
	// either has, for each pattern, those that its dyad looks up, if there are such.
	patterns, ends, either combinations
	// An unlisted pair (i, j) has the ends i and targetBase + j. Without
	// per-node terms there are no ends.
	targetBase int32

	group   []int32
	members [][]int32
	// blocks holds the groups r and s at r×len(members) + s. In an undirected
	// network the two orders are copies of each other.
	blocks []block

	// pairs are the listed pairs with any of [Plan.pairsApart] or, where that is cheaper, all pairs.
	pairs []sdk.Pair
	// pattern holds each pair's pattern. endsOf holds its two ends, and is nil
	// if they are always those that it would have unlisted.
	pattern []int32
	// reversePattern holds that of each pair's reverse, in a dyad.
	reversePattern []int32
	endsOf         [][2]int32
	// row holds the position in pairs of each node's first pair as a source.
	row []int32

	// These count the look-ups.
	patternUses, endUses, eitherUses []float64
	unlisted                         float64
}

// block is the unlisted pairs between two groups.
type block struct {
	pattern int32
	pairs   float64
}

// NewPlan compiles valid terms for the data.
func NewPlan(data *sdk.Data, terms []sdk.Term, states int) (*Plan, error) {
	p := &Plan{data: data, terms: terms, states: states, pairs: data.Pairs}
	if p.Dyadic() && (states != 2 || slices.ContainsFunc(terms, func(t sdk.Term) bool { return !t.TakesDyads() })) {
		return nil, errors.New("a mode that sees no direction needs ties that are yes or no, and groups that are known")
	}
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
		origin = p.list(p.allPairs)
	} else if data.SelfPairs || p.Dyadic() {
		origin = p.list(slices.Values(p.pairsApart()))
	}
	p.findPatterns(origin, everyPair)
	p.findEnds(origin)
	if p.countUses(); p.Dyadic() {
		p.findEither()
	}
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

// allPairs yields them in order.
func (p *Plan) allPairs(yield func(sdk.Pair) bool) {
	for source := range int32(p.data.Nodes) {
		for target, to := p.Partners(source); target < to; target++ {
			if p.data.Has(int(source), int(target)) && !yield(sdk.Pair{Source: source, Target: target}) {
				return
			}
		}
	}
}

// pairsApart returns, in order, those that the sums over blocks cannot take: each node's with itself, and the reverse of each listed pair of a dyad.
func (p *Plan) pairsApart() (pairs []sdk.Pair) {
	for node := int32(0); p.data.SelfPairs && int(node) < p.data.Nodes; node++ {
		pairs = append(pairs, sdk.Pair{Source: node, Target: node})
	}
	for _, pair := range p.data.Pairs {
		if p.Dyadic() && pair.Source != pair.Target {
			pairs = append(pairs, sdk.Pair{Source: pair.Target, Target: pair.Source})
		}
	}
	slices.SortFunc(pairs, order)
	return pairs
}

func order(a, b sdk.Pair) int { return cmp.Or(int(a.Source-b.Source), int(a.Target-b.Target)) }

// list adds some pairs, which are in order, to the data's. It returns a function
// that gives each pair's position among those, or −1.
func (p *Plan) list(more iter.Seq[sdk.Pair]) func(int) int {
	d, next := p.data, 0
	var origin []int32
	p.pairs = nil
	keepUpTo := func(last sdk.Pair) (found bool) {
		for ; next < len(d.Pairs) && order(d.Pairs[next], last) <= 0; next++ {
			p.pairs, origin, found = append(p.pairs, d.Pairs[next]), append(origin, int32(next)), order(d.Pairs[next], last) == 0
		}
		return found
	}
	for pair := range more {
		if !keepUpTo(pair) {
			p.pairs, origin = append(p.pairs, pair), append(origin, -1)
		}
	}
	keepUpTo(sdk.Pair{Source: int32(d.Nodes)})
	return func(i int) int { return int(origin[i]) }
}

// Partners returns the range of a source's targets, which may hold the source.
func (p *Plan) Partners(source int32) (from, to int32) {
	d := p.data
	switch {
	case d.Directed:
		return 0, int32(d.Nodes)
	case d.SelfPairs:
		return source, int32(d.Nodes)
	case !d.TwoMode():
		return source + 1, int32(d.Nodes)
	case int(source) < d.FirstSide:
		return int32(d.FirstSide), int32(d.Nodes)
	}
	return 0, 0
}
