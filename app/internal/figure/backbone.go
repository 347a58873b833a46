package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/wording"
)

// A network is dense past both of these numbers of ties: in all, and for each node that has any.
// Its backbone keeps up to backboneTies for each such node.
const (
	denseTies, denseTiesPerNode = 400, 5
	backboneTies                = 3
)

// thin cuts the ties down to the backbone, if the style or their number calls for it.
func (k *look) thin() {
	if k.g.thins(k.style, k.rows) {
		k.rows, k.perNode, k.bridges = k.g.backbone(k.rows, min(backboneTies*count(k.g.ends(k.rows)), len(k.rows)/2), k.ego)
	}
}

func (g *Graph) thins(style Style, rows []int32) bool {
	return style.Ties == TiesBackbone || style.Ties != TiesAll && len(rows) > max(denseTies, denseTiesPerNode*count(g.ends(rows)))
}

// backbone returns the union of each node's perNode best ties, which is the nearest-neighbour graph, for the greatest
// perNode that keeps to a budget. It adds the best ties that bridge its parts, so that it has the same components.
// It holds all ties of the node ego, unless that is -1. A perNode of 0 says that nothing was left out.
func (g *Graph) backbone(rows []int32, budget, ego int) (kept []int32, perNode, bridges int) {
	type tie struct {
		at          int
		value, rate float64
		lot         uint32
	}
	ties := make([]tie, len(rows))
	for at, row := range rows {
		// Ties that are all but certain differ only in how often they were seen. Lots favour no end of the node list.
		seen, trials := g.Data.Data.Records[g.ties.Record[row]].Total()
		if ties[at] = (tie{at, g.values[row], seen / cmp.Or(trials, 1), uint32(row) * 2654435761}); !g.Graded() {
			ties[at].value = math.Round(100 * g.values[row])
		}
	}
	slices.SortFunc(ties, func(a, b tie) int {
		return cmp.Or(cmp.Compare(b.value, a.value), cmp.Compare(b.rate, a.rate), cmp.Compare(a.lot, b.lot))
	})
	better, ranks := make([]int, len(g.degree)), make([]int, len(rows))
	for _, t := range ties {
		if a, b := g.ties.Source[rows[t.at]], g.ties.Target[rows[t.at]]; a != b {
			if int(a) != ego && int(b) != ego {
				ranks[t.at] = min(better[a], better[b])
			}
			better[a]++
			better[b]++
		}
	}
	if len(rows) == 0 {
		return rows, 0, 0
	}
	perNode = max(1, slices.Sorted(slices.Values(ranks))[budget])
	parts := layout.NewPartition(len(g.degree))
	for _, held := range []bool{true, false} {
		for _, t := range ties {
			if row := rows[t.at]; held == (ranks[t.at] < perNode) && parts.Join(int(g.ties.Source[row]), int(g.ties.Target[row])) && !held {
				ranks[t.at] = 0
				bridges++
			}
		}
	}
	for at, row := range rows {
		if ranks[at] < perNode {
			kept = append(kept, row)
		}
	}
	if len(kept) == len(rows) {
		return rows, 0, 0
	}
	return kept, perNode, bridges
}

// backboneNote says which ties a backbone holds.
func (k *look) backboneNote() string {
	best, tie, of := "best supported", wording.Tie(k.g.Result), "with "+k.cut()
	if k.g.Result == nil {
		best, of = "most often seen", "seen"
	} else if k.g.Graded() {
		best = "strongest"
	}
	each := best + " " + tie.Name
	if k.perNode > 1 {
		each = fmt.Sprintf("%d %s %s", k.perNode, best, tie.Plural)
	}
	if k.bridges > 0 {
		each += " and " + prose.Of(k.bridges, "bridge") + " between parts"
	}
	if k.ego >= 0 {
		each += ", with all those of " + k.name(k.ego)
	}
	return fmt.Sprintf("Backbone only: each node’s %s, %s of the %s %s.", each, prose.Count(len(k.rows)), prose.Count(k.all), of)
}

// focus limits the look to a neighbourhood or a component, by the ties that pass the cut in either direction.
func (k *look) focus() {
	g, only := k.g, k.style.Only
	centre := slices.Index(g.Data.Nodes, k.style.Around)
	if !slices.Contains(Scopes, only) || only != Largest && centre < 0 || len(g.degree) == 0 {
		return
	}
	around := make([][]int32, len(g.degree))
	for _, row := range k.rows {
		a, b := g.ties.Source[row], g.ties.Target[row]
		around[a], around[b] = append(around[a], b), append(around[b], a)
	}
	met := make([]bool, len(around))
	within := func(from, steps int) []int32 {
		reached := []int32{int32(from)}
		met[from] = true
		for start := 0; start < len(reached) && steps > 0; steps-- {
			ring := reached[start:]
			start = len(reached)
			for _, i := range ring {
				for _, j := range around[i] {
					if !met[j] {
						met[j], reached = true, append(reached, j)
					}
				}
			}
		}
		return reached
	}
	var nodes []int32
	switch only {
	case Neighbours:
		nodes, k.ego, k.scope = within(centre, 1), centre, k.name(centre)+" and its neighbours"
	case TwoSteps:
		nodes, k.scope = within(centre, 2), "the nodes within two steps of "+k.name(centre)
	case Component:
		nodes, k.scope = within(centre, len(met)), "the component of "+k.name(centre)
	default:
		for i := range met {
			if !met[i] {
				if part := within(i, len(met)); len(part) > len(nodes) {
					nodes, k.scope = part, "the largest component"
				}
			}
		}
	}
	if clear(met); only != Largest {
		k.chosen = slices.Insert(k.chosen, 0, centre)
	}
	for _, i := range nodes {
		met[i] = true
	}
	k.nodes = slices.DeleteFunc(slices.Clone(k.nodes), func(i int) bool { return !met[i] })
	k.rows = slices.DeleteFunc(slices.Clone(k.rows), func(row int32) bool { return !met[g.ties.Source[row]] || !met[g.ties.Target[row]] })
	k.all = len(k.rows)
}

// scopeNote says which nodes a focus holds.
func (k *look) scopeNote() string {
	return fmt.Sprintf("Only %s: %s of the %s.", k.scope, prose.Count(len(k.nodes)), prose.Of(len(k.g.degree), "node"))
}

// ends marks the nodes at the ends of some ties.
func (g *Graph) ends(rows []int32) []bool {
	tied := make([]bool, len(g.degree))
	for _, row := range rows {
		tied[g.ties.Source[row]], tied[g.ties.Target[row]] = true, true
	}
	return tied
}

func count(marks []bool) (n int) {
	for _, marked := range marks {
		if marked {
			n++
		}
	}
	return n
}
