package field

import (
	"math"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// Flatten returns an ordinary term and its weights, which can take the place of
// the first and give the posterior of the last Expect. For the unlisted pairs,
// nodes with nearly the same memberships share a class. With listed, each listed
// pair has a cell of its own; without, the term is the prior given the memberships.
func (m *Communities) Flatten(listed bool) (sdk.Term, sdk.Table) {
	f := m.base
	class, means := m.classify()
	term, table := sdk.Term{By: sdk.ByClassPair, Class: class}, sdk.Table{States: f.states}
	joint := make([]float64, m.k*m.k)
	addCell := func() {
		table.Values = append(table.Values, 0)
		for _, oddsRatios := range m.oddsRatios[0] {
			table.Values = append(table.Values, math.Log(floats.Dot(joint, oddsRatios)/floats.Sum(joint)))
		}
	}
	for _, source := range means {
		for _, target := range means {
			for c := range joint {
				joint[c] = source[c/m.k] * target[c%m.k]
			}
			addCell()
		}
	}
	for i := 0; listed && i < len(f.data.Pairs); i++ {
		pair, _ := f.find(f.data.Pairs[i].Source, f.data.Pairs[i].Target)
		m.joint(pair, joint)
		term.Listed = append(term.Listed, int32(table.Cells()))
		addCell()
	}
	return term, table
}

// classify rounds the memberships on the finest grid that leaves few classes. It
// returns each node's class, and each class's sum of memberships.
func (m *Communities) classify() (class []int32, sums [][]float64) {
	class = make([]int32, m.base.data.Nodes)
	key := make([]int32, m.k+1)
grids:
	for grid := 1000.0; ; grid *= 0.7 {
		classes := combinations{cells: make([][]int32, len(key))}
		sums = nil
		for node := range class {
			belief := m.membership.Cell(node)
			for r, chance := range belief {
				key[r] = int32(chance*grid + 0.5)
			}
			key[m.k] = int32(floats.MaxIdx(belief))
			if class[node] = classes.find(key); classes.count > max(96, 2*m.k) {
				continue grids
			}
			if classes.count > len(sums) {
				sums = append(sums, make([]float64, m.k))
			}
			floats.Add(sums[class[node]], belief)
		}
		return class, sums
	}
}
