package gallery

import (
	"context"
	"maps"
	"math"
	"slices"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/chart"
	"edgewise/app/internal/figure/legend"
	"edgewise/app/internal/figure/palette"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/wording"
)

// probabilityBins is how finely pairs are gathered into dots.
const probabilityBins = 25

// column is the pairs that were seen equally often.
type column struct {
	seen float64
	bins [probabilityBins + 1]tally
}

// tally is a number of pairs and the sum of their probabilities.
type tally struct{ pairs, sum float64 }

func (t *tally) add(o tally) { t.pairs, t.sum = t.pairs+o.pairs, t.sum+o.sum }

func (t tally) mean() float64 { return min(1, t.sum/t.pairs) }

func (c *column) total() (t tally) {
	for _, bin := range c.bins {
		t.add(bin)
	}
	return t
}

// columnsOf counts every pair. Those that the result does not list were never
// seen, and share what is left of the expected number of ties.
func columnsOf(g *figure.Graph) []*column {
	d, ties := g.Data.Data, &g.Result.Ties
	bySeen := map[float64]*column{0: {}}
	byRecord := make([]*column, len(d.Records))
	rest := tally{pairs: d.PairCount()}
	for row, p := range ties.Probability {
		c := &byRecord[ties.Record[row]]
		if *c == nil {
			seen, _ := d.Records[ties.Record[row]].Total()
			if bySeen[seen] == nil {
				bySeen[seen] = &column{seen: seen}
			}
			*c = bySeen[seen]
		}
		if p >= 0 && p <= 1+1e-9 {
			(*c).bins[int(p*probabilityBins+0.5)].add(tally{1, p})
			rest.add(tally{-1, -p})
		}
	}
	if ties := wording.Edges(g.Result).Mean; !math.IsNaN(ties) {
		rest.sum += ties
	}
	if rest.sum = max(0, rest.sum); rest.pairs > 0 {
		bySeen[0].bins[int(rest.mean()*probabilityBins+0.5)].add(rest)
	}
	var columns []*column
	for _, seen := range slices.Sorted(maps.Keys(bySeen)) {
		if bySeen[seen].total().pairs > 0 {
			columns = append(columns, bySeen[seen])
		}
	}
	return columns
}

// evidence plots the probability of a tie against how often the pair was seen.
func evidence(_ context.Context, r Request) (*scene.Scene, error) {
	columns := columnsOf(r.Graph)
	most, largest := 1.0, 1.0
	for _, c := range columns {
		largest = max(largest, c.seen)
		for _, bin := range c.bins {
			most = max(most, bin.pairs)
		}
	}
	x := chart.Axis{Title: "Times seen", Min: -0.04 * largest, Max: 1.04 * largest, Whole: true}
	if largest > 40 {
		x.Scale, x.Min, x.Max = chart.LogFromZero, -0.15, 1.2*largest
	}
	pal, em := r.Style.Theme.Palette(), r.FontSize
	dot := func(pairs float64) scene.Dot {
		radius := em * (0.17 + 0.43*math.Log(pairs)/math.Log(max(most, 30)))
		return scene.Dot{Radius: radius, Rim: 0.05 * em, Fill: scene.Faded(palette.Mix(pal.Node, pal.Paper, 0.25), 0.8), Edge: pal.Outline(pal.Node)}
	}
	sizes := legend.Key{Title: "Pairs"}
	top := math.Floor(math.Log10(most))
	for _, power := range slices.Compact([]float64{0, math.Ceil(top / 2), top}) {
		sizes.Entries = append(sizes.Entries, legend.Dot(wording.Digits(math.Pow(10, power), 1), dot(math.Pow(10, power)), 1.3))
	}
	means := make([]chart.XY, len(columns))
	for i, c := range columns {
		means[i] = chart.XY{X: c.seen, Y: c.total().mean()}
	}
	if x.Scale == chart.LogFromZero {
		means = pooledMeans(columns)
	}
	tied := "truly tied"
	if res := r.Graph.Result; res.Network.Graded {
		tied = wording.StrongerThan(res)
	} else if res.OwnTie().Name != "" {
		tied = wording.RealTie(res)
	}
	return chart.Chart{
		Title: "Probability against times seen",
		Caption: "The probability that a pair is " + tied + ", against how often it was seen, summed over any modes and reporters. " +
			"Each dot gathers pairs of about the same probability, and the line joins the means. Pairs that were never seen are included.",
		Keys: []legend.Key{sizes, {Title: "Probability", Entries: []legend.Entry{legend.Line("mean", scene.Line{Width: float32(0.13 * em), Colour: pal.Ink})}}},
		Panels: []chart.Panel{{
			X: x, Y: chart.Axis{Title: figure.ProbabilityTitle(r.Graph.Result), Min: -0.04, Max: 1.04},
			Draw: func(p *chart.Pen) {
				var dots scene.Dots
				for _, c := range columns {
					for _, bin := range c.bins {
						if bin.pairs > 0 {
							d := dot(bin.pairs)
							d.At = p.At(c.seen, bin.mean())
							dots = append(dots, d)
						}
					}
				}
				p.Add(dots)
				p.Line(means, pal.Ink, 0.13)
			},
		}},
	}.Draw(r.sheet()), nil
}

// pooledMeans averages over counts that double, since large counts are too rare
// to have a steady mean each.
func pooledMeans(columns []*column) (means []chart.XY) {
	var pool tally
	seen := 0.0
	for i, c := range columns {
		t := c.total()
		pool.add(t)
		seen += t.pairs * c.seen
		if i+1 == len(columns) || math.Floor(math.Log2(columns[i+1].seen)) != math.Floor(math.Log2(c.seen)) {
			means = append(means, chart.XY{X: seen / pool.pairs, Y: pool.mean()})
			pool, seen = tally{}, 0
		}
	}
	return means
}
