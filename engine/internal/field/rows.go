package field

import "edgewise/sdk"

// Lookup is where a pair finds its weight: its pattern, and its two ends.
type Lookup struct{ Pattern, Source, Target int32 }

// Row writes the look-ups of a source's pairs into a slice that is indexed by the target.
func (p *Plan) Row(source int32, row []Lookup) {
	from, to := p.Partners(source)
	blocks := p.blocks[int(p.group[source])*len(p.members):]
	for target := from; target < to; target++ {
		row[target] = Lookup{blocks[p.group[target]].pattern, source, p.targetBase + target}
	}
	for i := int(p.row[source]); i < int(p.row[source+1]); i++ {
		row[p.pairs[i].Target] = p.listedLookup(i)
	}
}

// Find returns the look-up of any pair.
func (p *Plan) Find(source, target int32) Lookup {
	if i, listed := p.find(source, target); listed {
		return p.listedLookup(i)
	}
	return p.Unlisted(source, target)
}

// Listed returns the plan's pairs, and the look-up of each by its position.
func (p *Plan) Listed() ([]sdk.Pair, func(int) Lookup) { return p.pairs, p.listedLookup }

// Groups returns the nodes of each group. All unlisted pairs between two groups have one pattern.
func (p *Plan) Groups() [][]int32 { return p.members }

// Patterns returns how many there are.
func (p *Plan) Patterns() int { return p.patterns.count }

// Weights returns the log weights of the patterns and of the ends, as they were last set.
func (f *Field) Weights() (patterns, ends sdk.Table) {
	return f.patternTable.weights, f.endTable.weights
}

// Scatter turns the counts of the patterns and of the ends into those of each term.
func (p *Plan) Scatter(patterns, ends sdk.Table, counts []sdk.Table) {
	for _, table := range counts {
		clear(table.Values)
	}
	(&lookupTable{counts: patterns}).scatter(&p.patterns, counts)
	(&lookupTable{counts: ends}).scatter(&p.ends, counts)
}
