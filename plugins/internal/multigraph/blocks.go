package multigraph

import (
	"fmt"
	"math"

	"edgewise/plugins/internal/common"
	"edgewise/sdk"
)

// maxGroups keeps the table of ω to a size that the data can fill.
const maxGroups = 500

// blocks is the factor ω[r,s]. Without groups there is one block.
type blocks struct {
	term sdk.Term
	// names is empty without groups.
	names []string
	// group holds each node's.
	group []int32
	// list holds the pairs of groups that have pairs of nodes, each with an ω.
	list []block
}

type block struct {
	r, s, cell int
	// pairs counts each node with itself too, by half in an undirected network.
	pairs float64
}

func newBlocks(p *sdk.Problem, grouped bool) (blocks, error) {
	b := blocks{term: sdk.Term{By: sdk.Constant}, group: make([]int32, p.Nodes)}
	if grouped {
		b = blocks{term: sdk.Term{By: sdk.ByClassPair, Class: p.Group}, names: p.Groups, group: p.Group}
	}
	groups := b.term.Classes()
	if groups > maxGroups {
		return b, fmt.Errorf("there are %d groups and the limit is %d; choose a column with fewer different values", groups, maxGroups)
	}
	sources, targets := make([]float64, groups), make([]float64, groups)
	for node, g := range b.group {
		if !p.TwoMode() || node < p.FirstSide {
			sources[g]++
		}
		if node >= p.FirstSide {
			targets[g]++
		}
	}
	for r := range groups {
		for s := range groups {
			pairs := sources[r] * targets[s]
			if !p.Directed && !p.TwoMode() && r >= s {
				if r > s {
					continue
				}
				pairs /= 2
			}
			if pairs > 0 {
				b.list = append(b.list, block{r, s, r*groups + s, pairs})
			}
		}
	}
	return b, nil
}

func (b blocks) parameter() sdk.Parameter {
	if len(b.names) == 0 {
		return omega
	}
	labels := make([]string, len(b.list))
	for i, block := range b.list {
		labels[i] = b.names[block.r] + "," + b.names[block.s]
	}
	return omega.Over("groups", labels)
}

// plant makes ties ten times as likely within a group as between two.
func (b blocks) plant(omega []float64, density float64) {
	var pairs, edges float64
	for i, block := range b.list {
		if omega[i] = 1; block.r == block.s {
			omega[i] = 10
		}
		pairs, edges = pairs+block.pairs, edges+block.pairs*omega[i]
	}
	for i := range omega {
		omega[i] *= density * pairs / edges
	}
}

// weigh returns −Σ μ, given that φ averages 1 in every group.
func (b blocks) weigh(omega []float64, weights sdk.Table) (remainder float64) {
	for i, block := range b.list {
		w := weights.Cell(block.cell)
		for k := 1; k < len(w); k++ {
			w[k] = float64(k)*math.Log(omega[i]) - common.LogFactorial(float64(k))
		}
		remainder -= block.pairs * omega[i]
	}
	return remainder
}

func (b blocks) update(omega []float64, counts sdk.Table) {
	for i, block := range b.list {
		omega[i] = edges(counts.Cell(block.cell)) / block.pairs
	}
}

// shares returns the share of the nodes in each group.
func (b blocks) shares() []float64 {
	shares := make([]float64, len(b.names))
	for _, g := range b.group {
		shares[g]++
	}
	for g := range shares {
		shares[g] /= float64(len(b.group))
	}
	return shares
}
