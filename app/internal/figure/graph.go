package figure

import (
	"cmp"
	"context"
	"slices"
	"sort"
	"sync"

	"gonum.org/v1/gonum/floats"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/figure/layout"
	"edgewise/app/internal/result"
)

// MostTies is how many ties a picture of a network holds. Of more, it shows the
// most probable, or the strongest, and says so.
const MostTies = 200_000

// Graph is a run made ready for drawing. It is safe for concurrent use.
type Graph struct {
	Data *dataset.Dataset
	// Result is nil before any run, and the pairs that were seen stand in for ties.
	Result *result.Result

	ties *result.Ties
	// values holds what pictures show of each tie: its strength if it has one, or its probability.
	values []float64
	// ranked holds the rows of the highest values, highest first.
	ranked []int32
	// seen tells of each record whether it holds a sighting.
	seen      []bool
	pairsSeen int
	// degree is the expected number of ties at each node, in either direction,
	// and prominent lists the nodes by it, highest first.
	degree    []float64
	prominent []int
	variables []*Variable
	tieValues []*TieValue
	// absent marks, in a part of a study, the nodes that only other parts have.
	absent []bool
	// sequence orders the nodes so that tied ones come close.
	sequence func() []int
}

// NewGraph prepares a run, or with a nil result the data alone.
func NewGraph(ds *dataset.Dataset, res *result.Result) *Graph {
	g := &Graph{Data: ds, Result: res, seen: make([]bool, len(ds.Data.Records)), degree: make([]float64, len(ds.Nodes))}
	for i, record := range ds.Data.Records {
		count, _ := record.Total()
		g.seen[i] = count > 0
	}
	if res != nil {
		g.ties = &res.Ties
	} else {
		g.ties = g.sightings()
	}
	for row, p := range g.ties.Probability {
		g.degree[g.ties.Source[row]] += p
		g.degree[g.ties.Target[row]] += p
		if g.seen[g.ties.Record[row]] {
			g.pairsSeen++
		}
	}
	g.prominent = layout.Indices(len(ds.Nodes))
	slices.SortFunc(g.prominent, func(a, b int) int { return cmp.Or(cmp.Compare(g.degree[b], g.degree[a]), a-b) })
	g.values = g.ties.Ranking()
	g.ranked = highest(g.values, MostTies)
	g.variables, g.tieValues = g.findVariables(), g.findTieValues()
	g.sequence = sync.OnceValue(func() []int { return layout.Order(g.weighted(), nil) })
	return g
}

func (g *Graph) sightings() *result.Ties {
	t := &result.Ties{}
	for _, p := range g.Data.Data.Pairs {
		if g.seen[p.Record] {
			t.Source, t.Target = append(t.Source, p.Source), append(t.Target, p.Target)
			t.Record, t.Probability = append(t.Record, p.Record), append(t.Probability, 1)
		}
	}
	return t
}

// highest returns the rows of the highest values, in falling order. It
// sorts only those that a histogram shows to be in the running.
func highest(p []float64, most int) []int32 {
	const bins = 4096
	bin := func(v float64) int {
		if !(v > 0) {
			return 0
		}
		return int(min(v, 1) * bins)
	}
	var counts [bins + 1]int
	for _, v := range p {
		counts[bin(v)]++
	}
	lowest, held := bins, counts[bins]
	for lowest > 0 && held < most {
		lowest--
		held += counts[lowest]
	}
	rows := make([]int32, 0, held)
	for row, v := range p {
		if bin(v) >= lowest {
			rows = append(rows, int32(row))
		}
	}
	slices.SortFunc(rows, func(a, b int32) int { return cmp.Or(cmp.Compare(p[b], p[a]), int(a-b)) })
	return slices.Clone(rows[:min(most, len(rows))])
}

// faintest is the probability below which no tie is drawn, whatever the threshold.
const faintest = 0.001

// above returns the rows to draw at a threshold, and how many ties reach it in all.
func (g *Graph) above(threshold float64) (rows []int32, all int) {
	p := g.values
	rows = g.ranked[:sort.Search(len(g.ranked), func(i int) bool { return !(p[g.ranked[i]] >= threshold) })]
	if len(rows) < MostTies {
		return rows, len(rows)
	}
	for _, v := range p {
		if v >= threshold {
			all++
		}
	}
	return rows, all
}

// find returns the row of a pair, given in either order unless direction counts.
func (g *Graph) find(a, b int) (int, bool) {
	if !g.Data.Data.Directed && a > b {
		a, b = b, a
	}
	return sort.Find(g.ties.Len(), func(row int) int {
		return cmp.Or(a-int(g.ties.Source[row]), b-int(g.ties.Target[row]))
	})
}

// state returns the most probable kind of tie in a row, counted from 0.
func (g *Graph) state(row int) int {
	best := 0
	for k, column := range g.ties.ByState {
		if column[row] > g.ties.ByState[best][row] {
			best = k
		}
	}
	return best
}

func (g *Graph) weighted() layout.Graph {
	edges, scale := make([]layout.Edge, len(g.ranked)), g.gauge(Style{Ties: TiesAll})
	for i, row := range g.ranked {
		edges[i] = layout.Edge{A: g.ties.Source[row], B: g.ties.Target[row], Weight: scale.share(g.values[row])}
		if g.Graded() { // a tie that is usually drawn must pull, however much stronger another is
			edges[i].Weight = max(edges[i].Weight, 0.1*min(1, g.values[row]/scale.least))
		}
		if len(g.ties.ByState) > 0 && g.Result.States[g.state(int(row))+1].Value < 0 {
			edges[i].Weight *= 0.1 // enemies are not drawn together
		}
	}
	return layout.Graph{Nodes: len(g.degree), Edges: edges}
}

// Layouts returns the layouts that apply, with the default first.
func (g *Graph) Layouts(style Style) []layout.Kind {
	const mostInColumn = 150
	kinds := []layout.Kind{layout.Force, layout.Circle}
	if g.grouping(style) != nil {
		kinds = append(kinds, layout.ByGroup)
	}
	if g.Result != nil && len(g.Result.Places()) >= 2 {
		kinds = append(kinds, layout.Places)
	}
	switch d := g.Data.Data; {
	case !d.TwoMode():
		return kinds
	case max(d.FirstSide, d.Nodes-d.FirstSide) <= mostInColumn:
		return slices.Insert(kinds, 0, layout.TwoMode)
	default:
		return append(kinds, layout.TwoMode)
	}
}

// Weight returns the sum of the probabilities of the listed ties.
func (g *Graph) Weight() float64 { return floats.Sum(g.degree) / 2 }

// Seed returns the seed of the run, which is also that of its usual layout.
func (g *Graph) Seed() uint64 {
	if g.Result == nil {
		return 1
	}
	return g.Result.Settings.Seed
}

// Arrange lays the network out. A kind that does not apply gives the default.
func (g *Graph) Arrange(ctx context.Context, kind layout.Kind, style Style, seed uint64) (*layout.Layout, error) {
	if kinds := g.Layouts(style); !slices.Contains(kinds, kind) {
		kind = kinds[0]
	}
	var groups []int
	var names []string
	if v := g.grouping(style); v != nil {
		groups, names = v.partition()
	}
	switch kind {
	case layout.Circle:
		return layout.NewCircle(g.weighted(), groups), ctx.Err()
	case layout.ByGroup:
		return layout.NewByGroup(ctx, g.pulling(style), groups, names, seed)
	case layout.Places:
		places := g.Result.Places()
		return layout.NewPlaces(ctx, places[0].Values, places[1].Values)
	case layout.TwoMode:
		return layout.NewTwoMode(g.weighted(), g.Data.Data.FirstSide), ctx.Err()
	default:
		return layout.NewForce(ctx, g.pulling(style), seed)
	}
}

// pulling returns the ties that shape a layout by force. Beside a backbone the others only keep its parts together.
func (g *Graph) pulling(style Style) layout.Graph {
	style.Only = ""
	all, k := g.weighted(), newLook(g, style)
	for i, rest := 0, k.rows; k.perNode > 0 && i < len(all.Edges); i++ {
		if len(rest) > 0 && rest[0] == g.ranked[i] {
			rest, all.Edges[i].Weight = rest[1:], max(all.Edges[i].Weight, 0.5)
		} else {
			all.Edges[i].Weight = min(all.Edges[i].Weight, 0.05)
		}
	}
	return all
}
