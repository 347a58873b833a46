package field

import "edgewise/sdk"

// findPatterns gives each block and each pair its pattern. origin gives a
// pair's position among the data's pairs, or −1.
func (p *Plan) findPatterns(origin func(int) int, everyPair bool) {
	classes := make([]int32, len(p.terms))
	for t, term := range p.terms {
		classes[t] = int32(term.Classes())
	}
	key := make([]int32, len(p.patterns.terms))
	choose := func(source, target int32, listed int) []int32 {
		for k, t := range p.patterns.terms {
			key[k] = p.cell(&p.terms[t], classes[t], source, target, listed)
		}
		return key
	}
	number := p.patterns.find
	if everyPair {
		number = p.patterns.push
	}
	p.pattern = make([]int32, len(p.pairs))
	for i, pair := range p.pairs {
		p.pattern[i] = number(choose(pair.Source, pair.Target, origin(i)))
	}
	p.countUnlisted()
	for b := range p.blocks {
		if r, s := b/len(p.members), b%len(p.members); p.blocks[b].pairs > 0 {
			p.blocks[b].pattern = number(choose(p.members[r][0], p.members[s][len(p.members[s])-1], -1))
		}
	}
	p.patterns.slots = nil
}

// cell returns the cell of a pair in a term that is not per node.
func (p *Plan) cell(t *sdk.Term, classes, source, target int32, listed int) int32 {
	switch {
	case listed >= 0 && len(t.Listed) > 0:
		return t.Listed[listed]
	case t.By == sdk.ByRecord && listed >= 0:
		return p.data.Pairs[listed].Record
	case t.By == sdk.ByRecord:
		r, s := p.ordered(int32(p.data.ClassOf(int(source))), int32(p.data.ClassOf(int(target))))
		return p.data.Unlisted[r][s]
	case t.By == sdk.ByClassPair:
		r, s := p.ordered(t.Class[source], t.Class[target])
		return r*classes + s
	case t.By == sdk.BySelf && source == target:
		return 1
	case t.By == sdk.ByPair:
		return int32(p.data.PairCell(int(source), int(target)))
	}
	return 0
}

// ordered puts the lower class first in an undirected network.
func (p *Plan) ordered(r, s int32) (int32, int32) {
	if r > s && p.symmetric() {
		return s, r
	}
	return r, s
}

// countUnlisted finds how many pairs each block has.
func (p *Plan) countUnlisted() {
	groups := len(p.members)
	p.blocks = make([]block, groups*groups)
	for r, sources := range p.members {
		for s, targets := range p.members {
			pairs := float64(len(sources)) * float64(len(targets))
			switch {
			case p.data.TwoMode() && !p.data.Has(int(sources[0]), int(targets[0])):
				pairs = 0
			case r == s && p.data.Directed:
				pairs -= float64(len(sources))
			case r == s:
				pairs = (pairs - float64(len(sources))) / 2
			}
			p.blocks[r*groups+s].pairs = pairs
		}
	}
	p.row = make([]int32, p.data.Nodes+1)
	for _, pair := range p.pairs {
		if p.row[pair.Source+1]++; pair.Source == pair.Target {
			continue
		}
		p.blockOf(pair.Source, pair.Target).pairs--
		if p.symmetric() && p.group[pair.Source] != p.group[pair.Target] {
			p.blockOf(pair.Target, pair.Source).pairs--
		}
	}
	for node := range p.data.Nodes {
		p.row[node+1] += p.row[node]
	}
	p.unlisted = p.data.PairCount() - float64(len(p.pairs))
}

// eachBlock visits the blocks that have pairs, in one order only if the
// network is undirected.
func (p *Plan) eachBlock(visit func(r, s int, b block)) {
	for r := range p.members {
		for s := range p.members {
			if b := p.blocks[r*len(p.members)+s]; b.pairs > 0 && (r <= s || !p.symmetric()) {
				visit(r, s, b)
			}
		}
	}
}

// findEnds numbers the ends: first those of unlisted pairs, then any others.
func (p *Plan) findEnds(origin func(int) int) {
	if !p.HasEnds() {
		return
	}
	key := make([]int32, len(p.ends.terms))
	overridden := false
	choose := func(node int32, end sdk.End, listed int) []int32 {
		for k, t := range p.ends.terms {
			switch term := &p.terms[t]; {
			case term.By == sdk.BySource && end == sdk.TargetEnd, term.By == sdk.ByTarget && end == sdk.SourceEnd:
				key[k] = -1
			case listed < 0 || len(term.Listed) == 0:
				key[k] = node
			case term.By == sdk.ByEnds:
				key[k] = term.Listed[2*listed+int(end)]
			default:
				key[k] = term.Listed[listed]
			}
		}
		return key
	}
	nodes := int32(p.data.Nodes)
	for end := range p.targetBase + nodes {
		p.ends.push(choose(end%nodes, sdk.End(end/nodes), -1))
	}
	for _, t := range p.ends.terms {
		overridden = overridden || len(p.terms[t].Listed) > 0
	}
	if !overridden {
		return
	}
	p.endsOf = make([][2]int32, len(p.pairs))
	for i, pair := range p.pairs {
		for end, node := range [2]int32{pair.Source, pair.Target} {
			baseline := node + int32(end)*p.targetBase
			p.endsOf[i][end] = baseline
			if !p.ends.is(baseline, choose(node, sdk.End(end), origin(i))) {
				p.endsOf[i][end] = p.ends.find(key)
			}
		}
	}
	p.ends.slots = nil
}

// countUses counts the look-ups of each pattern and end, over all pairs.
func (p *Plan) countUses() {
	p.patternUses = make([]float64, p.patterns.count)
	for _, pattern := range p.pattern {
		p.patternUses[pattern]++
	}
	p.eachBlock(func(_, _ int, b block) { p.patternUses[b.pattern] += b.pairs })
	if !p.HasEnds() {
		return
	}
	d := p.data
	p.endUses = make([]float64, p.ends.count)
	for node := range d.Nodes {
		out, in := d.Nodes-1, d.Nodes-1
		switch {
		case p.symmetric():
			in = 0
		case d.TwoMode() && node < d.FirstSide:
			out, in = d.Nodes-d.FirstSide, 0
		case d.TwoMode():
			out, in = 0, d.FirstSide
		}
		if d.SelfPairs {
			out, in = out+1, in+1
		}
		p.endUses[node] += float64(out)
		p.endUses[int(p.targetBase)+node] += float64(in)
	}
	for i, ends := range p.endsOf {
		p.endUses[p.pairs[i].Source]--
		p.endUses[p.targetBase+p.pairs[i].Target]--
		p.endUses[ends[0]]++
		p.endUses[ends[1]]++
	}
}
